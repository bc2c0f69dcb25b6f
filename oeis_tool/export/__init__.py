"""Tree to program text: one package per language."""

import re

from oeis_tool.analysis.leading import Unproved
from oeis_tool.errors import OeisToolError, did_you_mean
from oeis_tool.export.language import Language, Text
from oeis_tool.export.pari import PARI
from oeis_tool.export.python import PYTHON
from oeis_tool.export.refusal import CannotExport
from oeis_tool.export.wolfram import WOLFRAM
from oeis_tool.text import one_line
from oeis_tool.tree.places import FormulaError
from oeis_tool.tree.spec import Spec

__all__ = ["LANGUAGES", "TITLES", "CannotExport", "script", "section", "signed_section"]

_LANGUAGES = {language.name: language for language in (WOLFRAM, PARI, PYTHON)}
LANGUAGES = tuple(_LANGUAGES)
TITLES = {name: language.title for name, language in _LANGUAGES.items()}


def section(spec: Spec, language: str, author: str | None = None, count: int = 30) -> str:
    """Return the text to paste into an entry. A line that lists terms lists `count`."""
    text = _written(spec, _known(language), count, count)
    return signed_section("\n".join(text.lines), language, author)


def script(
    spec: Spec, language: str, count: int, author: str | None = None, listed: int | None = None
) -> str:
    """Return the untagged section of `listed` terms, and a driver that prints `count` lines `n a(n)`."""
    known = _known(language)
    text = _written(spec, known, listed or count, count)
    code = _signed("\n".join(text.lines), known, author)
    return f"{code}\n{text.driver}\n"


def signed_section(code: str, language: str, author: str | None = None) -> str:
    """Put the language's tag before a program, and the signature after it.

    >>> print(signed_section("a = abs", "python", "Your Name"))
    (Python)
    a = abs # _Your Name_
    """
    known = _known(language)
    signed = _signed(code.strip("\n").rstrip(), known, author)
    if known.shares_line_with_tag and "\n" not in signed:
        return f"{known.tag} {signed}"
    return f"{known.tag}\n{signed}" if known.tag else signed


def _signed(code: str, language: Language, author: str | None) -> str:
    # Nothing may close the comment, open another inside it, or continue its line.
    name = " ".join(re.sub(r"[*\\]", " ", one_line(author or "")).split()).strip("_ ")
    signature = language.comment.format(f"_{name}_" if name else "~~~~")
    return f"{code} {signature}"


def _known(language: str) -> Language:
    if language not in _LANGUAGES:
        raise OeisToolError(f"unknown language {language!r}{did_you_mean(language, LANGUAGES)}")
    return _LANGUAGES[language]


def _written(spec: Spec, language: Language, listed: int, count: int) -> Text:
    try:
        writer = language.writer(spec, listed, count)
        text = writer.write()
    except RecursionError:
        raise CannotExport("the formula is too long or too deeply nested for a readable program") from None
    except Unproved as error:
        raise CannotExport(str(error)) from None
    except FormulaError as error:
        raise CannotExport(error.cause) from None
    if listed > count and writer.is_costly():
        return _written(spec, language, count, count)
    return text
