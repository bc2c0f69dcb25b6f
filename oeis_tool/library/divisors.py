"""Primes, and the functions of divisors and prime factors."""

import math

from oeis_tool.lazy import flint
from oeis_tool.library.arithmetic import check_size, integer_power
from oeis_tool.library.entry import Builtin
from oeis_tool.library.factoring import factor, next_prime, previous_prime, prime, prime_pi
from oeis_tool.text import abridged
from oeis_tool.tree.places import FormulaError


def primorial(n: int) -> int:
    """Multiply the primes up to n (A034386)."""
    check_size(n * 4 // 3)
    return int(flint.fmpz.primorial_ui(n)) if prime_pi(n) else 1


def phi(n: int) -> int:
    return math.prod([p ** (e - 1) * (p - 1) for p, e in factor(n)])


def sigma(k: int, n: int) -> int:
    """Add the k-th powers of the divisors of n."""
    if k == 0:
        return math.prod([e + 1 for _, e in factor(n)])
    return math.prod([(integer_power(p, k * (e + 1)) - 1) // (p**k - 1) for p, e in factor(n)])


def moebius(n: int) -> int:
    return math.prod([-1 if e == 1 else 0 for _, e in factor(n)])


def valuation(n: int, base: int) -> int:
    """Count how often `base` divides n."""
    if n == 0:
        raise FormulaError("the valuation of 0 is infinite")
    if n % base:
        return 0
    doubled = 2 * valuation(n, base * base)
    return doubled + int(n % base ** (doubled + 1) == 0)


def multiplicative_order(a: int, m: int) -> int:
    """Return the least e >= 1 for which a^e is 1 mod m.

    >>> multiplicative_order(2, 7), multiplicative_order(2, 1)
    (3, 1)
    """
    if math.gcd(a, m) != 1:
        raise FormulaError(f"{abridged(a)} has no order mod {abridged(m)}, since they have a common factor")
    order = phi(m)
    for p, _ in factor(order):
        while order % p == 0 and pow(a, order // p, m) == 1:
            order //= p
    return order


def kronecker(a: int, n: int) -> int:
    if n == 0:
        return int(abs(a) == 1)
    twos = valuation(n, 2)
    at_two = 0 if a % 2 == 0 else 1 if a % 8 in (1, 7) else -1
    odd = abs(n) >> twos
    return int(at_two**twos * flint.fmpz(a % odd).jacobi(odd) * (-1 if n < 0 and a < 0 else 1))


ENTRIES = (
    Builtin("gcd(m, ...)", "the greatest common divisor", "gcd(-4,6) = 2; gcd(0,0) = 0",
            math.gcd, above="0; 1 when m >= 1",
            pari="gcd([...])", wolfram="GCD[...]", python="math.gcd(...)"),
    Builtin("lcm(m, ...)", "the least common multiple", "lcm(-4,6) = 12",
            math.lcm, above="0",
            pari="lcm([...])", wolfram="LCM[...]", python="math.lcm(...)"),
    Builtin("prime(n>=1)", "the n-th prime", "prime(5) = 11",
            prime, spellings="ithprime", entries={"A000040": 1}, steady=True, above="2; n + 1",
            pari="prime(n)", wolfram="Prime[n]", python="sympy.prime(n)"),
    Builtin("primepi(n)", "the number of primes up to n", "primepi(11) = 5",
            prime_pi, spellings="pi", entries={"A000720": 1}, above="0; 1 when n >= 2",
            pari="primepi(n)", wolfram="PrimePi[n]", python="sympy.primepi(n)"),
    Builtin("nextprime(n)", "the least prime above n", "nextprime(7) = 11; nextprime(-5) = 2",
            next_prime, entries={"A151800": 0}, above="2; n + 1",
            pari="nextprime(n+1)", wolfram=("NextPrime[n] when n >= 0", "NextPrime[Max[n, 0]]"),
            python="sympy.nextprime(n)"),
    Builtin("prevprime(n>=3)", "the greatest prime below n", "prevprime(11) = 7",
            previous_prime, entries={"A151799": 3}, above="2",
            pari="precprime(n-1)", wolfram="NextPrime[n, -1]", python="sympy.prevprime(n)"),
    Builtin("primesproduct(n>=0)", "n#, the product of the primes up to n", "10# = 210",
            primorial, entries={"A034386": 0}, steady=True, above="1",
            pari="vecprod(primes([1, n]))", wolfram="Times @@ Prime[Range[PrimePi[n]]]",
            python="math.prod(sympy.primerange(n+1))"),
    Builtin("phi(n>=1)", "Euler's totient", "phi(12) = 4",
            phi, spellings="EulerPhi totient", entries={"A000010": 1}, above="1",
            formula="Product_{p^e||n} p^(e-1)*(p-1)",
            pari="eulerphi(n)", wolfram="EulerPhi[n]", python="sympy.totient(n)"),
    Builtin("sigma(n>=1)", "the sum of the divisors", "sigma(6) = 12",
            lambda n: sigma(1, n), entries={"A000203": 1}, above="1; n",
            formula="Product_{p^e||n} (p^(e+1)-1)/(p-1)",
            pari="sigma(n)", wolfram="DivisorSigma[1, n]", python="sympy.divisor_sigma(n)"),
    Builtin("sigma_(k>=0, n>=1)", "sigma_k(n), the sum of the k-th powers of the divisors", "sigma_2(6) = 50",
            sigma, spellings="DivisorSigma", above="1", formula="Sum_{d|n} d^k",
            pari="sigma(n, k)", wolfram="DivisorSigma[k, n]", python="sympy.divisor_sigma(n, k)"),
    Builtin("tau(n>=1)", "the number of divisors", "tau(12) = 6",
            lambda n: sigma(0, n), spellings="numdiv", loosely="d", entries={"A000005": 1}, above="1",
            formula="Product_{p^e||n} (e+1)",
            pari="numdiv(n)", wolfram="DivisorSigma[0, n]", python="sympy.divisor_count(n)"),
    Builtin("mu(n>=1)", "the Moebius function", "mu(30) = -1; mu(12) = 0",
            moebius, spellings="moebius mobius MoebiusMu", entries={"A008683": 1}, above="-1",
            formula="Product_{p^e||n} (-[e = 1])",
            pari="moebius(n)", wolfram="MoebiusMu[n]", python="sympy.mobius(n)"),
    Builtin("omega(n>=1)", "the number of distinct prime factors", "omega(12) = 2; omega(1) = 0",
            lambda n: len(factor(n)), spellings="PrimeNu", entries={"A001221": 1}, above="0",
            formula="Sum_{p|n} 1", pari="omega(n)", wolfram="PrimeNu[n]", python="sympy.primenu(n)"),
    Builtin("bigomega(n>=1)", "the number of prime factors, with repetition", "bigomega(12) = 3",
            lambda n: sum([e for _, e in factor(n)]), spellings="Omega PrimeOmega", entries={"A001222": 1},
            above="0", formula="Sum_{p^e||n} e",
            pari="bigomega(n)", wolfram="PrimeOmega[n]", python="sympy.primeomega(n)"),
    Builtin("sopfr(n>=1)", "the sum of the prime factors, with repetition", "sopfr(12) = 7",
            entries={"A001414": 1}, above="0", formula="Sum_{p^e||n} e*p"),
    Builtin("sopf(n>=1)", "the sum of the distinct prime factors", "sopf(12) = 5",
            entries={"A008472": 1}, above="0", formula="Sum_{p|n} p"),
    Builtin("rad(n>=1)", "the product of the distinct prime factors", "rad(12) = 6",
            entries={"A007947": 1}, above="1", formula="Product_{p|n} p"),
    Builtin("core(n>=1)", "the squarefree part", "core(12) = 3",
            entries={"A007913": 1}, above="1", formula="Product_{p^e||n} p^(e mod 2)",
            pari="core(n)", python="sympy.ntheory.factor_.core(n)"),
    Builtin("psi(n>=1)", "Dedekind's psi function", "psi(12) = 24",
            entries={"A001615": 1}, above="1", formula="Product_{p^e||n} p^(e-1)*(p+1)"),
    Builtin("usigma(n>=1)", "the sum of the unitary divisors", "usigma(12) = 20",
            entries={"A034448": 1}, above="1", formula="Product_{p^e||n} (p^e+1)"),
    Builtin("liouville(n>=1)", "Liouville's function", "liouville(12) = -1",
            spellings="LiouvilleLambda", loosely="lambda", entries={"A008836": 1},
            formula="(-1)^bigomega(n)", wolfram="LiouvilleLambda[n]"),
    Builtin("lpf(n>=1)", "the least prime factor", "lpf(15) = 3; lpf(1) = 1",
            spellings="spf", entries={"A020639": 1}, above="1", formula="if(n = 1, 1, Min_{p|n} p)"),
    Builtin("gpf(n>=1)", "the greatest prime factor", "gpf(15) = 5; gpf(1) = 1",
            entries={"A006530": 1}, above="1", formula="if(n = 1, 1, Max_{p|n} p)"),
    Builtin("valuation(n, b>=2)", "how often b divides n", "valuation(24,2) = 3",
            valuation, spellings="IntegerExponent", above="0",
            pari="valuation(n, b)", wolfram="IntegerExponent[n, b]", python="sympy.multiplicity(b, n)"),
    Builtin("znorder(b, m>=1)", "the multiplicative order of b mod m", "znorder(2,7) = 3; znorder(2,1) = 1",
            multiplicative_order, spellings="MultiplicativeOrder", above="1",
            pari="znorder(Mod(b, m))", wolfram="MultiplicativeOrder[b, m]",
            python=("sympy.n_order(b, m) when m >= 2", "(sympy.n_order(b, m) if m > 1 else 1)")),
    Builtin("Kronecker(m, n)", "the Kronecker symbol (m/n)", "Kronecker(2,7) = 1; Kronecker(3,7) = -1",
            kronecker, spellings="KroneckerSymbol Jacobi JacobiSymbol Legendre", above="-1",
            pari="kronecker(m, n)", wolfram="KroneckerSymbol[m, n]", python="sympy.kronecker_symbol(m, n)"),
)  # fmt: skip
