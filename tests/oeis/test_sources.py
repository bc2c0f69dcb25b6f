import gzip
import itertools
import json
import os
import pickle
import subprocess
import sys
import threading
from datetime import UTC, datetime
from pathlib import Path

import click
import pytest
from click.testing import CliRunner
from oeis_server import HTML, OeisServer, Reply, record

from oeis_tool.cli.settings import source_options
from oeis_tool.errors import OeisToolError, UnavailableError
from oeis_tool.oeis import client
from oeis_tool.oeis import sources as sources_module
from oeis_tool.oeis.answers import NotAtHand, NotInOeis
from oeis_tool.oeis.sources import Sources

FIBONACCI = (0, 1, 1, 2, 3, 5, 8)
RECORD = record("A000045", FIBONACCI)
GOOD = Reply(json.dumps(RECORD))
POINTER = "version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12345\n"


@pytest.fixture
def server():
    with OeisServer() as server:
        yield server


def online(server, **settings):
    return Sources(url=server.url, offline=False, **settings)


def cached_files():
    return [path for path in Path(os.environ["OEIS_TOOL_CACHE"]).rglob("*") if path.is_file()]


def write(path, text):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text(text)


def test_we_send_our_own_user_agent_and_a_padded_number(server):
    server.serve("/A000045", GOOD)
    found = online(server).entry("a45")
    assert (found.value.terms, str(found.origin)) == (FIBONACCI, "OEIS")
    [request] = server.requests
    assert request.headers["User-Agent"].startswith("oeis-tool/")
    assert request.query == {"fmt": "json"}


@pytest.mark.parametrize("body", [RECORD, [record("A000032", [2, 1]), RECORD], {"results": [RECORD]}])
def test_every_shape_gives_the_record_with_our_number(server, body):
    server.serve("/A000045", Reply(json.dumps(body)))
    assert online(server).entry("A000045").value.terms == FIBONACCI


@pytest.mark.parametrize(
    ("reply", "words"),
    [
        (Reply(HTML), "HTML page"),
        (Reply("Down for maintenance.", 503), "503, 'Down for maintenance.'"),
        (Reply("Slow down.", 429), "throttling"),
        (Reply("You are making too many requests."), "too many requests"),
        (Reply(HTML, 403), "403"),
        (Reply(""), "empty reply"),
        (Reply(b"\0\1\2"), "not with the data"),
        (Reply("", 304), "empty reply"),
        (Reply("1 1\n2 1", headers={"Content-Length": "999"}), "broke off"),
        (Reply("1 1\n", headers={"Content-Encoding": "gzip"}), "broke off"),
    ],
)
@pytest.mark.parametrize("ask", [Sources.entry, Sources.bfile, Sources.search])
def test_a_failure_is_named_and_never_cached(server, reply, words, ask):
    for path in ("/A000045", "/A000045/b000045.txt", "/search"):
        server.serve(path, reply)
    with pytest.raises(UnavailableError, match=words) as caught:
        ask(online(server), "A000045")
    assert caught.value.exit_code == 3
    assert cached_files() == []


def test_another_entry_is_not_taken_for_ours(server):
    server.serve("/A000032", GOOD)
    with pytest.raises(UnavailableError, match="another entry"):
        online(server).entry("A000032")


def test_absent_offline_and_unreachable_are_three_answers(server):
    assert isinstance(online(server).entry("A999999"), NotInOeis)
    assert isinstance(online(server).bfile("A999999"), NotInOeis)
    assert isinstance(Sources(url=server.url).entry("A999999"), NotAtHand)
    assert len(server.requests) == 2
    server.stop()
    with pytest.raises(UnavailableError, match="could not be reached"):
        online(server).entry("A999999")


@pytest.mark.parametrize("status", [429, 500, 503])
@pytest.mark.parametrize(("after", "wait"), [(None, 10), ("2", 10), ("17", 17)])
def test_a_retry_waits_as_robots_txt_asks_or_longer(server, waits, status, after, wait):
    server.serve("/A000045", Reply("Wait.", status, {"Retry-After": after} if after else {}), GOOD)
    assert online(server).entry("A000045").value.terms == FIBONACCI
    assert waits == [wait]


def test_a_failed_connection_is_retried_soon(server, waits):
    server.stop()
    with pytest.raises(UnavailableError):
        online(server).entry("A000045")
    assert sum(waits) < 2


