"""Candidates for a probe, sifted from the whole index by remainders, one term after another."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from oeis_tool.authoring.lookup.relations import Comparison, Probe
from oeis_tool.oeis.index import END, PRIME, Index, residue

Numbers = NDArray[np.int64]

HEAD = 9  # our own terms are looked for anywhere in an entry; the rest must start among its first terms
_BATCH = 1 << 18  # places followed at once, which bounds the memory


class Sieve:
    """Finds the places in an index where a probe's terms may start."""

    def __init__(self, index: Index) -> None:
        self._residues = index.residues
        self._starts = np.ascontiguousarray(index.starts)

    def candidates(self, probe: Probe, anchor: int, needed: int) -> tuple[Numbers, Numbers, Numbers]:
        """Give rows, positions in them, and the number of terms from `anchor` on that seem to agree there.

        They agree until the entry or the probe ends, and on at least `needed` terms.
        """
        wanted = [residue(term) for term in probe.terms[anchor:]]
        starts = self._first_places(probe, wanted[0])
        found = [np.empty((2, 0), np.int64)]
        for batch in range(0, len(starts), _BATCH):
            found += self._follow(starts[batch : batch + _BATCH], probe.comparison, wanted, needed)
        places, counts = np.concatenate(found, axis=1)
        rows = np.searchsorted(self._starts, places, side="right") - 1
        return rows, places - self._starts[rows], counts

    @cached_property
    def _heads(self) -> tuple[Numbers, NDArray[np.int32]]:
        """The places of each entry's first terms, and the remainders there."""
        lengths = np.diff(self._starts, append=len(self._residues)) - 2
        places = (self._starts[:, None] + np.arange(HEAD))[np.arange(HEAD) < lengths[:, None]]
        return places, self._residues[places]

    def _first_places(self, probe: Probe, first: int) -> Numbers:
        if probe.comparison is Comparison.UNSIGNED:
            return np.flatnonzero((self._residues == first) | (self._residues == -first))
        if probe.comparison is Comparison.EQUAL and not probe.transform:
            return np.flatnonzero(self._residues == first)
        places, values = self._heads
        return (
            places
            if probe.comparison in (Comparison.LINEAR, Comparison.DIFFERENCES)
            else places.compress(values == first)
        )

    def _follow(
        self, places: Numbers, comparison: Comparison, wanted: list[int], needed: int
    ) -> list[Numbers]:
        """Walk on from each place while it agrees. Give those that last, over their counts of terms."""
        step = 2 if comparison is Comparison.BISECTION else 1
        ahead = 1 if comparison is Comparison.DIFFERENCES else 0
        pivot = next((k for k, value in enumerate(wanted) if (value - wanted[0]) % PRIME), len(wanted))
        found = []
        for k in range(1 - ahead, len(wanted)):
            values = self._residues[step * k + ahead :].take(places)
            ended = values == END
            if k >= needed and ended.any():
                found.append(_counted(places[ended], k))
            places = places.compress(~ended & self._agrees(places, values, comparison, wanted, k, pivot))
            if not len(places):
                break
        return [*found, _counted(places, len(wanted))]

    def _agrees(
        self,
        places: Numbers,
        values: NDArray[np.int32],
        comparison: Comparison,
        wanted: list[int],
        k: int,
        pivot: int,
    ) -> NDArray[np.bool_]:
        """Compare term k. A line is fixed by term 0 and `pivot`, the first term to differ from it."""

        def at(distance: int) -> Numbers:
            return self._residues[distance:].take(places).astype(np.int64)

        verdict: NDArray[np.bool_]
        match comparison:
            case Comparison.EQUAL | Comparison.BISECTION:
                verdict = values == wanted[k]
            case Comparison.UNSIGNED:
                verdict = np.abs(values) == abs(wanted[k])
            case Comparison.DIFFERENCES:
                verdict = _is_zero(values - at(k) - wanted[k])
            case Comparison.LINEAR if k <= pivot:
                verdict = _is_zero(values - at(0)) == (k < pivot)
            case Comparison.LINEAR:
                # Factors below 2^30 in size keep the sum of both products within 64 bits.
                rise, run = (_centred(wanted[n] - wanted[0]) for n in (k, pivot))
                first = at(0)
                verdict = _is_zero((values - first) * run - (at(pivot) - first) * rise)
        return verdict


def _centred(value: int) -> int:
    return (value + PRIME // 2) % PRIME - PRIME // 2


def _is_zero(values: Numbers) -> NDArray[np.bool_]:
    # numpy divides by a constant much faster than it takes remainders.
    zero: NDArray[np.bool_] = values // PRIME * PRIME == values
    return zero


def _counted(places: Numbers, count: int) -> Numbers:
    return np.stack([places, np.full_like(places, count)])
