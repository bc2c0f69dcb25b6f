"""Sequences whose terms depend on all the earlier ones of another: its complement, run lengths and so on."""

from collections.abc import Callable
from dataclasses import replace

from oeis_tool.library import builtin
from oeis_tool.notation.text import Text
from oeis_tool.read.context import Context
from oeis_tool.read.operands import operand
from oeis_tool.read.statement import Opening
from oeis_tool.read.transforms import define
from oeis_tool.tree.conditions import both, conjuncts
from oeis_tool.tree.forms import Form, Formula, Search
from oeis_tool.tree.make import call, compare, iverson, number, plus, span
from oeis_tool.tree.nodes import (
    ONE,
    Binary,
    Call,
    Case,
    Cases,
    Compare,
    Expr,
    Fold,
    Least,
    Logic,
    Not,
    Ref,
    Var,
)
from oeis_tool.tree.places import FormulaError
from oeis_tool.tree.spec import Function
from oeis_tool.tree.types import Type
from oeis_tool.tree.variables import free_variables, fresh, substitute
from oeis_tool.tree.walk import references, walk

N, K, J = Var("n"), Var("k"), Var("j")


def _terms(context: Context, opening: Opening) -> tuple[Callable[[Expr], Expr], str, int]:
    """Return how to write a term of the sequence that is the first part, its name, and its offset."""
    name, first = operand(context, opening, 0, 1)

    def term(index: Expr) -> Expr:
        linked = context.linker.number(Ref(name, (J,), at=opening.parts[0].at), [J.name])
        return substitute(linked, {J.name: index})

    return term, name, first


def _membership(context: Context, opening: Opening, k: Var, least: int) -> tuple[Expr, int]:
    """Write that k, which is at least `least`, is a term of a sequence; and give a likely least term."""
    term, name, first = _terms(context, opening)
    used = context.linker.uses.get(name)
    if used and isinstance(form := used.form, Search) and form.lists_candidates and not references(form):
        if used.is_inline:
            del context.linker.uses[name]
        holds = substitute(form.condition, {form.var: k})
        return both(compare(k, ">=", number(form.start)), holds) if form.start > least else holds, form.start
    if term(J) == Call("prime", (J,)):
        return call("isprime", k), 1
    reached = term(Least(J.name, number(first), compare(term(J), ">=", k)))
    return replace(compare(reached, "=", k), at=opening.parts[0].at), first


def complement(context: Context, opening: Opening) -> tuple[Form, int]:
    """The positive integers that are not in a sequence."""
    start = 1 if context.start is None else context.start
    match _membership(context, opening, K, start)[0]:
        case Compare(operands, ("=",)) as equation:
            is_missing: Expr = Compare(operands, ("!=",), at=equation.at)
        case is_term:
            is_missing = Not(is_term)
    return Search(K.name, start, is_missing, K, at=opening.whole.at), 1


def characteristic(context: Context, opening: Opening) -> tuple[Form, int]:
    """1 if n is in a sequence, and otherwise 0."""
    is_term, least = _membership(context, opening, N, 1 if context.offset is None else context.offset)
    name = context.unused_name("b") if "a" in context.functions else "a"  # an a(n) is checked against this
    context.functions[name] = Function(name, (N.name,), iverson(is_term), at=opening.whole.at)
    return Formula(name), min(max(least, 0), 1)


def run_lengths(context: Context, opening: Opening) -> tuple[Form, int]:
    """The differences of the indices at which runs begin."""
    term, _, first = _terms(context, opening)
    name, offset = context.unused_name("c"), 1 if context.offset is None else context.offset
    later = Least(K.name, plus(Ref(name, (plus(N, -1),)), 1), compare(term(K), "!=", term(plus(K, -1))))
    starts = Cases((Case(compare(N, "=", number(offset)), number(first)),), later)
    context.functions[name] = Function(name, ("n",), starts, at=opening.whole.at)
    return define(context, Binary("-", Ref(name, (plus(N, 1),)), Ref(name, (N,))), opening), offset


