"""What a language's package provides: a `Language`, whose `Writer` has one method for each form."""

from abc import abstractmethod
from dataclasses import dataclass
from typing import NamedTuple, assert_never

from oeis_tool.analysis.tabulation import Recurrence, recurrence
from oeis_tool.export.printer import Printer
from oeis_tool.export.program import Routine, Rows, UpTo
from oeis_tool.tree.forms import ContinuedFraction, Digits, Formula, Morphism, Search
from oeis_tool.tree.make import call, plus
from oeis_tool.tree.nodes import Binary, Expr, Num, Var
from oeis_tool.tree.spec import Spec
from oeis_tool.tree.types import Type


class Text(NamedTuple):
    """The lines of a program or of its end, and the driver that makes it print lines `n a(n)`."""

    lines: list[str]
    driver: str


class Writer(Printer):
    """Writes one program. A line that lists terms lists about `listed`, and the driver prints `count`."""

    def __init__(self, spec: Spec, listed: int, count: int) -> None:
        super().__init__(spec)
        self.listed, self.count, self.offset = listed, count, spec.offset

    @abstractmethod
    def definition(self, routine: Routine) -> list[str]:
        """Write the lines that define a function."""

    @abstractmethod
    def formula(self, form: Formula) -> Text: ...

    @abstractmethod
    def rows(self, form: Rows) -> Text: ...

    @abstractmethod
    def up_to(self, form: UpTo) -> Text: ...

    @abstractmethod
    def search(self, form: Search) -> Text: ...

    @abstractmethod
    def digits(self, form: Digits) -> Text: ...

    @abstractmethod
    def continued_fraction(self, form: ContinuedFraction) -> Text: ...

    @abstractmethod
    def morphism(self, form: Morphism) -> Text: ...

    def write(self) -> Text:
        """Write the functions, and then what lists the terms."""
        lines = [line for routine in self.program.routines.values() for line in self.definition(routine)]
        listing = self._listing()
        return Text(lines + listing.lines, listing.driver)

    def _listing(self) -> Text:
        match form := self.program.listing:
            case Formula():
                return self.formula(form)
            case Rows():
                return self.rows(form)
            case UpTo():
                return self.up_to(form)
            case Search():
                return self.search(form)
            case Digits():
                return self.digits(form)
            case ContinuedFraction():
                return self.continued_fraction(form)
            case Morphism():
                return self.morphism(form)
            case _:
                assert_never(form)

    def is_costly(self) -> bool:
        """Tell whether what has been written should list no more terms than its driver prints."""
        return False

    def gives_integers(self, routine: Routine) -> bool:
        return self.signatures.results[routine.name] is Type.INTEGER

    def upwards(self, routine: Routine) -> Recurrence | None:
        """Recognise a function whose values can fill a table from the bottom up."""
        if self.program.cycle(routine.name) != {routine.name}:
            return None
        return recurrence(routine, self.signatures.inside(routine))

    def first_digits(self, form: Digits, n: str) -> Expr:
        """Make the integer of the first n digits of a constant."""
        scale = Binary("^", Num(form.base), plus(Var(n), -self.offset))
        return call("floor", Binary("*", form.value, scale))


@dataclass(frozen=True)
class Language:
    """All that the rest of the tool knows of exporting to a language."""

    name: str  # as in --lang
    title: str
    writer: type[Writer]
    comment: str  # with {} for its text
    tag: str = ""  # on a line before a program in an entry
    shares_line_with_tag: bool = False  # if the program is one line
