"""One sequence in many wordings. The terms are the OEIS's where an A-number is given, else by hand."""

import pytest

import oeis_tool
from oeis_tool import OeisToolError
from oeis_tool.text import parse_terms

PASCAL = "1 1 1 1 2 1 1 3 3 1 1 4 6 4 1"  # A007318
RULE = "T(n,k) = T(n-1,k-1) + T(n-1,k)"

CASES = {
    "3 11 26 50": ["a(n) = Sum_{j=1..n} j + (Sum_{k=1..n} k^2 + k)"],  # by gp
    "3 1 1 2 1 2 1 2 3": [
        "a(n) = 1 if n is prime, else 2 if n is even, else 3",
        "a(n) = 1 for n prime, 2 if n is even, 3 otherwise",
        "a(n) = 1 if n is prime\n2 if n is even\notherwise 3",
        "a(n) = 1, if n is prime; = 2, if n is even; = 3 otherwise",
    ],
    "1 1 1 2 3 2 3": [
        "a(n) = 1 for n < 4, otherwise a(n) = 2 if n is even and 3 if n is odd",
        "a(n) = 1 for n <= 3; a(n) = 2 if n is even; a(n) = 3 if n is odd",
        "a(n) = 2 if n is even, 3 if n is odd, for n > 3; a(n) = 1 for n <= 3",
        "a(2n) = 2; a(2n+1) = 3; a(n) = 1 if n < 4",
        "a(n) = 1 for n = 1, 2, 3\na(2n) = 2\na(2n+1) = 3",
        "for n >= 2, a(2n) = 2, a(2n+1) = 3; a(n) = 1 otherwise",
        "a(n) = 1 for n < 4, if n is even then a(n) = 2, if n is odd then a(n) = 3",
    ],
    "0 2 3 0 5 6": [
        "a(n) = 0 for n = 1 and n = 4, otherwise a(n) = n",
        "a(n) = 0 for n = 1, n = 4; otherwise a(n) = n",
        "a(n) = n, but 0 if n is a square",
        "a(n) = n except a(1) = 0, a(4) = 0",
    ],
    "0 2 3 0 5 0 7 8 0": [
        "a(n) = 0 if n == +-1 (mod 5), otherwise n",
        "a(n) = 0 if n mod 5 = 1 or 4, else n",
    ],
    "1 2 3 4 0 6": ["a(5) = 0; a(n) = n for n != 5"],
    "2 1 2 1 5 5": ["a(n) = 5 for n > 4; a(n) = 1 if n is even; a(n) = 2 otherwise"],
    "0 0 2 2 2 2 2 2 0": ["a(n) = 2 if n > 2 and (n is even or n is prime), otherwise 0"],
    "0 1 0 1": ["a(n) = 1 if n > 1 and b(n) = 0, otherwise 0; b(n) = n mod 2"],
    "4 9 9": ["a(n) = b(n)^2, where for n > 1, b(n) = 3, b(1) = 2", "a(1) = 4, for n > 1 a(n) = 9"],
    "0 3 0 5": ["b(n) = n + 1 for n > 0\nb(n) if n is even, otherwise 0"],
    "3 10 21": ["a(n) = t(k(n)); t(k) = k(k+1)/2; k(n) = 2n"],  # A014105
    "3 2 2 0 0 0": ["a(n) = 0 for n > 3, otherwise a(n) = 2 if n is prime and a(n) = 3 if n is odd"],
    "1 2 4 8": ["a(n) = 1 if n = 0, otherwise 2*a(n-1) for n > 0", "a_0 = 1, a_n = 2*a_{n-1}"],
}
TABLES = {
    PASCAL: [
        f"T(n,k) = 1 for k = 0 or k = n; {RULE} for 0 < k < n",
        f"T(n,k) = 1 if k = 0 or k = n\n{RULE} for 0 < k < n",
        f"T(n,k) = 1 if k = 0\n{RULE} for 1 <= k <= n",
        f"{RULE} for 0 < k < n, otherwise 1",
        "T(n,0) = 1; T(n+1,k+1) = T(n,k) + T(n,k+1) for 0 <= k <= n",
        "T(n,k) = binomial(n,k) for k <= n/2, T(n,k) = T(n,n-k) for k > n/2",
        "T(n,k) = binomial(n,k) (n >= 0, 0 <= k <= n)",
        "T(0,0) = 1; T(n,k) = b(n,k) + b(n,k-1); b(n,k) = T(n-1,k)",
        "Array read by antidiagonals: A(n,k) = A(n-1,k) + A(n,k-1) for n > 0, k > 0, otherwise 1",
    ],
    "1 0 1 0 1 1 0 1 3 1": [  # A048993
        "T(0,0) = 1; T(n,0) = 0 for n > 0; T(n,k) = k*T(n-1,k) + T(n-1,k-1) for 1 <= k <= n"
    ],
    "1 1 2 1 2 3 1 3 4 5": [  # A026820
        "T(n,1) = 1; T(n,k) = T(n,n) for k > n; T(n,k) = T(n,k-1) + P(n-k,k) for 2 <= k <= n\n"
        "P(n,k) = 1 if n = 0, otherwise T(n,k)"
    ],
    "1 1 2 1 3 6": ["T(1,k) = 1; T(n,1) = 1; T(n,k) = T(n-1,k) + T(n,k-1)"],
    "1 1 1 2 1 3 1 2 3 4": [
        "Triangle T(n,k), 1 <= k <= n, gcd(n,k) = 1, read by rows: T(n,k) = k"
    ],  # A038566
    "1 1 2 1 3 1 2 4": ["Triangle T(n,k), 1 <= k <= n, k | n, read by rows: T(n,k) = k"],  # A027750
    "1 1 2 1 0 3 1 2 0 4": [  # A127093
        "T(n,k) = k for 1 <= k <= n and k divides n, 0 otherwise",
        "T(n,k) = k if k|n\nT(n,k) = 0 otherwise\n1 <= k <= n",
    ],
    "1 1 0 1 0 3": ["T(n,k) = k for 1 <= k <= n, k odd; T(n,k) = 0 for 1 <= k <= n, k even"],
    "0 -1 0 1 -2 -1 0 1 2": ["T(n,k) = k for |k| <= n"],  # A196199
    "0 1 0 1 0 0": ["T(n,k) = k if 1 <= k <= n/2, otherwise 0, for n >= 1"],
    "3 3 3 4 4 4 4": ["T(n,k) = n for n >= 3, 1 <= k <= n"],
    "0 1 0 2 4": ["Triangle T(n,k), n >= 1, k >= 0, read by rows: T(n,k) = n*k"],
    "0 1 0 2 1 0": [  # A025581
        f"Square array read {order}: A(n,k) = n"
        for order in ("upwards by antidiagonals", "by antidiagonals (ascending)", "by antidiagonals going up")
    ],
    "1 1 1 2 1 1 3 3 1": ["Triangle T(n,k), 0 <= k <= n, n >= 1, read by rows: G.f.: 1/(1-x-x*y)"],
}
OVER_PRIMES = {
    "1 1 3 1 5 3 7 1 9": ["Completely multiplicative with a(2^e) = 1, a(p) = p for p > 2"],  # A000265
    "1 3 3 9 5 9 7 27": ["Completely multiplicative with a(p^e) = p^e for p > 2, a(2) = 3"],
    "0 2 3 0 5 5 7 0 0 7 11 3": ["a(n) = Sum_{p||n} p"],  # A063956
    "0 0 0 0 0 6 0 0 0 10": ["a(n) = Sum_{p|n, q|n, p<q} p*q"],
    "2 3 5 35 7": ["a(n) = Product_{n<p<=2n} p"],
    "0 1 1 3 1 6": ["a(n) = Sum_{d<n, d|n} d"],  # A001065
    "1 2 4 4 6 8": ["a(n) = Sum_{d|n, n/d odd} d"],  # A002131
    "1 5 12 24 37": ["a(n) = Sum_{i,j=1..n} gcd(i,j)", "a(n) = Sum_{1<=i,j<=n} gcd(i,j)"],  # A018806
    "1 2 6 12 60": ["a(n) = lcm(1, 2, ..., n)"],  # A003418
}
SEARCHES = {
    "1 5 7 11 13": ["Numbers congruent to +-1 mod 6", "Numbers k such that k is not divisible by 2 or 3"],
    "7 17 23 31 41": ["Primes congruent to \N{PLUS-MINUS SIGN}1 mod 8"],  # A001132
    "1 2 3 5 7 10 12": ["Numbers k such that 6k +- 1 are prime"],  # A002822
    "3 4 7 8 9 11": ["Numbers k such that k and k+1 are not both squarefree"],
    "8 9 14 15 20": ["Numbers k such that neither k nor k+1 is prime"],  # A068780
    "5 11 17 29": ["Numbers k such that k > 3 and k and k+2 are prime"],
    "1 9 15 21": ["Numbers k such that k is odd but not prime"],  # A014076
    "3 8 11 15": ["Numbers k such that 2^k == 1 mod 2k+1"],
    "4 5 16 17": ["Numbers k such that k mod 4 + 1 == k mod 3"],
    "2 5 8": ["Numbers k such that k == k^2 + 1 mod 3"],
    "11 23 47": ["Primes of the form 2p + 1, p > 3"],
    "5 7 11 23": ["Primes of the form 2p + 1, where p is prime"],  # A005385
    "2 5 11 17 29": ["Smallest prime > n^2", "Least prime p > n^2 such that p > 1"],  # A007491
    "0 0 2 3 3": ["Least k < n such that k^2 > n, or 0 if no such k exists"],
}
IN_WORDS = {
    "2 3 4 5 5 7": ["T(n,k) = n + k for 1 <= k <= n with gcd(n,k) = 1"],
    "1 3 4 6 8": [  # A000201
        "a(n) = floor(n*r), where r = (1+sqrt(5))/2 (the golden ratio)",
        "a(n) = floor(n*r), where r = (1+sqrt(5))/2 is the golden ratio",
    ],
    "8 0 9 0 1": ["Decimal expansion of cos(Pi/5) (sine of 54 degrees)"],  # A019863
    "1 2 3 5 7 10": ["Numbers k such that 6*k-+1 are prime"],  # A002822
    "6 30 660 810": ["Numbers k such that k+-1 and 2*k+-1 are all primes"],  # A066388
    "9 35 38 39 51 69": ["Numbers k such that A003961(k) = 2k +- 7"],
    "1 1 2 8 54 544": ["G.f.: 1/(1-x) = Sum_{n>=0} a(n)*x^n/(1+x)^(n^2)"],
    "1 1 5 69 2057": ["E.g.f.: exp(Sum_{n>=1} x^(2*n)/(2*n*(2*n-1))) = Sum_{n>=0} a(n)*x^(2*n)/(2*n)!"],
    "2 21 209": ["Number of digits in 10^n-th Fibonacci number"],  # A068070
    "3 7 19 53": ["a(n) = 2^n-th prime"],  # A033844
    "1 2 2 3 2 4": ["a(n) = sum of the digits of the number of divisors of n"],
    "12 18 20 24 28": ["Numbers k such that k is neither squarefree nor a prime power"],  # A126706
    "1 4 9": ["a(n) = n^2. - _Your Name_, Apr 15 2025", "a(n) = n^2 - ~~~~"],
    "1 1 2 2 4 2": ["Sum_{d|n} a(d) = n"],  # A000010
    "2 5 10 17": ["Partial sums of the primes (A000040)", "Partial sums of the primes"],  # A007504
    "2 5 10 23 112": ["Partial sums of primes in A000045"],
    "0 0 1 1 3 5 9 18": [
        "Expansion of Sum_{p prime, i>=1} x^(p^i)/(1 - Sum_{p prime, j>=1} x^(p^j))^2"
    ],  # A281852
    "1 3 5 7": ["Numbers k such that k is odd; a(n) = 2*n + 1"],
    "7 13 19 31": ["Primes of the form 6*m + 7 (m>=0)"],
    "4 9 25": ["a(n) = prime(n)^2, where prime(n) denotes the n-th prime number"],
    "2 1 0 7": ["a(n) = n XOR 3, where XOR is the binary exclusive OR operation"],
    "1 1 1 1 2 1": [
        "Triangle array read by rows: T(n,k) = binomial(n,k)",
        "G.f.: 1/(1-x-x*y), as a triangle of coefficients T(n,k) read by rows",
    ],
}
ATTACHED = {  # by gp
    "1 3 9 10 13 5": ["Powers of 3 mod 17", "Powers of 3 modulo 17"],
    "3 6 9 12": ["Multiples of (7%4)"],
    "3 5 6 9 10 12 18": ["Numbers k such that 3 divides k or 5 divides k, but 15 does not divide k"],
    "4 8 16 36": [
        "Numbers k such that k is even, but k is a square or k is a cube",
        "Numbers k such that k is a square or k is a cube, and k is even",
        "Numbers k such that k is even and either k is a square or k is a cube",
    ],
    "0 1 2 4 7 12": ["Partial sums of the Fibonacci numbers"],
    "0 1 3 8 21": ["Even bisection of the Fibonacci numbers"],
    "0 1 1 2 3 5": ["Fibonacci numbers: F(n) = F(n-1) + F(n-2) with F(0) = 0 and F(1) = 1"],
    "1 2 4 8 16": ["Powers of 2: a(n) = 2^n"],
    "1 2 3 4 5 6 7 8 9 10 12 18": [
        "Numbers k such that k is divisible by the sum of its digits",
        "Numbers that are divisible by the sum of their digits",
    ],
    "2 3 5 6 7 10": ["Numbers whose largest prime factor is greater than their square root"],
    "19 37 73 109": ["Numbers with digit sum 10 that are prime"],
    "1 5 9 11 15": ["Numbers whose last digit is congruent to 1 mod 4"],
    "1 2 3 4 5 6 8 9": ["Numbers with no zeros in their base-7 representation"],
    "2 1 2 3 6 9 18": [
        "G.f.: 1/(1-2x) = Product_{n>=1} 1/(1-x^n)^a(n)",
        "G.f.: 1-2x = Product_{n>=1} (1-x^n)^a(n)",
    ],
    "1 3 4 7 11": ["G.f.: 1/(1-x-x^2) = exp(Sum_{n>=1} a(n)*x^n/n)"],
    "0 1 1 2 5 14": ["G.f.: x = A(x) - A(x)^2, with a(0) = 0", "G.f.: x = A(x - x^2)"],
    "1 1 2 3 5": ["G.f.: 1/(1-x-x^2) = 1 + Sum_{n>=1} a(n)*x^n"],
}
SERIES = {
    "2 0 0": ["G.f.: Sum_{k>=0} x^(k*(k-40)^2)"],
    "1 1 1 1 1 1 1 1 1 1 2": ["G.f.: Sum_{k>=0} x^(k - 20*floor(k/30))"],
    "1 6 0 6 6 0 0 12 0 6": ["Expansion of (eta(q)^3 + 9*eta(q^9)^3)/eta(q^3)"],  # A004016
    "1 -24 252 -1472": ["a(n) = [q^n] eta(q)^24"],  # A000594
    "1 1 2 5 14": ["G.f.: A = 1 + x*A^2"],  # A000108
    "0 1 0 2 0 16": ["E.g.f. satisfies A'(x) = 1 + A(x)^2, A(0) = 0"],  # tan(x)
    "1 2 0 0 2 0": [  # A000122, with helpers that are not used
        "a(n) = [q^n] (phi(q)) for n >= 0, where phi(t) = theta_3(t), psi(t) = eta(t^2)^2/eta(t), f(t) = t"
    ],
    "1 3 7 15": ["Partial sums of b(n), where b(0) = 1, b(n) = 2*b(n-1)"],
    "1 3 9 27": ["Binomial transform of b, where b(n) = 2^n"],
}


