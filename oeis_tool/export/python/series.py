"""Power series in Python, as SymPy's sparse polynomials, cut off by its ring_series functions."""

from oeis_tool.analysis.leading import Leads, Unproved
from oeis_tool.analysis.polynomials import constant
from oeis_tool.export.code import Code, Level
from oeis_tool.export.exact import ratio
from oeis_tool.export.python.expressions import PythonExpressions
from oeis_tool.export.python.layout import block
from oeis_tool.export.refusal import CannotExport
from oeis_tool.export.series import Expansion, plan
from oeis_tool.notation.meanings import expand
from oeis_tool.tree.make import call, compare, plus
from oeis_tool.tree.nodes import (
    ONE,
    ZERO,
    Binary,
    Calculus,
    Call,
    Cases,
    Coefficient,
    Const,
    Expr,
    Fold,
    Neg,
    Num,
    Unknown,
    Var,
)
from oeis_tool.tree.spec import Spec
from oeis_tool.tree.variables import free_variables

_RS = "sympy.polys.ring_series.rs_"
_SIZE = "'m"  # which no variable is called
_MAX_PLAIN_EXPONENT = 12


class PythonSeries(PythonExpressions):
    def __init__(self, spec: Spec) -> None:
        super().__init__(spec)
        self.generator = self.precision = ""  # the series that is being printed ends at generator**precision
        self.expanders: list[str] = []  # functions that the next definition needs before it

    def _expansion(self, scale: Expr, node: Coefficient, is_whole: bool) -> list[str]:
        expansion = plan(node, self.facts, allows_poles=False)
        powers = [self.whole(power) for power in expansion.powers]
        factor = "" if scale == ONE else f"{self._int(scale).at(Level.PRODUCT)}*"
        with self.binding(_SIZE) as (m,):
            if free_variables(node.body) <= {*node.variables}:
                # One expansion serves all terms up to the next power of 2.
                size = f"2**{self._int(plus(expansion.degree, 1)).at(Level.ATOM)}.bit_length()"
                size = size if free_variables(expansion.degree) else self.show(plus(expansion.degree, 2)).text
                name = self._expander(node, m)
                lines = [f"{m} = {size}"] * (len(powers) > 1)
                series = f"{name}({m if lines else size})"
            else:
                steps, expanded = self._expanded(node, expansion, m)
                series = self.local("f")
                lines = [f"{m} = {self._int(plus(expansion.degree, 2))}", *steps, f"{series} = {expanded}"]
        index = powers[0].text
        if len(powers) > 1:
            index = f"{m}*{powers[0].at(Level.PRODUCT)} + ({m}+1)*{powers[1].at(Level.PRODUCT)}"
            signs = zip(powers, expansion.powers, strict=True)
            lines[:0] = [f"if {code} < 0: return 0" for code, x in signs if not self.facts.at_least(x, 0)]
        value = f"{factor}{series}.get(({index},), 0)"
        return [*lines, f"return int({value})" if is_whole else f"return fractions.Fraction(str({value}))"]

    def _expander(self, node: Coefficient, m: str) -> str:
        """Define a function that expands a series to `m` terms, and return its name."""
        name, size = self.global_name("gf"), Var(_SIZE)
        with self.knowing(self.facts.having(_SIZE).given(compare(size, ">=", ONE))):
            whole = Coefficient(node.variables, (size, ZERO)[: len(node.variables)], node.body)
            steps, value = self._expanded(node, plan(whole, self.facts, allows_poles=False), m)
        self.expanders += ["@functools.cache", *block(f"def {name}({m}):", [*steps, f"return {value}"])]
        return name

    def _expanded(self, node: Coefficient, expansion: Expansion, m: str) -> tuple[list[str], Code]:
        """Write the statements that lead to a series of `m` terms, and that series."""
        unknowns = [each.unknown for each in expansion.iterations]
        with self.binding(*node.variables, *unknowns, facts=expansion.leads.facts) as names:
            is_single = len(node.variables) == 1
            t = self.generator = names[0] if is_single else self.local("t")
            self.series, precision = node.variables, m if is_single else f"{m}*{m}"
            lines = [f"_, {t} = sympy.ring('{t}', sympy.QQ)"]
            if not is_single:
                apart = f"keeps apart all terms of degree below {m}"
                lines.append(f"{names[0]}, {names[1]} = {t}**{m}, {t}**({m}+1)  # {apart}")
            for each in expansion.iterations:
                loop, self.precision = f"for _ in range({m}):", precision
                if is_single and not expansion.loses_terms:  # then a step need carry only the term it gains
                    self.precision = self.local("i")
                    loop = f"for {self.precision} in range({each.known + 2}, {m}+2):"
                name, step = self.spelling[each.unknown], self._lifted(each.step)
                lines += [f"{name} = {self._lifted(each.start)}", *block(loop, [f"{name} = {step}"])]
            self.precision = precision
            value = self._lifted(expansion.body)
            self.series = ()
        return lines, value

    def _cut(self, function: str, *args: Code) -> Code:
        return self.apply(_RS + function, *args, Code(self.generator), Code(self.precision))

    def _operand(self, expr: Expr) -> Code:
        """Write a series, or a number of a type that its ring takes."""
        if self.is_series(expr):
            return self.show(expr)
        if self.is_real(expr):
            raise CannotExport("a power series with irrational numbers in it has no program")
        if self.facts.is_integer(expr):
            return self._int(expr)
        if parts := ratio(expr, self.facts):
            return self.apply("sympy.QQ", *map(self._int, parts))
        return self.apply("sympy.QQ.from_sympy", self.apply("sympy.S", self.show(expr)))

    def _lifted(self, expr: Expr) -> Code:
        """Write a series, even if it is constant."""
        if self.is_series(expr):
            return self.show(expr)
        x = Var(self.series[0])
        return self.show(Binary("*", ZERO, x) if expr == ZERO else Binary("+", expr, Binary("*", ZERO, x)))

    def _is_short(self, expr: Expr) -> bool:
        """Tell whether this is a polynomial of so few terms that it need not be cut off."""
        match expr:
            case _ if not self.is_series(expr):
                return True
            case Binary("^", base, exponent):
                is_low = isinstance(exponent, Num) and 0 < exponent.value <= _MAX_PLAIN_EXPONENT
                is_natural = self.facts.is_integer(exponent) and self.facts.at_least(exponent, 0)
                return is_natural and (isinstance(base, Var) or (is_low and self._is_short(base)))
            case Binary(op, left, right) if op != "/" or not self.is_series(right):
                return self._is_short(left) and self._is_short(right)
            case Neg(operand):
                return self._is_short(operand)
        return isinstance(expr, Var)

    def of_series(self, expr: Expr) -> Code | None:
        x, is_single = Code(self.generator), len(self.series) == 1
        match expr:
            case Unknown(name, args) if args == tuple(map(Var, self.series)):
                return Code(self.spelling[name])
            case Unknown(name, (Binary("^", Var(), k) as inner,)) if is_single and self.facts.is_integer(k):
                # Far quicker than rs_subs, which works on all the terms that x^k pushes past the end.
                kept = self.infix("//", Code(self.precision), self._int(k))
                start = self.apply(f"{_RS}trunc", Code(self.spelling[name]), x, Code(f"{kept}+1"))
                return self.apply(f"{start}.compose", x, self.show(inner))
            case Unknown(name, (inner,)):
                return self._cut("subs", Code(self.spelling[name]), Code(f"{{{x}: {self._lifted(inner)}}}"))
            case Binary("^", base, exponent):
                return self._power_of_series(base, exponent)
            case Binary("/", top, bottom) if self.is_series(bottom):
                inverse = self._cut("series_inversion", self.show(bottom))
                if self._is_short(top):
                    return inverse if top == ONE else self.infix("*", self._operand(top), inverse)
                return self._cut("mul", self.show(top), inverse)
            case Binary("*", left, right) if not (self._is_short(left) or self._is_short(right)):
                return self._cut("mul", self.show(left), self.show(right))
            case Binary(op, left, right):
                return self.infix(op, self._operand(left), self._operand(right))
            case Cases():
                branches = [(test, self._lifted(value)) for test, value in self.each_case(expr)]
                return self.choice(branches) if len(branches) > 1 else branches[0][1]
            case Fold("Sum"):
                return Code(f"sum(({self._generator(expr)}), 0*{x})")
            case Fold("Product"):
                with self.binding("u", "v") as (u, v):
                    product = f"lambda {u}, {v}: {self._cut('mul', Code(u), Code(v))}"
                return Code(f"functools.reduce({product}, ({self._generator(expr)}), {x}**0)")
            case Calculus("reversion", _, body) if is_single:
                return self.apply(f"{_RS}series_reversion", self._lifted(body), x, Code(self.precision), x)
            case Calculus(op, _, body) if is_single:
                return self.apply(
                    _RS + ("diff" if op == "derivative" else "integrate"), self._lifted(body), x
                )
            case Calculus():
                raise CannotExport("this has no program in two variables")
            case Call("sqrt", (inner,)):
                return self._cut("nth_root", self.show(inner), Code("2"))
            case Call() if formula := expand(expr):
                return self.show(formula)
            case Call(name, (inner,)):
                return self._cut(name.replace("arc", "a"), self.show(inner))
        return None

    def _power_of_series(self, base: Expr, exponent: Expr) -> Code:
        if base == Const("e"):
            return self.show(call("exp", exponent))
        if constant(exponent) == 0.5:
            return self.show(call("sqrt", base))
        if self.is_series(exponent) or not self.facts.is_integer(exponent):
            return self.show(call("exp", Binary("*", exponent, call("log", base))))
        if self._is_short(Binary("^", base, exponent)):
            return self.infix("^", self.show(base), self._int(exponent))
        power = self._cut("pow", self.show(base), self._int(exponent))
        if self.facts.is_nonzero(exponent) or self._starts_with_one(base):
            return power
        # A series may be 0 as far as it goes, and SymPy refuses 0**0.
        return self.choice([(self.show(exponent), power), (None, Code(f"{self.generator}**0"))])

    def _starts_with_one(self, expr: Expr) -> bool:
        try:
            return Leads(self.series, self.facts).of(expr).is_monic(ZERO)
        except Unproved:
            return False
