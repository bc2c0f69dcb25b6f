"""Starting a definition file: blank, or from a line of an entry that gives the entry's terms."""

import json
import re
from collections.abc import Iterator
from pathlib import Path

from oeis_tool.authoring.formulas import ENOUGH_TERMS, judge_entry
from oeis_tool.authoring.review import LINE_SECONDS
from oeis_tool.catalog import Catalog
from oeis_tool.compute.faults import OutOfTermsError
from oeis_tool.definition import FOLDER, NAME, Definition, definition_files, standard_name
from oeis_tool.errors import OeisToolError, TimeLimitError, UnavailableError
from oeis_tool.notation.text import Text
from oeis_tool.oeis.entry import Entry
from oeis_tool.read.clauses import EQUALS
from oeis_tool.sequence import Sequence
from oeis_tool.text import a_number, join_terms, one_line, to_text

_MAX_NAME = 100
_DEVICES = r"(?i)(?:con|prn|aux|nul|com\d|lpt\d)(?:\..*)?"  # which Windows keeps for itself
_MAX_INITIAL_VALUES = 40

BLANK = """\
# The sequence's name, as the OEIS will show it.
name = ""
# The index of the first term.
offset = 1
# In the OEIS's Formula notation: one line, or a list of lines.
definition = "a(n) = n*(n+1)/2"

# Further formulas, which `oeis-tool verify` checks against the definition.
# formulas = ["a(n) = binomial(n+1,2)"]

# Terms that you have from elsewhere, which `verify` and `bfile` check too.
# [[known]]
# source = "worked out by hand"
# terms = "1, 3, 6, 10"
"""


def new_path(name: str) -> Path:
    """Choose the file for a new definition, inside ./sequences and not yet there."""
    name = re.sub(r"(?i)\.toml$", "", name)
    name = a_number(name) or standard_name(name)
    if not re.fullmatch(NAME, name) or len(name) > _MAX_NAME or re.fullmatch(_DEVICES, name):
        raise OeisToolError(f"{name[:_MAX_NAME]!r} cannot be a name; use letters, digits, - and _")
    path = FOLDER / f"{name}.toml"
    if path.exists() or definition_files().get(name, Path()).parent == FOLDER:
        raise OeisToolError(f"{path} exists already; edit it, or choose another name")
    return path


def from_entry(entry: Entry, name: str, catalog: Catalog) -> tuple[str, str]:
    """Return the text of a definition file, and the published line that it is made of."""
    if not entry.terms or entry.offset is None:
        raise OeisToolError(f"{entry.id} has no terms yet, so no formula of it can be checked")
    holding = [
        (line, v.sentences) for line, v in judge_entry(entry, catalog, LINE_SECONDS) if v.status == "holds"
    ]
    found: list[tuple[bool, str, tuple[str, ...]]] = []
    for line, sentences in holding:
        for lines in _candidates(sentences, entry):
            if sequence := _giving_the_terms(Definition(lines, name, offset=entry.offset), entry, catalog):
                # A formula that rests on other entries' terms ends where they do.
                found.append((bool(sequence.spec and sequence.spec.entries), line, lines))
                break
        if found and not found[-1][0]:
            break
    if not found:
        how = "gives all its terms by itself" if holding else "holds"
        raise UnavailableError(
            f"no line of {entry.id} {how} (see oeis-tool review {entry.id}); start without --from"
        )
    _, line, lines = min(found, key=lambda candidate: candidate[0])
    return _file_text(entry, lines), line


def _candidates(sentences: tuple[str, ...], entry: Entry) -> Iterator[tuple[str, ...]]:
    """Yield the sentences as they are; then with a table's layout, or with initial values from the entry."""
    single = [(sentence,) for sentence in sentences if len(sentences) > 1]
    for lines in (sentences, *single):
        sides = Text.of(lines[0]).split(EQUALS)
        if len(lines) == 1 and len(sides) > 2 and re.fullmatch(r"\w\([a-z]\)", sides[0].chars):
            yield from ((f"{sides[0].chars} = {side.chars}",) for side in sides[1:])
        if "tabl" in entry.keywords and not re.search("by (?:rows|.*antidiagonals)", lines[0]):
            for first in (0, 1):
                last = "n" if first == entry.offset else f"n{first - (entry.offset or 0):+}"
                yield f"Triangle T(n,k), {first} <= k <= {last}, read by rows", *lines
                for way in ("descending", "ascending"):
                    yield f"Square array A(n,k), k >= {first}, read by {way} antidiagonals", *lines
        yield lines
        yield from (
            (
                re.sub(
                    r"(?i)\b(numbers|integers|least|smallest) ([a-z]) such",
                    rf"\1 \2 >= {start} such",
                    lines[0],
                ),
            )
            for start in (0, 2)
            if " such that " in lines[0]
        )
        given = {*re.findall(r"\ba\((-?\d+)\) ?=", " ".join(lines))}
        values = [
            f"a({n}) = {to_text(t)}"
            for n, t in enumerate(entry.terms, entry.offset or 0)
            if str(n) not in given
        ]
        for count in range(1, min(_MAX_INITIAL_VALUES, len(values) - ENOUGH_TERMS + 1)):
            yield ", ".join(values[:count]), *lines


def _giving_the_terms(definition: Definition, entry: Entry, catalog: Catalog) -> Sequence | None:
    """Compute afresh: all the entry's terms must come, or enough of them before time or terms run out."""
    try:
        sequence = Sequence(definition, catalog)
    except OeisToolError:
        return None
    sequence.budget.allow(LINE_SECONDS)
    terms = sequence.stream(len(entry.terms))
    for position, listed in enumerate(entry.terms):
        try:
            if next(terms, None) != listed:
                return None
        except OeisToolError as error:
            ran_out = isinstance(error, TimeLimitError | OutOfTermsError)
            given = "; ".join(definition.lines).count("=")
            return sequence if ran_out and position >= ENOUGH_TERMS + given else None
    return sequence


def _quoted(text: str) -> str:
    return json.dumps(one_line(text), ensure_ascii=False)  # a JSON string is a TOML string too


def _file_text(entry: Entry, lines: tuple[str, ...]) -> str:
    definition = _quoted(lines[0]) if len(lines) == 1 else f"[{', '.join(map(_quoted, lines))}]"
    return (
        f"# The name, the formula and the terms are from https://oeis.org/{entry.id} (CC BY-SA 4.0).\n"
        f"name = {_quoted(entry.name)}\noffset = {entry.offset}\ndefinition = {definition}\n\n"
        f'[[known]]\nsource = "OEIS {entry.id}"\nterms = "{join_terms(entry.terms)}"\n'
    )
