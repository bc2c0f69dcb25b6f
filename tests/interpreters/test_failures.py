"""Scripts, and every way of falling short."""

import os
import signal
import socket
import subprocess
import sys
import sysconfig

import pytest
from installed import needing

from oeis_tool.errors import OeisToolError
from oeis_tool.interpreters import Failure, Limits, find_interpreter, run_program, run_script

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX")

SCRIPTS = {
    "pari": 'for(n=-1, 1, print(n, " ", n*10^5000))',
    "mathematica": 'Do[Print[n, " ", n*10^5000], {n, -1, 1}]',
    "python": "for n in (-1, 0, 1): print(n, n*10**5000)",
}


@pytest.mark.parametrize("language", SCRIPTS)
def test_a_script_with_long_terms(language):
    outcome = run_script(needing(language), SCRIPTS[language], 3)
    assert (outcome.first_index, outcome.failure) == (-1, None)
    assert outcome.terms == (-(10**5000), 0, 10**5000)
    assert outcome.interpreter == find_interpreter(language).name


@pytest.mark.parametrize(
    ("text", "failure"),
    [
        ("print(1, 5); print(3, 6)", Failure.NOT_INTEGER),
        ("print(1, 5); print(2, 6.0)", Failure.NOT_INTEGER),
        ("print(1, 5)", Failure.CRASHED),
        ("print(1, 5); print(2, 6, end=''); 1/0", Failure.CRASHED),
    ],
)
def test_a_script_that_falls_short(text, failure):
    outcome = run_script("python", text, 2)
    assert (outcome.terms, outcome.failure, outcome.partial) == ((5,), failure, True)


@pytest.mark.parametrize(
    ("language", "text", "terms", "failure", "reason"),
    [
        ("pari", "a(n) = 2/(3-n)", (1, 2), Failure.CRASHED, "impossible inverse"),
        ("pari", "a(n) = 2/n", (2, 1), Failure.NOT_INTEGER, "2/3"),
        ("pari", "a(n) = n + undefined", (), Failure.NOT_INTEGER, "undefined"),
        ("pari", "isok(k) = k - undefined", (), Failure.NOT_INTEGER, "undefined"),
        ("pari", "a(n) = (n +\n 1)", (), Failure.CRASHED, "syntax error"),
        ("pari", "a(n) = 1.0*n", (), Failure.NOT_INTEGER, "1.0"),
        ("mathematica", "a[n_] := If[n < 3, n, f[1, 2]]", (1, 2), Failure.NOT_INTEGER, "f[1, 2]"),
        ("mathematica", "a[n_] := Length[{2/(3 - n)}]", (1, 1), Failure.CRASHED, "Power::infy"),
        ("mathematica", "Do[Print[2/(3 - n)], {n, 5}]", (1, 2), Failure.CRASHED, "Power::infy"),
        ("mathematica", "a[n_] := n; Table[a[n], {n, 5}", (), Failure.CRASHED, "yntax"),
        ("mathematica", "a[n_] := n; Table[b[n], {n, 5}]", (), Failure.NOT_INTEGER, "b[1]"),
        ("mathematica", "ok[k_] := f[k]", (), Failure.NOT_INTEGER, "f[1]"),
        ("python", "def a(n): return n/1", (), Failure.NOT_INTEGER, "1.0"),
        ("python", "def a(n): return 2//(3-n)", (1, 2), Failure.CRASHED, "ZeroDivisionError"),
        ("python", "print 1, 2, 3", (), Failure.CRASHED, "SyntaxError"),
        ("python", "print('Error 404 at 1, 2, 3')", (), Failure.NOT_INTEGER, "Error 404"),
        ("python", "def a(n): return n if n < 3 else exit()", (1, 2), Failure.CRASHED, "after 2"),
        ("python", "def f(x, y, z): return 1", (), Failure.NO_TERMS, "found no a(n)"),
        ("python", "", (), Failure.NO_TERMS, "found no a(n)"),
    ],
)  # fmt: skip
def test_error_text_is_never_terms(language, text, terms, failure, reason):
    outcome = run_program(needing(language), text, 5, 1)
    assert (outcome.terms, outcome.failure) == (terms, failure)
    assert reason in outcome.reason


def test_a_function_that_woxi_lacks_voids_the_terms():
    if find_interpreter(needing("mathematica")).name != "woxi":
        pytest.skip("needs woxi")
    outcome = run_program("mathematica", "a[n_] := Length[GraphData[n, 2]]", 5, 1)
    assert (outcome.terms, outcome.failure) == ((), Failure.CRASHED)


