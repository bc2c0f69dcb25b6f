"""The hypergeometric function in the three languages.

One that ends is written as its sum, since gp would give a float and SymPy may leave it unevaluated. Where a
lower parameter is an integer <= 0 they also cancel it against an upper one, and so miss the end.
"""

from oeis_tool.analysis.facts import Facts
from oeis_tool.analysis.hypergeometric import as_sum, by_euler, has_doubtful_lowers, last_term
from oeis_tool.export.refusal import CannotExport
from oeis_tool.notation.hypergeometric import parameters_of
from oeis_tool.tree.nodes import Call, Expr

_FORMS = {
    "pari": "hypergeom([{}], [{}], z)",
    "wolfram": "HypergeometricPFQ[{{{}}}, {{{}}}, z]",
    "python": "sympy.hyper([{}], [{}], z)",
}


def finite_sum(function: Call, facts: Facts, language: str, series: tuple[str, ...]) -> Expr | None:
    """Give the sum to be written in place of a call; or None, if the language's own function serves."""
    is_doubtful = has_doubtful_lowers(function, facts)
    if language == "wolfram" and not is_doubtful:
        return None
    if last := last_term(function, facts):
        return as_sum(function, last, series)
    if is_doubtful:
        raise CannotExport("cannot tell where this hypergeometric series ends; write it as a Sum")
    return by_euler(function, facts)


def native_form(function: Call, language: str) -> tuple[str, dict[str, Expr]]:
    """Give a form, and the arguments by the names that they have in it."""
    uppers, lowers, z = parameters_of(function)
    above, below = (
        {f"{letter}{i}": x for i, x in enumerate(side)} for letter, side in (("a", uppers), ("b", lowers))
    )
    form = _FORMS[language].format(", ".join(above), ", ".join(below))
    if language == "wolfram" and (len(above), len(below)) == (2, 1):
        form = "Hypergeometric2F1[a0, a1, b0, z]"
    return form, {**above, **below, "z": z}