@pytest.mark.parametrize(("after", "tries"), [("soon", 3), ("3600", 1), ("Fri, 31 Dec 2100 23:59:59 GMT", 1)])
def test_retries_are_bounded_and_a_failing_server_is_then_left_alone(server, after, tries):
    server.serve("/A000045", Reply("Wait.", 503, {"Retry-After": after}))
    sources = online(server)
    for number in ("A000045", "A000032"):
        with pytest.raises(UnavailableError, match="503"):
            sources.entry(number)
    assert len(server.requests) == tries


def test_a_silent_server_times_out(server, monkeypatch):
    monkeypatch.setattr(client, "TIMEOUT", 0.05)
    release = threading.Event()
    server.serve("/A000045", lambda _: release.wait(30) and GOOD)
    with pytest.raises(UnavailableError, match="timed out"):
        online(server).entry("A000045")
    release.set()


def test_a_trickle_is_given_up(server, monkeypatch):
    monkeypatch.setattr(client.time, "monotonic", itertools.count(step=1000).__next__)
    server.serve("/A000045", Reply(itertools.repeat(b" ")))
    with pytest.raises(UnavailableError, match="too slowly"):
        online(server).entry("A000045")


@pytest.mark.parametrize(
    "reply",
    [
        Reply("1 1\n" * 50_000),
        Reply(itertools.repeat(b"1 1\n" * 1000)),
        Reply(gzip.compress(b"1 1\n" * 50_000), headers={"Content-Encoding": "gzip"}),
    ],
)
def test_a_reply_has_a_size_limit(server, monkeypatch, reply):
    monkeypatch.setattr(sources_module, "MAX_BFILE_REPLY", 100_000)
    server.serve("/A000045/b000045.txt", reply)
    with pytest.raises(OeisToolError, match=r"larger than 0\.1 MB") as caught:
        online(server).bfile("A000045")
    assert (caught.value.exit_code, cached_files()) == (2, [])


def test_a_redirect_is_followed_without_reading_its_body(server):
    server.serve("/A000045", Reply(itertools.repeat(b"x" * 1000), 302, {"Location": "/moved"}))
    server.serve("/moved", GOOD)
    assert online(server).entry("A000045").value.terms == FIBONACCI


def test_the_cache_revalidates_once_per_command_and_sees_a_change(server):
    server.add_entry("A000045", FIBONACCI)
    for sources in (online(server), online(server)):
        assert sources.entry("A000045") == sources.entry("A000045")
        assert sources.entry("A000045").origin.kind == "oeis"
    server.add_entry("A000045", (*FIBONACCI, 13))
    assert online(server).entry("A000045").value.terms[-1] == 13
    assert [request.status for request in server.requests] == [200, 304, 200]


def test_the_cache_revalidates_by_date(server):
    date = "Sat, 21 Mar 2026 14:38:08 GMT"
    server.serve("/A000045", Reply(GOOD.body, headers={"Last-Modified": date}), Reply(status=304))
    assert online(server).entry("A000045") == online(server).entry("A000045")
    assert server.requests[1].headers["If-Modified-Since"] == date


def test_an_old_copy_is_served_with_its_date(server):
    server.serve("/A000045", GOOD, Reply(HTML))
    start = datetime.now(UTC)
    online(server).entry("A000045")
    stale, offline = online(server).entry("A000045"), Sources(url=server.url).entry("A000045")
    assert stale.value.terms == offline.value.terms == FIBONACCI
    assert start <= stale.origin.date == offline.origin.date <= datetime.now(UTC)
    assert "HTML" in stale.origin.failure
    assert str(offline.origin) == f"cached copy of {offline.origin.date.date()}"


def test_a_withdrawn_entry_leaves_the_cache(server):
    server.serve("/A000045", GOOD, Reply(HTML, 404))
    online(server).entry("A000045")
    assert isinstance(online(server).entry("A000045"), NotInOeis)
    assert isinstance(Sources(url=server.url).entry("A000045"), NotAtHand)


def test_two_servers_share_no_copies(server):
    server.serve("/A000045", GOOD)
    online(server).entry("A000045")
    assert isinstance(Sources().entry("A000045"), NotAtHand)


def test_a_damaged_cache_is_refilled(server):
    server.serve("/A000045", GOOD)
    online(server).entry("A000045")
    for path in cached_files():
        path.write_text("{")
    assert online(server).entry("A000045").value.terms == FIBONACCI


def test_a_cache_that_cannot_be_made_is_done_without(server):
    server.add_entry("A000045", FIBONACCI)
    write("file", "")
    assert dict(online(server, cache="file/cache").bfile("A000045").value)[6] == 8


