"""The digest by which a checkpoint knows its definition.

The words are part of the checkpoint's format. Changing one would make saved searches start again, so
a class of the tree whose name or fields change must keep its old record here.
"""

import hashlib
from collections.abc import Iterable, Iterator
from typing import Any, cast

from oeis_tool.tree.nodes import Call, Fold, Node, Unknown
from oeis_tool.tree.spec import Spec


def digest(words: Iterable[str]) -> str:
    return hashlib.sha256("\0".join(words).encode(errors="backslashreplace")).hexdigest()


def spelled_out(spec: Spec) -> Iterator[str]:
    """Yield all that decides a definition's terms, and nothing of its spacing or of where it is kept."""
    yield f"offset {spec.offset}"
    pending: list[object] = [
        *(spec.functions[name] for name in sorted(spec.functions, reverse=True)),
        spec.form,
    ]
    while pending:
        record = pending.pop()
        word, *fields = record if isinstance(record, list) else _record(cast(Node, record))
        yield word
        yield from map(_shape, fields)
        parts = (part for field in fields for part in (field if isinstance(field, tuple) else (field,)))
        pending += reversed([part for part in parts if isinstance(part, Node | list)])
    for name in sorted(spec.uses):
        if not spec.uses[name].is_built_in:  # its A-number says what its terms are
            yield f"uses {name} {digest(spelled_out(spec.uses[name]))}"


def _record(node: Node) -> list[Any]:
    """List a node's word and its fields. A field that is such a list counts as a node."""
    match node:
        case Fold(op, variables, over, condition, body):
            return ["Big", op, _collection(variables, over), condition, body]
        case Unknown(name, args):
            return ["Ref", name, args]
    return [type(node).__name__, *node.parts().values()]


def _collection(variables: tuple[str, ...], over: Call) -> list[Any]:
    match over.name:
        case "range":
            return ["Range", *variables, *over.args]
        case "divisors":
            return ["Divisors", *variables, *over.args]
        case "primefactors":
            return ["PrimePowers", *variables, None, *over.args]
        case "primepowers":
            return ["PrimePowers", *variables, *over.args]
    return ["Collection", variables, over]


def _shape(value: object) -> str:
    match value:
        case Node() | list():
            return "_"
        case tuple():
            return f"({','.join(map(_shape, value))})"
        case int():
            return hex(value)
    return repr(value)
