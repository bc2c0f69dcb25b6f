"""Functions, listings and drivers in PARI/GP."""

from oeis_tool.analysis.generating import scaled_coefficient
from oeis_tool.analysis.tabulation import recurrence
from oeis_tool.export.code import Code, shifted
from oeis_tool.export.pari.expressions import NotQuadratic
from oeis_tool.export.pari.series import PariSeries
from oeis_tool.export.program import Routine, Rows
from oeis_tool.export.refusal import CannotExport
from oeis_tool.tree.forms import ContinuedFraction, Digits, Formula, Search
from oeis_tool.tree.make import call, plus
from oeis_tool.tree.nodes import Binary, Cases, Coefficient, Expr, Least, Not, Num, Var
from oeis_tool.tree.types import Type
from oeis_tool.tree.walk import walk

_SURE = (
    "sure(g, f) = my(b=128, u, v=1, e); while(b < 2^14+2*max(0, exponent(v)), "
    "b*=2; iferr(localbitprec(b); u=f(); localbitprec(2*b); v=f(), E, next); "
    "if(precision(v) == oo, return(g(v))); "
    "e=2^(exponent(u-v)+32); v=real(v); if(e < 1 && g(v-e) == g(v+e), return(g(v)))); "
    'error("too close to call"); \\\\ g(f()), at a precision where rounding errors cannot change it'
)


class PariPrinter(PariSeries):
    def code(self, count: int) -> str:
        taken = {*self.taken}
        try:
            return self._code()
        except NotQuadratic:
            self.is_exact, self.taken, self.spelling, self.series = False, taken, {}, ()
            return self._code()

    def _code(self) -> str:
        lines = [line for routine in self.program.routines.values() for line in self._definition(routine)]
        lines += self._listing()
        return "\n".join([_SURE] * self.needs_sure + lines).removesuffix(";")

    def _definition(self, routine: Routine) -> list[str]:
        name, facts = routine.name, self.signatures.inside(routine)
        kind = self.signatures.results[name]
        is_rounded = not self.is_exact and Type.REAL in (kind, *facts.variables.values())
        if is_rounded and (self.is_recursive(routine) or kind is not Type.REAL):
            raise CannotExport(f"{name} would have to pass on real numbers of unknown precision")
        if not self.is_recursive(routine):
            with self.binding(*routine.params, facts=facts) as params:
                return [
                    f"{name}({', '.join(params)}) = {self._returned(routine.body, kind is Type.INTEGER)};"
                ]
        if self.is_alone_in_its_cycle(routine) and (found := recurrence(routine, facts)):
            table = self.global_name(f"{name}-list")
            values = ", ".join(self.value(value, kind is Type.INTEGER).text for value in found.values)
            with self.stepping(routine, found.facts) as (n, m):
                step = self._returned(found.step, kind is Type.INTEGER)
            after, place = shifted(f"#{table}", found.first), shifted(n, 1 - found.first)
            loop = f"for({m}={after}, {n}, {_then(step, f'listput(~{table}, {{}})')})"
            return [f"{table} = List([{values}]);", f"{name}({n}) = {loop}; {table}[{place}];"]
        memo = self.global_name(f"{name}-memo")
        with self.binding(*routine.params, facts=facts) as params:
            key, v = params[0] if len(params) == 1 else f"[{', '.join(params)}]", self.local("v")
            body = self._returned(routine.body, kind is Type.INTEGER)
        return [
            f"{memo} = Map();",
            f"{name}({', '.join(params)}) = my({v}); "
            f"if(!mapisdefined({memo}, {key}, &{v}), {_then(body, v + ' = {}')}; "
            f"mapput(~{memo}, {key}, {v})); {v};",
        ]

    def _returned(self, expr: Expr, is_whole: bool) -> str:
        """Write the body of a function, which may be several statements."""
        match expr:
            case Cases() if any(isinstance(node, Least | Coefficient) for node in walk(expr)):
                branches = [(test, Code(self._returned(x, is_whole))) for test, x in self.each_case(expr)]
                return self.choice(branches).text if len(branches) > 1 else branches[0][1].text
            case Least(var, low, condition):
                first = self.show(self.ceiling(low))
                with self.binding(var, facts=self.facts.at_candidate(expr)) as (k,):
                    return f"my({k}={first.tight}); while({self.show(Not(condition))}, {k}++); {k}"
        if parts := scaled_coefficient(expr):
            return self._expansion(*parts)
        return self.value(expr, is_whole).text

    def _listing(self) -> list[str]:
        offset = self.program.offset
        match self.program.listing:
            case Rows(var, cells):
                with self.binding(var, facts=self.signatures.listing(var, offset)) as (n,):
                    return [f"row({n}) = {self._vector(cells)};"]
            case Search(var, start, condition, value) as search:
                with self.binding(var, facts=self.signatures.listing(var, start)) as (k,):
                    lines = [f"isok({k}) = {self.show(condition)};"]
                    n, v = self.local("n"), self.local("v")
                    term = self.show(call("floor", value))
                loop = f"while(#{v} < {n}, if(isok({k}), listput(~{v}, {term})); {k}++)"
                listed = f"first({n}) = my({v}=List(), {k}={start}); {loop}; Vec({v});"
                return lines if _is_plain(search) else [*lines, listed]
            case Digits(value, base):
                with self.binding("n", facts=self.signatures.listing("n", 1)) as (n,):
                    scaled = self.show(
                        call("floor", Binary("*", value, Binary("^", Num(base), plus(Var("n"), -offset))))
                    )
                return [f"first({n}) = Vec(digits({scaled}{'' if base == 10 else f', {base}'}), -{n});"]
            case ContinuedFraction(value) if not self.is_real(value):
                return [f"first(n) = my(v=contfrac({self.show(value)})); v[1..min(n, #v)];"]
            case ContinuedFraction(value):
                with self.binding("s", facts=self.signatures.listing("s", 1)) as (s,):
                    low = self.show(call("floor", Binary("*", value, Var("s"))))
                    n, m, u, v = map(self.local, "nmuv")
                agree = f"min(#{u}, #{v}) > {n} && {u}[1..{n}] == {v}[1..{n}]"
                narrow = f"{s} *= {s}; {m} = {low}; {u} = contfrac({m}/{s}); {v} = contfrac(({m}+1)/{s})"
                return [f"first({n}) = my({s}=10^{n}, {m}, {u}, {v}); until({agree}, {narrow}); {u}[1..{n}];"]
        return []

    def driver(self, count: int) -> str:
        offset = self.program.offset
        match self.program.listing:
            case Formula():
                return f'for(n={offset}, {offset + count - 1}, print(n, " ", a(n)));\nquit'
            case Rows():
                terms = f"v=[], n={offset}); while(#v < {count}, v = concat(v, row(n)); n++)"
            case Search() as search if _is_plain(search):
                terms = f"v=List(), k=1); while(#v < {count}, if(isok(k), listput(~v, k)); k++)"
            case _:
                terms = f"v=first({count}))"
        return f'my({terms}; for(i=1, min(#v, {count}), print({shifted("i", offset - 1)}, " ", v[i]));\nquit'


def _then(body: str, use: str) -> str:
    """Use the value of a function's body, which may be the last of several statements."""
    *statements, value = body.rsplit("; ", 1) if body.startswith("my(") else [body]
    return "; ".join([*statements, use.format(value)])


def _is_plain(search: Search) -> bool:
    """Tell whether the predicate alone says what is listed."""
    return search.start == 1 and search.value == Var(search.var)
