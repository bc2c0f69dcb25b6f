"""Drafts in Markdown, in the layouts that authors use."""

from contextlib import suppress
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from oeis_tool.errors import OeisToolError
from oeis_tool.oeis.entry import Entry
from oeis_tool.oeis.formats import parse_entries
from oeis_tool.oeis.internal import to_internal
from oeis_tool.oeis.labelled import to_labelled

NAME, TERMS = "a(n) = 2*n*n + 1.", "1, 3, 9, 19, 33"
ONE, TWO = "a(n) = 2*n*(n-1) + 2*n + 1.", "a(n) = a(n-1) + 4*n - 2. - _Ann Other_, Jan 02 2027"
AUTHOR = "_Ann Other_, Jan 02 2027"
ENTRY = Entry(None, NAME, (1, 3, 9, 19, 33), 0, 2, ("nonn", "easy"), AUTHOR, formulas=(ONE, TWO))
FIELDS = {
    "Name": [NAME],
    "Data": [TERMS],
    "Offset": ["0,2"],
    "Formula": [ONE, TWO],
    "Keywords": ["nonn, easy"],
    "Author": [AUTHOR],
}


def laid_out(field, line="{}", between="\n", fields=FIELDS):
    return "".join(
        field.format(label, between.join(map(line.format, lines))) for label, lines in fields.items()
    )


def escaped(text):
    return text.replace("*", "\\*").replace("_", "\\_")


LAYOUTS = {
    "headings": "# A draft\n\n" + laid_out("## {}\n\n{}\n\n"),
    "tight headings": laid_out("### {}:\n{}\n"),
    "numbered headings": laid_out("## 1. {} (final) ##\n{}\n\n---\n"),
    "bold headings": laid_out("## **{}**\n{}\n"),
    "headings with values": laid_out("## {}: {}\n"),
    "underlined": laid_out("{}\n------\n{}\n\n"),
    "bold, colon inside": laid_out("**{}:** {}\n"),
    "bold, colon outside": laid_out("**{}**: {}  \n"),
    "bold alone": laid_out("__{}__\n\n{}\n\n", between="\n\n"),
    "bold values": laid_out("## {}\n{}\n", "**{}**"),
    "list of fields": laid_out("- **{}:** {}\n", "`{}`", "\n  "),
    "plain list": laid_out("* {}: {}\n", between="\n  "),
    "nested list": laid_out("- **{}**\n{}\n", "  - {}"),
    "bullets": laid_out("## {}\n{}\n", "- {}"),
    "numbered items": laid_out("## {}\n{}\n", "1. {}"),
    "quotes": laid_out("## {}\n{}\n", "> {}"),
    "fences": laid_out("## {}\nPaste this:\n```text\n{}\n```\nChecked twice.\n\n"),
    "tildes": laid_out("**{}**\n~~~\n{}\n~~~\n"),
    "indented fences": laid_out("1. **{}**\n   ```\n{}\n   ```\n", "   {}"),
    "plain labels, fences": laid_out("{}:\n```\n{}\n```\n"),
    "plain labels, spans": "# A draft\n" + laid_out("{}: {}\n", "`{}`"),
    "indented code": laid_out("**{}**\n\n{}\n\n", "    {}"),
    "escapes": escaped(laid_out("## {}\n{}\n", between="\\\n")),
    "table": "| Field | Value |\n|---|:--|\n" + laid_out("| **{}** | {} |\n", "`{}`", "<br>"),
    "table across": f"{'|'.join(FIELDS)}\n{'|'.join(['---'] * 6)}\n"
    + "|".join("<br>".join(lines) for lines in FIELDS.values()),
    "comments": "<!-- to do:\n## Name\nnone -->\n" + laid_out("## {}\n{} <!-- ok -->\n"),
    "other sections": laid_out("## {}\n{}\n") + "## Maple\nNone.\n## Checks\n- **Data:** recomputed\n",
    "labelled in a fence": f"# A draft\nFor the form:\n```\n{to_labelled(ENTRY)}```\nThat is all.\n",
    "internal in fences": "# A draft\n```\n"
    + to_internal(ENTRY).replace("%K", "```\nAnd:\n```\n%K")
    + "```\nThat is all.\n",
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_entry(layout):
    assert parse_entries(LAYOUTS[layout]) == [ENTRY]


def with_field(label, text):
    [entry] = parse_entries(laid_out("## {}\n{}\n", fields=FIELDS | {label: [text]}))
    return entry


@pytest.mark.parametrize(
    "text",
    [
        "1, 3, 9,\n19, 33, ...",
        "1, 3, 9,\n\n19, 33",
        "The first five:\n\n1, 3, 9, 19, 33\n\nThe next is 51.",
        "`1, 3, 9, 19, 33` (for n = 0..4)",
        "**Data:** 1, 3, **9**, 19, 33",
        "| n | a(n) |\n|--|--|\n| 0 | 1 |\n| 1 | 3 |\n| 2 | 9 |\n| 3 | 19 |\n| 4 | **33** |",
        "| n | 0 | 1 | 2 | 3 | 4 |\n|-|-|-|-|-|-|\n| a(n) | 1 | 3 | 9 | 19 | 33 |",
    ],
)
def test_data(text):
    assert with_field("Data", text) == ENTRY


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("| n | a(n) |\n|--|--|\n| 0 | 1 |\n| 2 | 9 |", "do not rise by 1"),
        ("| n | a(n) |\n|--|--|\n| 1 | 3 |\n| 2 | 9 |", "starts at 1, but the offset is 0"),
        ("| n | a(n) |\n|--|--|\n| 0 | 1,200 |\n| 1 | 9 |", "plain digits"),
        ("| 1 | 3 |\n|--|--|\n| 2 | 9 |\n| 3 | 19 |", "n and a.n."),
        ("```\n0 1\n1 3\n2 9\n3 19\n```", "look like a b-file"),
        ("1, 3, 9 and so on", "'and' is not an integer"),
    ],
)
def test_doubtful_data_is_refused(text, words):
    with pytest.raises(OeisToolError, match=words):
        with_field("Data", text)


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        ("a(n) = n**2 + n**2 + 1.", None),
        ("a(n) = (n)**(2)*2 + (1)**(2).", None),
        ("a(n) = 2 * n * n + 1.", None),
        ("a(n) = [x^n](1+3*x^2)/(1-x)^3.", None),
        ("a(n) = Sum_{k=1..n} 2*k + Sum_{d|n} 0.", None),
        ("$a(n) = \\{n\\}$", None),
        ("a(n) = 3*a(n-1)\n- 3*a(n-2)\n+ a(n-3) for n\n> 2.", None),
        ("- a(n) = a(n-1)\n  - 2 + 4*n\n- a(0) = 1", ["a(n) = a(n-1)", "- 2 + 4*n", "a(0) = 1"]),
        ("**G.f.:** (1+3*x^2)/(1-x)^3.", ["G.f.: (1+3*x^2)/(1-x)^3."]),
        ("### Closed form\na(*n*) = 2n<sup>2</sup> + 1, n &gt;= 0.", ["a(n) = 2n^(2) + 1, n >= 0."]),
        ("a(n) = [A001105](https://oeis.org/A001105)(n) + 1.", ["a(n) = A001105(n) + 1."]),
        ("```\na(0) = 1.\n```\nProved.\n\nAlso a(1) = 3.", ["a(0) = 1.", "Also a(1) = 3."]),
    ],
)
def test_mathematics_is_not_taken_for_marks(text, lines):
    assert list(with_field("Formula", text).formulas) == (lines or text.split("\n"))


