"""Reading b-files as contributors really write them, one line at a time."""

import re
from collections import deque
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from oeis_tool.errors import OeisToolError
from oeis_tool.files import encoding_of, explained, read_lines
from oeis_tool.oeis.irregularities import Irregularity, Tally
from oeis_tool.text import MINUS_SIGNS, one_line, to_int

MAX_BFILE_BYTES = 2_000_000_000
UPLOAD_BYTES = 10_000_000
ADVISED_DIGITS = 1000

_CLEAN = re.compile(r"(0|-?[1-9][0-9]{0,99}) (0|-?[1-9][0-9]{0,499})\n")
_LOOSE = re.compile(r'"?([-+]?[0-9]{1,100})"?(?:\s*+[,;]\s*+|\s++)"?([-+]?[0-9]++|\?+)"?[\s,;]*+')
_PADDED = re.compile(r"\+|-0|0[0-9]")
_NUMERIC = re.compile(r'"?[-+]?[0-9]')
_MARKER = re.compile(r"#.{0,20}b-file synthesized from sequence entry")
_DATA_LINES = 300  # more than any entry's Data would fill
_TO_ASCII = str.maketrans(dict.fromkeys(MINUS_SIGNS, "-") | dict.fromkeys("\ufeff\u200b", ""))
_LFS_POINTER = b"version https://git-lfs."


def bfile_name(a_number: str) -> str:
    """Name an entry's b-file.

    >>> bfile_name("A000045")
    'b000045.txt'
    """
    return f"b{a_number[1:]}.txt"


def link_line(a_number: str, author: str, first: int, last: int, title: str | None = None) -> str:
    """Write the line of the Links field for a b-file with the indices `first` to `last`.

    A `title` such as "Rows n = 0..50, flattened" takes the place of the usual one.

    >>> link_line("A000203", "Your Name", 1, 100)
    'Your Name, <a href="/A000203/b000203.txt">Table of n, a(n) for n = 1..100</a>'
    """
    name = one_line(author).strip("_").replace("<", "&lt;").replace(">", "&gt;")
    title = title or f"Table of n, a(n) for n = {first}..{last}"
    return f'{name}{", " if name else ""}<a href="/{a_number}/{bfile_name(a_number)}">{title}</a>'


def is_lfs_pointer(path: Path) -> bool:
    """Say whether a file is only the stub that a clone without Git LFS holds."""
    return _start(path).startswith(_LFS_POINTER)


def lfs_advice(a_number: str | None) -> str:
    """Say how to fetch a b-file into a clone of oeisdata, whose settings make a plain pull skip them all."""
    path = f"files/{a_number[:4]}/{bfile_name(a_number)}" if a_number else "PATH"
    return f"at the top of the clone, run `git lfs fetch -X= -I={path}`, then `git lfs checkout {path}`"


def number_of_bfile(path: Path) -> str | None:
    """Give the A-number in a file's name.

    >>> number_of_bfile(Path("b000045.txt")), number_of_bfile(Path("upload.txt"))
    ('A000045', None)
    """
    match = re.match(r"(?i)[ab]([0-9]{6})(?![0-9]|-[a-z])", path.stem)
    return f"A{match[1]}" if match else None


def looks_like_bfile(path: Path) -> bool:
    """Tell a b-file from an entry, by its name or else by its first lines."""
    if re.fullmatch(r"b[0-9]{6}\.txt", path.name.lower()) or is_lfs_pointer(path):
        return True
    lines = [text for line in _first_lines(path, 200) if (text := line.partition("#")[0].strip())]
    pairs = [bool(_LOOSE.fullmatch(line.translate(_TO_ASCII))) for line in lines]
    is_entry = any(re.match(r"%[A-Z] |(?i:data|offset)\b(?!\s+[A-Za-z])|[\[{]", line) for line in lines)
    return not is_entry and any(pairs) and 2 * sum(pairs) >= len(pairs)


