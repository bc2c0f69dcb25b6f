"""oeis-tool bfile"""

import os
import re
import sys
from contextlib import nullcontext
from pathlib import Path

import click

from oeis_tool.authoring.bfile import default_path
from oeis_tool.authoring.bfile.terms import Workers
from oeis_tool.authoring.bfile.writer import Writer, Written
from oeis_tool.cli.arguments import offset_option, sequence_argument, time_limit_option, watching
from oeis_tool.cli.numbers import count_up_to
from oeis_tool.cli.output import note, say
from oeis_tool.cli.settings import source_options
from oeis_tool.errors import OeisToolError, TimeLimitError
from oeis_tool.oeis.bfile import ADVISED_DIGITS, UPLOAD_BYTES
from oeis_tool.oeis.sources import Sources
from oeis_tool.runs.goal import Goal
from oeis_tool.sequence import Sequence

MAX_COUNT = 10**9
MAX_JOBS = 61 if sys.platform == "win32" else 512


@click.command("bfile")
@click.argument("seq")
@click.argument("count", type=count_up_to(MAX_COUNT), required=False)
@click.option("--to", "last", type=int, metavar="N", help="In place of COUNT: up to the index N.")
@click.option(
    "--rows", type=count_up_to(MAX_COUNT), metavar="R", help="In place of COUNT: R rows of a table."
)
@click.option("--whole-rows", is_flag=True, help="Go on to the end of the last row.")
@click.option(
    "-o", "--output", metavar="PATH", help="The file, or - for standard output. [default: in bfiles/]"
)
@offset_option
@click.option("--author", metavar="NAME", help="The name in the link line. [default: the definition's]")
@click.option(
    "--max-digits",
    type=count_up_to(10**9, least=0),
    default=ADVISED_DIGITS,
    show_default=True,
    metavar="N",
    help="Stop before the first longer term; 0 is no limit.",
)
@click.option("--force", is_flag=True, help="Replace a file even if it is longer or disagrees.")
@click.option("--restart", is_flag=True, help="Compute every term anew, even if there is a checkpoint.")
@time_limit_option(None, "Stop and write the terms found so far; the next run goes on from there.")
@click.option(
    "-j", "--jobs", type=count_up_to(MAX_JOBS), default=1, metavar="N", help="Compute in N processes."
)
@click.option("--cluster", metavar="ADDRESS", help="Compute on the Dask scheduler at tcp://HOST:PORT.")
@source_options
def command(
    seq: str,
    count: int | None,
    last: int | None,
    rows: int | None,
    whole_rows: bool,
    output: str | None,
    offset: int | None,
    author: str | None,
    max_digits: int,
    force: bool,
    restart: bool,
    time_limit: float | None,
    jobs: int,
    cluster: str | None,
    sources: Sources,
) -> None:
    """Write a b-file of COUNT terms, and print the link line for its entry.

    The terms must agree with the definition's known terms, and with the file that they replace.
    A run that is interrupted goes on from its checkpoint when the command is given again.

    \b
    Examples:
      oeis-tool bfile A397104 10000
      oeis-tool bfile A397104 --rows 200 --author "Your Name"
      oeis-tool bfile "Numbers k such that 2^k - 1 is prime" 20 -o mersenne.txt --jobs 2
    """
    if [count, last, rows].count(None) != 2:
        raise click.UsageError("say how far to go with one of COUNT, --to and --rows")
    workers = _workers(jobs, cluster)
    sequence = sequence_argument(seq, offset, sources)
    if last is not None and not 1 <= (count := last - sequence.offset + 1) <= MAX_COUNT:
        raise OeisToolError(f"--to must be from the offset, {sequence.offset}, to {MAX_COUNT:,} past it")
    goal = Goal(count, rows, whole_rows, max_digits or None)
    writer = Writer(sequence, goal, workers, lambda remark: note(f"Note: {remark}."))
    path = _destination(output, sequence)
    sequence.budget.allow(time_limit)
    terms = writer.terms
    done = (lambda: terms.count) if count else (lambda: terms.position - sequence.offset)
    with watching(sequence, count or rows or 0, done) if sys.stderr.isatty() else nullcontext():
        written = writer.to_file(path, force, restart) if path else writer.to_stream(sys.stdout.buffer)
    _report(written, goal, path)
    if link := written.link_line(sequence.definition.author if author is None else author):
        (say if path else note)(link)
    if written.time_limit:
        onward = "; the same command goes on from there" if path and terms.references else ""
        raise TimeLimitError(f"{written.time_limit}{onward}")


def _workers(jobs: int, cluster: str | None) -> Workers:
    if cluster is not None and jobs > 1:
        raise click.UsageError("give --jobs or --cluster, not both")
    address = re.fullmatch(r"(?:(?:tcp|tls)://)?(?:[\w.-]+|\[[\da-fA-F:]+\]):([0-9]{1,5})", cluster or "")
    if cluster is not None and not (address and 0 < int(address[1]) < 2**16):
        raise click.UsageError("--cluster takes an address such as tcp://127.0.0.1:8786")
    return Workers(jobs, cluster)


def _destination(output: str | None, sequence: Sequence) -> Path | None:
    """Choose the file; None is standard output."""
    default = default_path(sequence.definition)
    if output is None and default is None:
        note("Note: a formula has no name for a file, so its lines go to standard output; see -o.")
    if output in (None, "-", "/dev/stdout"):
        return default if output is None else None
    assert output is not None
    if not (os.path.isdir(output) or output.endswith(("/", os.sep)) or not output):
        return Path(output)
    if default is None or not output:
        raise OeisToolError(f"-o needs the name of a file, such as {Path(output, 'b.txt')}")
    return Path(output, default.name)


def _report(written: Written, goal: Goal, path: Path | None) -> None:
    if written.is_too_long:
        what = (
            f"a({written.last + 1})" if written.last_row is None else f"a term in row {written.last_row + 1}"
        )
        note(f"Note: stopped before {what}, which has over {goal.max_digits} digits; see --max-digits.")
    elif not written.time_limit and written.count < (goal.count or 0):
        note(f"Note: the sequence ends after {_terms(written.count)}.")
    if path:
        note(f"Wrote {path}: {_terms(written.count)}, n = {written.sequence.offset}..{written.last}.")
        compared = [
            f"{_terms(count)} {where}"
            for count, where in ((written.known, "known"), (written.replaced, "of the old file"))
            if count
        ]
        note(f"Compared and equal: {'; '.join(compared)}." if compared else "No known term was compared.")
    if written.size > UPLOAD_BYTES:
        size, most = written.size / 10**6, UPLOAD_BYTES // 10**6
        note(f"Warning: this is {size:.1f} MB, and the OEIS may cut an upload of more than about {most} MB.")


def _terms(count: int) -> str:
    return f"{count} term{'s' * (count != 1)}"
