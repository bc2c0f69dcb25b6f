"""Reading a function of two indices as a triangle or an array, and finding its first row."""

from oeis_tool.read.cases import function
from oeis_tool.read.columns import column_bounds
from oeis_tool.read.context import Context
from oeis_tool.read.rules import TableRules
from oeis_tool.read.starts import Start, first_index, least_value
from oeis_tool.read.triangles import first_row, shaped
from oeis_tool.tree.forms import Array, Form
from oeis_tool.tree.parts import literal

DESCENDING = "the antidiagonals are taken to descend: row 0 first, A(0,1) before A(1,0)"


def define_table(context: Context, table: TableRules, *, as_cells: bool) -> tuple[Form, Start]:
    """Add a table's function to the context; return its form, and the first row that its rules suggest.

    With `as_cells`, the function keeps its conditions, and the form is an array with no notes on its shape.
    """
    row = _start(table.n, table)
    column = _start(table.k, table)
    is_array = _is_array(table, context.statement.layout)
    top = _top_row(row, column)
    if column and not is_array and _has_open_rule(table):
        top = min(top, max(column.value, 0))  # "for n > 1" beside "0 <= k <= n" need not be the first row
    offset = top if context.offset is None else context.offset

    if not (is_array or as_cells):
        triangle, context.functions[table.name] = shaped(table, offset, context.doubts)
        top = first_row(triangle, table.n, top)
        is_sure = row == Start(top, is_sure=True) and literal(triangle.first) is not None
        return triangle, Start(top, is_sure)

    context.functions[table.name] = function(table.name, table.params, table.branches)
    layout = context.statement.layout
    left = _left_column(column, offset)
    if not as_cells:
        if layout in ("", "antidiagonals"):
            context.doubts.append(DESCENDING)
        if not left.is_sure and (row or left.value != offset):
            context.doubts.append(f"the columns are taken to start at {table.k} = {left.value}")
    may_start_higher = top > left.value and _has_open_rule(table)
    is_sure = row is not None and row.is_sure and not may_start_higher
    return Array(table.name, left.value, ascending=layout == "ascending"), Start(top, is_sure)


def _start(var: str, table: TableRules) -> Start | None:
    """Find where the rows or the columns start, by the heading or else by the rules."""
    stated = least_value(var, [table.heading])
    if stated is not None:
        return Start(stated, is_sure=True)
    return first_index(var, table.branches, recurs=table.recurs)


def _is_array(table: TableRules, layout: str) -> bool:
    """Tell an array by its layout, or else by the name A and rows with no end."""
    if layout:
        return layout != "rows"
    return table.name == "A" and not any(column_bounds(b.domain, table.k).last for b in table.branches)


def _has_open_rule(table: TableRules) -> bool:
    """Tell whether some rule has no first row, nor a heading to give it one."""
    return not table.heading and any(least_value(table.n, [b.condition]) is None for b in table.branches)


def _top_row(row: Start | None, column: Start | None) -> int:
    """With no hint of their own, the rows start as the columns do, but at 1 at the latest."""
    if row:
        return row.value
    return min(column.value, 1) if column else 0


def _left_column(column: Start | None, offset: int) -> Start:
    """Where the rules leave a doubt, the columns of an array start no later than its rows."""
    if column is None:
        return Start(offset, is_sure=False)
    if column.is_sure:
        return column
    return Start(min(column.value, max(offset, 0)), is_sure=False)
