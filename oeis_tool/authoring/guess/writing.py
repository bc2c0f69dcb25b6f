"""Writing formulas as a contributor would."""

from collections.abc import Iterable
from math import lcm

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from oeis_tool.authoring.guess.evidence import Terms

ASCENDING = "x"  # a series is written from its lowest power, and a polynomial in n from its highest


def power(base: str, exponent: int) -> str:
    """Write a power; an empty text stands for 1."""
    return {0: "", 1: base}.get(exponent, f"{base}^{exponent}" if exponent > 0 else f"{base}^({exponent})")


def product(*factors: str) -> str:
    """Write a product, leaving out the empty factors."""
    return "*".join(filter(None, factors))


def scaled(coefficient: int | fmpz, factor: str) -> str:
    """Write a multiple of a factor."""
    if factor and abs(coefficient) == 1:
        return "-" * (coefficient < 0) + factor
    return product(str(fmpq(coefficient)), factor)


def added(summands: Iterable[str]) -> str:
    """Write a sum of signed summands."""
    return " + ".join(summands).replace("+ -", "- ") or "0"


def bracketed(text: str) -> str:
    """Put brackets around a sum, and nothing else."""
    depth = 0
    for character in text.removeprefix("-"):
        depth += (character == "(") - (character == ")")
        if depth == 0 and character in "+-":
            return f"({text})"
    return text


def quotient(numerator: str, denominator: str) -> str:
    """Write a quotient.

    >>> quotient("n + 1", "2*n"), quotient("n", "(n+1)^2"), quotient("n", "1")
    ('(n + 1)/(2*n)', 'n/(n+1)^2', 'n')
    """
    if denominator in ("", "1"):
        return numerator or "1"
    is_product = bracketed(denominator.replace("*", "+")) != denominator.replace("*", "+")
    return f"{bracketed(numerator or '1')}/{f'({denominator})' if is_product else denominator}"


def combination(parts: Iterable[tuple[fmpq, str]]) -> str:
    """Write a sum of rational multiples over one denominator, starting with a positive one.

    >>> combination([(fmpq(-1, 2), "(-1)^n"), (fmpq(3), "n"), (fmpq(-3, 2), "")])
    '(6*n - (-1)^n - 3)/2'
    """
    parts = [(coefficient, factor) for coefficient, factor in parts if coefficient]
    if positive := next((part for part in parts if part[0] > 0), None):
        parts.remove(positive)
        parts.insert(0, positive)
    denominator = lcm(*(int(coefficient.q) for coefficient, _ in parts))
    numerator = added(scaled((coefficient * denominator).p, factor) for coefficient, factor in parts)
    return quotient(numerator, str(fmpq(denominator)))


def expanded(polynomial: fmpz_poly, variable: str) -> str:
    """Write a polynomial term by term."""
    summands = [scaled(c, power(variable, i)) for i, c in enumerate(polynomial.coeffs()) if c]
    return added(summands if variable == ASCENDING else reversed(summands))


def factored(polynomial: fmpz_poly, variable: str) -> str:
    """Write a polynomial as a product, unless that is much the longer form.

    >>> factored(fmpz_poly([1, -2, 1]), "x"), factored(fmpz_poly([1, 0, 0, -1]), "x")
    ('(1-x)^2', '1-x^3')
    """
    in_full = expanded(polynomial, variable).replace(" ", "")
    content, factors = polynomial.factor()
    if sum(exponent for _, exponent in factors) <= 1:
        return in_full
    texts = []
    for factor, exponent in factors:
        if variable == ASCENDING and factor[0] < 0:
            factor, content = -factor, content * (-1) ** exponent
        texts.append(power(bracketed(expanded(factor, variable).replace(" ", "")), exponent))
    as_product = scaled(content, product(*sorted(texts, key=lambda text: (text[0] == "(", len(text), text))))
    return as_product if len(as_product) <= len(in_full) + len("()()") else in_full


def in_n(polynomial: fmpq_poly) -> str:
    """Write a polynomial in n with rational coefficients.

    >>> in_n(fmpq_poly([0, 1, 1], 2))
    'n*(n+1)/2'
    """
    numerator = factored(polynomial.numer(), "n")
    if bracketed(numerator) != numerator:
        numerator = expanded(polynomial.numer(), "n")
    return quotient(numerator, str(polynomial.denom()))


def initial_values(terms: Terms, offset: int) -> str:
    """Write the first terms, to go before a formula."""
    values = ", ".join(f"a({n}) = {fmpq(term)}" for n, term in enumerate(terms, offset))
    return f"{values}; " if values else ""


def after(terms: Terms, offset: int, formula: str) -> str:
    """Write a formula for a(n) that takes over after the given first terms."""
    condition = f" for n > {offset + len(terms) - 1}" if terms else ""
    return f"{initial_values(terms, offset)}a(n) = {formula}{condition}"
