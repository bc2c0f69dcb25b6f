"""Primes and factors. Primality is certain below 2^64; above, it rests on the Baillie-PSW test."""

from array import array
from bisect import bisect_right
from functools import lru_cache
from itertools import compress, count
from math import isqrt, log

from oeis_tool.interrupts import look_up
from oeis_tool.lazy import call, flint
from oeis_tool.library.splitting import SIEVE_FILE, Parts, in_full, in_part
from oeis_tool.text import abridged
from oeis_tool.tree.places import FormulaError, LimitError

_TINY = 1 << 10  # below this, trial division spares a small job the import of FLINT
_LARGE_BITS = 1000  # from here on, a search for a prime is long
_SLOW_PRIME_BITS, _SLOW_COMPOSITE = 15_000, 10**48  # from here on, one call can take a second
_TRIAL_PRIMES = 3000
MAX_SIEVE = 1 << 28
_PRIMES_IN_SIEVE = 14_630_843  # A007053(28)
MAX_COMPOSITE_DIGITS = 65  # of what is left once the small factors are out
MAX_PRIME_DIGITS = 30_000
MAX_DIVISORS = 10_000_000


def is_prime(n: int) -> bool:
    if n < 2:
        return False
    if n.bit_length() > MAX_PRIME_DIGITS * 10 // 3:
        raise LimitError(f"primality is tested up to {MAX_PRIME_DIGITS:,} digits, and this number has more")
    if n.bit_length() < _LARGE_BITS:
        return bool(flint.fmpz(n).is_probable_prime())
    look_up()
    is_long = n.bit_length() >= _SLOW_PRIME_BITS
    return bool(call(flint.fmpz.is_probable_prime, flint.fmpz(n), is_long=is_long))


@lru_cache(maxsize=4096)
def factor(n: int) -> tuple[tuple[int, int], ...]:
    """Return the (prime, exponent) pairs of n >= 1, in order.

    >>> factor(12), factor(1)
    (((2, 2), (3, 1)), ())
    """
    if n < 1:
        raise FormulaError(f"divisors and prime factors are for integers >= 1, not {abridged(n)}")
    if n < _TINY:
        return _by_trial(n)
    if n < _SLOW_COMPOSITE:
        return tuple(sorted(in_full(n)))
    exponents: dict[int, int] = {}
    # Trial division comes first, so that a number such as 100! needs no second process.
    for part, times in flint.fmpz(n).factor(trial_limit=_TRIAL_PRIMES):
        for p, e in _without_small_factors(int(part), n):
            exponents[p] = exponents.get(p, 0) + e * times
    return tuple(sorted(exponents.items()))


def _without_small_factors(rest: int, n: int) -> Parts:
    """Factor what trial division has left of n."""
    if rest < 10**MAX_COMPOSITE_DIGITS:
        return _within_reach(rest)
    found = []
    # The search for middle-sized factors is too slow on very long numbers.
    for part, times in call(in_part, rest, 40 if n.bit_length() < 3000 else 15, is_long=True):
        if part < 10**MAX_COMPOSITE_DIGITS:
            found += [(p, e * times) for p, e in _within_reach(part)]
        elif is_prime(part):
            found.append((part, times))
        else:
            raise LimitError(
                f"cannot factor {abridged(n)}: a composite part has over {MAX_COMPOSITE_DIGITS} digits"
            )
    return found


def _within_reach(n: int) -> Parts:
    if is_prime(n):
        return [(n, 1)]
    return call(in_full, n, is_long=n >= _SLOW_COMPOSITE, scratch=SIEVE_FILE)


def _by_trial(n: int) -> tuple[tuple[int, int], ...]:
    exponents: dict[int, int] = {}
    while n > 1:
        p = next((d for d in range(2, isqrt(n) + 1) if n % d == 0), n)
        exponents[p], n = exponents.get(p, 0) + 1, n // p
    return tuple(exponents.items())


def divisors(n: int) -> list[int]:
    found = [1]
    for p, e in factor(n):
        if len(found) * (e + 1) > MAX_DIVISORS:
            raise LimitError(f"{abridged(n)} has more than {MAX_DIVISORS:,} divisors, which is the limit")
        found += [d * q for q in [p**i for i in range(1, e + 1)] for d in found]
    return sorted(found)


@lru_cache(maxsize=32)
def _primes_below_power_of_two(bits: int) -> "array[int]":
    limit = 1 << bits
    odd_is_prime = bytearray([1]) * (limit // 2)
    odd_is_prime[0] = 0
    for p in range(3, isqrt(limit) + 1, 2):
        if odd_is_prime[p // 2]:
            odd_is_prime[p * p // 2 :: p] = bytes(len(range(p * p // 2, limit // 2, p)))
    primes = array("I", [2])
    primes.extend(compress(range(1, limit, 2), odd_is_prime))
    return primes


def _primes_past(bound: int) -> "array[int]":
    if bound > MAX_SIEVE:
        raise LimitError(f"primes are counted only up to {MAX_SIEVE:,}")
    return _primes_below_power_of_two(max(12, (bound - 1).bit_length()))


def prime(n: int) -> int:
    """Return the n-th prime (A000040)."""
    if n > _PRIMES_IN_SIEVE:
        raise LimitError(f"primes are counted only up to {MAX_SIEVE:,}, that is to prime({_PRIMES_IN_SIEVE})")
    bound = int(n * (log(n + 6) + log(log(n + 6))))  # Rosser's, which overshoots by some per cent
    return _primes_past(min(bound, MAX_SIEVE))[n - 1]


def prime_pi(n: int) -> int:
    """Count the primes up to n (A000720)."""
    return bisect_right(_primes_past(n), n) if n > 1 else 0


def next_prime(n: int) -> int:
    """Return the least prime above n (A151800)."""
    return next(filter(is_prime, count(max(n + 1, 2))))


def previous_prime(n: int) -> int:
    """Return the greatest prime below n >= 3 (A151799)."""
    return next(filter(is_prime, count(n - 1, -1)))
