"""One meaning in four places: our evaluator, gp, the Wolfram Language and Python."""

import re
from contextlib import suppress
from fractions import Fraction
from functools import cache
from itertools import product
from pathlib import Path

import pytest
from exported import differences
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from installed import needing

import oeis_tool
from oeis_tool.export import LANGUAGES
from oeis_tool.interpreters import find_interpreter
from oeis_tool.library import CONSTANTS, FUNCTIONS, analytic, is_about_lists, manual, polynomials
from oeis_tool.tree.types import Type

pytestmark = pytest.mark.parametrize("language", LANGUAGES)

MANUAL = Path(__file__).parents[2] / "docs" / "export.md"
EDGE_TABLE = MANUAL.read_text(encoding="utf-8").partition("## Meanings at the edges")[2].replace("\\|", "|")
EDGES = re.findall(r"`([^`]+)` is (-?\d+)\b", EDGE_TABLE)
INTEGERS = ("-8", "-7", "-2", "-1", "0", "1", "2", "4", "5", "12", "121")
BEYOND_WOXI = "LambertW|Gamma|zeta"  # it leaves their floors unevaluated
NO_PROGRAM = "published|LeastRoot|GreatestRoot"  # the roots have one only as constants
FRACTIONS = ("-5/2", "1/3", "5/2")


def case(text, count, offset=1):
    sequence = oeis_tool.load(text, offset)
    sequence.budget.allow(5)
    return text, sequence.spec, sequence.terms(count)


def table_of(values):
    return ", ".join(f"a({i}) = {value}" for i, value in enumerate(values, 1))


def test_the_edge_table_of_the_manual(language):
    assert len(EDGES) > 30
    text, spec, terms = case(table_of(formula for formula, _ in EDGES), len(EDGES))
    assert terms == [int(value) for _, value in EDGES]
    assert differences(language, [(text, spec, terms)]) == []


def as_integer(function, args):
    name = function.name
    call = f"{name}{args[0]}({args[1]})" if name.endswith("_") else f"{name}({', '.join(args)})"
    if function.gives in (Type.CONDITION, Type.INTEGER):
        return f"[{call}]" if function.gives is Type.CONDITION else call
    call = f"abs({call})" if name == "arctanh" else call  # our balls cannot show that it is real
    return f"floor(997*{call} + 1/7)" if function.gives is Type.REAL else f"numerator(7*{call})"


def arguments(function):
    if function.gives is Type.REAL:
        return [
            (*["3"] * (len(function.params) - 1), x)
            for x in ("1/3", "3/2")[: 2 - (function.name == "arctanh")]
        ]
    takes_fractions = function.takes is not Type.INTEGER or function.gives is Type.CONDITION
    if len(function.params) == 1 and not function.accepts(2):
        return [(x,) for x in INTEGERS + FRACTIONS * takes_fractions]
    few = ("-3", "-2", "0", "1", "2", "12", *["5/2"] * takes_fractions)
    return [*product(few, repeat=2)]


def in_domain(function):
    candidates = arguments(function)
    names = "mn"[: len(candidates[0])]
    value = oeis_tool.formula(as_integer(function, names), *names)
    for args in candidates:
        with suppress(oeis_tool.OeisToolError):
            value(*map(Fraction, args))
            yield args


@cache
def every_function():
    """Call each function with written arguments, and with ones of which the printer can know nothing."""
    cases = []
    for function in FUNCTIONS:
        if function.name in ("eta", "theta_3", "theta_4"):
            continue  # power series only, which test_kinds.py runs
        if function in analytic.SPECIAL or function.name == "published":
            continue  # tests/constants runs these
        if function in polynomials.ENTRIES:
            continue  # test_series_programs.py runs these
        if is_about_lists(function):
            continue  # test_lists.py runs these
        valid = [*in_domain(function)]
        assert valid, function.signature
        cases.append(case(table_of(as_integer(function, args) for args in valid), len(valid)))
        if function.gives is not Type.REAL and not function.name.endswith("_"):
            names = "uv"[: len(valid[0])]
            lists = (
                ", ".join(f"{name}({i}) = {args[column]}" for i, args in enumerate(valid, 1))
                for column, name in enumerate(names)
            )
            hidden = as_integer(function, [f"{name}(n)" for name in names])
            cases.append(case(f"a(n) = {hidden}; {'; '.join(lists)}", len(valid)))
    cases += [case(f"a(n) = floor(99*n*{name}^2 + 1/7)", 3) for name in CONSTANTS if name != "i"]
    return cases


