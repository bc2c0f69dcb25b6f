"""The prose around the formulas of an entry: signatures, labels and asides. Each rule is one entry."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from oeis_tool.authoring.formulas.verdict import LeftOut
from oeis_tool.notation.text import Text
from oeis_tool.oeis.entry import Entry
from oeis_tool.oeis.wrapping import is_open, unwrapped
from oeis_tool.read.prose import DATE, PERSON
from oeis_tool.read.spelling import to_ascii

Rules = dict[str, tuple[str, str]]

_HEDGE = (
    r"conjectur(?:es?|al(?:ly)?|ed)|empirical(?:ly)?|apparently|it (?:appears|seems)(?: that)?|theorem|also"
    r"|equivalently|alternatively|hence|thus|therefore|so|then|explicitly|in fact"
    r"|in particular|in other words|we have|note that|i\.e\.|or"
    r"|(?:an? |the )?(?:linear |homogeneous |simple |explicit |exact |closed[- ]form |binet(?:'s)? )?"
    r"(?:recurrence|recursion|formula|closed form)(?: relation| equation| formula)?(?: is(?= a\())?"
    r"|d-finite(?: with(?: recurrence)?)?|defined by|given by|sequence satisfies|satisfies(?= a\()"
)

# What is taken out of a whole line, or reworded in it, before it is cut into sentences.
LINE_RULES: Rules = {
    "block header": (
        rf"^From [^:=]*(?:{DATE}|{PERSON})[^:=]*:? ?(?=\(Start\)|$)|^From {PERSON}, {DATE}[:.]",
        "",
    ),
    "dollars around TeX": (r"\$\$?([^$]+)\$\$?", r"\1"),
    "block marks": (r"(?i)\((?:Start|End)\.?\)\.?", ""),
    "bracketed credit": (
        rf" ?[\[(](?:[^\[\]()=]*?(?:{PERSON}|{DATE})[^\[\]()=]*|[Ff]rom [^\[\]=]*)[\])]",
        "",
    ),
    "signature": (rf"[.,]? ?-+ ?(?:[A-Za-z ]+ by )?(?:{PERSON}|~~~~?).*", ""),
    "plain signature": (rf"(?:\. ?| )-+ [A-Z][a-z.]+[ -][^=]*?(?:{DATE}.*|\(AT\).*|[A-Z][a-z]+\.?$)", ""),
    "signature without a dash": (rf"\.? (?:{PERSON},? {DATE}.*|~~~~)", ""),
    "equation number": (r"^(?:\(\d+[a-z.\d]*\)|\d[.)]|\([ivx]+\)|\*) (?=[A-Za-z]|\d+ ?=)", ""),
}

# The same for each sentence.
SENTENCE_RULES: Rules = {
    "hedge": (rf"(?i)^(?:(?:{_HEDGE})\b(?: ?\([a-z ]+[^()=]*\))?[:,]? ?)+", ""),
    "label before a g.f.": (r"(?i)^(?:the |an? )(?=[oe]?\.?g\.f\.)", ""),
    "aside after a g.f. label": (r"(?i)^([oe]?\.?g\.f\.):? ?\((?:conjectur|empiric)\w*\)", r"\1"),
    "also satisfies": (r"\balso (?=satisfies)", ""),
    "aside": (
        r"(?i),? [(\[](?:conjectur|empiric|by definition|see\b|cf\.|from\b|previous|prove|corrected"
        r"|this |the )[^()\[\]]*(?:\([^()]*\)[^()\[\]]*)*[)\]]$",
        "",
    ),
    "cross-reference": (r"(?i),? (?:cf\.|see) .*", ""),
    "remark on a g.f.": (r"(?i)(= ?[^=,;]*[)x] ?),? (?:is|=) (?:the )?[oe]?\.?g\.f\.[^,;]*", r"\1"),
    "g.f. of an entry": (
        r"(?i)\b(\w)\((\w)\)(?: is| ?=|,)? (?:the )?(?:o\.)?g\.f\.? (?:of|for) [a-z ]*\(?(A\d{6})\)?",
        r"\1(\2) = Sum_{j>=0} \3(j)*\2^j",
    ),
    "e.g.f. of an entry": (
        r"(?i)\b(\w)\((\w)\)(?: is| ?=|,)? (?:the )?e\.g\.f\.? (?:of|for) [a-z ]*\(?(A\d{6})\)?",
        r"\1(\2) = Sum_{j>=0} \3(j)*\2^j/j!",
    ),
    "g.f. in words": (r"(?i)^a\(n\) has (?:the )?(?:generating function|g\.f\.):?", "G.f.:"),
    "colon before is": (r"(?i)^([oe]?\.?g\.f\.:) (?:is |also )", r"\1 "),
    "value after for": (
        r"(?<!\])(?<!\] )(?<!ents)(?<!ents ),? ?(?:and )?\bfor ([b-jl-z] ?= ?-?\d+)(?=$|, | and )",
        r", where \1",
    ),
    "named entry": (r"(?<=\d{6}) \([A-Za-z' -]{6,}\)", ""),
    "named function": (
        r"\b(?!A\d{6}|a\()([A-Za-z]\w*(?:\([a-z,]*\))?) (?:=|is|are|denotes) (?:the )?"
        r"[A-Za-z][A-Za-z' -]{8,}(?: of [a-z])?,? \(?(A\d{6})\)?",
        r"\1 = \2",
    ),
    "remark in square brackets": (r" \[(?:i\.e\.|when|that is|[Ww]here|[Ii]n other)[^\[\]]*\]", ""),
    "Iverson bracket": (r"(?i),? where \[[^\]]*\] (?:is|denotes) (?:the Iverson|1 if).*", ""),
    "series expansion": (
        r"(?i)^coefficients (?:in|of) (?:the )?expansion of",
        "Expansion of",
    ),
    "base in words": (r"^(Base-\d+) \([a-zA-Z ]+\)", r"\1"),
    "continued fraction": (
        r"(?i)^(?:(?:recursively defined |an? )?continued fraction|[JST]-fraction):? (?=[oe]?\.?g\.f)",
        "",
    ),
    "g.f. as a continued fraction": (
        r"(?i)^([oe]?\.?g\.f\.):? \(?(?:as an? )?continued fraction\)?:",
        r"\1:",
    ),
    "empty brackets": (r"\b(\w+)\(\.?\)", r"\1"),
}

_SENTENCE_END = (
    r"(?<![Gg]\.[Ff])(?<!\.\.)(?<!\bi\.e)(?<!\be\.g)(?<![Cc]f)\.(?= +[^ .:])|;(?= ?(?:[A-Z][a-z]+ |also ))"
)
_CUT = (
    r"[:;] |, (?:i\.e\.|or|so)\b|,(?= ?[A-Za-z(])"
    r"|(?<!,) (?=(?:where|with|for|as|because|since|which|is|are|gives|by|from|in terms"
    r"|more generally|and [a-z]{3,})\b)"
    r"| (?=[(\[](?:[A-Za-z]{3,}|[A-Z]\d{6}|i\.e|=))"
)
_MAX_CUTS = 10
_MAX_LINE = 20_001  # longer than any formula that is read
_BEFORE_SERIES = r"[,;] (?:and |with )?(?=(?i:[oe]?\.?g\.f\.))"


@dataclass(frozen=True)
class Line:
    """A Name or Formula line, as published, and the sentences in it that may be formulas."""

    published: str
    sentences: tuple[Text, ...]
    doubt: str = ""  # why the line may not stand by itself


def lines_of(entry: Entry) -> Iterator[Line]:
    published = [entry.name, *unwrapped(entry.formulas)]
    cleaned = [_without_credits(line) for line in published]
    kind = _series_kind(entry.name) or "G.f."
    for i, text in enumerate(cleaned):
        kind = _series_kind(text.chars) or kind if text.chars.endswith(":") else kind
        sentences = (_in_context(sentence, entry, kind, i > 0) for sentence in _sentences(text))
        doubt = _dependence(cleaned, published, i)
        if i and "cons" in entry.keywords and not re.match(r"Equal|a\(", text.chars):
            doubt = 'without "Equals", it may speak of another number'
        if re.match(
            r"Expansion of (?!.*g\.f).*(?:\b(?:exp|log|sin|cos|tan|sec|arc)|\^\([^()]*x)", text.chars
        ):
            doubt = "it does not say whether it is an e.g.f."
        if published[i]:
            yield Line(published[i], tuple(filter(None, sentences)), doubt)


def line_of(text: Text) -> Line:
    """Take one of an author's own formulas, which has no signature to remove."""
    return Line(text.line, tuple(_sentences(to_ascii(text))))


