"""The variables that an equation brings into the head of a fold, as in Sum_{i+j=n}, and where they start."""

import re
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from oeis_tool.library import spelled
from oeis_tool.library.sets import NamedSet
from oeis_tool.tree.conditions import links
from oeis_tool.tree.make import compare
from oeis_tool.tree.nodes import ZERO, Call, Compare, Expr, Logic, Ref, Var
from oeis_tool.tree.parts import summands
from oeis_tool.tree.places import FormulaError
from oeis_tool.tree.variables import free_variables
from oeis_tool.tree.walk import walk

_FORM = "isform"  # isform(f, k) says that the new letters of f are the variables; k is to equal f
_COUNTED = "isunknown"  # the same for a count, which depends too much on their ranges to assume any


class Unknowns(NamedTuple):
    """Variables that run over all integers that meet the conditions."""

    names: list[str]
    conditions: list[Expr]
    note: str  # what had to be assumed of them


def in_a_form(parts: Sequence[Expr], scope: Collection[str]) -> Unknowns | None:
    """Read a head that English such as "of the form" has been turned into."""
    match parts:
        case [Ref(name, (form, *subject)), *stated] if name in (_FORM, _COUNTED):
            if shared := free_variables(form) & {x.name for x in subject if isinstance(x, Var)}:
                raise FormulaError(f"{min(shared)} is the number itself; choose another letter here", form.at)
            if not (names := _new_letters([form], scope)):
                raise FormulaError("this form has no variable of its own", form.at)
            if stray := next((one for one in stated if not _new_letters([one], scope)), None):
                raise FormulaError("this speaks of no variable of the form; put it elsewhere", stray.at)
            return _started(
                [*dict.fromkeys([*names, *_new_letters(stated, scope)])], stated, form, name == _FORM
            )
    return None


def in_an_equation(parts: Sequence[Expr], scope: Collection[str], bound: set[str]) -> Unknowns | None:
    """Read a head whose equation or inequality has variables that nothing else gives a range."""
    for i, part in enumerate(parts):
        for side in part.operands if isinstance(part, Compare) and part.relations != ("!=",) else ():
            is_arithmetic = not any(isinstance(node, Ref | Call) for node in walk(side)) or not bound
            names = _new_letters([side], scope) if is_arithmetic and not isinstance(side, Var) else []
            missing = {*names} - bound
            is_meant = i == 0 or missing <= free_variables(*parts[:i], *parts[i + 1 :])
            if missing and is_meant and not (bound and missing & {"n", "e"}):
                others = (name for name in _new_letters(parts, scope) if name in bound)
                return _started([*dict.fromkeys([*names, *others])], parts, side)
    return None


def _new_letters(parts: Sequence[Expr], scope: Collection[str]) -> list[str]:
    free = free_variables(*parts) - {*scope}
    names = (node.name for part in parts for node in walk(part) if isinstance(node, Var))
    return [name for name in dict.fromkeys(names) if name in free and re.fullmatch(r"[a-z]_?\d*", name)]


def _started(names: list[str], parts: Sequence[Expr], form: Expr, may_assume: bool = True) -> Unknowns:
    """Let the variables of which nothing says where they start run from 0, and p over the primes."""
    stated = [link for part in parts for link in links(part)]
    assumed = _unstarted(names, stated)
    if "q" in assumed and "p" in names:
        raise FormulaError("say what p and q are, as in: where p and q are distinct primes", form.at)
    if assumed and _has_cross_term(form, {*assumed}):
        both = ", ".join(assumed)
        raise FormulaError(f"say whether {both} >= 0 is meant, or: where {both} are integers", form.at)
    from_zero = [name for name in assumed if name != "p"]
    if from_zero and not may_assume:
        example = f"{', '.join(from_zero)} >= 0; or where they are positive integers, or integers"
        raise FormulaError(f"say where the variables start, as in: with {example}", form.at)
    starts: list[Expr] = [compare(Var(name), ">=", ZERO) for name in from_zero]
    notes = [f"{', '.join(from_zero)} >= 0 is assumed; give a range if another was meant"] if starts else []
    if "p" in assumed:
        starts.append(Ref("isprime", (Var("p"),)))
        notes.append("p is taken to be prime")
    conditions = [link for link in stated if not _only_says_integer(link, names)]
    return Unknowns(names, [*starts, *conditions], "; ".join(notes))


def _unstarted(names: list[str], stated: list[Expr]) -> list[str]:
    """Name the variables that nothing bounds from below. In j < i, the start of j gives one to i."""
    started = {name for link in stated for name in _settled(link)}
    return [name for name in names if name not in started]


def _settled(link: Expr) -> Iterator[str]:
    """Yield a variable of which a condition says where it starts, or that it is any integer."""
    match link:
        case Compare((left, right), (relation,)):
            if isinstance(left, Var) and relation in ("=", ">", ">="):
                yield left.name
            if isinstance(right, Var) and relation in ("=", "<", "<="):
                yield right.name
        case Logic("or", choices):
            yield from set.intersection(*({*_settled(choice)} for choice in choices))
        case Ref(name, (Var(var),)):
            if name == "isinteger" or any(isinstance(entry, NamedSet) for entry in spelled(name)):
                yield var
        case Call("contains", (_, Var(var))):
            yield var


def _only_says_integer(link: Expr, names: list[str]) -> bool:
    match link:
        case Compare((Var(name), Var("Z")), ("=",)) | Ref("isinteger", (Var(name),)):
            return name in names
    return False


def _has_cross_term(form: Expr, names: set[str]) -> bool:
    """Tell a form such as x^2 + x*y + 2*y^2, where entries let the variables be negative as often as not."""
    held = [free_variables(term) & names for _, term in summands(form)]
    return len(held) == 3 and sorted(map(len, held)) == [1, 1, 2]
