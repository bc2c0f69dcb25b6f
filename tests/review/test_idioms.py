"""Stock names, against the terms that the OEIS lists for them."""

import pytest

from oeis_tool.authoring.formulas import judge_entry
from oeis_tool.catalog import Catalog
from oeis_tool.oeis.entry import Entry
from oeis_tool.text import parse_terms

NAMES = [
    ("Divisors of 60.", 1, "1 2 3 4 5 6 10 12 15 20 30 60"),
    ("Numbers with 6 divisors.", 1, "12 18 20 28 32 44 45 50 52 63 68"),
    ("3-almost primes.", 1, "8 12 18 20 27 28 30 42 44 45 50"),
    ("Pseudoprimes to base 3.", 1, "91 121 286 671 703 949 1105 1541 1729 1891"),
    ("Primes with primitive root 2.", 1, "3 5 11 13 19 29 37 53 59 61 67"),
    ("Primes of the form x^2+2y^2.", 1, "2 3 11 17 19 41 43 59 67 73 83"),
    ("Numbers of the form 2^i*3^j, with i, j >= 0.", 1, "1 2 3 4 6 8 9 12 16 18 24 27"),
    ("Numbers with exactly 3 ones in binary expansion.", 1, "7 11 13 14 19 21 22 25 26 28 35"),
    ("Numbers n such that base 2 representation has exactly 2 runs.", 1, "2 4 6 8 12 14 16 24 28 30 32"),
    ("Primes having only the digits 1, 3.", 1, "3 11 13 31 113 131 311 313 331 3313"),
    ("n written in base 3.", 0, "0 1 2 10 11 12 20 21 22 100 101"),
    ("Period 3: repeat [1, 0, 2].", 0, "1 0 2 1 0 2 1 0 2 1 0"),
    ("Gaussian binomial coefficient [ n,2 ] for q = 2.", 2, "1 7 35 155 651 2667 10795 43435"),
    ("[ n/3 ].", 0, "0 0 0 1 1 1 2 2 2 3 3"),
    ("2n+1 is prime.", 1, "1 2 3 5 6 8 9 11 14 15 18"),
    ("Binomial transform of [1, 2, 2, 2, ...].", 0, "1 3 7 15 31 63 127 255 511 1023"),
    ("E.g.f.: sec(x) (even powers only).", 0, "1 1 5 61 1385 50521 2702765"),
    (
        "Expansion of psi(q) in powers of q where psi() is a Ramanujan theta function.",
        0,
        "1 1 0 1 0 0 1 0 0 0 1",
    ),
]


@pytest.mark.parametrize(("name", "offset", "terms"), NAMES)
def test_the_terms_bear_the_paraphrase_out(name, offset, terms):
    def status(listed):
        return next(judge_entry(Entry(None, name, tuple(listed), offset), Catalog(), 10))[1].status

    listed = parse_terms(terms)
    assert status(listed) == "holds"
    listed[4] += 1
    assert status(listed) != "holds"


@pytest.mark.parametrize(
    ("name", "offset", "terms"),
    [
        ("Primes with digits in descending order that differ exactly by 1.", 1, "2 3 5 7 43 76543"),
        ("n-1, n+1, 1+n^2 and 1+n^4 are all prime numbers.", 1, "4 6 180 3390 18060 19380"),
        ("E.g.f.: Sum_{k>=0} a(k)x^(2k+1)/(2k+1)! = tan(x).", 0, "1 2 16 272 7936 353792"),
    ],
)
def test_a_right_name_that_is_read_in_part_does_not_fail(name, offset, terms):
    entry = Entry(None, name, tuple(parse_terms(terms)), offset)
    assert next(judge_entry(entry, Catalog(), 2))[1].status != "fails"
