"""Respelling one row of TeX's tokens. What is no TeX is left as it is."""

import re
from collections.abc import Iterable
from itertools import dropwhile

from oeis_tool.errors import did_you_mean
from oeis_tool.library import spelled
from oeis_tool.notation.tokens import FOLDS
from oeis_tool.read.tex import layout, signs
from oeis_tool.read.tex.names import Names
from oeis_tool.read.tex.scripts import NameWriter, script
from oeis_tool.read.tex.tokens import Stream, Token, flattened, joined, split, unspaced
from oeis_tool.read.tex.writing import Part, Writer, as_operand
from oeis_tool.tree.places import FormulaError

_RELATIONS = {"=", "<", ">", "<=", ">=", "|", r"\mid", r"\in", r"\nmid", r"\equiv", r"\ne", r"\neq"}
_RELATIONS |= {command for command, sign in signs.SIGNS.items() if "<" in sign or ">=" in sign} | {r"\gt"}
_IN_A_SET = {",", ":", "..", r"\colon", *_RELATIONS}
_AFTER_CASES = {"", ",", ".", ";", "; ", *signs.DOLLARS, *signs.WIDE_SPACES, *signs.WORDS}
_AFTER_CASES |= signs.UNSEEN_WITH_ARGUMENT


class Respeller:
    def __init__(self, tokens: Iterable[Token], names: Names, is_whole: bool = True) -> None:
        self.stream, self.names, self.out = Stream(tokens), names, Writer()
        self.is_whole = is_whole  # it stands in no bracket

    def run(self) -> list[Token]:
        """Respell all the tokens."""
        while self.stream:
            self._next(self.stream.popleft())
        self.out.close_up()
        return [*dropwhile(lambda token: token.text == " ", self.out.written)]

    def _of(self, tokens: Iterable[Token]) -> list[Token]:
        return Respeller(tokens, self.names, is_whole=False).run()

    def _argument(self, owner: Token) -> list[Token]:
        if argument := self._of([Token("{", owner.at, self.stream.argument(owner))]):
            return argument
        raise FormulaError(f"something is missing after {owner.text}", owner.at)

    def _next(self, token: Token) -> None:
        text, at, out = token.text, token.at, self.out
        if text == " " or text in signs.SPACES | signs.WIDE_SPACES | signs.DOLLARS:
            self._space(token)
        elif text in signs.BRACKETS:
            self._bracket(token)
        elif text == "{":
            self._group(token)
        elif text == "^":
            self._exponent(token)
        elif text == "_":
            raise FormulaError("a subscript has no meaning here", at)
        elif text.startswith("\\"):
            self._command(token)
        elif text[0].isalpha():
            self._word(token)
        elif token.is_number:
            out.factor(at, text, is_tex=False)
        elif text in ("!", "'") and out.after_factor:
            out.suffix(at, text)
        else:
            out.sign(at, text)

    def _space(self, token: Token) -> None:
        stream, out = self.stream, self.out
        if token.text == r"\," and out.last.isdigit() and stream and _is_group_of_digits(stream[0]):
            out.put(token.at, [stream.popleft()])
        elif token.text in signs.DOLLARS:
            out.after_factor = False
        elif token.text in signs.WIDE_SPACES and self.is_whole and self._starts_a_clause():
            out.close_up()
            out.sign(token.at, ", ")
        else:
            out.put(token.at, " ")
            out.after_tex |= token.text not in (" ", "~")
            out.after_name &= token.text not in signs.WIDE_SPACES

    def _starts_a_clause(self) -> bool:
        r"""Tell the \quad in "a_0 = 1 \quad a_n = ..." from one before a remark or a word."""
        ahead = self.stream.ahead
        is_formula = ahead[:1].isdigit() or (len(ahead) == 1 and ahead.isalpha())
        return self.out.after_factor and (is_formula or ahead in signs.LETTERS | signs.OPERATORS)

    def _command(self, token: Token) -> None:
        text, at, out, stream = token.text, token.at, self.out, self.stream
        if text == r"\in" and stream.ahead == r"\mathbb":
            self._membership(token)
        elif text in signs.SIGNS:
            self._sign(token)
        elif text == r"\not" and stream.ahead in signs.NEGATED:
            out.sign(at, signs.NEGATED[stream.take(token).text])
        elif name := signs.LETTERS.get(text) or signs.OPERATORS.get(text) or signs.FOLDS.get(text):
            self._name(Token(name, at), is_tex=True)
        elif text in signs.FRACTIONS:
            self._fraction(token)
        elif text in signs.BINOMIALS:
            out.factor(at, "binomial(", self._argument(token), ",", self._argument(token), ")")
        elif text == r"\sqrt" and stream.ahead == "[":
            degree = as_operand(self._of(stream.take(token).inside), at)
            out.factor(at, "((", self._argument(token), ")^(1/", degree, "))")
        elif text == r"\sqrt":
            out.factor(at, "sqrt(", self._argument(token), ")")
        elif text == r"\pmod":
            self._modulus(token)
        elif text in signs.UPRIGHT | signs.WORDS or text in signs.ACCENTS or text == r"\mathbb":
            self._styled(token)
        elif text in signs.WRAPPERS:
            stream.put_back(stream.argument(token))
        elif text in signs.UNSEEN_WITH_ARGUMENT:
            stream.argument(token)
        elif text in signs.DISPLAYS:
            stream.put_back([*layout.display(token)])
        elif text in signs.CASES:
            self._cases(token)
        elif text in signs.NEW_ROW:
            out.sign(at, "; ")
        elif text.startswith(r"\begin{"):
            raise FormulaError(f"{text} is not read", at)
        else:
            known = [*signs.SIGNS, *signs.LETTERS, *signs.OPERATORS, *signs.FOLDS, *signs.FRACTIONS]
            hint = did_you_mean(text, [*known, *signs.BINOMIALS, r"\sqrt", r"\pmod"])
            raise FormulaError("unknown command" + (hint or r"; add its \newcommand line"), at)

    def _sign(self, token: Token) -> None:
        sign = signs.SIGNS[token.text]
        if sign != "...":
            self.out.sign(token.at, sign)
            return
        ahead = self.stream.ahead  # in n(n-1) \cdots 2, the dots stand between factors
        goes_on = ahead[:1].isalnum() or ahead in ("(", *signs.LETTERS, *signs.FRACTIONS, *signs.BINOMIALS)
        is_product = self.out.after_factor or self.out.last == "*"
        self.out.sign(token.at, "*" * self.out.after_factor, sign, "*" * (is_product and goes_on))

    def _membership(self, token: Token) -> None:
        font = self.stream.take(token)
        letter = joined(self.stream.argument(font)).strip()
        if letter not in ("Z", "P") or self.stream.ahead in ("_", "^"):
            raise FormulaError(r"write the bound, as in n \ge 0 or n \ge 1", font.at)
        self.out.sign(token.at, " in Z" if letter == "Z" else " is prime")

    def _fraction(self, token: Token) -> None:
        top, bottom, at = self._argument(token), self._argument(token), token.at
        if joined(top) == "d" and joined(bottom).replace(" ", "")[:-1] == "d":
            self.out.factor(at, f"d/d{joined(bottom)[-1]} ")
            self.out.after_factor = False
            return
        after_number = self.out.after_factor and not self.out.after_tex and self.out.last.isdigit()
        if after_number and joined([*top, *bottom]).isdigit():
            raise FormulaError(r"this may be a mixed number; write + or \cdot before it", at)
        quotient: list[Part] = [as_operand(top, at), "/", as_operand(bottom, at)]
        is_a_term = self.out.last in ("", *"+-=:") and self.stream.ahead in ("", *"+-")
        is_exponent = "^" in joined(self.out.written[-2:])
        self.out.factor(at, *(quotient if is_a_term and not is_exponent else ["(", *quotient, ")"]))

    def _bracket(self, token: Token) -> None:
        self._check_for_other_senses(token)
        opener, closer = signs.BRACKETS[token.text]
        inside = self._of(_with_colon(token.inside) if token.text == r"\{" else token.inside)
        parts: tuple[Part, ...] = (opener, inside, closer)
        is_range = self.is_whole and any(part.text in _RELATIONS - {"|"} for part in token.inside)
        if token.text == "(" and is_range and self.out.after_factor and not self.out.after_name:
            self.out.sign(token.at, ", ", inside)  # a_n = 2^n \quad (n \ge 0)
        elif token.text == "(" and self.out.after_name:
            self.out.suffix(token.at, *parts)
        elif opener[1:] or (
            token.text == "(" and self.out.after_tex_factor and inside and inside[0].text != "mod"
        ):
            self.out.factor(token.at, *parts)
        else:
            self.out.put(token.at, *parts)
            self.out.after_factor, self.out.after_tex = token.text == "(", False

    def _check_for_other_senses(self, bracket: Token) -> None:
        """Refuse brackets that were hardly written just to group."""
        out, texts = self.out, [token.text for token in unspaced(bracket.inside)]
        name = out.written[-1].text.strip() if out.written else ""
        is_argument = out.after_name and name not in "ijkmn"
        is_one_fraction = texts[1:] == ["{", "{"] and texts[0] in signs.FRACTIONS
        if (
            bracket.text == "("
            and is_one_fraction
            and not is_argument
            and self.stream.ahead not in ("^", "!")
        ):
            raise FormulaError(
                "this may be a Legendre symbol; write Kronecker(a,b), or no brackets", bracket.at
            )
        is_set = is_argument or name.endswith("in") or not _IN_A_SET.isdisjoint(texts) or len(texts) < 2
        if bracket.text == r"\{" and not is_set:
            raise FormulaError("this may be a fractional part; write frac(x), or round brackets", bracket.at)

    def _modulus(self, token: Token) -> None:
        if self.is_whole and re.fullmatch(r"\w+\([^=]*\) ?=(?:(?![a-z]{2} )[^=])*", joined(self.out.written)):
            raise FormulaError(
                r"this belongs to a congruence; for a remainder, write (...) \bmod m", token.at
            )
        self.out.sign(token.at, " (mod ", self._argument(token), ")")

    def _group(self, group: Token) -> None:
        """Braces are not printed. Where they would change the sense they stay, for the parser's note."""
        texts = {token.text for token in group.inside}
        if infix := next(iter(texts & signs.INFIXES.keys()), None):
            parts = [self._of(part) for part in split(group.inside, *signs.INFIXES)]
            if len(parts) != 2 or not all(parts):
                raise FormulaError(f"{infix} needs one part on each side", group.at)
            before, between, after = signs.INFIXES[infix]
            self.out.factor(group.at, before, parts[0], between, parts[1], after)
        elif not (self.stream.ahead or self.out.last) or (self.is_whole and "=" in texts):
            self.stream.put_back(group.inside)
        elif texts == {","}:  # 1{,}000
            pass
        elif texts & {*"+-,:/", ".."} or (self.stream.ahead in ("^", "!") and _has_two_factors(group)):
            self.out.factor(group.at, "{", self._of(group.inside), "}", is_tex=False)
        else:
            self.stream.put_back(group.inside)

    def _exponent(self, caret: Token) -> None:
        is_braced = self.stream.ahead == "{"
        raised = script(self.stream, caret)
        bare = unspaced(raised)
        if bare and all(token.text == r"\prime" for token in bare):
            self.out.suffix(caret.at, "'" * len(bare))
        elif is_braced and len(bare) == 1 and bare[0].text == "(" and len(unspaced(bare[0].inside)) == 1:
            raise FormulaError("this may be a derivative or a rising factorial; write which", bare[0].at)
        elif is_braced:
            self.stream.appendleft(Token("{", caret.at, raised))
            self.out.suffix(caret.at, "^", as_operand(self._argument(caret), caret.at))
        else:
            self.out.close_up()
            self.out.put(caret.at, "^")
            self.out.after_factor = self.out.after_name = False
            self._bare_exponent(raised[0])

    def _bare_exponent(self, token: Token) -> None:
        """Write an exponent with no braces. In x^n(1-x) the bracket is a factor."""
        if token.text in (*"ijkmn",) and self.stream.ahead != "_":
            self.out.factor(token.at, token.text, is_tex=False)
            self.out.after_tex = True
        else:
            self.stream.appendleft(token)

    def _styled(self, command: Token) -> None:
        """Read a name or some words in another font."""
        if self.stream.ahead == "*":
            self.stream.take(command)
        inside = self.stream.argument(command)
        bare = unspaced(inside)
        name = signs.LETTERS.get(joined(bare), joined(bare))
        at = command.at.through(inside[-1].at) if inside else command.at
        is_applied = self.stream.ahead in ("(", "_", "^") and len(inside) == 1
        if name == "1" and self.stream.ahead == "_":
            self.out.factor(at, "[", self._of(_unbraced(script(self.stream, self.stream.take(command)))), "]")
        elif command.text in signs.ACCENTS and len(bare) == 1 and name.isalpha():
            self._name(Token(name + signs.ACCENTS[command.text], at), is_tex=True)
        elif command.text in signs.ACCENTS or command.text == r"\mathbb":
            raise FormulaError("this has no meaning here", at)
        elif name == "d" and len(self.stream.ahead) == 1 and self.stream.ahead.isalpha():
            self.out.sign(at, " d" + self.stream.take(command).text)
        elif name.isalnum() and (is_applied or (command.text in signs.UPRIGHT and _is_name(name, inside))):
            self._name(Token(name, at), is_tex=True)
        else:
            self.out.sign(at, " ")
            self.stream.put_back([*inside, Token("$", at), Token(" ", at)])

    def _word(self, word: Token) -> None:
        """Read letters. In nb_n and in nx^2 the last one stands by itself."""
        is_known = word.text.lower() in FOLDS or spelled(word.text) or spelled(f"{word.text}_")
        if self.stream.ahead == "_" and len(word.text) == 2 and word.text.isalpha() and not is_known:
            self.stream.put_back([*word.split(1)])
        elif word.is_letter or self.stream.ahead == "_":
            self._name(word, is_tex=False)
        elif self.stream and self.stream[0].text == "(" and (is_known or word.text[-1].isdigit()):
            self.out.factor(word.at, [word], is_tex=False)
            self.out.after_name = True
        else:
            self.out.sign(word.at, " " * self.out.last.isalpha(), [word])

    def _name(self, name: Token, is_tex: bool) -> None:
        NameWriter(self.stream, self.out, self.names, self._of).write(name, is_tex)

    def _cases(self, environment: Token) -> None:
        """Write the branches of an equation; or, within a formula, if(condition, value, ...)."""
        at, out = environment.at, self.out
        cases = [(self._of(value), self._of(test)) for value, test in layout.cases(environment)]
        if self.is_whole and out.last == "=" and not self._goes_on():
            for i, (value, test) in enumerate(cases):
                out.sign(at, "; = " if i else " ", value, " if " if test else " otherwise", test)
            return
        if cases[-1][1]:
            raise FormulaError("within a formula, the last case must be 'otherwise'", at)
        parts: list[Part] = [part for value, test in cases[:-1] for part in ("if(", test, ", ", value, ", ")]
        out.factor(at, *parts, cases[-1][0], ")" * (len(cases) - 1))

    def _goes_on(self) -> bool:
        ahead = self.stream.ahead
        is_word = ahead.isalpha() and len(ahead) > 1
        return not is_word and ahead not in _AFTER_CASES


