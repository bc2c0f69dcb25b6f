"""A search among the values of a form. The integers between them are passed over."""

from collections.abc import Callable, Iterator
from functools import cached_property
from time import monotonic

from oeis_tool.analysis.ranges import as_a_test
from oeis_tool.analysis.values import Values, other_tests, values_of
from oeis_tool.compute.environment import Args
from oeis_tool.compute.exact.windows import Windows
from oeis_tool.compute.listing.base import Cursor
from oeis_tool.compute.listing.search import SearchListing
from oeis_tool.compute.real.number import Number
from oeis_tool.tree.nodes import Expr
from oeis_tool.tree.places import FormulaError

_TESTED = 2  # the integers below this are tested one by one, since a named set may have others there


class ValuesListing(SearchListing):
    @cached_property
    def _values(self) -> Values:
        values = values_of(self.form)
        assert values
        return values

    @cached_property
    def _windows(self) -> Windows:
        return Windows(self._values, self.form, self.evaluator)

    @cached_property
    def condition(self) -> Expr:
        return as_a_test(self.form, self.spec)

    @cached_property
    def _meets_the_others(self) -> Callable[[Args], Number]:
        others = other_tests(self.form, self._values)
        return self.evaluator.compile(others, (self.form.var,)) if others else lambda place: True

    def _is_tested(self, position: int) -> bool:
        if position < _TESTED and not self._values.written:
            return True
        return self._windows.is_crowded and self._values.ways == (">=", 1)

    def _holds(self, place: tuple[int]) -> Number:
        if self._is_tested(place[0]):
            return super()._holds(place)
        return self._values.suffices(self._windows.ways(place[0])) and self._meets_the_others(place)

    def advance(self, cursor: Cursor, stop: int | None = None) -> Iterator[int]:
        while cursor.position != stop and not cursor.is_halted:
            candidate = self._candidate_from(cursor.position)
            cursor.position = candidate if stop is None else min(candidate, stop - 1)
            yield from super().advance(cursor, cursor.position + 1)
            if monotonic() > cursor.deadline:
                return

    def _candidate_from(self, position: int) -> int:
        self.budget.searching = self.form.var, position
        try:
            return position if self._is_tested(position) else self._windows.skip(position)
        except FormulaError as error:
            error.at = error.at or self.form.at
            raise

    def obstacle(self) -> str:
        return "its terms are the values of a form, which are put in order together"
