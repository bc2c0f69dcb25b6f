"""A definition file and a b-file of the first release open whole. See stored/README.md."""

import json
import shutil
from pathlib import Path

import pytest

import oeis_tool

STORED = Path(__file__).parent / "stored"
BFILE = Path("bfiles/b999001.txt")
TERMS = [3**n - n**2 for n in range(70)]


@pytest.fixture(autouse=True)
def restored(isolated):
    for folder in ("sequences", "bfiles"):
        shutil.copytree(STORED / folder, folder)


def checks(run, kind):
    report = json.loads(run("verify", "A999001", "--no-programs", "--json").stdout)
    return [check for check in report["checks"] if check["kind"] == kind]


def extent(check):
    return check["status"], check["compared"], check["first"], check["last"]


def test_the_definition_gives_its_terms():
    sequence = oeis_tool.load("A999001")
    assert (sequence.offset, sequence.terms(70)) == (0, TERMS)


def test_every_field_reaches_the_draft(run):
    result = run("draft", "A999001", "--no-programs", "--format", "internal")
    assert result.exit_code == 0, result.stderr
    fields = {}
    for line in result.stdout.splitlines():
        fields[line[:2]] = fields.get(line[:2], "") + line[len("%N A999001 ") :] + "\n"
    wanted = [
        ("%N", "Powers of 3, less the squares."),
        ("%S", "1,2,5,18,65,218,"),
        ("%O", "0,2"),
        ("%F", "a(n) = b(n) - n^2"),
        ("%F", "b(0) = 1"),
        ("%F", "b(n) = 3*b(n-1) for n > 0"),
        ("%F", "a(n) = 3^n - n^2"),
        ("%F", "a(n) ~ 3^n"),
        ("%A", "_Émilie Example_, Jan 02 2026"),
        ("%K", "easy"),
        ("%K", "less"),
        ("%C", "A first comment, after Erdős.\nA second comment."),
        ("%D", "A. Writer, A Book of Powers, 2001, p. 7."),
        ("%H", '<a href="/A999001/b999001.txt">Table of n, a(n) for n = 0..59</a>'),
        ("%H", 'A. Writer, <a href="https://example.org/powers">Powers</a>.'),
        ("%e", "a(2) = 9 - 4 = 5.\na(3) = 27 - 9 = 18."),
        ("%Y", "Cf. A000244 (powers of 3)."),
        ("%Y", "A000290"),
        ("%t", "Table[3^m - m^2, {m, 0, 30}]"),
        ("%o", "a(n) = 3^n - sqr(n)"),
        ("%o", "def a(n):\n    return pow(3, n) - n*n"),
    ]
    assert [(tag, text) for tag, text in wanted if text not in fields.get(tag, "")] == []


def test_every_known_term_is_compared(run):
    table, listed, worked_out = checks(run, "known")
    assert (extent(table), "a printed table" in table["source"]) == (("agrees", 5, 0, 4), True)
    assert (extent(listed), "a list" in listed["source"]) == (("agrees", 3, 0, 2), True)
    assert (extent(worked_out), "(derived)" in worked_out["source"]) == (("agrees", 2, 10, 50), True)


def test_every_line_of_the_bfile_is_compared(run):
    [check] = checks(run, "bfile")
    assert (extent(check), check["warnings"]) == (("agrees", 60, 0, 59), [])


def test_the_bfile_passes_review(run):
    result = run("review", BFILE, "--json")
    assert (result.exit_code, json.loads(result.stdout)["findings"]) == (0, [])


def test_the_bfile_is_extended_in_the_same_form(run):
    stored = BFILE.read_bytes()
    assert run("bfile", "A999001", 70).exit_code == 0
    assert BFILE.read_bytes().startswith(stored)
    assert BFILE.read_bytes() == "".join(f"{n} {term}\n" for n, term in enumerate(TERMS)).encode()
