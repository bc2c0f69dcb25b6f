"""A run that the first release saved goes on from where it stopped. See stored/README.md."""

import hashlib
import json
import shutil
from fractions import Fraction
from functools import cache
from itertools import accumulate, count, islice
from math import comb, factorial, gcd, isqrt, lcm, prod
from pathlib import Path

import pytest
from sympy import (
    E,
    andre,
    bell,
    catalan,
    divisor_sigma,
    divisors,
    factorint,
    fibonacci,
    floor,
    isprime,
    partition,
    pi,
    primefactors,
    primerange,
    totient,
)

STORED = Path(__file__).parent / "stored"
CHECKPOINT = Path(".b.txt.checkpoint")
MORE = 12  # terms to ask for beyond the saved ones


def folds(n):
    return (
        sum(k * k for k in range(1, n + 1) if gcd(n, k) == 1)
        - sum(d for d in divisors(n) if 1 < d < n)
        + prod(p + 1 for p in primefactors(n) if p != 3)
        + sum(p * e for p, e in factorint(n).items() if e >= 2)
    )


def other_folds(n):
    small = [d for d in divisors(n) if d * d <= n]
    return max(small) + min(n // d for d in small) + lcm(*range(1, n + 1)) + gcd(2 * n, 3 * n)


def conditions(n):
    applies = (not isprime(n) and n > pi**2) or n % 7 == 0
    return floor(n * E) if applies else -((n + isqrt(5 * n * n)) // 2)


@cache
def stern(n):
    if n < 2:
        return n
    return stern(n // 2) + stern(n // 2 + 1) if n % 2 else stern(n // 2)


@cache
def with_helper(n):
    if n == -1:
        return 5
    return with_helper(n - 1) + (2 * n + 1 if n % 2 == 0 else -1)


@cache
def stirling(n, k):
    return int(n == k) if n == 0 or k == 0 else stirling(n - 1, k - 1) + k * stirling(n - 1, k)


def dissonances(n):
    return [n + sum(e * (p - 1) for p, e in factorint(k).items()) for k in range(1, n + 1) if gcd(n, k) == 1]


def distinct_partitions(n):
    ways = [1] + [0] * n
    for part in range(1, n + 1):
        for total in range(n, part - 1, -1):
            ways[total] += ways[total - part]
    return ways[n]


def harmonic_numerator(n):
    return sum(Fraction(1, k) for k in range(1, n + 1)).numerator


def each(term, offset):
    return offset, lambda: map(term, count(offset))


def by_rows(row, offset):
    return offset, lambda: (term for n in count(offset) for term in row(n))


def those(condition, value=int):
    return 1, lambda: filter(condition, map(value, count(1)))


# The folder in stored/checkpoints: the definition as it was typed, and its offset and terms by other means.
# A checkpoint holds a digest of its definition, so none of these may be reworded.
RUNS = {
    "folds": (
        "a(n) = Sum_{k=1..n, gcd(n,k) = 1} k^2 - Sum_{d|n, 1 < d < n} d"
        " + Product_{p|n, p != 3} (p+1) + Sum_{p^e||n, e >= 2} p*e",
        each(folds, 1),
    ),
    "other-folds": (
        "a(n) = Max_{d|n, d^2 <= n} d + Min_{d|n, d^2 >= n} d + lcm_{k=1..n} k + gcd_{k=2..3} k*n",
        each(other_folds, 1),
    ),
    "conditions": (
        "a(n) = floor(n*e) if (not isprime(n) and n > Pi^2) or n mod 7 = 0, otherwise -floor(n*phi)",
        each(conditions, 1),
    ),
    "recurrence": ("a(0) = 0, a(1) = 1, a(2n) = a(n), a(2n+1) = a(n) + a(n+1)", each(stern, 0)),
    "recurrence-cases": (
        "a(-1) = 5; a(n) = a(n-1) + b(n) if n is even, otherwise a(n-1) - 1; b(n) = 2*n + 1",
        each(with_helper, -1),
    ),
    "multiplicative": (
        "Multiplicative with a(2^e) = 1, a(p^e) = e + 1 for p > 2",
        each(lambda n: sum(d % 2 for d in divisors(n)), 1),
    ),
    "fraction": ("Numerator of Sum_{k=1..n} 1/k", each(harmonic_numerator, 1)),
    "partial-sums": ("Partial sums of A000010", (1, lambda: accumulate(map(totient, count(1))))),
    "euler-transform": ("Euler transform of period 2 sequence [1, 0, ...]", each(distinct_partitions, 0)),
    "triangle": ("A397104", by_rows(dissonances, 1)),
    "triangle-recurrence": (
        "T(0,0) = 1; T(n,k) = T(n-1,k-1) + k*T(n-1,k) for 0 <= k <= n",
        by_rows(lambda n: [stirling(n, k) for k in range(n + 1)], 0),
    ),
    "row-sums": ("Row sums of A397104", each(lambda n: sum(dissonances(n)), 1)),
    "array": (
        "Square array read by antidiagonals: A(n,k) = k^n",
        by_rows(lambda d: [(d - n) ** n for n in range(d + 1)], 0),
    ),
    "array-ascending": (
        "Square array read by ascending antidiagonals: A(n,k) = 100*n + k, n >= 1, k >= 2",
        by_rows(lambda d: [100 * n + d + 2 - n for n in range(d, 0, -1)], 1),
    ),
    "search": ("Numbers k such that k mod 5000 < 4", those(lambda k: k % 5000 < 4)),
    "search-in-words": (
        "Numbers k such that sigma(k) > 2*k and k is not divisible by 3",
        those(lambda k: divisor_sigma(k) > 2 * k and k % 3),
    ),
    "primes": (
        "Primes p such that p + 2 is prime",
        (1, lambda: (p for p in primerange(10**4) if isprime(p + 2))),
    ),
    "primes-of-a-form": ("Primes of the form k^2 + 1", those(isprime, lambda k: k * k + 1)),
    "least": (
        "Least k such that k^2 > 10^6*n",
        each(lambda n: isqrt(10**6 * n) + 1, 1),
    ),
    "gf-product": ("G.f.: Product_{k>=1} 1/(1-x^k)", each(partition, 0)),
    "gf-eta": ("Expansion of q^(-1/24)*eta(q^2)/eta(q) in powers of q", each(distinct_partitions, 0)),
    "gf-implicit": (
        "E.g.f. A(x) satisfies 2*A'(x) = 1 + A(x)^2, with a(0) = 1",
        each(andre, 0),
    ),
    "gf-reversion": ("G.f.: (1/x)*Series_Reversion(x - x^2)", each(catalan, 0)),
    "gf-integral": ("E.g.f.: 1 + Integral exp(x + exp(x) - 1) dx", each(bell, 0)),
    "gf-two-variables": ("G.f.: 1/(1-x-x*y)", by_rows(lambda n: [comb(n, k) for k in range(n + 1)], 0)),
    "constants": (
        "a(n) = 10*A999004(n) + A999005(n)",
        each(lambda n: 10 * (22 * 10 ** (n - 1) // 7 % 10) + 2 - n % 2, 1),
    ),
    "entry": ("a(n) = A999002(n+1) - n", each(lambda n: fibonacci(n + 1) - n, 1)),
    "program": ("a(n) = A999003(n) + 1", each(lambda n: factorial(n) + 1, 1)),
}
# How far each had got, if not to "20 terms". A table is saved by whole rows.
EXTENTS = {
    "triangle": "22 terms",
    "triangle-recurrence": "15 terms",
    "array": "15 terms",
    "array-ascending": "15 terms",
    "gf-two-variables": "15 terms",
    "search": "3 terms, with the search complete below k = 3000",
    "search-in-words": "20 terms, with the search complete below k = 281",
    "primes": "20 terms, with the search complete below p = 312",
    "primes-of-a-form": "20 terms, with the search complete below k = 111",
    "least": "3 terms, with the search for the next complete below k = 1200",
}


def lines(terms, offset):
    return "".join(f"{n} {term}\n" for n, term in enumerate(terms, offset)).encode()


def restore(name):
    shutil.copytree(STORED / "checkpoints" / name, ".", dirs_exist_ok=True)
    shutil.copytree(STORED / "sequences", "sequences")


def go_on(run, name, total):
    definition, (offset, _) = RUNS[name]
    return run("bfile", definition, total, "--offset", offset, "-o", "b.txt", "--mirror", STORED / "mirror")


def move_checkpoint(**point):
    """Change the place from which the run goes on, and seal the record as format 1 does."""
    record = json.loads(CHECKPOINT.read_bytes())
    del record["seal"]
    record["mark"]["point"] |= point
    seal = hashlib.sha256(json.dumps(record, sort_keys=True).encode()).hexdigest()
    CHECKPOINT.write_text(json.dumps(record | {"seal": seal}))


def test_every_stored_run_is_tested():
    assert {folder.name for folder in (STORED / "checkpoints").iterdir()} == RUNS.keys()


@pytest.mark.parametrize("name", RUNS)
def test_a_stored_run_goes_on(run, name):
    _, (offset, terms) = RUNS[name]
    extent = EXTENTS.get(name, "20 terms")
    total = int(extent.split()[0]) + MORE
    restore(name)
    result = go_on(run, name, total)
    assert result.exit_code == 0, result.stderr
    assert f"going on from the checkpoint: {extent}." in result.stderr
    assert Path("b.txt").read_bytes() == lines(islice(terms(), total), offset)


# A run that started again would end with the same file. So these two move the saved place past a solution,
# which only a run that begins at that very place will miss.


def test_a_search_begins_at_the_saved_candidate(run):
    restore("search")
    move_checkpoint(position=5002)
    go_on(run, "search", 6)
    assert Path("b.txt").read_bytes() == lines([1, 2, 3, 5002, 5003, 10000], 1)


def test_an_unfinished_term_begins_at_the_saved_candidate(run):
    restore("least")
    move_checkpoint(candidate=7777)
    go_on(run, "least", 5)
    assert Path("b.txt").read_bytes() == lines([1001, 1415, 1733, 7777, 2237], 1)
