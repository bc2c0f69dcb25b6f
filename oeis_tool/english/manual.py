"""The list of phrases: for the manual, for `oeis-tool notation`, and for the advice in an error."""

import re
from collections import Counter
from collections.abc import Iterator
from difflib import SequenceMatcher
from functools import cache

from oeis_tool.english.phrase import Phrase
from oeis_tool.english.phrases import GRAMMAR
from oeis_tool.library import manual as library
from oeis_tool.library.manual import Item

TOPICS = {
    "opening": "Whole definitions",
    "kind_of_sequence": "Whole definitions",
    "heading": "Whole definitions",
    "manner": "Whole definitions",
    "number_phrase": "Numbers",
    "value": "Numbers",
    "attribute": 'Attributes: "the ... of n", "its ...", "whose ..."',
    "digital": 'Attributes: "the ... of n", "its ...", "whose ..."',
    "numbered": 'After "the n-th"',
    "test": "Conditions",
    "claim": "What can be said of a number",
    "adjective": "Adjectives",
    "noun": "Nouns",
    "complement": 'After a noun, or after "is"',
    "possession": 'After "with" or "has"',
    "digit_fact": 'After "with", "has" or "contains", and perhaps before "in base b"',
    "quantified": "Conditions",
    "list": "Lists",
    "elements": 'Lists: after "whose"',
    "arranged": 'Lists: after "are"',
    "family": 'After "Number of"',
    "feature": 'After "partitions of n" and the like',
    "statistic": "Statistics of partitions and the like",
    "counted": 'After "number of", "exactly 2" or "no"',
    "made_of": 'After "is the"',
    "spelling": "Other spellings of notation",
}
_SHORTLIST = 20  # of examples, whose letters are then compared too
_INTRODUCTION = """\
# Phrases

All the English that a definition may use. `oeis-tool notation WORD` searches this page and
[the library](library.md).

A `<slot>` takes any phrase of its sort, so phrases nest. A `<number>` is a formula, with phrases in it; an
`<operand>` is one that ends before `mod`, and before a sign that another phrase follows. `[...]` may be left
out, and `|` separates choices. The tests check that each example is true, or gives the terms after its arrow;
a `?` there marks words with two senses, which the tool shows. This page is generated from
`oeis_tool/english/phrases/`.
"""


def form(phrase: Phrase) -> str:
    """Write a pattern for a reader.

    >>> form(Phrase("[the] sum~of|total $number2 ?!if"))
    '[the] (sum of|total) <number>'
    """
    elements = [element for element in phrase.pattern.split() if not element.startswith("?")]
    bracketed = (f"({one})" if "|" in one and "~" in one and one[0] != "[" else one for one in elements)
    text = re.sub(r"\$([a-z_]+)[23]?", lambda slot: f"<{slot[1].replace('_', ' ')}>", " ".join(bracketed))
    return text.replace("~", " ").replace("BAR", "|").replace(">*", ">...")


def sections() -> dict[str, list[Item]]:
    """List every sure phrase under its topic."""
    topics: dict[str, list[Item]] = {}
    for sort, topic in TOPICS.items():
        sure = (phrase for phrase in GRAMMAR[sort] if not phrase.is_guess)
        topics.setdefault(topic, []).extend(Item(form(phrase), "", [phrase.example], []) for phrase in sure)
    return topics


def page() -> str:
    lines = [_INTRODUCTION.rstrip()]
    for topic, items in sections().items():
        lines += "", f"## {topic}", "", "| Write | Example |", "|---|---|"
        lines += (library.row(library.code([item.written]), library.code(item.examples)) for item in items)
    lines += "", "## The other slots", "", "| Slot | Write |", "|---|---|"
    for sort in sorted(GRAMMAR.keys() - TOPICS.keys()):
        forms = [form(phrase) for phrase in GRAMMAR[sort] if phrase.pattern and not phrase.is_guess]
        lines += [library.row(sort.replace("_", " "), library.code(forms))] if forms else []
    return "\n".join(lines) + "\n"


def search(word: str) -> Iterator[tuple[str, Item]]:
    """Yield each phrase and each entry of the library that mentions a word, with its topic."""
    for topic, items in (*sections().items(), *library.sections().items()):
        for item in items:
            if (
                word.lower()
                in " ".join([item.written, item.about, *item.examples, *item.other_names]).lower()
            ):
                yield topic, item


def nearest_example(line: str, word: str) -> str | None:
    """Choose the example that shares the most telling words with a line, and above all the word at fault."""
    examples, frequency = _examples()
    wanted, at_fault = _stems(line), _stems(word)
    likeness = {
        example: sum((2 if stem in at_fault else 1) / frequency[stem] ** 0.5 for stem in stems & wanted)
        for example, stems in examples.items()
    }
    likeliest = sorted(likeness, key=likeness.__getitem__, reverse=True)[:_SHORTLIST]
    best = max(likeliest, key=lambda one: likeness[one] + SequenceMatcher(None, line[:80], one).ratio())
    return best if likeness[best] else None


@cache
def _examples() -> tuple[dict[str, set[str]], Counter[str]]:
    """Give the stems of each example, and the number of examples that have each stem."""
    listed = (item.examples[0] for items in sections().values() for item in items)
    examples = [example.partition(" -> ")[0] for example in listed if not example.endswith("?")]
    stems = {example: _stems(example) for example in examples}
    return stems, Counter(stem for found in stems.values() for stem in found)


def _stems(text: str) -> set[str]:
    return {word.removesuffix("s") for word in re.findall(r"[a-z]{3,}", text.lower())} - {"the"}
