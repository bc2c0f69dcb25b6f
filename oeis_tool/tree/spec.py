"""A whole definition, read: its functions, how its terms are listed, and the definitions that it uses."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from types import UnionType

from oeis_tool.tree.forms import Form, Formula, Table
from oeis_tool.tree.nodes import Expr, Least, Node, Ref, node
from oeis_tool.tree.walk import Rule, references, rewrite, walk


@node
class Function(Node):
    """a(n), T(n,k) or a helper. Initial values are the first cases of the body."""

    name: str
    params: tuple[str, ...]
    body: Expr


@dataclass(frozen=True)
class Spec:
    """All that decides the terms. Every kind of definition is written out into this."""

    form: Form
    offset: int
    functions: Mapping[str, Function] = field(default_factory=dict)
    uses: Mapping[str, "Spec"] = field(default_factory=dict)  # a `Ref` to neither of these is to the OEIS
    offset_assumed: bool = field(default=False, compare=False)
    doubts: tuple[str, ...] = field(default=(), compare=False)  # readings that had to be chosen
    glosses: tuple[tuple[Expr, Expr], ...] = field(
        default=(), compare=False
    )  # pairs that are said to be equal
    is_worded: bool = field(default=False, compare=False)  # English was turned into notation
    is_inline: bool = field(default=False, compare=False)  # it is a phrase within the definition that uses it
    is_built_in: bool = field(default=False, compare=False)  # it is the library's definition of an entry
    # Searches among the values of a form, each with its condition as it was before its ranges got their ends.
    as_written: Mapping[Least, Expr] = field(default_factory=dict, compare=False)

    @cached_property
    def main(self) -> Function | None:
        """The function that gives the terms, if the form has one."""
        return self.functions[self.form.main] if isinstance(self.form, Formula | Table) else None

    def nodes(self) -> Iterator[Node]:
        """Yield every node of this definition, but not of those that it uses."""
        for root in (self.form, *self.functions.values()):
            yield from walk(root)

    def contains(self, kind: type[Node] | UnionType) -> bool:
        return any(isinstance(part, kind) for part in self.nodes())

    def rewritten(self, rule: Rule) -> "Spec":
        """Apply `rewrite` to the form and to every function."""
        functions = {name: rewrite(function, rule) for name, function in self.functions.items()}
        return replace(self, form=rewrite(self.form, rule), functions=functions)

    def having(self, function: Function) -> "Spec":
        """Add a function, or put it in the place of the one with its name."""
        return replace(self, functions={**self.functions, function.name: function})

    def noting(self, doubt: str) -> "Spec":
        return replace(self, doubts=(*self.doubts, doubt))

    @cached_property
    def recursive(self) -> frozenset[str]:
        """The functions that call themselves, directly or not."""
        calls = {name: {*references(f)} & self.functions.keys() for name, f in self.functions.items()}
        for middle in calls:
            for reached in calls.values():
                if middle in reached:
                    reached |= calls[middle]
        return frozenset(name for name, reached in calls.items() if name in reached)

    @cached_property
    def entries(self) -> tuple[str, ...]:
        """The names whose terms must come from outside: OEIS entries, and definitions by a program."""
        named = {part.name for part in self.nodes() if isinstance(part, Ref)}
        own = named - self.functions.keys() - self.uses.keys()
        return tuple(sorted(own.union(*(used.entries for used in self.uses.values()))))
