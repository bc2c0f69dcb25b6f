"""The named sets of integers. One entry serves as a property, as a kind of part, and after "n-th"."""

from dataclasses import dataclass
from functools import partial

from oeis_tool.lazy import flint
from oeis_tool.library.entry import Property


@dataclass(eq=False, repr=False, kw_only=True)
class NamedSet(Property):
    """A property whose integers are just the terms of an entry."""

    a_number: str
    first: int = 1  # where a search for its members starts
    is_sparse: bool = False  # a search is no way to its far terms, so those come from the entry
    form: str = (
        ""  # a condition that every member above 1 meets, from which they can be listed without a search
    )


_Sparse = partial(NamedSet, is_sparse=True)

ENTRIES = (
    NamedSet("iscubefree(n)", "positive, with no cube factor", "12 is cubefree; 24 is not cubefree",
             a_number="A004709", adjective="cubefree|cube-free", formula="n > 0 and A051903(n) < 3"),
    NamedSet("isbiquadratefree(n)", "positive, with no fourth power as a factor",
             "24 is biquadratefree; 48 is not biquadratefree",
             a_number="A046100", adjective="biquadratefree", formula="n > 0 and A051903(n) < 4"),
    NamedSet("ispowerful(n)", "divisible by the square of each prime factor",
             "72 is powerful; 1 is powerful; 12 is not powerful",
             a_number="A001694", adjective="powerful", formula="n > 0 and (Sum_{p^e||n} [e = 1]) = 0",
             form="Any_{y>=1, x>=1} (x^2*y^3 = n)", pari="ispowerful(n) when n >= 1",
             wolfram="(n == 1 || Min[FactorInteger[n][[All, 2]]] > 1) when n >= 1",
             python="all(t > 1 for t in sympy.factorint(n).values()) when n >= 1"),
    NamedSet("iscubefull(n)", "divisible by the cube of each prime factor",
             "16 is cubefull; 72 is not cubefull",
             a_number="A036966", adjective="cubefull|cube-full",
             formula="n > 0 and (Sum_{p^e||n} [e < 3]) = 0",
             form="Any_{z>=1, y>=1, x>=1} (x^3*y^4*z^5 = n)"),
    NamedSet("isperfectpower(n)", "m^e with m >= 1 and e >= 2",
             "32 is a perfect power; 1 is a perfect power; 72 is not a perfect power",
             lambda n: n > 0 and bool(flint.fmpz(n).is_perfect_power()),
             a_number="A001597", noun="perfect~power(s)", formula="n > 0 and (gcd_{p^e||n} e) != 1",
             form="Any_{y>=2, x>=2} (x^y = n)", pari="(n == 1 || ispower(n) > 0) when n >= 1"),
    NamedSet("isachilles(n)", "powerful, but no perfect power",
             "72 is an Achilles number; 36 is not an Achilles number",
             a_number="A052486", noun="Achilles~number(s)", formula="ispowerful(n) and not isperfectpower(n)",
             form="Any_{y>=2, x>=2} (x^2*y^3 = n)"),
    NamedSet("isexponentiallyodd(n)", "positive, with only odd exponents",
             "24 is exponentially odd; 12 is not exponentially odd",
             a_number="A268335", adjective="exponentially~odd",
             formula="n > 0 and (Sum_{p^e||n} [e mod 2 = 0]) = 0"),
    NamedSet("issphenic(n)", "a product of three distinct primes", "30 is sphenic; 12 is not sphenic",
             a_number="A007304", adjective="sphenic", formula="n > 0 and omega(n) = 3 and bigomega(n) = 3"),
    NamedSet("isabundant(n)", "less than the sum of its proper divisors", "12 is abundant; 6 is not abundant",
             a_number="A005101", adjective="abundant", formula="n > 0 and sigma(n) > 2*n"),
    NamedSet("isdeficient(n)", "greater than the sum of its proper divisors",
             "8 is deficient; 6 is not deficient",
             a_number="A005100", adjective="deficient", formula="n > 0 and sigma(n) < 2*n"),
    _Sparse("isperfect(n)", "the sum of its proper divisors",
            "28 is a perfect number; 12 is not a perfect number",
            a_number="A000396", noun="perfect~number(s)", formula="n > 0 and sigma(n) = 2*n"),
    NamedSet("isrefactorable(n)", "divisible by its number of divisors",
             "12 is refactorable; 6 is not refactorable",
             a_number="A033950", adjective="refactorable", formula="n > 0 and n mod tau(n) = 0"),
    NamedSet("ispractical(n)", "each smaller number is a sum of its distinct divisors",
             "20 is practical; 10 is not practical",
             a_number="A005153", adjective="practical",
             formula="n > 0 and (Sum_{p|n} [p > 1 + sigma(Product_{q^e||n, q < p} q^e)]) = 0"),
    NamedSet("istwinprime(n)", "a prime at distance 2 from another",
             "7 is a twin prime; 23 is not a twin prime",
             a_number="A001097", noun="twin~prime(s)",
             formula="isprime(n) and (isprime(n - 2) or isprime(n + 2))"),
    NamedSet("issophiegermain(n)", "a prime p for which 2*p + 1 is prime",
             "11 is a Sophie Germain prime; 7 is not a Sophie Germain prime",
             a_number="A005384", noun="Sophie~Germain~prime(s)", formula="isprime(n) and isprime(2*n + 1)"),
    NamedSet("issafeprime(n)", "a prime p for which (p - 1)/2 is prime",
             "23 is a safe prime; 13 is not a safe prime",
             a_number="A005385", noun="safe~prime(s)", formula="isprime(n) and isprime((n - 1)/2)"),
    NamedSet("ischenprime(n)", "a prime p for which p + 2 is prime or semiprime",
             "7 is a Chen prime; 43 is not a Chen prime",
             a_number="A109611", noun="Chen~prime(s)", formula="isprime(n) and bigomega(n + 2) <= 2"),
    NamedSet("ispythagoreanprime(n)", "a prime that is 1 mod 4",
             "13 is a Pythagorean prime; 7 is not a Pythagorean prime",
             a_number="A002144", noun="Pythagorean~prime(s)", formula="n mod 4 = 1 and isprime(n)"),
    _Sparse("ismersenneprime(n)", "a prime that is 1 less than a power of 2",
            "31 is a Mersenne prime; 15 is not a Mersenne prime",
            a_number="A000668", noun="Mersenne~prime(s)", formula="ispowerof(n + 1, 2) and isprime(n)",
            form="Any_{x>=2} (2^x - 1 = n)"),
    _Sparse("ispoulet(n)", "a Fermat pseudoprime to base 2", "341 is a pseudoprime; 7 is not a pseudoprime",
            a_number="A001567", noun="pseudoprime(s)|Poulet~number(s)|Sarrus~number(s)",
            formula="n > 1 and 2^(n - 1) mod n = 1 and not isprime(n)"),
    _Sparse("iscarmichael(n)", "a pseudoprime to every coprime base",
            "561 is a Carmichael number; 341 is not a Carmichael number",
            a_number="A002997", noun="Carmichael~number(s)",
            formula="iscomposite(n) and (Sum_{p^e||n} [e > 1 or (n - 1) mod (p - 1) > 0]) = 0"),
    _Sparse("isoblong(n)", "of the form k*(k+1)", "12 is oblong; 10 is not oblong",
            a_number="A002378", first=0, adjective="oblong|pronic|promic", formula="issquare(4*n + 1)",
            form="Any_{x>=0} (x^2 + x = n)"),
    _Sparse("ispentagonal(n)", "of the form k*(3*k-1)/2 with k >= 0", "12 is pentagonal; 2 is not pentagonal",
            a_number="A000326", first=0, adjective="pentagonal",
            formula="n = 0 or (issquare(24*n + 1) and floor(sqrt(24*n + 1)) mod 6 = 5)",
            form="Any_{x>=0} (x*(3*x - 1)/2 = n)"),
    _Sparse("ishexagonal(n)", "of the form k*(2*k-1) with k >= 0", "15 is hexagonal; 10 is not hexagonal",
            a_number="A000384", first=0, adjective="hexagonal",
            formula="n = 0 or (issquare(8*n + 1) and floor(sqrt(8*n + 1)) mod 4 = 3)",
            form="Any_{x>=0} (x*(2*x - 1) = n)"),
    NamedSet("isodious(n)", "with an odd number of 1's in binary", "7 is odious; 3 is not odious",
             a_number="A000069", adjective="odious", about_digits=True,
             formula="n >= 0 and hammingweight(n) mod 2 = 1"),
    NamedSet("isevil(n)", "with an even number of 1's in binary", "3 is evil; 7 is not evil",
             a_number="A001969", first=0, adjective="evil", about_digits=True,
             formula="n >= 0 and hammingweight(n) mod 2 = 0"),
    NamedSet("isniven(n)", "divisible by its digit sum", "18 is a Niven number; 19 is not a Niven number",
             a_number="A005349", noun="Niven~number(s)|Harshad~number(s)", about_digits=True,
             formula="n > 0 and n mod digitsum(n) = 0"),
    NamedSet("issmith(n)", "composite, with the digit sum of its prime factors",
             "22 is a Smith number; 7 is not a Smith number",
             a_number="A006753", noun="Smith~number(s)", about_digits=True,
             formula="iscomposite(n) and digitsum(n) = Sum_{p^e||n} e*digitsum(p)"),
    NamedSet("isemirp(n)", "a prime whose reversal is another prime", "13 is an emirp; 11 is not an emirp",
             a_number="A006567", noun="emirp(s)", about_digits=True,
             formula="isprime(n) and reverse(n) != n and isprime(reverse(n))"),
    _Sparse("isrepdigit(n)", "with all digits equal", "777 is a repdigit; 10 is not a repdigit",
            a_number="A010785", first=0, noun="repdigit(s)", about_digits=True,
            formula="n >= 0 and 9*n = (n mod 10)*(10^digitcount(n) - 1)",
            form="Any_{y=1..9, x>=1} (y*(10^x - 1)/9 = n)"),
)  # fmt: skip
