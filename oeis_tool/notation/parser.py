"""From the text of one expression to its tree.

Names stay as they were written, in `Var` and `Ref` nodes, until `linker.py` says what they mean.
"""

import os
import stat
import sys
from collections.abc import Collection, Iterator
from functools import cache
from typing import Any, cast

from lark import Lark, Token, Tree, UnexpectedToken
from lark.lexer import Lexer

from oeis_tool.files import cache_folder
from oeis_tool.notation.text import Text
from oeis_tool.notation.tokens import tokenize
from oeis_tool.notation.transformer import Transformer
from oeis_tool.tree.nodes import Expr
from oeis_tool.tree.places import FormulaError, LimitError
from oeis_tool.tree.walk import allow_deep_trees, depth

MAX_DEPTH = 600  # of the tree, where a sum of 600 terms is that deep


class _Ready(Lexer):
    """Hands lark the tokens that `tokenize` made."""

    def __init__(self, _: object) -> None:
        pass

    def lex(self, tokens: Any) -> Iterator[Token]:  # type: ignore[override]
        yield from tokens


@cache
def _grammar() -> Lark:
    allow_deep_trees()
    return Lark.open("grammar.lark", rel_to=__file__, parser="lalr", lexer=_Ready, cache=_tables() or False)


def _tables() -> str | None:
    """Name the file in which lark may keep its tables. They are a pickle, so it must be the user's own."""
    path = cache_folder() / "grammar.tables"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch(0o600)
        status = path.stat()
    except OSError:
        return None
    if sys.platform != "win32" and (status.st_uid != os.getuid() or status.st_mode & stat.S_IWOTH):
        return None
    return str(path)


def parse(
    text: Text,
    variables: Collection[str] = (),
    functions: Collection[str] = (),
    doubts: list[str] | None = None,
    lists: Collection[str] = (),
) -> Expr:
    """Read an expression or a condition. Each reading that had to be chosen is added to `doubts`."""
    try:
        parsed = _grammar().parse(cast(str, tokenize(text, variables, functions, lists)))
    except UnexpectedToken as error:
        token, end = error.token, len(text.chars)
        if token.type == "$END":
            raise FormulaError("the formula ends too early", text.place(end, end)) from None
        at = text.place(token.start_pos or 0, token.end_pos or end)
        raise FormulaError(f"unexpected {at.quote!r}", at) from None
    too_deep = LimitError(f"a formula may chain or nest {MAX_DEPTH} operations, no more", text.at)
    if _depth(parsed) > 2 * MAX_DEPTH:  # early, as building a long chain takes quadratic time
        raise too_deep
    try:
        expr = Transformer(text, [] if doubts is None else doubts).build(parsed, frozenset(variables))
    except RecursionError:
        raise too_deep from None
    if depth(expr) > MAX_DEPTH:
        raise too_deep
    return expr


def _depth(tree: Tree[Token]) -> int:
    """Bound the depth of the nodes that a parse tree will give, where a flat sum becomes a chain."""
    deepest, pending = 0, [(tree, 0)]
    while pending:
        tree, above = pending.pop()
        below = above + max(len(tree.children) // 2, 1)
        pending += [(child, below) for child in tree.children if isinstance(child, Tree)]
        deepest = max(deepest, below)
    return deepest
