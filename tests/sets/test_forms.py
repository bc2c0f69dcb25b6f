"""Numbers of a form, far beyond their first terms, against brute force and classical theorems."""

from collections import Counter
from itertools import combinations, combinations_with_replacement, islice, product
from pathlib import Path

import pytest
from exported import differences
from sympy import factorint, isprime, primerange

import oeis_tool
from oeis_tool.errors import OeisToolError
from oeis_tool.export import LANGUAGES


def below(limit, values):
    return sorted({value for value in values if value < limit})


def sums(limit, tuples):
    return below(limit, map(sum, tuples))


SQUARES = [x * x for x in range(1, 45)]
TWO_CUBES = Counter(x**3 + y**3 for y in range(101) for x in range(1, y + 1))
FAR = {
    "Numbers that are the sum of 2 squares":
        lambda: [k for k in range(5000) if all(p % 4 != 3 or e % 2 == 0 for p, e in factorint(k).items())],
    "Primes of the form x^2 + y^2": lambda: [p for p in primerange(9000) if p % 4 != 3],
    "Primes of the form x^2 + x*y + 2*y^2, where x and y are integers":
        lambda: [p for p in primerange(3000) if p % 7 in (0, 1, 2, 4)],
    "Numbers of the form 2^i*3^j, i >= 0, j >= 0":
        lambda: below(10**25, (2**i * 3**j for i in range(90) for j in range(60))),
    "Numbers of the form 10^9 + x^2 + y^2":
        lambda: [10**9 + k for k in sums(900, product([0, *SQUARES], repeat=2))],
    "Numbers that are the sum of 4 nonzero squares":
        lambda: sums(1900, combinations_with_replacement(SQUARES, 4)),
    "Numbers that are the sum of 4 distinct nonzero squares": lambda: sums(1900, combinations(SQUARES, 4)),
    "Numbers that are the sum of a prime and twice a square":
        lambda: below(500, (p + 2 * x * x for p in primerange(500) for x in range(16))),
    "Sums of 2 distinct primes": lambda: sums(3000, combinations(primerange(3000), 2)),
    "Numbers of the form x^2 + 2*y^2 + z + 3 with 0 <= x < y <= z and z prime": lambda: below(
        900, (x * x + 2 * y * y + z + 3 for x, y in combinations(range(30), 2) for z in primerange(y, 900))),
    "Numbers that are the sum of 2 positive cubes in at least 2 ways": lambda: below(10**6, (
        k for k, ways in TWO_CUBES.items() if ways > 1)),
    "Numbers that are not the sum of 3 squares":
        lambda: below(300, (4**i * (8 * j + 7) for i in range(5) for j in range(40))),
    "Numbers of the form p*q^2, where p and q are distinct primes":
        lambda: [k for k in range(1, 3000) if sorted(factorint(k).values()) == [1, 2]],
    "Powerful numbers": lambda: [k for k in range(1, 20000) if 1 not in factorint(k).values()],
    "Perfect powers": lambda: below(10**6, (x**e for x in range(1, 1000) for e in range(2, 20))),
    "Odd 7-smooth numbers":
        lambda: below(10**12, (3**i * 5**j * 7**k for i, j, k in product(range(26), repeat=3))),
    "Mersenne primes": lambda: [2**e - 1 for e in range(700) if isprime(2**e - 1)],
}  # fmt: skip


@pytest.mark.parametrize("line", FAR)
def test_terms(line):
    wanted = FAR[line]()
    sequence = oeis_tool.load(line)
    assert sequence.terms(len(wanted)) == wanted


@pytest.mark.parametrize("line", [*FAR][:4])
def test_the_reading_is_a_definition_of_the_same_terms(line):
    sequence = oeis_tool.load(line)
    assert oeis_tool.load(sequence.reading).terms(12) == sequence.terms(12)


