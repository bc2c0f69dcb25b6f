"""Where the infinite sums and products of one series are proved to end, and a note for those that are not.

A proof may rest on the variables from outside the series, and on how an unknown series begins. The note is
written before these are known, for the usual values. So if other values leave a fold unproved that has no
note, it is refused.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from typing import cast

from oeis_tool.analysis.cutoff import Growth, growth, last_turn, mirrored
from oeis_tool.analysis.descent import Descent, descent
from oeis_tool.analysis.expansions import without_special_functions
from oeis_tool.analysis.generating import equation_of
from oeis_tool.analysis.leading import Lead, Leads, Unproved
from oeis_tool.analysis.prover import Prover
from oeis_tool.compute.environment import Environment, Scope
from oeis_tool.compute.series.laurent import Series
from oeis_tool.library import builtin
from oeis_tool.library.arithmetic import sign
from oeis_tool.library.polynomials import Polynomial
from oeis_tool.notation.meanings import expand
from oeis_tool.tree.make import compare, number, span, times
from oeis_tool.tree.nodes import (
    INFINITY,
    MINUS_INFINITY,
    ONE,
    ZERO,
    Binary,
    Call,
    Coefficient,
    Expr,
    Fold,
    Node,
    Ref,
    Solution,
    Var,
)
from oeis_tool.tree.places import FormulaError
from oeis_tool.tree.spec import Spec
from oeis_tool.tree.types import Type
from oeis_tool.tree.variables import free_variables, fresh, substitute
from oeis_tool.tree.walk import children, map_children, mentions_unknown

# The variables from outside that are not integers >= 1, each with its value if that is an integer.
Unusual = tuple[tuple[str, int | None], ...]

_MAX_SLACK = 10**6  # indices past the degree; an end that is further off is of no use
_ANY_SERIES = Lead(ZERO)
_NO_CONSTANT, _MULTIPLE_OF_X = Lead(ONE), Lead(ONE, is_exact=True)
_CONSTANT_ONE, _SOME_CONSTANT = Lead(ZERO, Fraction(1), is_exact=True), Lead(ZERO, is_exact=True)


@dataclass(frozen=True)
class End:
    """The proved end of a fold in one direction. The proof speaks of `step` times the index."""

    var: str
    step: int
    growth: Growth
    turn: int | None  # from which no order falls

    def indices(self, environment: Environment, scope: Scope, start: int, degree: int) -> Iterator[int]:
        """Yield the indices from `start` on whose terms may matter up to x^degree."""
        for k in range(start * self.step, self.growth.last(degree) + 1):
            environment.budget.tick()
            if k < self.growth.tail or self._may_matter(environment, {**scope, self.var: k}, degree):
                yield k * self.step
            elif self.turn is not None and k >= self.turn:
                return

    def _may_matter(self, environment: Environment, scope: Scope, degree: int) -> bool:
        try:
            return any(sign(environment.value(order, scope) - degree) <= 0 for order in self.growth.orders)
        except FormulaError:  # the fold's condition leaves this index out, or the term has the same fault
            return True


class Ends:
    """The `body` of a coefficient with its helpers written out, and the ends of the folds in that."""

    def __init__(self, node: Coefficient, spec: Spec) -> None:
        self.variables, self._spec = node.variables, spec
        self._fractions: dict[Ref, tuple[Descent, Expr]] = {}
        self.body = cast(Expr, _written_out(node.body, node.variables, spec))
        self.body = without_special_functions(self.body, node.variables)
        self._outer = sorted(free_variables(self.body) - {*node.variables})
        self._paths = {id(path[-1]): path for path in _paths_to_folds(self.body, node.variables)}
        self._found: dict[tuple[int, int, Unusual, int], End | None] = {}

    def fraction(self, call: Ref) -> tuple[Descent, Expr]:
        """Read a call as a continued fraction; and give its step, with the helpers written out."""
        if call not in self._fractions:
            found = descent(call, self._spec, self.variables)
            step = cast(Expr, _written_out(found.step, self.variables, self._spec))
            self._fractions[call] = found, without_special_functions(step, self.variables)
        return self._fractions[call]

    def of(self, fold: Fold, step: int, scope: Scope, unknowns: Mapping[str, Series]) -> End | None:
        """Give the proved end; or None, if the look-ahead must do."""
        end = self._best(fold, step, scope, unknowns)
        if end is None and not unknowns:  # a mere guess at an unknown series needs no proof
            self._refuse_unless_noted(fold)
        return end

    def confirm(self, equation: Solution, scope: Scope, unknowns: Mapping[str, Series]) -> None:
        """Check the folds of an equation, now that it is solved."""
        for *above, fold in self._paths.values():
            assert isinstance(fold, Fold)
            is_inside = any(node is equation for node in above)
            if is_inside and not all(self._best(fold, step, scope, unknowns) for step in _steps(fold)):
                self._refuse_unless_noted(fold)

    def unproved(self) -> list[Fold]:
        """List the folds that have no proved end, even for the usual values."""
        folds = (cast(Fold, path[-1]) for path in self._paths.values())
        return [fold for fold in folds if not self._is_usually_proved(fold)]

    def _is_usually_proved(self, fold: Fold) -> bool:
        leads = [_ANY_SERIES, _CONSTANT_ONE, _MULTIPLE_OF_X] if mentions_unknown(fold) else [_ANY_SERIES]
        return any(all(self._end(fold, step, (), lead) for step in _steps(fold)) for lead in leads)

    def _refuse_unless_noted(self, fold: Fold) -> None:
        if self._is_usually_proved(fold):
            raise FormulaError(
                f"cannot prove that the terms of this {fold.op} move to ever higher powers here", fold.at
            )

    def _best(self, fold: Fold, step: int, scope: Scope, unknowns: Mapping[str, Series]) -> End | None:
        values = ((name, x if isinstance(x := scope[name], int) else None) for name in self._outer)
        unusual = tuple((name, value) for name, value in values if value is None or value < 1)
        if any(guess.shift < 0 for guess in unknowns.values()):
            return None
        lead = self._lead(*unknowns.values()) if len(unknowns) == 1 else _ANY_SERIES
        return self._end(fold, step, unusual, lead)

    def _lead(self, guess: Series) -> Lead:
        if guess.shift == 0 and guess.terms:
            return _CONSTANT_ONE if guess[0] == 1 else _SOME_CONSTANT
        if guess.shift == 1 and guess.terms and len(self.variables) == 1:
            return _MULTIPLE_OF_X
        return _NO_CONSTANT if guess.shift else _ANY_SERIES

    def _end(self, fold: Fold, step: int, unusual: Unusual, lead: Lead) -> End | None:
        key = id(fold), step, unusual, id(lead)  # hashing a tree walks all of it
        if key not in self._found:
            self._found[key] = _proved(self._paths[id(fold)], step, self.variables, unusual, lead)
        return self._found[key]


def noting_unproved(spec: Spec) -> Spec:
    """Tell the author of each infinite sum or product that only the look-ahead will end."""
    coefficients = [node for node in spec.nodes() if isinstance(node, Coefficient)]
    folds = [fold for node in coefficients for fold in Ends(node, spec).unproved()]
    for op, var in dict.fromkeys((fold.op, fold.variables[0]) for fold in folds):
        spec = spec.noting(
            f"the cut-off of the infinite {op} over {var} is not proved: "
            "it ends where its terms seem to have passed the wanted power"
        )
    return spec


def _written_out(node: Node, variables: tuple[str, ...], spec: Spec) -> Node:
    """Put its formula for each helper or built-in of a series. Every fold becomes a node of its own."""
    match node:
        case _ if isinstance(node, Coefficient) or free_variables(node).isdisjoint(variables):
            return node
        case Ref(name, args) if name in spec.functions and name not in spec.recursive:
            function = spec.functions[name]
            formula = substitute(function.body, dict(zip(function.params, args, strict=True)))
            return _written_out(replace(formula, at=formula.at or node.at), variables, spec)
        case Ref(name, (arg,)) if name in spec.recursive and (
            equation := equation_of(spec.functions[name], spec, "x")
        ):
            j = Var(fresh("j", free_variables(arg)))
            power = Binary("^", cast(Expr, _written_out(arg, variables, spec)), j)
            term = times(Coefficient(("x",), (j,), equation, at=equation.at), power)
            return Fold("Sum", (j.name,), span(ZERO, INFINITY), None, term, at=node.at)
        case Call(_, args) if isinstance(builtin(node), Polynomial) and free_variables(*args[:-1]).isdisjoint(
            variables
        ):
            pass  # its coefficients are quicker than its formula
        case Call() if meaning := expand(node):
            return _written_out(replace(meaning, at=node.at), variables, spec)
    return map_children(node, lambda child: _written_out(child, variables, spec))


def _paths_to_folds(root: Node, variables: tuple[str, ...]) -> Iterator[tuple[Node, ...]]:
    """Yield each infinite fold of series, after the folds and equations that it stands in."""
    pending: list[tuple[tuple[Node, ...], Node]] = [((), root)]
    while pending:
        above, node = pending.pop()
        if isinstance(node, Fold) and node.is_infinite and not free_variables(node).isdisjoint(variables):
            yield (*above, node)
        if not isinstance(node, Coefficient):
            inside = (*above, node) if isinstance(node, Fold | Solution) else above
            pending += ((inside, child) for child in children(node))


def _steps(fold: Fold) -> list[int]:
    return [step for step, end in ((1, INFINITY), (-1, MINUS_INFINITY)) if end in fold.over.args]


@lru_cache(maxsize=256)  # a definition is settled, noted and then computed
def _proved(
    path: tuple[Node, ...], step: int, variables: tuple[str, ...], unusual: Unusual, unknown: Lead
) -> End | None:
    fold, leads = cast(Fold, path[-1]), _leads(path, variables, dict(unusual), unknown)
    onward, (var,) = fold if step > 0 else mirrored(fold), fold.variables
    try:
        found = growth(onward, leads)
    except Unproved:
        return None
    if found.slack > _MAX_SLACK:
        return None
    turn = last_turn(Call("min", tuple(found.orders)), var, leads.facts.at_member(onward))
    return End(var, step, found, turn)


def _leads(
    path: tuple[Node, ...], variables: tuple[str, ...], unusual: Mapping[str, int | None], unknown: Lead
) -> Leads:
    """Gather what is known at the last node of a path."""
    facts = Prover().having(*variables, of_type=Type.SERIES)
    for name in sorted(free_variables(path[0]) - {*variables}):
        if name not in unusual:
            facts = facts.having(name).given(compare(Var(name), ">=", ONE))
        elif (value := unusual[name]) is None:
            facts = facts.having(name, of_type=Type.REAL)
        else:
            facts = facts.having(name).given(compare(Var(name), "=", number(value)))
    unknowns = {}
    for node in path[:-1]:
        if isinstance(node, Fold):
            facts = facts.at_term(node)
        elif isinstance(node, Solution):
            unknowns[node.unknown] = unknown
    return Leads(variables, facts, unknowns)
