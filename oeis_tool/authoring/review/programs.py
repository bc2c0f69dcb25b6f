"""Running the programs of an entry against its terms."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from oeis_tool.interpreters import Limits, Outcome, Shape, published_programs, run_program
from oeis_tool.oeis.entry import Entry
from oeis_tool.text import abridged

_ENOUGH = 8  # terms, to show that a program only starts elsewhere
_LIMITS = Limits(seconds=10)


@dataclass(frozen=True)
class ProgramCheck:
    language: str
    interpreter: str
    line: str  # the program's first
    status: Literal["agrees", "differs", "unsure", "not run", "skipped"]
    checked: int = 0
    reason: str = ""


def check_programs(entry: Entry) -> Iterator[ProgramCheck]:
    if not entry.terms or entry.offset is None:
        return
    for program in published_programs(entry.mathematica, entry.programs):
        outcome = run_program(
            program.language,
            program.text,
            len(entry.terms),
            entry.offset,
            a_number=entry.id,
            search_from=min(max(entry.terms[0], 0), 1),
            limits=_LIMITS,
        )
        yield _compared(outcome, program.language, program.text.strip().partition("\n")[0], entry)


def _compared(outcome: Outcome, language: str, line: str, entry: Entry) -> ProgramCheck:
    about = language, outcome.interpreter, line
    count = min(len(outcome.terms), len(entry.terms))
    for index, (given, listed) in enumerate(zip(outcome.terms, entry.terms, strict=False), entry.offset or 0):
        if given != listed:
            reason = (
                f"a({index}) is {abridged(listed)}, but read as {outcome.shape} it gives {abridged(given)}"
            )
            if doubt := _doubt(outcome, entry):
                return ProgramCheck(*about, "unsure", count, f"{reason}; {doubt}")
            return ProgramCheck(*about, "differs", count, reason)
    if outcome.failure:
        so_far = f"; the {count} terms before that agree" if count else ""
        return ProgramCheck(
            *about, "skipped" if outcome.skipped else "not run", count, outcome.reason + so_far
        )
    return ProgramCheck(*about, "agrees", count)


def _doubt(outcome: Outcome, entry: Entry) -> str:
    """Say why a difference need not be the program's fault."""
    for shift in range(1, 4):
        for ours, theirs in ((outcome.terms[shift:], entry.terms), (outcome.terms, entry.terms[shift:])):
            count = min(len(ours), len(theirs))
            if count >= _ENOUGH and ours[:count] == theirs[:count]:
                return f"the terms agree when moved by {shift}"
    if outcome.shape is Shape.CELL:
        return "the rows and columns had to be guessed"
    return "woxi is not Mathematica, and is sometimes wrong" if outcome.interpreter.startswith("woxi") else ""