def _is_group_of_digits(token: Token) -> bool:
    return token.text.isdigit() and len(token.text) == 3


def _is_name(name: str, inside: list[Token]) -> bool:
    r"""Tell \mathrm{G} and \mathrm{lcm} from \mathrm{if} and \mathrm{odd}."""
    is_function = name in signs.ELEMENTARY or not name.islower()
    return len(inside) == 1 and (len(name) == 1 or is_function)


def _has_two_factors(group: Token) -> bool:
    bare = unspaced(group.inside)
    return sum(
        token.is_number or token.text.isalpha() or token.text in signs.LETTERS for token in bare
    ) > 1 and not any(token.text == "_" for token in bare)


def _unbraced(tokens: list[Token]) -> list[Token]:
    bare = unspaced(tokens)
    return bare[0].inside if len(bare) == 1 and bare[0].text in (r"\{", "[") else tokens


def _with_colon(inside: list[Token]) -> list[Token]:
    r"""Write the bar of \{k \mid k < n\} as a colon. In \{d \mid n\} it means "divides"."""
    texts = [token.text for token in inside]
    if r"\mid" not in texts or ":" in texts or r"\colon" in texts:
        return inside
    bar = texts.index(r"\mid")
    states_more = any(token.text in _RELATIONS | signs.WORDS for token in flattened(inside[bar + 1 :]))
    return [*inside[:bar], Token(":", inside[bar].at), *inside[bar + 1 :]] if states_more else inside
