"""Continued fractions in a generating function: with dots, or as G(k) = ... G(k+1)."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import accumulate, pairwise, product

from oeis_tool.analysis.polynomials import tidy
from oeis_tool.notation.printer import show
from oeis_tool.notation.text import Text
from oeis_tool.read.dots.terms import Letters, are_equal, replaced
from oeis_tool.tree.make import number, plus, raised, times
from oeis_tool.tree.nodes import ZERO, Binary, Expr, Node, Num, Ref, Var
from oeis_tool.tree.parts import summands
from oeis_tool.tree.places import FormulaError
from oeis_tool.tree.variables import free_variables, substitute
from oeis_tool.tree.walk import map_children, rewrite, walk

SERIES_VARIABLES = "xyzqt"
_TAIL = "tail"  # stands in a level for all the deeper ones
_RULE = r"(?<![A-Za-z])([B-Zb-z])\(([a-z])\) ?=(?=[^=]*\b\1\(\2 ?\+ ?1\))"
_REMARK = (
    r"(?i)[,;.]? ?\(continued fraction(?:[,;]? (?:[\w']+ kind|Euler's))*,?(?: ?\d-step)?\)"
    r"|, an? (?:recursive )?continued fraction"
)
_MAX_PERIOD, _MAX_SKIPPED, _MAX_LEVELS = 4, 3, 40
_ENOUGH = 3  # levels, to show the simplest pattern


def with_variables(lines: Sequence[Text]) -> list[Text]:
    """Give G(k) the variables of the series as arguments, since a function knows no others.

    >>> with_variables([Text.of("G.f.: 1/G(0), where G(k) = 1 - x/G(k+1)")])[0].chars
    'G.f.: 1/G(0,x), where G(k,x) = 1 - x/G(k+1,x)'
    """
    result = [*lines]
    for line in lines:
        for rule in re.finditer(_RULE, line.chars):
            name, level = rule.groups()
            body = line.cut(rule.end()).split("[,;]")[0].chars
            named = " ".join(other.chars for other in lines)
            variables = [
                x
                for x in SERIES_VARIABLES.replace(level, "").replace(name, "")
                if re.search(rf"(?<![A-Za-z]){x}(?![A-Za-z])", body)
                and not re.search(rf"(?:[,;]|where|with) {x} ?=", named)
            ]
            if variables:
                call = rf"(?<![A-Za-z])({name}\([^(),]*)\)"
                result = [text.sub(call, rf"\1,{','.join(variables)})") for text in result]
    return [line.sub(_REMARK, "") for line in result]


def unrolled(line: Text, dots: int, letters: Letters) -> list[Text]:
    """Put G(0,x) for the levels of a continued fraction that follow one pattern, and add a line for G."""
    at = line.place(dots, dots + 3)
    line = line.sub(rf"(?<=^.{{{dots}}})\.\.\.", "(...)") if line.chars[:dots].endswith("/") else line
    *spans, innermost = _brackets_around(line.chars, line.chars.index("...", dots))
    levels = [
        letters.term(replaced(line, *inner, f"({_TAIL})").slice(start + 1, end - 1 - _shrinkage(inner)))
        for (start, end), inner in pairwise([*spans, innermost])
    ]
    stub = line.cut(innermost[0] + 1, innermost[1] - 1)
    name, index = letters.unused("GQUEW"), letters.unused("kjm")
    for skipped, period in product(range(_MAX_SKIPPED + 1), range(1, _MAX_PERIOD + 1)):
        shown = [level for level in levels[skipped:] if level]
        if len(shown) + skipped != len(levels) or not _ENOUGH + bool(skipped) <= len(shown) <= _MAX_LEVELS:
            continue
        cycle = [_general(shown[i::period], index) for i in range(period)]
        following = cycle[len(shown) % period]
        if following and all(cycle):
            if not _begins(substitute(following, {index: Num(len(shown) // period)}), stub, letters):
                raise FormulaError("this last level does not go on from those before it", stub.at)
            return _by_a_rule(line, spans[skipped], [level for level in cycle if level], name, index)
    cause = "cannot tell how this continued fraction goes on; show more levels, or write G(k) = ... G(k+1)"
    raise FormulaError(cause, at)


def _shrinkage(inner: tuple[int, int]) -> int:
    return inner[1] - inner[0] - len(f"({_TAIL})")


def _by_a_rule(line: Text, span: tuple[int, int], cycle: list[Expr], name: str, index: str) -> list[Text]:
    variables = [x for x in SERIES_VARIABLES if x in free_variables(*cycle)]
    if not variables:
        raise FormulaError("a continued fraction with dots must be a power series", line.place(*span))
    # A function knows nothing from outside, so an unknown series such as A(x) is handed to it.
    calls = (node for level in cycle for node in walk(level) if isinstance(node, Ref))
    unknowns = [
        call for call in dict.fromkeys(calls) if call.name.isupper() and free_variables(call) <= {*variables}
    ]
    spare = [letter for letter in "uvws" if letter not in free_variables(*cycle)]
    handed: dict[Node, Expr] = {
        call: Var(u) for call, u in zip(unknowns, spare, strict=False) if free_variables(call)
    }
    params = [*map(Var, variables), *handed.values()]
    body: Expr = Ref(name, (plus(Var(index), 1), *params))
    for level in reversed(cycle):
        body = substitute(rewrite(level, handed.get), {_TAIL: body})
    rule = f"{show(Ref(name, (Var(index), *params)))} = {show(body)}"
    top = Ref(name, (ZERO, *map(Var, variables), *(call for call in unknowns if call in handed)))
    return [replaced(line, *span, f"({show(top)})"), replaced(line.slice(*span), 0, span[1] - span[0], rule)]


def _brackets_around(chars: str, place: int) -> list[tuple[int, int]]:
    """List the spans of the round brackets that hold a place, from the outermost in."""
    opened, spans = [], []
    for i, char in enumerate(chars):
        if char == "(":
            opened.append(i)
        elif char == ")" and opened and (start := opened.pop()) < place < i:
            spans.append((start, i + 1))
    return spans[::-1] or [(place, place + 3)]


def _begins(level: Expr, stub: Text, letters: Letters) -> bool:
    """Tell whether the "1 - ..." that ends a continued fraction is how a level begins."""
    written = stub.chars.removesuffix("...").rstrip()
    if not written:
        return True
    start = letters.term(stub.cut(0, len(written) - 1)) if written[-1] in "+-" else None
    terms = [*summands(level)]
    sums = accumulate(terms, lambda total, term: (1, Binary("+" if term[0] > 0 else "-", total[1], term[1])))
    signs = ("+" if sign > 0 else "-" for sign, _ in terms[1:])
    return any(
        are_equal(start, total) and sign == written[-1] for (_, total), sign in zip(sums, signs, strict=False)
    )


def _general(levels: list[Expr], index: str) -> Expr | None:
    """Find the one formula in an index, from 0, that some levels fix and at least one more bears out."""
    if len(levels) < 2:
        return None
    alike = [(k, level) for k, level in enumerate(levels) if _blank(level) == _blank(levels[-1])]
    places = [k for k, _ in alike]
    columns = [
        *zip(
            *([node.value for node in walk(level) if isinstance(node, Num)] for _, level in alike),
            strict=True,
        )
    ]
    found: list[Expr] = []
    for allows_powers in (False, True) if places == [*range(places[0], len(levels))] else ():
        rules = [_rule(column, places[0], Var(index), allows_powers) for column in columns]
        general = _with_numbers(levels[-1], (rule for rule, _ in rules))
        fits = all(are_equal(substitute(general, {index: Num(k)}), level) for k, level in enumerate(levels))
        if fits and all(needed <= len(levels) for _, needed in rules) and general not in found:
            found.append(general)
    return found[0] if len(found) == 1 else None


def _blank(level: Expr) -> Expr:
    return rewrite(level, lambda node: ZERO if isinstance(node, Num) else None)


def _with_numbers(level: Expr, numbers: Iterator[Expr]) -> Expr:
    return (
        next(numbers)
        if isinstance(level, Num)
        else map_children(level, lambda part: _with_numbers(part, numbers))
    )


def _rule(column: Sequence[int], first: int, k: Var, allows_powers: bool) -> tuple[Expr, int]:
    """Continue the numbers at k = first, first+1, ...; and say how many levels it takes to show that."""
    from flint import fmpq_poly

    ratios = {Fraction(y, x) if x else 0 for x, y in pairwise(column)}
    if allows_powers and len(column) > 2 and len(ratios) == 1 and (ratio := ratios.pop()) > 1:
        return times(number(column[0] / Fraction(ratio) ** first), Binary("^", number(ratio), k)), _ENOUGH + 1
    polynomial, basis, row = fmpq_poly(), fmpq_poly([1]), [*column]
    for i in range(len(column)):  # Newton's forward differences
        polynomial += basis * row[0]
        basis, row = basis * fmpq_poly([-first - i, 1]) / (i + 1), [y - x for x, y in pairwise(row)]
    content, factors = polynomial.factor()
    rule: Expr = Num(abs(int(content.p)))
    for factor, power in factors:
        terms: Expr = ZERO
        for degree, multiple in reversed([*enumerate(factor.coeffs())]):
            terms = Binary(
                "+",
                terms,
                Binary("*", number(Fraction(int(multiple.p), int(multiple.q))), raised(k, Num(degree))),
            )
        rule = times(rule, raised(tidy(terms), Num(power)))
    rule = rule if content.q == 1 else Binary("/", rule, Num(int(content.q)))
    if polynomial.degree() == 1 or content < 0:
        rule = tidy(times(number(-1 if content < 0 else 1), rule))
    return rule, polynomial.degree() + 2
