"""Reading terms from what a program printed, and never from anything else."""

import re
from dataclasses import dataclass
from itertools import islice

from oeis_tool.interpreters.source import OTHER_MARK, TERM_MARK
from oeis_tool.text import to_int

_INTEGER = re.compile(r"-?[0-9]+")
_PAIR = re.compile(r"\s*(-?[0-9]{1,18})[ \t]+(-?[0-9]+)\s*")
_LABELLED = re.compile(r"\s*(?:a\()?(-?[0-9]{1,18})\)?(?:\s*[,:=]\s*|\s+)(-?[0-9]+)\s*")
_TWO_NUMBERS = re.compile(r"\s*-?[0-9]+(?:[ \t]*,[ \t]*|[ \t]+)-?[0-9]+\s*")
_NUMBERED_START = re.compile(r"-?[0-9]+ -?[0-9]*")
_INTEGERS = re.compile(r"(?:[\s,;()\[\]{}~]|-?[0-9]++(?!-))*+")
_MARKED = re.compile(f"^({TERM_MARK}|{OTHER_MARK})(.*)", re.M)
_FEWEST_PAIRS = 3


@dataclass(frozen=True)
class Reading:
    """The terms up to the first thing that was not one."""

    terms: tuple[int, ...] = ()
    other: str | None = None  # that thing
    first_index: int | None = None
    doubt: str = ""  # why nothing was read from output that has two meanings


def whole_part(output: str) -> str:
    """Drop what may be half of a term from the output of a process that was cut off.

    >>> whole_part("1, 22, 33")
    '1, 22, '
    """
    start = output.rfind("\n") + 1
    line = output[start:]
    if line.startswith("@") or _NUMBERED_START.fullmatch(line):
        return output[:start]
    return output[:start] + line.rstrip("-0123456789")


def read_numbered(output: str, count: int | None, form: re.Pattern[str] = _PAIR) -> Reading:
    """Read lines `n a(n)` whose indices step by 1."""
    terms: list[int] = []
    first = None
    for line in islice(filter(str.strip, output.split("\n")), count):
        pair = form.fullmatch(line)
        if pair and first is None:
            first = int(pair[1])
        if not pair or int(pair[1]) - len(terms) != first:
            return Reading(tuple(terms), line, first)
        terms.append(to_int(pair[2]))
    return Reading(tuple(terms), None, first)


def is_marked(output: str) -> bool:
    """Tell whether our driver has printed anything."""
    return bool(_MARKED.search(output))


def read_marked(output: str, count: int) -> Reading:
    """Read the lines that our driver printed."""
    terms: list[int] = []
    for match in islice(_MARKED.finditer(output), count):
        if match[1] == OTHER_MARK or not _INTEGER.fullmatch(match[2]):
            return Reading(tuple(terms), match[2])
        terms.append(to_int(match[2]))
    return Reading(tuple(terms))


def read_listed(output: str, count: int, offset: int) -> Reading:
    r"""Read a list: the one that the driver was handed, or else the one that the program printed.

    >>> read_listed("1, 2\n[3, 4]\n5 + x", 9, 1)
    Reading(terms=(1, 2, 3, 4), other='5 + x', first_index=None, doubt='')
    """
    if is_marked(output):
        return read_marked(output, count)
    opening = read_numbered(output, _FEWEST_PAIRS, _LABELLED)
    first = opening.first_index
    if first == offset and _TWO_NUMBERS.fullmatch(output):
        return Reading(doubt=f"its only line may be two terms, or n and a(n): {output.strip()}")
    if (
        first is not None
        and opening.other is None
        and (first == offset or len(opening.terms) == _FEWEST_PAIRS)
    ):
        if first > offset:
            return Reading(other=f"lines numbered from {first}, while the offset is {offset}")
        numbered = read_numbered(output, count + offset - first, _LABELLED)
        return Reading(numbered.terms[offset - first :], numbered.other)
    terms: list[int] = []
    for line in output.split("\n"):
        if len(terms) == count:
            break
        if not _INTEGERS.fullmatch(line):
            return Reading(tuple(terms), line)
        terms += (to_int(match[0]) for match in islice(_INTEGER.finditer(line), count - len(terms)))
    return Reading(tuple(terms))
