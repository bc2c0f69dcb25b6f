"""A lock between processes, which the system frees when its holder dies."""

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from oeis_tool.errors import UnavailableError


@contextmanager
def locked(path: Path, if_held: str) -> Iterator[None]:
    """Hold the lock file `path` and remove it afterwards, or fail at once with the message `if_held`."""
    while True:
        with path.open("ab") as stream:
            if not _acquire(stream):
                raise UnavailableError(if_held)
            if not _is_at(stream, path):
                continue  # its last holder removed it just now
            try:
                yield
            finally:
                if sys.platform == "win32":
                    stream.close()  # an open file cannot be removed there
                with suppress(OSError):
                    path.unlink()
            return


def _acquire(stream: IO[bytes]) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(stream.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
            os.register_at_fork(after_in_child=stream.close)  # or a worker would hold the lock too
    except OSError as error:
        if error.errno in (errno.EACCES, errno.EAGAIN):
            return False
        raise
    return True


def _is_at(stream: IO[bytes], path: Path) -> bool:
    try:
        return os.path.samestat(os.fstat(stream.fileno()), path.stat())
    except FileNotFoundError:
        return False
