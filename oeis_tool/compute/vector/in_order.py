"""The terms of another definition that can be had only from the first on: a search, or a flattened table."""

from array import array
from collections.abc import Callable, Iterator, Sequence
from itertools import islice

import numpy as np

from oeis_tool.compute.listing.base import Listing
from oeis_tool.compute.vector.ints import Ints
from oeis_tool.compute.vector.rationals import Vector, whole
from oeis_tool.compute.vector.unfit import Unfit
from oeis_tool.tree.places import FormulaError

Stream = Callable[[Listing], Iterator[int]]  # lists a definition's terms in the fastest way

_MAX_TERMS = 1 << 27


class InOrder:
    """Looks terms up by index, and lists as many as that takes."""

    def __init__(self, listing: Listing, stream: Stream) -> None:
        self.listing, self.stream = listing, stream
        self.listed = array("q")
        self.unlisted: Iterator[int] | None = None

    def __call__(self, args: Sequence[Vector], size: int) -> Ints:
        offset = self.listing.spec.offset
        index = whole(args[0]).at_least(offset).tight()
        if (count := index.high - offset + 1) > _MAX_TERMS:
            raise Unfit
        if count > len(self.listed):
            # An error ends a generator, so one that was interrupted starts again.
            terms, self.unlisted = (
                self.unlisted or islice(self.stream(self.listing), len(self.listed), None),
                None,
            )
            try:
                self.listed.extend(islice(terms, count - len(self.listed)))
            except (FormulaError, OverflowError):
                raise Unfit from None
            self.unlisted = terms
        return Ints.of(np.frombuffer(self.listed, np.int64).take(index.data - offset))
