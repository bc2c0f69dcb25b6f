"""What some words come to in notation, and how the translation of a phrase is put together."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache
from itertools import chain
from typing import NamedTuple

from oeis_tool.notation.text import CLOSERS, OPENERS, Text
from oeis_tool.tree.variables import fresh

HOLE = "\0"  # the number that a property speaks of, until that is known
APART = "\1"  # between the members of a list
ITS, THEIR = "\16", "\17"  # the numbers that these words refer to, until those are known
OBJECT = "\20"  # the partition that "the largest part" belongs to, until that is known
BASE = "\3"  # of some digits, until that is known

WHOSE = "it is not plain what 'its' or 'their' refers to; name that number"

# In a meaning these signs are special, so an author's own go through it in disguise.
_DISGUISED = str.maketrans("%$@" + HOLE, "\4\5\6@")
_REVEALED = str.maketrans("\4\5\6@", "%$@" + HOLE)

_PIECE = re.compile(
    r"(\$[a-z_]+[23]?)(?:\[([^\[\]]*(?:\[[^\[\]]*\])?)\])?|(%[a-z])|( and |(?:(?! and )[^$%])+)"
)


class Mark(NamedTuple):
    """What a phrase says beside its notation: the kind of definition with its parts, or a note."""

    kind: str
    parts: tuple["Translation", ...]
    whole: Text


@dataclass(frozen=True, slots=True)
class Translation:
    """Notation, with the column of the author's line that each character stands for."""

    chars: str = ""
    columns: tuple[int, ...] = ()
    marks: tuple[Mark, ...] = ()
    cost: int = 0
    guesses: int = 0

    @classmethod
    def of(cls, text: Text) -> "Translation":
        return cls(text.chars, tuple(text.columns[: len(text.chars)]))

    def __add__(self, other: "Translation") -> "Translation":
        return Translation(
            self.chars + other.chars,
            self.columns + other.columns,
            self.marks + other.marks,
            self.cost + other.cost,
            self.guesses + other.guesses,
        )

    def __getitem__(self, part: slice) -> "Translation":
        """Take some characters, without the marks and the cost."""
        return Translation(self.chars[part], self.columns[part])

    @property
    def gist(self) -> tuple[object, ...]:
        """What tells two readings apart."""
        said = [
            (mark.kind, *(part.gist for part in mark.parts)) for mark in self.marks if mark.kind != "note"
        ]
        return self.chars.replace(" ", ""), *said

    @property
    def as_meaning(self) -> str:
        """These characters, fit to be made part of a meaning."""
        return self.chars.strip(" ").removesuffix(" and").translate(_DISGUISED)

    def text(self, line: Text) -> Text:
        end = self.columns[-1] + 1 if self.columns else len(line.line)
        chars = self.chars.replace(APART, ",")
        return Text(chars, (*self.columns, end), line.line, line.origin).cut(0)

    def stripped(self) -> "Translation":
        start = len(self.chars) - len(self.chars.lstrip(" "))
        return replace(self, chars=self.chars[start:], columns=self.columns[start:]) if start else self

    def split(self, sign: str) -> Iterator["Translation"]:
        start = 0
        for part in self.chars.split(sign):
            yield self[start : start + len(part)]
            start += len(part) + len(sign)

    def between(self, before: str, after: str = "") -> "Translation":
        """Put characters of our own around this."""
        first, last = (self.columns[0], self.columns[-1]) if self.columns else (0, 0)
        columns = (first,) * len(before) + self.columns + (last,) * len(after)
        return replace(self, chars=before + self.chars + after, columns=columns)

    def as_operand(self) -> "Translation":
        """Bracket this, unless it is one name, number or call."""
        depth = 0
        for character in self.chars.strip():
            depth += (character in OPENERS) - (character in CLOSERS)
            if depth == 0 and not (character.isalnum() or character in "_)" + HOLE + ITS + THEIR + OBJECT):
                return self.stripped().between("(", ")")
        return self if re.fullmatch(r"\s*(?:\d+|\D.*)", self.chars) else self.stripped().between("(", ")")


