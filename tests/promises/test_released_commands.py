"""A script that calls the first release keeps working. Add to these tables; never take from them."""

import json
import re
from pathlib import Path

import pytest
from dump_files import mirror_with
from sympy import fibonacci

SOURCES = "--offline --online --mirror= --cache= --url="
TABLES = "--format=plain|markdown|latex|csv|json"
RATINGS = "--ratings= --column= --consonant=high|low"
# An option with = takes a value, and its choices follow.
OPTIONS = {
    "": "--version",
    "list": "",
    "new": f"--from= {SOURCES}",
    "terms": f"--offset= --format=line|rows|json --time-limit= {SOURCES}",
    "bfile": "--to= --rows= --whole-rows -o= --output= --offset= --author= --max-digits= --force --restart"
    f" --time-limit= -j= --jobs= --cluster= {SOURCES}",
    "export": f"--lang=mathematica|pari|python --author= --script= --offset= {SOURCES}",
    "verify": f"--all --bfile= --strict --json --no-programs --offset= --time-limit= {SOURCES}",
    "review": f"--json --run-programs --time-limit= {SOURCES}",
    "draft": f"--author= --format=labelled|internal --bfile= --no-programs --offset= --time-limit= {SOURCES}",
    "lookup": f"--offset= --limit= --json {SOURCES}",
    "sync": SOURCES,
    "guess": f"--offset= {SOURCES}",
    "plot": f"-o= --output= --log --linear --offset= --time-limit= {SOURCES}",
    "consonance": "",
    "consonance claims": f"--section= --differing {TABLES}",
    "consonance coincidence": f"--weight= --coincidences= --harmonics= {TABLES}",
    "consonance edo": f"--interval= --f0= --tau= {TABLES}",
    "consonance figures": "-o= --output= --format=png|svg --f0=",
    "consonance interval": f"--f0= --tau= {TABLES}",
    "consonance landscape": f"--max-denominator= --window= {TABLES}",
    "consonance rivals": f"--max-denominator= --window= --all {TABLES}",
    "consonance table": f"{RATINGS} --measure= --f0= {TABLES}",
    "consonance tolerance": f"--f0= --tau= --edo= {TABLES}",
    "consonance weights": f"{RATINGS} {TABLES}",
}

EXIT_CODES = {
    "list": 0,
    "new fresh": 0,
    "terms right": 0,
    "terms n^2 10^2 --offset 0": 0,
    "bfile right 1,000": 0,
    "bfile A397104 --rows 5 -o -": 0,
    "export right": 0,
    "verify right A397104 --no-programs": 0,
    "draft right --no-programs": 0,
    "review right.txt": 0,
    "guess 1 4 9 16 25 36 49 64": 0,
    "lookup 9,8,1,7,2,6,3,5 --mirror mirror": 0,  # nothing is found
    "verify wrong --no-programs": 1,
    "verify right wrong missing --no-programs": 1,  # the lowest that is not 0
    "bfile wrong 10": 1,
    "draft wrong --no-programs": 1,
    "review right.txt wrong.txt --time-limit 600": 1,
    "consonance claims --section 9 --differing": 1,
    "no-such-command": 2,
    "terms right --no-such-option": 2,
    "terms missing": 2,
    "terms a(n)=n+": 2,
    "new right": 2,
    "bfile right": 2,
    "consonance interval 3/0": 2,
    "sync --offline": 3,
    "lookup 1,2,3,5,8,13 --offline": 3,
    "review A000045 --offline": 3,
    "verify A397104 --no-programs --strict --offline": 3,
}

MEASURES = {"measures": "measure rho ties"}
# For each command, the keys at each place in its output. A path such as a.b goes through lists.
JSON_KEYS = {
    "terms right 5 --format json": {"": "sequence offset terms"},
    "terms A397104 5 --format json": {"": "sequence offset terms rows"},
    "verify wrong --no-programs --json": {
        "": "sequence offset checks notes summary exit_code",
        "checks": "kind source status detail compared first last independent difference shift warnings",
        "checks.difference": "index row column definition source",
    },
    "verify missing --json": {"": "sequence error exit_code"},
    "review wrong.txt --run-programs --time-limit 600 --json": {
        "": "id source formulas findings programs",
        "formulas": "line status checked reason shift difference",
        "formulas.difference": "index cell expected found",
        "findings": "rule severity place message fix",
        "programs": "language interpreter line status checked reason",
    },
    "review b000290.txt --json": {"": "id source formulas findings remark"},
    "lookup 1,2,3,5,8,13,21,34 --mirror mirror --json": {
        "": "matches more searched",
        "matches": "a_number kind relation agreeing name",
    },
    "consonance interval 3/2 7:4 --format json": {
        "": "ratio name cents G f stage_1 stage_2 max H roughness tolerance error inversion"
    },
    "consonance table --measure p+q --measure p-q --format json": {
        "intervals": "name ratio G f max H roughness p+q p-q rank",
        **MEASURES,
    },
    "consonance table --ratings ratings.csv --format json": {"intervals": "rating rank", **MEASURES},
    "consonance weights --format json": {
        "weights": "prime numerator denominator",
        "intervals": "name ratio value rank",
        **MEASURES,
    },
    "consonance coincidence 3/2 5/4 --format json": {"intervals": "name ratio G score", "correlation": "rho"},
    "consonance rivals 3/2 --format json": {"": "name ratio kind rival distance delta_G delta_f delta_max"},
    "consonance landscape --max-denominator 8 --format json": {"": "cents ratio name G f max"},
    "consonance edo 12 19 --interval 3/2 --interval 5/4 --format json": {
        "": "edo name ratio steps cents error tolerance within"
    },
    "consonance tolerance 3/2 --tau 2 --tau 4 --format json": {
        "": "name ratio error beat_rate tau tolerance within crossing"
    },
    "consonance claims --section 9 --format json": {"": "section verdict claim stated computed rounding"},
}

