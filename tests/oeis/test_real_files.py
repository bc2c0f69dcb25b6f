"""Files saved from the OEIS, each also read here in the most naive way."""

import json
from dataclasses import replace

from oeis_tool.oeis.bfile import BFile, looks_like_bfile
from oeis_tool.oeis.formats import parse_entries, read_entries
from oeis_tool.oeis.internal import to_internal
from oeis_tool.oeis.labelled import to_labelled
from oeis_tool.oeis.sources import Sources


def files(folder, *patterns):
    found = [path for pattern in patterns for path in folder.glob(pattern)]
    assert found
    return found


def words_by_line(text):
    return [line.split() for line in text.split("\n") if line.startswith("%")]


def test_entries_in_the_internal_format_are_written_back(shared):
    for path in files(shared / "oeis", "mirror/seq/*/*.seq", "responses/text-*"):
        text = path.read_text("utf-8")
        [entry] = read_entries(path)
        data = "".join(words[2] for words in words_by_line(text) if words[0] in ("%S", "%T", "%U"))
        assert entry.terms == tuple(map(int, data.split(","))), path
        assert words_by_line(to_internal(entry)) == words_by_line(text), path
        assert parse_entries(to_labelled(entry)) == [replace(entry, identification="")], path


def test_json_replies(shared):
    for path in files(shared / "oeis", "responses/json-*"):
        content = json.loads(path.read_bytes())
        records = content["results"] if isinstance(content, dict) else content
        for record, entry in zip(records, read_entries(path), strict=True):
            assert (entry.id, entry.name) == (f"A{record['number']:06}", record["name"])
            assert (",".join(map(str, entry.terms)), entry.offset_text) == (record["data"], record["offset"])
            assert list(entry.formulas) == record.get("formula", [])
            assert parse_entries(to_internal(entry)) == [entry]
        assert not looks_like_bfile(path)


def test_bfiles(shared):
    for path in files(shared / "oeis", "bfiles/*", "responses/bfile-*", "mirror/files/*/*"):
        rows = [line.split() for line in path.read_text("utf-8").splitlines() if not line.startswith("#")]
        bfile = BFile(path)
        assert list(bfile) == [(int(row[0]), int(row[1])) for row in rows if row and row[1] != "?"], path
        assert all(item.severity == "warning" for item in bfile.irregularities), path
        assert bfile.synthesized == ("synthesized" in path.name)
        assert looks_like_bfile(path)


def test_the_mirror_serves_an_entry_and_its_bfile(shared):
    sources = Sources(mirror=shared / "oeis/mirror")
    entry, terms = sources.entry("A397104").value, [term for _, term in sources.bfile("A397104").value]
    assert (len(terms), tuple(terms[: len(entry.terms)])) == (10_060, entry.terms)
