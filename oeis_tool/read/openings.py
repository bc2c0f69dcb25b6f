"""The kinds of definition that begin with words: searches and constants here, others next door.

Each reader returns how the terms are listed, and the offset that goes with that.
"""

import re
from collections.abc import Callable
from dataclasses import replace

from oeis_tool.analysis.growth import grows
from oeis_tool.library import constant_spelled
from oeis_tool.notation.text import Text
from oeis_tool.read import derived, generating, greedy, morphisms, transforms
from oeis_tool.read.clauses import EQUALS
from oeis_tool.read.context import Context
from oeis_tool.read.operands import operand
from oeis_tool.read.statement import Opening
from oeis_tool.tree.conditions import all_of, bound_on, links
from oeis_tool.tree.forms import ContinuedFraction, Digits, Form, Formula, Search
from oeis_tool.tree.make import call
from oeis_tool.tree.nodes import Expr, Node, Ref, Var
from oeis_tool.tree.parts import literal
from oeis_tool.tree.places import FormulaError
from oeis_tool.tree.spec import Function
from oeis_tool.tree.variables import free_variables
from oeis_tool.tree.walk import references, rewrite

_MAX_BASE = 10**6


def search(context: Context, opening: Opening) -> tuple[Form, int]:
    """Numbers k such that ...; Odd primes; Numbers that are congruent to ..."""
    variable, stated = opening.parts
    _name_the_restatement(context, opening)
    var = variable.chars or max(free_variables(context.parse(stated)), default="k")
    condition = context.condition([stated], [var])
    if var not in free_variables(condition) or var in context.named:
        raise FormulaError(f"the condition must speak of {var}, and leave it free", opening.whole.at)
    return _from_its_start(var, condition, Var(var), 1 if context.start is None else context.start), 1


def search_in(context: Context, opening: Opening) -> tuple[Form, int]:
    """Go through the indices of another sequence: Positions of records in ...; Primes in ..."""
    name, first = operand(context, opening, 0, 1)
    context.linker.aliases["Source"] = name
    context.named["first_index"] = Text.of(str(first))
    condition, value = context.condition([opening.parts[1]], "k"), context.number(opening.parts[2], "k")
    assert condition
    return Search("k", first, condition, value, at=opening.whole.at), 1


def values(context: Context, opening: Opening) -> tuple[Form, int]:
    """Values of ... for k >= 1 such that ..., which must increase."""
    var, start, stated, value = opening.parts
    condition = context.condition([stated], [var.chars])
    assert condition
    form = Search(
        var.chars, int(start.chars), condition, context.number(value, [var.chars]), at=opening.whole.at
    )
    return form, 1


def formula(context: Context, opening: Opening) -> tuple[Form, int]:
    """Powers of 2; Squares. An a(n) beside these words only restates them, and is checked later."""
    _name_the_restatement(context, opening)
    name = context.unused_name("b") if "a" in context.functions else "a"
    context.functions[name] = Function(
        name, ("n",), context.number(opening.parts[0], "n"), at=opening.whole.at
    )
    return Formula(name), 0


def _name_the_restatement(context: Context, opening: Opening) -> None:
    """In "Fibonacci numbers: F(n) = ...", call F a, so that it is checked against the words."""
    if len(context.functions) != 1 or "a" in context.functions:
        return
    ((name, lone),) = context.functions.items()
    texts = (*opening.parts, *context.named.values())
    if len(lone.params) == 1 and not any(name in references(context.parse(text)) for text in texts if text):

        def renamed(node: Node) -> Expr | None:
            return replace(node, name="a") if isinstance(node, Ref) and node.name == name else None

        context.functions = {"a": replace(rewrite(lone, renamed), name="a")}


def primes_of_a_form(context: Context, opening: Opening) -> tuple[Form, int]:
    form, conditions = opening.parts
    variables = free_variables(context.parse(form))
    if len(variables) != 1:
        raise FormulaError("the form must have one variable", form.at)
    value = context.number(form, variables)
    if not grows(value, variables):
        raise FormulaError(
            "cannot tell that this form increases, so its primes cannot be put in order", form.at
        )
    var = min(variables)
    stated = context.condition([part for part in conditions.split(r"\band$") if part], variables)
    if var == "p" and call("isprime", Var(var)) not in links(stated):
        context.doubts.append("p is taken to be prime")
        stated = all_of([stated, call("isprime", Var(var))])
    condition = all_of([stated, call("isprime", value)])
    return _from_its_start(var, condition, value, context.start or 0), 1


def _from_its_start(var: str, condition: Expr | None, value: Expr, usual: int) -> Search:
    """Take a condition such as k >= 2 as the place to start."""
    assert condition
    parts = list(links(condition))
    for part in parts:
        match bound_on(var, part):
            case (">=", low) if (start := literal(low)) is not None:
                rest = all_of(other for other in parts if other is not part) or condition
                return Search(var, start, rest, value, at=rest.at)
    return Search(var, usual, condition, value, start_assumed=True, at=condition.at)


def constant(context: Context, text: Text) -> Expr:
    """Read the first formula in a chain such as "c = Pi/2 = 1.5707..."."""
    sides = [side for side in text.split(EQUALS) if not side.chars.endswith("...")] or [text]
    formula = next((side for side in sides if not side.chars.isidentifier()), sides[0])
    if any("degree" in side.chars for side in sides if side is not formula):
        raise FormulaError("the angle may be in degrees or in radians; keep one side", text.at)
    if constant_spelled(sides[0].chars) and re.fullmatch(r"\d+\.\d+", formula.chars):
        cause = f"this may be a rounded value of {sides[0].chars}, or another number of that name"
        raise FormulaError(f"{cause}; keep one side, or end the digits with ...", formula.at)
    return context.number(formula)


def decimal_expansion(context: Context, opening: Opening) -> tuple[Form, int]:
    written, sides = opening.parts
    base = literal(context.number(written))
    if base is None or not 2 <= base <= _MAX_BASE:
        raise FormulaError(f"the base must be from 2 to {_MAX_BASE:,}", opening.whole.at)
    return Digits(constant(context, sides), base, at=sides.at), 1  # its value will set the offset


def continued_fraction(context: Context, opening: Opening) -> tuple[Form, int]:
    (sides,) = opening.parts
    return ContinuedFraction(constant(context, sides), at=sides.at), 0


READERS: dict[str, Callable[[Context, Opening], tuple[Form, int]]] = {
    "decimal expansion": decimal_expansion,
    "continued fraction": continued_fraction,
    "formula": formula,
    "series": generating.series,
    "dirichlet series": generating.dirichlet,
    "riordan array": generating.riordan,
    "matrix inverse": generating.inverse,
    "primes of a form": primes_of_a_form,
    "search": search,
    "search in": search_in,
    "values": values,
    "periodic": transforms.periodic,
    "rows": transforms.rows,
    "line": transforms.line,
    "transform": transforms.transform,
    "earliest": greedy.earliest,
    "complement": derived.complement,
    "characteristic": derived.characteristic,
    "run lengths": derived.run_lengths,
    "restricted growth": derived.restricted_growth,
    "filter": derived.filtered,
    "records": derived.records,
    "record values": derived.record_values,
    "trajectory": derived.trajectory,
    "morphism": morphisms.fixed_point,
    "indexed morphism": morphisms.fixed_point,
}
