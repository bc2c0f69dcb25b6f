"""A definition and all that it uses, as one list of functions under safe names."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from oeis_tool.analysis.generating import scaled_coefficient
from oeis_tool.analysis.polynomials import constant, subtract, tidy
from oeis_tool.export.names import Naming
from oeis_tool.export.refusal import CannotExport
from oeis_tool.library import builtin
from oeis_tool.notation.meanings import expand, forms, meaning
from oeis_tool.tree.forms import Array, ContinuedFraction, Digits, Formula, Search, Table, Triangle
from oeis_tool.tree.make import call, compare, number, plus, raised, span, times
from oeis_tool.tree.nodes import (
    ONE,
    Binary,
    Call,
    Case,
    Cases,
    Coefficient,
    Expr,
    Fold,
    Least,
    Num,
    Ref,
    Var,
    node,
)
from oeis_tool.tree.spec import Function, Spec
from oeis_tool.tree.types import Type
from oeis_tool.tree.variables import free_variables, fresh, substitute
from oeis_tool.tree.walk import map_children, references, walk


@node
class Routine(Function):
    """One function of the program."""

    takes_integers: bool = False  # anything else would be an error in the definition
    gives_integers: bool = False


@dataclass(frozen=True)
class Rows:
    """Row `var` is the values that `cells` would add up."""

    var: str
    cells: Fold


Listing = Formula | Rows | Search | Digits | ContinuedFraction


@dataclass(frozen=True)
class Program:
    routines: Mapping[str, Routine]  # each after those that it calls, as far as can be
    listing: Listing
    offset: int

    def reached_from(self, name: str) -> set[str]:
        reached: set[str] = set()
        pending = [name]
        while pending:
            called = {*references(self.routines[pending.pop()].body)} & self.routines.keys()
            pending += called - reached
            reached |= called
        return reached

    def expressions(self) -> Iterator[Expr]:
        yield from (routine.body for routine in self.routines.values())
        match self.listing:
            case Rows(_, value) | Digits(value) | ContinuedFraction(value):
                yield value
            case Search(_, _, condition, value):
                yield from (condition, value)


def rows_of(spec: Spec) -> Rows:
    """Describe the rows of a triangle, or the antidiagonals of an array."""
    form, main = spec.form, spec.main
    assert main and isinstance(form, Table)
    n, k = map(Var, main.params)
    columns, condition, cell = form.line(n, k, spec.offset)
    return Rows(n.name, Fold("Sum", (k.name,), columns, condition, Ref(form.main, tuple(map(tidy, cell)))))


def assemble(spec: Spec, naming: Naming, language: str) -> Program:
    """Gather what a definition needs, in a language whose forms are the table's field `language`."""
    assembler, form = _Assembler(naming, language), spec.form
    listing: Listing
    if spec.main:
        name = "a" if isinstance(form, Formula) else "A" if spec.main.name == "A" else "T"
        assembler.function(spec, spec.main.name, name)
    match form:
        case Formula():
            listing = Formula("a")
        case Triangle() | Array():
            rows = rows_of(spec)
            listing = Rows(rows.var, assembler.linked(rows.cells, spec))
        case _:
            listing = map_children(form, lambda part: assembler.linked(part, spec))
    return Program(assembler.routines, listing, spec.offset)


