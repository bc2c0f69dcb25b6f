"""Proved ranges against brute force, on random forms and conditions."""

import random
from collections import Counter
from itertools import product
from math import inf

import pytest
from sympy import isprime

import oeis_tool
from oeis_tool.errors import OeisToolError

LIMIT = 24  # the largest n
# Each with whether its variable may be negative. All are over LIMIT + 9 outside the box.
TERMS = {
    "@": False, "2*@": False, "@^2": True, "3*@^2": True, "@^3": False, "@^4": True, "2^@": False,
    "2*3^@": False, "@*(@+1)/2": True, "@*(3*@-1)/2": True, "(@-2)^2": True, "@^2-3*@": True,
    "abs(@)": True, "@^2+@^3": False, "@*2^@": False, "3*@/2": False,
}  # fmt: skip
CROSS = ["", "", "", " + x*y", " + x^2*y", " - 1", " + 2"]
TESTS = ["x <= y", "x < y", "y <= x", "x != y", "isprime(x)", "isprime(y)", "x + y >= 3", "x <= 4", "y <= 3",
         "x mod 2 = 1", "2*x <= y + 1", "x^2 >= y", "x*y <= 6", "y > 1",
         "x < y/2", "y/3 > x/2", "x < 7/2", "x = y + 1", "x^2 < 10", "2^x > y"]  # fmt: skip
BOX = 36


def python(text):
    text = text.replace("^", "**").replace(" mod ", " % ").replace(" = ", " == ")
    return eval(f"lambda x, y, z=0: {text}", {"isprime": isprime})


def case(seed):
    """Give a form, its conditions, and each solution within the box with its value."""
    chance = random.Random(seed)
    names, cross = "xyz"[: chance.choice([2, 2, 2, 3])], chance.choice(CROSS)
    terms = [chance.choice([term for term in TERMS if len(names) < 3 or "^" in term]) for _ in names]
    starts = [chance.choice([0, 0, 1, 2, *[-inf] * (TERMS[term] and "x" not in cross)]) for term in terms]
    form = " + ".join(term.replace("@", name) for term, name in zip(terms, names, strict=True)) + cross
    tests = chance.sample(TESTS, chance.choice([0, 1, 1, 2]))
    value, holds = python(form), python(" and ".join(tests) or "True")
    box = BOX if len(names) < 3 else 10
    points = product(*(range(max(start, -box), box + 1) for start in starts))
    ranges = [f"{x} in Z" if start < 0 else f"{x} >= {start}" for x, start in zip(names, starts, strict=True)]
    return form, ", ".join(ranges + tests), [(point, value(*point)) for point in points if holds(*point)]


def check(seed):
    form, head, solutions = case(seed)
    for relation, holds in (("=", lambda x, n: x == n), ("<=", lambda x, n: x <= n)):
        line = f"a(n) = Sum_{{{head}, {form} {relation} n}} (x^2 + 7*y + 1)"
        small = [(point, value) for point, value in solutions if value <= LIMIT]
        wanted = [sum(x * x + 7 * y + 1 for (x, y, *_), v in small if holds(v, n)) for n in range(LIMIT + 1)]
        assert oeis_tool.load(line, offset=0).terms(LIMIT + 1) == wanted, line
    ways = Counter(value for _, value in solutions)
    for test, least in ((f"Any_{{{head}}} (k = {form})", 1), (f"(Sum_{{{head}, k = {form}}} 1) >= 2", 2)):
        wanted = [k for k in range(LIMIT + 1) if ways[k] >= least]
        assert oeis_tool.load(f"Numbers k >= 0 such that {test}").terms(len(wanted)) == wanted, test


@pytest.mark.parametrize("seed", range(2, 7))
def test_sums_and_searches_over_solutions_equal_brute_force(seed):
    check(seed)


@pytest.mark.parametrize(
    ("line", "variable"),
    [
        ("Numbers k such that k = x^2 - y^2 for some x >= 0, y >= 0", "x"),
        ("Numbers of the form x^3 + y^3, where x and y are integers", "x"),
        ("Numbers of the form x^2 + 3*x*y + y^2, where x and y are integers", "x"),
        ("Numbers k such that k*2^j + 1 is prime for some j >= 1", "j"),
        ("Numbers of the form x^2 + (y mod 3) with x, y >= 0", "y"),
        ("a(n) = Sum_{i*j=n-1, i>=0, j>=0} 1", "i"),
    ],
)
def test_a_variable_without_a_proved_bound_is_refused(line, variable):
    with pytest.raises(OeisToolError, match=f"no bound on {variable} .* the range {variable} = "):
        oeis_tool.load(line)
