"""Programs in their usual shapes, run in the real interpreters."""

from itertools import count

import pytest
from installed import needing

from oeis_tool.interpreters import Failure, Shape, published_programs, run_program

SQUARES = (0, 1, 4, 9, 16, 25, 36, 49)
PASCAL = (1, 1, 1, 1, 2, 1, 1, 3)
PRIMES = (2, 3, 5, 7, 11, 13, 17, 19)
FIBONACCI = (0, 1, 1, 2, 3, 5, 8, 13)

PROGRAMS = [
    ("pari", "a(n) = n^2 \\\\ _Your Name_, Jan 01 2026", Shape.TERM, SQUARES),
    ("pari", "{a(n, e=2) = /* } */\n  n^e}\nfor(n=0, 3, print1(a(n), \", \"))", Shape.TERM, SQUARES),
    ("pari", "allocatemem(2^30);\nA000290 = n -> n^2\nvector(3, n, A000290(n-1))", Shape.TERM, SQUARES),
    ("pari", "a(n) =\n  n^2\nprint(a(5))", Shape.TERM, SQUARES),
    ("pari", "a(n) = print(n); n\nA000290(n) = n^2", Shape.TERM, SQUARES),
    ("pari", "v = [0..9]\nfor(i=1, 9, v[i] *= v[i])\na(n) = v[n+1]", Shape.TERM, SQUARES),
    ("pari", "T(n,k) = binomial(n,k)", Shape.CELL, PASCAL),
    ("pari", "T(n,k) = binomial(n,k)\nrow(n) = vector(n+1, k, T(n,k-1))", Shape.ROW, PASCAL),
    ("pari", "isok(k) = isprime(k)", Shape.PREDICATE, PRIMES),
    ("pari", "list(lim) = primes([1, lim])", Shape.UP_TO, PRIMES),
    ("pari", 'lista(nn) = forprime(p=2, nn, print1(p, ", "))', Shape.UP_TO, PRIMES),
    ("pari", "tabl(m) = for(n=0, m, print(binomial(n)))", Shape.UP_TO, PASCAL),
    ("pari", 'forprime(p=2, , print1(p, ", "))', Shape.LIST, PRIMES),
    ("pari", "my(x='x+O('x^30)); concat(0, Vec(x/(1-x-x^2)))", Shape.LIST, FIBONACCI),
    ("pari", 'for(n=0, 20, write("b.txt", n, " ", n^2))', Shape.LIST, SQUARES),
    ("pari", "a(n) = 1/n^2\nconcat(0, vector(9, n, denominator(a(n))))", Shape.LIST, SQUARES),
    ("mathematica", "a[n_] := n^2; Array[a, 3, 0] (* a (* nested *) comment *)", Shape.TERM, SQUARES),
    ("mathematica", "a[0] = 0; a[1] = 1\na[n_] := a[n] = a[n-1] +\n a[n-2]", Shape.TERM, FIBONACCI),
    ("mathematica", "f[n_] := n^2; f /@ Range[0, 3]", Shape.TERM, SQUARES),
    ("mathematica", "T[n_, k_] := Binomial[n, k]", Shape.CELL, PASCAL),
    ("mathematica", "row[n_] := Table[Binomial[n, k], {k, 0, n}]", Shape.ROW, PASCAL),
    ("mathematica", "okQ[k_] := PrimeQ[k]", Shape.PREDICATE, PRIMES),
    ("mathematica", "Table[Binomial[n, k], {n, 0, 5}, {k, 0, n}] // TableForm", Shape.LIST, PASCAL),
    ("mathematica", "Do[If[PrimeQ[k], Print[k]], {k, 30}]", Shape.LIST, PRIMES),
    ("mathematica", "Range[0, 9]^2 (* A000290 *)\nRange[0, 9]^3 (* A000578 *)", Shape.LIST, SQUARES),
    ("python", "def a(n): return n*n\nprint([a(n) for n in range(3)])", Shape.TERM, SQUARES),
    ("python", "def a(n): return n*n\nif __name__ == '__main__': print('The squares')", Shape.TERM, SQUARES),
    ("python", "from math import comb\nT = lambda n, k: comb(n, k)", Shape.CELL, PASCAL),
    ("python", "import math\ndef row(n): return (math.comb(n, k) for k in range(n+1))", Shape.ROW, PASCAL),
    ("python", "def ok(k): return k > 1 and all(k % d for d in range(2, k))", Shape.PREDICATE, PRIMES),
    ("python", "def agen(a=0, b=1):\n while True: yield a; a, b = b, a+b", Shape.GENERATOR, FIBONACCI),
    ("python", "for n in range(-2, 20): print(n, n*n)", Shape.LIST, SQUARES),
    ("python", "for n in range(20): print(f'a({n}) = {n*n}')", Shape.LIST, SQUARES),
    ("python", "A000290_list = [n*n for n in range(20)]", Shape.LIST, SQUARES),
]  # fmt: skip