def test_every_function_of_the_table(language):
    cases = every_function()
    if find_interpreter(needing(language)).name == "woxi":
        cases = [one for one in cases if not re.search(BEYOND_WOXI, one[0])]
    assert differences(language, cases) == []


def test_the_examples_of_the_library(language):
    examples = [
        example for items in manual.sections().values() for item in items for example in item.examples
    ]
    examples = [example for example in examples if not re.search(NO_PROGRAM, example)]
    if find_interpreter(needing(language)).name == "woxi":
        # It cannot parse 5! == 120, though it does 120 == 5!; nor compare the values of special functions.
        special = {example for function in analytic.SPECIAL for example in function.examples.split("; ")}
        examples = [example for example in examples if example not in special]
        examples = [
            example for example in examples if not re.search(rf"{BEYOND_WOXI}|Root|Integral|\d! =", example)
        ]
    cases = [case(f"a(n) = if({example}, n, 0)", 2) for example in examples]
    assert differences(language, cases) == []


def expressions(variables, depth):
    leaf = st.sampled_from([*variables, *variables, "0", "1", "2", "3", "7"])
    if depth == 0:
        return leaf
    x, deeper = expressions(variables, depth - 1), expressions([*variables, k := "kjd"[depth - 1]], depth - 1)
    test = st.one_of(
        st.builds("({}) {} ({})".format, x, st.sampled_from(["=", "!=", "<", "<=", ">"]), x),
        st.builds("{}({})".format, st.sampled_from(["isprime", "iseven", "issquare", "issquarefree"]), x),
        st.builds("not divides({}, {}) or n > 2".format, x, x),
    )
    binary = ["({}) + ({})", "({}) - ({})", "({})*({})", "({})/(2*({}) + 1)", "({})/2 - ({})",
              "({}) mod (2*({}) - 1)", "({})^(floor({}) mod 3)", "(({})^2 + 1)^(floor({}) mod 4 - 2)",
              "(-1)^floor({})*({})", "binomial({}, floor({}) mod 7 - 2)", "max({}, {})",
              "gcd(floor({}), ceiling({}))", "floor(({})/(2*({}) - 3))"]  # fmt: skip
    unary = ["-({})", "round({})", "ceiling(({})/3)", "abs({})", "frac({})", "sigma(floor({}) mod 30 + 1)",
             "digitsum(abs(floor({})))", "(floor({}) mod 5)!", "2^(floor({}) mod 9) mod 7"]  # fmt: skip
    domains = [f"{k}=0..n", f"{k}=-2..n/2", f"{k}=n/3..3", f"{k}|n^2+1", f"{k}=1..4, {k} != n"]
    return st.one_of(
        leaf,
        st.builds(str.format, st.sampled_from(binary), x, x),
        st.builds(str.format, st.sampled_from(binary), x, x),
        st.builds(str.format, st.sampled_from(unary), x),
        st.builds("if({}, {}, {})".format, test, x, x),
        st.builds(
            "({}_{{{}}} ({}))".format, st.sampled_from(["Sum", "Product"]), st.sampled_from(domains), deeper
        ),
    )


SHAPES = ["a(n) = numerator({1})", "a(n) = floor({1})", "a({0}) = 1; a(n) = floor({1}) - a(n-1)"]
DEFINITIONS = st.tuples(st.sampled_from(SHAPES), st.integers(-3, 1), expressions(["n"], 3))


@settings(
    max_examples=settings().max_examples // 25,
    phases=[Phase.generate],  # each example starts an interpreter, and names the definitions that differ
    suppress_health_check=list(HealthCheck),
)
@given(definitions=st.lists(DEFINITIONS, min_size=30, max_size=30))
def test_random_definitions(language, definitions):
    cases = []
    for shape, offset, body in definitions:
        try:
            cases.append(case(shape.format(offset, body), 7, offset))
        except oeis_tool.OeisToolError:
            continue  # such as a division by zero
    assert cases
    assert differences(language, cases) == []
