"""Exported programs and the author's own, in the real interpreters."""

import json

import pytest
from installed import needing

from oeis_tool.authoring.verify import programs, reference
from oeis_tool.definition import bundled_folder
from oeis_tool.interpreters import LANGUAGES, installed

SQUARES = 'offset = 1\ndefinition = "a(n) = n^2"\n'


@pytest.fixture(autouse=True)
def short_sample(monkeypatch):
    monkeypatch.setattr(reference, "SAMPLE_TERMS", 150)


def rows(result, kind):
    return [check for check in json.loads(result.stdout)["checks"] if check["kind"] == kind]


@pytest.fixture
def only_python(monkeypatch):
    monkeypatch.setattr(installed.shutil, "which", lambda *_, **__: None)


@pytest.mark.parametrize("name", sorted(path.stem for path in bundled_folder().glob("*.toml")))
def test_each_bundled_sequence_agrees_in_all_three_languages(run, name):
    for language in LANGUAGES:
        needing(language)
    result = run("verify", name, "--json")
    assert result.exit_code == 0
    assert [(row["status"], row["compared"] >= 40) for row in rows(result, "export")] == [
        ("agrees", True)
    ] * 3
    assert {row["status"] for row in rows(result, "known") + rows(result, "formula")} == {"agrees"}


@pytest.mark.parametrize(
    ("language", "code", "index"),
    [
        ("pari", "a(n) = n^2 + (n == 17)", 17),
        ("mathematica", "a[n_] := n^2 + Boole[n == 17]", 17),
        ("python", "def a(n): return n*n + (n == 140)", 140),
        ("pari", "a(n) = if(n == 5, 51/2, n^2)", 5),
        ("python", "def a(n): return (1, 4, 8)[n-1]", 3),
    ],
)
def test_a_planted_mistake_is_found(run, define, language, code, index):
    define("mine", f'{SQUARES}[programs]\n{needing(language)} = "{code}"')
    result = run("verify", "mine", "--json")
    assert (result.exit_code, rows(result, "program")[0]["difference"]["index"]) == (1, index)


@pytest.mark.parametrize(
    ("definition", "code"),
    [
        ("T(n,k) = n + k for 1 <= k <= n and gcd(n,k) = 1", "def T(n, k): return n + k"),
        ("Numbers k >= 0 such that k mod 7 = 0", "def isok(k): return k % 7 == 0"),
        ("a(n) = 2*n for n >= 1", "print([2*n for n in range(1, 21)])"),
    ],
)
def test_the_usual_shapes(run, define, only_python, definition, code):
    define("mine", f'definition = "{definition}"\n[programs]\npython = "{code}"')
    (row,) = rows(run("verify", "mine", "--json"), "program")
    assert (row["status"], row["independent"]) == ("agrees", True)


def test_a_missing_interpreter_is_skipped(run, define, only_python):
    define("mine", SQUARES)
    result = run("verify", "mine", "--json")
    assert [row["status"] for row in rows(result, "export")] == ["skipped", "skipped", "agrees"]
    assert "install" in rows(result, "export")[0]["detail"]
    assert "Nothing independent" in result.stdout
    assert (result.exit_code, run("verify", "mine", "--strict").exit_code) == (0, 3)


def test_a_crash_after_good_terms_is_not_agreement(run, define, only_python):
    define("mine", f'{SQUARES}[programs]\npython = "def a(n): return n*n + 0//(n-9)"')
    result = run("verify", "mine", "--json")
    (row,) = rows(result, "program")
    assert (result.exit_code, row["status"], row["compared"]) == (0, "not run", 8)
    assert "ZeroDivisionError" in row["detail"]


def test_the_defining_program_is_not_compared_with_itself(run, define):
    define(
        "mine", f'offset = 1\n[programs]\n{needing("pari")} = "a(n) = n^2"\npython = "def a(n): return n*n"'
    )
    assert [row["status"] for row in rows(run("verify", "mine", "--json"), "program")] == [
        "no evidence",
        "agrees",
    ]


@pytest.mark.parametrize("command", ["verify", "draft"])
@pytest.mark.parametrize(
    "seq", ["mine", "A999999", "a(n) = A999999(n)", "Numbers k such that A999999(k+1) > 3"]
)
def test_no_programs_runs_none(run, define, tmp_path, command, seq):
    mark = tmp_path / "ran"
    program = f"[programs]\npython = '''\nmark = open({mark.as_posix()!r}, 'w')\ndef a(n): return n*n'''"
    define("mine", SQUARES + program)
    define("A999999", "offset = 1\n" + program)
    assert (run(command, seq, "--no-programs").exit_code == 0) == (seq == "mine")
    assert not mark.exists()


@pytest.mark.parametrize(("fewest", "status"), [(7, "agrees"), (30, "not run")])
def test_a_program_that_goes_through_all_subsets_is_judged_on_the_terms_that_it_reaches(
    run, monkeypatch, fewest, status
):
    needing("pari")
    monkeypatch.setattr(programs, "_SEARCH_SECONDS", 1)
    monkeypatch.setattr(programs, "LANGUAGES", ("pari",))
    monkeypatch.setattr(programs, "_FEWEST_OF_MANY", fewest)
    (check,) = rows(run("verify", "Number of subsets S of [n] such that sum(S) is prime", "--json"), "export")
    assert check["status"] == status and check["compared"] < 30
