"""Reading text however it was saved, and writing files so that no one sees half of one."""

import codecs
import io
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any, BinaryIO, NamedTuple

from oeis_tool.errors import FileError, OeisToolError

MAX_TEXT_BYTES = 20_000_000
MAX_LINE_LENGTH = 5_000_000
CACHE_VARIABLE = "OEIS_TOOL_CACHE"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("windows-1252", _as_windows_1252)


def encoding_of(start: bytes) -> str:
    r"""Name the encoding that a file's first bytes show.

    >>> encoding_of(b"1\x00 \x002\x00"), encoding_of(b"1 2")
    ('utf-16-le', 'utf-8')
    """
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    if len(start) >= 4 and start[0] and start[2] and not start[1] and not start[3]:
        return "utf-16-le"
    if len(start) >= 4 and start[1] and start[3] and not start[0] and not start[2]:
        return "utf-16-be"
    return "utf-8"


def decode_lines(stream: BinaryIO, name: str) -> Iterator[str]:
    """Yield the lines of a seekable stream, each with the LF, CRLF or CR that ended it.

    Bytes that are not UTF-8 are taken as Windows-1252. U+2028 does not end a line.
    """
    encoding = encoding_of(stream.read(4))
    stream.seek(0)
    errors = "windows-1252" if encoding.startswith("utf-8") else "replace"
    with io.TextIOWrapper(stream, encoding, errors, newline="") as text:
        while line := text.readline(MAX_LINE_LENGTH + 1):
            if "\0" in line:
                raise OeisToolError(f"{name} is not a text file; save it as plain text")
            if len(line) > MAX_LINE_LENGTH:
                raise OeisToolError(f"{name} has a line of more than {MAX_LINE_LENGTH:,} characters")
            yield line


def decode(data: bytes, name: str) -> str:
    """Return the text of `data`, with LF for every line end."""
    text = "".join(decode_lines(io.BytesIO(data), name))
    return text.replace("\r\n", "\n").replace("\r", "\n")


def read_lines(path: Path) -> Iterator[str]:
    """Yield the lines of a file of any size, as `decode_lines` does."""
    with explained("read", path), path.open("rb") as stream:
        source = stream if stream.seekable() else io.BytesIO(_read_whole(stream, path, MAX_TEXT_BYTES))
        yield from decode_lines(source, str(path))


class Decoded(NamedTuple):
    """A file's text, and what had to be assumed in reading it."""

    text: str
    notes: tuple[str, ...]


def read_decoded(path: Path, limit: int = MAX_TEXT_BYTES) -> Decoded:
    """Read a file of at most `limit` bytes, as `decode` does, noting an encoding that was guessed."""
    with explained("read", path), path.open("rb") as stream:
        data = _read_whole(stream, path, limit)
    return Decoded(decode(data, str(path)), tuple(_guessed_encoding(data, path)))


def read_text(path: Path, limit: int = MAX_TEXT_BYTES) -> str:
    """Return the text alone of `read_decoded`."""
    return read_decoded(path, limit).text


def _guessed_encoding(data: bytes, path: Path) -> Iterator[str]:
    if not encoding_of(data[:4]).startswith("utf-8"):
        return
    try:
        data.decode("utf-8")
    except UnicodeDecodeError as error:
        line = len(data[: error.end].splitlines())
        yield (
            f"{path}, line {line}, is not UTF-8 and is taken to be Windows-1252; "
            "if its letters come out wrong, save the file as UTF-8"
        )


def cache_folder() -> Path:
    """Name the folder for all that can be fetched or built again."""
    if setting := os.environ.get(CACHE_VARIABLE):
        return Path(os.path.expanduser(setting))
    from platformdirs import user_cache_path

    return user_cache_path("oeis-tool", appauthor=False)


def _read_whole(stream: BinaryIO, path: Path, limit: int) -> bytes:
    data = stream.read(limit + 1)
    if len(data) > limit:
        raise OeisToolError(f"{path} is larger than {limit // 10**6} MB, the limit for this kind of file")
    return data


@contextmanager
def explained(verb: str, path: Path) -> Iterator[None]:
    """Turn the system's error about a file into one of ours."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        in_the_way = next(filter(os.path.isfile, path.parents), None)
        cause = f"{in_the_way} is a file, not a folder" if in_the_way else error.strerror or error
        raise FileError(f"cannot {verb} {path}: {cause}") from error


class HeldFile(type(Path())):  # type: ignore[misc]  # before Python 3.12, Path itself cannot be a base
    """Bytes in memory that the readers here take for a file."""

    data = b""

    def open(self, *_: Any) -> BinaryIO:
        return io.BytesIO(self.data)

    def is_file(self) -> bool:
        return True

    def stat(self) -> os.stat_result:
        return os.stat_result((0, 0, 0, 0, 0, 0, len(self.data), 0, 0, 0))


def write_new(path: Path, data: bytes) -> None:
    """Write a file that must not exist yet, and leave none if that fails."""
    with explained("write", path):
        path.parent.mkdir(parents=True, exist_ok=True)
        stream = path.open("xb")
        try:
            with stream:
                stream.write(data)
        except BaseException:
            path.unlink(missing_ok=True)
            raise


@contextmanager
def replacing(path: Path) -> Iterator[IO[bytes]]:
    """Open a file that takes the place of `path` only if the block ends well."""
    with explained("write", path):
        path.parent.mkdir(parents=True, exist_ok=True)
        temporary = path.with_name(f".{path.name}.{os.getpid()}.tmp")
        try:
            with temporary.open("wb") as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            temporary.replace(path)
        finally:
            temporary.unlink(missing_ok=True)
