"""The terms that stand around some dots: reading one, and telling whether two are equal."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from zlib import crc32

from oeis_tool.analysis.sampling import value_at
from oeis_tool.library import spelled
from oeis_tool.notation.parser import parse
from oeis_tool.notation.text import Text
from oeis_tool.tree.make import number
from oeis_tool.tree.nodes import Binary, Call, Expr, Neg, Node, Num, Ref, Var
from oeis_tool.tree.places import FormulaError
from oeis_tool.tree.variables import free_variables
from oeis_tool.tree.walk import references, rewrite, walk

_SAMPLES = 12
_MAX_NODES = 150  # in one term
_COMPUTED = {"prime", "binomial", "Fibonacci"}  # so that 2 + 3 + 5 can be seen to go on to prime(n)
_MAX_ARGUMENT = 500


@dataclass(frozen=True)
class Letters:
    """The single letters of a definition."""

    variables: frozenset[str]
    functions: frozenset[str]

    @classmethod
    def of(cls, lines: Iterable[Text]) -> "Letters":
        text = " ".join(line.chars for line in lines)
        variables = frozenset(re.findall(r"(?<![A-Za-z.])[A-Za-z](?![A-Za-z(]|\.[A-Za-z:])", text))
        return cls(variables, frozenset(re.findall(r"(?<![A-Za-z])[A-Za-z](?=\()", text)) - variables)

    def unused(self, choices: str) -> str:
        names = (letter + suffix for suffix in ("", "1", "11") for letter in choices)
        return next(name for name in names if name not in self.variables | self.functions)

    def term(self, text: Text) -> Expr | None:
        """Read plain arithmetic on calls. Give None for anything else, and where the reading is in doubt."""
        doubts: list[str] = []
        try:
            expr = parse(text, self.variables, self.functions, doubts)
        except FormulaError:
            return None
        nodes = list(walk(expr))
        is_plain = all(isinstance(node, Num | Var | Neg | Binary | Ref | Call) for node in nodes)
        return expr if is_plain and not doubts and len(nodes) <= _MAX_NODES else None


def are_equal(one: Expr | None, other: Expr | None) -> bool:
    """Tell whether two terms are the same but for their form, as x^1 and x are."""
    if one is None or other is None:
        return False
    if one == other:
        return True
    pairs = ((_value(one, sample), _value(other, sample)) for sample in range(_SAMPLES))
    return all(x is not None and x == y for x, y in pairs)


def values(expr: Expr) -> Iterator[Fraction | None]:
    """Evaluate a term at some points, where n is the largest variable. Other functions take any values."""
    return (_value(expr, sample) for sample in range(_SAMPLES))


def _value(expr: Expr, sample: int) -> Fraction | None:
    scope = {name: _arbitrary(name, sample) % 23 + 2 for name in free_variables(expr)} | {"n": 61 + sample}

    def called(node: Node) -> Expr | None:
        return _called(node.name, [value_at(x, scope) for x in node.args]) if isinstance(node, Ref) else None

    return value_at(rewrite(expr, called) if references(expr) else expr, scope)


def _called(name: str, args: list[Fraction | None]) -> Expr | None:
    if None in args:
        return None
    whole = [int(arg) for arg in args if arg is not None and arg in range(_MAX_ARGUMENT)]
    for function in spelled(name) if name in _COMPUTED and len(whole) == len(args) else ():
        in_range = all(least is None or least <= x for least, x in zip(function.least, whole, strict=False))
        if function.value and function.accepts(len(whole)) and in_range:
            return number(int(function.value(*whole)))
    return Num(_arbitrary(name, *(hash(arg) for arg in args)) % 9973 + 1000)


def _arbitrary(*seed: object) -> int:
    return crc32(repr(seed).encode()) ** 2 >> 20


def replaced(line: Text, start: int, end: int, chars: str) -> Text:
    """Put characters of our own for a part of a line. An error in them points at that part."""
    first, last = line.columns[start], line.columns[end - 1]
    own = [*[first] * (len(chars) - 1), last]
    columns = (*line.columns[:start], *own, *line.columns[end:])
    return Text(line.chars[:start] + chars + line.chars[end:], columns, line.line, line.origin)
