"""The best matches in an index: sifted by remainders, confirmed exactly, and put in order."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from oeis_tool.authoring.lookup.matches import CONVINCING, MIN_TERMS, TELLING, Kind, Match, terms_to_reach
from oeis_tool.authoring.lookup.relations import MIN_DERIVED_TERMS, Comparison, Probe, probes, relate
from oeis_tool.authoring.lookup.sieve import HEAD, Sieve
from oeis_tool.authoring.lookup.transforms import Terms
from oeis_tool.oeis.index import Index

MAX_LEFT_OUT = 4  # of our first terms
_SPARE = 100  # candidates confirmed beyond those to be shown, since the sieve's order is only nearly ours


@dataclass(frozen=True)
class _Ranked:
    match: Match
    doubt: int  # 0 if the agreeing terms convince or are all of ours, 1 if they are telling, else 2
    strain: int
    probe: int
    turn: int = 0  # among the matches of one transform, so that none crowds out the others

    def key(self) -> tuple[int, int, int, int, int, str]:
        return (
            self.match.kind,
            self.doubt,
            self.turn,
            self.strain,
            self.probe,
            self.match.a_number,
        )


def best_matches(ours: Terms, index: Index, limit: int) -> tuple[list[Match], bool]:
    """Give up to `limit` matches of each kind, best first, and say whether there are more."""
    sieve = Sieve(index)
    settled = np.zeros(len(index), bool)  # rows that a closer relation has explained
    best: dict[str, _Ranked] = {}
    for number, probe in enumerate(probes(ours)):
        for anchor in sorted({0, spare_first_terms(probe.terms)}):
            for row, position in _candidates(sieve, index, probe, anchor, settled, limit + _SPARE):
                if ranked := _confirmed(index, row, position, probe, anchor, number):
                    name = ranked.match.a_number
                    best[name] = min(ranked, best.get(name, ranked), key=_Ranked.key)
    shown: Counter[Kind] = Counter()
    matches = []
    for ranked in sorted(_taking_turns(sorted(best.values(), key=_Ranked.key)), key=_Ranked.key):
        shown[ranked.match.kind] += 1
        if shown[ranked.match.kind] <= limit:
            matches.append(ranked.match)
    return matches, len(matches) < len(best)


def spare_first_terms(terms: Terms) -> int:
    """Say how many first terms may differ from an entry's, with enough left to compare."""
    return max(0, min(MAX_LEFT_OUT, len(terms) - MIN_DERIVED_TERMS))


def _candidates(
    sieve: Sieve, index: Index, probe: Probe, anchor: int, settled: np.ndarray, limit: int
) -> Iterator[tuple[int, int]]:
    """Yield the most promising rows, each with its best position, and mark the convincing ones as settled."""
    terms = probe.terms[anchor:]
    telling, convincing = terms_to_reach(TELLING, terms), terms_to_reach(CONVINCING, terms)
    plain = probe.comparison in (Comparison.EQUAL, Comparison.UNSIGNED) and not probe.transform and not anchor
    fewest = min(len(terms), MIN_TERMS) if plain else max(MIN_DERIVED_TERMS, telling)
    rows, positions, counts = sieve.candidates(probe, anchor, fewest)
    # The further into an entry, the more places there are for chance.
    enough = (positions == 0) | ((positions < HEAD) & (counts >= telling)) | (counts >= convincing)
    keep = enough & ~settled[rows]
    rows, positions, counts = rows[keep], positions[keep], counts[keep]
    settled[rows[counts >= convincing]] = True
    doubts = (counts < convincing).astype(int) + (counts < telling)
    order = np.lexsort((positions, index.numbers[rows], doubts))
    order = order[np.sort(np.unique(rows[order], return_index=True)[1])]
    aligned = positions[order] == anchor
    for chosen in (order[aligned], order[~aligned]):
        yield from zip(rows[chosen[:limit]].tolist(), positions[chosen[:limit]].tolist(), strict=True)


def _confirmed(
    index: Index, row: int, position: int, probe: Probe, anchor: int, number: int
) -> _Ranked | None:
    name = f"A{index.numbers[row]:06}"
    relation = relate(probe, anchor, name, index.terms(row), position)
    if not relation:
        return None
    doubt = sum(relation.agreeing < terms_to_reach(weight, probe.terms) for weight in (CONVINCING, TELLING))
    # With our first terms left out, it may be our list that is short, and not the entry.
    kind = Kind.SHORT if doubt == 2 and not anchor else relation.kind
    match = Match(name, kind, relation.words, relation.agreeing)
    return _Ranked(match, doubt, relation.strain, number)


def _taking_turns(ordered: list[_Ranked]) -> Iterator[_Ranked]:
    turns: Counter[int] = Counter()
    for ranked in ordered:
        turns[ranked.probe] += 1
        yield replace(ranked, turn=turns[ranked.probe]) if ranked.match.kind is Kind.TRANSFORM else ranked
