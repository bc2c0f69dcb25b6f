import json
import os
import signal
import sys
from math import comb
from pathlib import Path

import pytest
from bfile_jobs import SPLITTABLE, lines, started, wait_until, written
from oeis_server import OeisServer
from sympy import nextprime

from oeis_tool.authoring.bfile import saving
from oeis_tool.compute import pacing
from oeis_tool.runs.worker import Worker

CHECKPOINT, PART = Path(".b.txt.checkpoint"), Path(".b.txt.part")
PASCAL = "T(n,k) = binomial(n,k) for 0 <= k <= n"
HARD = "Numbers k such that 10^40 + k is prime"
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and limits")


@pytest.fixture(autouse=True)
def eager(monkeypatch):
    monkeypatch.setattr(saving, "SAVE_SECONDS", 0)


@pytest.fixture
def bfile(run):
    return lambda seq, *args: run("bfile", seq, *args, "-o", "b.txt")


@pytest.fixture
def orders(monkeypatch):
    """List what is computed in this process."""
    seen, compute = [], Worker.compute
    monkeypatch.setattr(Worker, "compute", lambda self, order: seen.append(order) or compute(self, order))
    return seen


def saved_point():
    return json.loads(CHECKPOINT.read_text())["mark"]["point"] if CHECKPOINT.exists() else {"count": 0}


def hard_terms(count):
    prime = 10**40
    return [(prime := nextprime(prime)) - 10**40 for _ in range(count)]


@pytest.mark.parametrize("formula", SPLITTABLE)
def test_a_finished_file_is_extended_from_where_it_ends(bfile, orders, formula):
    bfile(formula, 100, "--offset", 1)
    point = saved_point()
    orders.clear()
    result = bfile(formula, 200, "--offset", 1)
    assert (written(), PART.exists()) == (lines(SPLITTABLE[formula][:200]), False)
    assert 80 < point["count"] <= 100
    assert orders[0].start == point["position"]
    assert "going on from the checkpoint" in result.stderr


def test_a_recurrence_goes_on_from_the_saved_terms(bfile, monkeypatch):
    formula = "a(-1) = 1; a(n) = a(n-1) + 2*n + 3 for n > -1"
    bfile(formula, 1000, "--offset", -1)
    monkeypatch.setattr("oeis_tool.compute.exact.recursion.MAX_DEPTH", 10)  # too little to get back to a(-1)
    bfile(formula, 1010, "--offset", -1)
    assert written() == lines(((n + 2) ** 2 for n in range(-1, 1009)), -1)


@pytest.mark.parametrize(
    ("extent", "count", "link"),
    [
        ([8], 8, "n = 0..7"),
        ([8, "--whole-rows"], 10, "Rows n = 0..3"),
        (["--rows", 3], 6, "Rows n = 0..2"),
        (["--rows", 9], 45, "Rows n = 0..8"),
        ([40, "--whole-rows"], 45, "Rows n = 0..8"),
        ([99, "--max-digits", 1], 17, "n = 0..16"),
        (["--rows", 20, "--max-digits", 1], 15, "Rows n = 0..4"),
    ],
)
def test_less_than_was_saved_is_not_computed_again(bfile, define, orders, extent, count, link):
    define("A007318", f'offset = 0\ndefinition = "{PASCAL}"')
    bfile("A007318", "--rows", 9)
    orders.clear()
    assert link in bfile("A007318", *extent, "--force").stdout
    assert (written(), orders) == (lines([comb(n, k) for n in range(9) for k in range(n + 1)][:count], 0), [])


def test_a_shorter_file_leaves_the_rest_of_unfinished_work(bfile, orders):
    bfile("a(n) = floor(n*(51-n)/(51-n))", 60, "--offset", 1)  # which fails at 51
    bfile("a(n) = floor(n*(51-n)/(51-n))", 10, "--offset", 1)
    assert written() == lines(range(1, 11))
    orders.clear()
    bfile("a(n) = floor(n*(51-n)/(51-n))", 50, "--offset", 1)
    assert (written(), orders) == (lines(range(1, 51)), [])


