"""oeis-tool plot"""

from itertools import islice
from pathlib import Path

import click

from oeis_tool.authoring.plot import Cell, format_of, plot, require_matplotlib
from oeis_tool.cli.arguments import (
    offset_option,
    sequence_argument,
    terms_argument,
    time_limit_option,
    undefined_number,
    watching,
)
from oeis_tool.cli.numbers import count_up_to
from oeis_tool.cli.output import note, say
from oeis_tool.cli.settings import source_options
from oeis_tool.compute.faults import OutOfTermsError
from oeis_tool.errors import UnavailableError
from oeis_tool.oeis.sources import Sources
from oeis_tool.sequence import Sequence
from oeis_tool.tree.places import LimitError

USUAL_COUNT = 1000
USUAL_SECONDS = 10
MAX_COUNT = 10**6
MAX_BITS = 4 * 10**9  # in all the terms together


@click.command("plot")
@click.argument("seq")
@click.argument("count", type=count_up_to(MAX_COUNT), required=False)
@click.option(
    "-o",
    "--output",
    type=click.Path(dir_okay=False, path_type=Path),
    required=True,
    help="The file to write: .png, .svg or .pdf.",
)
@click.option(
    "--log/--linear", "logarithmic", default=None, help="The scale, by default chosen to fit the terms."
)
@offset_option
@time_limit_option(None, f"Draw the terms found so far. [default: {USUAL_SECONDS} without COUNT, else none]")
@source_options
def command(
    seq: str,
    count: int | None,
    output: Path,
    logarithmic: bool | None,
    offset: int | None,
    time_limit: float | None,
    sources: Sources,
) -> None:
    """Draw pin and scatter plots of COUNT terms (by default 1000), and a heat map of a triangle or array.

    An A-number that has no definition is drawn from its entry's Data.

    \b
    Examples:
      oeis-tool plot A397104 5000 -o A397104.png
      oeis-tool plot "a(n) = sigma(n) - 2*n" --offset 1 -o abundance.svg
    """
    format_of(output)
    require_matplotlib()
    cells: list[Cell] | None = None
    if number := undefined_number(seq):
        given = terms_argument((number,), offset, sources, MAX_COUNT)
        terms, first, title = given.terms[:count], given.offset or 0, given.label
    else:
        sequence = sequence_argument(seq, offset, sources)
        terms = _terms(sequence, count or USUAL_COUNT, time_limit or (None if count else USUAL_SECONDS))
        first, title = sequence.offset, sequence.label
        if sequence.table:
            cells = list(islice(sequence.table.cells(), len(terms)))
    plot(terms, first, title, output, cells, logarithmic)
    say(f"Wrote {output}: {len(terms)} term{'s' * (len(terms) != 1)}.")


def _terms(sequence: Sequence, count: int, seconds: float | None) -> list[int]:
    """Compute up to `count` terms, and say why if they stop sooner."""
    terms: list[int] = []
    bits = 0
    sequence.budget.allow(seconds)
    with watching(sequence, count, lambda: len(terms)):
        try:
            for term in islice(sequence.stream(count), count):
                if (bits := bits + term.bit_length()) > MAX_BITS:
                    raise LimitError("more terms would take too much memory")
                terms.append(term)
        except (UnavailableError, OutOfTermsError, LimitError) as error:
            if not terms:
                raise
            note(f"Note: only {len(terms)} terms are drawn: {getattr(error, 'cause', error)}.")
    sequence.budget.allow(None)
    return terms
