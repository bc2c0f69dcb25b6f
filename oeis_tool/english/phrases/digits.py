"""Phrases about the digits of a number. Each is written once, and the words around it give the base."""

from oeis_tool.english.phrase import Meaning, Opens, Slots
from oeis_tool.english.phrase import Phrase as P
from oeis_tool.english.translation import APART, BASE

_BASES = {"binary": 2, "ternary": 3, "octal": 8, "decimal": 10, "hexadecimal": 16}
_SUM = "sum~of~digits|sum~of~the~digits|sum~of~its~digits|digit~sum|digital~sum"
_PRODUCT = "product~of~digits|product~of~the~digits|product~of~its~digits|digit~product|digital~product"
_EXPANSION = "expansion(s)|representation(s)"
_WRITTEN = "[when] [written|expressed] in $base"
_LAST_PLACE = f"digitcount(@, {BASE})-1"
_DIGIT = f"floor(@/{BASE}^%j) mod {BASE}"
_RUNS = f"1 + (Sum_{{%j=1..{_LAST_PLACE}}} [{_DIGIT} != floor(@/{BASE}^(%j-1)) mod {BASE}])"
_ENDS = "@ mod 10^digitcount($operand) = $operand and digitcount(@) >= digitcount($operand)"
_BEGINS = "floor(@/10^(digitcount(@) - digitcount($operand))) = $operand and @ >= $operand"
_WITHIN = (
    "(Any_{%j=0..digitcount(WHOLE)-digitcount(PART)} (floor(WHOLE/10^%j) mod 10^digitcount(PART) = PART))"
)
_AS_IF_DECIMAL = "Sum_{k=0..digitcount(S(n), $base)-1} 10^k*(floor(S(n)/$base^k) mod $base)"


def _how_many(condition: str) -> str:
    """Count the digits that meet a condition."""
    return f"(Sum_{{%j=0..{_LAST_PLACE}}} [{_DIGIT} {condition}])"


def _in_base(slot: str, subject: str = "@") -> Meaning:
    """Say what is in a slot of some subject, in the base that the phrase has, or else in base 10."""

    def meaning(slots: Slots) -> str:
        text = slots[slot].replace("@", subject)
        if slots.get("base"):
            return text.replace(BASE, "$base")
        return text.replace(f", {BASE})", ")").replace(BASE, "10")

    return meaning


def _search(slots: Slots) -> Opens:
    variable, _, tests = slots["things"].partition(APART)
    fact = slots["numeral_fact"].replace("@", variable)
    return Opens("search", variable, f"{tests.strip()} and {fact}")


DIGITAL = (
    P(_SUM, f"digitsum(@, {BASE})", "the sum of the digits of 19 in base 3 = 3"),
    P(_PRODUCT, f"digitproduct(@, {BASE})", "the product of the digits of 34 = 12"),
    P("number of digits", f"digitcount(@, {BASE})", "the number of digits in 2^10 = 4"),
    P("number of distinct|different digits", f"length(set(digits(@, {BASE})))",
      "the number of distinct digits of 1212 = 2"),
    P("largest|greatest|maximal|maximum digit", f"max(digits(@, {BASE}))", "the largest digit of 192 = 9"),
    P("smallest|least|minimal|minimum digit", f"min(digits(@, {BASE}))", "the least digit of 192 = 1"),
    P("maximal|maximum|longest run length", f"max(runlengths(digits(@, {BASE})))",
      "the maximal run length in the binary expansion of 14 = 3"),
    P("final|last decimal digit", "abs(@) mod 10", "the last decimal digit of 19 = 9"),
    P("[digit|digital] reversal|reverse", f"reverse(@, {BASE})", "the reversal of 120 = 21"),
    P("number of $some_digit", _how_many("= $some_digit"), "the number of zeros in 1020 = 2"),
    P("leading|initial|first digit", f"floor(@/{BASE}^({_LAST_PLACE}))", "the leading digit of 2^9 = 5"),
    P("final|last digit", f"abs(@) mod {BASE}", "the last digit of 19 in base 4 = 3"),
    P("final|last nonzero digit", f"abs(@)/{BASE}^valuation(@, ({BASE})) mod {BASE}",
      "the last nonzero digit of 5! = 2"),
)  # fmt: skip

