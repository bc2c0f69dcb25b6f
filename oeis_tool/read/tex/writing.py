"""Collecting plain notation, with a * where TeX sets two factors side by side."""

from oeis_tool.read.tex.tokens import Token, joined
from oeis_tool.tree.places import Place

Part = str | list[Token]  # characters of our own, or what has been respelled


class Writer:
    def __init__(self) -> None:
        self.written: list[Token] = []
        self.after_factor = False
        self.after_tex = False  # the last factor was respelled, or a space command followed it
        self.after_name = False  # a bracket would hold its arguments
        self.divides = False  # this product has a / or mod, whose reach the parser remarks on

    def put(self, at: Place, *parts: Part) -> None:
        for part in parts:
            self.written += [Token(part, at)] if isinstance(part, str) else part

    def sign(self, at: Place, *parts: Part) -> None:
        """Write what is no factor."""
        self.put(at, *parts)
        self.divides = self.written[-1].text.strip() in ("/", "mod") if self.written else False
        self.after_factor = self.after_name = False

    def factor(self, at: Place, *parts: Part, is_tex: bool = True) -> None:
        if self.after_factor and (is_tex or self.after_tex) and not self.divides:
            self.close_up()
            self.put(at, "*")
        elif is_tex and self.written and self.written[-1].text[-1:].isalnum():
            self.put(at, " ")
        self.put(at, *parts)
        self.after_factor, self.after_tex, self.after_name = True, is_tex, False

    def suffix(self, at: Place, *parts: Part) -> None:
        """Write what belongs to the factor before: an exponent, or arguments."""
        self.close_up()
        self.put(at, *parts)
        self.after_factor, self.after_tex, self.after_name = True, True, False

    def close_up(self) -> None:
        while self.written and self.written[-1].text == " ":
            self.written.pop()

    @property
    def after_tex_factor(self) -> bool:
        return self.after_factor and self.after_tex

    @property
    def last(self) -> str:
        """The last character that is no space."""
        return next((token.text.strip()[-1] for token in reversed(self.written) if token.text.strip()), "")


def as_operand(tokens: list[Token], at: Place) -> list[Token]:
    """Put brackets around more than a name or a number."""
    is_single = len(tokens) == 1 and joined(tokens).isalnum()
    return tokens if is_single else [Token("(", at), *tokens, Token(")", at)]
