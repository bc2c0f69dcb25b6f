import json
from pathlib import Path

import pytest

from oeis_tool.definition import bundled_folder

SQUARES = 'name = "Erdős’s squares"\noffset = 0\ndefinition = [\n\t"b(n) = n·n",\n\t"a(n) = b(n) − 1",\n]\n'
PAPER = {  # as De Roure (2026) lists them, or as rows 1 to 10 of his triangle imply
    "A397104": "1, 2, 3, 4, 4, 6, 5, 6, 7, 7, 6, 10, 7, 8, 9, 9, 11, 10",
    "a397106": "2, 4, 6, 7, 10, 10, 14, 12, 14, 16, 22, 17, 26",
    "A397104-row-sums": "1, 2, 7, 10, 25, 16, 54, 44, 70, 52",
    "a397104-row-maxima": "1, 2, 4, 6, 7, 10, 11, 14, 15, 16",
    "A397104-row-minima": "1, 2, 3, 4, 5, 6, 7, 8, 9, 10",
}


@pytest.mark.parametrize("name", PAPER)
def test_bundled_definitions_give_the_papers_terms(run, name):
    result = run("terms", name, PAPER[name].count(",") + 1)
    assert result.stdout == PAPER[name] + "\n"
    assert [line for line in result.stderr.splitlines() if not line.startswith("Read as: ")] == []


def test_list_shows_local_definitions_first(run, define):
    define("mine", 'definition = "a(n) = n"')
    names = [line.split()[0] for line in run("list").stdout.splitlines()]
    assert names[0] == "mine"
    assert {*names[1:]} == {path.stem for path in bundled_folder().glob("*.toml")}


def test_formats(run):
    assert run("terms", "A397104", 7, "--format", "rows").stdout == "1\n2\n3, 4\n4, 6\n5\n"
    assert run("terms", "n^2", 2, "--offset", -1, "--format", "rows").stdout == "-1 1\n0 0\n"
    record = json.loads(run("terms", "A397104", 4, "--format", "json").stdout)
    assert record == {"sequence": "A397104", "offset": 1, "terms": [1, 2, 3, 4], "rows": [[1], [2], [3, 4]]}


def test_terms_fill_a_data_section_by_default(run):
    assert run("terms", "a(n) = 10^8 + n").stdout.count(",") + 1 == 262 // 11


def test_terms_of_any_length_are_printed(run):
    assert run("terms", "a(n) = 10^5000", 1).stdout == "1" + "0" * 5000 + "\n"


def test_a_search_stops_with_what_it_has(run):
    result = run("terms", "Numbers k such that k^2 < 10", 5, "--time-limit", 0.2)
    assert (result.exit_code, result.stdout) == (3, "1, 2, 3\n")
    assert "with the search at k = " in result.stderr


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_files_as_people_save_them(run, encoding, newline):
    text = SQUARES.replace("−", "–").replace("ő", "ö") if encoding == "cp1252" else SQUARES
    Path("mine.toml").write_bytes(text.replace("\n", newline).encode(encoding))
    assert run("terms", "mine.toml", 4).stdout == "-1, 0, 3, 8\n"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('defintion = "a(n) = n"', "unknown key; did you mean definition?"),
        ('definition = "a(n) = n"\noffset = "1"', "must be an integer"),
        ('definition = "a(n) = n"\noffset = true', "must be an integer"),
        ("definition = a(n) = n", "text goes in quotes"),
        ("definition = “a(n) = n”", "use plain quotes"),
        ('name = "no formula"', "a formula is needed"),
        ('[[known]]\nterms = "1"\ndefinition = "a(n) = n"', "it must stand above [[known]]"),
        ('definition = "a(n) = n"\n[[known]]\nterms = "1, 2.5"', "'2.5' is not an integer"),
        ('definition = "a(n) = n"\n[[known]]\nsource = "x"', "no terms and no values"),
        ('definition = "a(n) = n"\n[programs]\nmaple = "1"', "unknown key in [programs]"),
        ('format = 2\ndefinition = "a(n) = n"', "later version"),
    ],
)
def test_faults_in_the_file(run, define, text, cause):
    define("mine", text)
    result = run("terms", "mine")
    assert result.exit_code == 2
    assert "mine.toml" in result.stderr
    assert cause in result.stderr


def test_an_unknown_name_gets_a_suggestion(run):
    result = run("terms", "A397104-row-sum")
    assert result.exit_code == 2
    assert "did you mean A397104-row-sums?" in result.stderr


def test_a_program_can_stand_in_for_the_formula(run, define):
    define("cubes", "offset = 0\n[programs]\npython = 'def a(n): return n**3'")
    assert run("terms", "cubes", 4).stdout == "0, 1, 8, 27\n"
    assert run("terms", "Partial sums of cubes", 4).stdout == "0, 1, 9, 36\n"


def test_new_makes_a_file_that_works_and_never_replaces_one(run):
    assert run("new", "mine").exit_code == 0
    assert run("terms", "mine", 3).stdout == "1, 3, 6\n"
    Path("sequences/mine.toml").write_text("precious")
    assert run("new", "mine").exit_code == 2
    assert Path("sequences/mine.toml").read_text() == "precious"


@pytest.mark.parametrize("name", ["../out", "/tmp/out", "a\\b", "..", "", "nul", "x\ny"])
def test_a_name_cannot_steer_the_path(run, name):
    assert run("new", name).exit_code == 2
    assert list(Path().rglob("*")) == []
