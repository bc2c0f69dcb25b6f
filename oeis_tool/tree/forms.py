"""The forms of a definition: the ways in which its values are listed as terms."""

from dataclasses import field
from typing import NamedTuple

from oeis_tool.tree.conditions import both
from oeis_tool.tree.make import compare, number, plus, span
from oeis_tool.tree.nodes import Binary, Call, Compare, Expr, Node, Var, node


@node
class Formula(Node):
    """The values of the function `main` at offset, offset + 1, and so on."""

    main: str


class Line(NamedTuple):
    """Row n of a table, or its antidiagonal n: the `cell` of each k in `span` that meets the condition."""

    span: Call
    condition: Expr | None
    cell: tuple[Expr, Expr]


@node
class Triangle(Node):
    """Rows from the offset on. The other fields speak of the two parameters of `main`, row and column."""

    main: str
    first: Expr
    last: Expr
    condition: Expr | None = None

    def line(self, n: Var, k: Var, offset: int) -> Line:
        return Line(span(self.first, self.last), self.condition, (n, k))

    def has_column(self, k: Var) -> Expr:
        """Write the condition for a column to be in its row, such as 0 <= k <= n."""
        return both(Compare((self.first, k, self.last), ("<=", "<=")), self.condition)


@node
class Array(Node):
    """Antidiagonals of `main`, whose rows start at the offset. Each is numbered by the last row it meets.

    Descending ones begin in the first row: A(0,0), A(0,1), A(1,0).
    """

    main: str
    first_column: int
    ascending: bool = False

    def line(self, n: Var, k: Var, offset: int) -> Line:
        other = plus(Binary("-", n, k), self.first_column)
        if self.ascending:
            columns = span(number(self.first_column), plus(n, self.first_column - offset))
            return Line(columns, None, (other, k))
        return Line(span(number(offset), n), None, (k, other))

    def has_column(self, k: Var) -> Expr:
        return compare(k, ">=", number(self.first_column))


@node
class Search(Node):
    """`value` for each `var` from `start` on that meets the condition. It increases with `var`."""

    var: str
    start: int
    condition: Expr
    value: Expr
    start_assumed: bool = field(default=False, kw_only=True)

    @property
    def lists_candidates(self) -> bool:
        """Whether the terms are the values of `var` themselves."""
        return self.value == Var(self.var)


@node
class Digits(Node):
    """The digits of a constant. The offset is the number of them before the point."""

    value: Expr
    base: int = 10


@node
class ContinuedFraction(Node):
    """The terms of a constant's simple continued fraction."""

    value: Expr


@node
class Morphism(Node):
    """The infinite word that begins with the letter `start`, and that a morphism maps to itself.

    Each rule is a letter and its image. That of `start` begins with it, and is longer.
    """

    rules: tuple[tuple[int, tuple[int, ...]], ...]
    start: int


Table = Triangle | Array
Form = Formula | Triangle | Array | Search | Digits | ContinuedFraction | Morphism
