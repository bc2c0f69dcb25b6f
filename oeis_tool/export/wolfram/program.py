"""Functions, listings and drivers in Mathematica."""

from oeis_tool.analysis.polynomials import linear
from oeis_tool.analysis.rational_series import linear_recurrence
from oeis_tool.analysis.tabulation import initial_values, recurrence
from oeis_tool.export.code import shifted
from oeis_tool.export.program import Routine, Rows
from oeis_tool.export.wolfram.series import WolframSeries
from oeis_tool.text import to_text
from oeis_tool.tree.forms import ContinuedFraction, Digits, Formula, Search
from oeis_tool.tree.make import call
from oeis_tool.tree.nodes import ONE, Binary
from oeis_tool.tree.types import Type

_SAFE_DEPTH = 50  # of recursion


class WolframPrinter(WolframSeries):
    def code(self, count: int) -> str:
        if listed := self._linear_recurrence(count):
            return listed
        lines = [self._definition(routine) for routine in self.program.routines.values()]
        *helpers, last = *lines, self._listing(count)
        if isinstance(self.program.listing, Formula):
            last = f"{helpers.pop()} {last}"
        return "\n".join([*helpers, last])

    def _linear_recurrence(self, count: int) -> str | None:
        """List the terms of a rational generating function."""
        if not isinstance(listing := self.program.listing, Formula):
            return None
        main = self.program.routines[listing.main]
        if not (found := linear_recurrence(main.body, main.params[0], self.program.offset)):
            return None
        if count <= len(found.head):
            return _braced(found.head[:count])
        rest = (
            f"LinearRecurrence[{_braced(found.kernel)}, {_braced(found.initial)}, {count - len(found.head)}]"
        )
        return f"Join[{_braced(found.head)}, {rest}]" if found.head else rest

    def _definition(self, routine: Routine) -> str:
        name, facts = routine.name, self.signatures.inside(routine)
        is_whole, is_recursive = self.signatures.results[name] is Type.INTEGER, self.is_recursive(routine)
        initial, rest, at_rest = initial_values(routine, facts)
        text = "".join(
            f"{name}[{', '.join(map(str, point))}] = {self.value(value, is_whole)}; "
            for point, value in initial.items()
        )
        # Listing a(n) fills its memory from the bottom up; a helper may be asked for a far term first.
        is_near = all(self.program.offset - point[0] < _SAFE_DEPTH for point in initial)
        is_listed = self.program.listing == Formula(name) and is_near
        if not is_listed and self.is_alone_in_its_cycle(routine) and (found := recurrence(routine, facts)):
            last = self.global_name(f"{name}-last")
            with self.stepping(routine, found.facts) as (n, m):
                loop = f"Do[{name}[{m}] = {self.value(found.step, is_whole)}, {{{m}, {last}+1, {n}}}]"
            return f"{text}{last} = {max(initial)[0]}; {name}[{n}_] := ({loop}; {last} = {n}; {name}[{n}]);"
        with self.binding(*routine.params, facts=at_rest) as params:
            memory = f"{name}[{', '.join(params)}] = " * is_recursive
            return (
                f"{text}{name}[{', '.join(f'{p}_' for p in params)}] := {memory}{self.value(rest, is_whole)};"
            )

    def _listing(self, count: int) -> str:
        offset = self.program.offset
        origin = "" if offset == 1 else f", {offset}"
        match self.program.listing:
            case Formula():
                return f"Array[a, {count}{origin}]"
            case Rows(var, cells) as rows:
                with self.binding(var, facts=self.signatures.listing(var, offset)) as (n,):
                    row = f"row[{n}_] := {self._list(cells)};"
                    s = self.local("s")
                if taken := _rows_for(rows, offset, count):
                    return f"{row} Flatten[Array[row, {taken}{origin}]]"
                loop = f"While[Length[{s}] < {count}, {s} = Join[{s}, row[{n}]]; {n}++]"
                return f"{row}\nModule[{{{s} = {{}}, {n} = {offset}}}, {loop}; {s}]"
            case Search(var, start, condition, value):
                with self.binding(var, facts=self.signatures.listing(var, start)) as (k,):
                    test, term = self.show(condition), self.show(call("floor", value))
                    n, s = self.local("n"), self.local("s")
                loop = f"While[Length[{s}] < {n}, If[isok[{k}], AppendTo[{s}, {term}]]; {k}++]"
                listed = f"seq[{n}_] := Module[{{{s} = {{}}, {k} = {start}}}, {loop}; {s}];"
                return f"isok[{k}_] := {test};\n{listed} seq[{count}]"
        return self._of_constant(count)

    def _of_constant(self, count: int) -> str:
        listing = self.program.listing
        assert isinstance(listing, Digits | ContinuedFraction)
        x = self.show(listing.value)
        if isinstance(listing, Digits):
            return f"RealDigits[{x}, {listing.base}, {count}, {self.program.offset - 1}][[1]]"
        if not self.is_real(listing.value):
            # Mathematica gives a negative number negative terms throughout.
            rest = f"ContinuedFraction[{self.show(Binary('mod', listing.value, ONE))}]"
            terms = (
                f"ContinuedFraction[{x}]"
                if self.facts.at_least(listing.value, 0)
                else f"Prepend[Rest[{rest}], Floor[{x}]]"
            )
            return f"Take[{terms}, UpTo[{count}]]"
        if self.facts.at_least(listing.value, 0):
            return f"ContinuedFraction[{x}, {count}]"
        return f"With[{{c = {x}}}, Prepend[Rest[ContinuedFraction[c - Floor[c], {count}]], Floor[c]]]"

    def driver(self, count: int) -> str:
        offset = self.program.offset
        v, n = self.local("terms"), self.local("n")
        match self.program.listing:
            case Formula() if listed := self._linear_recurrence(count):
                terms = listed
            case Formula():
                return f'Do[Print[{n}, " ", a[{n}]], {{{n}, {offset}, {offset + count - 1}}}]'
            case Rows():
                terms = f"{{}}; For[{n} = {offset}, Length[{v}] < {count}, {n}++, {v} = Join[{v}, row[{n}]]]"
            case Search():
                terms = f"seq[{count}]"
            case _:
                terms = self._of_constant(count)
        printing = f'Print[{shifted(n, offset - 1)}, " ", {v}[[{n}]]]'
        return f"{v} = {terms};\nDo[{printing}, {{{n}, Min[Length[{v}], {count}]}}]"


def _braced(numbers: tuple[int, ...]) -> str:
    return f"{{{', '.join(map(to_text, numbers))}}}"


def _rows_for(rows: Rows, offset: int, count: int) -> int | None:
    """Count the rows that hold `count` terms, if the ends of the rows show it."""
    low, high = rows.cells.over.args
    width = linear(Binary("-", high, low), rows.var)
    if rows.cells.condition or not width or width[0] < 0:
        return None
    taken = listed = 0
    while listed < count and taken < count:
        listed += max(0, width[0] * (offset + taken) + width[1] + 1)
        taken += 1
    return taken if listed >= count else None
