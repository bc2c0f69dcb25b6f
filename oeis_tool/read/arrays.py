"""Triangles that are matrices: Riordan arrays, and the inverse of another triangle."""

from dataclasses import replace

from oeis_tool.analysis.expansions import without_special_functions
from oeis_tool.analysis.leading import Leads, Unproved
from oeis_tool.analysis.polynomials import linear
from oeis_tool.analysis.prover import Prover
from oeis_tool.notation.printer import show
from oeis_tool.notation.text import Text
from oeis_tool.read.context import Context
from oeis_tool.read.operands import outline
from oeis_tool.read.statement import Opening
from oeis_tool.tree.conditions import links
from oeis_tool.tree.forms import Form, Triangle
from oeis_tool.tree.make import call, compare, number, over, plus, span, times
from oeis_tool.tree.nodes import ONE, ZERO, Binary, Case, Cases, Coefficient, Expr, Fold, Neg, Node, Ref, Var
from oeis_tool.tree.parts import literal
from oeis_tool.tree.places import FormulaError
from oeis_tool.tree.spec import Function
from oeis_tool.tree.types import Type
from oeis_tool.tree.variables import free_variables, substitute
from oeis_tool.tree.walk import rewrite

N, K, J = map(Var, "nkj")
_VARIABLES = "xztyqu"


def riordan_array(context: Context, opening: Opening) -> tuple[Form, int]:
    """Riordan array (g, f): column k has the generating function g*f^k, or the e.g.f. g*f^k/k!."""
    kind, *texts = opening.parts
    likely = {*_VARIABLES} - {*context.named, *context.linker.arities}
    parsed = [context.parse(text, likely) for text in texts]
    x = next((name for name in _VARIABLES if name in free_variables(*parsed)), "x")
    linker = replace(context.linker, series=(x,))
    g, f = (linker.number(part, [x]) for part in parsed)
    _check_no_constant_term(context, f, x, texts[1])
    value: Expr = Coefficient((x,), (N,), times(g, Binary("^", f, K)), at=opening.whole.at)
    if kind.chars == "exponential":
        value = times(over(call("factorial", N), call("factorial", K)), value)
    if context.offset:
        value = substitute(value, {index.name: plus(index, -context.offset) for index in (N, K)})
    return _define(context, value, context.offset or 0, N, opening), context.offset or 0


def _check_no_constant_term(context: Context, f: Expr, x: str, text: Text) -> None:
    """Some authors write (g, f/x); a pair that begins so would give another triangle than they mean."""

    def written_out(node: Node) -> Expr | None:
        helper = context.functions.get(node.name) if isinstance(node, Ref) else None
        if not (helper and isinstance(node, Ref) and x in free_variables(node)):
            return None
        return substitute(helper.body, dict(zip(helper.params, node.args, strict=True)))

    facts = Prover().having(x, of_type=Type.SERIES)
    try:
        order = Leads((x,), facts).of(without_special_functions(rewrite(f, written_out), (x,))).order
    except Unproved:
        order = ZERO
    if not facts.at_least(order, 1):
        cause = f"cannot tell that the second series has no constant term; write it as {x}*(...)"
        raise FormulaError(cause, text.at)


def matrix_inverse(context: Context, opening: Opening) -> tuple[Form, int]:
    """Matrix inverse of A007318. It keeps the indices of that triangle."""
    (text,) = opening.parts
    if not (found := outline(context, opening, 0)):
        raise FormulaError("no such triangle; expected an A-number or the name of a definition", text.at)
    name, offset = found[0], found[1].offset
    shape = context.linker.shape(name, N, K, text.at)
    first = literal(shape.first) if isinstance(shape, Triangle) and not shape.condition else None
    if not isinstance(shape, Triangle) or first is None or linear(shape.last, N.name) != (1, first - offset):
        raise FormulaError("only a triangle with rows of 1, 2, 3, ... terms has a matrix inverse", text.at)
    if context.offset not in (None, offset):
        raise FormulaError(f"the inverse keeps the offset of its triangle, which is {offset}", text.at)
    diagonal, at = plus(N, first - offset), opening.whole.at
    pivot = Ref(name, (N, diagonal), at=at)
    earlier = times(Ref(name, (N, J), at=at), Ref("T", (plus(J, offset - first), K), at=at))
    others = Neg(Fold("Sum", (J.name,), span(K, plus(diagonal, -1)), None, earlier, at=at))
    on_diagonal = Case(compare(K, "=", diagonal), Binary("/", ONE, pivot, at=at))
    value = Cases((on_diagonal,), Binary("/", others, pivot, at=at))
    return _define(context, value, first, diagonal, opening), offset


def _define(context: Context, value: Expr, first: int, last: Expr, opening: Opening) -> Form:
    for name in "aT":
        if name in context.functions:
            raise FormulaError("the terms are already defined by this phrase", context.functions[name].at)
    if context.statement.layout not in ("", "rows"):
        raise FormulaError("this is a triangle, and is read by rows", opening.whole.at)
    context.functions["T"] = Function("T", (N.name, K.name), value, at=opening.whole.at)
    triangle = Triangle("T", number(first), last, None)
    stated = context.condition(context.statement.shape, (N.name, K.name))
    if stated and not _is_shape(stated, triangle):
        raise FormulaError(f"the rows of this triangle are {show(triangle.has_column(K))}", stated.at)
    return triangle


def _is_shape(stated: Expr, triangle: Triangle) -> bool:
    """Tell whether a heading says no more than the triangle's own rows."""
    own = [*links(triangle.has_column(K))]
    facts = Prover().having(N.name, K.name).given(*own)
    return all(facts.proves(part) for part in links(stated))