# These follow "with", "has" and "contains".
DIGIT_FACTS = (
    P("$amount $some_digit", _how_many("= $some_digit") + " $amount", "1020 has exactly two 0's"),
    P("$amount run(s)", f"{_RUNS} $amount", "12 has 2 runs in base 2"),
    P("only [the] [decimal|(decimal)] digits $digit_set", _how_many("!= {$digit_set}") + " = 0",
      "Primes having only the digits 1, 3 -> 3, 11, 13, 31, 113"),
    P("[the] digit $digit", _how_many("= $digit") + " > 0", "125 contains the digit 5"),
    P("each|every digit exactly once", f"sort(digits(@, {BASE})) = [0..{BASE}-1]",
      "11 contains each digit exactly once in base 3"),
    P("each|every digit at least once", f"length(set(digits(@, {BASE}))) = {BASE}",
      "4 contains every digit at least once in base 2"),
    P("an~equal~number|equal~numbers of $some_digit and $some_digit2",
      f"{_how_many('= $some_digit')} = {_how_many('= $some_digit2')}",
      "10 has an equal number of zeros and ones in its binary expansion"),
    P("[the] same number of $some_digit and|as $some_digit2",
      f"{_how_many('= $some_digit')} = {_how_many('= $some_digit2')}",
      "10 has the same number of 0's and 1's in binary"),
    P("[the] same nonzero number of $some_digit and|as $some_digit2",
      f"{_how_many('= $some_digit')} = {_how_many('= $some_digit2')} > 0",
      "123 has the same nonzero number of 1's and 3's"),
)  # fmt: skip

ATTRIBUTES = (
    # Checkpoints of searches in these words were made with the base written out.
    P(_SUM, "digitsum(@, 10)", "the digit sum of 1729 = 19", cost=-1),
    P("$digital", _in_base("digital"), "24 is divisible by its digit product"),
    P(f"$digital {_WRITTEN}", _in_base("digital"), "12 is divisible by its digit sum in base 2"),
    P("$base $digital", _in_base("digital"), "the binary reversal of 11 = 13"),
    P("binary|hamming weight", "hammingweight(@)", "the binary weight of 11 = 3"),
    P("sum of [the|its] $base digits", "digitsum(@, $base)", "the sum of the binary digits of 11 = 3"),
    P("product of [the|its] $base digits", "digitproduct(@, $base)",
      "the product of the base-7 digits of 19 = 10"),
    P("number of distinct|different $base digits", "length(set(digits(@, $base)))",
      "the number of distinct base 4 digits of 6 = 2"),
    P("number of decimal digits", "digitcount(@)", "the number of decimal digits of 100 = 3", cost=-1),
    P("number of $base digits", "digitcount(@, $base)", "the number of binary digits of 11 = 4"),
)  # fmt: skip

_OF_OPERAND = _in_base("digital", "$operand")

NUMBER_PHRASES = (
    P("[the] $digital of|in $operand", _OF_OPERAND, "the number of digits in 99 = 2"),
    P(f"[the] $digital of|in $operand {_WRITTEN}", _OF_OPERAND, "the number of 2's in 8 in base 3 = 2"),
    P(f"[the] $digital of|in $operand ( {_WRITTEN} )", _OF_OPERAND,
      "the digit sum of 7 (written in base 2) = 3", cost=-1),
    P(f"[the] $digital of|in [the] $base {_EXPANSION} of $operand", _OF_OPERAND,
      "the digit sum of the binary expansion of 7 = 3"),
    P("[the] sum of $owner digits", "digitsum($owner, 10)", "18 is divisible by the sum of its digits"),
    P("[the] sum of $owner $base digits", "digitsum($owner, $base)", "6 > the sum of its binary digits"),
    P("[the] product of $owner digits", "digitproduct($owner)",
      "24 is divisible by the product of its digits"),
    P("[the] number of $owner digits", "digitcount($owner)", "12 is divisible by the number of its digits"),
    P("[the] number of $base digits in $operand", "digitcount($operand, $base)",
      "the number of binary digits in 8 = 4"),
    P("[the] number of decimal digits in $operand", "digitcount($operand)",
      "the number of decimal digits in 99 = 2", cost=-1),
    P(f"[the] number of 1's|1s|ones in [the] binary {_EXPANSION} of $operand", "hammingweight($operand)",
      "the number of 1's in the binary expansion of 11 = 3", cost=-1),
    P("[the] [decimal] concatenation of $numbers", lambda slots: _concatenated(slots["numbers"]),
      "(the concatenation of 12, 3 and 45) = 12345"),
    P("[the] concatenation of [the] first $tight primes",
      "fromdigits(Join_{%j=1..$tight} digits(prime(%j)))",
      "the concatenation of the first 5 primes = 235711"),
    P("[the] concatenation of $number and its $attribute", "concat($number, $attribute[$number])",
      "(the concatenation of 12 and its reverse) = 1221", cost=-2),
)  # fmt: skip


