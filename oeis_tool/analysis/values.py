"""Finding that a search is for the values of a form, which can be listed without trying every number."""

from dataclasses import dataclass, replace

from oeis_tool.analysis.chains import Chain, chain_of
from oeis_tool.library import builtin
from oeis_tool.library.sets import NamedSet
from oeis_tool.notation.meanings import tree_of
from oeis_tool.tree.conditions import RELATES, all_of, conjuncts, equated
from oeis_tool.tree.forms import Form, Search
from oeis_tool.tree.nodes import ONE, Call, Compare, Expr, Fold, Num, Relation, Var
from oeis_tool.tree.types import Type
from oeis_tool.tree.variables import free_variables, substitute

_SMALL_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19)


@dataclass(frozen=True)
class Values:
    """What `value` can be, where its variables meet the conditions."""

    value: Expr
    variables: tuple[str, ...]
    conditions: tuple[Expr, ...]
    ways: tuple[Relation, int] = (">=", 1)  # in how many a term must arise
    written: Expr | None = None  # the test that says just this; without one, it holds of the terms above 1

    def suffices(self, ways: int) -> bool:
        relation, wanted = self.ways
        return bool(RELATES[relation](ways, wanted))


def values_of(form: Form) -> Values | None:
    """Find a form that the terms of a search must have: one that is written, or that of a named set."""
    if not (isinstance(form, Search) and form.lists_candidates):
        return None
    tests = conjuncts(form.condition)
    written = (_written(test, form.var) for test in tests)
    implied = (_implied(test, form.var) for test in tests)
    return next(filter(None, written), None) or next(filter(None, implied), None)


def other_tests(search: Search, values: Values) -> Expr | None:
    """Give what a value of the form must meet to be a term."""
    return all_of(test for test in conjuncts(search.condition) if test is not values.written)


def _written(test: Expr, var: str) -> Values | None:
    match test:
        case Fold("Any") if test.ends:
            values = _equated(chain_of(test), var)
        case Compare((Fold("Sum") as count, Num(wanted)), (relation,)) if count.ends:
            values = _equated(chain_of(count), var)
            values = values and replace(values, ways=(relation, wanted))
        case _:
            return None
    return replace(values, written=test) if values and not values.suffices(0) else None


def _equated(chain: Chain, var: str) -> Values | None:
    if not chain.is_infinite or chain.body != ONE or var in chain.variables:
        return None
    for equation in chain.conditions:
        if (value := equated(var, equation)) and var not in free_variables(value):
            others = (substitute(one, {var: value}) for one in chain.conditions if one is not equation)
            return Values(value, chain.variables, tuple(others))
    return None


def _implied(test: Expr, var: str) -> Values | None:
    if not (text := _form_of(test, Var(var))):
        return None
    fold = substitute(tree_of(text, ("n",), Type.CONDITION), {"n": Var(var)})
    assert isinstance(fold, Fold)
    return _equated(chain_of(fold), var)


def _form_of(test: Expr, k: Var) -> str:
    """Say, as a condition on n, what form the numbers above 1 have that pass a test."""
    match test:
        case Call(_, (x,)) if x == k and isinstance(entry := builtin(test), NamedSet):
            return entry.form
        case Call("iscube", (x,)) if x == k:
            return "Any_{x>=1} (x^3 = n)"
        case Call("isnthpower", (x, Num(power))) if x == k and power > 1:
            return f"Any_{{x>=1}} (x^{power} = n)"
        case Call("ispowerof", (x, Num(base))) if x == k and base > 1:
            return f"Any_{{x>=1}} ({base}^x = n)"
        case Compare((Call("gpf", (x,)), Num(most)), ("<=",)) if x == k and 2 <= most <= _SMALL_PRIMES[-1]:
            primes = [p for p in reversed(_SMALL_PRIMES) if p <= most]
            ranges, powers = (f"x{p}>=0" for p in primes), (f"{p}^x{p}" for p in primes)
            return f"Any_{{{', '.join(ranges)}}} ({'*'.join(powers)} = n)"
    return ""
