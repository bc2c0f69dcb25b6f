"""Turning characters pasted from a PDF or a web page into the ASCII that they stand for."""

import re
import unicodedata

from oeis_tool.notation.text import Text
from oeis_tool.text import MINUS_SIGNS

_SIGNS = {
    **dict.fromkeys(MINUS_SIGNS, "-"),
    **dict.fromkeys("·⋅∙×∗•", "*"),
    **dict.fromkeys("÷∕⁄", "/"),
    **dict.fromkeys("≤⩽≦", "<="),
    **dict.fromkeys("≥⩾≧", ">="),
    **dict.fromkeys("’′", "'"),
    **dict.fromkeys("‖∥", "||"),
    **dict.fromkeys("Σ∑", " Sum"),
    **dict.fromkeys("Π∏", " Product"),
    **dict.fromkeys("φϕ", " phi"),
    **dict.fromkeys("μµ", " mu"),
    **dict.fromkeys("\u03a9\u2126", " bigomega"),
    **{
        "≠": "!=",
        "±": "+/-",
        "≡": "==",
        "≢": "!==",
        "∣": "|",
        "∤": " does not divide ",
        "∈": " in ",
        "∞": " oo ",
    },
    **{"…": "...", "ˆ": "^", "⌊": " floor(", "⌋": ")", "⌈": " ceiling(", "⌉": ")", "ö": "oe"},
    **{"π": " pi", "σ": " sigma", "τ": " tau", "ω": " omega", "ψ": " psi", "ζ": " zeta", "η": " eta"},
    **{"λ": " lambda", "γ": " gamma", "Γ": " Gamma"},
}


def to_ascii(text: Text) -> Text:
    """Respell a line, with single spaces. A character with no sure meaning stays, to be refused.

    >>> to_ascii(Text.of("2·n² − √5")).chars
    '2*n^2 - sqrt(5)'
    """
    if not text.chars.isascii():
        text = text.sub("[⁰¹²³⁴-⁹⁺⁻⁽⁾ⁿⁱᵏᵐᵉᵈʲˣ]+", lambda m: f"^{_bracketed(_plain(m[0]))}")
        text = text.sub("[₀-₉]+", lambda m: f"_{_plain(m[0])}")
        text = text.sub("(?<![0-9])[¼-¾⅐-⅞]", lambda m: f"({_plain(m[0])})")
        text = text.sub(r"√\s*([0-9]+|[A-Za-z])", r" sqrt(\1)").sub(r"√\s*(?=\()", " sqrt")
        text = text.sub(r"(?<=[0-9])[\u2009\u202f](?=[0-9]{3}\b)", "")  # digits in groups of three
        text = text.sub("[^\x00-\x7f¼-¾⅐-⅞]", lambda m: _plain(m[0]))
    return text.sub(r"\s\s+|[^\S ]", " ").cut(0)


def _plain(characters: str) -> str:
    if characters in _SIGNS:
        return _SIGNS[characters]
    if unicodedata.category(characters[0]) == "Cf":  # invisible
        return ""
    plain = "".join(_SIGNS.get(c, c) for c in unicodedata.normalize("NFKC", characters))
    # An unknown raised or lowered letter must not pass for a factor.
    moved = len(characters) == 1 and unicodedata.category(characters) == "Lm" and characters not in "ⁿⁱᵏᵐᵉᵈʲˣ"
    return plain if plain.isascii() and not moved else characters


def _bracketed(exponent: str) -> str:
    return exponent if re.fullmatch("[0-9]+", exponent) else f"({exponent})"
