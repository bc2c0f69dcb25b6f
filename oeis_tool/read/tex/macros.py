r"""The author's own commands: \newcommand, \def and their kin."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from oeis_tool.read.statement import MAX_LENGTH
from oeis_tool.read.tex.tokens import Stream, Token, joined
from oeis_tool.tree.places import FormulaError, LimitError

_NEW_COMMANDS = (r"\newcommand", r"\renewcommand", r"\providecommand", r"\DeclareRobustCommand")
_DEFINERS = (*_NEW_COMMANDS, r"\def", r"\DeclareMathOperator", r"\DeclarePairedDelimiter")


class Macro(NamedTuple):
    arity: int
    body: list[Token]
    default: list[Token] | None = None  # of the first argument, which is then optional


@dataclass
class Macros:
    """The commands of one definition. They are gathered from all its lines, and then written out."""

    known: dict[str, Macro] = field(default_factory=dict)

    def gather(self, tokens: Iterable[Token]) -> list[Token]:
        """Learn the commands that a line defines, and return the rest of it."""
        stream, rest = Stream(tokens), []
        while stream:
            token = stream.popleft()
            if token.text not in _DEFINERS:
                rest.append(token)
                continue
            _skip(stream, "*", token)
            name = joined(_argument(stream, token)).strip()
            if not name.startswith("\\"):
                raise FormulaError(r"expected a command, as in \newcommand{\G}{\mathrm{G}}", token.at)
            self.known[name] = _macro(token, stream)
            _skip(stream, ";", token)
        return rest

    def expanded(self, tokens: Iterable[Token]) -> Iterator[Token]:
        """Write out each command. What comes of it has the place of its use."""
        stream, written = Stream(tokens), 0
        while stream:
            use = stream.popleft()
            if not (macro := self.known.get(use.text)):
                yield use
                continue
            _skip(stream, "*" if macro.body[:1] and macro.body[0].text == r"\left" else None, use)
            args = _arguments(macro, stream, use)
            body = [
                part for token in macro.body for part in args.get(token.text, [Token(token.text, use.at)])
            ]
            stream.put_back([Token(token.text, token.at) for token in body])
            if (written := written + len(body) + 1) > MAX_LENGTH:
                raise LimitError("this command is defined by itself, or is too long to write out", use.at)


def _macro(definer: Token, stream: Stream) -> Macro:
    """Read what follows the name of a new command."""

    def own(*texts: str) -> list[Token]:
        return [Token(text, definer.at) for text in texts]

    if definer.text == r"\DeclareMathOperator":
        return Macro(0, [*own(r"\operatorname", "{"), *_argument(stream, definer), *own("}")])
    if definer.text == r"\DeclarePairedDelimiter":
        left, right = _argument(stream, definer), _argument(stream, definer)
        return Macro(1, [*own(r"\left"), *left, *own("#1", r"\right"), *right])
    count = joined(_optional(stream, definer) or own("0"))
    if not (count.isdecimal() and len(count) == 1):
        raise FormulaError("a command takes from 0 to 9 arguments", definer.at)
    arity, default = int(count), _optional(stream, definer)
    while stream.ahead == f"#{arity + 1}":  # \def\f#1#2
        stream.take(definer)
        arity += 1
    return Macro(arity, _argument(stream, definer), default)


def _arguments(macro: Macro, stream: Stream, use: Token) -> dict[str, list[Token]]:
    args = []
    if macro.default is not None:
        given = _optional(stream, use)
        args.append([Token(token.text, use.at) for token in macro.default] if given is None else given)
    args += [_argument(stream, use) for _ in range(len(args), macro.arity)]
    return {f"#{i}": arg for i, arg in enumerate(args, 1)}


def _skip(stream: Stream, sign: str | None, owner: Token) -> None:
    if stream.ahead == sign:
        stream.take(owner)


def _argument(stream: Stream, owner: Token) -> list[Token]:
    return _up_to("}", stream, owner) if stream.ahead == "{" else stream.argument(owner)


def _optional(stream: Stream, owner: Token) -> list[Token] | None:
    return _up_to("]", stream, owner) if stream.ahead == "[" else None


def _up_to(closer: str, stream: Stream, owner: Token) -> list[Token]:
    """Take what is between two brackets. In a macro, only braces need to match."""
    opener, depth = stream.take(owner), 0
    inside: list[Token] = []
    while stream:
        token = stream.popleft()
        if token.text == closer and not depth:
            return inside
        depth += (token.text == "{") - (token.text == "}")
        inside.append(token)
    raise FormulaError("this bracket is never closed", opener.at)
