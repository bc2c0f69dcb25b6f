"""Entries so common in formulas that they should not depend on their listed terms."""

from oeis_tool.library.entry import Builtin


def _entry(a_number: str, offset: int, formula: str, term: tuple[int, int], steady: bool = False) -> Builtin:
    """`term` is an index, and the term that the OEIS lists there."""
    signature, example = f"{a_number}(n>={offset})", f"{a_number}({term[0]}) = {term[1]}"
    return Builtin(signature, formula, example, entries={a_number: offset}, formula=formula, steady=steady)


ENTRIES = (
    _entry("A000027", 1, "n", (12, 12), steady=True),
    _entry("A000035", 0, "n mod 2", (7, 1)),
    _entry("A000079", 0, "2^n", (12, 4096), steady=True),
    _entry("A000188", 1, "Product_{p^e||n} p^floor(e/2)", (12, 2)),
    _entry("A000196", 0, "floor(sqrt(n))", (12, 3)),
    _entry("A000217", 0, "n*(n+1)/2", (12, 78), steady=True),
    _entry("A000225", 0, "2^n - 1", (12, 4095), steady=True),
    _entry("A000265", 1, "n/2^valuation(n, 2)", (12, 3)),
    _entry("A000290", 0, "n^2", (12, 144), steady=True),
    _entry("A000523", 1, "digitcount(n, 2) - 1", (12, 3)),
    _entry("A000578", 0, "n^3", (12, 1728), steady=True),
    _entry("A000984", 0, "binomial(2*n, n)", (12, 2704156), steady=True),
    _entry("A001065", 1, "sigma(n) - n", (12, 16)),
    _entry("A001157", 1, "sigma_2(n)", (12, 210)),
    _entry("A001227", 1, "Sum_{d|n} (d mod 2)", (12, 2)),
    _entry("A001477", 0, "n", (12, 12), steady=True),
    _entry("A001511", 1, "valuation(n, 2) + 1", (12, 3)),
    _entry("A002110", 0, "Product_{k=1..n} prime(k)", (5, 2310), steady=True),
    _entry("A003415", 0, "if(n < 2, 0, Sum_{p^e||n} e*n/p)", (12, 16)),
    _entry("A003557", 1, "Product_{p^e||n} p^(e-1)", (12, 2)),
    _entry("A003961", 1, "Product_{p^e||n} nextprime(p)^e", (12, 45)),
    _entry("A003963", 1, "Product_{p^e||n} primepi(p)^e", (12, 2)),
    _entry("A005361", 1, "Product_{p^e||n} e", (12, 2)),
    _entry("A006519", 1, "2^valuation(n, 2)", (12, 4)),
    _entry("A007814", 1, "valuation(n, 2)", (12, 2)),
    _entry("A007949", 1, "valuation(n, 3)", (18, 2)),
    _entry("A008833", 1, "Product_{p^e||n} p^(e - (e mod 2))", (12, 4)),
    _entry("A008966", 1, "abs(mu(n))", (10, 1)),
    _entry("A010051", 1, "[isprime(n)]", (11, 1)),
    _entry("A010052", 0, "[issquare(n)]", (9, 1)),
    _entry("A010060", 0, "hammingweight(n) mod 2", (11, 1)),
    _entry("A030101", 0, "reverse(n, 2)", (11, 13)),
    _entry("A032742", 1, "n/lpf(n)", (12, 6)),
    _entry("A033676", 1, "Max_{d|n, d^2 <= n} d", (12, 3)),
    _entry("A034444", 1, "2^omega(n)", (12, 4)),
    _entry("A048675", 1, "Sum_{p^e||n} e*2^(primepi(p) - 1)", (12, 4)),
    _entry("A051903", 1, "if(n = 1, 0, Max_{p^e||n} e)", (12, 2)),
    _entry("A055396", 1, "primepi(lpf(n))", (15, 2)),
    _entry("A056239", 1, "Sum_{p^e||n} e*primepi(p)", (12, 4)),
    _entry("A061395", 1, "primepi(gpf(n))", (12, 2)),
    _entry("A064989", 1, "Product_{p^e||n, p > 2} prevprime(p)^e", (12, 2)),
    _entry("A070939", 0, "digitcount(n, 2)", (12, 4)),
)
