"""Reading a generating function as a(n) = [x^n] ..., or T(n,k) = [x^n y^k] ...."""

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import replace

from oeis_tool.library import constant_spelled
from oeis_tool.notation.text import Text
from oeis_tool.read.clauses import CALLS_THE_SERIES, EQUALS, OVER_THE_TERMS
from oeis_tool.read.columns import column_bounds
from oeis_tool.read.context import Context
from oeis_tool.read.starts import least_value
from oeis_tool.read.statement import Opening
from oeis_tool.read.tables import DESCENDING
from oeis_tool.read.triangles import first_row, rows_taken
from oeis_tool.tree.conditions import all_of
from oeis_tool.tree.forms import Array, Form, Formula, Triangle
from oeis_tool.tree.make import call, number, times
from oeis_tool.tree.nodes import (
    ZERO,
    Binary,
    Case,
    Cases,
    Coefficient,
    Compare,
    Expr,
    Fold,
    Node,
    Num,
    Ref,
    Solution,
    Unknown,
    Var,
)
from oeis_tool.tree.parts import factors, literal
from oeis_tool.tree.places import FormulaError
from oeis_tool.tree.spec import Function
from oeis_tool.tree.variables import free_variables, fresh, substitute
from oeis_tool.tree.walk import N, references, rewrite

_FOR_ROWS_FIRST = "zxqtuysvw"  # of two variables, the one that is earlier here counts the rows
_SERIES_NAME = r"[A-Za-z]\([a-z](?:, ?[a-z])?\)"


def series(context: Context, opening: Opening) -> tuple[Form, int]:
    label, heading, text = opening.parts
    is_exponential = label.chars == "e.g.f."
    sides = text.split(EQUALS)
    sides = [side for side in sides if not side.chars.endswith("..")] or sides  # the expansion, as an example
    own = _over_the_terms(sides)
    sides = [side for side in sides if side not in own] or sides
    unknown, alias, listed = _names(heading, sides, context.functions)
    variables = tuple(sorted(listed, key=_row_priority))
    solved_for = _named_by_equations(context)
    likely = variables or {*_FOR_ROWS_FIRST} - {*context.named, *context.linker.arities}
    likely = {*likely} | solved_for.keys()
    parsed = [context.parse(side, likely) for side in sides[:2]]
    equations = {name: context.parse(value, likely) for name, value in solved_for.items()}
    variables = variables or _variables([*parsed, *equations.values()], {unknown, *equations}, text)
    parsed = _with_helpers(context, parsed, equations, variables)
    here = Ref(unknown, tuple(map(Var, variables)))
    if unknown:  # G(t,z) keeps the order in which it is called
        as_called = Ref(unknown, tuple(map(Var, listed)))
        parsed = [rewrite(side, lambda node: here if node == as_called else None) for side in parsed]
        parsed = [substitute(side, {unknown: here, alias or unknown: here}) for side in parsed]
    if parsed[0] == here and len(parsed) > 1 and unknown not in references(parsed[1]):
        parsed = parsed[1:]
    is_implicit = unknown in references(parsed[0]) or (unknown in references(parsed[-1]) and len(parsed) > 1)
    if is_implicit and "a" not in context.functions and _is_constant_term(context.functions.get(unknown)):
        context.functions["a"] = context.functions.pop(unknown)
    if unknown in context.functions:
        raise FormulaError(
            f"{unknown} is the generating function, and is defined twice", context.functions[unknown].at
        )
    if not is_implicit and len(parsed) > 1:
        context.doubts.append("only the first formula for the generating function is used")
    if is_implicit and len(parsed) < 2:
        raise FormulaError("expected an equation", text.at)
    body = Solution(unknown, variables, parsed[0], parsed[1], at=text.at) if is_implicit else parsed[0]
    body = replace(context.linker, series=variables).number(body, variables)
    if is_implicit:
        body = _with_unknown(body, unknown)
        context.functions.update({name: _with_unknown(f, unknown) for name, f in context.functions.items()})
    for side in own:
        if not _is_usual_series(context.parse(side, variables), variables, is_exponential):
            return _by_its_terms(context, body, side, variables)
    return _define(context, body, variables, is_exponential, opening.whole)