SQUARES = [n * n for n in range(1, 21)]
ENTRY = f"""\
%I A000290
%S A000290 {",".join(map(str, SQUARES))}
%N A000290 a(n) = n^2.
%K A000290 nonn
%O A000290 1,2
%A A000290 _Your Name_, Jan 02 2026
"""
FAULTS = """\
%F A000290 a(n) = n^2 + [n = 7].
%F A000290 a(n) = (n+1)^2.
%C A000290 It has n ≥ 1.
%o A000290 (Python)
%o A000290 def a(n): return n*n
"""


@pytest.fixture
def files(define):
    """Write what the commands in the tables name."""
    for name, terms in (("right", "1, 4, 9"), ("wrong", "1, 4, 10")):
        define(name, f'offset = 1\ndefinition = "a(n) = n^2"\n[[known]]\nterms = "{terms}"')
    Path("right.txt").write_text(ENTRY, encoding="utf-8")
    Path("wrong.txt").write_text(ENTRY + FAULTS, encoding="utf-8")
    Path("b000290.txt").write_bytes(b"1 1\n2 4\n3 9\n")
    Path("ratings.csv").write_text("ratio,rating\n3/2,6.5\n5/4,5.1\n7/4,3.9\n16/15,1.2\n")
    mirror_with({"A000045": [fibonacci(n) for n in range(30)]})


def offered(help_text):
    """Yield each option of a help page: as --flag, or as --option= and as --option=choice."""
    for names, value in re.findall(r"^  (-[\w-]+(?:(?:, | / )-[\w-]+)*)( \S+)?", help_text, re.M):
        for name in re.split(", | / ", names):
            yield f"{name}=" if value else name
            yield from (f"{name}={choice}" for choice in value.strip(" []").split("|"))


def released(options):
    for option in options.split():
        name, equals, choices = option.partition("=")
        yield from (name + equals + choice for choice in choices.split("|"))


def objects(value, path):
    """Yield the JSON objects that lie at a path of keys."""
    if isinstance(value, list):
        for item in value:
            yield from objects(item, path)
    elif isinstance(value, dict):
        yield from objects(value.get(path[0]), path[1:]) if path else [value]


@pytest.mark.parametrize("command", OPTIONS)
def test_a_command_keeps_its_options(run, command):
    result = run(*command.split(), "--help")
    assert result.exit_code == 0
    assert {*released(f"-h --help {OPTIONS[command]}")} - {*offered(result.stdout)} == set()


@pytest.mark.parametrize("command", EXIT_CODES)
def test_a_command_keeps_its_exit_code(run, files, command):
    result = run(*command.split())
    assert result.exit_code == EXIT_CODES[command], result.output


@pytest.mark.parametrize("command", JSON_KEYS)
def test_json_keeps_its_keys(run, files, command):
    output = json.loads(run(*command.split()).stdout)
    for path, keys in JSON_KEYS[command].items():
        found = set().union(*objects(output, path.split(".") if path else []))
        assert {*keys.split()} - found == set(), path


def test_terms_keep_their_three_forms(run):
    def printed(form):
        return run("terms", "T(n,k) = n*k for 1 <= k <= n", 3, "--offset", 1, "--format", form).stdout

    record = json.loads(printed("json"))
    assert (printed("line"), printed("rows")) == ("1, 2, 4\n", "1\n2, 4\n")
    assert (record["offset"], record["terms"], record["rows"]) == (1, [1, 2, 4], [[1], [2, 4]])


def test_verify_keeps_a_line_for_each_sequence_and_differing_terms_as_text(run, files):
    output = run("verify", "right", "wrong", "--no-programs", "--json").stdout
    right, wrong = map(json.loads, output.splitlines())
    [check] = [check for check in wrong["checks"] if check["status"] == "differs"]
    assert (right["exit_code"], wrong["exit_code"], check["kind"]) == (0, 1, "known")
    assert check["difference"].items() >= {"index": 3, "definition": "9", "source": "10"}.items()


def test_review_keeps_its_verdicts(run, files):
    formulas = json.loads(run("review", "wrong.txt", "--json", "--time-limit", 600).stdout)["formulas"]
    assert [formula["status"] for formula in formulas] == ["holds", "fails", "shifted"]
