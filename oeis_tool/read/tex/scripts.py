r"""A name with what is set above and below it: a_{n-1}, \sum_{k=0}^n, \sin^2 x."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from oeis_tool.library import constant_spelled, spelled
from oeis_tool.notation.tokens import FOLDS, INFINITIES
from oeis_tool.read.tex import layout, signs
from oeis_tool.read.tex.names import Names, varies
from oeis_tool.read.tex.tokens import Stream, Token, joined, split, unspaced
from oeis_tool.read.tex.writing import Part, Writer, as_operand
from oeis_tool.tree.places import FormulaError

_AFTER_AN_ARGUMENT = {"", *"+-*=<>,;.", "; ", *signs.SIGNS, *signs.DOLLARS, *signs.WIDE_SPACES, *signs.SPACES}
_AFTER_AN_ARGUMENT |= {*signs.OPERATORS, *signs.FOLDS, *signs.WORDS}


def script(stream: Stream, owner: Token) -> list[Token]:
    """Take what follows ^ or _. Plain notation may stand there too, as in 2^10 and x^(n+1)."""
    token = stream.take(owner)
    if token.text == "{":
        return token.inside
    is_call = bool(stream) and stream[0].text == "(" and bool(spelled(token.text))
    is_name = is_call or constant_spelled(token.text) or token.text in INFINITIES
    if token.text[0].isalpha() and token.text[1:] and not is_name:
        token, rest = token.split(1)
        stream.appendleft(rest)
    return [token]


@dataclass
class NameWriter:
    """Reads on from a name, and writes it as a variable, a call or the head of a fold."""

    stream: Stream
    out: Writer
    names: Names
    respell: Callable[[Iterable[Token]], list[Token]]

    def write(self, name: Token, is_tex: bool) -> None:
        name = self._with_mark(name)
        is_fold = name.text.lower() in (*FOLDS, "integral")
        if is_fold and self.stream.ahead in ("_", "^"):
            self._fold(name)
        elif name.text in signs.ELEMENTARY or (name.text == "mu" and self.stream.ahead == "^"):
            self._function(name)
        elif self.stream.ahead == "_":
            self._subscripted(name, self._script("_"))
        else:
            self._plain(name, is_tex)

    def _script(self, sign: str) -> list[Token]:
        if self.stream.ahead != sign:
            return []
        owner = self.stream.take(Token(sign, self.stream[0].at))
        if found := unspaced(inside := script(self.stream, owner)):
            return inside[inside.index(found[0]) :]
        raise FormulaError(f"something is missing after {sign}", owner.at)

    def _with_mark(self, name: Token) -> Token:
        r"""Make one name of \Omega^*."""
        match self.stream.next_few(2):
            case [Token("^"), raised]:
                mark = joined(unspaced(raised.inside)) if raised.text == "{" else raised.text
                if mark in signs.MARKS:
                    self._script("^")
                    stem = name.text.replace("bigomega", "Omega")
                    return Token(stem + signs.MARKS[mark], name.at.through(raised.at))
        return name

    def _plain(self, name: Token, is_tex: bool) -> None:
        text, following = name.text, [token.text for token in self.stream.next_few(3)]
        if self.names.factorisation and text == self.names.factor_index:
            raise FormulaError("this may only number the primes and their exponents", name.at)
        if text == "pi" and following[:1] == ["("] and self.names.has_reals:
            raise FormulaError(r"write \pi \cdot for a product, or primepi to count primes", name.at)
        if text == "pi" and following[:1] != ["("]:
            text = "Pi"
        elif following[::2] == ["^", "("] and text[1:] and spelled(text):
            raise FormulaError("this may be a power or an iterate; put a power after the bracket", name.at)
        self.out.factor(name.at, text, is_tex=is_tex)
        self.out.after_name = True

    def _subscripted(self, name: Token, index: list[Token]) -> None:
        names, text, out = self.names, name.text, self.out
        at = name.at.through(index[-1].at)
        is_applied = self.stream.ahead == "("
        if names.factorisation and text in (names.factorisation.prime, names.factorisation.exponent):
            if joined(index).strip() != names.factor_index:
                raise FormulaError("this must be the index of a sum or product over all the primes", at)
            out.factor(at, text)
        elif text in names.families and is_applied:
            out.factor(
                at, f"{text}(", self.respell(index), ",", self.respell(self.stream.take(name).inside), ")"
            )
        elif text in names.sequences:
            out.factor(at, f"{text}(", self.respell(index), ")")
        elif text == "nu" and is_applied:
            out.factor(
                at, "valuation(", self.respell(self.stream.take(name).inside), ",", self.respell(index), ")"
            )
        elif text == "delta" and len(pair := split(index, ",")) == 2:
            out.factor(at, "[", self.respell(pair[0]), " = ", self.respell(pair[1]), "]")
        elif spelled(f"{text}_") and is_applied:
            out.factor(at, f"{text}_{{", self.respell(index), "}")
            out.after_name = True
        elif joined(index).isdigit() and (is_applied or f"{text}_{joined(index)}" in names.constants):
            out.factor(at, f"{text}_{joined(index)}")
            out.after_name = is_applied
        elif len(index) == 2 and index[0].text in signs.UPRIGHT | signs.WORDS:  # \Delta_{\mathrm{tol}}
            out.factor(at, f"{text}_{joined(unspaced(index[1].inside))}")
            out.after_name = True
        else:
            self._foreign_term(Token(text, at), index, is_applied)

    def _foreign_term(self, name: Token, index: list[Token], is_applied: bool) -> None:
        """Write a term of a sequence that no line defines, as F_n. The linker says what F(n) means."""
        if name.text == "p":
            raise FormulaError("say what this is, as in p_n = prime(n)", name.at)
        if is_applied and varies(Token("{", name.at, index)):
            raise FormulaError(r"define this function, or write \cdot before the bracket", name.at)
        if name.text in "CAP" and self.stream.ahead == "^":
            raise FormulaError(
                r"this may be a power or a count of choices; write \binom, or (C_n)^2", name.at
            )
        self.out.factor(name.at, f"{name.text}(", self.respell(index), ")")

    def _function(self, name: Token) -> None:
        r"""Write \log_2 n and \sin^2(x)."""
        base, power = self._script("_"), self._script("^")
        if power and not (joined(power).strip().isdigit() or joined(power).strip().isalpha()):
            raise FormulaError("this may be a power or an inverse; put a power after the bracket", name.at)
        parts: list[Part] = [name.text, "_{", self.respell(base), "}"] if base else [name.text]
        parts += ["(", self.respell(self._argument(name)), ")"]
        if power:
            parts += ["^", as_operand(self.respell(power), name.at)]
        self.out.factor(name.at, *parts)

    def _argument(self, function: Token) -> list[Token]:
        """Take what is in brackets; or one symbol, if what follows cannot belong to it."""
        stream = self.stream
        while stream.ahead in signs.SPACES:
            stream.take(function)
        first = stream.take(function)
        if first.text == "(":
            return first.inside
        if first.text in signs.FRACTIONS:
            argument = [first, *(Token("{", first.at, stream.argument(first)) for _ in range(2))]
        elif first.is_number or first.is_letter or first.text in ("{", "[", r"\lvert", *signs.LETTERS):
            argument = [first]
        else:
            argument = []
        ahead = [token.text for token in stream.next_few(2)] + ["", ""]
        is_quotient = ahead[0] == "/" and ahead[1] in signs.OPERATORS
        is_spaced_factor = ahead[0] in signs.SPACES and len(ahead[1]) == 1 and ahead[1].isalnum()
        if not argument or is_spaced_factor or not (ahead[0] in _AFTER_AN_ARGUMENT or is_quotient):
            raise FormulaError("put brackets around the argument of this function", function.at)
        return argument

    def _fold(self, name: Token) -> None:
        upper = self._script("^")
        lower = self._script("_")
        upper = upper or self._script("^")
        lines = layout.head_lines(lower)
        if not lines:
            raise FormulaError("say where this starts, as in _{k=0}", name.at)
        at = name.at.through((upper or lower)[-1].at)
        head: list[Part]
        if name.text == "Integral":
            head = [f"{self._differential(name)}=", self.respell(lower), "..", self.respell(upper)]
        else:
            head = self._over_the_primes(lines, upper) or self._head(lines, upper)
        self.out.factor(at, f"{name.text}_{{", *head, "} ")
        self.out.after_factor = False

    def _head(self, lines: list[list[Token]], upper: list[Token]) -> list[Part]:
        if len(lines) == 1 and len(unspaced(lines[0])) == 1 and not upper:
            cause = r"say what this runs over, as in _{k=0}^n, or add: where n = p_1^{e_1} p_2^{e_2} \cdots"
            raise FormulaError(cause, lines[0][0].at)
        parts: list[Part] = []
        pending: list[list[Token]] = []  # the i of i,j = 1
        for line in lines:
            sides = split(line, "=")
            if upper and len(unspaced(line)) == 1:
                pending.append(line)
            elif upper and len(sides) == 2 and len(unspaced(sides[0])) == 1:
                for variable in (*pending, sides[0]):
                    parts += [
                        ", ",
                        self.respell(variable),
                        "=",
                        self.respell(sides[1]),
                        "..",
                        self.respell(upper),
                    ]
                upper = []
            else:
                parts += [", ", self.respell(line)]
        if upper:
            raise FormulaError("an upper limit needs a lower one, as in _{k=0}", upper[0].at)
        return parts[1:]

    def _over_the_primes(self, lines: list[list[Token]], upper: list[Token]) -> list[Part]:
        r"""Read \sum_i and \sum_{i=1}^r, where n = p_1^{e_1} \cdots p_r^{e_r}."""
        factors, (first, *rest) = self.names.factorisation, unspaced(lines[0])
        if not factors or lines[1:] or not first.is_letter:
            return []
        if (joined(rest), joined(upper).strip()) not in (("", ""), ("=1", factors.last or None)):
            return []
        if self.names.factor_index not in ("", first.text):
            raise FormulaError("the primes may be numbered by one letter only", first.at)
        self.names.factor_index = first.text
        return [f"{factors.prime}^{factors.exponent}||{factors.number}"]

    def _differential(self, integral: Token) -> str:
        """Find the x of the dx that ends an integral."""
        texts = [joined(token.inside) if token.text == "{" else token.text for token in unspaced(self.stream)]
        for text, following in zip(texts, [*texts[1:], ""], strict=True):
            letters = text + following if text == "d" else text
            if len(letters) == 2 and letters[0] == "d" and letters.isalpha():
                return letters[1]
        raise FormulaError("this integral needs its dx, after what is integrated", integral.at)
