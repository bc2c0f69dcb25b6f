"""Entries, b-files and searches: from the mirror, else from the OEIS through the cache.

    match sources.entry("A000045"):
        case Found(entry, origin): ...
        case NotInOeis() | NotAtHand() as reason: ...    # str(reason) says which

An OEIS that is unreachable, throttling or answering with HTML raises `UnavailableError`, unless the
cache has an older copy; then `origin.date` and `origin.failure` say so.
"""

import os
import re
from collections.abc import Callable
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import urlencode, urlsplit

from oeis_tool import text
from oeis_tool.errors import OeisToolError, UnavailableError
from oeis_tool.files import CACHE_VARIABLE, MAX_TEXT_BYTES, read_text
from oeis_tool.oeis.answers import Found, NotAtHand, NotInOeis, Origin, Results
from oeis_tool.oeis.bfile import BFile, bfile_name, is_lfs_pointer, lfs_advice
from oeis_tool.oeis.client import CRAWL_DELAY, Client, WrongReply
from oeis_tool.oeis.entry import Entry

if TYPE_CHECKING:
    from oeis_tool.oeis.cache import Cache

__all__ = ["Found", "NotAtHand", "NotInOeis", "Origin", "Results", "Sources"]

DEFAULT_URL = "https://oeis.org"
MAX_BFILE_REPLY = 500_000_000
MAX_QUERY_LENGTH = 1024
PAGE_SIZE = 10


class Sources:
    """The places where OEIS content is looked for. A setting left as None comes from the environment."""

    def __init__(
        self,
        url: str | None = None,
        cache: Path | str | None = None,
        mirror: Path | str | None = None,
        offline: bool | None = None,
        offset_of: str | None = None,
    ) -> None:
        self.url = _web_address(url or os.environ.get("OEIS_TOOL_URL") or DEFAULT_URL)
        self.mirror = _folder(mirror or os.environ.get("OEIS_TOOL_MIRROR"))
        self.offline = _switch("OEIS_TOOL_OFFLINE") if offline is None else offline
        self.offsets = _offsets(offset_of or os.environ.get("OEIS_TOOL_OFFSET_OF", ""))
        self.client = Client(self.url)
        self._cache_folder = _folder(cache or os.environ.get(CACHE_VARIABLE))
        if self.mirror and not self.mirror.is_dir():
            raise OeisToolError(f"the mirror {self.mirror} is not a folder; see --mirror or OEIS_TOOL_MIRROR")

    @cached_property
    def cache(self) -> "Cache":
        """The copies of what the OEIS has sent."""
        from oeis_tool.oeis.cache import Cache

        return Cache(self._cache_folder, self.client, self.offline)

    def pace(self) -> None:
        """From now on keep 10 s between requests to oeis.org, as a command that walks many entries must."""
        host = (urlsplit(self.url).hostname or "").rstrip(".")
        if host == "oeis.org" or host.endswith(".oeis.org"):
            self.client.pause = CRAWL_DELAY

    def entry(self, a_number: str) -> Found[Entry] | NotInOeis | NotAtHand:
        """Find an entry. It may be a mere placeholder: see `Entry.is_allocated`."""
        number = _standard(a_number)
        if path := self._mirrored("seq", number[:4], f"{number}.seq"):
            if entry := _numbered(_read_entries(path), number):
                return Found(entry, Origin("mirror"))
            raise OeisToolError(f"{path} does not hold {number}")
        read = partial(_entry_in_reply, number)
        return self.cache.get(f"/{number}?fmt=json", f"entry {number}", read, MAX_TEXT_BYTES)

    def needed_entry(self, a_number: str) -> Found[Entry]:
        """Find an entry that a command cannot do without."""
        answer = self.entry(a_number)
        if isinstance(answer, Found):
            return answer
        raise (UnavailableError if isinstance(answer, NotAtHand) else OeisToolError)(str(answer))

    def bfile(self, a_number: str) -> Found[BFile] | NotInOeis | NotAtHand:
        """Find an entry's b-file. One that is `synthesized` only repeats the entry's terms."""
        number = _standard(a_number)
        name, what = bfile_name(number), f"b-file of {number}"
        path = self._mirrored("files", number[:4], name)
        if path and not is_lfs_pointer(path):
            return Found(BFile(path), Origin("mirror"))
        answer = self.cache.get(f"/{number}/{name}", what, partial(_bfile_in_reply, name), MAX_BFILE_REPLY)
        if path and isinstance(answer, NotAtHand):
            return NotAtHand(what, f"the mirror has only a Git LFS pointer; {lfs_advice(number)}")
        return answer

    def search(self, query: str) -> Found[Results] | NotAtHand:
        """Run a search, written as in the site's search box, and give its first page."""
        if len(query) > MAX_QUERY_LENGTH:
            raise OeisToolError(f"a search has at most {MAX_QUERY_LENGTH} characters")
        answer = self._search(query, "json", _results_in_json)
        if isinstance(answer, Found) and answer.value.outcome == "none or too many":
            # JSON says `null` for both; the text format tells them apart.
            clearer = self._search(query, "text", _results_in_text)
            return clearer if isinstance(clearer, Found) else answer
        return answer

    def _search(self, query: str, form: str, read: Callable[[Path], Results]) -> Found[Results] | NotAtHand:
        address = "/search?" + urlencode({"q": query, "fmt": form}, safe=":,")
        answer = self.cache.get(address, "search", read, MAX_TEXT_BYTES)
        if isinstance(answer, NotInOeis):
            raise self.client.failure("has no search page")
        return answer

    def _mirrored(self, *parts: str) -> Path | None:
        path = self.mirror.joinpath(*parts) if self.mirror else None
        return path if path and path.is_file() else None


