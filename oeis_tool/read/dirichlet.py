"""Reading a Dirichlet generating function, Sum_{n>=1} a(n)/n^s, as a formula for a(n).

An Euler product becomes a multiplicative function, with a(p^e) a coefficient of its factor at p in x = p^-s.
Anything else is put together from its parts, by sums over divisors.
"""

import re
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import reduce

from oeis_tool.analysis.leading import Leads, Unproved
from oeis_tool.analysis.polynomials import add, linear, linear_form, subtract
from oeis_tool.analysis.prover import Prover
from oeis_tool.library.factoring import factor
from oeis_tool.notation.linker import Linker
from oeis_tool.notation.parser import parse
from oeis_tool.notation.printer import show
from oeis_tool.notation.text import Text
from oeis_tool.read.clauses import EQUALS
from oeis_tool.read.context import Context
from oeis_tool.read.statement import Opening
from oeis_tool.tree.conditions import all_of, conjuncts
from oeis_tool.tree.forms import Form, Formula
from oeis_tool.tree.make import (
    call,
    compare,
    iverson,
    number,
    over,
    plus,
    product_of,
    raised,
    span,
    sum_of,
    times,
)
from oeis_tool.tree.nodes import (
    INFINITY,
    ONE,
    ZERO,
    Binary,
    Call,
    Case,
    Cases,
    Coefficient,
    Expr,
    Fold,
    Neg,
    Node,
    Num,
    Ref,
    Var,
)
from oeis_tool.tree.parts import factors, literal, summands
from oeis_tool.tree.places import FormulaError, LimitError
from oeis_tool.tree.spec import Function
from oeis_tool.tree.types import Type
from oeis_tool.tree.variables import free_variables, fresh, substitute
from oeis_tool.tree.walk import map_children, references, rewrite, walk

N, P, E, X, D = map(Var, "npexd")
_MAX_BASE = 10**12  # of a power such as 6^-s, which is factored
_MAX_POWER = 64  # of a series that is no Euler product
_SAYS_NOTHING = (
    r".*\.\.|[A-Z]\([sz]\)|Sum_\{(\w)(?:>=1|>0|=1\.\.oo)\}\(?a\(\1\)/\1\^[sz]\)?"  # as a side, without spaces
)
_INVERSE = "if(n = 1, 1/f(1), -(Sum_{d|n, d > 1} f(d)*g(n/d))/f(1))"
_EXPONENTIAL = "if(n = 1, 1, (Sum_{d|n, d > 1} bigomega(d)*f(d)*g(n/d))/bigomega(n))"
_EXPECTED = (
    "expected zeta(s-1), 2^(-s), Sum_{k>=1} f(k)/k^s, Product_{p prime} f(p^(-s)), or arithmetic on those"
)


def dirichlet_series(context: Context, opening: Opening) -> tuple[Form, int]:
    """Dirichlet g.f.: zeta(s)*zeta(s-1)"""
    (text,) = opening.parts
    if "a" in context.functions:
        raise FormulaError("a(n) is already defined by this phrase", context.functions["a"].at)
    sides = [
        side for side in text.split(EQUALS) if not re.fullmatch(_SAYS_NOTHING, side.chars.replace(" ", ""))
    ] or [text]
    if sides[1:]:
        context.doubts.append("only the first formula for the generating function is used")
    parsed = context.parse(sides[0], "s")
    s = "z" if "z" in free_variables(parsed) else "s"
    series = context.linker.number(parsed, [s])
    if s not in free_variables(series):
        raise FormulaError("a Dirichlet generating function needs the variable s", text.at)
    terms = _Reader(context, s).terms(series)
    context.functions["a"] = Function("a", (N.name,), terms, at=opening.whole.at)
    return Formula("a"), 1