class BFile:
    """A b-file on disk. Iterating streams its pairs (index, term), in the file's order.

    The other attributes describe the pass so far. Lines that cannot be read are passed over and counted
    in `unread`: a file with any has not been compared in full. A file with no terms is an error, unless
    it is `synthesized`.
    """

    def __init__(self, path: Path, name: str | None = None) -> None:
        self.path = path
        self.name = name or str(path)
        self._is_marked = any(_MARKER.match(line.strip()) for line in _first_lines(path, 5))
        self._is_long = self._is_marked and len(_first_lines(path, _DATA_LINES + 1)) > _DATA_LINES
        self._rewind()

    def _rewind(self) -> None:
        self.count = 0  # of terms
        self.first: int | None = None  # the first index
        self.last: int | None = None  # the latest index
        self.line = 0  # the number of the latest line
        self.characters = 0  # read so far; beside `size`, a measure of progress
        self._tally = Tally()

    @property
    def synthesized(self) -> bool:
        """Whether the server made it from the entry's own terms, so that it is no further evidence.

        People extend such a file and leave its first line in, so a long one is not taken at its word.
        """
        return self._is_marked and not self._is_long and self.count <= _DATA_LINES

    @property
    def size(self) -> int:
        """The file's size in bytes."""
        with explained("read", self.path):
            return self.path.stat().st_size

    @property
    def irregularities(self) -> list[Irregularity]:
        """All that makes the file unfit to upload, one item for each rule."""
        return self._tally.irregularities()

    @property
    def unread(self) -> int:
        """The number of lines that may hold a term but could not be read."""
        return self._tally.counts.get("unreadable", 0)

    def check(self) -> list[Irregularity]:
        """Read the whole file for its irregularities alone."""
        deque(self, maxlen=0)
        return self.irregularities

    def __iter__(self) -> Iterator[tuple[int, int]]:
        self._rewind()
        self._check_file()
        expected = None
        for line in read_lines(self.path):
            self.line += 1
            self.characters += len(line)
            term: int | None
            if match := _CLEAN.fullmatch(line):
                index, term = int(match[1]), int(match[2])
            elif pair := self._read_loosely(line):
                index, term = pair
            else:
                continue
            if index != expected:
                self._check_step(index)
            self.last, expected = index, index + 1
            if term is not None:
                self.count += 1
                yield index, term
        if not self.count and not self.synthesized:
            unread = [
                f" ({item.place}: {item.problem})"
                for item in self.irregularities
                if item.rule == "unreadable"
            ]
            raise OeisToolError(
                f"{self.name} has no terms{''.join(unread)}; a b-file's lines are `index term`"
            )

    def _check_file(self) -> None:
        if self.size > MAX_BFILE_BYTES:
            raise OeisToolError(
                f"{self.name} is larger than {MAX_BFILE_BYTES // 10**6:,} MB, the limit for a b-file"
            )
        if is_lfs_pointer(self.path):
            advice = lfs_advice(number_of_bfile(self.path))
            raise OeisToolError(f"{self.name} is a Git LFS pointer, not a b-file; {advice}")
        if (encoding := encoding_of(_start(self.path))) != "utf-8":
            problem = "a byte-order mark" if encoding == "utf-8-sig" else f"saved as {encoding[:6].upper()}"
            self._tally.add("encoding", None, problem)
        if self.size > UPLOAD_BYTES:
            self._tally.add("size", None, f"{self.size / 10**6:.1f} MB")

    def _check_step(self, index: int) -> None:
        if self.last is None:
            self.first = index
        else:
            rule = "gap" if index > self.last else "repeated-index" if index == self.last else "order"
            self._note(rule, f"{'a gap: ' * (rule == 'gap')}index {index} follows {self.last}")

    def _read_loosely(self, line: str) -> tuple[int, int | None] | None:
        """Read a line that is not plainly `index term`. An unknown term is None."""
        text = self._bare(line)
        content, hash_sign, _ = text.partition("#")
        if match := _LOOSE.fullmatch(content.strip()):
            index, term = match.groups()
            if hash_sign:
                self._note("inline-comment", "a comment after the term")
            elif text != f"{index} {term}":
                self._note("spacing", "a tab" if "\t" in text else "extra spaces or punctuation")
            if _PADDED.match(index) or _PADDED.match(term):
                self._note("number-form", f"{text[:40]!r}")
            if term[0] == "?":
                self._note("unknown-term", f"a({index}) is given as ?")
                return int(index), None
            if (digits := len(term.lstrip("+-"))) > ADVISED_DIGITS:
                self._note("long-term", f"a({index}) has {digits} digits")
            return int(index), to_int(term)
        if content.strip(' \t\xa0,;"'):
            is_title = self.last is None and not _NUMERIC.match(content.strip())
            what = "is text above the terms" if is_title else "is not an index and a term"
            self._note("title" if is_title else "unreadable", f"{text.strip()[:40]!r} {what}")
        elif not hash_sign:
            self._note("blank-line", "a blank line")
        elif _MARKER.match(text.strip()):
            self._is_marked = True
        return None

    def _bare(self, line: str) -> str:
        """Take off the line's end, and the look-alikes that a word processor puts in."""
        text = line.rstrip("\r\n")
        if text == line:
            self._note("final-newline", "no line end")
        elif line[len(text)] == "\r":
            self._note("line-end", "CRLF line ends" if line.endswith("\n") else "CR line ends")
        if text.isascii():
            return text
        self._note("non-ascii", f"the character U+{ord(next(c for c in text if not c.isascii())):04X}")
        return text.translate(_TO_ASCII)

    def _note(self, rule: str, problem: str) -> None:
        self._tally.add(rule, self.line, problem)


# A pipe can be read only once, so these two look into regular files alone.


def _start(path: Path) -> bytes:
    with explained("read", path):
        if not path.is_file():
            return b""
        with path.open("rb") as stream:
            return stream.read(len(_LFS_POINTER))


def _first_lines(path: Path, count: int) -> list[str]:
    return list(islice(read_lines(path), count)) if _start(path) else []
