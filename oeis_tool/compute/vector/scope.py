"""The values of the variables at many points, and evaluating at some of those points only."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from oeis_tool.compute.vector import rationals
from oeis_tool.compute.vector.ints import Array
from oeis_tool.compute.vector.rationals import Vector

TRUE, FALSE = np.array([True]), np.array([False])


class Scope:
    """Variables at `size` > 0 points. Those of an outer scope are fetched when they are first used."""

    def __init__(
        self, size: int, values: Mapping[str, Vector], outer: Callable[[str], Vector] | None = None
    ) -> None:
        self.size, self._values, self._outer = size, dict(values), outer

    def __getitem__(self, name: str) -> Vector:
        if name not in self._values and self._outer:
            self._values[name] = self._outer(name)
        return self._values[name]

    def only(self, places: Array) -> "Scope":
        """Keep the points at some increasing places."""
        if len(places) == self.size:
            return self
        first, last = int(places[0]), int(places[-1])
        where = slice(first, last + 1) if last - first < len(places) else places
        return Scope(len(places), {}, lambda name: self[name].pick(where))

    def places(self, mask: Array) -> Array:
        return np.flatnonzero(mask) if len(mask) == self.size else np.arange(self.size if mask[0] else 0)


# A number gives a Vector. A condition gives booleans: one for each point, or one for all.
Code = Callable[[Scope], Any]


def choose(scope: Scope, mask: Array, then: Code, otherwise: Code) -> Any:
    """Evaluate `then` where the mask holds and `otherwise` elsewhere, each only at its own points."""
    if mask.all():
        return then(scope)
    if not mask.any():
        return otherwise(scope)
    sides = (np.flatnonzero(mask), then), (np.flatnonzero(~mask), otherwise)
    pieces = [(places, code(scope.only(places))) for places, code in sides]
    if not isinstance(pieces[0][1], np.ndarray):
        return rationals.merged(scope.size, pieces)
    truths = np.empty(scope.size, bool)
    for places, piece in pieces:
        truths[places] = piece
    return truths