def dirichlet(context: Context, opening: Opening) -> tuple[Form, int]:
    from oeis_tool.read.dirichlet import dirichlet_series  # these three need the prover and FLINT

    return dirichlet_series(context, opening)


def riordan(context: Context, opening: Opening) -> tuple[Form, int]:
    from oeis_tool.read.arrays import riordan_array

    return riordan_array(context, opening)


def inverse(context: Context, opening: Opening) -> tuple[Form, int]:
    from oeis_tool.read.arrays import matrix_inverse

    return matrix_inverse(context, opening)


def _named_by_equations(context: Context) -> dict[str, Text]:
    """Take from the named numbers those such as g = 1 + x*g^3, which are series."""
    circular = [
        name for name, value in context.named.items() if re.search(rf"(?<![A-Za-z]){name}\b", value.chars)
    ]
    return {name: context.named.pop(name) for name in circular if name not in context.linker.aliases}


def _with_helpers(
    context: Context, sides: list[Expr], equations: dict[str, Expr], variables: tuple[str, ...]
) -> list[Expr]:
    """Make a helper g(x) of each equation, and call it where g stands."""
    calls: dict[str, Expr] = {name: Ref(name, tuple(map(Var, variables))) for name in equations}
    context.linker.arities.update(dict.fromkeys(equations, len(variables)))
    for name, right in equations.items():
        body = context.linker.number(substitute(right, calls), variables)
        context.functions[name] = Function(name, variables, body, at=right.at)
    return [substitute(side, calls) for side in sides] if equations else sides


def _over_the_terms(sides: list[Text]) -> list[Text]:
    """Pick the sides that are made of the terms, such as Product_{n>=1} (1-x^n)^a(n), if another is not."""
    own = [side for side in sides if re.search(OVER_THE_TERMS, side.chars)]
    others = [side for side in sides if side not in own]
    if any(not re.fullmatch(_SERIES_NAME, side.chars) for side in others):
        return own
    return [side for side in own if others and side.chars.lower().startswith("sum")]


def _is_usual_series(total: Expr, variables: tuple[str, ...], is_exponential: bool) -> bool:
    """Tell Sum_{n>=0} a(n)*x^n, which says no more than "G.f.", from another sum over the terms."""
    indices: list[Var] = []
    if isinstance(total, Binary) and total.op == "+" and literal(total.left) is not None:
        total = total.right  # 1 + Sum_{n>=1} a(n)*x^n
    while isinstance(total, Fold) and total.op == "Sum" and total.ends and not total.condition:
        indices, total = [*indices, Var(total.variables[0])], total.body
    if len(indices) != len(variables):
        return False
    usual: list[tuple[int, Expr]] = [
        (1, Binary("^", Var(x), n)) for x, n in zip(variables, indices, strict=True)
    ]
    usual.append((1, Ref("aT"[len(indices) - 1], tuple(indices))))
    usual += [(-1, call("factorial", indices[0]))] if is_exponential else []
    return Counter(factors(total)) == Counter(usual)


def _by_its_terms(context: Context, body: Expr, side: Text, variables: tuple[str, ...]) -> tuple[Form, int]:
    from oeis_tool.read.implicit import NOT_TRIANGULAR, from_series  # with the prover

    if len(variables) > 1 or "a" in context.functions or "a" in references(body):
        raise FormulaError(NOT_TRIANGULAR, side.at)
    context.linker.arities["a"] = 1
    total = replace(context.linker, series=variables).number(context.parse(side, variables), variables)
    context.functions["a"], first = from_series(body, total, variables[0])
    return Formula("a"), first


def _with_unknown(node: N, unknown: str) -> N:
    """Mark each use of the series that an equation is for."""

    def marked(part: Node) -> Unknown | None:
        if isinstance(part, Ref) and part.name == unknown:
            return Unknown(unknown, part.args, at=part.at)
        return None

    return rewrite(node, marked)


