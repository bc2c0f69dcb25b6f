"""The OEIS's two dumps: `stripped.gz` has every entry's terms, and `names.gz` its name."""

import gzip
import os
import re
import zlib
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import lru_cache
from hashlib import sha256
from pathlib import Path

from oeis_tool.errors import OeisToolError, UnavailableError
from oeis_tool.files import MAX_LINE_LENGTH, decode, explained
from oeis_tool.oeis.answers import Found, Origin
from oeis_tool.oeis.bfile import is_lfs_pointer
from oeis_tool.oeis.cache import origin_of
from oeis_tool.oeis.client import Progress, TooLargeError, WrongReply
from oeis_tool.oeis.entry import Entry
from oeis_tool.oeis.sources import Sources
from oeis_tool.text import parse_terms

STRIPPED, NAMES = "stripped.gz", "names.gz"
MAX_PACKED_BYTES = 200_000_000
MAX_UNPACKED_BYTES = 300_000_000
INDEX_VERSION = 1

TERMS_LINE = re.compile(rb"^(A[0-9]{6}) ,(-?[0-9]+(?:,-?[0-9]+){0,9999}),?\r?$", re.MULTILINE)
_NAME_LINE = re.compile(rb"^A[0-9]{6} [^,]", re.MULTILINE)
_BLOCK = 1 << 20


@dataclass(frozen=True)
class Dumps:
    """The dumps at hand. Terms can be looked up without names."""

    stripped: Path
    names: Path | None
    origin: Origin
    cache: Path

    @property
    def index_folder(self) -> Path:
        """Where the index of these very files is, or will be. Its parent holds only their older indexes."""
        files = [path.stat() for path in (self.stripped, self.names) if path]
        state = INDEX_VERSION, [(file.st_size, file.st_mtime_ns) for file in files]
        return self.cache / "index" / _digest(self.stripped.resolve()) / _digest(state)

    def unpacked(self, dump: Path) -> Path:
        """The index's copy of a dump, which is quicker to read, if there is one; else the dump."""
        copy = self.index_folder / dump.stem
        return copy if os.path.isfile(copy) else dump

    def lines_starting(self, first_terms: str) -> Iterator[tuple[str, str]]:
        """Yield the A-number and the terms of each entry that starts with terms such as "1,2,3"."""
        start = f" ,{first_terms},".encode()
        for block in term_blocks(self.unpacked(self.stripped)):
            place = -1
            while (place := block.find(start, place + 1)) >= 0:
                if match := TERMS_LINE.match(block, block.rfind(b"\n", 0, place) + 1):
                    yield match[1].decode(), match[2].decode()

    def names_of(self, a_numbers: Collection[str]) -> dict[str, str]:
        """Find the names of a few entries."""
        if not self.names or not a_numbers:
            return {}
        wanted = re.compile(rf"\n({'|'.join(a_numbers)}) (.*)".encode())
        return {
            match[1].decode(): decode(match[2], str(self.names)).strip()
            for block in blocks(self.unpacked(self.names))
            for match in wanted.finditer(b"\n" + block)
        }


def dumps_at_hand(sources: Sources) -> Dumps | None:
    """Find the dumps in the mirror, or else in the cache. No request is made."""
    cache = sources.cache.folder
    if sources.mirror and (stripped := _real_file(sources.mirror / STRIPPED)):
        names = _real_file(sources.mirror / NAMES) or _real_file(cache / NAMES)
        return Dumps(stripped, names, Origin("mirror"), cache)
    if stripped := _real_file(cache / STRIPPED):
        return Dumps(stripped, _real_file(cache / NAMES), origin_of(stripped), cache)
    return None


