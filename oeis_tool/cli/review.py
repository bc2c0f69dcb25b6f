"""oeis-tool review"""

import json
from collections import Counter
from dataclasses import asdict
from typing import Any

import click

from oeis_tool.authoring.formulas import Verdict
from oeis_tool.authoring.review import LINE_SECONDS, Review, Reviewer
from oeis_tool.catalog import Catalog
from oeis_tool.cli.arguments import time_limit_option
from oeis_tool.cli.output import note, say
from oeis_tool.cli.settings import source_options
from oeis_tool.errors import DifferenceError, OeisToolError
from oeis_tool.oeis.sources import Sources
from oeis_tool.text import a_number, one_line, to_text

_WIDTH = 100  # of a quoted line


@click.command("review")
@click.argument("entries", metavar="ENTRY...", nargs=-1, required=True)
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object per entry, one per line.")
@click.option(
    "--run-programs",
    is_flag=True,
    help="Also run the entry's PARI, Mathematica and Python. This is a stranger's code, and it runs with "
    "your rights, so it is never run without this flag.",
)
@time_limit_option(LINE_SECONDS, "The time for each line.")
@source_options
def command(
    entries: tuple[str, ...], as_json: bool, run_programs: bool, time_limit: float, sources: Sources
) -> None:
    """Check the formulas and the style of entries, drafts or b-files.

    ENTRY is an A-number or a file. The Name and each Formula line are judged against the terms:
    holds, shifted (it agrees with another offset), fails, or unread (with the reason).
    A line that fails, or a style error, exits 1. A b-file is compared with the draft that is given with it.

    \b
    Examples:
      oeis-tool review A000045
      oeis-tool review my-draft.md b399999.txt
    """
    if sum(a_number(entry) is not None for entry in entries) > 1:
        sources.pace()
    catalog = Catalog(sources)
    catalog.runs_programs = run_programs
    reviewer = Reviewer(entries, catalog, time_limit, run_programs)
    exit_codes: set[int] = set()
    for target in entries:
        try:
            for result in reviewer.review(target):
                for remark in result.notes:
                    note(f"Note: {remark}.")
                say(_as_json(result) if as_json else _as_text(result))
                exit_codes |= {DifferenceError.exit_code} if result.found_a_fault else set()
        except OeisToolError as error:
            note(f"Error: {error}")
            exit_codes.add(error.exit_code)
    if catalog.failure:
        note(f"Error: some lines are unread for want of other entries: {catalog.failure}")
        exit_codes.add(catalog.failure.exit_code)
    click.get_current_context().exit(min(exit_codes, default=0))


def _as_json(result: Review) -> str:
    record: dict[str, Any] = {
        "id": result.id,
        "source": result.label,
        "formulas": [_formula(line, verdict) for line, verdict in result.formulas],
        "findings": [asdict(finding) for finding in result.findings],
    }
    if result.programs is not None:
        record["programs"] = [asdict(check) for check in result.programs]
    return json.dumps(record | ({"remark": result.remark} if result.remark else {}))


def _formula(line: str, verdict: Verdict) -> dict[str, Any]:
    record: dict[str, Any] = {"line": line, "status": verdict.status, "checked": verdict.checked}
    if verdict.reason:
        record["reason"] = verdict.reason
    if verdict.shift:
        record["shift"] = verdict.shift
    if difference := verdict.difference:
        record["difference"] = asdict(difference) | {"expected": to_text(difference.expected)}
    return record


def _as_text(result: Review) -> str:
    lines = [result.label + (f" ({result.remark})" if result.remark else "")]

    def row(status: str, subject: str, detail: str) -> None:
        subject = one_line(subject)
        lines.append(f"  {status:8} {subject if len(subject) <= _WIDTH else subject[: _WIDTH - 3] + '...'}")
        lines.extend([f"  {'':8}   {one_line(detail)}"] if detail else [])

    for line, verdict in result.formulas:
        on = f"on {verdict.checked} terms" if verdict.status == "holds" else ""
        row(verdict.status, line, "; ".join(filter(None, (on, verdict.reason))))
    for check in result.programs or ():
        row(check.status, f"({check.interpreter}) {check.line}", check.reason or f"on {check.checked} terms")
    for finding in result.findings:
        lines.append(
            f"  {finding.severity:8} {one_line(f'{finding.place}: {finding.message}')} [{finding.rule}]"
        )
        lines.append(f"  {'':8}   fix: {one_line(finding.fix)}")
    counts = Counter(verdict.status for _, verdict in result.formulas)
    summary = (
        [f"Lines: {', '.join(f'{n} {status}' for status, n in sorted(counts.items()))}."] if counts else []
    )
    severities = Counter(finding.severity for finding in result.findings)
    style = ", ".join(f"{n} {kind}{'s' * (n > 1)}" for kind, n in sorted(severities.items()))
    return "\n".join([*lines, "  " + " ".join([*summary, f"Style: {style or 'no findings'}."])])
