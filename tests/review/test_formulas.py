"""Lines in the styles that entries have, against terms from the OEIS."""

import json
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from oeis_tool.authoring.formulas import judge_entry
from oeis_tool.catalog import Catalog
from oeis_tool.oeis.entry import Entry
from oeis_tool.oeis.internal import to_internal

FIBONACCI = Entry(
    "A000045", "", (0, 1, 1, 2, 3, 5, 8, 13, 21, 34, 55, 89, 144, 233, 377, 610), 0, 4, ("nonn",)
)
PASCAL = Entry(
    "A007318", "", (1, 1, 1, 1, 2, 1, 1, 3, 3, 1, 1, 4, 6, 4, 1, 1, 5, 10, 10, 5, 1), 0, 5, ("tabl",)
)
PI = Entry("A000796", "", (3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8, 9, 7, 9), 1, 1, ("cons",))
TWINS = Entry("A001359", "", (3, 5, 11, 17, 29, 41, 59, 71, 101, 107, 137, 149), 1, 1, ("nonn",))
PELL = Entry("A000129", "Pell numbers.", (0, 1, 2, 5, 12, 29, 70, 169, 408, 985, 2378, 5741), 0, 3, ("nonn",))
SIGNED = " - _Your Name_, Jan 02 2020"


def with_(entry, **changes):
    return Entry(**{**entry.__dict__, **changes})


def verdict(entry, *lines):
    return list(judge_entry(with_(entry, name="", formulas=lines), Catalog(), 5))[-1][1]


@pytest.fixture
def mirror(tmp_path, monkeypatch):
    def put(entry):
        path = tmp_path / "mirror" / "seq" / entry.id[:4] / f"{entry.id}.seq"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(to_internal(entry), encoding="utf-8")
        monkeypatch.setenv("OEIS_TOOL_MIRROR", str(tmp_path / "mirror"))

    return put


HOLDING = [
    (FIBONACCI, "G.f.: x/(1-x-x^2)." + SIGNED),
    (FIBONACCI, "Conjecture: a(n) = a(n-1) + a(n-2) for n > 1. (End)"),
    (FIBONACCI, "a(n+1) = sum(k=0..floor(n/2), C(n-k,k)). [From _Your Name_, Jan 02 2020]"),
    (FIBONACCI, "a(n) = 2a(n-1) - a(n-3), with a(0) = 0, a(1) = a(2) = 1."),
    (FIBONACCI, "a(n) = (L(n-1) + L(n+1))/5, where L = A000032."),
    (FIBONACCI, "a(n) = round(phi^n/sqrt(5)) = floor(phi^n/sqrt(5) + 1/2)."),
    (FIBONACCI, "D-finite with recurrence: n*a(n) - n*a(n-1) - n*a(n-2) = 0."),
    (FIBONACCI, "Rabbit numbers: F(n) = F(n-1) + F(n-2)."),
    (FIBONACCI, "a(2n) = a(2n-1) + a(2n-2). a(2n+1) = a(2n) + a(2n-1)."),
    (FIBONACCI, "Fibonacci sequence beginning 0, 1."),
    (PASCAL, "T(n,k) = T(n-1,k) + T(n-1,k-1) for 0 < k <= n."),
    (PASCAL, "G.f.: 1/(1-x-xy)."),
    (PI, "Equals 16*arctan(1/5) - 4*arctan(1/239)."),
    (PI, "Equals Sum_{k>=0} 2^(k+1)*k!^2/(2*k+1)!."),
    (FIBONACCI, "a(n) = Sum_{k>=0} binomial(n,2*k+1)*5^k/2^(n-1)."),
    (TWINS, "Primes p such that p, p+2 are consecutive primes."),
    (TWINS, "Primes p such that p+2 is also prime."),
]


@pytest.mark.parametrize(("entry", "line"), HOLDING)
def test_holds(entry, line):
    found = verdict(entry, line)
    assert found.status == "holds", found.reason
    assert found.checked >= 10


@pytest.mark.parametrize(("entry", "line"), HOLDING)
def test_a_wrong_term_fails(entry, line):
    terms = list(entry.terms)
    terms[7] += 1
    found = verdict(with_(entry, terms=tuple(terms)), line)
    assert found.status == "fails"
    assert found.difference.index == entry.offset + 7


def test_fails_gives_the_first_difference_with_both_values():
    assert verdict(FIBONACCI, "a(n) = ceiling(exp((n-2)/2)) for n > 0.").reason.startswith(
        "a(11) is 89, but the formula gives 91"
    )
    assert "T(4,2) is 6" in verdict(PASCAL, "T(n,k) = binomial(n,k) + [n = 4 and k = 2].").reason


def test_a_wrong_side_of_a_chain_fails():
    assert verdict(FIBONACCI, "a(n) = a(n-1) + a(n-2) = n^2.").status == "fails"


@pytest.mark.parametrize(
    ("entry", "line", "shift"),
    [(with_(FIBONACCI, offset=1), "G.f.: x/(1-x-x^2).", -1), (with_(PI, offset=0), "Equals 4*arctan(1).", 1)],
)
def test_shifted(entry, line, shift):
    found = verdict(entry, line)
    assert (found.status, found.shift) == ("shifted", shift)


