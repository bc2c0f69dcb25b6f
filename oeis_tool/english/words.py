"""Cutting a line into words, and telling those of English from those of a formula."""

import re
from collections.abc import Collection, Iterable
from enum import Enum, auto
from functools import cache
from typing import NamedTuple

from oeis_tool.library import REDUCTIONS, constant_spelled, is_about_lists, spelled
from oeis_tool.notation.text import CLOSERS, OPENERS, Text
from oeis_tool.notation.tokens import FOLDS, INFINITIES, MAX_NESTING
from oeis_tool.tree.places import FormulaError, LimitError

_WORD = re.compile(
    r"""d/d[a-z]\b | [0-9]+\.[0-9]+(?![0-9]) | [0-9]+
    | (?<=[\w)!])-(?:th|st|nd|rd)(?=\ [A-Za-z0-9]) | [a-z](?=th\ ) | [Nn]on-?(?=[a-z]{4,}\b(?!\(|\ ?=))
    | a_(?=(?:[0-9]+|[a-z])\b(?!\())
    | [A-Za-z][A-Za-z0-9]*(?:_[A-Za-z0-9]+)*(?:\ ?_(?=\ ?[{(])|_)?(?:'(?!s\b))*
    | 's\b | \.\.\.? | \*\* | [<>]\ ?= | =< | := | == | !==? | <> | && | \|\| | !!
    | \+/?- | -/?\+ | -> | \S""",
    re.VERBOSE,
)
_RESPELLED = {
    **{":=": "=", "=<": "<=", "< =": "<=", "> =": ">=", "non-": "non", "Non-": "non"},
    **dict.fromkeys(("modulo", "Mod", "MOD"), "mod"),
    **dict.fromkeys(("th", "-st", "-nd", "-rd"), "-th"),
}
BOTH_SIGNS = {"+-": "+-", "+/-": "+-", "-+": "-+", "-/+": "-+"}
_OPERATORS = {*"+-*/^%", "**", "..", "mod", "AND", "OR", "XOR", "xor", *BOTH_SIGNS}
_POSTFIXES = {"!", "!!", "#"}
_NEVER_CALLED = {"of", "in", "is", "and", "or", "not", "for", "to", "by", "that", "with", "where", "divides"}
_BEFORE_A_NAME = {"", "where", "and", "with", "let", "here", ",", ";", ":", "."}
_AFTER_A_VARIABLE = {"satisfies", "satisfying", "divides", "where", "such", "otherwise", "else", "then"}


class Role(Enum):
    OPERAND = auto()  # a number or a name
    OPERATOR = auto()
    POSTFIX = auto()
    OPENER = auto()
    CLOSER = auto()
    ENGLISH = auto()
    SIGN = auto()  # a relation, or punctuation


ENDS_OPERAND = {Role.OPERAND, Role.POSTFIX, Role.CLOSER}
STARTS_OPERAND = {Role.OPERAND, Role.OPENER}


class Word(NamedTuple):
    written: str
    key: str  # what a pattern matches: in lower case, but for AND and OR
    start: int
    end: int


@cache
def keys_of(text: str) -> tuple[str, ...]:
    """Cut a piece of a pattern as a line is cut.

    >>> keys_of("Non-negative 1's")
    ('non', 'negative', '1', "'s")
    """
    if text == "-th" or (text.isalpha() and not text.startswith("non")):
        return (_key(text),)
    return tuple(_key(_RESPELLED.get(w, w)) for w in _WORD.findall(text))


def _key(written: str) -> str:
    return written if written in ("AND", "OR") else written.lower()


def names_in(lines: Iterable[Text]) -> set[str]:
    """Collect the single letters of some lines, and the longer names that they give a value."""
    names: set[str] = set()
    for line in lines:
        words = ["", *_WORD.findall(line.chars), ""]
        for before, word, after in zip(words, words[1:], words[2:], strict=False):
            is_given = before.lower() in _BEFORE_A_NAME and after in ("=", ":=", "is", "denotes")
            if word.isidentifier() and (len(word) == 1 or is_given):
                names.add(word)
        for params in re.findall(r"\b[A-Za-z]\(([a-z, ]+)\) ?=", line.chars):
            names.update(re.findall("[a-z]+", params))
    return names


