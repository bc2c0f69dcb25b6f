"""The definitions that one claim may mean, made to read the listed terms where they refer to themselves."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from oeis_tool.authoring.formulas.subject import ITSELF, Surroundings, TermSource
from oeis_tool.compute.listing import settled
from oeis_tool.errors import OeisToolError
from oeis_tool.read.definition import assemble
from oeis_tool.read.statement import Statement
from oeis_tool.read.writing import self_contained, wordings
from oeis_tool.tree.forms import Search
from oeis_tool.tree.make import call
from oeis_tool.tree.nodes import ZERO, Binary, Call, Case, Cases, Compare, Expr, Least, Neg, Node, Ref
from oeis_tool.tree.spec import Spec

BY_ORDER = (
    "search",
    "search in",
    "values",
    "primes of a form",
    "continued fraction",
    "rows",
    "line",
    "transform",
    *("complement", "records", "record values", "run lengths", "restricted growth"),
    *("trajectory", "morphism", "indexed morphism"),
)


def meanings_of(statement: Statement, surroundings: Surroundings) -> Iterator[Spec]:
    """Yield the usual meaning, and then those under other conventions. Only the first can raise an error."""
    subject = surroundings.subject

    def read(start: int | None = None, as_cells: bool = True) -> Spec:
        by_order = statement.opening and statement.opening.kind in (*BY_ORDER, "decimal expansion")
        offset = None if by_order else subject.offset
        spec = assemble(statement, offset, surroundings, subject.name, start=start, as_cells=as_cells)
        spec = settled(spec, TermSource(surroundings), offset_is_given=False)
        return _on_listed_terms(spec, statement)

    yield (usual := read())
    if isinstance(usual.form, Search) or usual.contains(Least):
        for start in (0, 1, 2):
            with suppress(OeisToolError):
                yield from [other] if (other := read(start)) != usual else []
    if isinstance(usual.form, Search) and usual.form.start_assumed and subject.terms[0] < 0:
        yield replace(usual, form=replace(usual.form, start=subject.terms[0]))
    if (symmetric := usual.rewritten(_symmetric_binomial)) != usual:
        yield symmetric
    if usual.main and len(usual.main.params) == 2 and not subject.layouts:
        with suppress(OeisToolError):
            yield read(as_cells=False)


def as_a_definition(meaning: Spec) -> str:
    """Write a meaning in plain notation, with a(n) again in place of the listed terms."""

    def own(node: Node) -> Ref | None:
        is_itself = isinstance(node, Ref) and node.name == ITSELF
        return (
            replace(node, name=meaning.main.name)
            if is_itself and isinstance(node, Ref) and meaning.main
            else None
        )

    return next(wordings(self_contained(meaning.rewritten(own), only_inline=True)))


def _symmetric_binomial(node: Node) -> Expr | None:
    """Follow Maple and Mathematica, where binomial(-1,-1) is 1."""
    match node:
        case Call("binomial", (Binary("-" | "+") | Neg() as n, Binary("-" | "*" | "/" | "+") | Neg() as k)):
            is_mirrored = Compare((k, n, ZERO), ("<=", "<"))
            return Cases((Case(is_mirrored, call("binomial", n, Binary("-", n, k))),), node)
    return None


def _on_listed_terms(spec: Spec, statement: Statement) -> Spec:
    main = spec.main
    if main is None or (statement.opening and statement.opening.kind in BY_ORDER):
        return spec

    def listed(node: Node) -> Ref | None:
        return replace(node, name=ITSELF) if isinstance(node, Ref) and node.name == main.name else None

    return spec.rewritten(listed)
