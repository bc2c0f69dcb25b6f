"""Offsets for the dump, the place of the cache, and a guessed encoding."""

import gzip
import os
import subprocess
import sys
from pathlib import Path

import pytest


@pytest.fixture
def dump(monkeypatch):
    Path("mirror").mkdir()
    Path("mirror/stripped.gz").write_bytes(gzip.compress(b"# Terms\nA999001 ,4,9,12,18,20,25,\n"))
    monkeypatch.setenv("OEIS_TOOL_MIRROR", "mirror")


@pytest.mark.parametrize(
    "words", [("terms", "a(n) = A999001(n)"), ("terms", "A999001"), ("guess", "A999001")]
)
def test_the_dump_has_no_offsets(run, dump, words):
    result = run(*words)
    assert result.exit_code == 3
    assert "has its terms but not its offset" in result.stderr
    assert "--offset-of A999001=N" in result.stderr


@pytest.mark.parametrize(("offset", "terms"), [(1, "5, 10, 13\n"), (0, "10, 13, 19\n"), (-1, "13, 19, 21\n")])
def test_the_offset_can_be_given(run, dump, monkeypatch, offset, terms):
    words = "terms", "a(n) = A999001(n) + 1", 3, "--offset", 1
    assert run(*words, "--offset-of", "A7=0", "--offset-of", f"A999001={offset}").stdout == terms
    monkeypatch.setenv("OEIS_TOOL_OFFSET_OF", f"A7=0, A999001={offset}")
    assert run(*words).stdout == terms


def test_an_entry_that_the_dump_lacks(run, dump):
    result = run("terms", "a(n) = A999002(n)", "--offset-of", "A999002=1")
    assert result.exit_code == 3
    assert "neither the mirror nor the cache" in result.stderr


@pytest.mark.parametrize("setting", ["A999001", "1", "A999001=x", "mine=1"])
def test_a_bad_offset(run, setting):
    result = run("terms", "n", "--offset-of", setting)
    assert result.exit_code == 2
    assert "such as A000045=0" in result.stderr


def in_a_process(*words):
    home = {"HOME": str(Path("home").resolve()), "XDG_CACHE_HOME": str(Path("home").resolve())}
    command = [sys.executable, "-m", "oeis_tool", "terms", "n^2", "3", *words]
    assert subprocess.run(command, env=os.environ | home, capture_output=True).stdout.strip() == b"1, 4, 9"


@pytest.mark.parametrize("option", [(), ("--cache", "elsewhere")])
def test_the_grammars_tables_go_to_the_cache(option):
    in_a_process(*option)
    assert Path(option[1] if option else os.environ["OEIS_TOOL_CACHE"], "grammar.tables").stat().st_size
    assert not Path("home").exists()


@pytest.mark.skipif(sys.platform == "win32", reason="no such permissions")
def test_tables_that_anyone_may_write_are_not_used():
    tables = Path(os.environ["OEIS_TOOL_CACHE"], "grammar.tables")
    tables.touch()
    tables.chmod(0o666)
    in_a_process()
    assert not tables.stat().st_size


@pytest.mark.parametrize("words", [("draft", "mine", "--no-programs"), ("list",)])
@pytest.mark.parametrize("encoding", ["cp1251", "utf-8", "utf-16"])
def test_a_guessed_encoding_is_named(run, define, words, encoding):
    define("mine", "").write_text('definition = "a(n) = n^2"\nname = "Квадраты."\n', encoding)
    result = run(*words)
    assert result.exit_code == 0
    assert ("line 2, is not UTF-8 and is taken to be Windows-1252" in result.stderr) == (encoding == "cp1251")
