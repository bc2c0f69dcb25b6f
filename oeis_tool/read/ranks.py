"""Giving "the n-th k such that ..." a sequence of its own, whose n-th term it is."""

from dataclasses import replace

from oeis_tool.library import spelled
from oeis_tool.notation.linker import NTH
from oeis_tool.tree.forms import Formula, Search
from oeis_tool.tree.make import compare, plus
from oeis_tool.tree.nodes import ONE, Case, Cases, Expr, Least, Node, Ref, Var
from oeis_tool.tree.parts import literal
from oeis_tool.tree.spec import Function, Spec
from oeis_tool.tree.variables import free_variables, fresh
from oeis_tool.tree.walk import references, rewrite, walk


def with_ranks(spec: Spec) -> Spec:
    """Replace each nth(n, Min_{k>=1, ...} k). If that is all that a(n) is, the definition is the search."""
    spec = _as_one_search(spec) or spec
    lifter = _Lifter(spec)
    glosses = tuple(
        (rewrite(value, lifter.lift), rewrite(gloss, lifter.lift)) for value, gloss in spec.glosses
    )
    spec = spec.rewritten(lifter.lift)
    functions, uses = {**spec.functions, **lifter.functions}, {**spec.uses, **lifter.uses}
    return replace(spec, functions=functions, uses=uses, glosses=glosses)


def _as_one_search(spec: Spec) -> Spec | None:
    main = spec.main
    if not (main and isinstance(spec.form, Formula)) or spec.offset != 1 or main.name in spec.recursive:
        return None
    match main.body:
        case Ref(name, (Var(), Least() as least)) if name == NTH and (search := _as_search(least)):
            helpers = {name: helper for name, helper in spec.functions.items() if helper is not main}
            if not any(main.name in references(helper) for helper in helpers.values()):
                return replace(spec, form=search, functions=helpers, offset_assumed=False)
    return None


def _as_search(least: Least) -> Search | None:
    start = literal(least.low)
    if start is None or free_variables(least):
        return None
    return Search(least.var, start, least.condition, Var(least.var), at=least.at)


class _Lifter:
    """Gathers the new sequences: searches, or recurrences where the condition depends on more."""

    def __init__(self, spec: Spec) -> None:
        self.spec = spec
        self.functions: dict[str, Function] = {}
        self.uses: dict[str, Spec] = {}
        self.names: dict[Least, str] = {}

    def lift(self, node: Node) -> Expr | None:
        match node:
            case Ref(name, (rank, Least() as least)) if name == NTH and name not in self.spec.functions:
                params = sorted(free_variables(least))
                if least not in self.names:
                    self._define(least, params)
                return Ref(self.names[least], (rank, *map(Var, params)), at=node.at)
        return None

    def _define(self, least: Least, params: list[str]) -> None:
        name = self.names[least] = self._unused_name()
        known, named = {**self.spec.uses, **self.uses}, references(least)
        search = _as_search(least)
        if search and {*self.spec.functions, *self.functions}.isdisjoint(named):
            uses = {other: known[other] for other in named if other in known}
            self.uses[name] = Spec(search, 1, uses=uses, is_inline=True)
            return
        j = Var(fresh("j", {part.name for part in walk(least) if isinstance(part, Var)}))
        later = replace(least, low=plus(Ref(name, (plus(j, -1), *map(Var, params))), 1))
        body = Cases((Case(compare(j, "=", ONE), least), Case(compare(j, ">", ONE), later)), None)
        self.functions[name] = Function(name, (j.name, *params), body, at=least.at)

    def _unused_name(self) -> str:
        taken = {*self.spec.functions, *self.spec.uses, *self.names.values()}
        taken |= {part.name for part in self.spec.nodes() if isinstance(part, Var)}
        names = (f"{letter}{i or ''}" for i in range(len(taken) + 1) for letter in "bcfgh")
        return next(name for name in names if name not in taken and not spelled(name))
