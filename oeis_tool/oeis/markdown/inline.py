"""The marks within a line of Markdown."""

import html
import re

# A star that touches a name or a bracket on its outer side is an operator.
BOLD = r"(?<![\w)\]*\\])(\*\*|__)(?=[^\s*])(.{1,500}?)(?<=\S)\1(?![\w(])"
_ITALIC = r"(?<![^\s(])\*([A-Za-z][A-Za-z ]*)(?<! )\*(?!\w)|^\*([^\s*].*[^\s*\\])\*$"
_CODE = r"(?<![\\`])(`+)(?!`)(.+?)(?<!`)\1(?!`)"
_TEX = r"\$[^$]+\$"
# [x^n](1+x) is no link.
_LINK = r"\[([^\[\]]+)\]\(((?:https?://|/A)[^\s()]+|[\w./-]+\.(?:txt|md|pdf|py|gp|html))\)"
_KEPT = re.compile(rf"{_CODE}|{_TEX}")
_SHIELD = 0xF0000  # a private-use plane, where punctuation waits until the marks are gone
_PUNCTUATION = [code for code in range(33, 127) if not chr(code).isalnum()]
_HIDE = {code: _SHIELD + code for code in _PUNCTUATION}
_SHOW = {_SHIELD + code: code for code in _PUNCTUATION}


def plain(text: str, keeps_links: bool = False) -> str:
    r"""Take the marks off a line, leaving code spans and TeX as they were typed.

    >>> plain(r"**G.f.:** 2\*x*(1 + x)*`A(x**2)`")
    'G.f.: 2*x*(1 + x)*A(x**2)'
    """
    text = _KEPT.sub(lambda match: (match[2] or match[0]).strip().translate(_HIDE), text.strip())
    text = re.sub(r"\\([!-/:-@\[-`{-~])", lambda match: match[1].translate(_HIDE), text)
    text = re.sub(BOLD, r"\2", text.removesuffix("\\"))
    text = re.sub(_ITALIC, lambda match: match[1] or match[2], text)
    text = re.sub(_LINK, r'<a href="\2">\1</a>' if keeps_links else r"\1", text)
    text = re.sub(r"<sup>([^<]*)</sup>", r"^(\1)", text)
    text = re.sub(r"&#?\w+;", lambda match: html.unescape(match[0]), text)
    return text.translate(_SHOW).strip()


def code(text: str) -> str:
    """Take a line of a program out of its code spans, if it has any."""
    return re.sub(_CODE, r"\2", text)
