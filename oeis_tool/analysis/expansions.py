"""Special functions of a power series, written by the hypergeometric function or as a sum."""

from dataclasses import replace

from oeis_tool.analysis.polynomials import constant
from oeis_tool.library import builtin
from oeis_tool.notation.meanings import tree_of
from oeis_tool.tree.make import product_of, raised, sum_of
from oeis_tool.tree.nodes import ONE, Binary, Call, Const, Expr, Node, Num
from oeis_tool.tree.parts import factors, summands
from oeis_tool.tree.places import FormulaError
from oeis_tool.tree.variables import free_variables, substitute
from oeis_tool.tree.walk import N, rewrite, walk

# In the names of each function's parameters.
_EXPANSIONS = {
    "BesselI": "(x/2)^v/v!*hypergeom([], [v+1], x^2/4)",
    "BesselJ": "(x/2)^v/v!*hypergeom([], [v+1], -x^2/4)",
    "binomial": "if(k < 0, 0, (Product_{j=0..k-1} (n - j))/k!)",
    "polylog": "Sum_{k>=1} x^k/k^s",
    "erf": "2*x*hypergeom([1/2], [3/2], -x^2)/sqrt(Pi)",
    "erfi": "2*x*hypergeom([1/2], [3/2], x^2)/sqrt(Pi)",
    "Si": "x*hypergeom([1/2], [3/2, 3/2], -x^2/4)",
    "sinc": "hypergeom([], [3/2], -x^2/4)",
    "EllipticK": "Pi*hypergeom([1/2, 1/2], [1], m)/2",
    "EllipticE": "Pi*hypergeom([-1/2, 1/2], [1], m)/2",
    "ellK": "Pi*hypergeom([1/2, 1/2], [1], k^2)/2",
    "ellE": "Pi*hypergeom([-1/2, 1/2], [1], k^2)/2",
    "AGM": "(x+y)/(2*hypergeom([1/2, 1/2], [1], ((x-y)/(x+y))^2))",
}
_SINE, _COSINE = "sin(c)*cos(x) + cos(c)*sin(x)", "cos(c)*cos(x) - sin(c)*sin(x)"
_ADDITIONS = {"sin": _SINE, "cos": _COSINE, "tan": f"({_SINE})/({_COSINE})"}
_PI = Const("Pi")


def without_special_functions(series: N, variables: tuple[str, ...]) -> N:
    """Write out the special functions of a series, and get rid of Pi: 2/Pi*EllipticK(x), sin(x + Pi/6)."""

    def written_out(node: Node) -> Expr | None:
        if not (isinstance(node, Call) and free_variables(node) & {*variables}):
            return None
        if node.name in ("sin", "cos", "tan"):
            return _by_its_phase(node, variables)
        return _expansion(node) if node.name in _EXPANSIONS else None

    def cancelled(node: Node) -> Expr | None:
        return _without_pi(node) if isinstance(node, Binary) and node.op in "*/" else None

    if not any(node == _PI or (isinstance(node, Call) and node.name in _EXPANSIONS) for node in walk(series)):
        return series
    return rewrite(rewrite(series, written_out), cancelled)


def _by_its_phase(function: Call, variables: tuple[str, ...]) -> Expr | None:
    """Take a constant out of the argument, by the addition formulas."""
    terms = [*summands(function.args[0])]
    phases = [
        term for term in terms if _PI in walk(term[1]) and free_variables(term[1]).isdisjoint(variables)
    ]
    if not phases:
        return None
    values = {"c": sum_of(phases), "x": sum_of(term for term in terms if term not in phases)}
    return _filled(_ADDITIONS[function.name], values, function)


def _filled(formula: str, values: dict[str, Expr], original: Call) -> Expr:
    tree = rewrite(tree_of(formula, tuple(values)), lambda node: replace(node, at=original.at))
    return substitute(tree, values)


def _expansion(function: Call) -> Expr:
    order = constant(function.args[0]) if function.name.startswith("Bessel") else None
    if order is not None and (order < 0 or order.denominator > 1):
        raise FormulaError(
            f"as a series, {function.name} needs an order that is an integer >= 0", function.at
        )
    values = dict(zip(builtin(function).params, function.args, strict=True))
    return rewrite(_filled(_EXPANSIONS[function.name], values, function), _simpler)


def _simpler(node: Node) -> Expr | None:
    """Leave out what a written order makes trivial, as in (x/2)^0/0!."""
    match node:
        case Call("factorial", (Num(0 | 1),)):
            return ONE
        case Binary("+", Num(order), Num(1)):
            return Num(order + 1)
        case Binary("^", base, Num(0 | 1) as exponent):
            return raised(base, exponent)
        case Binary("/", Binary("*", Num(2), half), Num(2)):
            return half
        case Binary("*" | "/", left, Num(1)) | Binary("*", Num(1), left):
            return left
    return None


def _without_pi(product: Binary) -> Expr | None:
    parts = [*factors(product)]
    for power, part in parts:
        if _PI in walk(part) and not free_variables(part) and (-power, part) in parts:
            parts.remove((power, part))
            parts.remove((-power, part))
            return replace(product_of(parts), at=product.at)
    return None