@dataclass
class _Reader:
    context: Context
    s: str

    def terms(self, series: Expr) -> Expr:
        """Write the coefficient of 1/n^s."""
        try:
            return self._terms(series)
        except FormulaError as error:
            error.at = error.at or series.at
            raise

    def _terms(self, series: Expr) -> Expr:
        match series:
            case _ if self._is_number(series):
                return times(series, iverson(compare(N, "=", ONE)))
            case Ref(name, args) if name in self.context.functions and name not in references(
                self.context.functions[name]
            ):
                helper = self.context.functions[name]
                return self.terms(substitute(helper.body, dict(zip(helper.params, args, strict=True))))
            case Call("zeta", (argument,)) if (line := self._line(argument))[0] == 1:
                return raised(N, subtract(ZERO, line[1]))
            case _ if local := self._local(series):
                return self._multiplicative(local)
            case Neg() | Binary("+" | "-"):
                return sum_of((sign, self.terms(part)) for sign, part in summands(series))
            case Binary("*" | "/"):
                return self._of_product([*factors(series)])
            case Binary("^", base, _) if self._is_number(base):
                return self._of_product([(1, series)])
            case Binary("^", base, exponent) if (power := literal(exponent)) and abs(power) <= _MAX_POWER:
                one = self.terms(base) if power > 0 else self._inverse(self.terms(base))
                return reduce(self._convolution, [self._named(one)] * abs(power))
            case Fold("Sum") if series.is_infinite:
                return self._of_sum(series)
            case Fold("Product") if series.is_infinite:
                return self._of_endless_product(series)
        raise FormulaError(f"this is not known as a Dirichlet series; {_EXPECTED}")

    def _is_number(self, expr: Expr) -> bool:
        return self.s not in free_variables(expr)

    def _line(self, exponent: Expr) -> tuple[int, Expr]:
        """Write an exponent as m*s + c."""
        form = linear_form(exponent)
        slope = Fraction(form.get(Var(self.s), 0))
        if slope.denominator > 1 or not all(self._is_number(part) or part == Var(self.s) for part in form):
            raise FormulaError(f"expected an integer times {self.s}, plus a number", exponent.at)
        return int(slope), add(substitute(exponent, {self.s: ZERO}), ZERO)

    # Euler products

    def _local(self, series: Expr) -> Expr | None:
        """Write the factor at p, in x = p^-s, if this is an Euler product whose first term is 1."""
        match series:
            case Num(1):
                return ONE
            case Call("zeta", (argument,)) if not self._is_number(argument):
                slope, shift = self._line(argument)
                if slope < 1:
                    raise FormulaError("this is no Dirichlet series", series.at)
                return over(
                    ONE, Binary("-", ONE, times(_power(P, subtract(ZERO, shift)), raised(X, Num(slope))))
                )
            case Binary("*" | "/") if all(found := [self._local(part) for _, part in factors(series)]):
                parts = zip(factors(series), filter(None, found), strict=True)
                return _merged(
                    [(power * inner, x) for (power, _), local in parts for inner, x in factors(local)]
                )
            case Binary("^", base, exponent) if self._is_number(exponent) and (local := self._local(base)):
                return _merged([(power, Binary("^", x, exponent)) for power, x in factors(local) if x != ONE])
            case Fold("Product", (p,), Call("range"), condition) if call("isprime", Var(p)) in conjuncts(
                condition
            ):
                return self._over_primes(series)
        return self._at_one_prime(series)

    def _factor_of(self, product: Fold, base: Var) -> Expr:
        """Write the factor of a product at k = base, in x = k^-s."""
        (k,) = product.variables
        x = fresh(X.name, {node.name for node in walk(product) if isinstance(node, Var)} | {k})
        local = substitute(self._in_x(product.body, Var(k), x), {k: base, x: X})
        if not _starts_with_one(local, base.name):
            raise FormulaError("cannot tell that the factors of this Product start with 1", product.at)
        return local

    def _over_primes(self, product: Fold) -> Expr:
        (p,), (low, high), local = product.variables, product.over.args, self._factor_of(product, P)
        tests = [part for part in conjuncts(product.condition) if part != call("isprime", Var(p))]
        tests += [] if literal(low) in (0, 1, 2) else [compare(Var(p), ">=", low)]
        tests += [] if high == INFINITY else [compare(Var(p), "<=", high)]
        condition = all_of(substitute(test, {p: P}) for test in tests)
        return Cases((Case(condition, local),), ONE) if condition else local

    def _at_one_prime(self, series: Expr) -> Expr | None:
        """Read a function of 2^-s alone, such as 1 - 2^(1-s)."""
        bases = [
            node.left
            for node in walk(series)
            if isinstance(node, Binary) and node.op == "^" and not self._is_number(node.right)
        ]
        primes = {p for base in filter(None, map(_base, bases)) for p, _ in factor(base)}
        if len(primes) != 1:
            return None
        p = Num(primes.pop())
        try:
            local = self._in_x(series, p, X.name)
        except FormulaError:
            return None
        return Cases((Case(compare(P, "=", p), local),), ONE) if _starts_with_one(local) else None

    def _in_x(self, expr: Expr, base: Expr, x: str) -> Expr:
        """Put x for base^-s, and refuse any other use of s."""
        match expr:
            case _ if self._is_number(expr):
                return expr
            case Binary("^", left, exponent) if self._is_number(left) and (
                multiple := _logarithm(left, base)
            ):
                slope, shift = self._line(exponent)
                scale, monomial = _power(left, shift), raised(Var(x), Num(abs(slope) * multiple))
                return times(scale, monomial) if slope < 0 else over(scale, monomial)
            case Binary("/", top, Binary("^", left, exponent)) if self._is_number(
                left
            ) and not self._is_number(exponent):
                return times(self._in_x(top, base, x), self._in_x(Binary("^", left, Neg(exponent)), base, x))
            case Binary("^", _, exponent) if not self._is_number(exponent):
                pass
            case Binary() | Neg() | Call("exp" | "log" | "sqrt") | Fold("Sum" | "Product") if Var(
                x
            ) not in walk(expr):
                return map_children(expr, lambda part: self._in_x(part, base, x))
        raise FormulaError(f"{self.s} can stand here only in the exponent of {show(base)}", expr.at)

    def _multiplicative(self, local: Expr) -> Expr:
        name = self._define("b", ("p", "e"), Coefficient((X.name,), (E,), local))
        return Fold("Product", ("p", "e"), call("primepowers", N), None, Ref(name, (P, E)))

    # Other series

    def _of_product(self, parts: list[tuple[int, Expr]]) -> Expr:
        scale: list[tuple[int, Expr]] = []
        eulerian: list[tuple[int, Expr]] = []
        others: list[Expr] = []
        step = Fraction(1)  # the series is multiplied by 1/step^s
        for power, part in parts:
            match part:
                case _ if self._is_number(part):
                    scale.append((power, part))
                case Binary("^", base, exponent) if self._is_number(base):
                    if not (value := _base(base)):
                        raise FormulaError(f"expected a positive integer to the power {self.s}", part.at)
                    scale.append((power, _power(base, self._line(exponent)[1])))
                    step /= Fraction(value) ** (self._slope(exponent) * power)
                case _ if self._local(part):
                    eulerian.append((power, part))
                case Binary("+" | "-") if leading := self._leading_power(part):
                    reduced = sum_of(
                        (sign, ONE if term == leading else over(term, leading))
                        for sign, term in summands(part)
                    )
                    parts += [(power, leading), (power, reduced)]  # the loop goes on to these
                case Binary("^", base, Num(count)) if count <= _MAX_POWER and self._leading_power(base):
                    parts += [(power, base)] * count
                case _:
                    others.append(self.terms(part) if power > 0 else self._inverse(self.terms(part)))
        if step.denominator > 1:
            raise FormulaError(f"this is no Dirichlet series, since it grows with {self.s}")
        others += [self.terms(product_of(eulerian))] if eulerian else []
        if not others:
            return times(product_of(scale), iverson(compare(N, "=", number(step))))
        terms = reduce(self._convolution, others)
        if step > 1:
            moved = substitute(terms, {N.name: over(N, number(step))})
            terms = Cases((Case(call("divides", number(step), N), moved),), ZERO)
        return times(product_of(scale), terms)

    def _leading_power(self, series: Expr) -> Expr | None:
        """Find the largest power that grows with s among the terms of a sum: 4^s in 4^s - 2^(s+1) + 1."""
        base = Fraction(1)
        for _, term in summands(series):
            growth = Fraction(1)
            for power, part in factors(term):
                if isinstance(part, Binary) and part.op == "^" and (value := _base(part.left)):
                    growth *= Fraction(value) ** (self._slope(part.right) * power)
            base = max(base, growth)
        return Binary("^", number(base), Var(self.s)) if base > 1 and base.denominator == 1 else None

    def _slope(self, exponent: Expr) -> int:
        if abs(slope := self._line(exponent)[0]) > _MAX_POWER:
            raise LimitError(f"{self.s} may be multiplied by {_MAX_POWER}, no more", exponent.at)
        return slope

    def _of_sum(self, total: Fold) -> Expr:
        """Read Sum_{k>=1} f(k)/k^s, and Sum_{k>=0} f(k)/(2*k+1)^s."""
        k, low = total.variables[0], literal(total.over.args[0])
        scale = [part for part in factors(total.body) if self._is_number(part[1])]
        match [part for part in factors(total.body) if part not in scale]:
            case [(power, Binary("^", base, exponent))] if self._slope(exponent) * power == -1:
                step, start = linear(base, k) or (0, 0)
                value = product_of([*scale, (power, _power(base, self._line(exponent)[1]))])
            case _:
                step = 0
        if step < 1 or low is None or step * low + start < 1:
            raise FormulaError(f"expected a sum such as Sum_{{k>=1}} f(k)/k^{self.s}")
        at_n = {k: over(plus(N, -start), Num(step))}
        tests: list[Expr | None] = [call("divides", Num(step), plus(N, -start)) if step > 1 else None]
        tests += [compare(N, ">=", Num(step * low + start))] if step * (low - 1) + start > 0 else []
        condition = all_of([*tests, total.condition and substitute(total.condition, at_n)])
        value = substitute(value, at_n)
        return Cases((Case(condition, value),), ZERO) if condition else value

    def _of_endless_product(self, product: Fold) -> Expr:
        """Read Product_{k>=2} f(k^-s) by its logarithm: multiplying a(n) by bigomega(n) is a derivation."""
        low, k, j = literal(product.over.args[0]), Var("k"), Var("j")
        if low is None or low < 2:
            raise FormulaError("a product of Dirichlet series must run over primes, or from 2 on")
        stated = product.condition and substitute(product.condition, {product.variables[0]: k})
        is_factor = all_of([compare(N, "=", Binary("^", k, j)), stated])
        term = Coefficient((X.name,), (j,), call("log", self._factor_of(product, k)))
        powers = Fold("Sum", (j.name,), span(ONE, call("valuation", N, k)), is_factor, term)
        logarithm = Fold("Sum", (k.name,), call("divisors", N), compare(k, ">=", Num(low)), powers)
        return self._recursive(_EXPONENTIAL, logarithm)

    def _convolution(self, first: Expr, second: Expr) -> Expr:
        u, v = self._named(first), self._named(second)
        term = times(substitute(u, {N.name: D}), substitute(v, {N.name: over(N, D)}))
        return Fold("Sum", (D.name,), call("divisors", N), None, term)

    def _inverse(self, terms: Expr) -> Expr:
        return self._recursive(_INVERSE, terms)

    def _recursive(self, formula: str, terms: Expr) -> Expr:
        """Define the function g by a formula in g and in f, which has the given terms."""
        given, name = self._named(terms), self._define("c", (N.name,), ZERO)

        def in_place(node: Node) -> Expr | None:
            if isinstance(node, Ref) and node.name == "f":
                return substitute(given, {N.name: node.args[0]})
            return Ref(name, node.args) if isinstance(node, Ref) and node.name == "g" else None

        body = Linker(arities={"f": 1, "g": 1}).number(parse(Text.of(formula), "n", "fg"), "n")
        body = rewrite(rewrite(body, lambda node: replace(node, at=None)), in_place)
        self.context.functions[name] = Function(name, (N.name,), body)
        return Ref(name, (N,))

    def _named(self, terms: Expr) -> Expr:
        """Make a helper of terms that take work, so that they are written and computed once."""
        if not any(isinstance(node, Fold | Cases) for node in walk(terms)):
            return terms
        return Ref(self._define("c", (N.name,), terms), (N,))

    def _define(self, wanted: str, params: tuple[str, ...], body: Expr) -> str:
        name = self.context.unused_name(wanted)
        self.context.functions[name] = Function(name, params, body)
        self.context.linker.arities[name] = len(params)
        return name


def _base(expr: Expr) -> int | None:
    value = literal(expr)
    return value if value and 1 <= value <= _MAX_BASE else None


def _logarithm(power: Expr, base: Expr) -> int | None:
    """Find the m for which power = base^m."""
    value, prime = _base(power), _base(base)
    if value and prime:
        return next((e for p, e in factor(value) if p == prime and p**e == value), None)
    return 1 if power == base else None


def _power(base: Expr, exponent: Expr) -> Expr:
    value, power = literal(base), literal(exponent)
    if value and power is not None and abs(power) < 10:
        return number(Fraction(value) ** power)
    return raised(base, exponent)


def _merged(parts: list[tuple[int, Expr]]) -> Expr:
    """Write a product with one fraction bar."""
    top, bottom = (product_of((1, x) for power, x in parts if power == sign) for sign in (1, -1))
    return over(top, bottom)


def _starts_with_one(local: Expr, base: str = P.name) -> bool:
    facts = Prover().having(base).given(compare(Var(base), ">=", Num(2))).having(X.name, of_type=Type.SERIES)
    try:
        return Leads((X.name,), facts).of(local).is_monic(ZERO)
    except Unproved:
        return False
