"""The spellings of the hypergeometric function, and its one tree."""

import re
from collections.abc import Callable, Sequence

from oeis_tool.library.polynomials import Parameters
from oeis_tool.tree.nodes import Call, Expr, Num
from oeis_tool.tree.places import FormulaError, Place

NOTHING = "[]"  # the token that stands in an empty list of parameters
HOW_TO_WRITE = "write the parameters as two lists, as in hypergeom([a, b], [c], z)"
_NAME = re.compile(
    r"hypergeom|hypergeometric|hypergeometricpfq|pfq|(?:hypergeometric_?)?(\d)f(\d)", re.IGNORECASE
)

Side = Sequence[Expr]


def is_hypergeometric(name: str) -> bool:
    return bool(_NAME.fullmatch(name))


def hypergeom(uppers: Side, lowers: Side, z: Expr, at: Place | None = None) -> Call:
    return Call("hypergeom", (Num(len(uppers)), *uppers, *lowers, z), at=at)


def parameters_of(call: Call) -> Parameters[Expr]:
    """Take apart what `hypergeom` puts together."""
    upper_count, *args = call.args
    assert isinstance(upper_count, Num)
    return Parameters.of(upper_count.value, args)


def written(call: Call, show: Callable[[Expr], str]) -> str:
    uppers, lowers, z = parameters_of(call)
    return f"hypergeom([{', '.join(map(show, uppers))}], [{', '.join(map(show, lowers))}], {show(z)})"


def from_arguments(name: str, args: Sequence[Side | Expr], separators: str, at: Place) -> Call | None:
    """Read a call, where an argument in list brackets is a list. A helper of such a name gives None."""
    counts = [int(count) for count in re.findall(r"\d", name)]
    sides = [arg if isinstance(arg, Sequence) else [arg] for arg in args]
    if len(args) == 3 and all(isinstance(arg, Sequence) for arg in args[:2]):
        groups = sides
    elif separators.count(";") == 2:
        groups = _grouped(sides, separators)
    elif counts and ";" not in separators[: max(counts[0] - 1, 0)]:
        flat = [part for side in sides for part in side]
        groups = [flat[: counts[0]], flat[counts[0] : -1], flat[-1:]]
    else:
        return None
    uppers, lowers, last = groups
    if counts not in ([], [len(uppers), len(lowers)]) or len(last) != 1:
        wanted = f"{name} takes {counts[0]} upper and {counts[1]} lower parameters, and z" if counts else ""
        raise FormulaError(wanted or HOW_TO_WRITE, at)
    return hypergeom(uppers, lowers, last[0], at)


def _grouped(sides: Sequence[Side], separators: str) -> list[Side]:
    """Gather arguments between the semicolons."""
    groups: list[list[Expr]] = [[]]
    for side, separator in zip(sides, f"{separators},", strict=True):
        groups[-1] += side
        if separator == ";":
            groups.append([])
    return [*groups]
