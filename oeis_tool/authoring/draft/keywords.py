"""The keywords that follow from a definition and its terms."""

from collections.abc import Iterator
from itertools import islice
from typing import assert_never, cast

from oeis_tool.analysis.multiplicative import is_multiplicative
from oeis_tool.authoring.style.terms import MIN_TERMS
from oeis_tool.compute.listing.base import Listing
from oeis_tool.compute.listing.table import TableListing
from oeis_tool.library import builtin
from oeis_tool.sequence import Sequence
from oeis_tool.tree.forms import Array, ContinuedFraction, Digits, Formula, Morphism, Search, Triangle
from oeis_tool.tree.nodes import Call, Cases, Expr
from oeis_tool.tree.spec import Spec

_ROWS_MEASURED = 60


def keywords(sequence: Sequence, listed: int, has_negative: bool) -> tuple[list[str], list[str]]:
    """Give the draft's keywords, and those of the definition file that they contradict."""
    given = sequence.definition.keywords
    derived = ["sign" if has_negative or "sign" in given else "nonn"]  # the author may know of a later term
    derived += _from_the_tree(sequence.listing) if sequence.listing else ()
    derived += ["bref"] * (listed < MIN_TERMS)
    settled = {"nonn", "sign", "bref", *(("tabl", "tabf") if sequence.is_table else ())}
    wrong = [word for word in given if word in settled and word not in derived]
    return list(dict.fromkeys([*derived, *(word for word in given if word not in wrong)])), wrong


def _from_the_tree(listing: Listing) -> Iterator[str]:
    spec = listing.spec
    match spec.form:
        case Array():
            yield "tabl"
        case Triangle():
            yield "tabl" if _is_regular(cast(TableListing, listing)) else "tabf"
        case Digits():
            yield "cons"
        case ContinuedFraction():
            yield "cofr"
        case Formula() | Search() | Morphism():
            pass
        case _:
            assert_never(spec.form)
    if is_multiplicative(spec):
        yield "mult"
    if spec.main and _is_part_of_fraction(spec.main.body):
        yield "frac"
    if _is_about_digits(spec):
        yield "base"


def _is_regular(listing: TableListing) -> bool:
    """Say whether the rows have 1, 2, 3, ... terms."""
    rows = (listing.cells_of(listing.spec.offset + row) for row in range(_ROWS_MEASURED))
    return all(len(list(islice(cells, length + 1))) == length for length, cells in enumerate(rows, 1))


def _is_part_of_fraction(value: Expr | None) -> bool:
    if isinstance(value, Cases):
        return any(map(_is_part_of_fraction, (value.otherwise, *(case.value for case in value.cases))))
    return isinstance(value, Call) and value.name in ("numerator", "denominator")


def _is_about_digits(spec: Spec) -> bool:
    calls = (node for node in spec.nodes() if isinstance(node, Call))
    return (
        (isinstance(spec.form, Digits) and spec.form.base != 10)
        or any(builtin(call).about_digits for call in calls)
        or any(map(_is_about_digits, spec.uses.values()))
    )
