"""Sorting the lines of a definition into its parts, by their words alone."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from oeis_tool.notation.text import Text
from oeis_tool.read.clauses import Equation, read_equations
from oeis_tool.read.conditions import each_of
from oeis_tool.read.spelling import to_ascii
from oeis_tool.read.wording import reword
from oeis_tool.tree.places import FormulaError, LimitError

MAX_LENGTH = 20_000  # characters in all the lines of one definition

_GF = r"(?:o\.?g\.?f\b\.?|g\.?f\b\.?|(?:ordinary )?generating function)"
_EGF = r"(?:e\.?g\.?f\b\.?|exponential generating function)"
_SOURCE = r"(?:the )?(?:(?:irregular |number )?triangle |(?:square )?array |table |sequence )?(?:in )?"

# How each kind of definition begins. `phrases.py` reads the rest of it.
KINDS = {
    "decimal expansion": r"(?:the )?(?P<base>decimal|binary|ternary|base[ -]\d+) expansion of\b",
    "continued fraction": r"(?:simple )?continued fraction(?: expansion)? (?:for|of)\b",
    "exponential series": rf"(?:expansion of )?(?:the )?{_EGF}(?: is\b)?",
    "series": rf"(?:expansion of )?(?:the )?{_GF}(?: is\b)?|expansion of\b",
    "primes of a form": r"primes of (?:the )?form\b",
    "search": (
        r"(?P<sort>(?:(?:odd|even|positive|non-?negative|composite|squarefree|(?:non)?prime) )*)"
        r"(?:numbers|integers|(?P<primes>primes)|values of|indices)"
        r"(?= [a-z]\b| (?:not )?congruent| !?==| that| which)"
    ),
    "periodic": r"periodic sequence(?= [\[(])",
    "rows": rf"(?P<lines>row|antidiagonal) (?P<fold>sums|products|maxima|minima) of {_SOURCE}",
    "line": (
        r"(?:(?P<line>column|row|diagonal) (?:[a-z] ?= ?)?(?P<index>\d{1,9})"
        rf"|(?P<diagonal>main diagonal|right border|central terms|left border)) of {_SOURCE}"
    ),
    "transform": (
        r"(?:the )?(?P<transform>partial (?:sums|products)|(?:first|second) differences|self-convolution"
        r"|(?:dirichlet )?convolution|dirichlet inverse|(?:even|odd) bisection|(?:inverse )?\w+ transform)"
        r" of (?:the )?"
    ),
}
_TABLE = (
    r"(?:an? )?(?:(?:irregular|regular|number|square|rectangular|infinite|lower) )*"
    r"(?P<table>triangle|triangular array|array|table)\b"
    r"(?P<details>(?:[^:=]|[<>]=|gcd\(\w, ?\w\) ?=|\w ?= ?\d+\.\.)*?)"
    r"(?::|[,.;]? (?:where|with|in which|defined by|given by):?|[,.;]?)\s*"
    rf"(?=\b[A-Za-z]\(\w+, ?\w+\) ?=|{_GF}|{_EGF}|expansion of|$)"
)
_UP = "ascending|rising|upwards?|up"
_DOWN = "descending|falling|downwards?|down"
_READ_BY = (
    rf"(?i),? ?\(?(?:read )?(?:(?:{_UP}|{_DOWN}) )?(?:by|along) (?:\w+ )?(rows|anti-?diagonals)"
    rf"(?:,? \(?(?:going |in )?(?:{_UP}|{_DOWN})\b(?: order)?\)?)?\)?"
)
_OTHER_ORDER = r"(?i)\b(?:revers\w+|right to left|backwards?|by (?:\w+ )?(?:columns|diagonals))\b"
_SHAPE = r"[<>=]|^\w+ ?(?:\||divides) ?\w+$|^[a-z] is (?:not )?\w+(?: [a-z\d]+)?$"
_MANNER = (
    r"(?:a\(n\) is |this sequence is )?((?:(?:completely|totally|fully|strongly) )?"
    r"(?:multiplicative|additive))(?: (?:sequence|function))?(?:,? with:?| defined by|:)"
)
_PART = r"(numerator|denominator)s? (?:of|in)(?: (?:the )?coefficients (?:of|in))?(?: the)?\b"
_END_OF_PHRASE = r";|\.(?= +[^ .])(?<!\.\.)|,? (?:where|with(?= \w\(-?\d))\b|,(?= ?\w\(\d+\) ?=)"
_LEADING_WORD = r"(?:for|if|when|with|where|let|given|otherwise|else)\b"
_EXTREME = r"(?:the )?(?:least|smallest|minimal|largest|greatest|number of) "
_NO_SUCH = r"[,;]? or (?:a\(n\) ?= ?)?(-?\d+) if (?:no such|there is no|none|no solution)[^.;]*"


@dataclass
class Phrase:
    """A sentence that says what kind of sequence this is, such as "G.f.: 1/(1-x)"."""

    kind: str
    words: dict[str, str]  # the named groups of its opening, in lower case
    rest: Text
    whole: Text


@dataclass
class Statement:
    equations: list[Equation] = field(default_factory=list)
    phrase: Phrase | None = None
    layout: str = ""  # "rows", "descending", "ascending", or "antidiagonals" with no direction
    shape: list[Text] = field(default_factory=list)  # the conditions in "Triangle T(n,k), 0 <= k <= n, ..."
    manner: str = ""  # such as "completely additive"
    part: str = ""  # "numerator" or "denominator"


def gather(lines: Iterable[Text]) -> Statement:
    statement = Statement()
    equations: list[Text] = []
    length = 0
    for line in lines:
        if (length := length + len(line.chars)) > MAX_LENGTH:
            raise LimitError(f"a definition may have {MAX_LENGTH:,} characters, no more", line.place(0, 1))
        for part in _take(statement, to_ascii(line)):
            equations.append(_as_equations(part, equations[-1].chars if equations else ""))
    statement.equations = read_equations(equations)
    return statement


def _opening(pattern: str, text: Text) -> re.Match[str] | None:
    # Most lines are plain equations, and need none of these patterns compiled.
    is_equation = re.match(r"\w+\(", text.chars) and not text.chars.startswith("a(n) is")
    return None if is_equation else re.match(pattern, text.chars, re.IGNORECASE)


def _take(statement: Statement, text: Text) -> list[Text]:
    """Note what a line says in words, and return its parts that hold equations."""
    text = text.sub(r"(?<![.\s])\s*\.$", "")
    text = _take_layout(statement, text)
    if match := _opening(_PART, text):
        statement.part, text = match[1].lower(), text.cut(match.end())
    equations: list[Text] = []
    while text:
        end = next(text.outside_brackets(r";|\.(?= +[A-Z])(?<![Gg]\.[Ff]\.)(?<!\.\.)"), None)
        if match := _opening(_MANNER, text):
            statement.manner, text = match[1].lower(), text.cut(match.end())
        elif phrase := _phrase(text):
            if statement.phrase:
                raise FormulaError("a definition can be of one kind only; this is a second", phrase.whole.at)
            statement.phrase = phrase
            text = text.cut(len(phrase.whole.chars)).sub(r"^[.;,]\s*", "")
        elif end and any(_opening(p, text.cut(end.end())) for p in (_MANNER, *KINDS.values())):
            equations.append(text.cut(0, end.start()))
            text = text.cut(end.end())
        else:
            equations.append(text)
            break
    return equations


def _as_equations(text: Text, before: str) -> Text:
    text = reword(text).sub(
        r"\b(a\(n\)|T\(n, ?k\)) is (?=the|least|smallest|largest|greatest|number)", r"\1 = "
    )
    failing = re.search(_NO_SUCH, text.chars) if " no" in text.chars else None
    text = text.sub(_NO_SUCH, "") if failing else text
    first = text.split(r"[,;]| such that | where | if | for ")[0]
    is_value = not any(first.outside_brackets("[=<>]")) or (
        " such that " in text.chars and _opening(_EXTREME, text)
    )
    is_unfinished = " if " in before and not re.search("otherwise|else", before)
    is_next_branch = is_unfinished and re.search(r" if |otherwise$", text.chars)
    if is_value and not (is_next_branch or _opening(_LEADING_WORD, text)):
        text = text.sub("^", "a(n) = ")
    # All that follows "such that" is one condition, whatever commas and "and"s it has.
    if match := next(text.outside_brackets(r"(?:such that|for which|so that) "), None):
        end = next(
            (m.start() for m in text.outside_brackets(_END_OF_PHRASE) if m.start() > match.end()), None
        )
        condition = text.cut(match.end(), end)
        bracketed = f"such that ({each_of(condition).chars})" + (f" failing {failing[1]}" if failing else "")
        text = text.sub(re.escape(match[0] + condition.chars), lambda _: bracketed)
    return text


def _take_layout(statement: Statement, text: Text) -> Text:
    if " by " in text.chars and (match := re.search(_READ_BY, text.chars)):
        up, down = (re.search(rf"(?i)\b(?:{words})\b", match[0]) for words in (_UP, _DOWN))
        direction = "ascending" if up else "descending" if down else "antidiagonals"
        statement.layout = "rows" if match[1].lower() == "rows" else direction
        text = text.sub(_READ_BY, "")
    if not (match := _opening(_TABLE, text)):
        return text
    if order := re.search(_OTHER_ORDER, match["details"]):
        at = text.group(match, "details").cut(*order.span()).at
        raise FormulaError("a table is read by rows or by antidiagonals; put this order into its formula", at)
    is_triangle = match["table"].lower().startswith("tri")
    statement.layout = statement.layout or ("rows" if is_triangle else "antidiagonals")
    details = reword(text.group(match, "details").sub(r"\b[A-Za-z]\(\w, ?\w\)|^of\b", ""))
    details = details.sub(r"^[ ,]*\((.*)\)[ ,]*$", r"\1")
    statement.shape = [
        part for part in details.split(r"[,;]|\b(?:and|for|with)\b") if re.search(_SHAPE, part.chars)
    ]
    return text.cut(match.end())


def _phrase(text: Text) -> Phrase | None:
    for kind, opening in KINDS.items():
        if match := _opening(opening, text):
            rest = text.cut(match.end())
            if kind == "primes of a form":
                ends = rest.outside_brackets(rf"(?!,? where [a-z] (?:is|[<>]))(?:{_END_OF_PHRASE})")
            else:
                ends = rest.outside_brackets(_END_OF_PHRASE)
            end = next(ends, None)
            whole = text.cut(0, len(text.chars) - len(rest.chars) + end.start()) if end else text
            words = {name: word.lower() for name, word in match.groupdict().items() if word}
            return Phrase(kind, words, whole.cut(match.end()).sub(r"^[:=]\s*", ""), whole)
    return None
