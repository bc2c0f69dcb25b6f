"""The errors that users see. Each carries the exit code of the command that it ends."""

import sys
from collections.abc import Iterable


class OeisToolError(Exception):
    """The base of all our errors; by itself, bad usage or bad input."""

    exit_code = 2


class FileError(OeisToolError):
    """The system would not let a file be read or written."""


class DifferenceError(OeisToolError):
    """A check found a difference."""

    exit_code = 1


class UnavailableError(OeisToolError):
    """Something needed could not be reached or run: nothing is refuted and nothing confirmed."""

    exit_code = 3


class TimeLimitError(UnavailableError):
    """The time allowed ran out."""


class MissingExtraError(UnavailableError):
    """An optional library is not installed."""

    def __init__(self, library: str, extra: str) -> None:
        super().__init__(f"{library} is not installed; {install_hint(extra)}")


def install_hint(extra: str) -> str:
    """Say how to add one of our extras. It is by path, as we are not on PyPI."""
    python = f'"{sys.executable}"' if " " in sys.executable else sys.executable
    return f'in a clone of oeis-tool, run: {python} -m pip install ".[{extra}]"'


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    """Return a suggestion to append to a message, or nothing.

    >>> did_you_mean("sigam", ["sigma", "phi"])
    '; did you mean sigma?'
    """
    from difflib import get_close_matches

    by_lower_case = {choice.lower(): choice for choice in sorted(choices)}
    close = get_close_matches(word.lower(), by_lower_case, n=1)
    return f"; did you mean {by_lower_case[close[0]]}?" if close else ""