@pytest.mark.parametrize(
    "line",
    [
        "a(n) = a(n).",
        "a(n) = A000045(n).",
        "a(n) = b(n), where b(n) = a(n).",
        "a(n) = 2*a(n) - a(n).",
        "a(2n) = a(n)*(a(n-1) + a(n+1)).",
        "a(n) = n - 1 for 2 <= n <= 4.",
        "a(n) = a(n-1) + a(n-2) for n > 12.",
        "a(0) = 0, a(1) = 1.",
        "a(n) ~ phi^n/sqrt(5).",
        "a(n) <= 2^n.",
        "a(n) = a(n-1) + a(n-2) plus the number of widgets.",
        "a(n) = hypergeom([1,n],[2],3).",
        "a(n) = n^2, where the square is in the sense of the comments.",
        "a(n) = A999999(n).",
    ],
)
def test_no_verdict_is_given_that_was_not_earned(line):
    found = verdict(FIBONACCI, line)
    assert found.status == "unread"
    assert found.reason


def test_a_term_given_by_ever_later_ones_is_not_pinned_down():
    ones_in_binary = with_(FIBONACCI, terms=tuple(n.bit_count() for n in range(64)))
    assert verdict(ones_in_binary, "a(n) = a(2n).").status == "unread"
    assert verdict(ones_in_binary, "a(n) = a(floor(n/2)) + (n mod 2) for n > 0.").status == "holds"


def test_a_line_that_depends_on_the_one_before_raises_no_alarm():
    assert verdict(FIBONACCI, "For the variant in the comments:", "a(n) = n^2.").status == "unread"


def test_other_entries_terms(mirror):
    mirror(PELL)
    mirror(with_(PASCAL, name="Pascal's triangle."))
    doubled = with_(FIBONACCI, terms=tuple(2 * term for term in PELL.terms))
    assert verdict(doubled, "a(n) = 2*A000129(n).").checked == 12
    powers = with_(FIBONACCI, terms=(1, 2, 4, 8, 16, 32))
    assert verdict(powers, "Row sums of triangle A007318.").status == "holds"


def test_a_formula_takes_terms_from_an_entry_until_they_run_out(run, mirror):
    mirror(with_(PELL, id="A215928"))  # a number that has no built-in definition
    mirror(with_(PASCAL, name="Pascal's triangle."))
    assert run("terms", "a(n) = A007318(n+1,2) + A215928(n)", 3).stdout == "2, 5, 11\n"
    result = run("terms", "a(n) = A215928(n)", 20)
    assert result.exit_code == 2
    assert "end at A215928(11)" in result.stderr


@given(
    st.sampled_from(HOLDING),
    st.integers(0, 60),
    st.integers(0, 5),
    st.text("(){}[]=,;.:|^an12 -Tx", max_size=3),
)
def test_mutated_lines_always_get_a_verdict(case, start, length, insert):
    entry, line = case
    line = line[:start] + insert + line[start + length :]
    judged = list(judge_entry(with_(entry, name="A name.", formulas=(line,)), Catalog(), 0.05))
    assert all(v.status in ("holds", "shifted", "fails", "unread") for _, v in judged)


def test_command_prints_one_object_per_entry_and_exits_1_on_a_fails(run, mirror):
    mirror(with_(PELL, formulas=("G.f.: x/(1-2*x-x^2).",)))
    Path("draft.txt").write_text(to_internal(with_(PELL, formulas=("a(n) = n.",))), encoding="utf-8")
    good, both = run("review", "a129", "--json"), run("review", "A000129", "draft.txt", "--json")
    assert (good.exit_code, both.exit_code) == (0, 1)
    first, second = map(json.loads, both.stdout.splitlines())
    assert first["id"] == "A000129"
    assert first["formulas"][1] == {"line": "G.f.: x/(1-2*x-x^2).", "status": "holds", "checked": 12}
    assert second["formulas"][1]["difference"]["index"] == 3


def test_an_absent_entry_exits_3_and_the_others_are_still_reviewed(run, mirror):
    mirror(PELL)
    result = run("review", "A000001", "A000129")
    assert result.exit_code == 3
    assert "Pell numbers" in result.stdout


def test_programs_run_only_when_asked(run, mirror, tmp_path):
    witness = tmp_path / "ran"
    program = ("(Python)", f"open({str(witness)!r}, 'w').close()", "def a(n): return n")
    mirror(with_(PELL, programs=program))
    assert run("review", "A000129").exit_code == 0
    assert not witness.exists()
    result = run("review", "A000129", "--run-programs")
    assert witness.exists()
    assert result.exit_code == 1
    assert "a(3) is 5" in result.stdout


def test_published_text_cannot_steer_the_terminal(run, mirror):
    mirror(with_(PELL, formulas=("a(n) = \x1b[2J n.",)))
    assert "\x1b" not in run("review", "A000129").output


@pytest.mark.parametrize(
    "line", ["G.f.: x/(1-2*x-x^2)." + SIGNED, "a(n) = 2*a(n-1) + a(n-2)." + SIGNED, "a(n) = n = n^2.\n"]
)
def test_new_from_an_entry(run, mirror, line):
    mirror(with_(PELL, formulas=("a(n) ~ c^n.", line.strip())))
    result = run("new", "pell", "--from", "A000129")
    if "n^2" in line:
        assert (result.exit_code, Path("sequences").exists()) == (3, False)
    else:
        assert run("terms", "pell", 14).stdout.endswith("5741, 13860, 33461\n")


@pytest.mark.parametrize(
    "line", ["a(n) = n^2 = sigam(n)", "a(n) = F(n), where F(n) = n +", "a(n) = n^2 = 1 + ..."]
)
def test_an_authors_own_formula_is_read_in_full_or_not_at_all(run, define, line):
    define("mine", f'offset = 1\ndefinition = "a(n) = n^2"\nformulas = ["{line}"]')
    result = run("verify", "mine", "--no-programs")
    assert result.exit_code == 2
    assert "mine.toml, formulas" in result.stderr
