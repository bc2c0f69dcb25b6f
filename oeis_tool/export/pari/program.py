"""Functions, listings and drivers in PARI/GP."""

from oeis_tool.analysis.generating import scaled_coefficient
from oeis_tool.analysis.tabulation import Recurrence, has_loop
from oeis_tool.export.code import Code, shifted
from oeis_tool.export.history import InOrder
from oeis_tool.export.language import Text
from oeis_tool.export.ordered import Dialect, Keeping, OrderedWriter
from oeis_tool.export.pari.expressions import NotQuadratic
from oeis_tool.export.pari.series import Body, PariSeries
from oeis_tool.export.program import Iteration, Routine, Rows, UpTo
from oeis_tool.export.refusal import CannotExport
from oeis_tool.tree.forms import ContinuedFraction, Digits, Formula, Morphism, Search
from oeis_tool.tree.make import call
from oeis_tool.tree.nodes import Binary, Cases, Expr, Least, Not, Var
from oeis_tool.tree.types import Type

_SURE = (
    "sure(g, f) = my(b=128, u, v=1, e); while(b < 2^14+2*max(0, exponent(v)), "
    "b*=2; iferr(localbitprec(b); u=f(); localbitprec(2*b); v=f(), E, next); "
    "if(precision(v) == oo, return(g(v))); "
    "e=2^(exponent(u-v)+32); v=real(v); if(e < 1 && g(v-e) == g(v+e), return(g(v)))); "
    'error("too close to call"); \\\\ g(f()), at a precision where rounding errors cannot change it'
)
_COUNT = "if(mapisdefined(M, x), mapget(M, x), 0)"
_DIALECT = Dialect(
    keeping={
        "present": Keeping("Map()", "mapput(~M, x, 1)"),
        "count": Keeping("Map()", f"mapput(~M, x, {_COUNT} + 1)", _COUNT),
        "first": Keeping("Map()", "if(!mapisdefined(M, x), mapput(~M, x, j))", "mapget(M, x)"),
        "last": Keeping("Map()", "mapput(~M, x, j)", "mapget(M, x)"),
        "Max": Keeping("-oo", "M = max(M, x)"),
        "Min": Keeping("oo", "M = min(M, x)"),
        "Sum": Keeping("0", "M += x"),
        "Product": Keeping("1", "M *= x"),
    },
    present="mapisdefined(M, x)",
    absent="!mapisdefined(M, x)",
    element="M[j]",
    first_position=1,
    when="if({}, {})",
    skip="while({}, {}++)",
)