class Words:
    """The words of one line. `text` is the line with one spelling for each sign."""

    def __init__(self, line: Text, vocabulary: Collection[str], names: Collection[str]) -> None:
        self.vocabulary, self.names = vocabulary, names
        self.text, self.words = _cut(line)
        self.keys = [word.key for word in self.words] + [""]  # the last is for the end of the line
        self.closer = self._match_brackets()
        self.roles: list[Role] = []
        self._assign_roles()

    def __len__(self) -> int:
        return len(self.words)

    def span(self, first: int, stop: int) -> Text:
        """Take some words as they are written, with any space before them."""
        start = self.words[first - 1].end if first else 0
        end = self.words[stop - 1].end if stop > first else start
        return self.text.slice(start, end)

    def is_spaced(self, index: int) -> bool:
        """Tell whether a space stands before a word."""
        return not 0 < index < len(self) or self.words[index - 1].end < self.words[index].start

    def has_english(self, first: int, stop: int) -> bool:
        return Role.ENGLISH in self.roles[first:stop]

    def _match_brackets(self) -> dict[int, int]:
        closer: dict[int, int] = {}
        opened: list[int] = []
        for i, word in enumerate(self.words):
            at = self.text.place(word.start, word.end) if word.key in OPENERS + CLOSERS else None
            if word.key in OPENERS:
                opened.append(i)
                if len(opened) > MAX_NESTING:
                    raise LimitError(f"brackets may be nested {MAX_NESTING} deep, no more", at)
            elif word.key in CLOSERS:
                if not opened or OPENERS[CLOSERS.index(word.key)] != self.keys[opened[-1]]:
                    raise FormulaError("this bracket closes nothing that is open", at)
                closer[opened.pop()] = i
        if opened:
            raise FormulaError(
                "this bracket is never closed", self.span(opened[-1], opened[-1] + 1).cut(0).at
            )
        return closer

    def _assign_roles(self) -> None:
        open_bars: list[list[int]] = [[]]  # for each open bracket, the bars of absolute values open in it
        for i, key in enumerate(self.keys[:-1]):
            follows_head = i > 0 and self.keys[i - 1] == "}" and self.is_spaced(i)
            follows_operand = (
                i > 0 and self.roles[-1] in ENDS_OPERAND and not (follows_head and self._leads(i))
            )
            role = self._role(i, follows_operand)
            if role is Role.OPENER:
                open_bars.append([])
            elif role is Role.CLOSER:
                open_bars.pop()
            elif key == "|" and not follows_operand:
                open_bars[-1].append(i)
            elif key == "|" and open_bars[-1]:
                opener = open_bars[-1].pop()
                self.roles[opener], self.closer[opener], role = Role.OPENER, i, Role.CLOSER
            self.roles.append(role)
        self.roles.append(Role.SIGN)

    def _leads(self, index: int) -> bool:
        """Tell the start of the term in Sum_{d|n} |d - 2|, or in Sum_{d|n} floor (d/2)."""
        return not self.is_spaced(index + 1) if self.keys[index] == "|" else index + 1 in self.closer

    def _role(self, index: int, follows_operand: bool) -> Role:
        key = self.keys[index]
        if key in _OPERATORS:
            return Role.OPERATOR
        if key in _POSTFIXES and follows_operand:
            return Role.POSTFIX
        if key in OPENERS + CLOSERS:
            return Role.OPENER if key in OPENERS else Role.CLOSER
        if key == "..." or (key.isascii() and key[0].isdigit()):
            return Role.OPERAND
        if key.isascii() and key[0].isalpha():
            return Role.OPERAND if self._is_name(index, follows_operand) else Role.ENGLISH
        return Role.ENGLISH if key in ("-th", "'s") else Role.SIGN

    def _is_name(self, index: int, follows_operand: bool) -> bool:
        """Tell a name in a formula from a word of English."""
        word, key, following = self.words[index].written, self.keys[index], self.keys[index + 1]
        is_known = key in self.vocabulary
        if len(word) == 1:
            return not (key == "a" and self._is_article(index))
        if not word.isalpha() or key in (*INFINITIES, "integral") or constant_spelled(word):
            return True
        if index + 1 in self.closer and (word not in self.names or not self.is_spaced(index + 1)):
            return self._is_called(index, follows_operand)
        if word in self.names:
            is_in_formula = bool({following, self.keys[index - 1]} & {"=", "(", ")", *_OPERATORS})
            return not is_known or (key not in _NEVER_CALLED and (is_in_formula or bool(spelled(word))))
        are_letters = len(word) < 4 and all(letter in self.names for letter in word)  # as in 2nk
        return not is_known and (len(word) == 2 or are_letters)

    def _is_article(self, index: int) -> bool:
        following = self.keys[index + 1]
        if not self.is_spaced(index + 1) or following in _AFTER_A_VARIABLE or index + 2 in self.closer:
            return False
        return following == "non" or (following.isalpha() and len(following) > 3)

    def _is_called(self, index: int, follows_operand: bool) -> bool:
        """Tell whether a word before a bracket is a function."""
        key, is_glued = self.keys[index], not self.is_spaced(index + 1)
        if key == "if":
            return is_glued and "," in self.keys[index : self.closer[index + 1]]
        if key == "divides":
            return is_glued and not follows_operand and "," in self.keys[index : self.closer[index + 1]]
        if is_glued:
            return key not in _NEVER_CALLED
        if key not in self.vocabulary:
            return key in FOLDS or bool(spelled(key)) or len(key) < 4
        # "The sum of the digits (in base 2)" and "for all (" have no call.
        is_fold = key in FOLDS and REDUCTIONS[FOLDS[key]].combine is not None
        is_function = is_fold or not all(map(is_about_lists, spelled(key)))
        return is_function and not follows_operand and self.keys[index - 1] not in ("is", "are", "a", "not")


def _cut(line: Text) -> tuple[Text, list[Word]]:
    """Give each sign its one spelling, and close the gap in "a (n)"."""
    chars, done = "", 0
    words: list[Word] = []
    columns: list[int] = []
    for match in _WORD.finditer(line.chars):
        start, end = match.span()
        written = _RESPELLED.get(match[0], match[0]).replace(" ", "")
        if written in ("st", "nd", "rd") and line.chars[start - 1 : start].isdigit():
            written = "-th"
        is_argument = written == "(" and words and words[-1].written in ("a", "T")
        if start > done and not is_argument:
            chars += " "
            columns.append(line.columns[done])
        words.append(Word(written, _key(written), len(chars), len(chars) + len(written)))
        chars += written
        columns += [
            *(line.columns[min(start + i, end - 1)] for i in range(len(written) - 1)),
            line.columns[end - 1],
        ]
        done = end
    return Text(chars, (*columns, line.columns[done]), line.line, line.origin), words
