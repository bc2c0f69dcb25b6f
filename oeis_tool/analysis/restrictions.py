"""Taking apart the condition on a partition or its kin: what it says of each part, and of their number."""

from dataclasses import dataclass, field

from oeis_tool.tree.conditions import MIRRORED, all_of, links
from oeis_tool.tree.make import call, compare
from oeis_tool.tree.nodes import Call, Compare, Expr, Fold, Logic, Node, Not, Relation, Var
from oeis_tool.tree.variables import free_variables, fresh, substitute
from oeis_tool.tree.walk import rewrite, walk


@dataclass
class Restrictions:
    """The parts of a permutation are the lengths of its cycles; those of a set partition, of its blocks."""

    part: Var  # a variable that is new to the fold
    each_part: list[Expr] = field(default_factory=list)
    each_multiplicity: list[Expr] = field(default_factory=list)  # in the same variable
    are_distinct: bool = False
    number: list[tuple[Relation, Expr]] = field(default_factory=list)  # of parts
    others: list[Expr] = field(default_factory=list)

    @property
    def allowed(self) -> Expr | None:
        return all_of(self.each_part)


def restrictions(fold: Fold) -> Restrictions:
    """Sort the conjuncts of a fold's condition by what they speak of."""
    member = Var(fold.variables[0])
    names = {node.name for node in walk(fold) if isinstance(node, Var)}
    found = Restrictions(Var(fresh("k", names | {member.name})))
    parts = call("cyclelengths", member) if fold.over.name == "permutations" else member
    for link in links(fold.condition):
        if not _take(found, _with_the_member_first(link, member), member, parts, fold.over.name):
            found.others.append(link)
    return found


def _with_the_member_first(link: Expr, member: Var) -> Expr:
    match link:
        case Compare((left, right), (relation,)) if member.name not in free_variables(left):
            return compare(right, MIRRORED.get(relation, relation), left)
    return link


def _take(found: Restrictions, link: Expr, member: Var, parts: Expr, collection: str) -> bool:
    test: Expr
    match link:
        case Compare((Call("length", (whole,)), bound), (relation,)) if whole == parts:
            is_fixed = member.name not in free_variables(bound)
            found.number += [(relation, bound)] * is_fixed
            return is_fixed
        case Call("isdistinct", (whole,)) if whole == parts:
            found.are_distinct = True
            return True
        case Not(Call("contains", (whole, x))) if whole == parts:
            each, test = found.each_part, compare(found.part, "!=", x)
        case Compare((Fold("Max" | "Min" as op, over=over) as extreme, bound), (relation,)):
            says_it_of_each = relation in (("<", "<=") if op == "Max" else (">", ">="))
            if not (says_it_of_each and extreme.is_plain and over == call("members", parts)):
                return False
            each, test = found.each_part, compare(found.part, relation, bound)
        case Fold("All", (x,), Call("members", (whole,)), condition, body):
            if whole not in (parts, call("multiplicities", parts)):
                return False
            each = found.each_part if whole == parts else found.each_multiplicity
            said = Logic("or", (Not(condition), body)) if condition else body
            test = (
                _of_a_block(said, x, found.part)
                if collection == "setpartitions"
                else substitute(said, {x: found.part})
            )
            if x in free_variables(test):
                return False
        case _:
            return False
    if member.name in free_variables(test):
        return False
    each.append(test)
    return True


def _of_a_block(said: Expr, block: str, size: Var) -> Expr:
    def by_size(node: Node) -> Var | None:
        return size if node == call("length", Var(block)) else None

    return rewrite(said, by_size)