def total(parts: Iterable[Translation]) -> Translation:
    """Join any number of translations, in linear time."""
    parts = list(parts)
    return Translation(
        "".join([part.chars for part in parts]),
        tuple(chain.from_iterable([part.columns for part in parts])),
        tuple([mark for part in parts for mark in part.marks]),
        sum([part.cost for part in parts]),
        sum([part.guesses for part in parts]),
    )


class Filler:
    """Fills meanings from the slots of one match. `whole` is the phrase as its author wrote it."""

    def __init__(self, slots: Mapping[str, Translation], whole: Text, letters: set[str]) -> None:
        self.slots, self.whole, self.letters = slots, whole, letters
        self.fresh: dict[str, str] = {}

    def fill(self, meaning: str) -> Translation:
        """Return the characters of a meaning; the marks and costs of its slots are the caller's to add."""
        pieces = [self._piece(*piece) for piece in _pieces(meaning)]
        is_slot = [bool(piece[0]) and piece[1] is None for piece in _pieces(meaning)]
        return _joined(pieces, is_slot)

    def _piece(
        self, slot: str | None, subject: str | None, letter: str | None, own: str | None
    ) -> Translation:
        if slot is None:
            return self._own(self._fresh(letter[1]) if letter else str(own).translate(_REVEALED))
        value = self.slots[slot[1:]].stripped()
        value = value[: len(value.chars.rstrip(" ").removesuffix(" and"))]
        if subject is None:
            return value
        subject, _, joint = subject.partition(" each ")
        said = [_about(value, one) for one in self.fill(subject).split(APART)] if joint else []
        return _listed(said, joint) if joint else _about(value, self.fill(subject))

    def _own(self, chars: str) -> Translation:
        """Place characters of ours so that whatever is made of them points at the whole phrase."""
        first, last = self.whole.columns[0], self.whole.columns[max(len(self.whole.chars) - 1, 0)]
        columns = [
            last if c in CLOSERS or (i and chars[i - 1].isalpha()) else first for i, c in enumerate(chars)
        ]
        return Translation(chars, tuple(columns))

    def _fresh(self, wanted: str) -> str:
        if wanted not in self.fresh:
            written = " ".join(slot.chars for slot in self.slots.values())
            taken = {*self.letters, *self.fresh.values(), *re.findall(r"(?<![A-Za-z])[a-z]\d*\b", written)}
            self.fresh[wanted] = fresh(wanted, taken)
        return self.fresh[wanted]


@cache
def _pieces(meaning: str) -> list[tuple[str | None, ...]]:
    return [match.groups() for match in _PIECE.finditer(meaning)]


def _about(claim: Translation, subject: Translation) -> Translation:
    """Put a subject into the holes of a property or an attribute."""
    pieces = [piece for part in claim.split(HOLE) for piece in (subject, part)][1:]
    return _joined(pieces, [i % 2 == 1 for i in range(len(pieces))])


def _listed(parts: list[Translation], joint: str) -> Translation:
    return parts[0] + total(part.between(f" {joint} ") for part in parts[1:])


def _joined(pieces: list[Translation], is_value: list[bool]) -> Translation:
    """Join pieces. A value next to an operator is bracketed; an "and" next to nothing is left out."""
    joined = Translation()
    for i, piece in enumerate(pieces):
        following = "".join(later.chars for later in pieces[i + 1 : i + 2])
        before = joined.chars.rstrip()
        is_last = i + 1 == len(pieces)  # then it joins the items of a repeated slot
        if piece.chars == " and " and not (
            (following or is_last) and before and before[-1] not in "(,{" + APART
        ):
            continue
        if is_value[i] and piece.chars and _binds(before, following.lstrip()):
            piece = piece.as_operand()
        joined += piece
    return joined


def _binds(before: str, after: str) -> bool:
    return before.endswith((*"+-*/^", " mod")) or after.startswith((*"+-*/^", "mod ")) or after == "!"
