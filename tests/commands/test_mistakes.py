"""What a new user types or leaves lying about, and the verdicts that must not follow from it."""

import json
import os
import sys
from pathlib import Path

import pytest

from oeis_tool.errors import install_hint

MARKER = "# A000290 (b-file synthesized from sequence entry)\n"
SQUARES = ("a(n) = n^2", "--offset", 1, "--no-programs")
unprivileged = pytest.mark.skipif(os.name != "posix" or os.geteuid() == 0, reason="needs folders to be shut")


def squares(count):
    return "".join(f"{n} {n * n}\n" for n in range(1, count + 1))


@pytest.mark.parametrize(
    ("lines", "status", "exit_code"),
    [
        (squares(3) + "4 17\n", "differs", 1),
        (squares(3) + "4 sixteen\n", "partial", 3),
        (squares(3), "no evidence", 0),
        (squares(1000), "agrees", 0),
    ],
    ids=["wrong", "unreadable", "as downloaded", "extended"],
)
def test_the_servers_marker_does_not_excuse_a_b_file(run, lines, status, exit_code):
    Path("b.txt").write_text(MARKER + lines)
    result = run("verify", *SQUARES, "--bfile", "b.txt", "--json")
    assert (json.loads(result.stdout)["checks"][-1]["status"], result.exit_code) == (status, exit_code)


def test_an_extended_download_gets_its_link_and_its_review(run):
    Path("b.txt").write_text(MARKER + squares(1000))
    assert "for n = 1..1000</a>" in run("draft", *SQUARES, "--bfile", "b.txt").stdout
    Path("b.txt").write_text(MARKER + squares(1000) + "1002 5\n")
    assert "bfile-gap" in run("review", "b.txt").stdout


def test_strict_needs_something_to_have_been_compared(run):
    assert run("verify", *SQUARES, "--strict").exit_code == 3
    assert run("verify", "A397104-row-sums", "--no-programs", "--strict").exit_code == 0


def test_a_known_term_before_the_offset_stops_a_b_file(run, define):
    define("mine", 'offset = 1\ndefinition = "a(n) = n^2"\n[[known]]\nvalues = { 0 = 0, 2 = 4 }')
    result = run("bfile", "mine", 5)
    assert (result.exit_code, Path("bfiles/mine.txt").exists()) == (1, False)
    assert "starts at a(1), but a(0) is known" in result.stderr


@pytest.mark.parametrize("count", ["1000", "1,000", "10^3"])
def test_counts_as_people_write_them(run, count):
    assert run("bfile", "n^2", count, "--offset", 1).stdout == squares(1000)


@pytest.mark.parametrize(
    ("args", "cause"),
    [
        (["terms", "n", "1,2"], "'1,2' is not a whole number from 1 to 10,000,000"),
        (["terms", "n", "0"], "'0' is not a whole number"),
        (["bfile", "n", "--rows", "10^99"], "'--rows'"),
        (["terms", "n", "--time-limit", "nan"], "not a number of seconds"),
        (["terms", "n", "--time-limit", "soon"], "not a number of seconds"),
        (["plot", "1, 2, 5, 14", "-o", "a.png"], "these are terms"),
        (["terms", "sequences/mine"], "did you mean sequences/mine.toml?"),
        (["terms", "notes.txt"], "must end in .toml"),
        (["bfile", "mine", "3", "-o", "notes.txt/b.txt"], "notes.txt is a file, not a folder"),
        (["terms", "fenced"], "delete the lines of backquotes"),
    ],
)
def test_the_message_names_the_cause(run, define, args, cause):
    define("mine", 'definition = "a(n) = n"')
    define("fenced", '```toml\ndefinition = "a(n) = n"\n```')
    Path("notes.txt").touch()
    result = run(*args)
    assert result.exit_code == 2
    assert cause in result.stderr


@unprivileged
def test_an_unreadable_folder_of_definitions_is_not_passed_over(run):
    Path("sequences").mkdir(mode=0)
    result = run("terms", "A397104")
    Path("sequences").rmdir()
    assert (result.exit_code, result.stderr) == (2, "Error: cannot read sequences: Permission denied\n")


