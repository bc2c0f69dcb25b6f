"""The built-in functions, properties, constants and collections, by topic. Adding one is adding an entry."""

from oeis_tool.library import (
    a_numbers,
    analytic,
    collections,
    counting,
    digits,
    divisors,
    lists,
    polynomials,
    properties,
    rounding,
    sets,
)
from oeis_tool.library.entry import Builtin, Collection, Entry
from oeis_tool.tree.nodes import Call, Compare, Expr, Fold, Logic, Not
from oeis_tool.tree.types import Type

TOPICS = {
    "Rounding and order": rounding.ENTRIES,
    "Counting": counting.ENTRIES,
    "Polynomials and hypergeometric functions": polynomials.ENTRIES,
    "Primes and divisors": divisors.ENTRIES,
    "Digits and bits": digits.ENTRIES,
    "Lists": lists.ENTRIES,
    "Properties": properties.ENTRIES,
    "Real numbers and power series": analytic.ENTRIES,
    "Special functions": analytic.SPECIAL,
    "Other entries": a_numbers.ENTRIES,
}
PROPERTIES = properties.ENTRIES
FUNCTIONS = tuple(function for topic in TOPICS.values() for function in topic)
CONSTANTS = {constant.name: constant for constant in analytic.CONSTANTS}
COLLECTIONS = {collection.name: collection for collection in collections.COLLECTIONS}
REDUCTIONS = {reduction.name: reduction for reduction in collections.REDUCTIONS}

_SPELLED: dict[str, list[Builtin]] = {}
for _function in (*FUNCTIONS, *collections.BY_NAME):
    for _name in dict.fromkeys([_function.name, *_function.spellings.split(), *_function.entries]):
        _SPELLED.setdefault(_name, []).append(_function)
_GIVING_WAY = {*sets.ENTRIES, *analytic.SPECIAL, *polynomials.ENTRIES}
_IN_ANY_CASE = {spelling.lower(): found for spelling, found in reversed(_SPELLED.items())}
_CONSTANTS_SPELLED = {name: one for one in CONSTANTS.values() for name in (one.name, *one.spellings.split())}


def spelled(name: str) -> list[Builtin]:
    """Find the functions of a name. The exact letter case wins, since Omega is not omega.

    >>> [function.signature for function in spelled("eulerphi")]
    ['phi(n>=1)']
    """
    return _SPELLED.get(name) or _IN_ANY_CASE.get(name.lower(), [])


def builtin(call: Call) -> Builtin:
    """Return the entry that is called."""
    if call.name in COLLECTIONS:
        return COLLECTIONS[call.name]
    return next(function for function in _SPELLED[call.name] if function.accepts(len(call.args)))


def collection_of(fold: Fold) -> Collection:
    return COLLECTIONS[fold.over.name]


def is_over_objects(fold: Fold) -> bool:
    """Tell whether a fold runs over partitions, permutations or their kin."""
    return collection_of(fold).member_type in (Type.LIST, Type.LISTS)


def is_condition(expr: Expr) -> bool:
    if isinstance(expr, Call):
        return builtin(expr).gives is Type.CONDITION
    if isinstance(expr, Fold):
        return REDUCTIONS[expr.op].takes is Type.CONDITION
    return isinstance(expr, Compare | Logic | Not)


def is_about_lists(function: Builtin) -> bool:
    return function.lists > 0 or function.gives is Type.LIST or function.name == "listed"


def gives_way(function: Builtin) -> bool:
    """Tell whether a definition file of the same name is meant, as it was before this was built in."""
    return function in _GIVING_WAY or function.name in ("znorder", "isnthpower") or is_about_lists(function)


def constant_spelled(name: str) -> Entry | None:
    return _CONSTANTS_SPELLED.get(name)


def function_names() -> list[str]:
    """List the names that can stand before a bracket."""
    return [name for name in _SPELLED if not name.endswith("_")]