@pytest.mark.parametrize(
    ("definition", "terms"),
    [
        (definition, terms)
        for kind in (CASES, TABLES, OVER_PRIMES, SEARCHES, IN_WORDS, ATTACHED, SERIES)
        for terms, definitions in kind.items()
        for definition in definitions
    ],
)
def test_gives_the_terms_that_were_meant(definition, terms):
    expected = parse_terms(terms)
    sequence = oeis_tool.load(definition)
    sequence.budget.allow(20)  # a misread search would never end
    assert sequence.terms(len(expected)) == expected


@pytest.mark.parametrize(
    ("definition", "offset"),
    [("T(n,k) = k for 1 <= k < n", 2), ("a(n) = n^2 except for n = 2; a(2) = 7", 1)],
)
def test_offset(definition, offset):
    assert oeis_tool.load(definition).offset == offset


@pytest.mark.parametrize(
    ("definition", "cause"),
    [
        ("Triangle read by rows in reverse order: T(n,k) = k", "put this order into its formula"),
        ("Triangle read by columns: T(n,k) = k", "put this order into its formula"),
        ("T(k,n) = binomial(n,k), 0 <= k <= n", "the rows have no end"),
        ("Multiplicative with a(1) = 0, a(p^e) = p", r"has a\(1\) = 1"),
        ("Multiplicative with a(p) = p + 1", "completely or strongly"),
        ("Partial sums of squared A000045", "not known to be the title"),
        ("Partial sums of the odd primes (A000040)", "not known to be the title"),
        ("Numbers k such that 6k+-1 is prime", "can be read in 2 ways"),
        ("a(n) = n+1-th prime", "can be read in 2 ways"),
        ("a(n) = number of divisors of n - 1", "can be read in 2 ways"),
        ("Numbers n such that n!10+1 is prime", "multifactorial"),
        ("tau(n+1) - tau(n) where n and n+1 have the same sum of divisors", "no case applies"),
        ("a(n) = 6*n -+ 1", "two values"),
        ("Decimal expansion of cos(Pi/5) (sine of 55 degrees)", "does not equal the formula"),
        ("Numbers k such that k is odd; a(n) = 2*n", "a second, with other terms"),
        ("Numbers k such that k + 1 is prime, where k = 4", "leave it free"),
        ("Powers of 2 + 1", "how much of this"),
        ("Multiples of 3 mod 7", "how much of this"),
        ("Numbers with exactly 2 divisors greater than 3", "unexpected 'greater'"),
        ("Numbers k such that the digit sum of k equals its digit product", "what 'its'"),
        ("Largest divisor of n that is at most its square root", "what 'its'"),
        ("Numbers k such that k^2 +- k +- 1 are all primes", "together or apart"),
        ("Numbers that are even squares or cubes", "can be read in 2 ways"),
        ("Powers of 2: a(n) = 4^n", "a second, with other terms"),
        ("Triangular numbers: t(n) = n^3", "a second, with other terms"),
        ("Even numbers: a(n) = 2n, n >= 0", "a second, with other terms"),
        ("Triangle read by rows with zeros removed: T(n,k) = k mod 2", "unexpected 'zeros'"),
        ("Square array read by antidiagonals from bottom to top: A(n,k) = n - 2k", "unexpected 'from'"),
        ("Triangle of absolute values of T(n,k) = Stirling1(n,k)", "unexpected"),
        ("Irregular triangle read by rows: T(n,k) = binomial(n-k,k)", "where the rows end"),
        ("Decimal expansion of Pi = 3.14159", "a rounded value of Pi"),
        ("Largest k such that 2^k divides n", "give k an upper bound"),
        ("G.f.: 1/(1-x) = Product_{n>=1} (1 + a(n)*x^n)", "only implicitly"),
        ("Sum_{k=0..2*n} a(k) = n", "has no later term"),
        ("Sum_{d|n} a(d)^2 = n", "linear in a"),
        ("G.f.: x = Sum_{n>=1} x^n/(1+x)^a(n)", "only implicitly"),
        ("G.f.: Sum_{k>=1} (x^k + x^(100-k)*[k<100])", "ever higher powers"),
    ],
)
def test_is_refused_rather_than_misread(definition, cause):
    with pytest.raises(OeisToolError, match=cause):
        oeis_tool.load(definition).terms(5)


