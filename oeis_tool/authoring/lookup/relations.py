"""The relations that a lookup tries, each checked in exact arithmetic and put into words."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto
from fractions import Fraction
from itertools import accumulate

from oeis_tool.authoring.lookup.matches import Kind
from oeis_tool.authoring.lookup.transforms import TRANSFORMS, Terms, Transform, differences
from oeis_tool.text import abridged

MIN_DERIVED_TERMS = 6  # fewer are related to something by chance
_SHORT_SHIFT = 4
_TRANSFORMED_BITS = 30_000  # in a term of a transform: far more than an entry lists


class Comparison(Enum):
    """How the terms of a probe are set against an entry's."""

    EQUAL = auto()
    UNSIGNED = auto()
    LINEAR = auto()  # probe = factor*entry + constant
    DIFFERENCES = auto()  # probe = the entry's first differences
    BISECTION = auto()  # probe = every second term of the entry


@dataclass(frozen=True)
class Probe:
    """Terms to look for: ours, or a transform of ours."""

    terms: Terms
    comparison: Comparison
    transform: Transform | None = None
    without_first: bool = False  # our first term was left out before the transform


@dataclass(frozen=True)
class Relation:
    """A relation that holds from some first terms on, until one side runs out."""

    kind: Kind
    words: str
    agreeing: int
    strain: int  # how many liberties it takes: other first terms, a long shift, a factor with a constant


def probes(ours: Terms) -> Iterator[Probe]:
    """Yield what to look for, the closest relation first."""
    yield Probe(ours, Comparison.EQUAL)
    yield Probe(ours, Comparison.UNSIGNED)
    if not _is_varied(ours):
        return
    yield from (
        Probe(ours, comparison)
        for comparison in (Comparison.LINEAR, Comparison.DIFFERENCES, Comparison.BISECTION)
    )
    small = _transformable(ours)
    for transform in TRANSFORMS:
        for skip in range(1 + transform.from_one):
            if _is_varied(terms := transform.apply(small[skip:])):
                yield Probe(terms, Comparison.EQUAL, transform, bool(skip))


def relate(probe: Probe, anchor: int, name: str, entry: Terms, position: int) -> Relation | None:
    """Check the probe's terms from `anchor` on against the entry's from `position` on, and then backwards."""
    parity, step = (position % 2, 2) if probe.comparison is Comparison.BISECTION else (0, 1)
    theirs = differences(entry) if probe.comparison is Comparison.DIFFERENCES else entry[parity::step]
    ours, i, j = probe.terms, anchor, position // step
    line = _line_through(ours[i:], theirs[j:]) if probe.comparison is Comparison.LINEAR else (1, 0, 1)
    if not line:
        return None
    factor, constant, divisor = line

    def agree(our: int, their: int) -> bool:
        return (
            abs(our) == abs(their)
            if probe.comparison is Comparison.UNSIGNED
            else divisor * our == factor * their + constant
        )

    if not all(map(agree, ours[i:], theirs[j:])):
        return None
    while i and j and agree(ours[i - 1], theirs[j - 1]):
        i, j = i - 1, j - 1
    pairs = list(zip(ours[i:], theirs[j:], strict=False))
    kind, words = _describe(probe, name, line, pairs, i, j * step + parity)
    strain = bool(i and j) + (j > _SHORT_SHIFT) + (constant != 0 and factor != divisor)
    return Relation(kind, words, len(pairs), strain)


def _transformable(terms: Terms) -> Terms:
    """Take the first terms whose transforms stay small. Term n of one can be as large as a(k)^(n/k)."""
    rates = accumulate((term.bit_length() / max(k, 1) for k, term in enumerate(terms)), max)
    return terms[: sum(n * rate <= _TRANSFORMED_BITS for n, rate in enumerate(rates))]


def _is_varied(terms: Terms) -> bool:
    """Terms that end up constant match many entries, and say nothing about any."""
    return len(terms) >= MIN_DERIVED_TERMS and len(set(terms[len(terms) // 3 :])) > 1


def _line_through(ours: Terms, theirs: Terms) -> tuple[int, int, int] | None:
    """Find the integers in divisor*ours = factor*theirs + constant, from the first two distinct terms."""
    for our, their in zip(ours, theirs, strict=False):
        if our != ours[0] and their != theirs[0]:
            slope = Fraction(our - ours[0], their - theirs[0])
            return (
                slope.numerator,
                slope.denominator * ours[0] - slope.numerator * theirs[0],
                slope.denominator,
            )
    return None


def _describe(
    probe: Probe, name: str, line: tuple[int, int, int], pairs: list[tuple[int, int]], i: int, j: int
) -> tuple[Kind, str]:
    """Word a relation in which the probe's first `i` terms and the entry's first `j` take no part."""
    left_out = _leaving_out((i, "ours"), (j, name))
    if transform := probe.transform:
        ours = "ours after the first term" if probe.without_first else "ours"
        if transform.inverse and not i:
            return Kind.TRANSFORM, f"{ours} = {transform.inverse} of {name}{left_out}"
        return (
            Kind.TRANSFORM,
            f"{name} = {transform.name} of {ours}{_leaving_out((i, 'the result'), (j, name))}",
        )
    match probe.comparison:
        case Comparison.DIFFERENCES:
            return Kind.TRANSFORM, f"ours = first differences of {name}{left_out}"
        case Comparison.BISECTION:
            return Kind.TRANSFORM, f"ours = 1st, 3rd, 5th, ... terms of {name}{left_out}"
    if all(our == their for our, their in pairs):
        return Kind.SHIFTED if i or j else Kind.SAME, f"same terms{left_out}"
    if probe.comparison is Comparison.UNSIGNED:
        return Kind.SIGNS, _signs(name, pairs) + left_out
    return Kind.CONSTANT, f"ours = {_linear(name, *line)}{left_out}"


def _leaving_out(*sides: tuple[int, str]) -> str:
    parts = [
        f"the first {f'{count} terms' if count > 1 else 'term'} of {side}" for count, side in sides if count
    ]
    return f", leaving out {' and '.join(parts)}" if parts else ""


def _signs(name: str, pairs: list[tuple[int, int]]) -> str:
    if all(our == -their for our, their in pairs):
        return f"ours = -{name}"
    if all(our >= 0 for our, _ in pairs):
        return f"ours = abs({name})"
    if all(their >= 0 for _, their in pairs):
        return f"{name} = abs(ours)"
    return "same terms with other signs"


def _linear(name: str, factor: int, constant: int, divisor: int) -> str:
    """Write (factor*name + constant)/divisor.

    >>> _linear("A", 3, 0, 1), _linear("A", -1, -2, 1), _linear("A", 1, 1, 2)
    ('3*A', '-A - 2', '(A + 1)/2')
    """
    text = {1: "", -1: "-"}.get(factor, f"{abridged(factor)}*") + name
    if constant:
        text += f" {'+' if constant > 0 else '-'} {abridged(abs(constant))}"
    if divisor == 1:
        return text
    return f"({text})/{abridged(divisor)}" if constant else f"{text}/{abridged(divisor)}"
