"""Functions, listings and drivers in Mathematica."""

from collections.abc import Callable
from functools import partial

from oeis_tool.analysis.polynomials import linear
from oeis_tool.analysis.rational_series import LinearRecurrence, linear_recurrence
from oeis_tool.analysis.tabulation import initial_values
from oeis_tool.export.code import Level, shifted
from oeis_tool.export.history import InOrder, in_order
from oeis_tool.export.language import Text
from oeis_tool.export.ordered import Dialect, Keeping, OrderedWriter
from oeis_tool.export.program import Iteration, Routine, Rows, UpTo
from oeis_tool.export.wolfram.expressions import Mark
from oeis_tool.export.wolfram.series import WolframSeries
from oeis_tool.text import to_text
from oeis_tool.tree.forms import ContinuedFraction, Digits, Formula, Morphism, Search
from oeis_tool.tree.make import call
from oeis_tool.tree.nodes import ONE, Binary, Expr, Not

_SAFE_DEPTH = 50  # of recursion
_UNSET = "M[_] = 0"
_DIALECT = Dialect(
    keeping={
        "present": Keeping("", "M[x] = 1", "", _UNSET),
        "count": Keeping("", "M[x] = M[x] + 1", "M[x]", _UNSET),
        # An index is kept in a list, to tell the index 0 from no index.
        "first": Keeping("", "If[M[x] === 0, M[x] = {j}]", "First[M[x]]", _UNSET),
        "last": Keeping("", "M[x] = {j}", "First[M[x]]", _UNSET),
        "Max": Keeping("-Infinity", "M = Max[M, x]"),
        "Min": Keeping("Infinity", "M = Min[M, x]"),
        "Sum": Keeping("0", "M += x"),
        "Product": Keeping("1", "M *= x"),
    },
    present="M[x] =!= 0",
    absent="M[x] === 0",
    element="M[[j]]",
    first_position=1,
    when="If[{}, {}]",
    skip="While[{}, {}++]",
)


