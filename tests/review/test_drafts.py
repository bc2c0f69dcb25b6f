"""Drafts as their authors type them, alone and with a b-file."""

import json
from math import gcd, isqrt
from pathlib import Path

import pytest

from oeis_tool.oeis.entry import Entry
from oeis_tool.oeis.internal import to_internal
from oeis_tool.oeis.labelled import to_labelled

NAME = "a(n) = 2*n^2 + 1."
TERMS = tuple(2 * n * n + 1 for n in range(12))


def draft(*formulas, name=NAME, terms=TERMS, number=None, offset=0, keyword="easy", examples=()):
    return Entry(
        number, name, tuple(terms), offset, None, ("nonn", keyword), formulas=formulas, examples=examples
    )


@pytest.fixture
def review(run):
    def reviewed(*files):
        for name, text in files:
            Path(name).write_text(text, encoding="utf-8")
        result = run("review", "--json", *(name for name, _ in files))
        return result.exit_code, [json.loads(line) for line in result.stdout.splitlines()]

    return reviewed


@pytest.fixture
def statuses(review):
    def of_formulas(entry, write=to_labelled):
        _, [record] = review(("draft.txt", write(entry)))
        return [formula["status"] for formula in record["formulas"][1:]]

    return of_formulas


@pytest.mark.parametrize("write", [to_labelled, to_internal])
@pytest.mark.parametrize(
    "text",
    [
        "a(n) = 3*a(n-1) - 3*a(n-2)\n   + a(n-3) for n > 2.",
        "a(n) = 3*a(n-1)\n- 3*a(n-2) +\na(n-3)\nfor n\n> 2.",
        "a(n) =\n2*n^2 + 1.",
        "$a(n) = 2n^{2}\n+ 1$",
        "a(n) = 1 + Sum_{k=1..n}\n(4*k - 2).",
        "a(n) = 1 + 2*(n + 2*binomial(n,\n2)).",
        "a(n) = 2*m + 1,\nwhere m = n^2.",
        "G.f.:\n(1 + 3*x^2)\n/ (1 - x)^3.",
    ],
)
def test_a_wrapped_formula_is_one(statuses, text, write):
    assert statuses(draft(*text.split("\n")), write) == ["holds"]


def test_a_wrapped_formula_is_judged_whole(statuses):
    assert statuses(draft("a(n) = 2*n^2 + 1", "+ n.")) == ["fails"]


def test_formulas_without_periods_stay_apart(statuses):
    assert statuses(draft("a(n) = 2*n^2 + 1", "-a(n) + a(n-1) + 4*n = 2", "a(n) = n")) == [
        "holds",
        "holds",
        "fails",
    ]


@pytest.mark.parametrize("lines", [("a(n) = 1 + 2*n", "binomial(n,1)."), ("a(n) = 2*n^2.", "+ 1 + 0*n.")])
def test_a_doubtful_half_does_not_fail(statuses, lines):
    assert "fails" not in statuses(draft(*lines))


@pytest.mark.parametrize("rest", ["+ 1.", "      + 1."])
def test_a_last_line_without_its_code_is_not_dropped(review, rest):
    _, [record] = review(("draft.txt", f"%S {','.join(map(str, TERMS))}\n%O 0\n%F a(n) = 2*n^2\n{rest}\n"))
    assert [formula["status"] for formula in record["formulas"]] == ["holds"]


@pytest.mark.parametrize(("count", "status"), [(9, "unread"), (10, "holds")])
def test_a_recurrence_needs_more_terms_than_it_could_be_fitted_to(statuses, count, status):
    assert statuses(draft("a(n) = 3*a(n-1) - 3*a(n-2) + a(n-3).", terms=TERMS[:count])) == [status]


ROOTS = [isqrt(2 * n * n) for n in range(14)]


@pytest.mark.parametrize(
    ("formula", "terms", "status"),
    [
        ("a(n) = [sqrt(2*n^2)].", ROOTS, "holds"),
        ("a(n) = m - n with m = [ n + n*sqrt(2) ].", ROOTS, "holds"),
        ("a(n) = [1/2 + [n*sqrt(2)]] for n >= 0.", ROOTS, "holds"),
        ("a(n) = [n + 1/2]*2 - 1.", range(0, 28, 2), "holds"),
        ("a(n) = [n*sqrt(3)].", ROOTS, "unread"),
        ("a(n) = [n*sqrt(2)].", [*ROOTS[:-1], 99], "unread"),
        ("a(n) = 2*[n^2 + 1].", TERMS, "fails"),
        ("a(n) = 2*n^2 + [n > 3].", TERMS, "fails"),
        ("a(n) = [x^n] 1/(1-x)^3.", TERMS, "fails"),
        ("G.f.: 1/[1 - x]^3.", TERMS, "fails"),
    ],
)
def test_square_brackets_may_mean_floor(statuses, formula, terms, status):
    assert statuses(draft(formula, terms=terms)) == [status]


