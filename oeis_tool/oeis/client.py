"""Polite HTTP: our own name, time-outs, a cap on size, and a few retries that honour Retry-After."""

import time
from collections.abc import Callable, Mapping
from contextlib import closing
from typing import IO, TYPE_CHECKING, Any
from urllib.parse import urlsplit

from oeis_tool.errors import OeisToolError, UnavailableError

if TYPE_CHECKING:
    from requests import Response

Progress = Callable[[int, int], None]  # bytes so far, and in all (0 if the server does not say)

TIMEOUT = 15.0  # seconds to connect, and of silence
MIN_BYTES_PER_SECOND = 2000  # so that a trickle cannot hold us for ever
CRAWL_DELAY = 10.0  # seconds, as the site's robots.txt asks
RETRY_WAITS = (0.25, 1.0)  # after a connection that failed; a server that did answer gets CRAWL_DELAY
MAX_RETRY_AFTER = 30
REST_AFTER_FAILURE = 60
_PASSING_FAULTS = (429, 500, 502, 503, 504)


class WrongReply(OeisToolError):
    """A reply is not what was asked for. The message goes on from the server's name."""


class TooLargeError(OeisToolError):
    """A reply, or what it unpacks to, is over our limit."""


class Client:
    """Requests to one server. `requests` is imported by the first of them."""

    def __init__(self, url: str) -> None:
        self.url = url
        self.pause = 0.0  # seconds between requests
        self._last_request = float("-inf")
        self._resting_until = float("-inf")
        self._last_fault = ""

    def failure(self, fault: str) -> UnavailableError:
        """Make the error that says what the server did."""
        return UnavailableError(f"{urlsplit(self.url).netloc.rpartition('@')[2]} {fault}")

    def get(self, address: str, headers: Mapping[str, str]) -> "Response":
        """Return an open reply with status 200, 304 or 404, whose body `save` reads."""
        import requests
        from urllib3.exceptions import HTTPError

        # A server that is down or has asked for peace is not tried again for each entry of a long walk.
        if time.monotonic() < self._resting_until:
            raise self.failure(self._last_fault)
        waits = iter(RETRY_WAITS)
        while True:
            asked = least = 0.0
            try:
                reply = self._send(address, headers)
            except (requests.RequestException, HTTPError, ValueError) as error:
                fault = f"could not be reached ({_cause(error)})"
                if isinstance(error, requests.Timeout):
                    break
            else:
                if reply.status_code in (200, 304, 404):
                    return reply
                with closing(reply):
                    fault, asked = _refusal(reply), _retry_after(reply)
                if reply.status_code not in _PASSING_FAULTS:
                    raise self.failure(fault)
                least = CRAWL_DELAY
            wait = next(waits, None)
            if wait is None or asked > MAX_RETRY_AFTER:
                break
            time.sleep(max(wait, least, asked))
        self._last_fault = fault + (f"; it asks for a wait of {asked:.0f} s" if asked else "")
        self._resting_until = time.monotonic() + max(asked, REST_AFTER_FAILURE)
        raise self.failure(self._last_fault)

    def save(self, reply: "Response", target: IO[bytes], limit: int, progress: Progress | None) -> None:
        """Copy a reply's body, of at most `limit` bytes once unpacked."""
        from urllib3.exceptions import HTTPError

        total, done, start = reply.raw.length_remaining or 0, 0, time.monotonic()
        try:
            while max(total, done) <= limit and (block := reply.raw.read1(1 << 16, decode_content=True)):
                target.write(block)
                done += len(block)
                if progress:
                    progress(reply.raw.tell(), total)
                if time.monotonic() - start > TIMEOUT + done / MIN_BYTES_PER_SECOND:
                    raise self.failure("is sending too slowly")
        except HTTPError as error:
            raise self.failure(f"broke off its reply ({_cause(error)})") from error
        if max(total, done) > limit:
            raise TooLargeError(
                f"{reply.url} is larger than {limit / 10**6:g} MB, the limit for such a reply"
            )

    def _send(self, address: str, headers: Mapping[str, str]) -> "Response":
        from importlib.metadata import version

        import requests

        if (wait := self._last_request + self.pause - time.monotonic()) > 0:
            time.sleep(wait)
        try:
            return requests.get(
                self.url + address,
                headers={"User-Agent": f"oeis-tool/{version('oeis-tool')}", **headers},
                timeout=TIMEOUT,
                stream=True,
                hooks={"response": _drop_body_of_redirect},
            )
        finally:
            self._last_request = time.monotonic()


def quoted(start: bytes) -> str:
    """Describe an unwanted reply by its first bytes.

    >>> quoted(b"<!DOCTYPE html>"), quoted(b"Slow down.")
    ('an HTML page', "'Slow down.'")
    """
    words = " ".join(start.decode("utf-8-sig", "replace").split())
    if words.startswith("<"):
        return "an HTML page"
    return repr(words[:100]) if words else "an empty reply"


def _drop_body_of_redirect(reply: "Response", **_: Any) -> None:
    """Keep `requests` from reading it whole, past our cap."""
    if reply.is_redirect:
        reply.close()


def _refusal(reply: "Response") -> str:
    from urllib3.exceptions import HTTPError

    verb = "is throttling requests" if reply.status_code == 429 else "refused the request"
    try:
        return f"{verb} (HTTP {reply.status_code}, {quoted(reply.raw.read1(300, decode_content=True))})"
    except HTTPError:
        return f"{verb} (HTTP {reply.status_code})"


def _retry_after(reply: "Response") -> float:
    from urllib3.exceptions import InvalidHeader
    from urllib3.util import Retry

    try:
        return float(Retry().parse_retry_after(reply.headers.get("Retry-After", "0")))
    except (InvalidHeader, ValueError, OverflowError):
        return 0.0


def _cause(error: BaseException) -> str:
    """Dig the system's few words out of the layers that wrap them."""
    while inner := error.__cause__ or error.__context__:
        error = inner
    return str(getattr(error, "strerror", None) or error)[:100]