class PariWriter(OrderedWriter, PariSeries):
    """Its methods write lines without the semicolons between them."""

    dialect = _DIALECT

    def write(self) -> Text:
        """Write the program with exact numbers if that can be done, and else with floats."""
        names = {*self.globals}
        try:
            lines, driver = super().write()
        except NotQuadratic:
            self.is_exact, self.globals = False, names
            lines, driver = super().write()
        lines = [*(f"{line};" for line in lines[:-1]), lines[-1]]
        if self.needs_sure:
            lines.insert(0, _SURE)
        return Text(lines, f"{driver}\nquit")

    def function(self, routine: Routine) -> list[str]:
        name, facts = routine.name, self.signatures.inside(routine)
        kind, is_recursive = self.signatures.results[name], bool(self.program.cycle(name))
        is_rounded = not self.is_exact and Type.REAL in (kind, *facts.variables.values())
        if is_rounded and (is_recursive or kind is not Type.REAL):
            raise CannotExport(f"{name} would have to pass on real numbers of unknown precision")
        if found := self.upwards(routine):
            return self._tabulated(routine, found)
        if is_recursive:
            return self._memoized(routine)
        with self.binding(*routine.params, facts=facts) as params:
            body = self._body(routine.body, self.gives_integers(routine))
        return [f"{name}({', '.join(params)}) = {body.ending()}"]

    def _tabulated(self, routine: Routine, found: Recurrence) -> list[str]:
        table, is_whole = self.global_name(f"{routine.name}-list"), self.gives_integers(routine)
        values = ", ".join(self.value(value, is_whole).text for value in found.values)
        with self.stepping(routine, found.facts) as (n, m):
            step = self._body(found.step, is_whole).ending(f"listput(~{table}, {{}})")
        loop = f"for({m}={shifted(f'#{table}', found.first)}, {n}, {step})"
        value = f"{table}[{shifted(n, 1 - found.first)}]"
        return [f"{table} = List([{values}])", f"{routine.name}({n}) = {loop}; {value}"]

    def _memoized(self, routine: Routine) -> list[str]:
        memo = self.global_name(f"{routine.name}-memo")
        with self.binding(*routine.params, facts=self.signatures.inside(routine)) as names:
            v = self.local("v")
            compute = self._body(routine.body, self.gives_integers(routine)).ending(f"{v} = {{}}")
        params = ", ".join(names)
        key = params if len(names) == 1 else f"[{params}]"
        recall = f"if(!mapisdefined({memo}, {key}, &{v}), {compute}; mapput(~{memo}, {key}, {v}))"
        return [f"{memo} = Map()", f"{routine.name}({params}) = my({v}); {recall}; {v}"]

    def _body(self, expr: Expr, is_whole: bool) -> Body:
        if isinstance(expr, Cases) and has_loop(expr):
            branches = [(test, self._body(value, is_whole)) for test, value in self.each_case(expr)]
            if len(branches) == 1:
                return branches[0][1]
            return Body([], self.choice([(test, Code(body.ending())) for test, body in branches]))
        if isinstance(expr, Least):
            with self.searching(expr) as (k, first):
                loop = f"while({self.show(Not(expr.condition))}, {k}++)"
            return Body([f"my({k}={first.tight})", loop], Code(k))
        if parts := scaled_coefficient(expr):
            return self.expansion(*parts)
        return Body([], self.value(expr, is_whole))

    def formula(self, form: Formula) -> Text:
        last = self.offset + self.count - 1
        return Text([], f'for(n={self.offset}, {last}, print(n, " ", {form.main}(n)));')

    def rows(self, form: Rows) -> Text:
        with self.counting(form.var, self.offset) as n:
            row = f"row({n}) = {self.terms(form.cells)}"
        gather = f"my(v=[], n={self.offset}); while(#v < {self.count}, v = concat(v, row(n)); n++)"
        return Text([row], self._driver(gather))

    def up_to(self, form: UpTo) -> Text:
        with self.counting(form.var, 1) as m:
            terms = f"upto({m}) = {self.show(form.terms)}"
        return self._by_first(terms, "first(n) = my(m=1, v); while(#(v=upto(m)) < n, m *= 2); v[1..n]")

    def search(self, form: Search) -> Text:
        with self.counting(form.var, form.start) as k:
            isok = f"isok({k}) = {self.show(form.condition)}"
            n, v = self.local("n"), self.local("v")
            term = self.show(call("floor", form.value))
        if form.start == 1 and form.lists_candidates:  # the predicate says it all
            gather = f"my(v=List(), k=1); while(#v < {self.count}, if(isok(k), listput(~v, k)); k++)"
            return Text([isok], self._driver(gather))
        loop = f"while(#{v} < {n}, if(isok({k}), listput(~{v}, {term})); {k}++)"
        return self._by_first(isok, f"first({n}) = my({v}=List(), {k}={form.start}); {loop}; Vec({v})")

    def ordered(self, plan: InOrder) -> Text:
        functions = {*self.globals}
        with self.looping(plan) as loop:
            n, v, t, most = loop.index, loop.terms, loop.term, self.local("nn")
            if plan.condition:
                test, term = self.show(plan.condition), self.show(self.term_of(plan))
                making = f"if({test}, listput(~{v}, {term}))"
            else:
                making = self._body(plan.term, True).ending(f"{t} = {{}}")
        body = [
            *loop.before,
            making,
            *([] if plan.condition else [f"{v}[{shifted(n, 1 - plan.start)}] = {t}"]),
        ]
        steps = "; ".join([*body, *loop.after])
        kept = ", ".join(f"{name}={value}" if value else name for name, value in loop.variables.items())
        # A loop that has become a function of its own can see only what has dynamic scope.
        my = "my" if self.globals == functions else "local"
        if plan.condition:
            code = (
                f"{my}({v}=List(), {n}={plan.start}, {kept}); while(#{v} < {most}, {steps}; {n}++); Vec({v})"
            )
        else:
            last = shifted(most, plan.start - 1)
            code = f"{my}({v}=vector({most}), {t}, {kept}); for({n}={plan.start}, {last}, {steps}); {v}"
        return self._by_first(f"first({most}) = {code}")

    def iteration(self, routine: Iteration) -> list[str]:
        facts = self.signatures.inside(routine)
        if not self.is_exact and Type.REAL in facts.variables.values():
            raise CannotExport(f"{routine.name} would have to pass on real numbers of unknown precision")
        with self.binding(*routine.params, facts=facts) as params:
            x, c, seen = params[0], self.local("c"), self.local("seen")
            goes_on, step = self.show(Not(routine.stop)), self.show(routine.step)
        variables, guard = f"{c}=0", ""
        if routine.failing is not None:
            variables += f", {seen}=Map()"
            guard = f"if(mapisdefined({seen}, {x}), return({routine.failing})); mapput(~{seen}, {x}, 1); "
        loop = f"while({goes_on}, {guard}{x} = {step}; {c}++)"
        return [f"{routine.name}({', '.join(params)}) = my({variables}); {loop}; {c}"]

    def morphism(self, form: Morphism) -> Text:
        *others, (_, last) = form.rules
        image = ", ".join([*(f"x == {x}, {[*word]}" for x, word in others), str([*last])])
        loop = f"while(#v < n, v = concat([{f'if({image})' if others else image} | x<-v]))"
        return self._by_first(f"first(n) = my(v=[{form.start}]); {loop}; v[1..n]")

    def digits(self, form: Digits) -> Text:
        with self.counting("n", 1) as n:
            number = self.show(self.first_digits(form, "n"))
        base = "" if form.base == 10 else f", {form.base}"
        return self._by_first(f"first({n}) = Vec(digits({number}{base}), -{n})")

    def continued_fraction(self, form: ContinuedFraction) -> Text:
        """Narrow an irrational number between two fractions, until their terms agree."""
        if not self.is_real(form.value):
            return self._by_first(f"first(n) = my(v=contfrac({self.show(form.value)})); v[1..min(n, #v)]")
        with self.counting("s", 1) as s:
            low = self.show(call("floor", Binary("*", form.value, Var("s"))))
            n, m, u, v = map(self.local, "nmuv")
        agree = f"min(#{u}, #{v}) > {n} && {u}[1..{n}] == {v}[1..{n}]"
        narrow = f"{s} *= {s}; {m} = {low}; {u} = contfrac({m}/{s}); {v} = contfrac(({m}+1)/{s})"
        loop = f"until({agree}, {narrow})"
        return self._by_first(f"first({n}) = my({s}=10^{n}, {m}, {u}, {v}); {loop}; {u}[1..{n}]")

    def _by_first(self, *lines: str) -> Text:
        """End a program that defines first(n)."""
        return Text([*lines], self._driver(f"my(v=first({self.count}))"))

    def _driver(self, gather: str) -> str:
        """Print the terms that some statements gather in v."""
        index = shifted("i", self.offset - 1)
        return f'{gather}; for(i=1, min(#v, {self.count}), print({index}, " ", v[i]));'
