"""The built-in A-numbers as sequences of their own."""

import json
from pathlib import Path

import pytest
from sympy import prevprime

from oeis_tool import formula, load
from oeis_tool.errors import OeisToolError
from oeis_tool.library import FUNCTIONS
from oeis_tool.oeis.entry import Entry
from oeis_tool.oeis.internal import to_internal
from oeis_tool.oeis.sources import Sources

OFFSETS = {number: offset for function in FUNCTIONS for number, offset in function.entries.items()}
TRIANGULAR = (0, 1, 3, 6, 10, 15, 21, 28, 36, 45, 55, 66)


def mirrored(terms, *formulas):
    path = Path("mirror/seq/A000/A000217.seq")
    path.parent.mkdir(parents=True)
    path.write_text(to_internal(Entry("A000217", "Triangles.", terms, 0, 3, ("nonn",), formulas=formulas)))
    return "--mirror", "mirror"


@pytest.mark.parametrize("number", OFFSETS)
def test_each_gives_what_it_gives_in_a_formula(number):
    sequence, term = load(number), formula(f"{number}(n)", "n")
    assert sequence.offset == OFFSETS[number]
    assert sequence.terms(30) == [term(n) for n in range(sequence.offset, sequence.offset + 30)]


@pytest.mark.parametrize("number", OFFSETS)
def test_each_gives_the_published_terms(number, shared):
    entry = Sources(mirror=shared / "oeis" / "mirror").entry(number)
    if not hasattr(entry, "value"):
        pytest.skip("not in the mirror")
    sequence = load(number)
    assert sequence.offset == entry.value.offset
    assert sequence.terms(len(entry.value.terms)) == list(entry.value.terms)


@pytest.mark.parametrize("number", OFFSETS)
def test_none_is_drafted_as_itself(run, number):
    result = run("draft", number, "--no-programs")
    assert result.exit_code == 0
    assert f"= {number}(n)." not in result.stdout


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        (("terms", "A000217", 5), "0, 1, 3, 6, 10\n"),
        (("guess", "A000217"), "G.f."),
        (("export", "A000217"), "n*(n+1)/2"),
    ],
)
def test_commands(run, words, expected):
    result = run(*words)
    assert result.exit_code == 0
    assert expected in result.stdout


def test_bfile(run):
    assert run("bfile", "A000217", 4).exit_code == 0
    assert Path("bfiles/b000217.txt").read_text() == "0 0\n1 1\n2 3\n3 6\n"


@pytest.mark.parametrize(("last", "code"), [(78, 0), (79, 1)])
def test_verify_computes_the_terms_and_does_not_take_them_from_the_entry(run, last, code):
    assert run("verify", "A000217", "--no-programs", *mirrored((*TRIANGULAR, last))).exit_code == code


def test_review_does_not_confirm_an_entry_by_its_own_number(run):
    result = run("review", "A000217", "--json", *mirrored(TRIANGULAR, "a(n) = A000217(n)."))
    assert json.loads(result.stdout)["formulas"][1]["status"] == "unread"


def test_primes_are_counted_up_to_the_limit():
    prime, primepi = formula("prime(n)", "n"), formula("primepi(n)", "n")
    assert prime(14_000_000) == 256_203_161
    assert primepi(2**28) == 14_630_843  # A007053
    assert prime(14_630_843) == prevprime(2**28)
    with pytest.raises(OeisToolError, match="counted only up to"):
        prime(14_630_844)
