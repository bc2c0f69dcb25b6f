"""FLINT, imported when it is first used: that takes a fifth of a small job, which may never need it."""

from collections.abc import Callable
from importlib import import_module
from typing import Any, TypeVar

T = TypeVar("T")


class _OnFirstUse:
    def __init__(self, module: str) -> None:
        self._module = module

    def __getattr__(self, name: str) -> Any:
        value = getattr(import_module(self._module), name)
        setattr(self, name, value)
        return value


flint: Any = _OnFirstUse("flint")


def call(function: Callable[..., T], *args: object, is_long: bool, scratch: str = "") -> T:
    """Call one of FLINT's operations; a long one in a second process, where it can be stopped."""
    if not is_long:
        return function(*args)
    from oeis_tool.apart import apart  # which imports subprocess

    return apart(function, *args, scratch=scratch)
