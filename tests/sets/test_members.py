"""Named sets, the n-th member, and membership, against SymPy."""

from itertools import count, islice
from math import gcd
from pathlib import Path

import pytest
from sympy import divisor_sigma, factorint, n_order

import oeis_tool
from oeis_tool.errors import OeisToolError
from oeis_tool.library.definitions import DEFINITIONS
from oeis_tool.library.properties import SETS
from oeis_tool.oeis.entry import Entry
from oeis_tool.oeis.internal import to_internal
from oeis_tool.oeis.sources import Sources

LUCKY = (1, 3, 7, 9, 13, 15, 21, 25, 31, 33)


def first(how_many, holds):
    return list(islice(filter(holds, count(1)), how_many))


def is_cubefree(k):
    return all(e < 3 for e in factorint(k).values())


ABUNDANT = first(30, lambda k: divisor_sigma(k) > 2 * k)


@pytest.mark.parametrize(
    ("line", "wanted"),
    [
        ("a(n) = the n-th k such that sigma(k) > 2*k", ABUNDANT),
        ("a(n) = (n-th abundant number)/2", [k // 2 for k in ABUNDANT]),
        ("a(n) = n + (the n-th k such that b(k) > 0); b(k) = sigma(k) - 2*k",
         [n + k for n, k in enumerate(ABUNDANT, 1)]),
        ("a(n) = n-th number coprime to n",
         [first(n, lambda k, n=n: gcd(k, n) == 1)[-1] for n in range(1, 20)]),
        ("Numbers k such that k^2 + 2 is in A004709", first(40, lambda k: is_cubefree(k * k + 2))),
        ("Numbers k such that k is not in A001359 and k is prime", [2, 7, 13, 19, 23, 31, 37]),
        ("Numbers k such that k + 1 is a term of A000129", [1, 4, 11, 28, 69, 168]),
        ("Numbers k such that k is in A000032", [1, 2, 3, 4, 7, 11, 18, 29]),
        ("a(n) = multiplicative order of 10 mod 10*n+1", [n_order(10, 10 * n + 1) for n in range(1, 60)]),
    ],
)  # fmt: skip
def test_terms(line, wanted):
    sequence = oeis_tool.load(line)
    assert sequence.terms(len(wanted)) == wanted
    assert oeis_tool.load(sequence.reading or line).terms(len(wanted)) == wanted


@pytest.mark.parametrize("a_number", [a_number for a_number, entry in SETS.items() if entry.form])
def test_the_form_of_a_named_set_leaves_out_no_member(a_number):
    name = SETS[a_number].name
    wanted = [
        k for k, holds in enumerate(oeis_tool.load(f"a(n) = [{name}(n)]", offset=0).terms(1400)) if holds
    ]
    assert oeis_tool.load(f"Numbers k >= 0 such that {name}(k)").terms(len(wanted)) == wanted


def test_the_built_in_definitions_give_the_published_terms(shared):
    sources, compared = Sources(mirror=shared / "oeis" / "mirror"), 0
    for a_number, (offset, _) in DEFINITIONS.items():
        if entry := getattr(sources.entry(a_number), "value", None):
            terms = oeis_tool.load(f"a(n) = {a_number}(n)", offset=offset).terms(20)
            assert (offset, terms[: len(entry.terms)]) == (entry.offset, list(entry.terms[:20])), a_number
            compared += 1
    assert compared


def mirrored(terms):
    path = Path("mirror/seq/A000/A000959.seq")
    path.parent.mkdir(parents=True)
    path.write_text(to_internal(Entry("A000959", "Lucky numbers.", terms, 1, 2, ("nonn",))))
    return "--mirror", "mirror", "--offline"


def test_membership_never_says_no_beyond_the_known_terms(run):
    line, options = "a(n) = [n is in A000959]", mirrored(LUCKY)
    assert run("terms", line, 33, *options).stdout.split(", ")[-3:] == ["1", "0", "1\n"]
    result = run("terms", line, 34, *options)
    assert result.exit_code != 0
    assert "A000959(11) is needed" in result.stderr


def test_membership_needs_a_sequence_that_increases(run):
    result = run("terms", "Numbers k such that k is in A000959", 3, *mirrored((*LUCKY, 2)))
    assert result.exit_code != 0
    assert "not known to increase" in result.stderr


def test_a_definition_file_keeps_a_name_that_is_now_built_in():
    Path("sequences").mkdir()
    Path("sequences/isevil.toml").write_text('definition = "a(n) = 7*n"\n')
    Path("sequences/A005117.toml").write_text('definition = "Numbers k such that 5 divides k"\n')
    assert oeis_tool.load("a(n) = isevil(n)").terms(2) == [7, 14]
    assert oeis_tool.load("Numbers k such that k is in A005117").terms(2) == [5, 10]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("a(n) = multiplicative order of 2 mod 2*n", "common factor"),
        ("a(n) = (n-1)-th powerful number", "starts at 1"),
        ("Numbers k such that k is in A000010", "not known to increase"),
    ],
)
def test_errors(line, cause):
    with pytest.raises(OeisToolError, match=cause):
        oeis_tool.load(line).terms(3)
