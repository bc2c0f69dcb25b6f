"""Lists, quantifiers and collections: one meaning in our evaluator and the three languages."""

import random
from functools import cache

import pytest
from exported import differences

import oeis_tool
from oeis_tool.export import LANGUAGES, section
from oeis_tool.tree.nodes import Coefficient
from oeis_tool.tree.walk import walk

each_language = pytest.mark.parametrize("language", LANGUAGES)

SOURCES = ["digits(n^3)", "digits(n, 2)", "divisors(2*n+2)", "primefactors(n+1)", "factors(n+1)",
           "exponents(n^2+1)", "[n, -2, 2, n]", "{n, 3, 1}", "[j^2 mod 5 : j=1..n]",
           "{j mod 3 : j=0..n, j != 2}",
           "[i - j : i=1..n, j=i..3]"]  # fmt: skip
CHANGES = ["{}", "{}", "sort({})", "reverse({})", "set({})", "differences({})", "partialsums({})",
           "runlengths({})", "multiplicities({})", "concat({}, [n, 1])",
           "[2*y : y in {}, y != 1]"]  # fmt: skip
NUMBERS = ["length({0})", "sum({0})", "product({0})", "gcd({0})", "count({0}, 1)", "fromdigits({0}, 3)",
           "max(concat({0}, [1, 0]))", "(Sum_{{x in {0}, x > 1}} x^2)", "lcm_{{x in {0}}} (x^2 + 1)",
           "if(length({0}) > 0, element({0}, 1) + 2*median({0}), 0)",
           "(Sum_{{i=1..length({0})}} i*element({0}, i))"]  # fmt: skip
TESTS = ["2 in {0}", "not (1 in {0})", "isdistinct({0})", "{0} = reverse({0})", "{0} != sort({0})",
         "All_{{x in {0}}} (x is odd)", "Any_{{x in {0}, x < n}} (x is prime)",
         "All_{{x in {0}}} (Any_{{z|n+1}} (z > x))"]  # fmt: skip
COLLECTIONS = ["partitions(n)", "partitions(n-1)", "partitions(n,2)", "partitions(3,n-1)", "partitions(n,n)",
               "compositions(n)", "permutations(n)", "permutations(digits(n+109))", "subsets(n)",
               "subsets(3,n-1)", "subsets(divisors(n+1))", "words(n,0,1)", "words(2,-1,n-2)"]  # fmt: skip
FOLDS = ["Sum_{{p in {0}, {1}}} 1", "Sum_{{p in {0}}} {2}", "Sum_{{p in {0}, {1}}} {2}",
         "Product_{{p in {0}, {1}}} 2", "gcd_{{p in {0}}} {2}", "#{{{2} : p in {0}}}",
         "[Any_{{p in {0}}} ({1})]"]  # fmt: skip


def random_definition(chance):
    def said(forms, whole):
        return chance.choice(forms).format(chance.choice(CHANGES).format(whole))

    if chance.random() < 0.4:
        whole = chance.choice(SOURCES)
        return f"a(n) = if({said(TESTS, whole)}, 1, -1)*({said(NUMBERS, whole)})"
    test, number = f"({said(TESTS, 'p')})", f"({said(NUMBERS, 'p')})"
    return "a(n) = " + chance.choice(FOLDS).format(chance.choice(COLLECTIONS), test, number)


def case(text, offset=0, count=5):
    sequence = oeis_tool.load(text, offset)
    return text, sequence.spec, sequence.terms(count)


def has_a_series(spec):
    return any(isinstance(node, Coefficient) for node in walk(spec.main))


@cache
def random_cases():
    chance = random.Random(1)
    return [case(random_definition(chance)) for _ in range(100)]


@each_language
def test_random_definitions(language):
    cases = random_cases()
    if language == "mathematica":  # woxi can run without end on a Series
        cases = [one for one in cases if not has_a_series(one[1])]
    assert differences(language, cases) == []


@each_language
def test_matrices_blocks_and_rows(language):
    texts = [
        "Determinant of the n X n matrix M(i,j) = i^j - j",
        "Permanent of the n X n matrix M(i,j) = gcd(i,j)",
        "a(n) = Det_{i=0..n, j=0..n} binomial(2*i+j, j)",
        "a(n) = numerator(1/(Det_{i=1..n, j=1..n} 1/(i+j-1)))",
        "Number of set partitions P of [n] such that sum(B) is odd for all B in P",
        "a(n) = Sum_{P in setpartitions(n+1)} max(P(1))",
        "a(n) = Sum_{p in permutations(n)} lcm(cyclelengths(p))",
        "Number of permutations of [n] avoiding the pattern 132",
        "T(n,k) = number of permutations of [n] with k descents, 0 <= k <= n",
        "Numbers k such that k + i is composite for all i in [5]",
        "Row n lists the divisors of n+1",
        "Row n lists the primes p <= n + 2",
    ]
    assert differences(language, [case(text) for text in texts]) == []


@pytest.mark.parametrize(
    ("text", "language", "idiom"),
    [
        ("Number of partitions p of n such that max(p) = 2*min(p)", "pari",
         "a(n) = my(c=0); forpart(p=n, c += vecmax(p) == 2*vecmin(p)); c"),
        ("Number of partitions p of n such that max(p) = 2*min(p)", "mathematica",
         "Length[Select[IntegerPartitions[n], Max[#] == 2*Min[#] &]]"),
        ("Number of permutations p of [n] such that p(i) != i for all i", "pari", "forperm(n, p,"),
        ("Number of permutations p of [n] such that p(i) != i for all i", "mathematica", "AllTrue["),
        ("Number of subsets S of [n] such that sum(S) is prime", "pari", "forsubset(n, S,"),
        ("Numbers k such that 0 is not in digits(k)", "python", "0 not in "),
        ("Row n lists the divisors of n", "pari", "(PARI) row(n) = divisors(n)"),
    ],
)  # fmt: skip
def test_idioms(text, language, idiom):
    assert idiom in section(oeis_tool.load(text).spec, language)
