import json
import os
import socket
import subprocess
import sys
from contextlib import ExitStack, contextmanager
from pathlib import Path
from types import SimpleNamespace

import pytest
from bfile_jobs import SPLITTABLE, lines, started, wait_until, written
from oeis_server import OeisServer
from sympy import nextprime

from oeis_tool.runs import cluster as cluster_module

ENDLESS = "Least k such that k^2 = 2*n^2"


@pytest.mark.parametrize("formula", SPLITTABLE)
def test_processes_give_the_terms_in_order(run, formula):
    result = run("bfile", formula, 200, "--offset", 1, "--jobs", 2)
    assert (result.stdout, "split" in result.stderr) == (lines(SPLITTABLE[formula][:200]), False)


@pytest.mark.parametrize(
    ("formula", "reason", "terms"),
    [
        ("a(1) = 1; a(n) = 2*a(n-1) for n > 1", "it is a recurrence", [1, 2, 4]),
        ("G.f.: x/(1-3*x)", "one power series", [1, 3, 9]),
        ("Partial sums of A000010", "carries on the Sum", [1, 2, 4]),
        ("Decimal expansion of Pi", "as a whole", [3, 1, 4]),
    ],
)
def test_what_cannot_be_split_says_so(run, formula, reason, terms):
    result = run("bfile", formula, 3, "--offset", 1, "--jobs", 2)
    assert result.stdout == lines(terms)
    assert reason in result.stderr


def test_blocks_in_workers_and_in_one_process_give_the_same_lines(run):
    count = 60_000
    divisor_counts = [0] * (count + 1)
    for d in range(1, count + 1):
        for multiple in range(d, count + 1, d):
            divisor_counts[multiple] += 1
    for jobs in (1, 2):
        result = run("bfile", "a(n) = tau(n)", count, "--offset", 1, "--jobs", jobs)
        assert result.stdout.split("\n") == lines(divisor_counts[1:]).split("\n")


def test_an_error_in_a_worker_is_shown_in_full(run):
    result = run("bfile", "a(n) = floor(1/(70-n))", 99, "--offset", 1, "--jobs", 2, "-o", "b.txt")
    assert (result.exit_code, Path("b.txt").exists()) == (2, False)
    assert "^ division by zero (while computing a(70))" in result.stderr


def test_an_error_or_an_endless_term_past_the_goal_does_no_harm(run):
    formula = "Numbers k such that floor(1/(101-k)) >= 0"
    assert run("bfile", formula, 100, "--jobs", 2).stdout == lines(range(1, 101))
    formula = "Least k such that k^2 = 2*floor(n/3)*n^2 + 100^n"
    assert run("bfile", formula, 9, "--offset", 1, "--jobs", 2, "--max-digits", 2).stdout == "1 10\n"


def test_workers_get_the_terms_of_entries_from_the_one_who_asks(run):
    with OeisServer() as server:
        server.add_entry("A999003", [1, 8, 27, 64], offset=1)
        server.add_bfile("A999003", lines(n**3 for n in range(1, 301)))
        online = "--online", "--url", server.url
        result = run("bfile", "a(n) = A999003(n) + 1", 300, "--offset", 1, "--jobs", 2, *online)
        assert [request.path for request in server.requests] == ["/A999003", "/A999003/b999003.txt"]
    assert result.stdout == lines(n**3 + 1 for n in range(1, 301))


def saved_candidate():
    checkpoint = Path(".b.txt.checkpoint")
    return checkpoint.exists() and json.loads(checkpoint.read_text())["mark"]["point"]["candidate"]


def test_workers_end_with_a_killed_run():
    psutil = pytest.importorskip("psutil")
    with started(ENDLESS, 5, "--offset", 1, "-o", "b.txt", "--jobs", 2) as run:
        wait_until(saved_candidate)
        workers = psutil.Process(run.pid).children()

    def is_gone(process):
        try:
            return process.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    assert len(workers) >= 2
    wait_until(lambda: all(map(is_gone, workers)))


@contextmanager
def dask(*args):
    command = [sys.executable, "-m", "dask", *args, "--host", "127.0.0.1", "--no-dashboard"]
    with subprocess.Popen(
        [*command, "--dashboard-address", "127.0.0.1:0"], stderr=subprocess.DEVNULL
    ) as process:
        try:
            yield process
        finally:
            process.kill()


@pytest.fixture
def cluster():
    """A real scheduler and two workers, each a process of its own."""
    distributed = pytest.importorskip("distributed")
    with ExitStack() as stack:
        file = "--scheduler-file", "scheduler.json"
        scheduler = stack.enter_context(dask("scheduler", "--port", "0", *file))
        options = *file, "--nthreads", "1", "--no-nanny", "--local-directory", os.getcwd()
        workers = [stack.enter_context(dask("worker", *options)) for _ in range(2)]
        wait_until(Path("scheduler.json").exists)
        client = stack.enter_context(distributed.Client(scheduler_file=file[1], set_as_default=False))
        client.wait_for_workers(2, timeout=120)
        yield SimpleNamespace(
            address=client.scheduler.address, client=client, scheduler=scheduler, workers=workers
        )


def test_a_cluster_survives_the_loss_of_a_worker_and_the_work_that_of_the_scheduler(run, cluster):
    def busy_workers():
        return sum(map(bool, cluster.client.processing().values()))

    # A term that is no bare `Least` is not taken in slices, so its task must notice that the run is over.
    stuck = run(
        "bfile", f"a(n) = b(n) + 1; b(n) = {ENDLESS}", 5, "--cluster", cluster.address, "--time-limit", 1
    )
    assert "time limit" in stuck.stderr

    formula = "a(n) = nextprime(10^99 + 10^4*n) - 10^99"
    with started(formula, 200, "--offset", 1, "-o", "b.txt", "--cluster", cluster.address) as job:
        wait_until(lambda: Path(".b.txt.checkpoint").exists() and busy_workers() == 2)
        cluster.workers[0].kill()
        assert not Path("b.txt").exists()
        assert job.wait(120) == 0, job.stderr.read()
    assert written() == lines(nextprime(10**99 + 10**4 * n) - 10**99 for n in range(1, 201))

    Path(".b.txt.checkpoint").unlink()
    with started(ENDLESS, 5, "--offset", 1, "-o", "b.txt", "--force", "--cluster", cluster.address) as job:
        wait_until(saved_candidate)
        cluster.scheduler.kill()
        errors = job.communicate(timeout=120)[1]
    assert (job.returncode, "saved for the next run" in errors, "Traceback" in errors) == (3, True, False), (
        errors
    )


def test_a_scheduler_that_is_not_there(run, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster_module, "CONNECT_SECONDS", 0.2)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        result = run("bfile", "a(n) = n", 5, "--cluster", address, "-o", "b.txt")
    assert (result.exit_code, os.listdir()) == (3, [])
    assert f"cannot reach a Dask scheduler at {address}" in result.stderr


def test_a_missing_dask_names_the_extra(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    result = run("bfile", "a(n) = n", 5, "--cluster", "tcp://127.0.0.1:9")
    assert (result.exit_code, '".[cluster]"' in result.stderr) == (3, True)
