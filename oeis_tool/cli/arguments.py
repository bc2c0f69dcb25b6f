"""The arguments and options that several commands share."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice
from typing import TYPE_CHECKING

import click

from oeis_tool.cli.numbers import seconds
from oeis_tool.cli.output import note, progress
from oeis_tool.errors import OeisToolError, UnavailableError, did_you_mean
from oeis_tool.oeis.answers import Found, NotAtHand
from oeis_tool.oeis.entry import Entry
from oeis_tool.oeis.sources import Sources
from oeis_tool.text import MINUS_SIGNS, a_number, join_terms, parse_terms

if TYPE_CHECKING:
    from oeis_tool.sequence import Sequence

TERMS_SETTINGS = {"ignore_unknown_options": True}  # so that terms may start with a minus
_QUICK_SECONDS = 3

offset_option = click.option(
    "--offset", type=int, metavar="N", help="The index of the first term of a formula."
)


def time_limit_option(
    default: float | None, help: str
) -> Callable[[Callable[..., None]], Callable[..., None]]:
    return click.option(
        "--time-limit", type=seconds, default=default, show_default=True, metavar="SECONDS", help=help
    )


def sequence_argument(
    seq: str, offset: int | None, sources: Sources, runs_programs: bool = True
) -> "Sequence":
    """Open SEQ, and announce what had to be assumed."""
    from oeis_tool.sequence import open_sequence

    sequence = open_sequence(seq, offset, sources, runs_programs)
    if reading := sequence.reading:
        note(f"Read as: {reading}")
    for remark in sequence.notes:
        note(f"Note: {remark}.")
    return sequence


@contextmanager
def watching(sequence: "Sequence", total: int, done: Callable[[], int]) -> Iterator[None]:
    """Show on a terminal how far a long computation is, and where a search has got to."""
    with progress("Computing", total) as show:
        sequence.budget.on_tick = lambda: show(done(), sequence.budget.position)
        try:
            yield
        finally:
            sequence.budget.on_tick = None


@dataclass(frozen=True)
class Given:
    """The terms that a SEQ|TERMS argument stands for."""

    terms: list[int]
    offset: int | None
    a_number: str | None
    label: str


def terms_argument(words: tuple[str, ...], offset: int | None, sources: Sources, count: int) -> Given:
    """Take typed terms, or up to `count` that a definition gives quickly, or else an entry's Data."""
    for word in words:
        if re.match("--?[A-Za-z][A-Za-z-]*(?:=|$)", word) and word != "-n":
            params = click.get_current_context().command.params
            raise click.UsageError(f"no such option {word}{did_you_mean(word, (p.opts[0] for p in params))}")
    text = " ".join(words)
    if not re.search(f"[^-+0-9\\s,;.…()\\[\\]{{}}\u200b\ufeff{MINUS_SIGNS}]", text) or re.match(
        r"-?\d+, ?-?\d+,", text
    ):
        if not (terms := parse_terms(text)):
            raise OeisToolError("give a sequence, or some terms such as 1,2,5,14,42")
        return Given(terms, offset, None, join_terms(terms[:6]) + (", ..." if len(terms) > 6 else ""))
    if number := undefined_number(text):
        return _published(number, sources)
    sequence = sequence_argument(text, offset, sources)
    sequence.budget.allow(_QUICK_SECONDS)
    terms = []
    try:
        for term in islice(sequence.stream(count), count):
            if term.bit_length() > 50_000 and len(terms) > 10:
                break
            terms.append(term)
    except OeisToolError as error:
        from oeis_tool.compute.faults import OutOfTermsError
        from oeis_tool.tree.places import LimitError

        if not terms or not isinstance(error, UnavailableError | OutOfTermsError | LimitError):
            raise
    return Given(terms, sequence.offset, sequence.definition.a_number, sequence.label)


def undefined_number(seq: str) -> str | None:
    """Give the A-number that SEQ spells, if it has no definition and is not built in."""
    if not (number := a_number(seq)):
        return None
    from oeis_tool.definition import definition_files
    from oeis_tool.library import spelled

    is_defined = {seq.strip(), number} & definition_files().keys() or spelled(number)
    return None if is_defined else number


def listed_entry(number: str, sources: Sources) -> Found[Entry] | None:
    """Find an entry for its terms alone, which offline may come from the dump."""
    from oeis_tool.oeis.dumps import entry_in_dump

    answer = sources.entry(number)
    if isinstance(answer, NotAtHand):
        return entry_in_dump(sources, number)
    return answer if isinstance(answer, Found) else None


def _published(number: str, sources: Sources) -> Given:
    found = listed_entry(number, sources) if sources.offline else None
    entry = (found or sources.needed_entry(number)).value
    if not entry.terms:
        raise OeisToolError(f"{number} has no terms yet")
    return Given(list(entry.terms), entry.offset, number, number)