@pytest.mark.parametrize(("language", "text", "shape", "terms"), PROGRAMS)
def test_usual_shapes(language, text, shape, terms):
    outcome = run_program(needing(language), text, 8, 0, a_number="A000290")
    assert (outcome.terms, outcome.shape, outcome.failure) == (terms, shape, None)


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("pari", "T(n,k) = 10*n+k"),
        ("mathematica", "T[n_, k_] := 10 n + k"),
        ("python", "def T(n, k): return 10*n+k"),
    ],
)
def test_cells_are_the_callers_or_a_regular_triangle(language, text):
    endless = ((n, k) for n in count(2) for k in range(1, n + 1) if n % k == 0)
    assert run_program(needing(language), text, 6, 1, cells=endless).terms == (21, 22, 31, 33, 41, 42)
    assert run_program(language, text, 4, 1).terms == (11, 21, 22, 31)


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("pari", "T(n,k) = 10*n+k\nrow(n) = vector(n, k, T(n,k-1))"),
        ("mathematica", "T[n_, k_] := 10 n + k; row[n_] := Table[T[n, k-1], {k, n}]"),
        ("python", "def T(n, k): return 10*n+k\ndef row(n): return [T(n, k) for k in range(n)]"),
    ],
)
def test_a_mistake_in_a_row_is_not_hidden_by_its_cells(language, text):
    outcome = run_program(needing(language), text, 3, 1, cells=[(1, 1), (2, 1), (2, 2)])
    assert outcome.terms == (10, 20, 21)


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("pari", "a(n) = n^2 + 1\nprint([1, 4, 9, 16])"),
        ("mathematica", "a[n_] := n^2 + 1; {1, 4, 9, 16}"),
        ("python", "def a(n): return n*n + 1\nprint(1, 4, 9, 16)"),
    ],
)
def test_terms_written_out_do_not_speak_for_the_function(language, text):
    assert run_program(needing(language), text, 4, 1).terms == (2, 5, 10, 17)


def test_an_open_bracket_is_reported_without_the_driver():
    outcome = run_program(needing("mathematica"), "a[n_] := n^2\nTable[a[n], {n, 1, 10}", 4, 1)
    assert not outcome.terms and "oeis" not in outcome.reason


def test_a_negative_offset_and_a_search_from_zero():
    assert run_program(needing("pari"), "a(n) = n^3", 3, -2).terms == (-8, -1, 0)
    assert run_program("pari", "is(k) = issquare(k)", 3, 1, search_from=0).terms == (0, 1, 4)


def test_a_short_list_is_no_failure():
    outcome = run_program(needing("mathematica"), "RealDigits[Pi, 10, 5]", 20, 1)
    assert (outcome.terms, outcome.failure) == ((3, 1, 4, 1, 5), None)


def test_another_entrys_function_is_not_the_sequence():
    outcome = run_program(needing("pari"), "A000005(n) = numdiv(n)", 5, 1, a_number="A000290")
    assert (outcome.terms, outcome.failure) == ((), Failure.NO_TERMS)


def test_lines_numbered_past_the_offset_are_not_shifted():
    outcome = run_program("python", "for n in range(1, 9): print(n, n*n)", 5, 0)
    assert not outcome.terms
    assert "numbered from 1" in outcome.reason


@pytest.mark.parametrize("text", ["print(1, 4)", "print('1, 4')"])
def test_two_terms_or_a_numbered_line_is_not_guessed(text):
    outcome = run_program("python", text, 5, 1)
    assert (outcome.terms, outcome.failure) == ((), Failure.NO_TERMS)
    assert "two terms, or n and a(n)" in outcome.reason


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("print(2, 4)", (2, 4)),
        ("print([1, 4])", (1, 4)),
        ("print(1); print(4)", (1, 4)),
        ("print('a(1) = 4')", (4,)),
        ("for n in (1, 2): print(n, n + 3)", (4, 5)),
        ("def upto(m):\n for n in range(1, m // 10 + 1): print(n, n + 3)", (4, 5, 6, 7, 8)),
    ],
)
def test_short_output_with_one_meaning(text, terms):
    outcome = run_program("python", text, 5, 1)
    assert (outcome.terms, outcome.failure) == (terms, None)


def test_an_entrys_programs_are_told_apart():
    programs = published_programs(
        ["Range[5] (* _Your Name_, Jan 01 2026 *)", "a[n_] := n;", "Array[a, 5] (* or *) Table[n, {n, 5}]"],
        ["(PARI)", "a(n) = n", "(Haskell)", "a n = n", "(Python 3)", "def a(n):", "....return n"],
    )
    assert [(program.language, program.text) for program in programs] == [
        ("mathematica", "Range[5] (* _Your Name_, Jan 01 2026 *)"),
        ("mathematica", "a[n_] := n;\nArray[a, 5]"),
        ("mathematica", "Table[n, {n, 5}]"),
        ("pari", "a(n) = n"),
        ("python", "def a(n):\n    return n"),
    ]