def test_a_synthesized_bfile_is_marked(server):
    server.add_entry("A000045", FIBONACCI)
    server.add_bfile("A000032", "# A000032 (b-file synthesized from sequence entry)\n")
    server.add_bfile("A000027", "1 1\n")
    marked = [online(server).bfile(number).value.synthesized for number in ("A45", "A32", "A27")]
    assert marked == [True, True, False]


def test_an_allocated_number_is_marked(server):
    server.serve("/A399999", Reply('{"number": 399999, "data": "", "keyword": "allocated"}'))
    entry = online(server).entry("A399999").value
    assert (entry.is_allocated, entry.terms, entry.offset) == (True, (), None)


def test_the_mirror_comes_first(server):
    write("mirror/seq/A000/A000045.seq", "%S A000045 0,1,1\n")
    write("mirror/files/A000/b000045.txt", "0 0\n")
    sources = online(server, mirror="mirror")
    assert sources.entry("A45").value.terms == (0, 1, 1)
    assert (str(sources.bfile("A45").origin), server.requests) == ("mirror", [])


def test_a_misfiled_entry_in_the_mirror_is_refused():
    write("mirror/seq/A000/A000045.seq", "%S A000032 2,1,3\n")
    with pytest.raises(OeisToolError, match="does not hold A000045"):
        Sources(mirror="mirror").entry("A45")


def test_an_lfs_pointer_is_not_a_bfile(server):
    write("mirror/files/A000/b000045.txt", POINTER)
    advice = "`git lfs fetch -X= -I=files/A000/b000045.txt`, then `git lfs checkout files/A000/b000045.txt`"
    assert advice in str(Sources(mirror="mirror").bfile("A45"))
    server.add_bfile("A000045", "0 0\n")
    assert list(online(server, mirror="mirror").bfile("A45").value) == [(0, 0)]


@pytest.mark.parametrize(
    ("text", "outcome"),
    [
        ("Search: seq:1,2\nToo many results. Please narrow search.\n", "too many"),
        ("Search: seq:1,2\nNo results.\n", "none"),
        ("null", "none or too many"),
    ],
)
def test_null_alone_never_means_not_in_the_oeis(server, text, outcome):
    server.serve("/search", lambda request: Reply("null" if request.query["fmt"] == "json" else text))
    assert online(server).search("seq:1,2").value.outcome == outcome


@pytest.mark.parametrize(("count", "outcome"), [(1, "all"), (10, "first page")])
def test_a_search_is_one_request(server, count, outcome):
    server.serve("/search", Reply(json.dumps([RECORD] * count)))
    results = online(server).search("signed:-1,2 a&b").value
    assert (len(results.entries), results.outcome) == (count, outcome)
    assert [request.query["q"] for request in server.requests] == ["signed:-1,2 a&b"]


def test_pacing_is_for_the_real_site_and_only_on_request(server, waits):
    real, local = Sources(url="https://oeis.org"), online(server)
    assert real.client.pause == 0
    real.pace()
    local.pace()
    assert (real.client.pause, local.client.pause) == (10, 0)
    local.client.pause = real.client.pause
    for number in ("A1", "A2", "A3"):
        local.entry(number)
    assert waits == [10, 10]


def test_used_sources_can_be_sent_to_another_process(server):
    server.serve("/A000045", GOOD)
    sources = online(server)
    found = sources.entry("A45")
    assert pickle.loads(pickle.dumps(sources)).entry("A45") == found


def test_offline_work_does_not_import_requests():
    code = (
        "import sys; from oeis_tool.oeis.sources import Sources; Sources().entry('A45');"
        "print({'requests', 'numpy', 'sympy'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


@pytest.mark.parametrize(
    ("variable", "value"),
    [("URL", "oeis.org"), ("URL", "http://[x"), ("MIRROR", "missing"), ("OFFLINE", "maybe")],
)
def test_a_bad_setting_is_named(monkeypatch, variable, value):
    monkeypatch.setenv(f"OEIS_TOOL_{variable}", value)
    with pytest.raises(OeisToolError, match=f"OEIS_TOOL_{variable}"):
        Sources()


def test_a_name_cannot_steer_a_path():
    with pytest.raises(OeisToolError, match="not an A-number"):
        Sources().bfile("../A000045")


def test_options_override_variables():
    @click.command()
    @click.argument("word")
    @source_options
    @click.option("--loud", is_flag=True)
    def command(word, loud, sources):
        click.echo(f"{word} {loud} {sources.offline} {sources.url}")

    assert CliRunner().invoke(command, ["x"]).output == "x False True http://127.0.0.1:9\n"
    given = ["x", "--loud", "--online", "--url", "http://127.0.0.1:8/"]
    assert CliRunner().invoke(command, given).output == "x True False http://127.0.0.1:8\n"
