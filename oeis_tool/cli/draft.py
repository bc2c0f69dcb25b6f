"""oeis-tool draft"""

from pathlib import Path

import click

from oeis_tool.authoring.draft import make_draft
from oeis_tool.authoring.style import entry_findings
from oeis_tool.authoring.verify import Reference, Report, Status, verify
from oeis_tool.cli.arguments import offset_option, sequence_argument, time_limit_option
from oeis_tool.cli.output import note, progress, say
from oeis_tool.cli.settings import source_options
from oeis_tool.cli.verify import bfile_option, no_programs_option, table
from oeis_tool.errors import DifferenceError, UnavailableError
from oeis_tool.oeis.internal import to_internal
from oeis_tool.oeis.labelled import to_labelled
from oeis_tool.oeis.sources import Sources


@click.command("draft")
@click.argument("seq")
@click.option("--author", metavar="NAME", help="Who signs; by default `author` in the definition file.")
@click.option(
    "--format",
    "form",
    type=click.Choice(["labelled", "internal"]),
    default="labelled",
    help="labelled: each field of the OEIS's form under its label. internal: %S lines.",
)
@bfile_option
@no_programs_option
@offset_option
@time_limit_option(None, "Stop the checks after this long.")
@source_options
def command(
    seq: str,
    author: str | None,
    form: str,
    bfile: Path | None,
    no_programs: bool,
    offset: int | None,
    time_limit: float | None,
    sources: Sources,
) -> None:
    """Print a whole submission, field by field, once its local checks find no difference.

    The checks are those of `verify`, without the OEIS; they run the file's [programs]. Nothing is
    submitted, and the comments are yours to write.

    \b
    Examples:
      oeis-tool draft A397104 --author "Your Name"
      oeis-tool draft A397104 --format internal > draft.txt
    """
    reference = Reference(sequence_argument(seq, offset, sources, not no_programs), time_limit)
    report = verify(reference, bfile, published=False, progress=progress)
    if report.differences:
        note(table(report))
        raise DifferenceError("a check found a difference, so no draft is printed")
    if not reference.data:
        raise UnavailableError(f"there are no terms for a draft: {report.checks[0].detail}")
    draft = make_draft(reference, author, bfile)
    say((to_internal if form == "internal" else to_labelled)(draft.entry).removesuffix("\n"))
    for remark in draft.notes:
        note(f"Note: {remark}.")
    for finding in entry_findings(draft.entry):
        note(f"Style: {finding}")
    _say_what_was_checked(report)
    click.get_current_context().exit(report.exit_code())


def _say_what_was_checked(report: Report) -> None:
    for check in report.checks:
        if check.status not in (Status.AGREES, Status.NO_EVIDENCE):
            note(f"Not checked: {check.source}: {check.detail}.")
        for warning in check.warnings:
            note(f"Warning: {check.source}, {warning}.")
    for remark in report.notes:
        note(f"Warning: {remark}.")
    note(report.summary)
