"""Choosing the Formula lines: the author's own words if they are in house style, else the tree's."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from oeis_tool.authoring.formulas import check_formula
from oeis_tool.authoring.style.wording import notation_faults, with_period
from oeis_tool.errors import OeisToolError
from oeis_tool.library import builtin, spelled
from oeis_tool.notation.meanings import expand
from oeis_tool.notation.text import Text
from oeis_tool.read.lines import in_plain_spelling, is_tex
from oeis_tool.read.spelling import to_ascii
from oeis_tool.read.writing import self_contained, shape_of, wordings
from oeis_tool.sequence import Sequence
from oeis_tool.text import a_number, one_line
from oeis_tool.tree.forms import Search, Triangle
from oeis_tool.tree.nodes import Binary, Call, Expr, Node, Ref
from oeis_tool.tree.spec import Spec

# Readers know these by name. Any other function that has an entry is written as its A-number.
_WELL_KNOWN = frozenset(
    {"factorial", "doublefactorial", "Fibonacci", "Lucas", "Catalan", "Bell", "prime", "primepi"}
    | {"primesproduct", "phi", "sigma", "tau", "mu", "omega", "bigomega"}
)
_SECONDS = 10  # to read one line back
_STATEMENT = re.compile(r"[A-Z][-a-z.]+[ :]|[A-Za-z]\w*\([^=]*\) (?:=|is) ")
_CODE = re.compile(r"\bif\(|\[[a-z]\]|\bis[a-z]+\(|= if |(?:rows|antidiagonals);")
_RELATION = r" ?(?<![-<>=!])(?:[<>!=]?=|[<>])(?![<>=]) ?"


def definition_lines(sequence: Sequence, terms: list[int]) -> list[str]:
    """Write the definition as one line that gives `terms` when read back; failing that, as its author did."""
    if not sequence.spec:
        return []
    own = [one_line(line) for line in sequence.definition.lines]
    joined = "; ".join([*(line.rstrip(".;,") for line in own[:-1]), own[-1]])
    for line in map(with_period, [*_in_house_style(joined, sequence, _printed(sequence.spec)), joined]):
        if _reads_back(line, sequence, terms):
            return [line]
    return list(map(with_period, own))


def further_lines(sequence: Sequence, terms: list[int]) -> Iterator[str]:
    """Yield the definition's `formulas`, each reworded only if need be and if it then holds."""
    for line in map(one_line, sequence.definition.formulas):
        stated = _with_shape(_without_tex(line), sequence.spec)
        spec = _read(stated, sequence)
        candidates = _in_house_style(
            line if is_tex(line) else stated, sequence, _printed(spec) if spec else ()
        )
        holding = (text for text in candidates if text == line or _holds(text, sequence, terms))
        yield with_period(next(holding, _without_tex(line)))


def _without_tex(line: str) -> str:
    return "; ".join(text.chars for text in in_plain_spelling([Text.of(line)])[0]) if is_tex(line) else line


def name_conflict(sequence: Sequence, terms: list[int]) -> str | None:
    """Say how the name parts from the terms, if it is a formula that gives others."""
    try:
        verdict = check_formula(sequence, one_line(sequence.definition.name), terms, _SECONDS)
    except OeisToolError:
        return None
    return verdict.reason if verdict.status in ("fails", "shifted") else None


def _printed(spec: Spec) -> Iterator[str]:
    has_eta = any(isinstance(node, Call) and node.name == "eta" for node in spec.nodes())
    return (
        iter(()) if has_eta else wordings(_in_usual_names(self_contained(spec)))
    )  # the author's eta is shorter


def _in_usual_names(spec: Spec) -> Spec:
    def usual(node: Node) -> Expr | None:
        if isinstance(node, Call) and node.name == "iscoprime":
            return expand(node)
        if isinstance(node, Call) and node.name not in _WELL_KNOWN:
            for entry in builtin(node).entries:
                return Ref(entry, node.args)
        return None

    return spec.rewritten(usual)


