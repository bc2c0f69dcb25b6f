"""One rule of the grammar, and the little language of its pattern.

A pattern is a row of elements with spaces between them:

    of|in            one of some words; `such~that` is two words, `digit(s)` may be plural, BAR is a bar
    $number          a slot, filled by any phrase of that sort; a second one is $number2
    [the] [$base]    may be left out
    $adjective*      any number of times
    ?=if  ?!$head    what must, or must not, come next

A meaning is notation with the same slots. `@` is the number that a property or an attribute speaks of, and
`$property[x]` puts x there. `%j` is a variable that occurs nowhere else.
"""

from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass
from functools import cache, cached_property
from typing import NamedTuple

from oeis_tool.english.words import keys_of


class Opens:
    """The meaning of a phrase that says what kind of definition this is, and hands over its parts."""

    def __init__(self, kind: str, *parts: str, leaving: str = "") -> None:
        self.kind, self.parts = kind, parts
        self.leaving = leaving  # the notation that stays in its place


class Unclear(NamedTuple):
    """The meaning of words that fit a phrase but have two senses. It is shown if nothing else reads them."""

    cause: str


Slots = Mapping[str, str]
# A function gets the text of each slot, and gives a meaning; or None, if the phrase does not apply.
Meaning = str | Opens | Callable[[Slots], str | Opens | Unclear | None]


class Element(NamedTuple):
    slot: str  # its name; or empty, for words
    spellings: tuple[tuple[str, ...], ...]
    is_optional: bool
    repeats: bool
    ahead: bool | None  # whether it must or must not come next, if it is only looked at

    @property
    def sort(self) -> str:
        return self.slot.rstrip("23")


@dataclass(frozen=True, eq=False)
class Phrase:
    """A pattern and its meaning; with no meaning, the words stand as they are written.

    The example of a number or a condition is a true condition. That of a whole definition is followed by
    " -> " and its first terms, or "?" if it has two senses. Examples are the phrase's tests, and its
    line in the manual.
    """

    pattern: str
    meaning: Meaning | None = None
    example: str = ""
    _: KW_ONLY
    is_guess: bool = False  # only review may use it, since there the terms can bear it out
    cost: int = 0  # of two readings of the same words, the cheaper is taken
    note: str | Callable[[Slots], str] = ""  # tells the author what was assumed

    @cached_property
    def elements(self) -> tuple[Element, ...]:
        return tuple(map(_element, self.pattern.split()))

    def may_match(self, keys: set[str]) -> bool:
        """Tell whether a line has the words that this needs. Most phrases are never taken apart further."""
        return not any(keys.isdisjoint(_first_keys(written)) for written in self._required)

    @cached_property
    def _required(self) -> list[str]:
        return [written for written in self.pattern.split() if written[0] not in "$[?"]

    @cached_property
    def first_keys(self) -> set[str] | None:
        """The words with which this can begin; None if it may begin with a slot."""
        keys: set[str] = set()
        for element in self.elements:
            if element.slot and element.ahead is not False:
                return None
            if element.ahead is not False:
                keys |= {spelling[0] for spelling in element.spellings}
                if not element.is_optional:
                    return keys
        return None


@cache
def _first_keys(written: str) -> list[str]:
    return [spelling[0] for spelling in _spellings(written)]


@cache
def _element(written: str) -> Element:
    ahead = {"?=": True, "?!": False}.get(written[:2])
    written = written if ahead is None else written[2:]
    is_optional = len(written) > 2 and written[0] + written[-1] == "[]"
    written = written[1:-1] if is_optional else written
    if written.startswith("$"):
        return Element(written[1:].removesuffix("*"), (), is_optional, written.endswith("*"), ahead)
    return Element("", _spellings(written), is_optional, False, ahead)


def _spellings(written: str) -> tuple[tuple[str, ...], ...]:
    """List the rows of words that an element matches.

    >>> _spellings("digit(s)|such~that")
    (('digit',), ('digits',), ('such', 'that'))
    """
    spellings: list[tuple[str, ...]] = []
    for choice in written.split("|"):
        choice = choice.replace("~", " ").replace("BAR", "|")
        spellings += map(keys_of, dict.fromkeys([choice.replace("(s)", ""), choice.replace("(s)", "s")]))
    return tuple(spellings)
