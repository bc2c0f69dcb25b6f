"""The options that say where OEIS content comes from."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any

import click

from oeis_tool.files import CACHE_VARIABLE
from oeis_tool.oeis.sources import DEFAULT_URL, Sources

# `Sources` reads the variables, so that they mean the same in a notebook.
_OPTIONS = (
    click.option(
        "--offline/--online",
        default=None,
        help="Make no request; the mirror and the cache still serve. [OEIS_TOOL_OFFLINE=1]",
    ),
    click.option(
        "--mirror", metavar="FOLDER", help="A local copy of the OEIS, tried first. [OEIS_TOOL_MIRROR]"
    ),
    click.option("--cache", metavar="FOLDER", help="Where downloads are kept. [OEIS_TOOL_CACHE]"),
    click.option("--url", metavar="URL", help=f"The OEIS, by default {DEFAULT_URL}. [OEIS_TOOL_URL]"),
    click.option(
        "--offset-of",
        metavar="A123456=N",
        multiple=True,
        help="Offline, the offset of an entry that only stripped.gz has. [OEIS_TOOL_OFFSET_OF]",
    ),
)


def source_options(function: Callable[..., Any]) -> Callable[..., Any]:
    """Add --offline, --mirror and the like to a command, which receives them as `sources`."""

    @wraps(function)
    def with_sources(
        *args: Any,
        url: str | None,
        cache: str | None,
        mirror: str | None,
        offline: bool | None,
        offset_of: tuple[str, ...],
        **others: Any,
    ) -> Any:
        sources = Sources(url, cache, mirror, offline, ",".join(offset_of))
        with _caching_in(cache):
            return function(*args, sources=sources, **others)

    for option in reversed(_OPTIONS):
        option(with_sources)
    return with_sources


@contextmanager
def _caching_in(folder: str | None) -> Iterator[None]:
    """Let --cache reach what has no `Sources`: the grammar's tables, here and in worker processes."""
    before = os.environ.get(CACHE_VARIABLE, "")
    os.environ[CACHE_VARIABLE] = folder or before
    try:
        yield
    finally:
        os.environ[CACHE_VARIABLE] = before
