"""The nodes of a formula's tree.

Every expression has a `Type`. A condition stands only where a field is named `condition`, inside another,
and as the body of a quantifier. A list stands only where an entry of the library takes one.
"""

from dataclasses import dataclass, field
from typing import Any, Literal, TypeVar, dataclass_transform

from oeis_tool.tree.places import Place

T = TypeVar("T")
Operator = Literal["+", "-", "*", "/", "^", "mod"]
Relation = Literal["=", "!=", "<", "<=", ">", ">="]


@dataclass_transform(frozen_default=True, eq_default=False, field_specifiers=(field,))
def node(cls: type[T]) -> type[T]:
    """Make a frozen dataclass that inherits ==, hash and repr; generating them would slow every start."""
    cls.__doc__ = cls.__doc__ or cls.__name__
    return dataclass(frozen=True, eq=False, repr=False)(cls)


@node
class Node:
    """Nodes are equal if their positional fields are; the place of one in the text does not count."""

    at: Place | None = field(default=None, kw_only=True)

    def parts(self) -> dict[str, Any]:
        """Return the positional fields by name."""
        names: tuple[str, ...] = self.__match_args__
        return {name: getattr(self, name) for name in names}

    def __eq__(self, other: object) -> bool:
        return self is other or (type(other) is type(self) and self.parts() == other.parts())

    def __hash__(self) -> int:
        return hash((type(self).__name__, *self.parts().values()))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(map(repr, self.parts().values()))})"


@node
class Num(Node):
    """An integer that is not negative."""

    value: int


@node
class Var(Node):
    """A parameter, the variable of a fold, or that of a power series."""

    name: str


@node
class Const(Node):
    """A constant of the library, or "oo" as an end of a range."""

    name: str


@node
class Neg(Node):
    operand: "Expr"


@node
class Binary(Node):
    op: Operator
    left: "Expr"
    right: "Expr"


@node
class Call(Node):
    """A function, property or collection of the library."""

    name: str
    args: tuple["Expr", ...]


@node
class Ref(Node):
    """A function of this definition, another definition, or an OEIS entry.

    For the last two, one argument is an index of the listed terms; two are a row and a column.
    """

    name: str
    args: tuple["Expr", ...]


@node
class Compare(Node):
    """A chain such as d < e < 2*d."""

    operands: tuple["Expr", ...]
    relations: tuple[Relation, ...]


@node
class Logic(Node):
    """Conditions joined, and tried from the left only as far as needed."""

    op: Literal["and", "or"]
    conditions: tuple["Expr", ...]


@node
class Not(Node):
    condition: "Expr"


@node
class Case(Node):
    condition: "Expr"
    value: "Expr"


@node
class Cases(Node):
    """The value of the first case that applies; when none does, `otherwise` or an error."""

    cases: tuple[Case, ...]
    otherwise: "Expr | None"


@node
class Fold(Node):
    """Sum_{...} and its kin: `body` is combined over the members of a collection that meet the condition.

    There is one variable for each part of a member, so two for p^e||n.
    """

    op: str  # a reduction of the library
    variables: tuple[str, ...]
    over: Call
    condition: "Expr | None"
    body: "Expr"

    @property
    def ends(self) -> tuple["Expr", ...] | None:
        """The two ends, if this runs over a range. They need not be integers."""
        return self.over.args if self.over.name == "range" else None

    @property
    def is_plain(self) -> bool:
        """Whether the terms are just the members, as in the sum of a list."""
        return self.condition is None and (self.body,) == tuple(map(Var, self.variables))

    @property
    def is_infinite(self) -> bool:
        ends = self.ends or ()
        return INFINITY in ends or MINUS_INFINITY in ends


@node
class Least(Node):
    """The least integer from `low` on that meets the condition."""

    var: str
    low: "Expr"
    condition: "Expr"


@node
class Coefficient(Node):
    """[x^n] body, or [x^n y^k] body. A generating function defines a(n) as one of these."""

    variables: tuple[str, ...]
    powers: tuple["Expr", ...]
    body: "Expr"


@node
class Calculus(Node):
    """An operation on a power series in `var`. An integral has no constant term."""

    op: Literal["derivative", "integral", "reversion"]
    var: str
    body: "Expr"


@node
class Solution(Node):
    """The power series for which left = right, where it appears as an `Unknown`.

    `start` holds its first coefficients, from x^0 on, where they are given to choose a branch.
    """

    unknown: str
    variables: tuple[str, ...]
    left: "Expr"
    right: "Expr"
    start: tuple["Expr", ...] = ()

    @property
    def wanted(self) -> "Unknown":
        """The unknown at its own variables, A(x)."""
        return Unknown(self.unknown, tuple(map(Var, self.variables)))


@node
class Unknown(Node):
    """The series that an enclosing `Solution` is for, at some arguments: A(x) or A(x^2)."""

    name: str
    args: tuple["Expr", ...]


Expr = (
    Num | Var | Const | Neg | Binary | Call | Ref | Compare | Logic | Not | Cases
    | Fold | Least | Coefficient | Calculus | Solution | Unknown
)  # fmt: skip

ZERO, ONE = Num(0), Num(1)
INFINITY = Const("oo")
MINUS_INFINITY = Neg(INFINITY)
