"""Guess from the first two thirds of each entry's Data, and check the guesses on the rest.

Usage: python benchmarks/guess.py MIRROR FILE_OF_A_NUMBERS
"""

import sys
import time
from collections import Counter
from pathlib import Path

from tabulate import tabulate

from oeis_tool import OeisToolError, load
from oeis_tool.authoring.guess import guess
from oeis_tool.oeis.answers import Found
from oeis_tool.oeis.sources import Sources

FEWEST_TERMS = 12


def holds(line: str, terms: list[int], offset: int) -> bool:
    try:
        return load(line, offset).terms(len(terms)) == terms
    except OeisToolError:
        return False


def main(mirror: str, listed: str) -> None:
    sources = Sources(mirror=mirror, offline=True)
    tally: Counter[tuple[str, bool]] = Counter()
    seconds = []
    for number in Path(listed).read_text().split():
        answer = sources.entry(number)
        if not isinstance(answer, Found) or len(answer.value.terms) < FEWEST_TERMS:
            continue
        terms, offset = list(answer.value.terms), answer.value.offset or 0
        start = time.process_time()
        try:
            guesses = guess(terms[: 2 * len(terms) // 3], offset)
        except OeisToolError as error:
            print(number, error, file=sys.stderr)
            continue
        seconds.append(time.process_time() - start)
        verdicts = [(found.kind, holds(found.line, terms, offset)) for found in guesses]
        tally.update(verdicts)
        if guesses:
            tally["entries with a guess", all(held for _, held in verdicts)] += 1
        if not all(held for _, held in verdicts):
            print(number, "departs from", guesses[0].line[:100], file=sys.stderr)
    kinds = sorted({kind for kind, _ in tally})
    print(tabulate([(k, tally[k, True], tally[k, False]) for k in kinds], ["", "held", "departed"]))
    print(f"{len(seconds)} entries; {sum(seconds) / len(seconds):.2f} s each, at most {max(seconds):.1f} s")


if __name__ == "__main__":
    main(*sys.argv[1:])