def _apply(rules: Rules, text: Text) -> Text:
    for pattern, replacement in rules.values():
        text = text.sub(pattern, replacement).cut(0)
    return text


def _without_credits(line: str) -> Text:
    return _apply(LINE_RULES, to_ascii(Text.of(line[:_MAX_LINE])))


def _sentences(text: Text) -> Iterator[Text]:
    for sentence in text.split(f"{_SENTENCE_END}|{_BEFORE_SERIES}"):
        if sentence := _apply(SENTENCE_RULES, sentence.sub(r"(?<!\.)\.$|[,;]$", "")):
            yield sentence


def _series_kind(text: str) -> str | None:
    found = re.search(r"(?i)\b(e\.)?g\.f\b", text)
    return found and ("E.g.f." if found[1] else "G.f.")


def _in_context(sentence: Text, entry: Entry, kind: str, is_formula: bool) -> Text:
    """Supply what a sentence leaves to its entry: what "Equals" or A(x) refers to."""
    if "cons" in entry.keywords and is_formula:
        words = "equals?(?: to)?:? |digits of |(?:this|the) constant (?:equals|is) "
        lead = rf"(?i)^(?:{words}|(?!.*a\(n\)|(?:e\.)?g\.f))"
        return sentence.sub(lead, "Decimal expansion of ")
    if re.match(r"A'*\(x\) ?=", sentence.chars):
        return sentence.sub("^", f"{kind} A(x) satisfies ")
    return sentence.sub(r"^Equals (?:the )?(?=\w+ (?:\w+ )?(?:transform|sums|differences) of)", "")


