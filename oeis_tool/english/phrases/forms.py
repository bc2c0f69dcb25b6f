"""Phrases for the numbers of some form: "Primes of the form k^2 + 1"."""

from oeis_tool.english.phrase import Opens, Slots
from oeis_tool.english.phrase import Phrase as P

_NEXT_OF_TWO_POWERS = (
    "a(n) = Min_{i=0..digitcount(m, $digits)} $digits^i*$digits2^(Min_{j>=0, $digits^i*$digits2^j > m} j),"
    " where m = a(n-1)"
)


def _by_quadratic_form(slots: Slots) -> Opens | None:
    a, b, c = (int(slots[name].replace(" ", "") or 0) for name in ("times", "cross_term", "times2"))
    discriminant = 4 * a * c - b * b
    if discriminant <= 0:
        return None
    # A definite form takes the value p only within these bounds.
    x, y = (f"sqrt({4 * coefficient}*p/{discriminant})" for coefficient in (c, a))
    least_x = "0" if slots["not_negative"] else f"-floor({x})"
    solutions = f"Sum_{{y=0..{y}}} Sum_{{x={least_x}..{x}}} [{a}*x^2 + ({b})*x*y + {c}*y^2 = p]"
    return Opens("search", "p", f"isprime(p) and ({solutions}) > 0")


OPENINGS = (
    P("primes of [the] form [:] $number $form_condition*",
      Opens("primes of a form", "$number", "$form_condition"),
      "Primes of the form k^2 + 1 -> 2, 5, 17, 37", cost=-2),
    # Guesses, since these words seldom say where their variables run
    P("primes of [the] form $times x^2 [$cross_term] + $times2 y^2 [$not_negative]", _by_quadratic_form,
      is_guess=True),
    P("numbers of [the] form [(] $digits ^i [)] [*] [(] $digits2 ^j [)] [,] [with~i,j>=0]",
      _NEXT_OF_TWO_POWERS,
      is_guess=True),
    P("?!primes $noun of [the] form $number",
      "a(n) = f(Min_{k>=0, f(k) > a(n-1), $noun[f(k)]} k), where f(n) = $number",
      is_guess=True),
)  # fmt: skip

SORTS = {
    "opening": OPENINGS,
    "form_condition": (
        P(",|for|with|where|,~for|,~with|,~where [some] ?!$naming $alternatives", "$alternatives and "),
        P("( $alternatives )", "$alternatives and ", cost=-3),
        P("and ?!$naming $alternatives", "$alternatives and "),
    ),
    # XY is in capitals since a word in small letters would count as English in every formula.
    "times": (P("$digits [*]", "$digits", is_guess=True), P("?=x|y|XY", "1", is_guess=True)),
    "cross_term": (
        P("+ $times XY|x*y", "$times", is_guess=True),
        P("- $times XY|x*y", "-$times", is_guess=True),
    ),
    "not_negative": (P("[,] with x and y nonnegative", is_guess=True),),
}
