"""Run the published programs of some entries, and compare their first terms with the Data.

Usage: python benchmarks/programs.py MIRROR FILE_OF_A_NUMBERS
"""

import sys
from collections import Counter
from pathlib import Path

from tabulate import tabulate

from oeis_tool.interpreters import Limits, published_programs, run_program
from oeis_tool.oeis.answers import Found
from oeis_tool.oeis.sources import Sources

COUNT = 20
LIMITS = Limits(seconds=2)


def main(mirror: str, listed: str) -> None:
    sources = Sources(mirror=mirror, offline=True)
    tally: Counter[tuple[str, str]] = Counter()
    for number in Path(listed).read_text().split():
        answer = sources.entry(number)
        if not isinstance(answer, Found) or not answer.value.terms or answer.value.offset is None:
            continue
        entry, data = answer.value, answer.value.terms[:COUNT]
        for program in published_programs(entry.mathematica, entry.programs):
            run = run_program(
                program.language,
                program.text,
                len(data),
                answer.value.offset,
                a_number=number,
                search_from=min(data[0], 1),
                limits=LIMITS,
            )
            verdict = "agrees, then falls short" if run.partial else run.failure or "agrees"
            tally[run.interpreter, verdict if run.terms == data[: len(run.terms)] else "differs"] += 1
    print(tabulate(sorted((*key, total) for key, total in tally.items())))


if __name__ == "__main__":
    main(*sys.argv[1:])
