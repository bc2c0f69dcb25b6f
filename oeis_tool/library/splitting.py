"""Factoring by FLINT, whose quadratic sieve writes a file, and aborts the process if it cannot."""

import os
import sys

from oeis_tool.lazy import flint
from oeis_tool.text import abridged
from oeis_tool.tree.places import LimitError

Parts = list[tuple[int, int]]  # each with its exponent

SIEVE_FILE = "siqs"  # how its name begins
_SIEVE_FOLDER = "/tmp"  # whatever TMPDIR says
_WORD = 1 << 64  # no sieve is used below this
_CURVE_BITS = 64  # of the factors that are sought without the sieve


def in_full(n: int) -> Parts:
    """Split a number into primes."""
    if n < _WORD or _room() >= _sieve_bytes(n):
        return [(int(p), e) for p, e in flint.fmpz(n).factor()]
    parts = in_part(n, min(n.bit_length() // 2 + 8, _CURVE_BITS))
    if all(part < _WORD or flint.fmpz(part).is_probable_prime() for part, _ in parts):
        return [(p, e * times) for part, times in parts for p, e in _of_word_or_prime(part)]
    raise LimitError(
        f"cannot factor {abridged(n)}: that needs room for a file of {_sieve_bytes(n) / 10**6:.1f} MB"
        f" in {_SIEVE_FOLDER}"
    )


def in_part(n: int, bits: int) -> Parts:
    """Split off the primes of up to about so many bits, by trial and by elliptic curves."""
    return [(int(part), e) for part, e in flint.fmpz(n).factor_smooth(bits, 0)]


def _of_word_or_prime(n: int) -> Parts:
    return in_full(n) if n < _WORD else [(n, 1)]


def _sieve_bytes(n: int) -> int:
    """Bound the file's size. It was seen to take 0.15 MB at 30 digits, 3.6 MB at 50 and 7 MB at 60."""
    return 10_000 << (n.bit_length() // 16)


def _room() -> float:
    """Tell how large a file the sieve can write."""
    if sys.platform == "win32":
        import shutil
        import tempfile

        return shutil.disk_usage(tempfile.gettempdir()).free
    import resource

    if not os.access(_SIEVE_FOLDER, os.W_OK):
        return 0
    disk, (limit, _) = os.statvfs(_SIEVE_FOLDER), resource.getrlimit(resource.RLIMIT_FSIZE)
    free = disk.f_bavail * disk.f_frsize
    return free if limit == resource.RLIM_INFINITY else min(free, limit)
