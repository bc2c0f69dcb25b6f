"""The terms that stand around some dots: reading one, and telling whether two are equal."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from zlib import crc32

from oeis_tool.analysis.sampling import value_at
from oeis_tool.library import spelled
from oeis_tool.notation.parser import parse
from oeis_tool.notation.text import Text
from oeis_tool.tree.make import number
from oeis_tool.tree.nodes import Binary, Call, Expr, Neg, Num, Ref, Var
from oeis_tool.tree.places import FormulaError
from oeis_tool.tree.walk import walk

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


def where_equal(general: Expr, index: str, indices: Iterable[int], term: Expr) -> list[int]:
    """List the indices at which a general term may be some term, by one quick trial of each."""
    wanted = _value(term, 0)
    return [i for i in indices if wanted is not None and _value(general, 0, {index: i}) == wanted]


def _value(expr: Expr, sample: int, given: Mapping[str, int] | None = None) -> Fraction | None:
    def evaluated(part: Expr) -> Fraction | None:
        match part:
            case Num(value):
                return Fraction(value)
            case Var(name) if given and name in given:
                return Fraction(given[name])
            case Var(name):
                return Fraction(61 + sample if name == "n" else _arbitrary(name, sample) % 23 + 2)
            case Neg(operand):
                return (inner := evaluated(operand)) and -inner
            case Binary(op, left, right):
                x, y = evaluated(left), evaluated(right)
                return None if x is None or y is None else value_at(Binary(op, number(x), number(y)), {})
            case Ref(name, args):
                return _called(name, [evaluated(arg) for arg in args])
            case Call(name, (arg,)) if (x := evaluated(arg)) is not None:
                return value_at(Call(name, (number(x),)), {})
        return None

    return evaluated(expr)


def _called(name: str, args: list[Fraction | None]) -> Fraction | None:
    if None in args:
        return None
    whole = [int(arg) for arg in args if arg is not None and arg % 1 == 0 and 0 <= arg < _MAX_ARGUMENT]
    for function in spelled(name) if name in _COMPUTED and len(whole) == len(args) else ():
        in_range = all(least is None or least <= x for least, x in zip(function.least, whole, strict=False))
        if function.value and function.accepts(len(whole)) and in_range:
            return Fraction(int(function.value(*whole)))
    return Fraction(_arbitrary(name, *(hash(4 * arg) for arg in args if arg is not None)) % 9973 + 1000)


def _arbitrary(*seed: object) -> int:
    return crc32(repr(seed).encode()) ** 2 >> 20


def replaced(line: Text, start: int, end: int, chars: str) -> Text:
    """Put characters of our own for a part of a line. An error in them points at that part."""
    first, last = line.columns[start], line.columns[end - 1]
    own = [*[first] * (len(chars) - 1), last]
    columns = (*line.columns[:start], *own, *line.columns[end:])
    return Text(line.chars[:start] + chars + line.chars[end:], columns, line.line, line.origin)
