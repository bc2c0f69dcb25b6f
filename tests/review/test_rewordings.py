"""Wordings that only review reads, against terms that are worked out here."""

from math import comb, prod

import pytest
from sympy import factorint, isprime, totient

from oeis_tool.authoring.formulas import judge_entry
from oeis_tool.catalog import Catalog, Published
from oeis_tool.oeis.entry import Entry


def triangle(cell):
    return [cell(n, k) for n in range(7) for k in range(n + 1)]


def array(cell):
    return triangle(lambda line, i: cell(i, line - i))


CITED = {
    "A900001": Entry("A900001", "Pascal's triangle.", tuple(triangle(comb)), 0, keywords=("tabl",)),
    "A900002": Entry("A900002", "Odd numbers.", tuple(range(1, 400, 2)), 0),
    "A900003": Entry("A900003", "Cubes.", tuple(n**3 for n in range(30)), 0),
}
SEQUENCES = [
    ("A900003 - A900002.", 0, [n**3 - 2 * n - 1 for n in range(20)]),
    ("Position of 2*n^2+1 in A900002.", 0, [n * n for n in range(14)]),
    ("Convolution inverse of A900002.", 0, [1, -3, *(4 * (-1) ** n for n in range(15))]),
    ("{k : k^2 + 1 is prime}.", 1, [k for k in range(70) if isprime(k * k + 1)]),
    ("k is a term iff k^2 + 1 is prime.", 1, [k for k in range(70) if isprime(k * k + 1)]),
    ("Doubled numbers: n = 2*phi(n).", 1, [2**n for n in range(1, 13)]),
    ("a(n) = Min{x; x^2 > 10*n}.", 1, [4, 5, 6, 7, 8, 8, 9, 9, 10, 11, 11, 11]),
    ("Write n in 3-ary, sort digits into decreasing order.", 0, [0, 1, 2, 3, 4, 7, 6, 7, 8, 9, 12, 21]),
    ("Reverse and Add trajectory of 1.", 0, [1, 2, 4, 8, 16, 77, 154, 605, 1111, 2222]),
    ("a(n > 0) = n^2.", 1, [n * n for n in range(1, 15)]),
    ("Sum_{k=1..n} k^3 = binomial(n+1,2)^2.", 1, [comb(n + 1, 2) ** 2 for n in range(1, 15)]),
    ("If n = Product p_i^e_i then a(n) = Product (p_i - 1)*p_i^(e_i - 1).", 1, [*map(totient, range(1, 30))]),
    (
        "a(n) = Product (k_j), where n = Product (p_j^k_j).",
        1,
        [prod(factorint(n).values()) for n in range(1, 30)],
    ),
    ("The g.f. for the number of binary words is 1/(1-2*x).", 0, [2**n for n in range(15)]),
]
TABLES = [
    ("Array read by antidiagonals.", "G.f. of column k: 1/(1-k*x).", array(lambda n, k: k**n)),
    ("Array read by antidiagonals.", "Column k has e.g.f. exp(k*x).", array(lambda n, k: k**n)),
    ("Triangle.", "Row n gives the coefficients of (1+x)^n.", triangle(comb)),
    ("Triangle.", "Triangle whose (i,j)-th entry is binomial(i,j).", triangle(comb)),
    ("Triangle.", "Matrix inverse of A900001.", triangle(lambda n, k: (-1) ** (n - k) * comb(n, k))),
    ("Triangle.", "A900001 * A900001.", triangle(lambda n, k: 2 ** (n - k) * comb(n, k))),
]


def status(name, formula, offset, terms, keywords=()):
    catalog = Catalog()
    catalog.published |= {key: Published(entry, 0, [*entry.terms], True) for key, entry in CITED.items()}
    entry = Entry(None, name, tuple(map(int, terms)), offset, formulas=(formula,), keywords=keywords)
    return [*judge_entry(entry, catalog, 10)][-1][1].status


def planted(terms):
    return [*terms[:7], terms[7] + 1, *terms[8:]]


@pytest.mark.parametrize(("formula", "offset", "terms"), SEQUENCES)
def test_a_rewording_holds_only_on_the_right_terms(formula, offset, terms):
    assert status("A sequence.", formula, offset, terms) == "holds"
    assert status("A sequence.", formula, offset, planted(terms)) != "holds"


@pytest.mark.parametrize(("name", "formula", "terms"), TABLES)
def test_a_rewording_of_a_table_holds_only_on_the_right_terms(name, formula, terms):
    assert status(name, formula, 0, terms, ("tabl",)) == "holds"
    assert status(name, formula, 0, planted(terms), ("tabl",)) != "holds"