@pytest.mark.parametrize(
    ("language", "text"),
    [("pari", "a(n) = while(n > 2, ); n"), ("python", "if not print('1, 2, 3', end=''):\n while True: pass")],
)
def test_whole_terms_before_a_time_out_are_kept(language, text):
    outcome = run_program(needing(language), text, 5, 1, limits=Limits(seconds=2))
    assert (outcome.terms, outcome.failure, outcome.partial) == ((1, 2), Failure.TIMED_OUT, True)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the memory cap")
@pytest.mark.parametrize(
    ("language", "text", "reason"),
    [
        ("pari", "a(n) = #vector(10^8)", "stack overflows"),
        ("python", "a = lambda n: len([0]*10**8)", "Memory"),
    ],
)
def test_memory_cap(language, text, reason):
    outcome = run_program(needing(language), text, 1, 1, limits=Limits(memory=300 * 10**6))
    assert outcome.failure is Failure.CRASHED
    assert reason in outcome.reason


def test_output_cap():
    text = "def a(n):\n    while True: print('x' * 999)"
    outcome = run_program(
        "python", text + "\nprint([a(n) for n in range(9)])", 5, 1, limits=Limits(output=10**6)
    )
    assert (outcome.failure, outcome.reason) == (Failure.CRASHED, "printed more than 1 MB")


def test_files_go_to_a_scratch_folder_that_is_removed(tmp_path):
    outcome = run_script("python", "import os; open('litter', 'w'); print(os.getcwd())")
    assert "scratch" in outcome.reason
    assert not os.path.exists(outcome.reason.rpartition("gave: ")[2])
    assert not list(tmp_path.iterdir())


@posix_only
@pytest.mark.parametrize("interrupted", [False, True])
@pytest.mark.parametrize("detached", [False, True] if sys.platform == "linux" else [False])
def test_children_are_ended(interrupted, detached):
    """A grandchild holds a connection to us, which closes when it dies."""
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.settimeout(20)
        child = f"import socket; s = socket.create_connection({server.getsockname()}); print(1); s.recv(1)"
        script = (
            "import subprocess, sys\n"
            f"child = subprocess.Popen([sys.executable, '-uc', {child!r}], stdout=subprocess.PIPE,\n"
            f"                         start_new_session={detached})\n"
            "child.stdout.readline()\n" + "child.wait()" * interrupted
        )
        caller = (
            "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
            f"from oeis_tool.interpreters import run_script; run_script('python', {script!r})"
        )
        with subprocess.Popen([sys.executable, "-c", caller], stderr=subprocess.DEVNULL) as process:
            connection, _ = server.accept()
            if interrupted:
                process.send_signal(signal.SIGINT)
            with connection:
                connection.settimeout(20)
                assert connection.recv(1) == b""


def test_a_missing_interpreter_is_skipped(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(sys, "executable", str(tmp_path / "python"))
    monkeypatch.setattr(sysconfig, "get_path", lambda name: str(tmp_path))
    outcome = run_program("mathematica", "Range[5]", 5, 1)
    assert (outcome.skipped, outcome.terms) == (True, ())
    assert 'pip install ".[wolfram]"' in outcome.reason
    assert run_script("pari", "print(1)").skipped


def test_woxi_is_found_beside_our_python(monkeypatch, tmp_path):
    pytest.importorskip("woxi")
    monkeypatch.setenv("PATH", str(tmp_path))
    assert run_program("mathematica", "Range[5]", 5, 1).interpreter == "woxi"


def test_bad_requests():
    with pytest.raises(OeisToolError, match="did you mean python"):
        find_interpreter("pyton")
    with pytest.raises(OeisToolError, match="at most 200,000 characters"):
        run_program("python", "#" * 300_000, 5, 1)


def test_a_thread_of_gp_can_grow_its_stack():
    outcome = run_program(
        needing("pari"), "a(n) = vecsum(parapply(k -> #vector(10^6*k, i, i), [1, 2]))", 1, 1
    )
    assert outcome.terms == (3_000_000,)


@posix_only
@pytest.mark.parametrize(
    ("wolframscript", "chosen"),
    [
        ("echo 'Your Wolfram Engine installation is not activated' >&2; exit 255", "woxi"),
        ("echo 'The Wolfram Engine requires one-time activation on this computer.'", "woxi"),
        ("echo 7006652", "Mathematica (wolframscript)"),
    ],
)
def test_wolframscript_is_passed_over_unless_it_computes(tmp_path, monkeypatch, wolframscript, chosen):
    for name, code in {"wolframscript": wolframscript, "woxi": "echo 1 1"}.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{code}\n")
        (tmp_path / name).chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    assert run_script("mathematica", 'Print[1, " ", 1]').interpreter == chosen
