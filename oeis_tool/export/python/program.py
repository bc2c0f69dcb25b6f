"""Functions, listings and drivers in Python."""

from oeis_tool.analysis.generating import scaled_coefficient
from oeis_tool.analysis.tabulation import has_loop, recurrence
from oeis_tool.export.code import Level, shifted
from oeis_tool.export.program import Routine, Rows
from oeis_tool.export.python.layout import block, with_imports
from oeis_tool.export.python.series import PythonSeries
from oeis_tool.tree.forms import ContinuedFraction, Digits, Formula, Search
from oeis_tool.tree.make import call, plus
from oeis_tool.tree.nodes import Binary, Cases, Expr, Least, Num, Var
from oeis_tool.tree.types import Type

# SymPy's own floor gives up at about 100 digits, and it takes the log of a number very near 1 to be 0.
_SURE = """\
def sure(f, x): # f(x), at a precision where rounding errors cannot change it
    d, x = 50, sympy.S(x)
    while not x.is_Rational:
        u, v = (sympy.Rational(sympy.re(x.n(k, maxn=4*k))) for k in (d, 2*d))
        e = 10**9*abs(u-v) + (abs(v)+1)/10**d
        if f(v-e) == f(v+e) and all(y.n(d) for y in x.atoms(sympy.Function)): return int(f(v))
        if d > 10**4 + 2*int(v).bit_length(): raise ArithmeticError('too close to call')
        d, x = 4*d, sympy.simplify(x) if e*10**2000 < 1 else x
    return int(f(x))"""
_RECURSION_LIMIT = 10_000


class PythonPrinter(PythonSeries):
    def code(self, count: int) -> str:
        lines = [line for routine in self.program.routines.values() for line in self._definition(routine)]
        lines += self._listing()
        return with_imports("\n".join([_SURE] * self.needs_sure + lines))

    def _definition(self, routine: Routine) -> list[str]:
        name, facts = routine.name, self.signatures.inside(routine)
        is_whole = self.signatures.results[name] is Type.INTEGER
        found = recurrence(routine, facts) if self.is_alone_in_its_cycle(routine) else None
        if found and not has_loop(found.step):
            table = self.global_name(f"{name}-list")
            values = ", ".join(self.value(value, is_whole).text for value in found.values)
            with self.stepping(routine, found.facts) as (n, m):
                step = self.value(found.step, is_whole)
            return [
                f"{table} = [{values}]",
                f"def {name}({n}):",
                f"    for {m} in range({shifted(f'len({table})', found.first)}, {n}+1):",
                f"        {table}.append({step})",
                f"    return {table}[{shifted(n, -found.first)}]",
            ]
        with self.binding(*routine.params, facts=facts) as params:
            lines = block(f"def {name}({', '.join(params)}):", self._returned(routine.body, is_whole))
        expanders, self.expanders = self.expanders, []
        return expanders + ["@functools.cache"] * self.is_recursive(routine) + lines

    def _returned(self, expr: Expr, is_whole: bool) -> list[str]:
        match expr:
            case Cases(cases, otherwise) if has_loop(expr) or len(cases) + bool(otherwise) > 2:
                lines = []
                for test, value in self.each_case(expr):
                    body = self._returned(value, is_whole)
                    lines += block(f"if {test}:", body) if test else body
                return lines
            case Least(var, low, condition):
                first = self.show(self.ceiling(low)).tight
                with self.binding(var, facts=self.facts.at_candidate(expr)) as (k,):
                    holds = self.show(condition).at(Level.OR)
                return [f"return next({k} for {k} in itertools.count({first}) if {holds})"]
        if parts := scaled_coefficient(expr):
            return self._expansion(*parts, is_whole)
        return [f"return {self.value(expr, is_whole)}"]

    def _listing(self) -> list[str]:
        offset = self.program.offset
        match self.program.listing:
            case Rows(var, cells):
                with self.binding(var, facts=self.signatures.listing(var, offset)) as (n,):
                    return block(f"def row({n}):", [f"return [{self._generator(cells)}]"])
            case Search(var, start, condition, value):
                with self.binding(var, facts=self.signatures.listing(var, start)) as (k,):
                    test, term = self.show(condition), self.show(call("floor", value))
                found = f"({term} for {k} in itertools.count({start}) if isok({k}))"
                return block(f"def isok({k}):", [f"return {test}"]) + block(
                    "def agen():", [f"yield from {found}"]
                )
            case Digits(value, base):
                with self.binding("n", facts=self.signatures.listing("n", max(offset, 1))) as (n,):
                    scale = Binary("^", Num(base), plus(Var("n"), -offset))
                    with self.knowing(self.signatures.listing("n", 1)):
                        scaled = self.show(call("floor", Binary("*", value, scale)))
                return block(f"def first({n}):", [f"return sympy.ntheory.digits({scaled}, {base}, {n})[1:]"])
            case ContinuedFraction(value) if not self.is_real(value):
                return [f"def first(n): return sympy.continued_fraction({self.show(value)})[:n]"]
            case ContinuedFraction(value):
                with self.binding("s", facts=self.signatures.listing("s", 1)) as (s,):
                    low = self.show(call("floor", Binary("*", value, Var("s"))))
                    n, m, u, v = map(self.local, "nmuv")
                return [
                    f"def first({n}):",
                    f"    {s} = 10**{n}",
                    "    while True:",
                    f"        {s} *= {s}",
                    f"        {m} = {low}",
                    f"        {u} = sympy.continued_fraction(sympy.Rational({m}, {s}))",
                    f"        {v} = sympy.continued_fraction(sympy.Rational({m}+1, {s}))",
                    f"        if min(len({u}), len({v})) > {n} and {u}[:{n}] == {v}[:{n}]: return {u}[:{n}]",
                ]
        return []

    def driver(self, count: int) -> str:
        offset = self.program.offset
        match self.program.listing:
            case Formula():
                terms = f"map(a, itertools.count({offset}))"
            case Rows():
                terms = f"itertools.chain.from_iterable(map(row, itertools.count({offset})))"
            case Search():
                terms = "agen()"
            case _:
                terms = f"first({count})"
        term = self.local("term")
        return (
            "import itertools, sys\n"
            f"sys.set_int_max_str_digits(0)\nsys.setrecursionlimit({_RECURSION_LIMIT})\n"
            f"for n, {term} in zip(range({offset}, {offset + count}), {terms}):\n    print(n, {term})"
        )
