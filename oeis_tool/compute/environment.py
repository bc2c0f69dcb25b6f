"""What the evaluation of one expression may ask of the definition around it."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, Protocol, TypeVar, cast

from oeis_tool.compute.budget import Budget
from oeis_tool.compute.real.number import Number
from oeis_tool.tree.nodes import Expr, Fold, Node
from oeis_tool.tree.spec import Spec
from oeis_tool.tree.variables import free_variables

T = TypeVar("T")
Args = tuple[Number, ...]
Scope = Mapping[str, Number]  # the values of variables, by name


class Resolver(Protocol):
    """Gives the terms of the sequences that a definition names but does not define."""

    def __call__(self, name: str, /, *index: int) -> int:
        """Return the term at an index, or at a row and column; or raise `OutOfTermsError`."""


class Environment(ABC):
    """`exact.evaluator.Evaluator` is the one implementation; closures and series both call back into it."""

    def __init__(self, spec: Spec, resolver: Resolver, budget: Budget) -> None:
        self.spec, self.resolver, self.budget = spec, resolver, budget
        self.expected_index = 0  # a hint of the last index that will be asked for
        self._about_nodes: dict[tuple[int, str], tuple[Node, Any]] = {}

    @abstractmethod
    def function(self, name: str) -> Callable[[Args], Number]:
        """Return one of the definition's functions, which takes its arguments as a tuple."""

    @abstractmethod
    def compile(self, expr: Expr, params: tuple[str, ...]) -> Callable[[Args], Number]:
        """Turn an expression or a condition into a function of a tuple of values."""

    def value(self, expr: Expr, scope: Scope) -> Number:
        """Evaluate an expression or a condition."""
        params, run = self.remembered(expr, "compiled", lambda: self._with_params(expr))
        return run(tuple([scope[name] for name in params]))

    def _with_params(self, expr: Expr) -> tuple[tuple[str, ...], Callable[[Args], Number]]:
        params = tuple(free_variables(expr))
        return params, self.compile(expr, params)

    def members(self, fold: Fold, scope: Scope) -> Iterator[dict[str, int]]:
        """Yield the values of a finite fold's variables."""
        for member in cast(Iterable[Any], self.value(fold.over, scope)):
            yield dict(zip(fold.variables, member if len(fold.variables) > 1 else (member,), strict=True))

    def free_variables(self, node: Node) -> set[str]:
        return self.remembered(node, "free", lambda: free_variables(node))

    def remembered(self, node: Node, what: str, find: Callable[[], T]) -> T:
        """Find something out about a node once. By identity, since hashing a tree walks all of it."""
        key = id(node), what
        if key not in self._about_nodes:
            self._about_nodes[key] = node, find()
        found: T = self._about_nodes[key][1]
        return found