def _names(heading: Text, sides: list[Text], helpers: Collection[str]) -> tuple[str, str, list[str]]:
    """Find the name of the series, a second name for it, and its variables, where they are given."""
    written, alias = "", ""
    if heading:
        _, written, alias = (part.chars for part in heading.split(","))
        used = re.search(r"\b([A-Z])[('\s^]", " = ".join(side.chars for side in sides))
        written = written or (used[1] if used else "A")
    elif sides[1:]:
        left, right = sides[0].chars, sides[1].chars
        is_call = re.fullmatch(_SERIES_NAME, left)
        is_letter_that_recurs = re.fullmatch("[A-Z]", left) and re.search(rf"\b{left}\b", right)
        written = left if is_call or is_letter_that_recurs else ""
        if not written and "A" not in helpers and re.search(CALLS_THE_SERIES, f"{left} {right}"):
            written = "A"  # x = A(x) - A(x)^2
    return written[:1], alias, re.findall("[a-z]", written[1:])


def _is_constant_term(function: Function | None) -> bool:
    """Tell whether this is no more than A(0) = ...."""
    match function:
        case Function(_, (_,), Cases((Case(Compare((Var(), Num(0)), ("=",))),), None)):
            return True
    return False


def _row_priority(var: str) -> int:
    return _FOR_ROWS_FIRST.find(var) % 100


def _variables(parsed: list[Expr], unknowns: set[str], text: Text) -> tuple[str, ...]:
    free = {name for name in free_variables(*parsed) - unknowns if not constant_spelled(name)}
    variables = sorted((name for name in free if name in _FOR_ROWS_FIRST), key=_row_priority)
    if len(variables) > 2:
        raise FormulaError("a generating function may have one or two variables", text.at)
    return tuple(variables) or ("x",)


def _define(
    context: Context, body: Expr, variables: tuple[str, ...], exponential: bool, whole: Text
) -> tuple[Form, int]:
    n = fresh("n", {*variables})
    params = (n, fresh("k", {*variables, n}))[: len(variables)]
    name = "a" if len(params) == 1 else "T"
    given = _initial_values(context.functions.pop(name, None), whole)
    if isinstance(body, Solution) and given:
        listed = [
            given.get(i, ZERO) for i in range(max(given) + 1) if i in given or i < (context.offset or 0)
        ]
        if len(listed) <= max(given):
            raise FormulaError("give the first terms without a gap, from a(0) or the offset on", whole.at)
        scaled = (Binary("/", v, call("factorial", Num(i))) if exponential and i > 1 else v
                  for i, v in enumerate(listed))  # fmt: skip
        body, given = replace(body, start=tuple(scaled)), {}
    value: Expr = Coefficient(variables, tuple(map(Var, params)), body, at=whole.at)
    if exponential:
        value = times(call("factorial", Var(n)), value)
    if given:
        cases = (Case(Compare((Var(n), number(i)), ("=",)), term) for i, term in given.items())
        value = Cases(tuple(cases), value)
    context.functions[name] = Function(name, params, value, at=whole.at)
    if len(params) == 1:
        if context.statement.layout:
            raise FormulaError("the generating function of a table needs two variables", whole.at)
        return Formula(name), 0
    if variables != ("x", "y"):
        context.doubts.append(f"{variables[0]} is taken to count the rows, and {variables[1]} the columns")
    return _table(context, params)


def _table(context: Context, params: tuple[str, ...]) -> tuple[Form, int]:
    (n, k), layout = params, context.statement.layout
    stated = context.condition(context.statement.shape, params)
    first, last, others = column_bounds(stated, k)
    row = least_value(n, [stated]) or 0
    if layout not in ("", "rows"):
        if layout == "antidiagonals":
            context.doubts.append(DESCENDING)
        return Array("T", literal(first) or 0, layout == "ascending"), row
    filters = all_of(part for part in others if k in free_variables(part))
    triangle = Triangle("T", first or ZERO, last or Var(n), filters)
    if not (first and last):
        context.doubts.append(rows_taken(triangle, k))
    return triangle, first_row(triangle, n, row)


def _initial_values(function: Function | None, whole: Text) -> dict[int, Expr]:
    if function is None:
        return {}
    body = function.body
    values = {
        index: case.value
        for case in (body.cases if isinstance(body, Cases) and not body.otherwise else ())
        if isinstance(case.condition, Compare)
        and case.condition.relations == ("=",)
        and isinstance(case.condition.operands[0], Var)
        and (index := literal(case.condition.operands[1])) is not None
        and abs(index) < 1000
    }
    if not isinstance(body, Cases) or len(values) != len(body.cases):
        raise FormulaError("beside a generating function, only initial values can be given", function.at)
    return values
