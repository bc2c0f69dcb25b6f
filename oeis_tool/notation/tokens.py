"""Cutting an expression into the grammar's tokens.

What the grammar cannot see is settled here: whether `n(n+1)` is a product or a call, which bars
mean an absolute value, and whether a sum has its term inside its brackets or after them.
"""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from lark import Token

from oeis_tool.library import COLLECTIONS, REDUCTIONS
from oeis_tool.notation.hypergeometric import NOTHING, is_hypergeometric
from oeis_tool.notation.text import CLOSERS, OPENERS, Text
from oeis_tool.tree.places import FormulaError, LimitError, Place
from oeis_tool.tree.types import Type

MAX_NESTING = 100
INFINITIES = ("oo", "inf", "infinity", "infty")
IMPLIED = "implied *"
FOLDS = {word.lower(): op for op, entry in REDUCTIONS.items() for word in (op, *entry.spellings.split())}

_WORD = re.compile(
    r"d/d[a-z]\b|[0-9]+\.[0-9]+(?![0-9])|[0-9]+|[A-Za-z][A-Za-z0-9]*(?:_[A-Za-z0-9]+)*_?'*"
    r"|\.\.\.|\.\.|\*\*|<=|>=|==|!==?|<>|&&|\|\||!!|\S"
)
_KINDS = {
    **dict.fromkeys(("+", "-"), "SIGN"),
    **dict.fromkeys(("*", "/", "%", "mod"), "TIMES"),
    **dict.fromkeys(("!", "!!", "#"), "POSTFIX"),
    **dict.fromkeys(("=", "==", "!=", "!==", "<>", "<", "<=", ">", ">=", "in"), "RELATION"),
    **dict.fromkeys(("AND", "OR", "XOR", "xor"), "BITWISE"),
    **dict.fromkeys(("|", "||", "divides"), "BAR"),
    **dict.fromkeys(("^", "**"), "_CARET"),
    **dict.fromkeys(("and", "&&", "&"), "_AND"),
    **dict.fromkeys((",", ";", ":"), "_COMMA"),
    "or": "_OR",
    "not": "NOT",
    "..": "_DOTS",
}
_ENDS_OPERAND = {"NUMBER", "NAME", "_CLOSE", "POSTFIX", "DIFFERENTIAL"}
_STARTS_OPERAND = {"NAME", "FUNCTION", "SUBSCRIPTED", "FOLD", "GROUP", "EXTRACT", "DERIVATIVE", "INTEGRAL"}
_STARTS_OPERAND |= {"DEFINITE"}


@dataclass(frozen=True, slots=True)
class _Word:
    text: str
    start: int
    end: int


def tokenize(
    text: Text, variables: Collection[str], functions: Collection[str], lists: Collection[str] = ()
) -> list[Token]:
    """Return the tokens of `text`, given the variables in scope, the author's functions and named lists."""
    return _Scanner(text, variables, functions, lists).tokens


def _list_variables(words: list[_Word]) -> set[str]:
    """Name the variables that run over lists, as p does after "p in partitions(n)"."""
    found: set[str] = set()
    of_lists = {name for name, one in COLLECTIONS.items() if one.member_type in (Type.LIST, Type.LISTS)}
    for variable, sign, source in zip(words, words[1:], words[2:], strict=False):
        if sign.text == "in" and source.text in of_lists:
            found.add(variable.text)
            if COLLECTIONS.get(source.text, COLLECTIONS["range"]).member_type is Type.LISTS:
                of_lists.add(variable.text)
    return found


