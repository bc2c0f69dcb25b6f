"""The bounds on which the tails of sums rest, against the values of random terms."""

import os
import random

from flint import arb, ctx

from oeis_tool.compute.real.limits.growth import Tail
from oeis_tool.compute.real.limits.term import Term
from oeis_tool.compute.real.number import ball_of
from oeis_tool.errors import OeisToolError
from oeis_tool.notation.meanings import tree_of
from oeis_tool.sequence import open_sequence

ROUNDS = 6000 if os.environ.get("HYPOTHESIS_PROFILE") == "long" else 300
INDICES = ["k", "k+1", "2*k-3", "3*k+7", "k-9"]
OF_INTEGERS = """factorial doublefactorial Fibonacci Lucas Catalan Bell numbpart prime sigma psi tau phi mu
    harmonic omega sopfr digitsum hammingweight primepi Gamma zeta"""
OF_REALS = "sin cos tan log sqrt arctan tanh erf sinc abs floor ceiling round frac arcsinh"
SMALL = ["1/k", "k/7", "-k/3", "sqrt(k)", "log(k)", "5/k^2", "k^2/50", "(20-k)/9", "Pi*k", "(k-30)^2/99"]


def random_term(rng, depth):
    index, small, pick = rng.choice(INDICES), rng.choice(SMALL), rng.choice
    if not depth:
        return pick(
            [
                f"({small})",
                f"({index})",
                pick(["1", "2", "Pi", "(-3)", "1000", "(1/5)"]),
                f"{pick(OF_INTEGERS.split())}({index})",
                f"{pick(['exp', 'sinh', 'cosh', 'erfc', 'Ei'])}({small})",
                f"{pick(['2', '(1/3)', '(-2)', '(-1)', 'k', '(1+1/k)', '(2*k+1)'])}^({pick([index, small])})",
                f"binomial({index}, {pick([*INDICES, '3'])})",
            ]
        )
    x, y = (random_term(rng, rng.randrange(depth)) for _ in range(2))
    operated = f"({x} {pick('+-*/')} {y})"
    return pick(
        [operated, operated, f"{pick(OF_REALS.split())}({x})", f"({x})^{pick(['2', '(-3)', '(1/3)'])}"]
    )


def contradicts(bounds, value, k):
    size = abs(value)
    if bounds.is_zero:
        return not value.contains(0)
    is_outside = (bounds.low and size < bounds.low.at(k)) or (bounds.high and size > bounds.high.at(k))
    return bool(is_outside or value * bounds.sign < 0 or (bounds.sign and value.is_zero()))


def test_no_value_breaks_its_bounds():
    rng, environment = random.Random(1), open_sequence("a(n) = n").listing.evaluator
    checked, wrong = 0, []
    for _ in range(ROUNDS):
        text, start = random_term(rng, rng.randrange(4)), rng.choice([3, 5, 12, 40])
        term = Term(tree_of(text, ("k",)), "k", {}, environment)
        try:
            bounds = Tail(term.written_out(), is_whole=True).bounds(start)
            points = [start, start + 1, start + 6, 3 * start, 250] if bounds else []
            with ctx.workprec(300):
                for k in points:
                    value = ball_of(term.at(k), 300)
                    checked += 1
                    if not value.imag.contains(0) or contradicts(bounds, value.real, arb(k)):
                        wrong.append((text, start, k))
        except OeisToolError:
            continue
    assert checked > ROUNDS and wrong == []
