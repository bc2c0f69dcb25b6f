"""Every test runs offline, in an empty folder, with a cache of its own."""

import os
from pathlib import Path
from types import SimpleNamespace

import pytest
from click.testing import CliRunner
from hypothesis import settings

from oeis_tool.cli import main
from oeis_tool.notation.parser import parse
from oeis_tool.notation.text import Text
from oeis_tool.oeis import client

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.register_profile("long", max_examples=5000, deadline=None, database=None)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "seeded"))

SHARED = Path(__file__).parents[2] / "shared"


@pytest.fixture(autouse=True)
def isolated(tmp_path, tmp_path_factory, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("OEIS_TOOL_OFFLINE", "1")
    monkeypatch.setenv("OEIS_TOOL_URL", "http://127.0.0.1:9")
    monkeypatch.setenv("OEIS_TOOL_CACHE", str(tmp_path_factory.mktemp("cache")))
    monkeypatch.delenv("OEIS_TOOL_MIRROR", raising=False)
    monkeypatch.delenv("OEIS_TOOL_OFFSET_OF", raising=False)


@pytest.fixture(scope="session", autouse=True)
def grammar(tmp_path_factory):
    """Build the grammar's tables once, so that they land in no test's cache."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("OEIS_TOOL_CACHE", str(tmp_path_factory.mktemp("grammar")))
        parse(Text.of("1"))


@pytest.fixture(autouse=True)
def waits(monkeypatch):
    """Give the HTTP client a clock that moves only when it sleeps, and list its sleeps."""
    slept = []
    monkeypatch.setattr(client, "time", SimpleNamespace(sleep=slept.append, monotonic=lambda: sum(slept)))
    return slept


@pytest.fixture
def run():
    """Run the command line in process; an exception that would be a traceback fails the test."""
    return lambda *args: CliRunner().invoke(main, [str(arg) for arg in args], catch_exceptions=False)


@pytest.fixture
def define(tmp_path):
    """Write a definition file into ./sequences."""

    def write(name, text):
        path = tmp_path / "sequences" / f"{name}.toml"
        path.parent.mkdir(exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path

    return write


@pytest.fixture(scope="session")
def shared():
    """Reference material kept beside the checkout; tests that read it skip without it."""
    if not SHARED.is_dir():
        pytest.skip("no reference material beside the checkout")
    return SHARED