def _read_entries(path: Path) -> list[Entry]:
    from oeis_tool.oeis.formats import read_entries  # on demand, as every command imports this module

    return read_entries(path)


def _read_records(reply: Path) -> list[Entry]:
    from oeis_tool.oeis.records import parse_json

    return parse_json(read_text(reply), "the reply")


def _entry_in_reply(number: str, reply: Path) -> Entry | None:
    entries = _read_records(reply)
    entry = _numbered(entries, number)
    if entries and not entry:
        raise WrongReply(f"answered with another entry than {number}")
    return entry


def _bfile_in_reply(name: str, reply: Path) -> BFile:
    bfile = BFile(reply, name)
    next(iter(bfile), None)  # raises unless there is a term, or the marker of a synthesized file
    return BFile(reply, name)


def _results_in_json(reply: Path) -> Results:
    return _page(_read_records(reply))


def _results_in_text(reply: Path) -> Results:
    lines = read_text(reply).split("\n")
    if any(line.startswith("Too many results") for line in lines):
        return Results((), "too many")
    if any(line.startswith("No results") for line in lines):
        return Results((), "none")
    return _page(_read_entries(reply))


def _page(entries: list[Entry]) -> Results:
    if not entries:
        return Results((), "none or too many")
    return Results(tuple(entries), "all" if len(entries) < PAGE_SIZE else "first page")


def _numbered(entries: list[Entry], number: str) -> Entry | None:
    return next((entry for entry in entries if entry.id == number), None)


def _standard(a_number: str) -> str:
    if number := text.a_number(a_number):
        return number
    raise OeisToolError(f"{a_number[:40]!r} is not an A-number, such as A000045")


def _folder(setting: Path | str | None) -> Path | None:
    return Path(os.path.expanduser(setting)) if setting else None


def _offsets(setting: str) -> dict[str, int]:
    """Read the offsets that the user gives for entries that only the dump of terms has.

    >>> _offsets("A67259=1, A000004 = 0")
    {'A067259': 1, 'A000004': 0}
    """
    offsets = {}
    for item in filter(str.strip, setting.split(",")):
        name, _, value = item.partition("=")
        number = text.a_number(name)
        if not number or not re.fullmatch(r"-?[0-9]{1,15}", value.strip()):
            raise OeisToolError(
                f"{item.strip()[:40]!r} is not an A-number with its offset, such as A000045=0; "
                "see --offset-of or OEIS_TOOL_OFFSET_OF"
            )
        offsets[number] = int(value)
    return offsets


def _switch(variable: str) -> bool:
    value = os.environ.get(variable, "").strip().lower()
    if value in ("1", "true", "yes", "on"):
        return True
    if value in ("", "0", "false", "no", "off"):
        return False
    raise OeisToolError(f"{variable} is {value[:40]!r}; set it to 1 or 0")


def _web_address(url: str) -> str:
    try:
        parts = urlsplit(url.strip())
        if parts.scheme in ("http", "https") and parts.hostname and parts.port != 0:
            return url.strip().rstrip("/")
    except ValueError:
        pass
    raise OeisToolError(f"{url[:80]!r} is not an address such as {DEFAULT_URL}; see --url or OEIS_TOOL_URL")