def entry_in_dump(sources: Sources, a_number: str) -> Found[Entry] | None:
    """Make do with the dump for an entry that is not at hand. It has no offsets; the user must give one."""
    dumps = dumps_at_hand(sources)
    terms = _terms_of(dumps.unpacked(dumps.stripped), a_number) if dumps else ()
    if not dumps or not terms:
        return None
    if a_number not in sources.offsets:
        raise UnavailableError(
            f"the entry {a_number} is not at hand, and {STRIPPED} has its terms but not its offset; "
            f"give the index of its first term with --offset-of {a_number}=N"
        )
    return Found(Entry(a_number, terms=terms, offset=sources.offsets[a_number]), dumps.origin)


def _terms_of(dump: Path, a_number: str) -> tuple[int, ...]:
    with explained("read", dump):
        return _scanned(dump.resolve(), dump.stat().st_mtime_ns, a_number)


@lru_cache(maxsize=1024)
def _scanned(dump: Path, _version: int, a_number: str) -> tuple[int, ...]:
    """Search a dump once for a number, though a review asks for it in every reading of a line."""
    start = f"{a_number} ,".encode()
    for block in term_blocks(dump):
        place = block.find(start)
        if place >= 0 and (match := TERMS_LINE.match(block, place)):
            return tuple(parse_terms(match[2].decode()))
    return ()


def fetch_dump(sources: Sources, name: str, progress: Progress | None = None) -> bool:
    """Bring one dump in the cache up to date, and say whether it had changed."""
    if sources.offline:
        raise UnavailableError(
            "the dumps cannot be fetched offline; use --online, or unset OEIS_TOOL_OFFLINE"
        )
    copy, line = sources.cache.folder / name, TERMS_LINE if name == STRIPPED else _NAME_LINE

    def whole(path: Path) -> Path:
        if not _is_sound(path, line):
            raise WrongReply(f"sent a {name} that is damaged or is not a dump")
        return path

    revalidate = copy.is_file() and _is_sound(copy, line)
    outcome = sources.cache.refresh(f"/{name}", copy, whole, MAX_PACKED_BYTES, revalidate, progress)
    if outcome == "absent":
        raise sources.client.failure(f"has no {name}")
    return outcome == "fetched"


def blocks(path: Path) -> Iterator[bytes]:
    """Yield a dump in blocks of whole lines. It may be unpacked already, as browsers and proxies leave it."""
    with explained("read", path), path.open("rb") as file:
        stream = gzip.GzipFile(fileobj=file) if file.peek(2).startswith(b"\x1f\x8b") else file
        size = 0
        try:
            while block := stream.read(_BLOCK) + stream.readline(MAX_LINE_LENGTH):
                size += len(block)
                if size > MAX_UNPACKED_BYTES:
                    limit = MAX_UNPACKED_BYTES // 10**6
                    raise TooLargeError(f"{path} unpacks to more than {limit} MB, the limit for a dump")
                yield block
        except (EOFError, zlib.error, gzip.BadGzipFile) as error:
            raise OeisToolError(
                f"{path} is damaged ({error}); replace it, or run `oeis-tool sync`"
            ) from error


def term_blocks(path: Path) -> Iterator[bytes]:
    """Yield the `blocks` of a dump of terms. A file without terms must not pass for an empty OEIS."""
    has_terms = False
    for block in blocks(path):
        has_terms = has_terms or bool(TERMS_LINE.search(block))
        yield block
    if not has_terms:
        raise OeisToolError(f"{path} has no lines such as `A000045 ,0,1,1,2,`")


def _is_sound(path: Path, line: re.Pattern[bytes]) -> bool:
    """Say whether a file has such lines, and unpacks to its end."""
    try:
        return sum(bool(line.search(block)) for block in blocks(path)) > 0
    except TooLargeError:
        raise
    except OeisToolError:
        return False


def _real_file(path: Path) -> Path | None:
    # Unlike `Path.is_file`, this takes a folder that may not be read for an empty one.
    return path if os.path.isfile(path) and not is_lfs_pointer(path) else None


def _digest(value: object) -> str:
    return sha256(ascii(value).encode()).hexdigest()[:16]
