"""A bad definition gets its file, a caret under the place, the cause, and exit 2."""

import pytest


def underlined(message):
    """Return the text above the carets."""
    lines = message.splitlines()
    row = next(i for i, line in enumerate(lines) if line.lstrip().startswith("^"))
    start = lines[row].index("^")
    return lines[row - 1][start : start + len(lines[row].split()[0])]


@pytest.mark.parametrize(
    ("line", "place", "cause"),
    [
        ("a(n) = Sum_{d|n} sigam(d)", "sigam", "unknown function; did you mean sigma?"),
        ("a(n) = n + k", "k", "unknown variable"),
        ("a(n) = 2·n² + sigam(n)", "sigam", "unknown function"),
        ("a(n) = binomial(n)", "binomial", "takes 2 arguments, not 1"),
        ("a(n) = (n + 1", "(", "never closed"),
        ("a(n) = n + * 2", "*", "unexpected"),
        ("a(n) = 1 + 3 + ... + n", "...", "how these dots go on"),
        ("a(n) = 6/(n-4)", "6/(n-4)", "division by zero (while computing a(4))"),
        ("a(n) = phi(n-1)", "phi", "phi needs n >= 1, not 0"),
        ("a(n) = n*(n+1)/4", "a(n)", "a(1) is 1/2, which is not an integer"),
        ("a(1) = 1; a(n) = a(n-1) + a(n-2) for n > 2", "a(n)", "missing initial value: a(2)"),
        ("a(n) = a(n-1) + 1", "a(n)", "missing initial value"),
        ("a(n) = a(n) + 1", "a(n)", "circular reference"),
        ("a(n) = a(n+1)", "a(n)", "later terms"),
        ("a(n) = n; a(n) = 2*n", "a(n)", "two values"),
        ("a(n) = 2*n > 3", "2*n > 3", "expected a number"),
        ("4n-1 is composite", "composite", "belongs to no equation"),
        ("a(n) = 9^9^9^9", "9^9^9", "1,000,000 digits"),
        ("a(n) = (10^12)!", "(10^12)!", "1,000,000 digits"),
        ("a(n) = Sum_{k=1..10^12} k", "Sum_{k=1..10^12", "a range may have"),
        ("a(n) = Max_{k=1..n-1} k", "Max_{k=1..n-1", "over no values"),
        ("Numbers k such that k is prim", "prim", "unknown word; did you mean prime?"),
    ],
)
def test_points_at_the_fault(run, define, line, place, cause):
    define("mine", f'offset = 1\ndefinition = "{line}"')
    result = run("terms", "mine", 9)
    assert (result.exit_code, result.stdout) == (2, "")
    assert "mine.toml, definition:" in result.stderr
    assert cause in result.stderr
    assert underlined(result.stderr).rstrip("}") == place


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("a(n) = " + "(" * 9000 + "n" + ")" * 9000, "nested 100 deep"),
        ("a(n) = " + "(" * 20_000 + "n" + ")" * 20_000, "20,000 characters"),
        ("a(n) = " + "n+" * 5000 + "n", "600 operations"),
        ("a(n) = " + "-" * 2000 + "n", "600 operations"),
        ("a(n) = " + "n^" * 8000 + "n", "600 operations"),
        ("a(1) = 2; a(n) = a(n-1)^2", "1,000,000 digits"),
        ("a(n) = tau(10^200 + 357*10^100 + 3)", "cannot factor"),
        ("a(n) = prime(10^30)", "primes are counted only"),
        ("a(n) = [x^(10^12)] 1/(1-x)", "terms, no more"),
        ("a(n) = __import__('os').getcwd()", "unexpected"),
        ("a(n) = m where m = k + 1, k = 2*m", "in terms of itself"),
    ],
    ids=lambda value: value[:30],
)
def test_limits(run, line, cause):
    result = run("terms", line, 40)
    assert result.exit_code == 2
    assert cause in result.stderr
    assert len(result.stderr) < 1000


@pytest.mark.parametrize(
    "line",
    ["a(n) = n+2-th prime", "a(n) = [n is congruent to 3]", "a(0) = 1; a(n+1) = sum of digits of a(n) + 1"],
)
def test_words_with_no_sure_meaning_are_refused(run, line):
    assert run("terms", line, 3).exit_code == 2


def test_circular_definitions(run, define):
    define("hen", 'definition = "a(n) = egg(n)"')
    define("egg", 'definition = "Partial sums of hen"')
    result = run("terms", "hen")
    assert result.exit_code == 2
    assert "circular reference: hen -> egg -> hen" in result.stderr


@pytest.mark.parametrize(
    ("line", "note"),
    [
        ("a(n) = n^2", "the offset is taken to be 1"),
        ("a(n) = n^2 + 1 mod 5", "'mod' applies to the last term alone"),
        ("a(n) = 4/2n", "takes only the next factor"),
        ("a(n) = F(n)", "F() is taken to be Fibonacci()"),
        ("a(n) = Product_{k=1..n} 2*k/2", "inside the Product"),
        ("Numbers k such that 2^k + 1 is prime", "0 qualifies too"),
        ("Square array read by antidiagonals: A(n,k) = k^n", "taken to descend"),
    ],
)
def test_a_reading_that_had_to_be_chosen_is_announced(run, line, note):
    result = run("terms", line, 3)
    assert result.exit_code == 0
    assert note in result.stderr


def test_nothing_is_announced_when_nothing_was_assumed(run):
    assert run("terms", "a(0) = 1; a(n) = 2*a(n-1) + (n mod 2)", 3).stderr == ""
