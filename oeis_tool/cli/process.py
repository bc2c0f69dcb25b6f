"""The command line as a process of its own: its streams, and the way it ends."""

import os
import sys
from typing import TextIO

import click

from oeis_tool.cli.output import last_word
from oeis_tool.errors import UnavailableError


def run_as_process(main: click.Command) -> None:
    sys.stdout, sys.stderr = lossless(sys.stdout), lossless(sys.stderr)
    try:
        main(prog_name="oeis-tool")
    except Exception as error:
        # Python's own exit code is 1, which a script would take for a difference.
        last_word(f"Error: a fault in oeis-tool itself, at {_place(error)}: {type(error).__name__}: {error}")
        sys.exit(UnavailableError.exit_code)
    finally:
        _drop_unwritten(sys.stdout)
        _drop_unwritten(sys.stderr)


def lossless(stream: TextIO | None) -> TextIO:
    """Give a file or a pipe UTF-8, where Windows would spoil most names with a code page.

    It also gets a buffer: without one, Python does not notice that a write was cut short.
    """
    if stream is None:
        return open(os.devnull, "w", encoding="utf-8")
    if stream.isatty():
        stream.reconfigure(errors="backslashreplace")  # type: ignore[attr-defined]
        return stream
    encoding = stream.encoding if os.environ.get("PYTHONIOENCODING") else "utf-8"
    return open(stream.fileno(), "w", 1, encoding, "backslashreplace", closefd=False)


def _drop_unwritten(stream: TextIO) -> None:
    """A write that failed has been reported. Python would try again on its way out, and complain."""
    try:
        stream.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _place(error: Exception) -> str:
    from traceback import extract_tb

    frame = extract_tb(error.__traceback__)[-1]
    return f"{frame.filename}, line {frame.lineno}"