def test_a_changed_line_is_not_taken_on_trust(bfile):
    bfile("a(n) = n^2", 5, "--offset", 1)
    Path("b.txt").write_text(written().replace("16", "17"), newline="")
    result = bfile("a(n) = n^2", 9, "--offset", 1)
    assert (result.exit_code, "has a(4) = 17" in result.stderr) == (1, True)
    bfile("a(n) = n^2", 9, "--offset", 1, "--force")
    assert written() == lines(n * n for n in range(1, 10))


def test_lines_after_the_saved_ones_are_compared(bfile):
    bfile("a(n) = n^2", 5, "--offset", 1)
    Path("b.txt").write_text(f"{written()}6 37\n", newline="")
    assert "has a(6) = 37" in bfile("a(n) = n^2", 9, "--offset", 1).stderr


def test_saved_lines_are_held_against_terms_that_became_known(bfile, define):
    define("mine", 'offset = 1\ndefinition = "a(n) = n^2"')
    bfile("mine", 5)
    define("mine", 'offset = 1\ndefinition = "a(n) = n^2"\n[[known]]\nterms = "1, 5"')
    assert bfile("mine", 9).exit_code == 1


@pytest.mark.parametrize(
    "text",
    ['offset = 1\ndefinition = "a(n) = {}*n"', "offset = 1\n[programs]\npython = 'def a(n): return {}*n'"],
)
def test_a_checkpoint_is_tied_to_the_definitions_that_are_used(bfile, define, text):
    define("A999001", text.format(2))
    bfile("a(n) = A999001(n) + 1", 5, "--offset", 1)
    assert "going on" in bfile("a(n)=A999001( n )+1", 6, "--offset", 1).stderr
    define("A999001", text.format(3))
    assert "starting afresh" in bfile("a(n) = A999001(n) + 1", 7, "--offset", 1, "--force").stderr
    assert written() == lines(3 * n + 1 for n in range(1, 8))


def test_a_checkpoint_is_tied_to_the_offset(bfile):
    bfile("a(n) = n", 3, "--offset", 1)
    bfile("a(n) = n", 4, "--offset", 0, "--force")
    assert written() == lines(range(4), 0)


def test_a_checkpoint_is_tied_to_the_terms_of_an_entry(bfile):
    with OeisServer() as server:
        server.add_entry("A999002", [1, 2, 3], offset=1)

        def published(terms, count, cache):
            server.add_bfile("A999002", lines(terms))
            online = "--online", "--url", server.url, "--cache", cache
            return bfile("a(n) = -A999002(n)", count, "--offset", 1, "--force", *online).stderr

        published([1, 2, 3, 4, 5], 5, "first")
        assert "going on" in published([1, 2, 3, 4, 5, 6], 6, "longer")
        assert "terms of A999002 are not the same" in published([1, 2, 3, 9, 5, 6], 6, "corrected")
    assert written() == lines([-1, -2, -3, -9, -5, -6])


@pytest.mark.parametrize(
    "damage",
    [lambda text: text[:40], lambda text: "[]", lambda text: text.replace('"position": 6', '"position": 8')],
)
def test_a_damaged_checkpoint_is_not_used(bfile, damage):
    bfile("a(n) = n", 5, "--offset", 1)
    CHECKPOINT.write_text(damage(CHECKPOINT.read_text()))
    assert "it is damaged" in bfile("a(n) = n", 9, "--offset", 1).stderr
    assert written() == lines(range(1, 10))


def test_a_later_format_is_left_alone_until_restart(bfile):
    CHECKPOINT.write_text('{"format": 2}')
    result = bfile("a(n) = n", 3, "--offset", 1)
    assert (result.exit_code, CHECKPOINT.read_text()) == (2, '{"format": 2}')
    assert "later version" in result.stderr
    assert bfile("a(n) = n", 3, "--offset", 1, "--restart").exit_code == 0


def test_the_unfinished_work_of_another_definition_is_set_aside(bfile):
    bfile("a(n) = 6/(4-n)", 9, "--offset", 1)
    bfile("a(n) = n", 2, "--offset", 1)
    assert (written(), written(".b.txt.part.old")) == ("1 1\n2 2\n", "1 2\n2 3\n3 6\n")


