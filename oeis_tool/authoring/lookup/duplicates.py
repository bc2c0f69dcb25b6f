"""Exact duplicates, found quickly enough to be mentioned in passing."""

from collections.abc import Sequence

from oeis_tool.authoring.lookup.matches import (
    CONVINCING,
    MIN_TERMS,
    TELLING,
    Kind,
    Match,
    terms_to_reach,
    weights,
)
from oeis_tool.oeis.dumps import dumps_at_hand
from oeis_tool.oeis.sources import Sources
from oeis_tool.text import to_int, to_text

TERMS_WANTED = 300  # no entry lists more, and a bisection of them is still longer than most entries


def exact_duplicates(
    terms: Sequence[int], sources: Sources, own: str | None = None, limit: int = 5
) -> list[Match] | None:
    """Find the oldest entries, `own` aside, that have our terms from the first until either runs out.

    Gives None if there are no dumps at hand; makes no request and builds no index. Pass more terms than
    a Data section holds (up to `TERMS_WANTED`), so that look-alikes drop out. A few small terms agree
    with many entries by chance, so they count only if the entry has just these.
    """
    dumps = dumps_at_hand(sources)
    if not dumps:
        return None
    ours = list(terms[:TERMS_WANTED])
    if len(ours) < MIN_TERMS:
        return []
    telling = max(weights(ours)) >= TELLING
    # An entry much shorter than our list must be convincing; a hard sequence's entry has most of our terms.
    needed = max(
        MIN_TERMS, terms_to_reach(TELLING, ours), min(terms_to_reach(CONVINCING, ours), len(ours) // 2)
    )
    agreeing = {}
    for number, data in dumps.lines_starting(",".join(map(to_text, ours[:needed]))):
        theirs = [to_int(word) for word in data.split(",")]
        if number != own and theirs[: len(ours)] == ours[: len(theirs)] and (telling or theirs == ours):
            agreeing[number] = min(len(ours), len(theirs))
    oldest = sorted(agreeing)[:limit]
    names = dumps.names_of(oldest)
    return [
        Match(number, Kind.SAME, "same terms", agreeing[number], names.get(number, "")) for number in oldest
    ]