@dataclass
class _Assembler:
    naming: Naming
    language: str
    routines: dict[str, Routine] = field(default_factory=dict)
    names: dict[object, str] = field(default_factory=dict)

    def _define(self, key: object, routine: Routine, spec: Spec, is_linked: bool = False) -> str:
        if key not in self.names:
            # x and y are left for power series, and n and k for indices.
            name = self.names[key] = self.naming.choose(routine.name, {*self.names.values(), *"xynk"})
            body = routine.body if is_linked else self._linked_body(routine.body, spec)
            self.routines[name] = replace(routine, name=name, body=body)
        return self.names[key]

    def function(self, spec: Spec, name: str, wanted: str) -> str:
        function, is_main = spec.functions[name], spec.main is spec.functions[name]
        # Listed terms are integers, but an initial value before the offset need not be.
        values = (
            [constant(case.value) for case in function.body.cases] if isinstance(function.body, Cases) else []
        )
        is_whole = is_main and not any(value and value.denominator > 1 for value in values)
        return self._define(
            (id(spec), name), Routine(wanted, function.params, function.body, is_main, is_whole), spec
        )

    def _linked_body(self, body: Expr, spec: Spec) -> Expr:
        """Link what a function returns. Only there can a search or an expansion stand as it is."""
        if isinstance(body, Cases):
            cases = [
                Case(self.linked(c.condition, spec), self._linked_body(c.value, spec)) for c in body.cases
            ]
            return Cases(tuple(cases), body.otherwise and self._linked_body(body.otherwise, spec))
        if isinstance(body, Least):
            return self._with_parts_linked(body, spec, frozenset())
        if (found := scaled_coefficient(body)) and found.is_generating_function:
            scale = self.linked(found.scale, spec)
            return times(scale, self._with_parts_linked(found.coefficient, spec, frozenset()))
        linked: Expr = self.linked(body, spec)
        return linked

    def _with_parts_linked(self, node: Expr, spec: Spec, series: frozenset[str]) -> Expr:
        if isinstance(node, Coefficient):
            powers = tuple(self.linked(power, spec) for power in node.powers)
            return Coefficient(
                node.variables, powers, self.linked(node.body, spec, frozenset(node.variables))
            )
        return map_children(node, lambda part: self.linked(part, spec, series))

    def linked(self, node: Any, spec: Spec, series: frozenset[str] = frozenset()) -> Any:
        """Copy a tree so that it refers only to routines. `series` holds the variables of power series."""
        is_series = bool(series and series & free_variables(node))
        match node:
            case Least() | Coefficient():
                if is_series:
                    raise CannotExport("a coefficient that is itself a power series has no program")
                params = tuple(sorted(free_variables(node), key=lambda name: (name != "n", name)))
                helper = Routine("least" if isinstance(node, Least) else "coef", params, node)
                return Ref(self._define((id(spec), node), helper, spec), tuple(map(Var, params)))
            case Ref(name, args) if is_series and name in spec.functions:
                if name in spec.recursive:
                    raise CannotExport("a series cannot be given by a recursive function")
                values = dict(zip(spec.functions[name].params, args, strict=True))
                return self.linked(substitute(spec.functions[name].body, values), spec, series)
            case Ref(name, args) if name.endswith("!"):  # a routine's name, marked as such
                return Ref(name[:-1], args)
            case Ref(name, args):
                return Ref(self._callee(node, spec), tuple(self.linked(arg, spec) for arg in args))
            case Call(name, args) if not forms(node, self.language):
                body = meaning(function := builtin(node))
                if body and not is_series and function.gives is Type.INTEGER and _deserves_name(body, args):
                    helper = Routine(name, function.params, body, function.takes is Type.INTEGER, True)
                    args = tuple(self.linked(arg, spec) for arg in args)
                    return Ref(self._define(function.signature, helper, spec), args)
                if body and is_series:
                    return self.linked(expand(node), spec, series)
        return self._with_parts_linked(node, spec, series)

    def _callee(self, ref: Ref, spec: Spec) -> str:
        name = ref.name
        if name in spec.functions:
            return self.function(spec, name, "b" if name == "a" else name)
        if name not in spec.uses:
            raise CannotExport(
                f"it uses {name}, which has no formula here; write one in sequences/{name}.toml"
            )
        used = spec.uses[name]
        if used.main and len(used.main.params) == len(ref.args):
            return self.function(used, used.main.name, name)
        if (id(used), "") not in self.names:
            body = self._term_by_index(used, name)
            self._define((id(used), ""), Routine(name, ("n",), body, True, True), used)
        return self.names[id(used), ""]

    def _term_by_index(self, spec: Spec, label: str) -> Expr:
        """Write the n-th listed term of a definition that has no a(n), with helpers that it adds to it."""
        n, form, first = Var("n"), spec.form, number(spec.offset)
        match form:
            case Digits(value, base):
                scaled = Binary("*", value, raised(Num(base), plus(n, 1 - 2 * spec.offset)))
                return Binary("mod", call("floor", scaled), Num(base))
            case Search(var, start, condition, value):
                var = fresh(var, {"n"})
                condition = self.linked(substitute(condition, {form.var: Var(var)}), spec)
                key = id(spec), "index"
                name = self.naming.choose(f"{label}-index", self.names.values())
                later = Least(var, plus(Ref(name, (plus(n, -1),)), 1), condition)
                body = Cases((Case(compare(n, "=", plus(first, -1)), number(start - 1)),), later)
                self._define(key, Routine(name, ("n",), body, True, True), spec, is_linked=True)
                return substitute(value, {form.var: Ref(f"{name}!", (n,))})
            case Triangle() | Array():
                rows = rows_of(spec)
                r, i, j = map(Var, "rij")
                (k,), (leftmost, end) = rows.cells.variables, rows.cells.over.args

                def counted(row: Expr, last: Expr | None = None) -> Expr:
                    cells = Fold(
                        "Sum", (k,), span(leftmost, Var("'") if last else end), rows.cells.condition, ONE
                    )
                    return substitute(cells, {rows.var: row, "'": last or ONE})

                place = subtract(n, first)
                row = Least(
                    "r", first, compare(Fold("Sum", ("i",), span(first, r), None, counted(i)), ">", place)
                )
                before = Fold("Sum", ("i",), span(first, plus(row, -1)), None, counted(i))
                low = substitute(leftmost, {rows.var: row})
                column = Least("j", low, compare(Binary("+", before, counted(row, j)), ">", place))
                return substitute(rows.cells.body, {rows.var: row, k: column})
        raise CannotExport(f"it uses a term of the continued fraction {label}, which has no program")


def _deserves_name(formula: Expr, args: tuple[Expr, ...]) -> bool:
    """Tell whether a built-in's formula is too long to write in place, or would repeat a long argument."""
    nodes = [*walk(formula)]
    repeats = sum(isinstance(node, Var) for node in nodes) > len(args)
    is_simple = all(len([*walk(arg)]) <= 3 for arg in args)
    return any(isinstance(node, Fold | Cases) for node in nodes) or (repeats and not is_simple)
