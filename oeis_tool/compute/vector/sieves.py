"""Segmented sieves: the primes, prime powers and divisors of all the integers in a range."""

from collections.abc import Iterator
from functools import cached_property, lru_cache
from math import isqrt
from typing import Any, NamedTuple

import numpy as np

from oeis_tool.compute.vector.chunks import Chunk, Scattered, Strided, numbered
from oeis_tool.compute.vector.ints import ONE, Array, Ints

MAX_PRIMES = 15  # distinct ones in a machine integer
_MAX_ROOT = 1 << 24  # of the numbers that are sieved
_LONG = 256  # multiples, from which on a slice of their own beats an array of places


def can_sieve(high: int, size: int) -> bool:
    """Tell whether sieving up to `high` is faster than factoring `size` numbers singly."""
    return isqrt(high) <= min(_MAX_ROOT, 200 * size)


@lru_cache(maxsize=2)
def _primes_below_power_of_two(bits: int) -> Array:
    is_prime = np.ones(1 << bits - 1, bool)  # of the odd numbers
    for p in range(3, isqrt(1 << bits) + 1, 2):
        if is_prime[p // 2]:
            is_prime[p * p // 2 :: p] = False
    primes = 2 * np.flatnonzero(is_prime) + 1
    primes[0] = 2  # in place of 1
    return primes


def primes_up_to(bound: int) -> Array:
    primes = _primes_below_power_of_two(max(16, bound.bit_length()))
    return primes[: primes.searchsorted(bound, "right")]


def _multiples(moduli: Array, firsts: Array, stop: int) -> Iterator[tuple[Array, Array]]:
    """Yield pairs of a modulus and a multiplier, from its first on, whose product is below `stop`."""
    if len(moduli):
        for owners, multipliers in numbered(firsts, np.maximum((stop - 1) // moduli + 1 - firsts, 0)):
            yield moduli[owners.places].repeat(owners.counts), multipliers


def _split(moduli: Array, size: int) -> tuple[list[int], Array]:
    """Part the moduli with many multiples in a range from those with few."""
    cut = moduli.searchsorted(size // _LONG, "right")
    return moduli[:cut].tolist(), moduli[cut:]


def are_prime(start: int, stop: int) -> Array:
    """Mark the primes in a range of positive integers."""
    marks = np.ones(stop - start, bool)
    marks[0] = start > 1
    small, large = _split(primes_up_to(isqrt(stop - 1)), stop - start)
    for p in small:
        marks[max(p * p - start, -start % p) :: p] = False
    for p, multipliers in _multiples(large, np.maximum(large, -(-start // large)), stop):
        marks[p * multipliers - start] = False
    return marks


def divisors(start: int, stop: int) -> Iterator[Chunk]:
    """Yield each d and n/d, for the n in a range. Only the smaller of the two is counted through."""
    size = stop - start
    small, large = _split(np.arange(1, isqrt(stop - 1) + 1), size // 16)
    for d in small:
        for is_mirrored in (False, True):
            first, last = max(d + is_mirrored, -(-start // d)), (stop - 1) // d
            if first <= last:
                pair = Ints.constant(d), Ints.range(first, last + 1)
                yield Strided.of(d * first - start, size, d), pair[::-1] if is_mirrored else pair
    for lesser, greater in _multiples(large, np.maximum(large, -(-start // large)), stop):
        places, pair = lesser * greater - start, (Ints.of(lesser), Ints.of(greater))
        owners = Scattered(places, pair[0].high - pair[0].low + 1)
        yield owners, pair
        if (is_new := lesser != greater).all():
            yield owners, pair[::-1]
        elif is_new.any():
            kept = np.flatnonzero(is_new)
            yield owners.only(kept), (pair[1].pick(kept), pair[0].pick(kept))


class SmallPrime(NamedTuple):
    """Its first multiple in a range, and among its multiples those of p^2, p^3 and so on."""

    p: int
    first: int
    higher: list[slice]


class Factoring:
    """The prime powers that exactly divide the integers in a range."""

    def __init__(self, start: int, stop: int) -> None:
        self.start, self.stop, self.size = start, stop, stop - start
        self._small, self._large = _split(primes_up_to(isqrt(stop - 1)), self.size)

    @cached_property
    def small(self) -> list[SmallPrime]:
        found = []
        for p in self._small:
            first, higher, q = -self.start % p, [], p * p
            while (place := -self.start % q) < self.size:
                higher.append(slice((place - first) // p, None, q // p))
                q *= p
            found.append(SmallPrime(p, first, higher))
        return found

    def of_small_primes(self) -> Iterator[Chunk]:
        for p, first, higher in self.small:
            owners = Strided.of(first, self.size, p)
            exponents = np.ones(owners.size, np.int64)
            for e, places in enumerate(higher, 2):
                exponents[places] = e
            yield owners, (Ints.constant(p), Ints(exponents, 1, len(higher) + 1))

    def of_other_primes(self) -> Iterator[Chunk]:
        dtype: Any = np.uint32 if self.stop < 1 << 32 else np.int64
        found = np.ones(self.size, dtype)  # the product of the prime powers so far
        for p, first, higher in self.small:
            multiples = found[first::p]
            multiples *= p
            for part in higher:
                multiples[part] *= p
        for p, rest in _multiples(self._large, -(-self.start // self._large), self.stop):
            places, exponents, powers = p * rest - self.start, np.ones(len(p), np.int64), p.copy()
            again = np.flatnonzero(rest % p == 0)
            while len(again):
                exponents[again] += 1
                powers[again] *= p[again]
                rest[again] //= p[again]
                again = again[rest[again] % p[again] == 0]
            np.multiply.at(found, places, powers.astype(dtype))
            yield Scattered(places, MAX_PRIMES), (Ints.of(p), Ints.of(exponents))
        # What remains is 1, or a prime above the square root.
        remains = np.arange(self.start, self.stop, dtype=dtype) // found
        if len(places := np.flatnonzero(remains > 1)):
            yield Scattered(places, 1), (Ints(remains.take(places), 2, self.stop - 1), ONE)


def prime_powers(start: int, stop: int) -> Iterator[Chunk]:
    """Yield each p and e, for the n in a range."""
    factoring = Factoring(start, stop)
    yield from factoring.of_small_primes()
    yield from factoring.of_other_primes()