@pytest.mark.parametrize("count", [50, 60], ids=["finished", "unfinished"])
def test_slips_in_the_definition_cost_no_work_once_undone(bfile, orders, count):
    right = "a(n) = floor(n*(51-n)/(51-n))"  # which fails at 51
    bfile(right, count, "--offset", 1)
    for slip in ("a(n) = 6/(4-n)", "a(n) = 12/(5-n)"):
        assert bfile(slip, 60, "--offset", 1).exit_code
    orders.clear()
    assert "going on from the checkpoint: 50 terms" in bfile(right, 50, "--offset", 1).stderr
    assert (written(), orders) == (lines(range(1, 51)), [])


def test_work_that_a_restart_dropped_is_not_taken_up_again(bfile):
    formula = "a(n) = floor(n*(51-n)/(51-n))"
    bfile(formula, 60, "--offset", 1)
    bfile(formula, 5, "--offset", 1, "--restart")
    CHECKPOINT.unlink()
    assert "going on" not in bfile(formula, 9, "--offset", 1).stderr
    assert written(".b.txt.part.dropped") == lines(range(1, 51))


def test_a_search_must_increase_across_pieces_and_runs(bfile, monkeypatch):
    monkeypatch.setattr(pacing, "SLICE_SECONDS", 0)
    for _ in range(2):
        result = bfile("Primes of the form 2*k + 1 - 20*floor(k/10)", 20)
        assert (result.exit_code, "does not increase" in result.stderr) == (2, True)


def test_a_time_limit_writes_what_was_found_and_records_the_search(bfile, orders):
    result = bfile("Numbers k such that 6 mod k = 0", 9, "--time-limit", 0.3)
    assert (result.exit_code, written()) == (3, lines([1, 2, 3, 6]))
    reached = saved_point()["position"]
    assert f"k = {reached}" in result.stderr
    orders.clear()
    bfile("Numbers k such that 6 mod k = 0", 9, "--time-limit", 0.1)
    assert 6 < reached == orders[0].start < saved_point()["position"]


def test_the_search_within_a_term_is_recorded(bfile, orders):
    formula = "Least k such that k > 10^(20*(n-1))"
    result = bfile(formula, 2, "--offset", 1, "--time-limit", 0.3)
    assert (result.exit_code, written()) == (3, "1 2\n")
    point = saved_point()
    orders.clear()
    assert f"below k = {point['candidate']}" in bfile(formula, 2, "--offset", 1, "--time-limit", 0.1).stderr
    assert 1 < point["candidate"] == orders[0].candidate < saved_point()["candidate"]


def test_a_search_within_a_term_survives_any_number_of_pauses(run, monkeypatch):
    monkeypatch.setattr(pacing, "SLICE_SECONDS", 0)
    formula = "Least k such that k*2^n + 1 is prime"
    assert run("bfile", formula, 40, "--offset", 1).stdout == lines(SPLITTABLE[formula][:40])


@posix_only
@pytest.mark.parametrize("how", ["SIGINT", "SIGKILL"])
def test_an_interrupted_run_goes_on(bfile, how):
    with started(HARD, 10**6, "-o", "b.txt") as first:
        wait_until(lambda: saved_point()["count"])
        second = bfile(HARD, 5)
        assert (second.exit_code, "another run is writing" in second.stderr) == (3, True)
        first.send_signal(getattr(signal, how))
        assert first.wait() == (130 if how == "SIGINT" else -9)
    assert not Path("b.txt").exists()
    with PART.open("ab") as part:
        part.write(b"999 12" * 100)  # what a kill can leave after the checkpoint
    count = saved_point()["count"]
    assert f"checkpoint: {count} term" in bfile(HARD, count + 3).stderr
    assert written() == lines(hard_terms(count + 3))
    assert sorted(os.listdir()) == [CHECKPOINT.name, "b.txt"]


@posix_only
def test_a_full_disk_loses_neither_the_old_file_nor_the_saved_work(bfile):
    import resource

    def fill_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

    bfile("a(n) = n^2", 50, "--offset", 1)
    with started("a(n) = n^2", 500, "--offset", 1, "-o", "b.txt", preexec_fn=fill_disk) as run:
        assert (run.wait(), "cannot write b.txt" in run.stderr.read()) == (2, True)
    assert written() == lines(n * n for n in range(1, 51))
    assert "going on" in bfile("a(n) = n^2", 500, "--offset", 1).stderr
    assert written() == lines(n * n for n in range(1, 501))