EXPORTED = [
    "Numbers of the form 2^i*3^j, i >= 0, j >= 0",
    "Primes of the form x^2 + y^2",
    "Numbers that are the sum of 2 nonzero squares in exactly 2 ways",
    "Numbers that are not the sum of 3 squares",
    "Number of integer solutions to x^2 + x*y + y^2 = n",
    "a(n) = Sum_{i*j=n} i^j",
    "a(n) = Max_{i+j+k=n} i*j*k",
    "a(n) = sigma(n-th powerful number)",
    "a(n) = n-th number coprime to n",
    "Numbers k such that k + 1 is in A003586",
    "Numbers k such that 2*k is in A000566",
    "a(n) = multiplicative order of 2 mod 2*n-1",
]


@pytest.mark.parametrize("language", LANGUAGES)
def test_programs_give_the_same_terms(language):
    sequences = {line: oeis_tool.load(line) for line in EXPORTED}
    assert differences(language, [(line, one.spec, one.terms(8)) for line, one in sequences.items()]) == []


@pytest.mark.parametrize(
    "line", ["Numbers of the form 2^i*3^j", "Numbers that are the sum of 4 nonzero squares"]
)
def test_a_bfile_goes_on_from_its_checkpoint(run, line):
    assert run("bfile", line, 1500, "-o", "b.txt").exit_code == 0
    result = run("bfile", line, 2500, "-o", "b.txt")
    assert result.exit_code == 0
    assert "afresh" not in result.output
    terms = [int(row.split()[1]) for row in Path("b.txt").read_text().splitlines()]
    assert terms == oeis_tool.load(line).terms(2500)


def test_a_form_with_few_values_gives_them_all_and_then_an_error():
    terms = iter(oeis_tool.load("Numbers of the form x^2 + y^2 with x^2 + y^2 < 10"))
    assert list(islice(terms, 7)) == [0, 1, 2, 4, 5, 8, 9]
    with pytest.raises(OeisToolError, match="up to 4,000 digits"):
        next(terms)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("Primes of the form 2*x^2 + x*y + 3*y^2", "say whether x, y >= 0"),
        ("Numbers of the form p*q^2", "say what p and q are"),
        ("Number of ways to write n as x^2 + y^2", "say where the variables start"),
        ("Number of ways to write n as the sum of 2 primes", "with and without their order"),
        ("Number of ways to write n as the sum of a square and a prime", "order and signs"),
        ("Sums of two twin primes", "or a pair of them"),
        ("Numbers that are the sum of 2 cubes", "positive or nonnegative"),
        ("Numbers k of the form 4*k + 1", "k is the number itself"),
        ("Numbers that are the product of two triangular numbers greater than 1", "unexpected|too early"),
    ],
)
def test_what_has_two_senses_is_refused(line, cause):
    with pytest.raises(OeisToolError, match=cause):
        oeis_tool.load(line)


@pytest.mark.parametrize(
    ("line", "wanted"),
    [
        ("Numbers k such that k is not of the form x^2 + 1, k > 5", [6, 7, 8, 9, 11]),
        ("a(n) = number of divisors of n of the form 3*j+1 for n >= 3", [1, 2, 1, 1, 2]),
        ("T(n,k) = number of ways to write n as x + k*y with x, y >= 0, for 1 <= k <= n", [2, 3, 2, 4, 2, 2]),
        ("Numbers k such that the number of solutions to x + y = k in primes is 3", [10, 14]),
    ],
)
def test_a_condition_on_another_letter_stays_outside_the_form(line, wanted):
    assert oeis_tool.load(line).terms(len(wanted)) == wanted


def test_an_assumed_start_gets_a_note():
    assert any("i, j >= 0 is assumed" in note for note in oeis_tool.load("a(n) = Sum_{i+j=n} i*j").notes)


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("Least k such that k is the sum of 2 positive cubes in exactly n ways", [2, 1729, 87539319]),
          # A011541
        ("Least k such that k is the sum of 5 distinct positive n-th powers in exactly 3 ways",
         [18, 127, 1548, 16834]),  # A375329
        ("Least k such that k is the sum of 2 nonzero squares and n divides k", [2, 2, 18, 8, 5, 18, 98, 8]),
    ],
)  # fmt: skip
def test_the_least_value_of_a_form(text, terms):
    assert oeis_tool.load(text).terms(len(terms)) == terms
