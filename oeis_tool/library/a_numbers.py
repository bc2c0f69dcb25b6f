"""Entries so common in formulas that they should not depend on their listed terms."""

from oeis_tool.library.entry import Builtin


def _entry(
    a_number: str, title: str, offset: int, formula: str, term: tuple[int, int], steady: bool = False
) -> Builtin:
    """`term` is an index, and the term that the OEIS lists there."""
    signature, example = f"{a_number}(n>={offset})", f"{a_number}({term[0]}) = {term[1]}"
    return Builtin(
        signature, f"{title}: {formula}", example, entries={a_number: offset}, formula=formula, steady=steady
    )


ENTRIES = (
    _entry("A000027", "the positive integers", 1, "n", (12, 12), steady=True),
    _entry("A000035", "the parity", 0, "n mod 2", (7, 1)),
    _entry("A000079", "the powers of 2", 0, "2^n", (12, 4096), steady=True),
    _entry(
        "A000188",
        "the square root of the largest square divisor",
        1,
        "Product_{p^e||n} p^floor(e/2)",
        (12, 2),
    ),
    _entry("A000196", "the integer square root", 0, "floor(sqrt(n))", (12, 3)),
    _entry("A000217", "the triangular numbers", 0, "n*(n+1)/2", (12, 78), steady=True),
    _entry("A000225", "the Mersenne numbers", 0, "2^n - 1", (12, 4095), steady=True),
    _entry("A000265", "the odd part", 1, "n/2^valuation(n, 2)", (12, 3)),
    _entry("A000290", "the squares", 0, "n^2", (12, 144), steady=True),
    _entry("A000523", "the integer binary logarithm", 1, "digitcount(n, 2) - 1", (12, 3)),
    _entry("A000578", "the cubes", 0, "n^3", (12, 1728), steady=True),
    _entry("A000984", "the central binomial coefficients", 0, "binomial(2*n, n)", (12, 2704156), steady=True),
    _entry("A001065", "the sum of the proper divisors", 1, "sigma(n) - n", (12, 16)),
    _entry("A001157", "the sum of the squares of the divisors", 1, "sigma_2(n)", (12, 210)),
    _entry("A001227", "the number of odd divisors", 1, "Sum_{d|n} (d mod 2)", (12, 2)),
    _entry("A001477", "the nonnegative integers", 0, "n", (12, 12), steady=True),
    _entry("A001511", "the ruler function", 1, "valuation(n, 2) + 1", (12, 3)),
    _entry("A002110", "the primorials", 0, "Product_{k=1..n} prime(k)", (5, 2310), steady=True),
    _entry("A003415", "the arithmetic derivative", 0, "if(n < 2, 0, Sum_{p^e||n} e*n/p)", (12, 16)),
    _entry("A003557", "n divided by its radical", 1, "Product_{p^e||n} p^(e-1)", (12, 2)),
    _entry("A003961", "the prime shift", 1, "Product_{p^e||n} nextprime(p)^e", (12, 45)),
    _entry("A003963", "the product of the prime indices", 1, "Product_{p^e||n} primepi(p)^e", (12, 2)),
    _entry("A005361", "the product of the exponents", 1, "Product_{p^e||n} e", (12, 2)),
    _entry("A006519", "the even part", 1, "2^valuation(n, 2)", (12, 4)),
    _entry("A007814", "the 2-adic valuation", 1, "valuation(n, 2)", (12, 2)),
    _entry("A007949", "the 3-adic valuation", 1, "valuation(n, 3)", (18, 2)),
    _entry("A008833", "the largest square divisor", 1, "Product_{p^e||n} p^(e - (e mod 2))", (12, 4)),
    _entry("A008966", "the indicator of squarefree numbers", 1, "abs(mu(n))", (10, 1)),
    _entry("A010051", "the indicator of primes", 1, "[isprime(n)]", (11, 1)),
    _entry("A010052", "the indicator of squares", 0, "[issquare(n)]", (9, 1)),
    _entry("A010060", "the Thue-Morse sequence", 0, "hammingweight(n) mod 2", (11, 1)),
    _entry("A030101", "the binary reversal", 0, "reverse(n, 2)", (11, 13)),
    _entry("A032742", "the largest proper divisor", 1, "n/lpf(n)", (12, 6)),
    _entry("A033676", "the lower central divisor", 1, "Max_{d|n, d^2 <= n} d", (12, 3)),
    _entry("A034444", "the number of unitary divisors", 1, "2^omega(n)", (12, 4)),
    _entry("A048675", "the prime factors as bits", 1, "Sum_{p^e||n} e*2^(primepi(p) - 1)", (12, 4)),
    _entry("A051903", "the largest exponent", 1, "if(n = 1, 0, Max_{p^e||n} e)", (12, 2)),
    _entry("A055396", "the least prime index", 1, "primepi(lpf(n))", (15, 2)),
    _entry("A056239", "the sum of the prime indices", 1, "Sum_{p^e||n} e*primepi(p)", (12, 4)),
    _entry("A061395", "the greatest prime index", 1, "primepi(gpf(n))", (12, 2)),
    _entry("A064989", "the backward prime shift", 1, "Product_{p^e||n, p > 2} prevprime(p)^e", (12, 2)),
    _entry("A070939", "the binary length", 0, "digitcount(n, 2)", (12, 4)),
)