def _concatenated(listed: str) -> str:
    first, *others = listed.split(APART)
    return "concat(" * len(others) + first + "".join(f", {other})" for other in others)


SORTS = {
    "digital": DIGITAL,
    "digit_fact": DIGIT_FACTS,
    "attribute": ATTRIBUTES,
    "number_phrase": NUMBER_PHRASES,
    "possession": (P("$digits_held", example="Numbers with no zeros in their base-2 expansion -> 1, 3, 7"),),
    "claim": (P("contain(s)|use(s) $digits_held ?!$restriction", "$digits_held",
                "7^2 uses only the digits 4 and 9"),
              P("does|do not contain|include|use $digits_held ?!$restriction", "not ($digits_held)",
                "64 does not contain the digit 5"),
              P("is|are a substring of $operand", _WITHIN.replace("PART", "@").replace("WHOLE", "$operand"),
                "6 is a substring of 2^6"),
              P("contain(s) $operand as a substring", _WITHIN.replace("PART", "$operand").replace("WHOLE",
                "@"),
                "1024 contains 24 as a substring"),
              P("begin(s)|start(s) with $operand", _BEGINS, "2^10 begins with 10"),
              P("end(s) with|in $operand", _ENDS, "76^2 ends in 76")),
    "restriction": (
        P("containing|including $digits_held ?!$restriction", "$digits_held"),
        P("whose $numeral_fact", "$numeral_fact"),
    ),
    "opening": (
        P("?!$variable $things such~that [the|its|their] $numeral_fact", _search,
          "Numbers k such that its base-2 representation has exactly 2 runs -> 2, 4, 6, 8, 12"),
        # Entries also mean a number's digits in a row by this.
        P("[a(n)~=] $sequence [,] [written] in $base",
          Opens("transform", _AS_IF_DECIMAL, "same", "$sequence"),
          is_guess=True),
    ),
    "digits_held": (
        P("$digit_fact", _in_base("digit_fact")),
        P(f"$digit_fact in [the|its|their] $base [{_EXPANSION}]", _in_base("digit_fact")),
    ),
    # What is said of a number's digits, with the base in front.
    "numeral_fact": (
        P(f"$base {_EXPANSION} has|have|contain(s) $digit_fact", _in_base("digit_fact")),
        P(f"{_EXPANSION} in $base has|have|contain(s) $digit_fact", _in_base("digit_fact")),
        P(f"number of $some_digit in [the|its] $base [{_EXPANSION}] is $amount",
          _how_many("= $some_digit").replace(BASE, "$base") + " $amount"),
        P("set of $base digits is $digit_set", _how_many("!= {$digit_set}").replace(BASE, "$base") + " = 0",
          is_guess=True),
    ),
    "some_digit": (
        P("$digit 's|s", "$digit"),
        P("zero(s)|zeroes", "0"),
        P("one(s)", "1"),
        P("two(s)", "2"),
    ),
    "digit_set": (P("$digit_list"), P("{ $digit_list }", "$digit_list"), P("( $digit_list )", "$digit_list")),
    "digit_list": (
        P("$digit $and_digit $and_digit2* ?!$and_digit", "$digit$and_digit$and_digit2"),
        P("$digit $and_digit* [,] and $digit2", f"$digit$and_digit{APART}$digit2"),
    ),
    "and_digit": (P(", $digit", f"{APART}$digit"),),
    "base": (
        *(P(word, str(base)) for word, base in _BASES.items()),
        P("base [-] $digits", "$digits"),
        P("base [-] $variable", "$variable"),
        P("base [-] ?=( $bracket", "$bracket"),
    ),
}  # fmt: skip