def test_a_tie_that_cannot_be_decided_is_named(review):
    # LambertW(k*e^k) = k, which no approximation can show.
    entry = draft("a(n) = floor(LambertW(5*exp(5)) + (n-5)/20).", terms=[4] * 5 + [5] * 9)
    _, [record] = review(("draft.txt", to_labelled(entry)))
    verdict = record["formulas"][1]
    assert (verdict["status"], verdict["checked"]) == ("holds", 13)
    assert "a(5) could not be computed" in verdict["reason"]


@pytest.mark.parametrize("more", ["%V 33,51", "%V 1,-3,9", "%W 33,51"])
def test_signed_lines_must_repeat_the_terms(run, more):
    Path("draft.txt").write_text(f"%S 1,3,\n%T 9,19\n{more}\n%N {NAME}\n%O 0\n")
    result = run("review", "draft.txt")
    assert result.exit_code == 2
    assert "%V %W %X do not match %S %T %U" in result.stderr


REGULAR = [[n * k for k in range(1, n + 1)] for n in range(1, 8)]
COPRIME = [[n * k for k in range(1, n + 1) if gcd(n, k) == 1] for n in range(1, 9)]


def shown(rows, form="  {1};"):
    return "Triangle begins:", *(form.format(n, ", ".join(map(str, row))) for n, row in enumerate(rows, 1))


@pytest.mark.parametrize("keyword", ["tabl", "tabf"])
@pytest.mark.parametrize(
    ("rows", "name", "examples", "right"),
    [
        (COPRIME, "Products.", shown(COPRIME[:4]), "tabf"),
        (COPRIME, "Products.", shown(COPRIME, "n={}: {}"), "tabf"),
        (COPRIME, "Products.", shown(COPRIME, "{} {}"), "tabf"),
        (COPRIME, "Irregular triangle of products.", (), "tabf"),
        (COPRIME, "T(n,k) = n*k for 1 <= k <= n and gcd(n,k) = 1.", (), "tabf"),
        (REGULAR, "Products.", shown(REGULAR), "tabl"),
        (REGULAR, "Products.", (*shown(REGULAR[:5], "[{}] {}"), "6, 12, ..."), "tabl"),
        (REGULAR, "T(n,k) = n*k for 1 <= k <= n.", (), "tabl"),
        (REGULAR, "Products.", shown(REGULAR[:3]), None),
        (REGULAR, "T(n,k) = n + k for 1 <= k <= 2*n.", (), None),
    ],
)
def test_tabl_and_tabf_must_fit_the_rows(review, rows, name, examples, right, keyword):
    terms = [term for row in rows for term in row]
    entry = draft(name=name, terms=terms, offset=1, keyword=keyword, examples=examples)
    _, [record] = review(("draft.txt", to_labelled(entry)))
    fixes = [finding["fix"] for finding in record["findings"] if finding["rule"] == "keyword-rows"]
    assert fixes == ([] if right in (None, keyword) else [f"write {right} in place of {keyword}"])


def bfile(wrong=None):
    return "".join(f"{n} {2 * n * n + 1 + (n == wrong)}\n" for n in range(40))


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    ("number", "name"), [("A999001", "b999001.txt"), (None, "b999001.txt"), ("A999001", "upload.txt")]
)
def test_a_bfile_is_compared_with_its_draft(review, number, name, order):
    def reviewed(wrong):
        code, records = review(
            *[("draft.txt", to_labelled(draft(number=number))), (name, bfile(wrong))][::order]
        )
        return code, records[::order][1]

    code, record = reviewed(None)
    assert (code, record["formulas"][0]["checked"]) == (0, 40)
    code, record = reviewed(3)
    assert (code, record["findings"][0]["message"]) == (1, "a(3) is 20, but the Data has 19")
    code, record = reviewed(30)
    assert (code, record["formulas"][0]["difference"]["index"]) == (1, 30)


@pytest.mark.parametrize("numbers", [["A999002"], [None, None]])
def test_a_bfile_is_not_compared_with_a_draft_that_may_be_anothers(review, numbers):
    drafts = [(f"draft{i}.txt", to_labelled(draft(number=number))) for i, number in enumerate(numbers)]
    code, records = review(*drafts, ("b999001.txt", bfile(3)))
    assert code == 0
    assert records[-1]["remark"].startswith("format only")


def test_a_guessed_encoding_is_named(run):
    Path("draft.md").write_text("## Data\n1, 2, 3, 4\n## Name\nЧисла.\n", "cp1251")
    assert "line 4, is not UTF-8" in run("review", "draft.md").stderr
