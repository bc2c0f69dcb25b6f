"""The plain evaluator's shortcuts: for backward recurrences, and for binomials along a sum."""

import random
import tracemalloc
from collections import deque
from itertools import islice

import pytest
from sympy import binomial, fibonacci

import oeis_tool
from oeis_tool.compute.exact.binomials import stepping_binomial
from oeis_tool.errors import OeisToolError


def terms(definition, count):
    return [*islice(oeis_tool.load(definition, offset=1).listing, count)]


def test_a_backward_recurrence_runs_in_flat_memory():
    listed = iter(oeis_tool.load("a(0) = 0, a(1) = 1; a(n) = (a(n-1) + a(n-2)) mod 10^9").listing)
    tracemalloc.start()
    try:
        [last] = deque(islice(listed, 20_001), 1)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert last == fibonacci(20_000) % 10**9
    assert peak < 1_500_000  # all the values would take 3 MB


def test_forgotten_values_are_found_again():
    found = terms("a(n) = b(20000*(n mod 2) + n); b(0) = 0; b(n) = b(n-1) + n", 6)
    assert found == [m * (m + 1) // 2 for m in (20001, 2, 20003, 4, 20005, 6)]


def test_a_deep_recurrence_needs_no_value_that_it_skips():
    assert terms("a(n) = b(10000*n); b(0) = 0; b(n) = b(n-2) + 1", 2) == [5000, 10000]
    skipping = "a(n) = b(1000*n); b(0) = 0, b(1) = 0, b(2) = 0; b(n) = b(n-2) - b(n-3) + (999 - n)/(999 - n)"
    assert terms(skipping, 1) == terms(skipping.replace("(999 - n)/(999 - n)", "1"), 1)


def test_an_error_deep_in_a_recurrence_is_reported():
    with pytest.raises(OeisToolError, match="division by zero"):
        terms("a(n) = b(10000*n); b(0) = 0; b(n) = b(n-1) + floor(1/(n - 5000))", 1)


def test_binomials_from_their_neighbours():
    choose, steps, n, k = stepping_binomial(), random.Random(1), 80, 40
    for _ in range(3000):
        n, k = (n + steps.randint(-7, 7)) % 140, (k + steps.randint(-7, 7) + 5) % 140 - 5
        assert choose(n, k) == binomial(n, k)