def _with_shape(line: str, spec: Spec | None) -> str:
    """Say where a bare T(n,k) = ... was checked: on the triangle's own cells."""
    if not (spec and spec.main and isinstance(spec.form, Triangle)):
        return line
    is_bare = not re.search(r"\b(?:for|if|with|where)\b|[<>;]| - _", line)
    is_cell = line.replace(" ", "").startswith(f"{spec.main.name}({','.join(spec.main.params)})=")
    return f"{line.rstrip('.')} for {shape_of(spec.main, spec.form)}" if is_bare and is_cell else line


def _in_house_style(line: str, sequence: Sequence, printed: Iterable[str]) -> Iterator[str]:
    """Yield the author's line, with its spelling mended, if that is enough; and then the printed ones."""
    mended = _respelled(line)
    if (spec := _read(mended, sequence)) and _is_house_style(mended, spec):
        yield mended
    yield from (text for text in printed if not any(notation_faults(text)))


def _respelled(line: str) -> str:
    """Mend what needs no tree: the characters, 2n for 2*n, and the spaces around a relation.

    >>> _respelled("a(2n)=a(n)² for n≥1")
    'a(2*n) = a(n)^2 for n >= 1'
    """
    text = to_ascii(Text.of(line)).sub(r"\*\*", "^").sub(r"(?<![\w.^/])([0-9]+)(?=[a-z]\b|\()", r"\1*")
    spaced = text.chars
    for match in reversed(list(text.outside_brackets(_RELATION))):
        spaced = f"{spaced[: match.start()]} {match[0].strip()} {spaced[match.end() :]}"
    return spaced


def private_names(line: str, spec: Spec) -> list[str]:
    """Name the definitions in a line that have no A-number, and so mean nothing in the OEIS."""
    names = (name for name in (*spec.uses, *spec.entries) if not a_number(name))
    return [name for name in names if re.search(rf"(?<![\w-]){re.escape(name)}\b", line)]


def _is_house_style(line: str, spec: Spec) -> bool:
    calls = [name for name in re.findall(r"\b([A-Za-z]\w*)\(", line) if name not in spec.functions]
    return bool(
        _STATEMENT.match(line)
        and line.isascii()
        and not is_tex(line)
        and not _CODE.search(line)
        and not any(notation_faults(line))
        and not any(map(_is_other_spelling, calls))
        and not any(map(_is_unwritten_product, spec.nodes()))
        and not private_names(line, spec)
        and not (isinstance(spec.form, Search) and spec.form.var == "n")
    )


def _is_other_spelling(name: str) -> bool:
    functions = spelled(name)
    return bool(functions) and not any(name in (function.name, *function.entries) for function in functions)


def _is_unwritten_product(node: Node) -> bool:
    if not (isinstance(node, Binary) and node.op == "*" and node.left.at and node.right.at):
        return False
    left, right = node.left.at, node.right.at
    return left.end <= right.start and not left.line[left.end : right.start].strip(" ()")


def _read(line: str, sequence: Sequence) -> Spec | None:
    try:
        return sequence.catalog.read(replace(sequence.definition, lines=(line,), offset=sequence.offset))
    except OeisToolError:
        return None


def _reads_back(line: str, sequence: Sequence, terms: list[int]) -> bool:
    try:
        again = Sequence(
            replace(sequence.definition, lines=(line,), offset=sequence.offset), sequence.catalog
        )
        again.budget.allow(_SECONDS)
        is_same_kind = again.spec and sequence.spec and type(again.spec.form) is type(sequence.spec.form)
        return again.spec == sequence.spec or bool(is_same_kind and again.terms(len(terms)) == terms)
    except OeisToolError:
        return False


def _holds(line: str, sequence: Sequence, terms: list[int]) -> bool:
    try:
        verdict = check_formula(sequence, line, terms, _SECONDS)
    except OeisToolError:
        return False
    return verdict.status == "holds"
