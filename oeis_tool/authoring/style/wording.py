"""Rules for the Name, and for the notation of formulas."""

import re
from collections.abc import Iterator

from oeis_tool.authoring.style.finding import Finding, error_unless_old, placed_lines
from oeis_tool.oeis.entry import Entry
from oeis_tool.oeis.wrapping import continues

LONGEST_NAME = 400
_TEX = re.compile(r"\\(?:[A-Za-z]{2,}|[()\[\]{}])|\$[^$\s0-9][^$]{0,200}\$|\$[0-9][^$\s]{0,200}\$")
_OTHER_TERM = re.compile(r"\ba(?:\[n\]|_n\b|_\{n\})|^[b-z]\(n\) *=(?!.*\ba\(n\))")
_MEMBER_N = re.compile(r"(?:[A-Z][a-z]+ )?(?:[Nn]umbers|[Ii]ntegers|[Pp]rimes) n\b(?! *[-+*^!/(])")
# A name without underscores holds no " - ", or the end of `n - A000005(n). - Name, date` would pass for one.
SIGNATURE = re.compile(
    r" - (?:_[^_]{1,80}_|~~~~|[A-Z](?:(?! - )[^=]){1,60}, [A-Z][a-z]{2} [0-9]).*| \(End\)$"
)
_BLOCK_START = re.compile(r"\(Start\)")

# What is not house style, and what to write in its place.
_NOTATION = tuple(
    (re.compile(pattern), fix)
    for pattern, fix in (
        (r"\*\*", "write ^ for a power"),
        (r"(?<=[a-z)])%|%(?= ?[0-9a-z(])(?! [a-z]{2})", "write mod"),
        (r"\b[aT]\[[^\]]{1,20}\]|\ba_n\b|\ba_\{n[-+0-9]*\}", "write a(n)"),
        (r"\b(?:sum|SUM)[_({\[]|\bSum[({\[]", "write Sum_{k=1..n}"),
        (r"\b(?:prod|Prod|product)[_({\[]|\bProduct[({\[]", "write Product_{k=1..n}"),
        (r"\b(?:Sum|Product)_\{[^{}]{1,30}\}\^", "give the range as in Sum_{k=1..n}"),
        (r"\b(?:Binomial[(\[]|(?:binom|choose|nCr|comb|C)\((?=[^(),]{1,20},))", "write binomial(n,k)"),
        (r"\b(?:ceil|Ceil|Ceiling)[(\[]", "write ceiling(x)"),
        (r"\bFloor[(\[]", "write floor(x)"),
        (r"\bSqrt[(\[]", "write sqrt(x)"),
        (r"(?<=[-+*/(])pi\b(?![(_])|\bpi(?=[*/^])|\bPI\b", "write Pi"),
        (r"(?:(?<=\.\.)|(?<=->)|(?<=-> )|(?<=\.\. ))[Ii]nf(?:inity|ty)?\b", "write oo"),
        (r"=<", "write <="),
        (r"<>|=/=", "write !="),
        (r"(?<![=<>!])==(?!>)(?!.*\bmod\b)", "write =, and keep == for congruences"),
        (  # editors let a(2n) stand
            r"(?<![\w.])(?<!\ba\()[0-9]+(?:[a-z]\b(?!')|\()"
            r"|(?<![\w.])[0-9]+ a\(|\)\((?!mod\b|End\))|\)[a-z]\(",
            "write * for a product",
        ),
    )
)


def notation_faults(line: str) -> Iterator[tuple[str, str]]:
    """Yield each piece of a formula that is not in house style, with its fix.

    >>> list(notation_faults("a(n) = n**2."))
    [('**', 'write ^ for a power')]
    """
    formula = SIGNATURE.sub("", line)
    if match := _TEX.search(formula):
        yield match[0], "write plain text such as Sum_{k=1..n} 1/k, not TeX"
    for pattern, fix in _NOTATION:
        if match := pattern.search(formula):
            yield match[0], fix


def with_period(line: str) -> str:
    """End a name or a formula with a period, ahead of any signature."""
    formula = SIGNATURE.sub("", line)
    return formula.rstrip(" ,;") + "." * (not formula.endswith(".")) + line[len(formula) :]


def name(entry: Entry) -> Iterator[Finding]:
    text = entry.name
    if not text:
        yield Finding("name-missing", "error", "Name", "there is no name", "say briefly what a(n) is")
        return
    if match := _TEX.search(text):
        yield Finding("name-tex", "error", "Name", f"{match[0][:40]} is TeX", "write plain text")
    if len(text) > LONGEST_NAME:
        fix = "be brief, and move the details to the Comments"
        yield Finding("name-length", error_unless_old(entry), "Name", f"{len(text)} characters", fix)
    if match := _OTHER_TERM.search(text):
        message = f"the n-th term is written {match[0].rstrip('= ')}"
        yield Finding("name-variable", error_unless_old(entry), "Name", message, "write a(n)")
    if match := _MEMBER_N.match(text):
        message = f"{match[0]!r} uses n, which is the index"
        yield Finding("name-variable", error_unless_old(entry), "Name", message, "call a typical member k")


def notation(entry: Entry) -> Iterator[Finding]:
    by_fix: dict[str, list[tuple[str, str]]] = {}
    for place, line in placed_lines(entry, "formulas"):
        for piece, fix in notation_faults(line):
            by_fix.setdefault(fix, []).append((place, piece))
    for fix, ((place, piece), *others) in by_fix.items():
        places = f"{place} and {len(others)} more" if others else place
        yield Finding("formula-notation", "warning", places, f"{piece[:40]!r} is not house style", fix)


def final_period(entry: Entry) -> Iterator[Finding]:
    lines = list(placed_lines(entry, "formulas"))
    for (place, line), (_, following) in zip(lines, [*lines[1:], ("", "")], strict=False):
        formula = SIGNATURE.sub("", line).rstrip()
        runs_on = formula.endswith((",", ";", ":", "=", "+", "-")) or re.match(r"\s|where|[-+=]", following)
        if continues(line, following):
            continue
        is_equation = re.search("=|[Gg]\\.f", formula) and not _BLOCK_START.search(line)
        if is_equation and not runs_on and not re.search(r"[.?!][)\]\"]?$|\. [\[(].*[\])]$", formula):
            yield Finding("formula-period", "warning", place, "no final period", "end the formula with one")


RULES = (name, notation, final_period)
