"""Measure how much of a list of real entries `review` reads, and how rightly.

python benchmarks/review.py MIRROR LIST [--confirmed FILE.tsv] [--mutate] [--lines FILE.tsv]
"""

import random
import re
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import cache, partial
from pathlib import Path

import click

from oeis_tool.authoring.formulas import Verdict, judge_entry
from oeis_tool.authoring.review import LINE_SECONDS
from oeis_tool.catalog import Catalog
from oeis_tool.oeis.answers import Found
from oeis_tool.oeis.sources import Sources

Judged = list[tuple[str, Verdict]]


@cache
def catalog_of(mirror: Path) -> Catalog:
    return Catalog(Sources(mirror=mirror, offline=True))


def judge(mirror: Path, mutated: bool, a_number: str) -> Judged:
    """Judge an entry as it is, or with one of its first ten terms changed by 1."""
    catalog = catalog_of(mirror)
    answer = catalog.sources.entry(a_number)
    if not isinstance(answer, Found):
        raise click.ClickException(str(answer))
    entry = answer.value
    if mutated:
        chance, terms = random.Random(a_number), list(entry.terms)
        terms[chance.randrange(min(10, len(terms)))] += chance.choice((1, -1))
        entry = replace(entry, terms=tuple(terms))
    return list(judge_entry(entry, catalog, LINE_SECONDS))


def having(status: str, results: dict[str, Judged]) -> list[str]:
    return [number for number, lines in results.items() if any(v.status == status for _, v in lines)]


def share(label: str, part: int, whole: int) -> None:
    print(f"{label}: {part} of {whole} ({part / max(whole, 1):.1%})")


def kind_of(reason: str) -> str:
    """Leave out of a reason what belongs to one entry."""
    return re.sub(r"A\d{6}|-?\d+", "#", re.split(r"[:;(]|'(?=\W)", reason)[0]).strip()


@click.command(help=__doc__)
@click.argument("mirror", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("a_numbers", metavar="LIST", type=click.Path(exists=True, path_type=Path))
@click.option("--confirmed", type=click.Path(exists=True, path_type=Path), help="Lines known to be right.")
@click.option(
    "--mutate", is_flag=True, help="Also plant a wrong term in each entry that has a line that holds."
)
@click.option("--lines", type=click.Path(path_type=Path), help="Write every verdict to this file.")
@click.option("--jobs", default=1, show_default=True)
def main(
    mirror: Path, a_numbers: Path, confirmed: Path | None, mutate: bool, lines: Path | None, jobs: int
) -> None:
    numbers = a_numbers.read_text().split()
    started = time.monotonic()
    with ProcessPoolExecutor(jobs) as pool:
        results = dict(
            zip(numbers, pool.map(partial(judge, mirror, False), numbers, chunksize=20), strict=True)
        )
        print(f"{len(numbers)} entries in {time.monotonic() - started:.0f} s, in {jobs} process(es)")
        reproduced = having("holds", results)
        planted = reproduced if mutate else []
        mutated = dict(
            zip(planted, pool.map(partial(judge, mirror, True), planted, chunksize=20), strict=True)
        )
    verdicts = [(number, line, verdict) for number, judged in results.items() for line, verdict in judged]
    counts = Counter(verdict.status for _, _, verdict in verdicts)
    print("Lines:", ", ".join(f"{count} {status}" for status, count in counts.most_common()))
    share("Entries with a line that holds", len(reproduced), len(numbers))
    share("Lines that fail, of those that hold or fail", counts["fails"], counts["fails"] + counts["holds"])
    if confirmed:
        known = [tuple(row.split("\t", 1)) for row in confirmed.read_text("utf-8").splitlines()]
        holding = {(number, line.strip()) for number, line, verdict in verdicts if verdict.status == "holds"}
        share("Confirmed lines that hold", sum((n, line.strip()) in holding for n, line in known), len(known))
    if mutate:
        share("Planted wrong terms that draw a fails", len(having("fails", mutated)), len(mutated))
    print("\nWhy lines are unread:")
    for reason, count in Counter(
        kind_of(v.reason) for _, _, v in verdicts if v.status == "unread"
    ).most_common(20):
        print(f"{count:6}  {reason}")
    if lines:
        verdicts += [
            (f"{n} mutated", line, verdict) for n, judged in mutated.items() for line, verdict in judged
        ]
        lines.write_text(
            "".join(f"{n}\t{v.status}\t{line}\t{v.reason}\n" for n, line, v in verdicts), "utf-8"
        )


if __name__ == "__main__":
    main()
