"""Checking an author's own formula, which means what it would as a definition: any difference is a fault."""

from itertools import islice

from oeis_tool.authoring.formulas.choosing import best_trial, trials_of
from oeis_tool.authoring.formulas.claims import exact_claims
from oeis_tool.authoring.formulas.prose import line_of
from oeis_tool.authoring.formulas.subject import Layout, Subject
from oeis_tool.authoring.formulas.trial import Bench, Trial
from oeis_tool.authoring.formulas.verdict import Verdict
from oeis_tool.authoring.formulas.weighing import agreement, failure, no_claim, too_little_agreement
from oeis_tool.errors import OeisToolError
from oeis_tool.sequence import Sequence
from oeis_tool.tree.forms import Triangle
from oeis_tool.tree.places import FormulaError


def check_formula(sequence: Sequence, formula: str, terms: list[int], seconds: float) -> Verdict:
    """Judge one of a definition's own `formulas` against its first terms. Bad notation is an error."""
    subject = _subject(sequence, terms)
    bench = Bench.start(sequence.catalog, subject, seconds)
    line = line_of(sequence.definition.text(formula, "formulas"))
    try:
        claims = list(exact_claims(line, bench.surroundings))
    except FormulaError:
        raise
    except OeisToolError as error:
        return Verdict("unread", str(error))
    if not claims:
        return no_claim(line, [])
    tried = [(c, best_trial(c, trials_of(c.usual, c, bench), bench, _any_agrees)) for c in claims]
    for _, trial in tried:
        if trial.differences:
            return failure(trial, subject)
    return agreement(line, tried, subject, _any_agrees) or too_little_agreement(tried, subject)


def _subject(sequence: Sequence, terms: list[int]) -> Subject:
    layouts: tuple[Layout, ...] = ()
    if sequence.table:
        cells = tuple(islice(sequence.table.cells(), len(terms)))
        layouts = (Layout(cells, isinstance(sequence.table.form, Triangle), is_certain=True),)
    return Subject(tuple(terms), sequence.offset, sequence.definition.id, layouts)


def _any_agrees(trials: list[Trial], _: Subject) -> bool:
    """A further formula need not determine the sequence, as the definition does that."""
    return any(trial.agreed for trial in trials)
