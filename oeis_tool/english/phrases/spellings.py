"""Other ways to write notation, and what may stand inside brackets."""

from collections.abc import Mapping

from oeis_tool.english.phrase import Phrase as P
from oeis_tool.english.phrase import Slots


def _over_one_range(slots: Mapping[str, str]) -> str | None:
    is_shared = ".." in slots["compared"] and slots["variable"] != slots["variable2"]
    return "{$variable $compared, $variable2 $compared$more_items}" if is_shared else None


def _without_the_variable(slots: Mapping[str, str]) -> str | None:
    """Leave out the first d of {d, d|n}; but neither the i of {i, j=1..n}, nor an n."""
    variable, test = slots["variable"], slots["test"]
    is_second_variable = test[1:].lstrip().startswith("=")
    is_repeated = variable in test and variable != "n" and not is_second_variable
    return "{$test$more_items}" if is_repeated or test.startswith(variable) else None


# Where one of these applies, it takes the place of the words as they are written.
def _if_it_has_a_range(slots: Slots) -> str | None:
    """Without one, the bar may mean "divides"."""
    return "length({$tight : $items})" if ".." in slots["items"] and ":" not in slots["items"] else None


SPELLINGS = (
    P("a [ $items ]", "a($items)", "a[0] = 1; a[n] = 2*a[n-1] -> 1, 2, 4"),
    P("a_ { $items }", "a($items)", "a(0) = 1; a(n) = 2*a_{n-1} -> 1, 2, 4"),
    P("a_ $digits", "a($digits)", "a_0 = 1; a(n) = 2*a(n-1) -> 1, 2, 4"),
    P("a_ $variable", "a($variable)", "a_n = n^2 -> 1, 4, 9"),
    P("sigma [ $number ] ?=(", "sigma_{$number}", "sigma[2](4) = 21"),
    P("log [ $number ] ?=(", "log_{$number}", "log[2](8) = 3"),
    P("$elementary [$digits] $variable ?!(|^|!|*", "$elementary($digits$variable)",
      "E.g.f.: exp 2x -> 1, 2, 4"),
    P("$elementary $digits ?!(|^|!|* ?!$variable", "$elementary($digits)", "log 1 = 0"),
    P("$elementary ^ 2 ?=( $bracket", "$elementary$bracket^2", "sin^2(Pi/6) = 1/4"),
    P("[\\] lfloor $number [\\] rfloor", "floor($number)", "\\lfloor 7/2 \\rfloor = 3"),
    P("lcm (|{ 1 [,~2] [,~3] ,~...~,|,~..~,|...|.. $number )|}", "(lcm_{%j=1..$number} %j)",
      "lcm(1, 2, ..., 6) = 60"),
    P("$cardinal ?={|[ $bracket", "length($bracket)", "#{k : 1 <= k <= 9, k is prime} = 4"),
    P("$cardinal (|{ $variable :|BAR $items )|}", "length({$variable : $items})",
      "card(d : d|12, d > 2) = 4"),
    P("$hash { $tight BAR $items }", _if_it_has_a_range, "#{k^2 | k = -2..2} = 3", cost=-1),
    P("$hash $symbol ?=( $bracket", "length($symbol$bracket)", "#divisors(12) = 6"),
    P("$hash $letter ?!(", "length($letter)", "Sum_{p in partitions(3)} #p = 6"),
    P("{ $variable , $variable2 ?== $compared $more_items* }",
      _over_one_range,
      "Sum_{i,j=1..2} i*j = 9"),
    P("{ $digits $below $variable , $variable2 $below2 $number $more_items* }",
      "{$digits $below $variable $below2 $number, $digits $below $variable2 $below2 $number$more_items}",
      "Sum_{1<=i,j<=2} i*j = 9"),
    P("{ $variable , $test $more_items* }", _without_the_variable, "Sum_{d, d|6} d = 12"),
    P("{ $number } ?!$bracket",
      lambda slots: None if ".." in slots["number"] else "frac($number)", is_guess=True),
    P("$theta ^ $digits ?=( $bracket", "$theta$bracket^$digits", is_guess=True),
    P("pell ( $number )", "([%t^$number] %t/(1-2*%t-%t^2))", is_guess=True),
    P("jacobsthal ( $number )", "((2^$number - (-1)^$number)/3)", is_guess=True),
    P("[ x ^ n / n ! ] $number", "n!*([x^n] ($number))", "[x^n/n!] exp(2*x) -> 2, 4, 8"),
)  # fmt: skip

SORTS = {
    "spelling": SPELLINGS,
    "operator": (
        P(", ...|.. , ?!$end", ".."),
        P("... ?=$tight", ".."),
        P("times", "*", is_guess=True),
        P("plus", "+", is_guess=True),
        P("minus", "-", is_guess=True),
        P("divided by", "/", is_guess=True),
    ),
    "elementary": (P("sin|cos|tan|sec|sinh|cosh|tanh|exp|log"),),
    "theta": (P("PHI|PSI|CHI|F", is_guess=True),),
    "items": (P("$item $more_items*"),),
    "more_items": (P(",|;|: $item", cost=1),),
    "cardinal": (P("$hash"), P("card")),
    "item": (P("$condition"), P("$value")),
}
