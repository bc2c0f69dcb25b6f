"""Sequences made from another: transforms, and the rows, columns and diagonals of a table."""

from dataclasses import replace

from oeis_tool.analysis.polynomials import linear
from oeis_tool.analysis.sampling import value_at
from oeis_tool.notation.parser import parse
from oeis_tool.notation.text import Text
from oeis_tool.read.context import Context
from oeis_tool.read.operands import listed, operand, outline
from oeis_tool.read.statement import Opening
from oeis_tool.tree.forms import Array, Form, Formula, Table, Triangle
from oeis_tool.tree.make import number, plus, times
from oeis_tool.tree.nodes import Cases, Expr, Fold, Node, Num, Ref, Var
from oeis_tool.tree.parts import literal
from oeis_tool.tree.places import FormulaError
from oeis_tool.tree.spec import Function
from oeis_tool.tree.variables import substitute
from oeis_tool.tree.walk import references, rewrite

N, K = Var("n"), Var("k")


def transform(context: Context, opening: Opening) -> tuple[Form, int]:
    """Apply a formula in S, and perhaps U, to the sequences that follow it among the parts."""
    formula, start = opening.parts[0].chars, opening.parts[1].chars
    usual = 0 if start == "moved" else 1
    if context.offset is not None and not start.isdigit():
        usual = context.offset
    operands = [operand(context, opening, index, usual) for index in range(2, len(opening.parts))]
    (source, first), (other, other_first) = operands[0], operands[-1]
    own = context.functions.get(source)
    if not start.isdigit() and context.offset is None and own and not isinstance(own.body, Cases):
        context.doubts.append(f"{opening.parts[2].at.quote} is taken to start at n = {first}")
    formula = formula.replace("{s}", str(first)).replace("+{u}", f"{other_first:+}" if other_first else "")
    shift = first if start == "moved" else 0
    if shift:
        context.doubts.append(f"the transform starts from the first term of {source}, whose index is {first}")

    def in_place(node: Node) -> Node:
        match node:
            case Ref("S", (index,)):
                node = Ref(source, (plus(index, shift),))
            case Ref("U", args):
                node = Ref(other, args)
        return replace(node, at=opening.whole.at)

    context.linker.arities["a"] = 1
    value = substitute(parse(Text.of(formula), "n", "SUa"), {"n": plus(N, -shift)})
    offset = {"same": first, "moved": first, "half": (first + 1) // 2}.get(start)
    form = define(context, context.linker.number(rewrite(value, in_place), "n"), opening)
    return form, int(start) if offset is None else offset


def periodic(context: Context, opening: Opening) -> tuple[Form, int]:
    """Periodic sequence [1, 0, 2]"""
    offset = context.offset or 0
    return define(context, listed(opening, offset), opening), offset


def _table(context: Context, opening: Opening) -> tuple[str, int, Table]:
    """Return a table's name, its first row, and its shape in terms of n and k."""
    text = opening.parts[2]
    if not (found := outline(context, opening, 2)):
        raise FormulaError("no such sequence; expected an A-number or the name of a definition", text.at)
    name, known = found
    used = context.linker.uses.get(name)
    if used and used.main and isinstance(used.form, Table):
        shape = substitute(used.form, dict(zip(used.main.params, (N, K), strict=True)))
        for other in references(shape):
            if other in used.functions:
                raise FormulaError(f"the shape of {name} depends on its helper {other}", text.at)
            context.linker.find(other)
        return name, known.offset, shape
    if known.first_column is None:
        raise FormulaError(f"the rows of {name} are not known; it needs a definition as T(n,k)", text.at)
    first = known.first_column
    return name, known.offset, Triangle(name, number(first), plus(N, first - known.offset))


def rows(context: Context, opening: Opening) -> tuple[Form, int]:
    """Row sums, products, maxima and minima; the same along antidiagonals."""
    name, offset, shape = _table(context, opening)
    op, at = opening.parts[1].chars, opening.whole.at
    if isinstance(shape, Array):
        shape = replace(shape, ascending=True)  # so that k is the column
    elif opening.parts[0].chars.lower() != "row":
        raise FormulaError(f"{name} is read by rows; write the sum over its antidiagonals as a formula", at)
    columns, condition, cell = shape.line(N, K, offset)
    total = Fold(op, (K.name,), columns, condition, Ref(name, cell, at=at), at=at)
    return define(context, total, opening), offset


def line(context: Context, opening: Opening) -> tuple[Form, int]:
    """A column, row or diagonal of a table."""
    name, offset, shape = _table(context, opening)
    which, index = opening.parts[0].chars.lower(), int(value_at(context.number(opening.parts[1]), {}) or 0)
    cell: tuple[Expr, Expr]
    match which, shape:
        case "column", Array():
            cell = N, Num(index)
        case "row", Array(_, first_column):
            cell, offset = (Num(index), N), first_column
        case "main diagonal", Array(_, first_column):
            cell, offset = (N, N), max(offset, first_column)
        case "column", Triangle(_, _, last) if (end := linear(last, "n")) and end[0] > 0:
            cell, offset = (N, Num(index)), max(offset, -((end[1] - index) // end[0]))
        case "main diagonal" | "right border" | "diagonal", Triangle(_, _, last):
            cell, offset = (N, plus(last, -index)), offset + index
        case "left border", Triangle(_, first):
            cell = N, first
        case "central terms", Triangle(_, first, last) if last == N and literal(first) == offset:
            cell = plus(times(Num(2), N), -offset), N
        case _:
            raise FormulaError(f"write this as a formula, such as a(n) = {name}(n,2)", opening.whole.at)
    return define(context, Ref(name, cell, at=opening.whole.at), opening), offset


def define(context: Context, value: Expr, opening: Opening) -> Form:
    """Make a value the a(n) of a phrase."""
    if "a" in context.functions:
        raise FormulaError("a(n) is already defined by this phrase", context.functions["a"].at)
    context.functions["a"] = Function("a", ("n",), value, at=opening.whole.at)
    return Formula("a")
