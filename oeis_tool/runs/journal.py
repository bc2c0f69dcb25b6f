"""The lines of a file in the making, kept beside it with their checkpoint until they take its place."""

import hashlib
import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from io import FileIO
from itertools import chain, count
from pathlib import Path
from typing import IO

from oeis_tool.files import replacing
from oeis_tool.runs.checkpoint import Mark
from oeis_tool.runs.goal import Point

_CHUNK_BYTES = 1 << 20


class Journal:
    """`part` holds the lines so far. Once it has become `target`, a checkpoint speaks of that."""

    def __init__(self, target: Path, suffix: str = "") -> None:
        self.target = target
        self.part, self.checkpoint, self.lock = (
            target.with_name(f".{target.name}.{kind}{suffix}") for kind in ("part", "checkpoint", "lock")
        )
        self.mark: Mark | None = None  # the latest place from which a run could go on
        self.size = 0
        self._hash = hashlib.sha256()
        self._stream: FileIO | None = None

    def holder_of(self, mark: Mark) -> Path | None:
        """Find the file that begins with the very bytes that a checkpoint vouches for."""
        for path in (self.part, self.target):
            if path.is_file() and path.stat().st_size >= mark.size:
                found = hashlib.sha256()
                for chunk in read_chunks(path, mark.size):
                    found.update(chunk)
                if found.hexdigest() == mark.sha256:
                    return path
        return None

    def earlier(self) -> list["Journal"]:
        """List the work that has been set aside."""
        start = f"{self.checkpoint.name}.old"
        names = sorted(name for name in os.listdir(self.target.parent) if name.startswith(start))
        return [Journal(self.target, name.removeprefix(self.checkpoint.name)) for name in names]

    def set_aside(self, word: str = "old") -> "Journal":
        """Keep work that this run cannot use under names that are still free."""
        places = (Journal(self.target, f".{word}{number}") for number in chain([""], count(2)))
        free = next(place for place in places if not (place.part.exists() or place.checkpoint.exists()))
        self.move_to(free)
        return free

    def move_to(self, other: "Journal") -> None:
        for ours, theirs in ((self.part, other.part), (self.checkpoint, other.checkpoint)):
            if ours.exists():
                ours.replace(theirs)

    @contextmanager
    def opened(self, keep: bool) -> Iterator[None]:
        """Start writing. With `keep`, `part` already holds the lines that will be passed to `add_saved`."""
        if not keep:
            self.part.unlink(missing_ok=True)
        with FileIO(self.part, "r+" if keep else "x+") as self._stream:
            yield

    def add_saved(self, text: bytes) -> None:
        """Pass over lines that are in `part` already."""
        self._hash.update(text)
        self.size += len(text)

    def add(self, text: bytes) -> None:
        assert self._stream
        self._stream.seek(self.size)
        unwritten = memoryview(text)
        while unwritten:
            unwritten = unwritten[self._stream.write(unwritten) :]
        self.add_saved(text)

    def reach(self, point: Point) -> None:
        # One assignment, so that Ctrl-C at any moment leaves a mark that is true.
        self.mark = Mark(point, self.size, self._hash.hexdigest())

    def sync(self) -> None:
        with self.part.open("ab") as stream:
            os.fsync(stream.fileno())

    def publish(self) -> None:
        """Put the lines in the target's place."""
        os.truncate(self.part, self.size)
        self.sync()
        if self.target.exists():
            self.part.chmod(stat.S_IMODE(self.target.stat().st_mode))
        self.part.replace(self.target)

    def publish_copy(self) -> None:
        """Do so when `part` holds later lines too, which stay there."""
        with replacing(self.target) as stream:
            stream.writelines(read_chunks(self.part, self.size))


def read_chunks(path: Path, size: int) -> Iterator[bytes]:
    """Yield a file's first `size` bytes, in chunks of whole lines."""
    with path.open("rb") as stream:
        while size and (chunk := _whole_lines(stream, size)):
            size -= len(chunk)
            yield chunk


def _whole_lines(stream: IO[bytes], most: int) -> bytes:
    chunk = stream.read(min(most, _CHUNK_BYTES))
    return chunk if chunk.endswith(b"\n") else chunk + stream.readline(most - len(chunk))
