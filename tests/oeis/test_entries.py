import json
import textwrap
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from oeis_tool.errors import OeisToolError
from oeis_tool.oeis.entry import Entry
from oeis_tool.oeis.formats import parse_entries, read_entries
from oeis_tool.oeis.internal import to_internal
from oeis_tool.oeis.labelled import to_labelled
from oeis_tool.oeis.programs import program_sections

ENTRY = Entry(
    id="A123456",
    name="Signed squares, après Euler.",
    terms=(9, -16, 25, -36),
    offset=3,
    second_offset=1,
    keywords=("sign", "easy"),
    author="Your Name",
    comments=("Example: a comment.", "DATA section kept short."),
    programs=("(Python)", "def a(n):", "    return -(-1)**n*n*n"),
    crossrefs=("A000290 has no signs.",),
)
INTERNAL = """\
%I A123456
%S A123456 9,-16,25,-36
%N A123456 Signed squares, après Euler.
%C A123456 Example: a comment.
%C A123456 DATA section kept short.
%o A123456 (Python)
%o A123456 def a(n):
%o A123456     return -(-1)**n*n*n
%Y A123456 A000290 has no signs.
%K A123456 sign,easy
%O A123456 3,1
%A A123456 Your Name
"""
RECORD = {
    "number": 123456,
    "data": "9,-16,25,-36",
    "name": ENTRY.name,
    "comment": ENTRY.comments,
    "program": ENTRY.programs,
    "xref": ENTRY.crossrefs,
    "keyword": "sign,easy",
    "offset": "3,1",
    "author": "Your Name",
    "references": 4,
}
PAGE = """\
login
(Greetings from The On-Line Encyclopedia of Integer Sequences!)
A123456\t\tSigned squares, après Euler.\t\t12
9, -16, 25, -36 (list; graph; refs; listen; history; text; internal format)
OFFSET\t
3,1

COMMENTS\t
Example: a comment.

DATA section kept short.
PROG\t
(Python)
def a(n):
\xa0\xa0\xa0\xa0return -(-1)**n*n*n
CROSSREFS\t
A000290 has no signs.
Sequence in context: A000001 A000002 * A000003 A000004
Adjacent sequences:  A123455 * A123457
KEYWORD\t
sign,easy
AUTHOR\t
Your Name
STATUS\t
approved
Lookup | Welcome | Wiki
"""
NEWER_PAGE = "A123456 - OEIS\nA123456\nSigned squares, après Euler.\n0\n9, \u221216,\n25, -36\n" + PAGE[
    PAGE.index("(list") :
].replace("\t", "")
LEADING = """\
A123456
NAME      Signed squares,
          après Euler.
DATA      9, -16, 25, -36
OFFSET    3, 1
COMMENTS  Example: a comment.
          DATA section kept short.
PROG      (Python)
          def a(n):
              return -(-1)**n*n*n
CROSSREFS A000290 has no signs.
KEYWORD: sign, easy
AUTHOR\tYour Name
"""
FORMS = {
    "object": json.dumps(RECORD, ensure_ascii=False),
    "array": json.dumps([RECORD], indent=1),
    "wrapper": json.dumps({"greeting": "Hello", "count": 1, "results": [RECORD]}),
    "internal": INTERNAL,
    "search": f"# Greetings\n\nSearch: id:a123456\nShowing 1-1 of 1\n\n{INTERNAL}\n# Licence\n",
    "any order": "".join(sorted(INTERNAL.splitlines(keepends=True), key=lambda line: line[1])),
    "old signs": INTERNAL.replace("9,-16,25,-36", "9,16,25,36\n%V A123456 9,-16,\n%W A123456 25,-36"),
    "page": PAGE,
    "newer page": NEWER_PAGE,
    "indented page": textwrap.indent(NEWER_PAGE, " "),
    "leading labels": LEADING,
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(("encoding", "newline"), [("utf-8", "\n"), ("utf-8-sig", "\r"), ("utf-16", "\r\n")])
def test_every_form_gives_one_entry(form, encoding, newline):
    Path("entry").write_text(FORMS[form], encoding, newline=newline)
    assert read_entries(Path("entry")) == [ENTRY]


def test_windows_1252():
    Path("entry").write_text(INTERNAL, "cp1252")
    assert read_entries(Path("entry")) == [ENTRY]


@pytest.mark.parametrize("text", [INTERNAL, PAGE, LEADING, to_labelled(ENTRY)])
def test_several_entries_in_a_file(text):
    assert parse_entries(text + text.replace("A123456", "A123457")) == [ENTRY, replace(ENTRY, id="A123457")]


def test_a_page_is_known_as_one_and_keeps_its_old_numbers():
    [entry] = parse_entries(PAGE.replace("\t\t12", "\n(Formerly M0692 N0256)\t\t12"))
    assert (entry.name, entry.identification, entry.from_page) == (ENTRY.name, "M0692 N0256", True)
    assert not parse_entries(LEADING)[0].from_page


def test_a_draft_needs_no_number():
    assert parse_entries(INTERNAL.replace(" A123456", "")) == [replace(ENTRY, id=None)]


def test_labels_typed_in_small_letters():
    assert parse_entries("Name: Ones.\nData:\n1, 1\nOffset: 0\n") == [Entry(None, "Ones.", (1, 1), 0)]


def test_the_internal_format_is_written_as_the_oeis_writes_it():
    assert to_internal(ENTRY) == INTERNAL
    rows = [line[11:] for line in to_internal(Entry(terms=(10,) * 80)).splitlines()[1:]]
    assert rows == ["10," * 23, "10," * 23, "10," * 33 + "10"]


@pytest.mark.parametrize("write", [to_internal, to_labelled])
def test_a_line_break_in_a_name_starts_no_field(write):
    [entry] = parse_entries(write(replace(ENTRY, author="X\nKEYWORD\r%K A123456 dead")))
    assert (entry.keywords, entry.author) == (ENTRY.keywords, "X KEYWORD %K A123456 dead")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "holds no entry"),
        ("1 1\n2 4\n", "holds no entry"),
        ("<!DOCTYPE html>", "is HTML"),
        ('{"number": 45,', "line 1: not valid JSON"),
        ('{"a":' * 100_000, "nested too deeply"),
        ('{"error": "none"}', "not an OEIS record"),
        ('{"number": 45, "name": {}}', '"name" should be text'),
        ('{"number": -1}', "six digits"),
        ("%S A000045 0,1,l,2", "A000045, Data: 'l' is not an integer"),
        ("%S A000045 0\n%O A000045 one", "Offset: 'one'"),
        ("%S A000045 0,1,\n1,2\n%N A000045 F.", "line 2: this line has no code"),
        ("%S A000045 0\n%Q A000045 x", "no %Q line"),
        ("%S A000045 0\n%N Fibonacci", "line 2: the A-number"),
        ("%S A000045 0\n%S A000045 1", "two %S lines"),
        ("DATA\n1\nDATA\n2", "two DATA fields"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_input_is_explained(text, words):
    with pytest.raises(OeisToolError, match=words):
        parse_entries(text)


def test_only_the_entrys_own_bfile_link_counts():
    own, other = '<a href="/A123456/b123456.txt">Table</a>', '<a href="/A000045/b000045.txt">Table</a>'
    assert replace(ENTRY, links=(other, own)).bfile_link == own
    assert replace(ENTRY, links=(other,)).bfile_link is None


def test_programs_are_split_at_tags_and_not_at_code_in_brackets():
    lines = [
        "a = 1",
        "(PARI/GP) a(n) =",
        "(n) + 1",
        "(MIT Scheme:)",
        "(define (a n)",
        " (A000045 n))",
        "(A000045 n)",
    ]
    lines += ["(MAGMA) [1];", "(R) 1", "(Fortran 90)", "  end"]
    assert program_sections(lines) == [
        ("", "a = 1"),
        ("PARI", "a(n) =\n(n) + 1"),
        ("Scheme", "(define (a n)\n (A000045 n))\n(A000045 n)"),
        ("Magma", "[1];"),
        ("R", "1"),
        ("Fortran 90", "  end"),
    ]


WORDS = ["NAME", "DATA", "STATUS", "PROG:", "%S", "A000045", "1, 2", " ", "  ", "\t", "x", "{", "é\u2028é"]
LINE = st.lists(st.sampled_from(WORDS), min_size=1, max_size=4).map("".join).map(str.rstrip).filter(bool)
LINES = st.lists(LINE, max_size=3).map(tuple)
ENTRIES = st.builds(
    Entry,
    id=st.sampled_from([None, "A000001"]),
    name=LINE.map(str.strip) | st.just(""),
    terms=st.lists(st.integers(-(10**90), 10**90), max_size=20).map(tuple),
    offset=st.none() | st.integers(),
    author=LINE.map(str.strip),
    comments=LINES,
    examples=LINES,
    programs=LINES,
    extensions=LINES,
)


@given(ENTRIES, st.sampled_from([to_internal, to_labelled]))
def test_round_trip(entry, write):
    assert parse_entries(write(entry)) == [entry]


@given(st.sampled_from(list(FORMS.values())), st.integers(0, 600), st.integers(0, 40), st.text() | LINE)
def test_mutated_text_gives_entries_or_one_of_our_errors(text, start, length, insert):
    with suppress(OeisToolError):
        for entry in parse_entries(text[:start] + insert + text[start + length :]):
            assert parse_entries(to_internal(entry))[0].terms == entry.terms
