"""What a subscript means, which the left sides of a definition tell: b_n = ... makes b a sequence."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from oeis_tool.read.tex import signs
from oeis_tool.read.tex.factorisation import Factorisation
from oeis_tool.read.tex.tokens import Token, flattened, joined, unspaced

_OF_REALS = {"sqrt", "exp", "sin", "cos", "tan", "cot", "sec", "csc", "int", "lfloor", "lceil"}
_EQUALS = ("=", ":=", r"\coloneqq", r"\coloneq", r"\triangleq")


@dataclass
class Names:
    sequences: set[str] = field(default_factory=lambda: {"a"})  # b_n = ...
    families: set[str] = field(default_factory=set)  # P_n(x) = ..., which is P(n,x)
    constants: set[str] = field(default_factory=set)  # c_1 = ...
    factorisation: Factorisation | None = None
    factor_index: str = ""  # the i of p_i, once a sum has brought it in
    has_reals: bool = False  # there is a function such as sin, beside which \pi(n+1) may be a product

    @classmethod
    def of(cls, lines: Iterable[list[Token]], factorisation: Factorisation | None) -> "Names":
        names = cls(factorisation=factorisation)
        for row in (row for line in lines for row in _rows(line)):
            for i, token in enumerate(row):
                names._learn(_letter(token), row[i + 1 : i + 7])
        return names

    def _learn(self, name: str, after: list[Token]) -> None:
        self.has_reals |= name in _OF_REALS
        match after:
            case [Token("_"), index, Token(sign), *_] if sign in _EQUALS and varies(index):
                self.sequences.add(name)
            case [Token("_"), index, Token("("), Token(sign), *_] if sign in _EQUALS and varies(index):
                self.families.add(name)
            case [Token("_"), index, Token(sign), *_] if sign in _EQUALS:
                self.constants.add(f"{name}_{joined(index.inside or [index])}")


def _rows(tokens: list[Token]) -> Iterator[list[Token]]:
    """Yield the tokens of a line, and those in each of its brackets."""
    for row in (tokens, *(token.inside for token in flattened(tokens) if token.inside)):
        yield [token for token in unspaced(row) if token.text not in signs.SPACES]


def _letter(token: Token) -> str:
    """Name what a subscript would belong to: in nb_n, the b."""
    if token.text == "{" and len(token.inside) == 1:
        return _letter(token.inside[0])
    if token.text.startswith("\\"):
        return signs.LETTERS.get(token.text, token.text[1:])
    return token.text[-1] if len(token.text) < 3 else token.text


def varies(index: Token) -> bool:
    """Tell a subscript with a letter in it from a number."""
    return any(token.text[0].isalpha() or token.text in signs.LETTERS for token in flattened([index]))
