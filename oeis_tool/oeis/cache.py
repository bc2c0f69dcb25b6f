"""Copies of the server's replies, kept as plain files so that a large one is streamed and never held whole.

A copy is revalidated once per command. Only a reply that its reader accepts is stored.
"""

import json
import os
import re
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import asdict, dataclass, replace
from datetime import UTC, datetime
from functools import cache
from io import BytesIO
from pathlib import Path
from typing import TYPE_CHECKING, Literal, TypeVar

from oeis_tool.errors import FileError, OeisToolError, UnavailableError
from oeis_tool.files import HeldFile, cache_folder, explained, replacing
from oeis_tool.oeis.answers import Found, NotAtHand, NotInOeis, Origin
from oeis_tool.oeis.client import Client, Progress, TooLargeError, WrongReply, quoted

if TYPE_CHECKING:
    from tempfile import TemporaryDirectory

T = TypeVar("T")
# Gives what a reply holds, or None if it says "no such thing"; raises one of our errors if it is unfit.
Reader = Callable[[Path], T | None]


@dataclass(frozen=True)
class _Receipt:
    """Kept beside a copy: where it came from, when it was last confirmed, and how to ask if it changed."""

    url: str
    confirmed: datetime
    etag: str = ""
    last_modified: str = ""

    @classmethod
    def of(cls, copy: Path) -> "_Receipt":
        try:
            fields = {key: str(value) for key, value in json.loads(_receipt_path(copy).read_bytes()).items()}
            return cls(confirmed=datetime.fromisoformat(fields.pop("confirmed")), **fields)
        except (OSError, ValueError, TypeError, KeyError, AttributeError):
            return cls("", datetime.fromtimestamp(copy.stat().st_mtime, UTC))

    def keep(self, copy: Path) -> None:
        """Write the receipt if there is room. A copy without one is merely fetched again."""
        with suppress(FileError), replacing(_receipt_path(copy)) as stream:
            stream.write(json.dumps(asdict(self), default=str).encode())

    def conditions(self) -> dict[str, str]:
        headers = {"If-None-Match": self.etag, "If-Modified-Since": self.last_modified}
        return {name: value for name, value in headers.items() if value}


class Cache:
    """The cache folder, and the client that fills it."""

    def __init__(self, folder: Path | None, client: Client, offline: bool) -> None:
        self.folder = folder or cache_folder()
        self._client = client
        self._offline = offline
        self._confirmed: dict[str, Path] = {}
        self._has_room = True

    def get(self, address: str, what: str, read: Reader[T], limit: int) -> Found[T] | NotInOeis | NotAtHand:
        """Answer from the server; or from an older copy, if offline or if the server fails."""
        name = _file_name(self._client.url, address)
        if address in self._confirmed and (value := _intact(self._confirmed[address], read)) is not None:
            return Found(value, Origin("oeis"))
        copy = self.folder / "replies" / name
        old = _intact(copy, read)
        if self._offline:
            return NotAtHand(what) if old is None else Found(old, origin_of(copy))
        try:
            target = self._fetched(address, copy, read, limit, revalidate=old is not None)
        except UnavailableError as error:
            if old is None:
                raise
            return Found(old, replace(origin_of(copy), failure=str(error)))
        if target is None or (value := read(target)) is None:
            with suppress(OSError):
                copy.unlink()
            return NotInOeis(what)
        self._confirmed[address] = target
        return Found(value, Origin("oeis"))

    def _fetched(
        self, address: str, copy: Path, read: Reader[object], limit: int, revalidate: bool
    ) -> Path | None:
        """Give the reply in a file if one can be written, and else in memory; None if it is absent."""
        if self._has_room:
            try:
                with explained("write", copy):
                    target = writable(copy.parent) / copy.name
                outcome = self.refresh(address, target, read, limit, revalidate and target == copy)
                return None if outcome == "absent" else target
            except FileError:
                self._has_room = False  # so that only this reply is asked for twice
        with closing(self._client.get(address, {})) as reply:
            if reply.status_code == 404:
                return None
            self._client.save(reply, stream := BytesIO(), limit, None)
        held = HeldFile(copy)
        held.data = stream.getvalue()
        return held if self._holds_something(held, read) else None

    def refresh(
        self,
        address: str,
        copy: Path,
        read: Reader[object],
        limit: int,
        revalidate: bool,
        progress: Progress | None = None,
    ) -> Literal["unchanged", "fetched", "absent"]:
        """Bring a copy up to date. It is replaced only by a whole reply that `read` accepts."""
        url, now = self._client.url + address, datetime.now(UTC)
        receipt = _Receipt.of(copy) if revalidate else _Receipt("", now)
        conditions = receipt.conditions() if receipt.url == url else {}
        with closing(self._client.get(address, conditions)) as reply, explained("write", copy):
            if reply.status_code == 304 and conditions:
                replace(receipt, confirmed=now).keep(copy)
                return "unchanged"
            copy.parent.mkdir(parents=True, exist_ok=True)
            arrival = copy.with_name(f".{copy.name}.{os.urandom(4).hex()}.part")
            try:
                if reply.status_code != 404:
                    with arrival.open("wb") as stream:
                        self._client.save(reply, stream, limit, progress)
                if reply.status_code == 404 or not self._holds_something(arrival, read):
                    return "absent"
                _receipt_path(copy).unlink(missing_ok=True)
                arrival.replace(copy)
            finally:
                arrival.unlink(missing_ok=True)
            _Receipt(url, now, reply.headers.get("ETag", ""), reply.headers.get("Last-Modified", "")).keep(
                copy
            )
            return "fetched"

    def _holds_something(self, reply: Path, read: Reader[object]) -> bool:
        with reply.open("rb") as stream:
            start = stream.read(300)
        unexpected = self._client.failure(f"answered with {quoted(start)}, not with the data asked for")
        if start.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<"):
            raise unexpected
        try:
            return read(reply) is not None
        except TooLargeError:
            raise
        except WrongReply as error:
            raise self._client.failure(str(error)) from error
        except OeisToolError as error:
            raise unexpected from error


def origin_of(copy: Path) -> Origin:
    """Describe a file in the cache by the date on which it was last confirmed."""
    return Origin("cache", _Receipt.of(copy).confirmed)


def writable(folder: Path) -> Path:
    """Return `folder`, made if need be; or, if it is read-only, one that lasts as long as this process."""
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
        if os.access(folder, os.W_OK):
            return folder
    return Path(_scratch_folder().name)


@cache
def _scratch_folder() -> "TemporaryDirectory[str]":
    from tempfile import TemporaryDirectory

    return TemporaryDirectory(prefix="oeis-tool-", ignore_cleanup_errors=True)


def _intact(copy: Path, read: Reader[T]) -> T | None:
    try:
        return read(copy)
    except OeisToolError:
        return None


def _receipt_path(copy: Path) -> Path:
    return copy.with_name(f"{copy.name}.receipt")


def _file_name(url: str, address: str) -> str:
    """Name a copy so that people can recognize it, and so that two servers never share one."""
    from hashlib import sha256

    hint = re.sub(r"[^A-Za-z0-9.]+", "-", address.partition("?")[0].rpartition("/")[2])
    return f"{sha256((url + address).encode(errors='replace')).hexdigest()[:16]}-{hint}"