class WolframWriter(OrderedWriter, WolframSeries):
    """A program ends in an expression that lists terms."""

    dialect = _DIALECT

    def write(self) -> Text:
        if not isinstance(form := self.program.listing, Formula) or in_order(self.program, self.signatures):
            return super().write()
        main = self.program.routines[form.main]
        if found := linear_recurrence(main.body, main.params[0], self.offset):
            return self._by_list(partial(_linear_recurrence, found))
        (*helpers, definition, listing), driver = super().write()
        return Text([*helpers, f"{definition} {listing}"], driver)

    def is_costly(self) -> bool:
        return Mark.COSTLY in self.marks

    def function(self, routine: Routine) -> list[str]:
        name, is_whole = routine.name, self.gives_integers(routine)
        initial, rest, at_rest = initial_values(routine, self.signatures.inside(routine))
        parts = [
            f"{name}[{', '.join(map(str, point))}] = {self.value(value, is_whole)};"
            for point, value in initial.items()
        ]
        # Listing a(n) fills its memory from the bottom up; a helper may be asked for a far term first.
        is_near = all(self.offset - point[0] < _SAFE_DEPTH for point in initial)
        is_listed = self.program.listing == Formula(name) and is_near
        if not is_listed and (found := self.upwards(routine)):
            last = self.global_name(f"{name}-last")
            with self.stepping(routine, found.facts) as (n, m):
                loop = f"Do[{name}[{m}] = {self.value(found.step, is_whole)}, {{{m}, {last}+1, {n}}}]"
            parts.append(f"{last} = {max(initial)[0]}; {name}[{n}_] := ({loop}; {last} = {n}; {name}[{n}]);")
        else:
            with self.binding(*routine.params, facts=at_rest) as params:
                value = self.value(rest, is_whole).text
            if self.program.cycle(name):
                value = f"{name}[{', '.join(params)}] = {value}"
            parts.append(f"{name}[{', '.join(f'{param}_' for param in params)}] := {value};")
        return [" ".join(parts)]

    def formula(self, form: Formula) -> Text:
        n, last = self.local("n"), self.offset + self.count - 1
        driver = f'Do[Print[{n}, " ", {form.main}[{n}]], {{{n}, {self.offset}, {last}}}]'
        return Text([self._array(form.main, self.listed)], driver)

    def rows(self, form: Rows) -> Text:
        with self.counting(form.var, self.offset) as n:
            row = f"row[{n}_] := {self.terms(form.cells)};"
            s = self.local("s")
        if taken := _rows_for(form, self.offset, self.listed):
            lines = [f"{row} Flatten[{self._array('row', taken)}]"]
        else:
            loop = f"While[Length[{s}] < {self.listed}, {s} = Join[{s}, row[{n}]]; {n}++]"
            lines = [row, f"Module[{{{s} = {{}}, {n} = {self.offset}}}, {loop}; {s}]"]
        v, n = self.local("terms"), self.local("n")
        gather = f"For[{n} = {self.offset}, Length[{v}] < {self.count}, {n}++, {v} = Join[{v}, row[{n}]]]"
        return Text(lines, self._driver(v, n, f"{{}}; {gather}"))

    def up_to(self, form: UpTo) -> Text:
        upto = self.global_name("upto")
        with self.counting(form.var, 1) as m:
            terms = f"{upto}[{m}_] := {self.show(form.terms)};"
        seq = f"seq[n_] := Module[{{m = 1}}, While[Length[{upto}[m]] < n, m *= 2]; Take[{upto}[m], n]];"
        (listing,), driver = self._by_list("seq[{}]".format)
        return Text([terms, f"{seq} {listing}"], driver)

    def search(self, form: Search) -> Text:
        with self.counting(form.var, form.start) as k:
            isok = f"isok[{k}_] := {self.show(form.condition)};"
            term = self.show(call("floor", form.value))
            n, s = self.local("n"), self.local("s")
        loop = f"While[Length[{s}] < {n}, If[isok[{k}], AppendTo[{s}, {term}]]; {k}++]"
        seq = f"seq[{n}_] := Module[{{{s} = {{}}, {k} = {form.start}}}, {loop}; {s}];"
        (listing,), driver = self._by_list("seq[{}]".format)
        return Text([isok, f"{seq} {listing}"], driver)

    def ordered(self, plan: InOrder) -> Text:
        with self.looping(plan) as loop:
            n, v, t, most = loop.index, loop.terms, loop.term, self.local("nn")
            if plan.condition:
                making = f"If[{self.show(plan.condition)}, AppendTo[{v}, {self.show(self.term_of(plan))}]]"
            else:
                making = f"AppendTo[{v}, {t} = {self.value(plan.term, True)}]"
        steps = "; ".join([*loop.before, making, *loop.after])
        variables = {v: "{}", **({n: str(plan.start)} if plan.condition else {t: None}), **loop.variables}
        kept = ", ".join(f"{name} = {value}" if value else name for name, value in variables.items())
        if plan.condition:
            code = f"While[Length[{v}] < {most}, {steps}; {n}++]"
        else:
            code = f"Do[{steps}, {{{n}, {plan.start}, {shifted(most, plan.start - 1)}}}]"
        (listing,), driver = self._by_list("seq[{}]".format)
        return Text(
            [f"seq[{most}_] := Module[{{{kept}}}, {'; '.join([*loop.first, code, v])}]; {listing}"], driver
        )

    def iteration(self, routine: Iteration) -> list[str]:
        with self.binding(*routine.params, facts=self.signatures.inside(routine)) as (x, *others):
            start, c, seen = self.local("m"), self.local("c"), self.local("seen")
            goes_on, step = self.show(Not(routine.stop)), self.show(routine.step)
            stop = self.show(routine.stop) if routine.failing is not None else None
        variables, code = f"{x} = {start}, {c} = 0", f"While[{goes_on}, {x} = {step}; {c}++]; {c}"
        if stop:
            variables += f", {seen} = {{}}"
            test = f"{goes_on.at(Level.AND)} && !MemberQ[{seen}, {x}]"
            loop = f"While[{test}, AppendTo[{seen}, {x}]; {x} = {step}; {c}++]"
            code = f"{loop}; If[{stop}, {c}, {routine.failing}]"
        head = f"{routine.name}[{', '.join(f'{param}_' for param in (start, *others))}]"
        return [f"{head} := Module[{{{variables}}}, {code}];"]

    def morphism(self, form: Morphism) -> Text:
        rules = ", ".join(f"{x} -> {_braced(image)}" for x, image in form.rules)
        step, start = f"Flatten[# /. {{{rules}}}] &", _braced((form.start,))
        return self._by_list(
            lambda count: f"Take[NestWhile[{step}, {start}, Length[#] < {count} &], {count}]"
        )

    def digits(self, form: Digits) -> Text:
        return self._by_list(
            lambda count: f"RealDigits[{self.show(form.value)}, {form.base}, {count}, {self.offset - 1}][[1]]"
        )

    def continued_fraction(self, form: ContinuedFraction) -> Text:
        self.marks.append(Mark.COSTLY)
        return self._by_list(partial(self._partial_quotients, form.value))

    def _partial_quotients(self, value: Expr, count: int) -> str:
        """Mathematica gives a negative number negative terms throughout, so its floor is taken apart."""
        x, is_positive = self.show(value), self.facts.at_least(value, 0)
        if self.is_real(value):
            if is_positive:
                return f"ContinuedFraction[{x}, {count}]"
            return f"With[{{c = {x}}}, Prepend[Rest[ContinuedFraction[c - Floor[c], {count}]], Floor[c]]]"
        if is_positive:
            return f"Take[ContinuedFraction[{x}], UpTo[{count}]]"
        rest = f"Rest[ContinuedFraction[{self.show(Binary('mod', value, ONE))}]]"
        return f"Take[Prepend[{rest}, Floor[{x}]], UpTo[{count}]]"

    def _array(self, function: str, count: int) -> str:
        origin = "" if self.offset == 1 else f", {self.offset}"
        return f"Array[{function}, {count}{origin}]"

    def _by_list(self, first: Callable[[int], str]) -> Text:
        """End a program with an expression that lists any number of terms."""
        listing = first(self.listed)
        v, n = self.local("terms"), self.local("n")
        return Text([listing], self._driver(v, n, first(self.count)))

    def _driver(self, v: str, n: str, terms: str) -> str:
        printing = f'Print[{shifted(n, self.offset - 1)}, " ", {v}[[{n}]]]'
        return f"{v} = {terms};\nDo[{printing}, {{{n}, Min[Length[{v}], {self.count}]}}]"


def _linear_recurrence(found: LinearRecurrence, count: int) -> str:
    """List the terms of a rational generating function."""
    if count <= len(found.head):
        return _braced(found.head[:count])
    rest = f"LinearRecurrence[{_braced(found.kernel)}, {_braced(found.initial)}, {count - len(found.head)}]"
    return f"Join[{_braced(found.head)}, {rest}]" if found.head else rest


def _braced(numbers: tuple[int, ...]) -> str:
    return f"{{{', '.join(map(to_text, numbers))}}}"


def _rows_for(rows: Rows, offset: int, count: int) -> int | None:
    """Count the rows that hold `count` terms, if the ends of the rows show it."""
    if not rows.cells.ends:
        return None
    low, high = rows.cells.ends
    width = linear(Binary("-", high, low), rows.var)
    if rows.cells.condition or not width or width[0] < 0:
        return None
    taken = listed = 0
    while listed < count and taken < count:
        listed += max(0, width[0] * (offset + taken) + width[1] + 1)
        taken += 1
    return taken if listed >= count else None
