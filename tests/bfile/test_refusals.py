import os
from pathlib import Path

import pytest
from bfile_jobs import lines, short_runs, written  # noqa: F401

from oeis_tool.authoring.bfile.terms import Workers
from oeis_tool.authoring.bfile.writer import Writer
from oeis_tool.compute import pacing
from oeis_tool.errors import OeisToolError
from oeis_tool.runs.goal import Goal
from oeis_tool.sequence import open_sequence

SQUARES = lines(n * n for n in range(1, 11))
FIRST = "1 1\n2 4\n3 9\n"


@pytest.fixture(params=[0, 1], ids=["a piece for each term", "one piece"])
def squares(request, run, monkeypatch):
    monkeypatch.setattr(pacing, "SLICE_SECONDS", request.param)
    return lambda *args: run("bfile", "a(n) = n^2", 10, "--offset", 1, "-o", "b.txt", *args)


@pytest.mark.parametrize("known", ['terms = "1, 4, 9, 17"', "values = { 4 = 17 }"])
@pytest.mark.parametrize("args", [[], ["--force"], ["-o", "-"]])
def test_terms_that_contradict_known_are_not_written(run, define, monkeypatch, known, args):
    monkeypatch.setattr(pacing, "SLICE_SECONDS", 0)
    define("mine", f'offset = 1\ndefinition = "a(n) = n^2"\n[[known]]\nsource = "A table"\n{known}')
    result = run("bfile", "mine", 10, *args)
    assert (result.exit_code, result.stdout, list(Path().glob("bfiles/*"))) == (1, "", [])
    assert "a(4) = 16, but the known term is 17 (A table)" in result.stderr


def test_only_known_terms_that_were_compared_are_counted(run, define):
    define("mine", 'offset = 1\ndefinition = "a(n) = n^2"\n[[known]]\nvalues = { 3 = 9, 50 = 7 }')
    assert "No known term was compared" in run("bfile", "mine", 2).stderr
    assert "equal: 1 term known; 2 terms of the old file" in run("bfile", "mine", 10).stderr


@pytest.mark.parametrize(
    ("old", "count"),
    [
        (SQUARES.encode(), 10),
        (FIRST.encode(), 3),
        (FIRST.strip().encode(), 3),
        (f"# Squares\n\n{FIRST}".encode(), 3),
        (f"{SQUARES}\n# The end\n".encode(), 10),
        (FIRST.replace("\n", "\r\n").encode(), 3),
        (f"# Squares\n{FIRST}".replace("\n", "\r").encode(), 3),
        (FIRST.encode("utf-16"), 3),
        (FIRST.replace(" ", "\t").encode("utf-8-sig"), 3),
        (b"1 1\n2 4\n3 ?\n9 81\n", 3),
    ],
)
def test_a_file_that_agrees_is_replaced(squares, old, count):
    Path("b.txt").write_bytes(old)
    result = squares()
    assert (result.exit_code, written(), os.listdir()) == (0, SQUARES, ["b.txt"])
    assert f"equal: {count} terms of the old file" in result.stderr


def test_comments_that_are_dropped_are_shown(squares):
    Path("b.txt").write_text(f"# From a table\n{FIRST}")
    assert "not carried over: # From a table" in squares().stderr


@pytest.mark.parametrize(
    ("old", "code", "cause"),
    [
        (f"{FIRST}4 17\n", 1, "has a(4) = 17, but the definition gives 16"),
        (f"{FIRST}4 1", 1, "has a(4) = 1, but"),
        (f"{FIRST}4 160\n", 1, "has a(4) = 160, but"),
        (f"{SQUARES.strip()}0\n", 1, "has a(10) = 1000, but"),
        (f"{FIRST}7 50\r\n", 1, "has a(7) = 50, but"),
        (f"0 0\n{FIRST}", 1, "starts at the index 0, before the offset 1"),
        (f"{SQUARES}11 121\n", 2, "is longer"),
        (f"{SQUARES}11 121\n# The end\n", 2, "is longer"),
        ("1 1\n99 9801\n# The end\n", 2, "is longer"),
        (f"{SQUARES}3 8\n", 2, "the index 3 follows 10"),
        (f"{FIRST}4 sixteen\n5 25\n", 2, "is not an index and a term"),
        (f"{SQUARES}11 x\n", 2, "is not an index and a term"),
        ("Notes on squares\n", 2, "has no terms"),
        ("\0\1\2", 2, "not a text file"),
    ],
)
def test_any_other_file_needs_force(squares, old, code, cause):
    Path("b.txt").write_bytes(old.encode())
    result = squares()
    assert (result.exit_code, written(), os.listdir()) == (code, old, ["b.txt"])
    assert cause in result.stderr
    assert "--force" in result.stderr
    forced = squares("--force")
    assert (forced.exit_code, written(), "equal" in forced.stderr) == (0, SQUARES, False)


def test_a_stop_at_long_terms_does_not_shorten_a_file(squares):
    Path("b.txt").write_text(SQUARES, newline="")
    result = squares("--max-digits", 2)
    assert (result.exit_code, written(), "--max-digits" in result.stderr) == (2, SQUARES, True)


def test_a_file_that_appears_during_the_run_is_left_alone():
    sequence = open_sequence("a(n) = n^2", 1)
    sequence.budget.on_tick = lambda: Path("b.txt").write_text("1 7")
    with pytest.raises(OeisToolError, match="changed during the run"):
        Writer(sequence, Goal(5), Workers(), print).to_file(Path("b.txt"))
    assert written() == "1 7"