class _Scanner:
    def __init__(
        self, text: Text, variables: Collection[str], functions: Collection[str], lists: Collection[str]
    ) -> None:
        self.text = text
        words = [_Word(m[0], *m.span()) for m in _WORD.finditer(text.chars)]
        bare = {w.text for w, after in zip(words, [*words[1:], None], strict=False) if not _opens(after)}
        self.variables = {*variables} | {name for name in bare if len(name) == 1 and name.isalpha()}
        self.variables -= {*functions} - {*variables}
        self.functions, self.lists = functions, {*lists} | _list_variables(words)
        self.colons: set[int] = set()  # those of set-builders; any other is a comma
        self.words = [part for word in words for part in self._unglued(word)]
        self.closer = self._match_brackets()
        self.tokens: list[Token] = []
        self.open_bars = [0]  # for each open bracket, the bars of absolute values open in it
        self.heads: set[int] = set()  # words after which an operand is not a factor
        self.subscript_ends: set[int] = set()
        self.index = 0
        while self.index < len(self.words):
            self._scan(self.words[self.index])
            if self.index in self.subscript_ends:
                self._emit("_THEN")
            self.index += 1

    def _unglued(self, word: _Word) -> Iterator[_Word]:
        """Split variables written without a sign between them, as in 2nk or na(n-1)."""
        name, first, last = word.text, word.text[:-1], word.text[-1]
        if (
            1 < len(name) < 4
            and name not in (*_KINDS, *self.functions, *self.variables, "if", "pi", "oo", "ln", "mu")
            and not re.fullmatch("d[a-z]", name)
            and len({*name}) == len(name)
            and {*first} <= self.variables
            and (last in self.functions if self.text.chars[word.end :][:1] == "(" else last in self.variables)
        ):
            yield from (_Word(letter, word.start + i, word.start + i + 1) for i, letter in enumerate(name))
        else:
            yield word

    def _match_brackets(self) -> dict[int, int]:
        closer: dict[int, int] = {}
        opened: list[int] = []
        for i, word in enumerate(self.words):
            if word.text in OPENERS:
                opened.append(i)
                if len(opened) > MAX_NESTING:
                    raise LimitError(f"brackets may be nested {MAX_NESTING} deep, no more", self._at(word))
            elif word.text in CLOSERS:
                if not opened or OPENERS[CLOSERS.index(word.text)] != self.words[opened[-1]].text:
                    raise FormulaError("this bracket closes nothing that is open", self._at(word))
                closer[opened.pop()] = i
        if opened:
            raise FormulaError("this bracket is never closed", self._at(self.words[opened[-1]]))
        return closer

    def _at(self, word: _Word) -> Place:
        return self.text.place(word.start, word.end)

    def _peek(self, index: int) -> str:
        return self.words[index].text if 0 <= index < len(self.words) else ""

    @property
    def _last(self) -> str:
        return self.tokens[-1].type if self.tokens else ""

    @property
    def _after_operand(self) -> bool:
        return self._last in _ENDS_OPERAND and self.index - 1 not in self.heads

    def _emit(self, kind: str, value: str | None = None) -> None:
        word = self.words[self.index]
        is_factor = kind == "NUMBER" and self._last in ("POSTFIX", "_CLOSE")
        if self._after_operand and (kind in _STARTS_OPERAND or is_factor):
            self.tokens.append(Token("TIMES", IMPLIED, word.start, end_pos=word.start + 1))
        self.tokens.append(Token(kind, value or word.text, word.start, end_pos=word.end))

    def _scan(self, word: _Word) -> None:
        text, following = word.text, self._peek(self.index + 1)
        is_empty = self._peek(self.index - 1) + text in ("[]", "{}", "()", "(;", ";;")
        if is_empty and any(map(is_hypergeometric, self.tokens)):
            self._emit("NAME", NOTHING)
        if text in OPENERS:
            self._open(text, following)
        elif text.isdigit() and is_hypergeometric(text + following) and self._is_free_call(self.index + 1):
            self._emit("FUNCTION", text + following)  # 2F1
            self.index += 1
        elif text in CLOSERS:
            self.open_bars.pop()
            self._emit("_CLOSE")
        elif text == "|" and not self._after_operand:
            self.open_bars[-1] += 1
            self._emit("GROUP")
        elif text == "|" and self.open_bars[-1]:
            self.open_bars[-1] -= 1
            self._emit("_CLOSE")
        elif self.index in self.colons:
            self._emit("_COLON")
        elif text in _KINDS and not (text in ("mod", "divides") and not self._after_operand):
            self._emit(_KINDS[text])
        elif text.isascii() and text[0].isdigit():
            self._emit("NUMBER")
        elif text.startswith("d/d"):
            self._emit("DERIVATIVE", text[3:])
        elif text.isascii() and text[0].isalpha():
            self._name(text, following)
        else:
            cause = (
                "a formula must be written out, with no '...'" if text == "..." else f"unexpected {text!r}"
            )
            raise FormulaError(cause, self._at(word))

    def _is_free_call(self, index: int) -> bool:
        """Tell a name before a bracket that is not the author's own."""
        return self._peek(index + 1) in ("(", "[") and self._peek(index) not in (
            *self.functions,
            *self.variables,
        )

    def _open(self, bracket: str, following: str) -> None:
        self.open_bars.append(0)
        end = self.closer[self.index]
        after_subscript = self._last == "_THEN" and self.index - 1 not in self.heads
        if self._last in ("FUNCTION", "FOLD", "DEFINITE") or after_subscript:
            self._emit("_OPEN")
        elif following == "mod" and self._after_operand:
            self._emit("_MODULO")
            self.index += 1
        elif bracket != "(" and (colons := [i for i in self._inside(self.index) if self._peek(i) == ":"]):
            self.colons.add(colons[0])
            self._emit("GROUP")
        elif bracket == "[" and self._peek(self.index + 2) == "^" and self._is_operand(end + 1):
            self._emit("EXTRACT")
            self.heads.add(end)
        else:
            self._emit("GROUP")

    def _name(self, name: str, following: str) -> None:
        stem, underscore, subscript = name.partition("_")
        integrating = any(token.type in ("INTEGRAL", "DEFINITE") for token in self.tokens)
        if stem.lower() == "integral" and following == "{":
            later = self.words[self.closer[self.index + 1] :]
            self._head(
                "DEFINITE" if any(re.fullmatch("d[a-z]", word.text) for word in later) else "FOLD", stem
            )
        elif name.lower() == "integral":
            self._emit("INTEGRAL")
        elif integrating and re.fullmatch("d[a-z]", name):
            self._emit("DIFFERENTIAL", name[1])
        elif stem.lower() in FOLDS and not subscript and following and following in OPENERS:
            self._fold(stem)
        elif underscore and not subscript and following == "{":
            self._emit("SUBSCRIPTED")
            self.subscript_ends.add(self.closer[self.index + 1])
            self.index += 1
            self._open("{", "")
        elif following in ("(", "[") and name in self.lists:
            self._element(name)
        elif following in ("(", "[") and self._is_function(name, following):
            self._emit("FUNCTION")
        else:
            self._emit("NAME")

    def _element(self, name: str) -> None:
        """Give p(i) as element(p, i)."""
        for kind, value in (("FUNCTION", "element"), ("_OPEN", "("), ("NAME", name), ("_COMMA", ",")):
            self._emit(kind, value)
        self.open_bars.append(0)
        self.index += 1

    def _is_function(self, name: str, bracket: str) -> bool:
        if bracket == "[":  # Mathematica's way
            return (len(name) > 3 or name in self.functions) and name not in self.variables
        if self._peek(self.index + 2) == "mod" and self._peek(self.index + 3) != "(":
            return False
        several = len(self._items(self.index + 1)) > 1
        return several or name in self.functions or name not in (*self.variables, "Pi")

    def _fold(self, stem: str) -> None:
        """Tell `Sum_{k=1..n} term` from `sum(k=1..n, term)` and `max(x, y)`."""
        end = self.closer[self.index + 1]
        braced = self._peek(self.index + 1) == "{"

        def is_test(word: str) -> bool:
            return _KINDS.get(word) in ("RELATION", "BAR", "NOT") or (braced and word.startswith("is"))

        ranges = [any(map(is_test, item)) for item in self._items(self.index + 1)]
        if not (all(ranges) or (ranges[0] and braced and self._is_operand(end + 1))):
            self._emit("FUNCTION", stem)
            return
        self._head("FOLD", stem)

    def _head(self, kind: str, stem: str) -> None:
        self._emit(kind, stem)
        end = self.closer[self.index + 1]
        if self._peek(end + 1) == "^":  # TeX's way: Sum_{k=0}^{n}
            end = self.closer.get(end + 2, end + 2)
            self.subscript_ends.add(end)
        self.heads.add(end)

    def _inside(self, opener: int) -> Iterator[int]:
        """Yield the places of the words directly inside a bracket."""
        i = opener + 1
        while i < self.closer[opener]:
            yield i
            i = self.closer.get(i, i) + 1

    def _items(self, opener: int) -> list[list[str]]:
        """List the words directly inside a bracket, split at the commas."""
        items: list[list[str]] = [[]]
        for word in map(self._peek, self._inside(opener)):
            if _KINDS.get(word) == "_COMMA":
                items.append([])
            else:
                items[-1].append(word)
        # A pair of bars is an absolute value, not "divides".
        return [[w for w in item if w != "|" or item.count("|") % 2] for item in items]

    def _is_operand(self, index: int) -> bool:
        word = self._peek(index)
        return bool(word) and word not in _KINDS and (word[0].isalnum() or word in OPENERS)


def _opens(word: _Word | None) -> bool:
    return word is not None and word.text == "("
