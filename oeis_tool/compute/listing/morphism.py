"""The fixed point of a morphism. Each position is an index."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import chain, islice
from typing import cast

from oeis_tool.compute.listing.base import Cursor, Stepwise
from oeis_tool.tree.forms import Morphism
from oeis_tool.tree.places import LimitError

_MOST_LETTERS = 10**8
_AT_ONCE = 4096  # letters


class MorphismListing(Stepwise):
    """The word is the images of its own letters, so it is written by reading it."""

    @cached_property
    def _word(self) -> tuple[list[int], Iterator[int]]:
        """The letters so far, and those that follow."""
        form = cast(Morphism, self.spec.form)
        images = dict(form.rules)
        word = [*images[form.start]]
        return word, chain.from_iterable(map(images.__getitem__, islice(word, 1, None)))

    def _places(self, position: int) -> Iterable[tuple[int, ...]]:
        return ((position,),)

    def _term(self, place: tuple[int, ...], cursor: Cursor) -> int:
        return self._at(place)

    def _at(self, index: tuple[int, ...]) -> int:
        (word, following), position = self._word, index[0] - self.spec.offset
        if position >= _MOST_LETTERS:
            raise LimitError(f"only the first {_MOST_LETTERS:,} letters of a fixed point can be had")
        while len(word) <= position:
            self.budget.tick()
            for letter in islice(following, _AT_ONCE):
                word.append(letter)  # one by one, as the next may come from it
        return word[position]

    def position_after(self, count: int) -> int:
        return self.spec.offset + count

    def obstacle(self) -> str:
        return "each letter comes from an earlier one"