@unprivileged
def test_an_unreadable_cache_is_an_empty_one(run):
    Path("home").mkdir(mode=0)
    result = run("verify", "A397104", "--no-programs", "--cache", "home/cache")
    Path("home").rmdir()
    assert result.exit_code == 0


def test_the_install_command_needs_no_clone_and_no_activated_environment():
    assert sys.executable in install_hint("plot")
    assert install_hint("plot").endswith(' -m pip install ".[plot]"')


def test_the_list_of_commands_is_not_cut(run):
    assert "and a heat map of a triangle or array." in " ".join(run("--help").stdout.split())


def test_a_file_named_like_a_short_a_number_is_itself(run, define):
    define("a5", 'offset = 1\ndefinition = "a(n) = n^2"')
    define("a7777", 'offset = 1\ndefinition = "a(n) = n^3"')
    assert run("terms", "a5", 4).stdout == "1, 4, 9, 16\n"
    assert run("guess", "a7777").stdout.startswith("a(n) = n^3\n")


def test_terms_of_an_entry_that_has_no_definition(run):
    entry = Path("mirror/seq/A999/A999999.seq")
    entry.parent.mkdir(parents=True)
    entry.write_text("%S A999999 5,3,8,1\n%N A999999 Any.\n%O A999999 2,1\n")
    result = run("terms", "a999999", "--mirror", "mirror", "--format", "json")
    assert json.loads(result.stdout) == {"sequence": "A999999", "offset": 2, "terms": [5, 3, 8, 1]}
    assert "its entry's terms (mirror)" in result.stderr
    assert run("terms", "A999999", 5, "--mirror", "mirror").exit_code == 2
    assert run("verify", "A999999", "--mirror", "mirror").exit_code == 2  # it would agree with itself


@pytest.mark.parametrize(
    ("line", "status"),
    [
        ("a(n) ~ n^2.", "not run"),
        ("a(n) = O(n^2).", "not run"),
        ("Limit_{n->oo} a(n+1)/a(n) = 1.", "not run"),
        ("Dirichlet g.f.: zeta(s-2).", "agrees"),
        ("Sum_{n>=1} 1/a(n) = Pi^2/6.", "not run"),
        ("a(n) == n (mod 2).", "not run"),
        ("a(n) >= n for n >= 1.", "not run"),
        ("a(n) = Sum_{k=1..n} (2*k-1). - _Your Name_, Jan 01 2026", "agrees"),
        ("a(n) = n^2 + n - A000027(n). - _Your Name_, Jan 01 2026", "agrees"),
    ],
)
def test_every_usual_kind_of_formula_line_reaches_the_draft(run, define, line, status):
    define("mine", f'offset = 1\ndefinition = "a(n) = n^2"\nformulas = ["{line}"]')
    row = json.loads(run("verify", "mine", "--no-programs", "--json").stdout)["checks"][0]
    assert row["status"] == status
    assert f"\n{line}\n" in run("draft", "mine", "--no-programs").stdout


@pytest.mark.parametrize(
    "line", ["a(n) = sigam(n) for n > 1", "For n > 1, a(n) = sigam(n)", "a(n) = n^2 + ("]
)
def test_a_mistyped_formula_line_is_still_an_error(run, define, line):
    define("mine", f'offset = 1\ndefinition = "a(n) = n^2"\nformulas = ["{line}"]')
    assert run("verify", "mine", "--no-programs").exit_code == 2


@pytest.mark.parametrize(
    ("name", "is_stale"), [("a(n) = n^3.", True), ("a(n) = n*n.", False), ("Squares", False)]
)
def test_a_draft_tells_of_a_name_left_over_from_another_formula(run, define, name, is_stale):
    define("mine", f'name = "{name}"\noffset = 1\ndefinition = "a(n) = n^2"')
    assert (
        "the name seems to define other terms" in run("draft", "mine", "--no-programs").stderr
    ) == is_stale
