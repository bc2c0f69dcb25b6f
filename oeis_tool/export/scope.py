"""Where a printer is in its program: the names in use, and the facts that hold."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import ClassVar

from oeis_tool.analysis.facts import Facts
from oeis_tool.analysis.prover import Prover
from oeis_tool.export.names import Naming
from oeis_tool.export.program import Program, Routine, assemble
from oeis_tool.export.signatures import Signatures
from oeis_tool.tree.nodes import Coefficient, Expr, Fold
from oeis_tool.tree.spec import Spec
from oeis_tool.tree.types import Type
from oeis_tool.tree.variables import free_variables, fresh
from oeis_tool.tree.walk import walk


class Scope:
    """`facts` and `spelling` are those of the place that is being printed."""

    field: ClassVar[str]  # of the table of functions
    naming: ClassVar[Naming]

    def __init__(self, spec: Spec) -> None:
        self.program: Program = assemble(spec, self.naming, self.field)
        self.signatures = Signatures(self.program)
        self.facts: Facts = Prover(self.signatures.results)
        self.spelling: Mapping[str, str] = {}
        self.series: tuple[str, ...] = ()  # the variables of the power series that is being printed
        self.taken = {*self.program.routines}

    @contextmanager
    def knowing(self, facts: Facts) -> Iterator[None]:
        outer, self.facts = self.facts, facts
        try:
            yield
        finally:
            self.facts = outer

    @contextmanager
    def binding(self, *variables: str, facts: Facts | None = None) -> Iterator[list[str]]:
        """Bring variables into scope, and give the names that they have in the program."""
        outer = self.spelling
        for var in variables:
            taken = {*self.taken, *self.spelling.values()}
            wanted = fresh(var, taken) if var in taken and len(var) == 1 else var
            self.spelling = {**self.spelling, f"'{len(self.spelling)}": self.spelling.get(var, "")}
            self.spelling = {**self.spelling, var: self.naming.choose(wanted, taken)}
        try:
            with self.knowing(facts or self.facts):
                yield [self.spelling[var] for var in variables]
        finally:
            self.spelling = outer

    @contextmanager
    def stepping(self, routine: Routine, facts: Facts) -> Iterator[tuple[str, str]]:
        """Name the index that a recurrence is asked for, and the one that its loop has reached."""
        with self.binding(*routine.params, facts=facts) as (wanted,):
            reached = self.local("m")
            self.spelling = {**self.spelling, "'wanted": wanted, routine.params[0]: reached}
            yield wanted, reached

    def local(self, wanted: str) -> str:
        """Name a variable of our own, for the rest of the current scope."""
        name = self.naming.choose(wanted, {*self.taken, *self.spelling.values()})
        self.spelling = {**self.spelling, f"'{len(self.spelling)}": name}
        return name

    def global_name(self, wanted: str) -> str:
        self.taken.add(name := self.naming.choose(wanted, self.taken))
        return name

    def series_symbols(self) -> set[str]:
        nodes = (node for expr in self.program.expressions() for node in walk(expr))
        return {var for node in nodes if isinstance(node, Coefficient) for var in node.variables}

    def is_recursive(self, routine: Routine) -> bool:
        return routine.name in self.program.reached_from(routine.name)

    def is_alone_in_its_cycle(self, routine: Routine) -> bool:
        others = self.program.reached_from(routine.name) - {routine.name}
        return not any(routine.name in self.program.reached_from(other) for other in others)

    def is_series(self, expr: Expr) -> bool:
        return bool(self.series) and not free_variables(expr).isdisjoint(self.series)

    def is_real(self, *exprs: Expr) -> bool:
        return any(not self.is_series(expr) and self.facts.type_of(expr) is Type.REAL for expr in exprs)

    @contextmanager
    def over(self, fold: Fold) -> Iterator[list[str]]:
        with self.binding(*fold.variables, facts=self.facts.at_member(fold)) as names:
            yield names
