"""Trying a formula with an infinite sum, an integral or a root, where the listed terms can bear it out."""

from dataclasses import replace

from oeis_tool.compute.real.doubts import NEAR_AN_END, NOT_PROVED
from oeis_tool.library.analytic import rests_on_a_limit
from oeis_tool.notation.meanings import tree_of
from oeis_tool.tree.nodes import Ref, Var
from oeis_tool.tree.spec import Function, Spec
from oeis_tool.tree.variables import substitute

BY_APPROXIMATION = "a sum or an integral was compared to 30 places"
_SNAPPED = "if(abs(x - floor(x + 1/3)) < 1/10^30, floor(x + 1/3), x)"


def has_limit(spec: Spec) -> bool:
    """Tell whether the terms of a formula, not the digits of a constant, rest on a limit of numbers."""
    return spec.main is not None and rests_on_a_limit(spec)


def to_many_places(spec: Spec) -> Spec:
    """Take a value that is very near an integer for that integer, which no ball could prove it to be."""
    if not (spec.main and has_limit(spec)):
        return spec
    main = spec.main
    unrounded = Function("(value)", main.params, main.body, at=main.at)
    body = substitute(tree_of(_SNAPPED, ("x",)), {"x": Ref(unrounded.name, tuple(map(Var, main.params)))})
    return spec.having(unrounded).having(replace(main, body=body)).noting(NOT_PROVED).noting(NEAR_AN_END)