@pytest.mark.parametrize(
    ("definition", "note"),
    [
        ("a(2n) = 1; a(4n) = 2; a(2n+1) = 3", "n mod 4 = 0 of a is hidden"),
        ("Expansion of (eta(q)/eta(q^2))^24", "the term in q^-1, below the offset"),
        ("a(n) = 0 if n = 1 or n = 2 (mod 4), otherwise n", "the last alternative alone"),
        ("a(n) = 2^n mod n+1", "takes only the next factor"),
        ("a(n) = n - 1 mod 3 + 1", "'mod' applies"),
        ("a(n) = Product_{k=1..n} 2^k - 1", "left outside"),
        ("a(n) = Sum_{q|n} q", "all divisors"),
        ("a(n) = Sum_{2<p<=n} p", "p is taken to be prime"),
        ("a(n) = 3*n +-1", "not as both signs"),
        ("Odd terms in A000045", "1 occurs twice"),
        ("Partial sums of 2^n", "taken to start at n = 1"),
        ("T(n,k) = k for k = 0..n-1; T(n,n) = 0", "the rows are taken"),
        ("a(-1) = 0, a(0) = 1; a(n) = a(n-1) + a(n-2)", "the offset is taken to be -1"),
    ],
)
def test_an_unsure_reading_is_announced(definition, note):
    assert any(note in said for said in oeis_tool.load(definition).notes)


@pytest.mark.parametrize(
    "definition",
    ["Primes congruent to +-1 mod 8", "Primes p such that 2^p == 1 mod 2p+1", f"T(n,0) = T(n,n) = 1; {RULE}"],
)
def test_a_plain_reading_is_not(definition):
    assert oeis_tool.load(definition, 0).notes == []


def test_the_reading_of_cases_that_leave_a_gap_reads_back():
    words = "Multiplicative with a(p^e) = 1 if p == 1 (mod 4), 0 if p == 3 (mod 4), a(2^e) = 2"
    assert oeis_tool.load(oeis_tool.load(words).reading).terms(6) == [1, 2, 0, 2, 1, 0]
