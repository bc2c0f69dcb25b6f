"""Each phrase of the grammar carries an example, which is its test and its line in the manual."""

import os
import random
import re
from pathlib import Path

import pytest

import oeis_tool
from oeis_tool.english import manual
from oeis_tool.english.phrases import GRAMMAR
from oeis_tool.english.translate import translations
from oeis_tool.english.words import names_in
from oeis_tool.errors import OeisToolError
from oeis_tool.notation.text import Text
from oeis_tool.read.lines import is_plain, statements
from oeis_tool.read.worded import worded_statements
from oeis_tool.text import parse_terms

LISTED = [phrase for sort in manual.TOPICS for phrase in GRAMMAR[sort] if not phrase.is_guess]
WITH_EXAMPLES = [phrase for phrases in GRAMMAR.values() for phrase in phrases if phrase.example]
ASKING = [phrase for phrase in WITH_EXAMPLES if phrase.example.endswith(" -> ?")]
WITH_EXAMPLES = [phrase for phrase in WITH_EXAMPLES if phrase not in ASKING]
each_example = pytest.mark.parametrize("phrase", WITH_EXAMPLES, ids=lambda phrase: phrase.example)


def as_a_definition(example):
    """Return a definition and its first terms. A true condition is 1."""
    text, _, terms = example.partition(" -> ")
    return (text, parse_terms(terms)) if terms else (f"a(n) = if({text}, 1, 0)", [1])


def gists(definition, grammar):
    line = Text.of(definition)
    try:
        return {(one.gist, one.cost) for one in translations(line, names_in([line]), grammar=grammar)}
    except OeisToolError:
        return set()


def without_places(found):
    return re.sub(r"columns=(range)?\(.*?\)|joint=\{.*?\}| ", "", repr(found))


def test_every_phrase_of_the_manual_has_an_example():
    assert [phrase.pattern for phrase in LISTED if not phrase.example] == []


@each_example
def test_the_example_holds_and_its_reading_reads_back(phrase):
    definition, terms = as_a_definition(phrase.example)
    sequence = oeis_tool.load(definition)
    sequence.budget.allow(20)
    assert sequence.terms(len(terms)) == terms
    again = oeis_tool.load(sequence.reading or definition)
    assert (again.offset, again.terms(len(terms))) == (sequence.offset, terms)


@pytest.mark.parametrize("phrase", ASKING, ids=lambda phrase: phrase.example)
def test_words_with_two_senses_show_both_and_each_is_a_definition(phrase):
    with pytest.raises(OeisToolError, match="can be read in 2 ways") as refusal:
        oeis_tool.load(phrase.example.removesuffix(" -> ?"))
    one, other = (oeis_tool.load(line).terms(8) for line in str(refusal.value).splitlines()[-2:])
    assert one != other


def test_the_order_of_the_phrases_decides_nothing():
    chance = random.Random(1)
    shuffled = {sort: chance.sample(phrases, len(phrases)) for sort, phrases in GRAMMAR.items()}
    for phrase in WITH_EXAMPLES:
        definition, _ = as_a_definition(phrase.example)
        assert gists(definition, shuffled) == gists(definition, GRAMMAR) != set(), definition


def test_the_page_is_current():
    path = Path(__file__).parents[2] / "docs" / "phrases.md"
    if os.environ.get("REWRITE_DOCS"):
        path.write_text(manual.page(), encoding="utf-8")
    assert path.read_text(encoding="utf-8") == manual.page(), "run this test with REWRITE_DOCS=1"


def test_the_command_searches_phrases_and_functions(run):
    output = run("notation", "digit").stdout
    assert "digitsum(n>=0)" in output and "sum of the binary digits" in output and "Fibonacci" not in output
    refused = run("notation", "divisers")
    assert refused.exit_code == 2 and "did you mean divisors" in refused.stderr


def test_a_line_that_passes_the_grammar_by_would_come_through_it_unchanged():
    chance = random.Random(1)
    operands = ["n", "k", "2", "n!", "(n+1)", "a(n-1)", "T(n,k)", "gcd(n,2)", "Sum_{d|n} d", "floor(n/2)"]
    signs = ["+", " + ", " - ", "*", "/", "^", "-", ",", " ", " for ", " <= ", " and ", " = ", "+-", " mod "]
    plain = 0
    for _ in range(3000):
        pieces = [chance.choice(kind) for _ in range(chance.randint(1, 6)) for kind in (signs, operands)]
        ending = chance.choice(["", " for n > 1", " for 1 <= k <= n and gcd(n,k) = 1"])
        line = Text.of(chance.choice(["a(n) = ", "T(n,k) = "]) + "".join(pieces[1:]) + ending)
        if is_plain(line):
            plain += 1
            assert without_places(worded_statements([line], False)) == without_places(statements([line]))
    assert plain > 500
