"""Cutting TeX into tokens, and gathering those between a pair of brackets."""

import re
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice

from oeis_tool.notation.text import Text
from oeis_tool.notation.tokens import MAX_NESTING
from oeis_tool.tree.places import FormulaError, LimitError, Place

_TOKEN = re.compile(
    r"\\(?:begin|end) ?\{[A-Za-z]+\*?\}|\\[A-Za-z]+|\\.?|#[1-9]|[A-Za-z]+[0-9]*|[0-9]+(?:\.[0-9]+)?"
    r"|\.{2,3}|[<>!=:]=|."
)
_SIZE = re.compile(r"\\(?:left|right|middle|[Bb]igg?[lrm]?)")
_CLOSERS = {
    **{"{": "}", "(": ")", "[": "]", r"\{": r"\}"},
    **{r"\lfloor": r"\rfloor", r"\lceil": r"\rceil", r"\lvert": r"\rvert"},
}
_SYNONYMS = {r"\lbrace": r"\{", r"\rbrace": r"\}", r"\lbrack": "[", r"\rbrack": "]", r"\vert": "|"}
_UNSEEN = r"\right."


@dataclass
class Token:
    """A word, a number, a sign or a command; or an opening bracket, with all that is `inside` it."""

    text: str
    at: Place
    inside: list["Token"] = field(default_factory=list)

    @property
    def is_letter(self) -> bool:
        return len(self.text) == 1 and self.text.isalpha()

    @property
    def is_number(self) -> bool:
        return self.text[:1].isdigit()

    def split(self, count: int) -> tuple["Token", "Token"]:
        """Cut a word after so many characters. In a macro, both parts keep the place of its use."""
        at = before = after = self.at
        if at.quote == self.text:
            before = Place(at.origin, at.line, at.start, at.start + count)
            after = Place(at.origin, at.line, at.start + count, at.end)
        return Token(self.text[:count], before), Token(self.text[count:], after)


class Stream(deque[Token]):
    """The tokens that are still to be read."""

    @property
    def ahead(self) -> str:
        """The next token that is no space; or nothing, at the end."""
        return next((token.text for token in self if token.text != " "), "")

    def next_few(self, count: int) -> list[Token]:
        """Look at the next tokens that are no spaces."""
        return [*islice((token for token in self if token.text != " "), count)]

    def take(self, owner: Token) -> Token:
        """Take the next token that is no space, which `owner` needs."""
        if not self.ahead:
            raise FormulaError(f"something is missing after {owner.text}", owner.at)
        while (token := self.popleft()).text == " ":
            pass
        return token

    def argument(self, owner: Token) -> list[Token]:
        r"""Take what is in braces, or else one character, as in \frac12."""
        token = self.take(owner)
        if token.text.isalnum() and token.text[1:]:
            token, rest = token.split(1)
            self.appendleft(rest)
        return token.inside if token.text == "{" else [token]

    def put_back(self, tokens: list[Token]) -> None:
        self.extendleft(reversed(tokens))


def tokens_of(line: Text) -> Iterator[Token]:
    r"""Cut a line up.

    >>> [token.text for token in tokens_of(Text.of(r"2\pi x^{12}"))]
    ['2', '\\pi', ' ', 'x', '^', '{', '12', '}']
    """
    for match in _TOKEN.finditer(line.chars):
        text = match[0].replace(" ", "") if match[0][2:] else match[0]
        yield Token(_SYNONYMS.get(text, text), line.place(*match.span()))


def nested(tokens: Iterable[Token]) -> list[Token]:
    """Put into each opening bracket the tokens up to its closing one. Its place is then that of all."""
    outermost: list[Token] = []
    opened: list[Token] = []
    for token in _without_sizes(tokens):
        if token.text in (*_CLOSERS.values(), _UNSEEN) or token.text.startswith(r"\end{"):
            if not opened or token.text not in (_closer(opened[-1]), _UNSEEN):
                raise FormulaError("this bracket closes nothing that is open", token.at)
            opener = opened.pop()
            opener.at = opener.at.through(token.at)
            if token.text == _UNSEEN:
                opener.text = _as_cases(opener)
            continue
        (opened[-1].inside if opened else outermost).append(token)
        if _closer(token):
            opened.append(token)
        if len(opened) > MAX_NESTING:
            raise LimitError(f"brackets may be nested {MAX_NESTING} deep, no more", token.at)
    if opened:
        raise FormulaError("this bracket is never closed", opened[-1].at)
    return outermost


def _closer(token: Token) -> str | None:
    if token.text.startswith(r"\begin{"):
        return token.text.replace("begin", "end", 1)
    return _CLOSERS.get(token.text)


def _as_cases(brace: Token) -> str:
    r"""Make cases of \left\{ \begin{array}{ll} ... \end{array} \right."""
    match brace.text, unspaced(brace.inside):
        case r"\{", [Token(r"\begin{array}", _, [_, *rows]) | Token(r"\begin{matrix}", _, rows)]:
            brace.inside = rows
            return r"\begin{cases}"
    raise FormulaError("this bracket is never closed", brace.at)


def _without_sizes(tokens: Iterable[Token]) -> Iterator[Token]:
    r"""Leave out \left and its kin, but keep what they say of a bar."""
    stream = Stream(tokens)
    while stream:
        size = stream.popleft()
        if not _SIZE.fullmatch(size.text):
            yield size
            continue
        sign = stream.take(size)
        is_left, is_right = size.text.endswith(("left", "l")), size.text.endswith(("right", "r"))
        if sign.text == "|" and size.text.endswith(("middle", "m")):
            sign.text = r"\mid"
        elif sign.text == "|" and (is_left or is_right):
            sign.text = r"\lvert" if is_left else r"\rvert"
        elif sign.text.startswith(".") and is_right:
            sign.text = _UNSEEN
        yield Token(sign.text, size.at.through(sign.at))


def unspaced(tokens: Iterable[Token]) -> list[Token]:
    return [token for token in tokens if token.text != " "]


def split(tokens: Iterable[Token], *separators: str) -> list[list[Token]]:
    """Cut a row of tokens at some signs."""
    parts: list[list[Token]] = [[]]
    for token in tokens:
        if token.text in separators:
            parts.append([])
        else:
            parts[-1].append(token)
    return parts


def flattened(tokens: Iterable[Token]) -> Iterator[Token]:
    for token in tokens:
        yield token
        yield from flattened(token.inside)


def joined(tokens: Iterable[Token]) -> str:
    return "".join(token.text for token in tokens)


def as_text(tokens: list[Token], line: Text) -> Text:
    """Write tokens out, each character at the place in `line` of what it stands for."""
    columns: list[int] = []
    for token in filter(lambda token: token.text, tokens):
        start, last = token.at.start, max(token.at.start, token.at.end - 1)
        columns += [min(start + i, last) for i in range(len(token.text) - 1)]
        columns.append(last if token.text[1:] or token.text in ")]}" else start)
    return Text(joined(tokens), (*columns, line.columns[-1]), line.line, line.origin)
