"""Finding every way to read a stretch of words as a phrase of some sort.

Each sort is read once at each word, so nesting costs nothing extra, and the order of the phrases decides
nothing: of two readings of the same words the cheaper is kept, and if they cost the same, both.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from oeis_tool.english.phrase import Element, Opens, Phrase, Unclear
from oeis_tool.english.translation import Filler, Mark, Translation, total
from oeis_tool.english.words import Words
from oeis_tool.tree.places import FormulaError, LimitError

Grammar = Mapping[str, Sequence[Phrase]]  # the phrases of each sort
Found = Iterable[tuple[int, Translation]]  # readings, each with the word after its last

MAX_READINGS = 4  # of the same words
_MAX_WORK = 400_000_000  # in characters copied; a step counts as `_STEP` of them
_STEP = 1000


class Readings:
    """The best readings from one word on, by where they end."""

    def __init__(self, found: Found = ()) -> None:
        self.by_end: dict[int, list[Translation]] = {}
        for end, translation in found:
            self.add(end, translation)

    def __iter__(self) -> Iterator[tuple[int, Translation]]:
        return ((end, one) for end, translations in self.by_end.items() for one in translations)

    def add(self, end: int, new: Translation) -> None:
        kept = self.by_end.setdefault(end, [])
        rivals = [old for old in kept if old.guesses == new.guesses]
        if rivals and new.cost < rivals[0].cost:
            kept[:] = [*(old for old in kept if old.guesses != new.guesses), new]
            return
        is_dearer = rivals and new.cost > rivals[0].cost
        has_room = len(rivals) < MAX_READINGS and len(kept) < 3 * MAX_READINGS
        if has_room and not is_dearer and all(old.gist != new.gist for old in rivals):
            kept.append(new)


class Chart(ABC):
    """Reads one line. `farthest` is the first word that no phrase got past."""

    def __init__(self, words: Words, grammar: Grammar, guessing: bool) -> None:
        self.words, self.grammar, self.guessing = words, grammar, guessing
        self.farthest = 0
        self.refusals: dict[int, FormulaError] = {}  # by the word after their last
        self._keys = {*words.keys}
        self._letters = {name for name in words.names if len(name) == 1}
        self._phrases: dict[str, list[Phrase]] = {}
        self._read: dict[tuple[str, int], Readings] = {}
        self._work = 0

    @abstractmethod
    def reader_of(self, sort: str) -> Callable[[int], Found]:
        """Return the reader of a sort that has no phrases."""

    def read(self, sort: str, start: int) -> Readings:
        if (sort, start) not in self._read:
            self._read[sort, start] = Readings()  # a phrase cannot begin with itself
            if sort in self.grammar:
                found: Found = [
                    one for phrase in self._beginning(sort, start) for one in self._match(phrase, start)
                ]
            else:
                found = self.reader_of(sort)(start)
            self._read[sort, start] = Readings(found)
        return self._read[sort, start]

    def phrases(self, sort: str) -> list[Phrase]:
        """List the phrases of a sort that this line has the words for."""
        if sort not in self._phrases:
            allowed = (phrase for phrase in self.grammar[sort] if self.guessing or not phrase.is_guess)
            self._phrases[sort] = [phrase for phrase in allowed if phrase.may_match(self._keys)]
        return self._phrases[sort]

    def _beginning(self, sort: str, start: int) -> list[Phrase]:
        key = self.words.keys[start]
        return [one for one in self.phrases(sort) if one.first_keys is None or key in one.first_keys]

    def written(self, start: int, end: int) -> Translation:
        return Translation.of(self.words.span(start, end))

    def reach(self, index: int) -> None:
        self.farthest = max(self.farthest, index)

    def refuse(self, cause: str, start: int, end: int) -> None:
        """Remember why some words were not read, in case no phrase gets past them."""
        self.refusals.setdefault(end, FormulaError(cause, self.words.span(start, end).cut(0).at))

    def spend(self, characters: int) -> None:
        self._work += _STEP + 4 * characters
        if self._work > _MAX_WORK:
            raise LimitError("this line is too intricate to read; name some of its parts", self.words.text.at)

    def _match(self, phrase: Phrase, start: int) -> Found:
        matches: list[tuple[int, tuple[Translation | None, ...]]] = [(start, ())]
        for element in phrase.elements:
            matches = [
                (end, (*parts, part)) for at, parts in matches for end, part in self._step(element, at)
            ]
            if not matches:
                return
        for end, parts in matches:
            if translation := self._translated(phrase, start, end, parts):
                self.spend(len(translation.chars))
                yield end, translation

    def _step(self, element: Element, start: int) -> Iterable[tuple[int, Translation | None]]:
        if element.ahead is not None:
            farthest = self.farthest
            is_next = any(True for _ in self._step(element._replace(ahead=None), start))
            self.farthest = farthest
            return [(start, None)] if is_next == element.ahead else []
        if element.repeats:
            return self._repeated(element.sort, start)
        found = self.read(element.sort, start) if element.slot else self._spelled(element, start)
        return [(start, Translation()), *found] if element.is_optional else found

    def _spelled(self, element: Element, start: int) -> Found:
        keys, found = self.words.keys, []
        for spelling in element.spellings:
            end = start + len(spelling)
            if spelling[0] == keys[start] and spelling == tuple(keys[start:end]):
                self.reach(end)
                found.append((end, self.written(start, end)))
        return found

    def _repeated(self, sort: str, start: int) -> Readings:
        """Go from left to right, so that a long list takes no deep recursion."""
        if (key := (f"{sort}*", start)) not in self._read:
            self._read[key] = readings = Readings([(start, Translation())])
            pending = {start}
            while pending:
                pending.remove(at := min(pending))
                for end, item in self.read(sort, at):
                    for before in readings.by_end[at] if end > at else ():
                        self.spend(len(before.chars))
                        readings.add(end, before + item)
                        pending.add(end)
        return self._read[key]

    def _translated(
        self, phrase: Phrase, start: int, end: int, parts: Sequence[Translation | None]
    ) -> Translation | None:
        pairs = [(element, part) for element, part in zip(phrase.elements, parts, strict=True) if part]
        slots = {element.slot: part for element, part in pairs if element.slot}
        texts = {name: part.as_meaning for name, part in slots.items()}
        meaning = phrase.meaning(texts) if callable(phrase.meaning) else phrase.meaning
        if meaning is None and callable(phrase.meaning):
            return None
        if isinstance(meaning, Unclear):
            self.refuse(meaning.cause, start, end)
            return None
        as_written = total(_apart(part, element) for element, part in pairs)
        result = replace(
            as_written, cost=as_written.cost + phrase.cost, guesses=as_written.guesses + phrase.is_guess
        )
        if meaning is None and not phrase.note:
            return result
        whole = self.words.span(start, end).cut(0)
        filler = Filler(slots, whole, self._letters)
        if isinstance(meaning, Opens):
            result = _opened(result, meaning, filler)
        elif isinstance(meaning, str):
            filled = filler.fill(meaning)
            filled = filled.between(" ") if filled.chars else filled
            result = replace(result, chars=filled.chars, columns=filled.columns)
        if note := phrase.note(texts) if callable(phrase.note) else phrase.note:
            result += Translation(marks=(Mark("note", (filler.fill(note),), whole),))
        return result


def _apart(part: Translation, element: Element) -> Translation:
    """Keep a space after a word that stood before a bracket."""
    return part.between(" ") if not element.slot and part.chars[:1].isalpha() else part


def _opened(result: Translation, meaning: Opens, filler: Filler) -> Translation:
    """Make a mark. A part that is just a slot keeps that slot's marks, so one definition holds another."""
    parts, inner = [], []
    for written in meaning.parts:
        slot = filler.slots.get(written.removeprefix("$"))
        parts.append(slot.stripped() if slot else filler.fill(written))
        inner += [mark for mark in slot.marks if mark.kind != "note"] if slot else []
    others = [mark for mark in result.marks if not any(mark is one for one in inner)]
    left, mark = filler.fill(meaning.leaving), Mark(meaning.kind, tuple(parts), filler.whole)
    return replace(result, chars=left.chars, columns=left.columns, marks=(*others, mark))