def _dependence(cleaned: Sequence[Text], published: Sequence[str], i: int) -> str:
    """Say why a Formula line may be only part of a statement."""
    if i == 0:
        return ""
    after = cleaned[i + 1].chars if i + 1 < len(cleaned) else ""
    if re.search(r"(?:[,;]|\band|\bor)$", cleaned[i].chars) or re.match(
        r"[-+*/=]|(?:where|with|for|if|and)\b", after
    ):
        return "it goes on in the next line"
    if after and _may_continue(published[i], after):
        return "it may go on in the next line"
    if i > 1 and _may_continue(published[i - 1], cleaned[i].chars):
        return "it may be the rest of the line before"
    for j in range(i - 1, 0, -1):
        before = cleaned[j].chars
        if "(End)" in published[j] or (
            j < i - 1 and published[j] != before and "(Start)" not in published[j]
        ):
            break
        if re.search(r"(?:[,;:]|\band|\bthen)$", before) or re.match(
            r"(?i)(?:let|define|for|if|with) ", before
        ):
            return "it depends on an earlier line"
    return ""


def _may_continue(line: str, following: str) -> bool:
    """Tell whether a line could be the end of a formula that was wrapped at an odd place."""
    is_statement = re.search(
        r"^(?:(?! for | with | where )[^={])*(?<![<>!])=|[Gg]\.f|^[A-Z][a-z]+ ", following
    )
    return not is_statement and (is_open(line) or following.startswith(("+", "*", "/", "- ")))


def pieces(sentence: Text) -> Iterator[tuple[Text, LeftOut]]:
    """Yield parts of a sentence that may be read when the whole cannot, each with what was left out."""
    cuts = list(sentence.outside_brackets(_CUT))[:_MAX_CUTS]
    for cut in cuts:
        if re.match(r"[:;]|, (?:i\.e|or|so)", cut[0]):
            rest = _apply(SENTENCE_RULES, sentence.cut(cut.end()).sub("^[,.]+ ", ""))
            yield rest, LeftOut.WORDS_BEFORE
    for cut in reversed(cuts):
        # Without its other cases, or with an operation in words left off, it would be another formula.
        if cut.start() > 5 and not re.search(
            r"\b(?:otherwise|else|plus|minus|times)\b", sentence.chars[cut.start() :]
        ):
            yield sentence.cut(0, cut.start()).sub("[,;]$", ""), LeftOut.WORDS_AFTER
    if start := re.search(
        r"(?<=[a-z,] )(?:a\(\w\)|T\(\w, ?\w\)) ?=|(?<=[a-z] )[Ee]?\.?g\.f\.", sentence.chars
    ):
        yield sentence.cut(start.start()), LeftOut.WORDS_BEFORE
