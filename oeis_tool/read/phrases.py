"""The kinds of definition that begin with words: searches and constants here, others next door.

Each reader returns how the terms are listed, and the offset that goes with that.
"""

import re
from collections.abc import Callable

from oeis_tool.analysis.growth import grows
from oeis_tool.notation.text import Text
from oeis_tool.read import generating, transforms
from oeis_tool.read.clauses import EQUALS
from oeis_tool.read.context import Context
from oeis_tool.read.statement import Phrase
from oeis_tool.read.wording import reword
from oeis_tool.tree.conditions import all_of, bound_on, links
from oeis_tool.tree.forms import ContinuedFraction, Digits, Form, Search
from oeis_tool.tree.make import call
from oeis_tool.tree.nodes import Expr, Not, Var
from oeis_tool.tree.parts import literal
from oeis_tool.tree.places import FormulaError
from oeis_tool.tree.variables import free_variables

_BASES = {"decimal": 10, "binary": 2, "ternary": 3}
_STARTS = {"positive": 1, "nonnegative": 0, "non-negative": 0}
_MAX_BASE = 10**6


def search(context: Context, phrase: Phrase) -> tuple[Form, int]:
    """Numbers k such that ...; Primes p > 3 such that ...; Numbers that are congruent to ..."""
    text = phrase.rest.sub(r"^(?:(?:that|which) are )|^(?=(?:not )?congruent|!?==)", "k such that k is ")
    text = reword(text.sub(r"\bis (?=!?==)", ""))
    match = re.fullmatch(
        r"([a-z])\b(.*?),? (?:such that|for which|so that|with(?: the property that)?):? (.*)", text.chars
    )
    if not match:
        raise FormulaError("expected Numbers k such that ...", phrase.whole.at)
    var, sort = match[1], phrase.words.get("sort", "").split()
    conditions = [text.cut(0, match.end(2))] if match[2] else []
    properties: list[Expr] = [
        Not(call("isprime", Var(var))) if word == "nonprime" else call(f"is{word}", Var(var))
        for word in [*sort, *["prime"] * ("primes" in phrase.words)]
        if word not in _STARTS
    ]
    stated = context.condition([*conditions, *text.group(match, 3).split(r",? but ")], [var])
    start = next((_STARTS[word] for word in sort if word in _STARTS), None)
    condition = all_of([*properties, stated])
    return _from_its_start(var, condition, Var(var), start, 1 if context.start is None else context.start), 1


def primes_of_a_form(context: Context, phrase: Phrase) -> tuple[Form, int]:
    form, *conditions = reword(phrase.rest).split(r",? (?:for(?: some)?|with|where)\b|,")
    variables = free_variables(context.parse(form))
    if len(variables) != 1:
        raise FormulaError("the form must have one variable", form.at)
    value = context.number(form, variables)
    if not grows(value, variables):
        raise FormulaError(
            "cannot tell that this form increases, so its primes cannot be put in order", form.at
        )
    var = min(variables)
    stated = context.condition(conditions, variables)
    if var == "p" and call("isprime", Var(var)) not in links(stated):
        context.doubts.append("p is taken to be prime")
        stated = all_of([stated, call("isprime", Var(var))])
    condition = all_of([stated, call("isprime", value)])
    return _from_its_start(var, condition, value, None, context.start or 0), 1


def _from_its_start(var: str, condition: Expr | None, value: Expr, start: int | None, usual: int) -> Search:
    """Take a condition such as k >= 2 as the place to start."""
    assert condition
    parts = list(links(condition))
    for part in parts:
        match bound_on(var, part):
            case (">=", low) if (least := literal(low)) is not None and len(parts) > 1:
                start = least if start is None else max(start, least)
                condition = all_of(other for other in parts if other is not part) or condition
                break
    return Search(
        var, usual if start is None else start, condition, value, start_assumed=start is None, at=condition.at
    )


def constant(context: Context, text: Text) -> Expr:
    """Read the first formula in a chain such as "c = Pi/2 = 1.5707..."."""
    sides = [side for side in reword(text).split(EQUALS) if not side.chars.endswith("...")] or [text]
    return context.number(next((side for side in sides if not side.chars.isidentifier()), sides[0]))


def decimal_expansion(context: Context, phrase: Phrase) -> tuple[Form, int]:
    word = phrase.words["base"]
    base = _BASES.get(word) or int(word[len("base ") :][:20])
    if not 2 <= base <= _MAX_BASE:
        raise FormulaError(f"the base must be from 2 to {_MAX_BASE:,}", phrase.whole.at)
    return Digits(constant(context, phrase.rest), base, at=phrase.rest.at), 1  # its value will set the offset


def continued_fraction(context: Context, phrase: Phrase) -> tuple[Form, int]:
    return ContinuedFraction(constant(context, phrase.rest), at=phrase.rest.at), 0


READERS: dict[str, Callable[[Context, Phrase], tuple[Form, int]]] = {
    "decimal expansion": decimal_expansion,
    "continued fraction": continued_fraction,
    "exponential series": generating.series,
    "series": generating.series,
    "primes of a form": primes_of_a_form,
    "search": search,
    "periodic": transforms.periodic,
    "rows": transforms.rows,
    "line": transforms.line,
    "transform": transforms.transform,
}
