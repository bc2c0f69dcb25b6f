"""What is done to a definition once it has been read: ranks become sequences, and ranges get their ends."""

from dataclasses import replace

from oeis_tool.analysis.chains import chain_of
from oeis_tool.analysis.values import other_tests, values_of
from oeis_tool.notation.linker import NTH
from oeis_tool.tree.conditions import bound_on
from oeis_tool.tree.forms import Formula, Search
from oeis_tool.tree.nodes import Coefficient, Compare, Fold, Node, Var
from oeis_tool.tree.parts import is_polynomial, literal
from oeis_tool.tree.spec import Spec
from oeis_tool.tree.variables import free_variables
from oeis_tool.tree.walk import children, references


def completed(spec: Spec, start_is_open: bool = False) -> Spec:
    """Import what that takes only for the few definitions that need it."""
    if NTH in spec.entries or any(NTH in references(part) for pair in spec.glosses for part in pair):
        from oeis_tool.read.ranks import with_ranks

        spec = with_ranks(spec)
        uses = {name: completed(used) if used.is_inline else used for name, used in spec.uses.items()}
        spec = replace(spec, uses=uses)
    if has_endless_fold(spec):
        spec = _with_ranges(_from_zero(spec) if start_is_open else spec)
    return spec


def _from_zero(spec: Spec) -> Spec:
    """Where nothing else is asked of the numbers of a form, 0 is one of them if the form can be 0."""
    from oeis_tool.analysis.ranges import least_value

    search, values = spec.form, values_of(spec.form)
    if not (isinstance(search, Search) and search.start_assumed and values and values.written):
        return spec
    least = least_value(values, spec)
    if least is not None and least > 0:
        return replace(spec, form=replace(search, start_assumed=False))
    if other_tests(search, values):
        return spec
    if least is not None and least < 0:
        spec = spec.noting("the negative values of the form are left out")
    return replace(spec, form=replace(search, start=0, start_assumed=False))


def _with_ranges(spec: Spec) -> Spec:
    """A sum over the solutions of x + y = n starts at n = 0, unless it has no end there."""
    from oeis_tool.analysis.ranges import with_ranges

    if spec.offset_assumed and _may_start_at_zero(spec):
        from_zero = with_ranges(replace(spec, offset=0))
        if not has_endless_fold(from_zero):
            return from_zero
    return with_ranges(spec)


def _may_start_at_zero(spec: Spec) -> bool:
    main = spec.main if isinstance(spec.form, Formula) else None
    return main is not None and sums_from_zero(main.body, main.params[0])


def sums_from_zero(fold: Node, index: str) -> bool:
    """Tell a sum whose variables may be 0, and in which the index is only a side of a comparison."""
    if not (isinstance(fold, Fold) and fold.op == "Sum" and fold.is_infinite):
        return False
    chain, n = chain_of(fold), Var(index)
    parts = [
        part for one in chain.conditions for part in (one.operands if isinstance(one, Compare) else [one])
    ]
    starts = (bound_on(var, one) for var in chain.variables for one in chain.conditions)
    may_be_zero = not any(start and start[0] == ">=" and (literal(start[1]) or 0) > 0 for start in starts)
    is_plain = all(
        is_polynomial(part) and (part == n or n.name not in free_variables(part)) for part in parts
    )
    return may_be_zero and is_plain and n in parts and is_polynomial(chain.body)


def has_endless_fold(spec: Spec) -> bool:
    """Tell whether a fold of numbers, and not of power series, runs on without end."""
    return any(_is_endless(root, frozenset()) for root in (spec.form, *spec.functions.values()))


def _is_endless(node: Node, series: frozenset[str]) -> bool:
    if isinstance(node, Fold) and node.is_infinite and series.isdisjoint(free_variables(node)):
        return True
    series |= {*node.variables} if isinstance(node, Coefficient) else set()
    return any(_is_endless(child, series) for child in children(node))
