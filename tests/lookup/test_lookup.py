import gzip
import json
import os
from itertools import accumulate, pairwise
from pathlib import Path

import pytest
import sympy
from dump_files import mirror_with
from hypothesis import given
from hypothesis import strategies as st
from oeis_server import OeisServer, Reply, record
from sympy.functions.combinatorial.numbers import stirling

from oeis_tool.authoring.lookup import transforms
from oeis_tool.authoring.lookup.duplicates import exact_duplicates
from oeis_tool.authoring.lookup.matches import Kind
from oeis_tool.authoring.lookup.ranking import best_matches
from oeis_tool.authoring.lookup.search import lookup
from oeis_tool.errors import OeisToolError, UnavailableError
from oeis_tool.oeis import dumps
from oeis_tool.oeis.entry import Entry
from oeis_tool.oeis.index import PRIME, index_of_entries
from oeis_tool.oeis.sources import Sources

PRIMES = list(sympy.primerange(200))
OURS = PRIMES[:30]


def matches(ours, *entries, limit=5):
    index = index_of_entries(Entry(f"A{n:06}", terms=tuple(terms)) for n, terms in enumerate(entries, 1))
    return best_matches(ours, index, limit)[0]


def order(ours, *entries, limit=5):
    return [int(match.a_number[1:]) for match in matches(ours, *entries, limit=limit)]