def records(context: Context, opening: Opening) -> tuple[Form, int]:
    """The numbers at which a formula is greater, or less, than at all those before."""
    variable, formula, relation = opening.parts
    k, start = Var(variable.chars), 1 if context.start is None else context.start
    value = context.number(formula, [k.name])
    if k.name not in free_variables(value):
        raise FormulaError(f"this must speak of {k.name}", formula.at)
    return Search(k.name, start, _is_record(k, start, value, relation.chars), k, at=opening.whole.at), 1


def record_values(context: Context, opening: Opening) -> tuple[Form, int]:
    """The terms of a sequence that are greater than all before them."""
    term, name, first = _terms(context, opening)
    value = term(K)
    if name not in context.functions and (isinstance(value, Ref) or _gives_integers(value)):
        return Search(K.name, first, _is_record(K, first, value, ">"), value, at=opening.whole.at), 1
    # A search would round a fraction down, where a formula refuses it.
    offset = 1 if context.offset is None else context.offset
    later = Least(K.name, number(first), compare(value, ">", Ref("a", (plus(N, -1),))))
    body = Cases((Case(compare(N, "=", number(offset)), term(number(first))),), term(later))
    return define(context, body, opening), offset


def _gives_integers(value: Expr) -> bool:
    return isinstance(value, Call) and builtin(value).gives is Type.INTEGER


def _is_record(k: Var, start: int, value: Expr, relation: str) -> Expr:
    j, before = Var(fresh("j", {k.name})), span(number(start), plus(k, -1))
    best = Fold("Max" if relation == ">" else "Min", (j.name,), before, None, substitute(value, {k.name: j}))
    return Logic(
        "or", (compare(k, "=", number(start)), compare(value, ">" if relation == ">" else "<", best))
    )


def restricted_growth(context: Context, opening: Opening) -> tuple[Form, int]:
    """Number the values of a sequence as they first appear."""
    term, _, first = _terms(context, opening)
    return _by_first_appearance(context, opening, compare(term(K), "=", term(N)), first), first


def filtered(context: Context, opening: Opening) -> tuple[Form, int]:
    """The earliest sequence such that a(i) = a(j) => f(i) = f(j) and g(i) = g(j), which numbers the pairs."""
    stated, least = opening.parts
    keys = []
    for part in conjuncts(context.condition([stated], "ij")):
        match part:
            case Compare((key, other), ("=",)) if free_variables(key) == {"i"} and (
                substitute(key, {"i": J}) == other
            ):
                keys.append(key)
            case _:
                raise FormulaError("expected the same formula on both sides, as in f(i) = f(j)", part.at)
    key = call("listed", *keys) if keys[1:] else keys[0]
    sides = substitute(key, {"i": K}), substitute(key, {"i": N})
    first = int(least.chars) if least else 1 if context.offset is None else context.offset
    are_alike = Call("aresame", sides) if keys[1:] else Compare(sides, ("=",))
    return _by_first_appearance(context, opening, are_alike, first), first


def _by_first_appearance(context: Context, opening: Opening, are_alike: Expr, first: int) -> Form:
    earlier = Fold("Any", (K.name,), span(number(first), plus(N, -1)), None, are_alike)
    as_before = Ref("a", (replace(earlier, op="Min", condition=are_alike, body=K),))
    anew = plus(replace(earlier, op="Max", body=Ref("a", (K,))), 1)
    cases = Case(compare(N, "=", number(first)), ONE), Case(earlier, as_before)
    return define(context, Cases(cases, anew), opening)


def trajectory(context: Context, opening: Opening) -> tuple[Form, int]:
    """A number, its image under a map, the image of that, and so on."""
    start, variable, image = opening.parts
    offset, step = context.offset or 0, _step(context, variable, image)
    later = substitute(step, {variable.chars: Ref("a", (plus(N, -1),))})
    first = Case(compare(N, "=", number(offset)), context.number(start))
    return define(context, Cases((first,), later), opening), offset


def _step(context: Context, variable: Text, image: Text) -> Expr:
    """Read a map. One that would repeat its argument becomes a helper."""
    x = Var(variable.chars)
    step = context.number(image, [x.name])
    if sum(part == x for part in walk(step)) < 2:
        return step
    name = context.unused_name("f")
    context.functions[name] = Function(name, (x.name,), step, at=image.at)
    return Ref(name, (x,))
