"""Tree to program text: one printer per language."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from oeis_tool.analysis.leading import Unproved
from oeis_tool.errors import OeisToolError, did_you_mean
from oeis_tool.export.pari.program import PariPrinter
from oeis_tool.export.printer import Printer
from oeis_tool.export.python.program import PythonPrinter
from oeis_tool.export.refusal import CannotExport
from oeis_tool.export.wolfram.program import WolframPrinter
from oeis_tool.text import one_line
from oeis_tool.tree.places import FormulaError
from oeis_tool.tree.spec import Spec

__all__ = ["LANGUAGES", "TITLES", "CannotExport", "script", "section", "signed_section"]


class _Language(NamedTuple):
    printer: type[Printer]
    title: str
    tag: str
    comment: str


_LANGUAGES = {
    "mathematica": _Language(WolframPrinter, "Mathematica", "", "(* {} *)"),
    "pari": _Language(PariPrinter, "PARI", "(PARI)", "\\\\ {}"),
    "python": _Language(PythonPrinter, "Python", "(Python)", "# {}"),
}
LANGUAGES = tuple(_LANGUAGES)
_COSTLY = re.compile(r"(Series\w*|ContinuedFraction)\[")  # woxi can give only their first few terms
TITLES = {name: language.title for name, language in _LANGUAGES.items()}


def section(spec: Spec, language: str, author: str | None = None, count: int = 30) -> str:
    """Return the text to paste into an entry. A line that lists terms lists `count`."""
    with _printing(spec, language) as printer:
        return signed_section(printer.code(count), language, author)


def script(
    spec: Spec, language: str, count: int, author: str | None = None, listed: int | None = None
) -> str:
    """Return the untagged section of `listed` terms, and a driver that prints `count` lines `n a(n)`."""
    with _printing(spec, language) as printer:
        code = printer.code(listed or count)
        if listed and listed > count and _COSTLY.search(code):
            return script(spec, language, count, author)
        return f"{_signed(code, language, author)}\n{printer.driver(count)}\n"


def signed_section(code: str, language: str, author: str | None = None) -> str:
    """Put the language's tag before a program, and the signature after it."""
    tag, signed = _known(language).tag, _signed(code.strip("\n").rstrip(), language, author)
    is_one_line = language == "pari" and "\n" not in signed
    return f"{tag}{' ' if is_one_line else chr(10)}{signed}" if tag else signed


def _signed(code: str, language: str, author: str | None) -> str:
    # Nothing may close the comment, open another inside it, or continue its line.
    name = " ".join(re.sub(r"[*\\]", " ", one_line(author or "")).split()).strip("_ ")
    signature = _known(language).comment.format(f"_{name}_" if name else "~~~~")
    return f"{code} {signature}"


def _known(language: str) -> _Language:
    if language not in _LANGUAGES:
        raise OeisToolError(f"unknown language {language!r}{did_you_mean(language, LANGUAGES)}")
    return _LANGUAGES[language]


@contextmanager
def _printing(spec: Spec, language: str) -> Iterator[Printer]:
    try:
        yield _known(language).printer(spec)
    except RecursionError:
        raise CannotExport("the formula is too long or too deeply nested for a readable program") from None
    except Unproved as error:
        raise CannotExport(str(error)) from None
    except FormulaError as error:
        raise CannotExport(error.cause) from None
