"""Give the Names of real entries to the reader as definitions, and compare the terms with the published.

python benchmarks/names.py MIRROR [--count 10000 | --all] [--seed 1] [--lines FILE.tsv]
"""

import gzip
import random
import re
import signal
from collections import Counter
from itertools import dropwhile, islice
from multiprocessing import Pool
from pathlib import Path
from typing import NamedTuple

import click

import oeis_tool
from oeis_tool.text import parse_terms

TERMS = 24  # that are asked for
FEWEST = 6  # that count as giving terms
SHIFT = 3  # terms that either side may have in front
SECONDS = 0.3  # of processor time for one definition
WAIT = 5  # seconds in all, since a hard factorization runs in another process


class Result(NamedTuple):
    a_number: str
    status: str  # "refused", "slow", "agrees" or "disagrees"
    name: str
    ours: str
    published: str


class TimeIsUp(BaseException):
    pass


def interrupt(*_: object) -> None:
    raise TimeIsUp


def dump(path: Path) -> dict[str, str]:
    with gzip.open(path, "rt", encoding="utf-8") as lines:
        return {line[:7]: line[8:].strip() for line in lines if line.startswith("A")}


def first_terms(name: str, offset: int | None) -> tuple[list[int], str]:
    """Return the terms that come in time, and the error that ends them; "slow" if it is the time."""
    terms: list[int] = []
    signal.signal(signal.SIGVTALRM, interrupt)
    signal.signal(signal.SIGALRM, interrupt)
    try:
        signal.alarm(WAIT)
        signal.setitimer(signal.ITIMER_VIRTUAL, SECONDS)
        try:
            terms += islice(oeis_tool.load(name, offset), TERMS)
        finally:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
            signal.alarm(0)
    except oeis_tool.OeisToolError as error:
        return terms, " ".join(str(error).rpartition("^ ")[2].split())
    except TimeIsUp:
        return terms, "slow"
    except Exception as error:
        return terms, f"CRASH: {error!r}"
    return terms, ""


def agree(ours: list[int], published: list[int]) -> bool:
    """Compare up to a small shift, and up to leading zeros, since the dump has no offsets."""
    if ours[: len(published)] == published[: len(ours)]:
        return True
    ours, published = ([*dropwhile(lambda term: term == 0, terms)] for terms in (ours, published))
    for i in range(SHIFT + 1):
        for j in range(SHIFT + 1):
            pairs = [*zip(ours[i:], published[j:], strict=False)]
            if len(pairs) >= min(FEWEST - 2, len(published)) and all(x == y for x, y in pairs):
                return True
    return False


def judge(entry: tuple[str, str, str]) -> Result:
    """Try the offset that the tool would take, and then the two usual ones."""
    a_number, name, listed = entry
    published = parse_terms(listed.strip(","))
    attempts = []
    for offset in (None, 0, 1):
        terms, cause = first_terms(name, offset)
        if len(terms) >= FEWEST and agree(terms, published):
            return Result(a_number, "agrees", name, "", "")
        attempts.append(terms)
        if offset is None and len(terms) < FEWEST:
            return Result(a_number, "slow" if cause == "slow" else "refused", name, cause, "")
    ours = [term if abs(term) < 10**30 else "..." for term in attempts[0][:14]]
    return Result(a_number, "disagrees", name, str(ours), str(published[:14]))


@click.command(help=__doc__)
@click.argument("mirror", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--count", default=10_000, show_default=True, help="How many Names to draw.")
@click.option("--all", "everything", is_flag=True, help="Take every Name that cites no entry.")
@click.option("--seed", default=1, show_default=True)
@click.option("--lines", type=click.Path(path_type=Path), help="Write every result to this file.")
@click.option("--jobs", default=1, show_default=True)
def main(mirror: Path, count: int, everything: bool, seed: int, lines: Path | None, jobs: int) -> None:
    names, terms = dump(mirror / "names.gz"), dump(mirror / "stripped.gz")
    entries = [
        (a, name, terms[a]) for a, name in names.items() if a in terms and not re.search(r"A\d{6}", name)
    ]
    random.Random(seed).shuffle(entries)
    for warming in ("G.f.: floor(sqrt(2))/(1-x)", "a(n) = sigma(n)"):  # an import must not be interrupted
        oeis_tool.load(warming).terms(10**5)
    with Pool(jobs, maxtasksperchild=20) as pool:
        results = sorted(pool.imap_unordered(judge, entries if everything else entries[:count], 50))
    counts = Counter(result.status for result in results)
    giving = counts["agrees"] + counts["disagrees"]
    print(f"Names: {len(results)}, of {len(entries)} that cite no entry")
    print(f"Give terms: {giving} ({giving / len(results):.1%}); read, but too slow: {counts['slow']}")
    print(f"Disagree: {counts['disagrees']} ({counts['disagrees'] / max(giving, 1):.1%} of those)")
    print(f"Crash: {sum(result.ours.startswith('CRASH') for result in results)}")
    if lines:
        lines.write_text("".join("\t".join(result) + "\n" for result in results), "utf-8")


if __name__ == "__main__":
    main()
