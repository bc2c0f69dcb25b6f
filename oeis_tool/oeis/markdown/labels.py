"""The words with which authors head the fields of a draft."""

import re
from typing import NamedTuple
from unicodedata import normalize

from oeis_tool.oeis.fields import FIELDS

_SPELLINGS = {
    "comments": "comment",
    "references": "reference",
    "links": "link",
    "formulas": "formulas formulae",
    "examples": "examples",
    "programs": "program programs",
    "crossrefs": "crossref crossreference crossreferences xref xrefs",
    "keywords": "keywords",
    "author": "authors",
    "extensions": "extension",
    "number": "anumber",
}
# These head a field only where its usual word is missing.
_LOOSE_SPELLINGS = {
    "name": "title definition description sequencename",
    "terms": "terms sequence sequencedata firstterms initialterms values",
    "programs": "code",
    "number": "id",
}
_LANGUAGES = {"pari": "PARI", "parigp": "PARI", "gp": "PARI", "python": "Python", "py": "Python"} | {
    language.lower(): language
    for language in ("Maple", "Mathematica", "Magma", "Sage", "SageMath", "Haskell")
}
_LANGUAGES |= {"wolfram": "Mathematica", "wl": "Mathematica"}


class Label(NamedTuple):
    """The field that some words stand for."""

    attribute: str
    is_loose: bool = False
    language: str = ""  # of a program


def _by_word(spellings: dict[str, str], is_loose: bool) -> dict[str, Label]:
    return {
        word: Label(attribute, is_loose) for attribute in spellings for word in spellings[attribute].split()
    }


_BY_CODE = {field.code: Label(field.attribute) for field in FIELDS}
_BY_WORD = {
    **{word: Label("programs", language=language) for word, language in _LANGUAGES.items()},
    **{field.label.lower(): Label(field.attribute) for field in FIELDS},
    **_by_word(_SPELLINGS, is_loose=False),
    **_by_word(_LOOSE_SPELLINGS, is_loose=True),
}


def language_of(words: str) -> str:
    """Name the language that a fence or a label gives, if it is a known one."""
    return _LANGUAGES.get(_letters(words), "")


def label_of(words: str) -> Label | None:
    """Recognize a label, with any number before it and any remark in brackets after it.

    >>> label_of("3. Cross-references (to add)").attribute, label_of("Program (PARI)").language
    ('crossrefs', 'PARI')
    """
    words, _, remark = normalize("NFKC", words).strip(" *_`:.").partition("(")
    if code := re.match(r"%([A-Za-z])\b", words):
        return _BY_CODE.get(code[1])
    words = re.sub(
        r"(?i)^[0-9. )]*(?:proposed |suggested )?|(?<=\w) (?:field|section|program|code) *$", "", words
    )
    label = _BY_WORD.get(_letters(words)) if re.fullmatch(r"[^0-9=]*", words) else None
    if label and label.attribute == "programs":
        return label._replace(language=label.language or language_of(remark))
    return label


def _letters(words: str) -> str:
    return "".join(filter(str.isalpha, words)).lower()
