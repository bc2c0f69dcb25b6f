import os
from pathlib import Path

import pytest
from dump_files import packed
from oeis_server import HTML, OeisServer, Reply

from oeis_tool.authoring.lookup.search import lookup
from oeis_tool.oeis.sources import Sources

SQUARES = [n * n for n in range(20)]
DUMPS = packed({"A000290": SQUARES})


@pytest.fixture
def server():
    with OeisServer() as server:
        for name, content in DUMPS.items():
            server.serve(f"/{name}", Reply(content))
        yield server


@pytest.fixture
def sync(run, server):
    return lambda: run("sync", "--online", "--url", server.url)


def test_sync_makes_lookup_work_offline_and_then_only_revalidates(sync, server):
    first, second = sync(), sync()
    assert (first.exit_code, first.stdout.count("fetched"), second.stdout.count("up to date")) == (0, 2, 2)
    assert [request.status for request in server.requests] == [200, 200, 304, 304]
    found = lookup(SQUARES, Sources(), announce=pytest.fail)
    assert found.matches[0].name == "Name of A000290."
    assert "cached copy of 2" in found.searched


def test_a_dump_unpacked_on_the_way_still_serves(sync, server):
    server.serve("/stripped.gz", Reply(DUMPS["stripped.gz"], headers={"Content-Encoding": "gzip"}))
    assert sync().exit_code == 0
    assert lookup(SQUARES, Sources()).matches[0].a_number == "A000290"


@pytest.mark.parametrize(
    "reply",
    [
        Reply(HTML),
        Reply(HTML, 404),
        Reply("Slow down."),
        Reply(DUMPS["stripped.gz"][:-9]),
        Reply(DUMPS["names.gz"]),
    ],
)
def test_a_failed_sync_leaves_the_cache_as_it_was(sync, server, reply):
    def cache():
        return {path: path.read_bytes() for path in Path(os.environ["OEIS_TOOL_CACHE"]).glob("*.*")}

    sync()
    before = cache()
    server.serve("/stripped.gz", reply)
    assert (sync().exit_code, cache()) == (3, before)


def test_a_damaged_copy_is_fetched_again(sync):
    sync()
    copy = Path(os.environ["OEIS_TOOL_CACHE"], "stripped.gz")
    copy.write_bytes(DUMPS["stripped.gz"][:-9])
    assert (sync().exit_code, copy.read_bytes()) == (0, DUMPS["stripped.gz"])


def test_sync_makes_no_request_offline(run, server):
    assert (run("sync", "--url", server.url).exit_code, server.requests) == (3, [])
