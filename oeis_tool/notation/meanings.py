"""The formulas, bounds and conditions that the library's entries hold as text, as trees."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from oeis_tool.library import COLLECTIONS, CONSTANTS, builtin
from oeis_tool.library.entry import Builtin
from oeis_tool.notation.linker import Linker
from oeis_tool.notation.parser import parse
from oeis_tool.notation.text import Text
from oeis_tool.tree.conditions import links
from oeis_tool.tree.nodes import INFINITY, MINUS_INFINITY, Call, Const, Expr, Var
from oeis_tool.tree.types import Type
from oeis_tool.tree.variables import substitute
from oeis_tool.tree.walk import children, rewrite


@cache
def tree_of(text: str, variables: tuple[str, ...], gives: Type | None = None) -> Expr:
    """Read text of our own. It gets no places, since errors are to point at the author's text."""
    linker = Linker(depths={name: 1 for name in variables if name.startswith("L")})
    link = linker.condition if gives is Type.CONDITION else linker.value
    linked = link(parse(Text.of(text), variables), variables)
    return rewrite(linked, lambda node: replace(node, at=None))


def meaning(function: Builtin) -> Expr | None:
    """Return the tree of a function's `formula`, in the variables `function.params`."""
    return tree_of(function.formula, function.params, function.gives) if function.formula else None


def expand(node: Call | Const) -> Expr | None:
    """Write a call or a constant out by its `formula`, if it has one.

    >>> expand(Call("A000290", (Var("k"),)))
    Binary('^', Var('k'), Num(2))
    """
    if isinstance(node, Const):
        formula = CONSTANTS[node.name].formula
        return tree_of(formula, ()) if formula else None
    function = builtin(node)
    return _at(node, function.formula, function.gives) if function.formula else None


def lower_bounds(call: Call) -> Iterator[tuple[Expr, Expr | None]]:
    """Yield each lower bound on a call, with the condition for it."""
    for bound in filter(None, builtin(call).above.split("; ")):
        value, condition = _with_condition(call, bound)
        yield _at(call, value), condition


def forms(call: Call, language: str) -> list[tuple[str, Expr | None]]:
    """List a call's forms in one language, the best first, each with the condition for it."""
    written = getattr(builtin(call), language)
    return [_with_condition(call, form) for form in ((written,) if isinstance(written, str) else written)]


def about_members(variables: tuple[str, ...], over: Call) -> list[Expr]:
    """List the conditions that every member of a collection meets."""
    collection = COLLECTIONS[over.name]
    if not collection.facts:
        return []
    names = (*collection.member, *collection.params)
    values = dict(zip(names, (*map(Var, variables), *over.args), strict=True))
    facts = substitute(tree_of(collection.facts, names, Type.CONDITION), values)
    return [link for link in links(facts) if {INFINITY, MINUS_INFINITY}.isdisjoint(children(link))]


def _with_condition(call: Call, text: str) -> tuple[str, Expr | None]:
    first, _, condition = text.partition(" when ")
    return first, _at(call, condition, Type.CONDITION) if condition else None


def _at(call: Call, text: str, gives: Type | None = None) -> Expr:
    """Read text that speaks of a function's parameters, and put in the arguments of a call."""
    params = builtin(call).params
    return substitute(tree_of(text, params, gives), dict(zip(params, call.args, strict=False)))
