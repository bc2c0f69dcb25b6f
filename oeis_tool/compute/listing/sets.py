"""Checking that a sequence whose terms are taken as a set lists them in order."""

from contextlib import suppress
from itertools import count, pairwise

from oeis_tool.analysis.history import INDEX, Past, passage_of
from oeis_tool.compute.environment import Environment
from oeis_tool.compute.real.arithmetic import as_rational, show
from oeis_tool.errors import OeisToolError
from oeis_tool.library.arithmetic import Rational, height
from oeis_tool.tree.forms import Search
from oeis_tool.tree.nodes import Compare, Least, Node, Ref
from oeis_tool.tree.places import FormulaError
from oeis_tool.tree.spec import Spec
from oeis_tool.tree.walk import walk

_SECONDS = 0.5
_MOST_TERMS = 10_000
_MOST_BITS = 1000


def with_order_checked(spec: Spec, evaluator: Environment) -> Spec:
    """Refuse a complement or the like of a sequence that is seen to fall; otherwise note what is assumed."""
    for node in spec.nodes():
        if (past := _taken_as_a_set(node)) and not _is_search(past, spec):
            values = _first_values(past, evaluator)
            for index, (value, following) in enumerate(pairwise(values), past.first):
                if following < value:
                    cause = (
                        f"this sequence falls from {show(value)} to {show(following)} at index {index + 1}"
                    )
                    raise FormulaError(f"{cause}, so no number is ever known to be missing from it", node.at)
            spec = spec.noting("the sequence is taken never to fall, which was checked for its first terms")
    return spec


def _taken_as_a_set(node: Node) -> Past | None:
    """Recognise b(Min_{j>=1, b(j) >= k} j) = k, by which k is a term of b if b never falls."""
    if isinstance(node, Compare) and node.relations in (("=",), ("!=",)):
        reached, k = node.operands
        for part in (part for part in walk(reached) if isinstance(part, Least)):
            if (test := passage_of(part)) and (test.past.at(part), test.value) == (reached, k):
                return test.past
    return None


def _is_search(past: Past, spec: Spec) -> bool:
    used = spec.uses.get(past.key.name) if isinstance(past.key, Ref) else None
    return bool(used and isinstance(used.form, Search) and used.form.lists_candidates)


def _first_values(past: Past, evaluator: Environment) -> list[Rational]:
    values: list[Rational] = []
    evaluator.budget.allow(_SECONDS)
    with suppress(OeisToolError):
        for index in count(past.first):
            evaluator.budget.tick()
            values.append(as_rational(evaluator.value(past.key, {INDEX: index})))
            if len(values) == _MOST_TERMS or height(values[-1]) > _MOST_BITS:
                break
    return values