@pytest.mark.parametrize(
    ("ours", "relation", "agreeing"),
    [
        (OURS, "same terms", 30),
        (PRIMES[1:], "same terms, leaving out the first term of A", 45),
        (PRIMES[30:36], "same terms, leaving out the first 30 terms of A", 6),
        ([0, 1, *OURS], "same terms, leaving out the first 2 terms of ours", 30),
        ([9, *OURS[2:]], "same terms, leaving out the first term of ours and the first 2 terms of A", 28),
        ([-p for p in OURS], "ours = -A", 30),
        ([(-1) ** n * p for n, p in enumerate(OURS)], "A = abs(ours)", 30),
        ([p - 1 for p in OURS], "ours = A - 1", 30),
        ([p * 10**30 for p in OURS], f"ours = {10**30}*A", 30),
        ([7 - 2 * p for p in OURS], "ours = -2*A + 7", 30),
        ([(p + 1) // 2 for p in OURS[1:]], "ours = (A + 1)/2, leaving out the first term of A", 29),
        (list(accumulate(OURS)), "ours = partial sums of A", 30),
        ([q - p for p, q in pairwise(OURS)], "ours = first differences of A", 29),
        (PRIMES[::2], "ours = 1st, 3rd, 5th, ... terms of A", 23),
        (PRIMES[1::2], "ours = 1st, 3rd, 5th, ... terms of A, leaving out the first term of A", 23),
        ([term for p in OURS for term in (0, p)], "A = 2nd, 4th, 6th, ... terms of ours", 30),
        ([sympy.primorial(n) for n in range(1, 21)], "ours = partial products of A", 20),
        ([2, 5, 13, 33, 83, 205, 495, 1169, 2707], "ours = binomial transform of A", 9),  # A007443
        (
            [1, 2, 6, 15, 37, 85, 192, 414, 879],
            "ours after the first term = Euler transform of A",
            8,
        ),  # A030009
    ],
)
def test_the_exact_relation_is_given(ours, relation, agreeing):
    [match] = matches([int(term) for term in ours], PRIMES)
    assert (match.relation.replace("A000001", "A"), match.agreeing) == (relation, agreeing)


def test_transforms_agree_with_sympy():
    a, x = [3, -1, 4, 1, -5, 9, 2], sympy.Symbol("x")
    size = len(a)

    def coefficients(series):
        return [sympy.Poly(series, x).nth(n) for n in range(1, size + 1)]

    assert transforms.moebius(a) == [
        sum(sympy.mobius(n // d) * a[d - 1] for d in sympy.divisors(n)) for n in range(1, size + 1)
    ]
    assert transforms.stirling(a) == [sum(stirling(n, k) * a[k] for k in range(size)) for n in range(size)]
    factors = (
        sum(sympy.binomial(-e, k) * (-(x**n)) ** k for k in range(size // n + 1)) for n, e in enumerate(a, 1)
    )
    assert transforms.euler(a) == coefficients(sympy.prod(factors))
    series = sympy.Poly([*reversed(a), 0], x)
    assert transforms.invert(a) == coefficients(sum(series**k for k in range(1, size + 1)))


@given(st.lists(st.integers(), max_size=12))
def test_inverse_transforms_undo(a):
    assert transforms.binomial(transforms.binomial(a), -1) == a
    assert transforms.invert(transforms.invert(a), -1) == a
    assert transforms.inverse_euler(transforms.euler(a)) == a
    assert transforms.inverse_moebius(transforms.moebius(a)) == a
    assert transforms.inverse_stirling(transforms.stirling(a)) == a


def test_closer_relations_come_first_and_then_older_numbers():
    entries = [list(accumulate(PRIMES)), [2 * p for p in PRIMES], [-p for p in PRIMES], [1, *PRIMES]]
    assert order(OURS, OURS[:5], *entries, PRIMES[:20], PRIMES) == [6, 7, 5, 4, 3, 2, 1]


def test_a_crowd_of_one_kind_hides_no_other():
    assert order(OURS, *[PRIMES] * 300, [3 * p for p in PRIMES], limit=2) == [1, 2, 301]


def test_more_terms_drop_a_look_alike():
    look_alike = [*PRIMES[:25], 100, *PRIMES[26:]]
    assert (order(PRIMES[:25], look_alike, PRIMES), order(OURS, look_alike, PRIMES)) == ([1, 2], [2])


def test_equal_remainders_are_not_equal_terms():
    assert matches(OURS, [*OURS[:-1], OURS[-1] + PRIME]) == []


def test_a_match_does_not_run_on_into_the_next_entry():
    assert [(match.kind, match.agreeing) for match in matches(OURS, OURS[:4], [1, 1])] == [(Kind.SHORT, 4)]


def test_huge_terms_are_looked_up():
    ours = [10**5000 + p for p in range(300)]
    assert [match.agreeing for match in matches(ours, ours[:5])] == [5]


TERMS = st.lists(st.integers(-3, 3) | st.integers(), min_size=1, max_size=14)


@given(TERMS, TERMS, st.integers(-9, 9).filter(bool), st.integers())
def test_a_planted_relation_is_found(start, other, factor, constant):
    entry = [*start[:3], *PRIMES]
    assert 2 in order([factor * p + constant for p in OURS], other, entry)


@given(TERMS, st.lists(TERMS, max_size=4))
def test_same_terms_are_claimed_only_when_they_are(ours, entries):
    for match in matches(ours, ours, *entries):
        entry = [ours, *entries][int(match.a_number[1:]) - 1]
        assert (match.relation == "same terms") <= (entry[: len(ours)] == ours[: len(entry)])
    assert order(ours, ours, *entries)[0] == 1


def test_nothing_found_says_what_was_searched():
    found = lookup([5, 1, 77, 3, 90, 2, 8], Sources(mirror=mirror_with({"A000040": PRIMES, "A000001": []})))
    assert found.matches == []
    assert all(words in found.searched for words in ("1 sequences", "stripped.gz (mirror)", "7 terms"))


def test_the_index_is_built_once_and_again_when_the_dump_changes_or_it_is_damaged():
    sources, builds = Sources(mirror=mirror_with({"A000040": PRIMES})), []

    def names():
        return [match.name for match in lookup(OURS, sources, announce=builds.append).matches]

    assert (names(), names(), len(builds)) == (["Name of A000040."], ["Name of A000040."], 1)
    mirror_with({"A000001": [1], "A000041": PRIMES})
    assert (names(), len(builds)) == (["Name of A000041."], 2)
    [table] = Path(os.environ["OEIS_TOOL_CACHE"]).rglob("table.npy")
    table.write_bytes(b"")
    assert (names(), names(), len(builds)) == (["Name of A000041."], ["Name of A000041."], 3)


def test_lookup_needs_neither_names_nor_a_cache():
    (mirror_with({"A000040": PRIMES}) / "names.gz").unlink()
    Path("file").touch()
    assert lookup(OURS, Sources(mirror="mirror", cache="file/cache")).matches[0].a_number == "A000040"


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (gzip.compress(b"A000001 ,1,2,\n")[:-6], "is damaged"),
        (b"<html>", "has no lines such as"),
        (gzip.compress(b"A000001 ,1,2,\n" * 100_000), "unpacks to more than 1 MB"),
    ],
    ids=["cut", "html", "large"],
)
@pytest.mark.parametrize("search", [lookup, exact_duplicates])
def test_a_bad_dump_is_never_an_empty_oeis(monkeypatch, content, words, search):
    monkeypatch.setattr(dumps, "MAX_UNPACKED_BYTES", 10**6)
    (mirror_with({}) / "stripped.gz").write_bytes(content)
    with pytest.raises(OeisToolError, match=words):
        search(OURS, Sources(mirror="mirror"))


def test_exact_duplicates_with_and_without_an_index():
    entries = [PRIMES, [1, *PRIMES], PRIMES[:20], [*PRIMES[:25], 100], PRIMES[:5], PRIMES]
    sources = Sources(mirror=mirror_with({f"A{n:06}": terms for n, terms in enumerate(entries, 1)}))
    before = exact_duplicates(OURS, sources, own="A000006")
    assert [(match.name, match.agreeing) for match in before] == [
        ("Name of A000001.", 30),
        ("Name of A000003.", 20),
    ]
    lookup(OURS, sources)
    assert exact_duplicates(OURS, sources, own="A000006") == before
    assert [match.a_number for match in exact_duplicates(PRIMES[:5], sources)] == ["A000005"]


@pytest.fixture
def server():
    with OeisServer() as server:
        yield server


def live(server, terms):
    return lookup(terms, Sources(url=server.url, offline=False))


def test_duplicates_never_use_the_network(server):
    assert (exact_duplicates(OURS, Sources(url=server.url, offline=False)), server.requests) == (None, [])


def test_without_dumps_one_live_search_is_sifted_by_our_terms(server):
    records = [
        record("A000003", [1, *PRIMES]),
        record("A000002", [*PRIMES[:25], 100]),
        record("A000040", PRIMES),
    ]
    server.serve("/search", Reply(json.dumps(records)))
    found = live(server, OURS)
    assert [match.a_number for match in found.matches] == ["A000040", "A000003"]
    [request] = server.requests
    assert request.query["q"].startswith("seq:5,7,11,13,")
    assert request.query["q"] in found.searched


@pytest.mark.parametrize(
    "replies",
    [["null", "Too many results. Please narrow search."], ["null"], [json.dumps([record("A1", [7])] * 10)]],
    ids=["said", "null alone", "full page"],
)
def test_too_many_is_never_nothing_found(server, replies):
    server.serve("/search", *map(Reply, replies))
    with pytest.raises(UnavailableError, match="too many"):
        live(server, [1, 2])


def test_a_live_search_can_find_nothing(server):
    server.serve("/search", Reply("null"), Reply("No results."))
    assert live(server, OURS).matches == []


def test_offline_without_dumps_nothing_is_searched():
    with pytest.raises(UnavailableError, match="oeis-tool sync"):
        lookup(OURS, Sources())
