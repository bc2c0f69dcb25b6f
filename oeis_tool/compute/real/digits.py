"""The digits and the continued fraction of a constant. Every term is certain before it is given."""

from collections.abc import Iterator
from itertools import count, takewhile

from oeis_tool.compute.budget import Budget
from oeis_tool.compute.faults import UncertainError
from oeis_tool.compute.real.number import GIVE_UP_BITS, Number, OutOfDigitsError, Real
from oeis_tool.lazy import flint
from oeis_tool.library.arithmetic import MAX_DIGITS, floor, power
from oeis_tool.library.digits import digits as digits_of
from oeis_tool.tree.places import FormulaError, LimitError


def leading_place(x: Number, base: int) -> int:
    """Return the OEIS offset of x > 0: 1 for 3.14, 0 for 0.577, -1 for 0.0174."""
    for scale in ((1 << 2 * i) - 1 for i in count()):
        if whole := floor(x * power(base, scale)):
            return len(digits_of(whole, base)) - scale
    raise AssertionError


def digits(x: Number, base: int, offset: int, budget: Budget, expected: int = 0) -> Iterator[int]:
    """Yield the digits of x > 0, from the one that is worth base^(offset-1). `expected` hints how many."""
    done, wanted = 0, 32
    while True:
        budget.tick()
        if done >= (most := int(MAX_DIGITS * 3 / base.bit_length())):
            raise LimitError(f"a constant is computed to {most:,} digits, no more")
        wanted = min(wanted, most, expected if done < expected else most)
        scaled = x * power(base, wanted - offset)
        try:
            found = digits_of(floor(scaled), base)
        except OutOfDigitsError as error:
            assert isinstance(scaled, Real)
            known = _certain_digits(scaled, base, wanted)
            yield from known[done:]
            raise OutOfDigitsError(f"only {max(len(known), done)} digits can be had: {error.cause}") from None
        if len(found) > wanted:
            raise FormulaError(
                f"the offset {offset} would drop digits; it should be {leading_place(x, base)}"
            )
        yield from ([0] * (wanted - len(found)) + found)[done:]
        done, wanted = wanted, 2 * wanted


def _certain_digits(x: Real, base: int, length: int) -> list[int]:
    """List the first digits that all integers in the ball of x share, when written to some length."""
    with flint.ctx.workprec(x.precision):
        ball = x.ball(x.precision).real
        low, high = (end.floor().unique_fmpz() for end in (ball.lower(), ball.upper()))
    if low is None or high is None or not 0 <= low <= high < power(base, length):
        return []
    one, other = (([0] * length + digits_of(int(end), base))[-length:] for end in (low, high))
    return [digit for digit, _ in takewhile(lambda pair: pair[0] == pair[1], zip(one, other, strict=True))]


def continued_fraction(x: Number, budget: Budget) -> Iterator[int]:
    """Yield the terms that all numbers in an ever smaller interval around x share."""
    done, bits, gained_at = 0, 128, 0
    while isinstance(x, Real):
        low = floor(x * power(2, bits))
        pairs = zip(_quotients(low, 1 << bits), _quotients(low + 1, 1 << bits), strict=False)
        shared: list[int] = []
        for ours, theirs in pairs:
            budget.tick()
            if ours != theirs:
                break
            shared.append(ours)
        del shared[-1:]  # the last may belong to an end of the interval alone
        if len(shared) > done:
            yield from shared[done:]
            done, gained_at = len(shared), bits
        elif (exact := x.rational()) is not None:
            x = exact
        elif bits - gained_at > GIVE_UP_BITS:
            raise UncertainError("cannot be certain of the next term: the constant may be rational")
        bits *= 2
    yield from list(_quotients(int(x.numerator), int(x.denominator)))[done:]


def _quotients(top: int, bottom: int) -> Iterator[int]:
    p, q = flint.fmpz(top), flint.fmpz(bottom)
    while q:
        quotient, rest = divmod(p, q)
        p, q = q, rest
        yield int(quotient)