def test_programs_get_their_tags_and_fields():
    text = (
        "### PARI\n```\na(n) = 1 \\\\ ~~~~\n```\n## Code\n```python\n# Name\ndef a(n):\n    return 1\n```\n"
    )
    entry = with_field("Programs", text + "```mathematica\na[n_] := 1\n```")
    assert entry.programs == (
        "(PARI)",
        "a(n) = 1 \\\\ ~~~~",
        "(Python)",
        "# Name",
        "def a(n):",
        "    return 1",
    )
    assert entry.mathematica == ("a[n_] := 1",)


def test_other_bold_labels_end_the_formulas():
    [entry] = parse_entries("**Data:** 1\n**Formula**\n**G.f.:** x.\n**Script**\n```\na(n) = n\n```")
    assert entry.formulas == ("G.f.: x.",)


def test_four_tildes_are_a_signature():
    assert with_field("Author", "~~~~").author == "~~~~"


def test_several_labels_on_a_line():
    [entry] = parse_entries("**Terms:** 1, 2\n**Offset:** 1. | **Keywords:** `nonn`, `more`.\n**Note:** new")
    assert entry == Entry(None, "", (1, 2), 1, keywords=("nonn", "more"))


@pytest.mark.parametrize(
    ("title", "number"),
    [
        ("A999001", "A999001"),
        ("OEIS draft for A999001\n## Fields", "A999001"),
        ("A999001: twice a square, plus one", "A999001"),
        ("An analog of A000290", None),
        ("A000290 doubled", None),
    ],
)
def test_the_number_in_a_title(title, number):
    assert parse_entries(f"# {title}\n{LAYOUTS['tight headings']}") == [replace(ENTRY, id=number)]


def test_several_drafts_keep_their_own_fields():
    second = "# A999002\n## Formula\na(n) = n.\n## Name\nCounting.\n## Data\n1, 2\n"
    assert parse_entries(f"# A999001\n{LAYOUTS['tight headings']}{second}") == [
        replace(ENTRY, id="A999001"),
        Entry("A999002", "Counting.", (1, 2), formulas=("a(n) = n.",)),
    ]


def test_what_is_passed_over_is_named():
    [entry] = parse_entries("Not sent yet.\n## Data\n1, 2\n\nMore soon.\nOr not.\n", "mine.md")
    assert entry.notes == ("these lines of mine.md are taken as no part of a field: 1, 5-6",)
    assert not parse_entries(LAYOUTS["table"].partition("\n")[2].join(["| | |\n", ""]))[0].notes


def test_comments_in_a_program_do_not_make_markdown():
    entry = replace(ENTRY, programs=("(Python)", "# Data", "x = 1", "# Example", "print(x)"))
    assert parse_entries(to_labelled(entry)) == [entry]


MARKS = st.lists(st.sampled_from(["**", "`", "```", "\n", "|", "- ", "## ", "Data", ":", "---", "<!--", " "]))


@given(st.sampled_from(list(LAYOUTS.values())), st.integers(0, 300), st.integers(0, 40), MARKS)
def test_mutated_text_gives_entries_or_one_of_our_errors(text, start, length, marks):
    with suppress(OeisToolError):
        parse_entries(text[:start] + "".join(marks) + text[start + length :])
