"""Going on with a search for records, without going through the earlier candidates again."""

from dataclasses import replace

from oeis_tool.analysis.history import records_of
from oeis_tool.compute.listing.base import Stepwise
from oeis_tool.tree.forms import Search
from oeis_tool.tree.make import call, compare, number, span
from oeis_tool.tree.variables import substitute


def after_a_record(listing: Stepwise, last_term: int, position: int) -> Stepwise:
    """Return a listing with the same terms from `position` on, given the last term before that."""
    form = listing.spec.form
    if not (isinstance(form, Search) and (records := records_of(form))):
        return listing
    so_far = number(last_term)
    if form.lists_candidates:
        so_far = substitute(records.value, {form.var: so_far})
    since = replace(records.best, over=span(number(position - 1), records.best.over.args[1]))
    beats = compare(records.value, records.relation, call(records.best.op.lower(), so_far, since))
    spec = replace(listing.spec, form=replace(form, start=position, condition=beats))
    return type(listing)(spec, listing.evaluator.resolver, listing.budget, listing.name, listing.used)
