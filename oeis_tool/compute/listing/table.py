"""The terms T(n,k) of a triangle or an array. Each position is a row, or an antidiagonal."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import repeat
from typing import Any, cast

from oeis_tool.compute.batch import Batch
from oeis_tool.compute.environment import Args
from oeis_tool.compute.listing.base import ByFunction, Cursor
from oeis_tool.compute.real.number import Number
from oeis_tool.library.arithmetic import ceiling, floor
from oeis_tool.library.collections import MAX_RANGE
from oeis_tool.tree.forms import Line, Table
from oeis_tool.tree.nodes import Expr, Var
from oeis_tool.tree.places import LimitError

MAX_EMPTY_ROWS = 10_000  # in succession

Cell = tuple[int, int]


@dataclass(frozen=True)
class Row:
    """A row of a triangle; or an antidiagonal of an array, numbered by the last row that it meets."""

    index: int
    columns: list[int]
    terms: list[int]


class TableListing(ByFunction):
    usual_block = 256

    @property
    def form(self) -> Table:
        return cast(Table, self.spec.form)

    @cached_property
    def line(self) -> Line:
        """A row or an antidiagonal, in the parameters of the function."""
        n, k = map(Var, self.function.params)
        return self.form.line(n, k, self.spec.offset)

    def _test(self, expr: Expr) -> Callable[[Args], Any]:
        return self.evaluator.remembered(
            expr, "of a cell", lambda: self.evaluator.compile(expr, self.function.params)
        )

    def cells_of(self, index: int) -> Iterable[Cell]:
        """Give the (n, k) of a row or an antidiagonal, in order."""
        line, scope = self.line, {self.function.params[0]: index}
        low, high = (self.evaluator.value(end, scope) for end in line.span.args)
        columns = range(ceiling(low), floor(high) + 1)
        if columns.stop - columns.start > MAX_RANGE:
            raise LimitError(
                f"row {index} has more than {MAX_RANGE:,} columns, which is the limit", self.function.at
            )
        cells: Iterable[Cell] = zip(repeat(index), columns, strict=False)
        if line.condition:
            cells = filter(self._test(line.condition), cells)
        if line.cell != tuple(map(Var, self.function.params)):
            row, column = map(self._test, line.cell)
            cells = ((row(cell), column(cell)) for cell in cells)
        return cells

    def _places(self, position: int) -> Iterable[Cell]:
        self.budget.tick()
        return self.cells_of(position)

    def _term(self, place: tuple[int, ...], cursor: Cursor) -> int:
        return self.main(place)

    def _passed(self, cursor: Cursor, count: int) -> None:
        cursor.empty_rows = 0 if count else cursor.empty_rows + 1
        if cursor.empty_rows > MAX_EMPTY_ROWS:
            last_filled = max(cursor.position - cursor.empty_rows, self.spec.offset)
            raise LimitError(
                f"the {MAX_EMPTY_ROWS:,} rows after row {last_filled} are all empty", self.function.at
            )
        cursor.position += 1
        if cursor.lengths is not None:
            cursor.lengths.append(count)

    def accept(self, cursor: Cursor, batch: Batch, stop: int) -> None:
        trial = Cursor(cursor.position, empty_rows=cursor.empty_rows)
        for length in batch.lengths or ():
            self._passed(trial, length)
        cursor.position, cursor.empty_rows = stop, trial.empty_rows

    def cells(self) -> Iterator[Cell]:
        """Yield the (n, k) of each term."""
        cursor = Cursor(self.first_position)
        while True:
            count = 0
            for cell in self._places(cursor.position):
                count += 1
                yield cell
            self._passed(cursor, count)

    def rows(self) -> Iterator[Row]:
        cursor = Cursor(self.first_position)
        while True:
            cells = list(self._places(cursor.position))
            yield Row(cursor.position, [k for _, k in cells], [self.main(cell) for cell in cells])
            self._passed(cursor, len(cells))

    @cached_property
    def _has_cell(self) -> Callable[[Args], Number]:
        params = self.function.params
        return self.evaluator.compile(self.form.has_column(Var(params[1])), params)

    def _at(self, index: tuple[int, ...]) -> int:
        if len(index) == 1:
            return super()._at(index)
        if not self._has_cell(index):
            raise self._lacks(index, f"is outside {self.name}")
        return self.main(index)
