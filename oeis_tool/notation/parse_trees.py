"""Looking into lark's parse trees, and regrouping them where the grammar cannot see far enough."""

from typing import Any

from lark import Tree

Parsed = Any  # lark's Tree, whose children are trees, tokens or None


def mod_in(term: Parsed) -> int:
    """Return the position of "mod" among the parts of a product, or 0."""
    return term.children.index("mod") if term.data == "product" and "mod" in term.children[1::2] else 0


def around_mod(left: Parsed, right: Parsed) -> list[Parsed]:
    """Cut the right side of x == r + 1 mod 2*m + 1 at its "mod", unless the left has a remainder too."""
    parts = right.children if right.data == "sum" else [right]
    found = [i for i in range(0, len(parts), 2) if mod_in(parts[i])]
    if len(found) != 1 or any(mod_in(part) for part in left.iter_subtrees()):
        return []
    i = found[0]
    cut, product = mod_in(parts[i]), parts[i].children
    before, after = Tree("product", product[:cut]), Tree("product", product[cut + 1 :])
    return [Tree("sum", [*parts[:i], before]), Tree("sum", [after, *parts[i + 1 :]])]


def unwrapped(tree: Parsed) -> Parsed:
    """Pass through round brackets, and through sums and products of one part."""
    if tree.data == "group" and tree.children[0] == "(" and len(tree.children[1].children) == 1:
        return unwrapped(tree.children[1].children[0])
    if tree.data in ("sum", "product") and len(tree.children) == 1:
        return unwrapped(tree.children[0])
    return tree


def members(tree: Parsed) -> list[Parsed]:
    """List the members of a set such as {1, 3}; of anything else, none."""
    tree = unwrapped(tree)
    listed = tree.children[1].children if tree.data == "group" and tree.children[0] == "{" else []
    return listed if len(listed) > 1 else []


def is_list(tree: Parsed) -> bool:
    """Tell what can follow "in" as a list. The members of {1, 3} are compared one by one; Z is no list."""
    tree = unwrapped(tree)
    if tree.data == "variable":
        return bool(tree.children[0] != "Z")
    return tree.data in ("call", "span", "builder") or bool(in_square_brackets(tree))


def in_square_brackets(tree: Parsed) -> list[Parsed]:
    """List the items of [1, 2, 3]; of anything else, none."""
    tree = unwrapped(tree)
    return tree.children[1].children if tree.data == "group" and tree.children[0] == "[" else []


def bare_sides(item: Parsed) -> list[str]:
    """Name the variables that an item of a head may bring in: the k of k=1..n, of 1 <= k <= n and of k|n."""
    tree = unwrapped(item)
    if tree.data == "conjunction":
        return [name for part in tree.children for name in bare_sides(part)]
    if tree.data not in ("interval", "comparison", "divisibility"):
        return []
    sides = tree.children[::2] if tree.data == "comparison" else tree.children[:1]
    parts = (
        part for side in map(unwrapped, sides) for part in (side.children if side.data == "power" else [side])
    )
    return [str(part.children[0]) for part in parts if part.data == "variable"]


def is_exact_divisor(tree: Parsed) -> bool:
    return bool(tree.data == "divisibility" and tree.children[1] == "||")


def extended(tree: Parsed, terms: list[Parsed]) -> Parsed:
    """Copy a product that ends in a fold, with more signs and terms in the body of that fold."""
    *before, last = tree.children
    return Tree(
        tree.data, [*before, Tree("sum", [last, *terms]) if tree.data == "fold" else extended(last, terms)]
    )
