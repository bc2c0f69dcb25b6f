"""From the text of one expression to its tree.

Names stay as they were written, in `Var` and `Ref` nodes, until `linker.py` says what they mean.
"""

from collections.abc import Collection, Iterator
from functools import cache
from typing import Any, cast

from lark import Lark, Token, Tree, UnexpectedToken
from lark.lexer import Lexer
from platformdirs import user_cache_path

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
    try:
        # Not lark's default: that is a pickle in the temporary folder, which other users can write.
        tables = user_cache_path("oeis-tool", ensure_exists=True) / "grammar.tables"
        tables.touch()
    except OSError:
        tables = None
    return Lark.open(
        "grammar.lark", rel_to=__file__, parser="lalr", lexer=_Ready, cache=str(tables) if tables else False
    )


def parse(
    text: Text,
    variables: Collection[str] = (),
    functions: Collection[str] = (),
    doubts: list[str] | None = None,
) -> Expr:
    """Read an expression or a condition. Each reading that had to be chosen is added to `doubts`."""
    try:
        parsed = _grammar().parse(cast(str, tokenize(text, variables, functions)))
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
