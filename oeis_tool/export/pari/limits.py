"""Infinite sums and products, integrals and roots in PARI/GP."""

from oeis_tool.export.code import Code
from oeis_tool.export.limits import Kind, bracket, by_gamma, falls_by_a_half_power, in_plain_steps, kind_of
from oeis_tool.export.pari.expressions import NotQuadratic
from oeis_tool.export.pari.loops import PariLoops
from oeis_tool.tree.nodes import INFINITY, MINUS_INFINITY, Binary, Call, Expr, Fold
from oeis_tool.tree.variables import free_variables
from oeis_tool.tree.walk import rewrite, walk

_FORMS = {
    ("Sum", Kind.RATIONAL): "sumnumrat(term, low)",
    ("Product", Kind.RATIONAL): "prodnumrat(term, low)",
    ("Sum", Kind.OVER_PRIMES): "sumeulerrat(term, 1, low)",
    ("Product", Kind.OVER_PRIMES): "prodeulerrat(term, 1, low)",
    ("Sum", Kind.ALTERNATING): "sumalt(k=low, term)",
    ("Sum", Kind.FAST): "suminf(k=low, term)",
    ("Product", Kind.FAST): "prodinf(k=low, term)",
    ("Sum", Kind.SMOOTH): "sumnum(k=low, term)",
    ("Product", Kind.SMOOTH): "exp(sumnum(k=low, log(term)))",
}


class PariLimits(PariLoops):
    """gp has a function for each kind. Their values are floats, so they stand under `sure`."""

    def limit(self, node: Fold) -> Code:
        if self.is_exact:
            raise NotQuadratic
        with self._tying(False):
            return self._series(node) if node.ends else self._over_interval(node)

    def _series(self, node: Fold) -> Code:
        plain = in_plain_steps(node, self.program)
        if not isinstance(plain, Fold):
            return self.show(plain)
        kind, low = kind_of(plain), self.show(self.ends(plain)[0]).tight
        form = _FORMS[plain.op, kind].replace(", 1, low", "" if low == "2" else ", 1, low")
        if kind is Kind.SMOOTH and any(map(_is_factorial, walk(plain.body))):
            form = form.replace("sumnum(", "sumnummonien(")
            plain = rewrite(plain, by_gamma)
            if falls_by_a_half_power(plain.body, plain.variables[0]):
                form = form.replace("term)", "term, sumnummonieninit([1, 1/2], , low))")
        with self.over(plain) as (k,):
            if kind in (Kind.RATIONAL, Kind.OVER_PRIMES):
                self.spell(plain.variables[0], f"'{k}")
            return self.form(form, k=k, low=low, term=self.show(plain.body).text)

    def _over_interval(self, node: Fold) -> Code:
        ends = node.over.args if node.op == "Integral" else bracket(node, self.program)
        low, high = (self._end(end, node) for end in ends)
        with self.over(node) as (x,):
            name = "intnum" if node.op == "Integral" else "solve"
            return Code(f"{name}({x}={low}, {high}, {self.show(node.body)})")

    def _end(self, end: Expr, node: Fold) -> str:
        """intnum must be told if the integrand dies away exponentially."""
        if end in (INFINITY, MINUS_INFINITY):
            text = "oo" if end == INFINITY else "-oo"
            return f"[{text}, 1]" if any(_is_exponential(part, node) for part in walk(node.body)) else text
        return self.show(end).tight


def _is_factorial(node: object) -> bool:
    return isinstance(node, Call) and node.name in ("factorial", "binomial", "Catalan", "doublefactorial")


def _is_exponential(node: object, integral: Fold) -> bool:
    match node:
        case Binary("^", _, x) | Call("exp" | "Gamma" | "sinh" | "cosh" | "sech" | "csch" | "erfc", (x,)):
            return integral.variables[0] in free_variables(x)
    return False
