"""The English inside formulas, reworded into the expression grammar. Each rule is one entry."""

import re
from collections.abc import Callable

from oeis_tool.notation.text import Text
from oeis_tool.read.conditions import BASES, CONDITION_RULES

# What an English phrase applies to. "Largest prime factor of 2^n - 1" takes all of 2^n - 1; but in
# "number of divisors of n - 1" nothing shows where it ends, so that is left to be refused.
_ATOM = r"(?:\w*\((?:[^()]|\([^()]*\))*\)|\d*[A-Za-z]\b|\d+|Pi)!*+"
_OPERAND = rf"((?!\w+(?:\([^()]*\))? [-+])(?:{_ATOM})++(?: ?[-+*/^] ?(?:{_ATOM})++)*+)(?![\w(^*])"


Replacement = str | Callable[[re.Match[str]], str]


def _progression(match: re.Match[str]) -> str:
    """Read "n = 1, 3, 5, ..." if the steps are equal."""
    var, values = match[1], [int(value) for value in match[2].split(",")]
    step = values[1] - values[0]
    if step < 1 or values != list(range(values[0], values[-1] + 1, step)):
        return match[0]
    return f"{var} >= {values[0]}" + (f" and {var} mod {step} = {values[0] % step}" if step > 1 else "")


def _both_signs(match: re.Match[str]) -> str:
    return re.sub(r"\+/?- ?(\d+)", r"\1, -\1", match[0])


def _count(match: re.Match[str]) -> str:
    return f"(Sum_{{{match[1].replace(':', ',')}}} 1)"


# Each rule is its cues, its pattern and its replacement. Compiling every pattern would take longer than
# a small job, so a rule is tried only on a line that, in lower case, holds one of the cues.
RULES: dict[str, tuple[str, str, Replacement]] = {
    "assignment": (":=", r":=", "="),
    "spaced signs": ("< =|> =|=<", r"([<>]) =|=(<)", lambda m: f"{m[1] or m[2]}="),
    "a[n]": ("a[", r"\ba\[([^\[\]]+)\]", r"a(\1)"),
    "Maple's subscript": ("](", r"\b(sigma|log)\[(\w+)\](?=\()", r"\1_{\2}"),
    "space before an argument": (" (", r"\b(a|T|floor|ceiling|binomial|sqrt|exp|log) \(", r"\1("),
    "space in a sum": (
        "sum |sum_ |prod |prod_ |product |product_ ",
        r"(?i)\b(sum|product|prod) ?(_?) ?(?=[{(])",
        r"\1\2",
    ),
    "to": ("...|,..|, ..", r"(?<=[\w)]) ?(?:, ?\.\.\.? ?,|\.\.\.(?= ?\w+ ?[})]))(?= ?[\w(])", ".."),
    "counting on": ("...", r"\b([a-z]) ?= ?(-?\d{1,9}(?:, ?-?\d{1,9})+), ?\.\.\.", _progression),
    "unless": (
        "unless|except",
        r",? (?:unless|except (?:for|when|if)) ([a-z]) ?= ?(-?\d+)\b(?! or|,)",
        r" for \1 != \2",
    ),
    "except": ("except", r",? except (?:for |that )?(?=[aT]\(\d[\d, ]*\) ?=)", "; "),
    "subscripts": ("a_", r"\ba_(?:\{([^{}]+)\}|(\d+|[a-z])\b)(?!\()", lambda m: f"a({m[1] or m[2]})"),
    "both signs": (
        "+-|+/-",
        r"(?:=|congruent to) ?\{?(?:\+/?- ?)?\d+(?:(?:,|,? or) ?(?:\+/?- ?)?\d+)*\}?(?= ?\(?mod)",
        _both_signs,
    ),
    "if then else": (
        " then ",
        r"= ?if (.+?),? then ((?:(?! if ).)+?),? (?:else|otherwise) ((?:(?!\bif |, | and ).)+)$",
        r"= if(\1, \2, \3)",
    ),
    "no comma": ("for ", r"(?i:\b(for [a-z] ?[<>]=? ?\d+)) (?=[a-zT]\([^()]*\) ?=)", r"\1, "),
    "or if": ("or if|or when", r"\b(or) (?:if|when) (?![^,;]* then )", r"\1 "),
    "either": ("either|both", r"\b(if|that) (?:either|both) ", r"\1 "),
    "thereafter": ("after", r"\b(?:thereafter|after that|after which|afterwards|then after)\b,?", ";"),
    "where ... is": (
        " is | are |denotes",
        r"(\bwhere |, |\band )([A-Za-z]\w*(?:\([a-z, ]+\))?) (?:is|are|denotes) (?=the |A\d{6})",
        r"\1\2 = ",
    ),
    "term before its range": (
        ":",
        r"(?i)\b(sum|product|prod|max|min)_?([({])((?:[^(){}:]|\((?:[^()]|\([^()]*\))*\))+): ?",
        r"\1\2\3, ",
    ),
    "variable before its range": (
        "sum{|sum_{|prod{|prod_{|product{|product_{",
        r"(?i)\b(sum|product|prod)_?\{([a-z]), ?(?=[^{},]*\b\2\b)",
        r"\1_{",
    ),
    "count": (
        "card|#",
        r"(?:\b[Cc]ard|#) ?[({] ?[a-z] ?[:|] ?((?:[^(){}]|\((?:[^()]|\([^()]*\))*\))+)[)}]",
        _count,
    ),
    "size of a set": (
        "{",
        r"\|\{([^{}:]*): ?([^{}]*)\}\|",
        lambda m: f"(Sum_{{{m[2] if m[1].strip().isalpha() else f'{m[1]}, {m[2]}'}}} 1)",
    ),
    # The second space keeps the phrase before the sign from taking in the phrase after it.
    "between phrases": (" of ", r" ([-+*/]) (?=(?:the )?[a-z]{3,} (?:[a-z]+ ){0,2}of )", r"  \1 "),
    "next prime": (
        "prime after",
        rf"\b(?:the )?(?:next prime after|prime after) {_OPERAND}",
        r"nextprime(\1)",
    ),
    "least prime above": (
        "st prime",
        rf"(?i)\b(?:the )?(?:least|smallest) prime (?:p )?(?:>(=)?|greater than) ?{_OPERAND}$",
        lambda m: f"nextprime({m[2]}{' - 1' if m[1] else ''})",
    ),
    "greatest prime below": (
        "st prime",
        rf"(?i)\b(?:the )?(?:greatest|largest) prime (?:p )?(?:<(=)?|less than) ?{_OPERAND}$",
        lambda m: f"prevprime({m[2]}{' + 1' if m[1] else ''})",
    ),
    "square of a function": ("^2(", r"\b(sinh?|cosh?|tanh?|sec)\^2(\((?:[^()]|\([^()]*\))*\))", r"\1\2^2"),
    "its digits": (
        "its di",
        r"\b([a-z])( is (?:not )?(?:divisible by|a multiple of) the \w+ of) its (digits|divisors)\b",
        r"\1\2 \3 of \1",
    ),
    "range in brackets": (" (", r"(?<=[\d)!])(?<!if) \(([a-z\d -]+[<>][\w <>=+*,-]+)\)$", r" for \1"),
    "fold of a range": (
        "lcm",
        r"(?i)\blcm[({]1(?:, ?2)?(?:, ?3)?\.\. ?([n\d*+-]+)[)}]",
        r"(lcm_{j=1..\1} j)",
    ),
    "fractional part": ("fractional", rf"\b(?:the )?fractional part of {_OPERAND}", r"frac(\1)"),
    "function of x": (
        "sin |cos |tan |sec |sinh |cosh |tanh |exp |log ",
        r"\b(sin|cos|tan|sec|sinh|cosh|tanh|exp|log) (\d*[a-z]|\d+)\b(?![(^!*])",
        r"\1(\2)",
    ),
    "modulo": ("mod", r"\b(?:modulo|Mod|MOD)\b(?![(\[])", "mod"),
    "floor in TeX": ("lfloor", r"\\?\blfloor\b(.*?)\\?\brfloor\b", r"floor(\1)"),
    "series reversion": (
        "reversion of",
        r"(?i)\b(?:series )?reversion of ([^.;,]+)",
        r"Series_Reversion(\1)",
    ),
    "square root": ("root of", rf"(?i)\b(?:the )?square root of {_OPERAND}", r"sqrt(\1)"),
    "cube root": ("root of", rf"(?i)\b(?:the )?cube root of {_OPERAND}", r"(\1)^(1/3)"),
    "n-th root": ("root of", rf"(?i)\b(?:the )?(\d+)-?(?:th|st|nd|rd) root of {_OPERAND}", r"(\2)^(1/\1)"),
    "logarithm": ("natural log", rf"(?i)\b(?:the )?natural log(?:arithm)? of {_OPERAND}", r"log(\1)"),
    "degrees": (
        "degree",
        r"(?i)\b(?:the )?(co)?(sin|tan|sec)(?:e|gent|ant) of (\d+) degrees?",
        lambda m: f"{_trigonometric(m[1], m[2])}({m[3]}*Pi/180)",
    ),
    "golden ratio": ("golden", r"(?i)(?<!is )(?<!is the )\b(?:the )?golden ratio(?: phi)?", "phi"),
    "n-th prime": (
        "th prime",
        r"(?:\bthe )?((?<![\w)^])\w|(?<![\w^])\w*\([^()]*\))-?th prime\b(?: number)?",
        r"prime(\1)",
    ),
    "n-th Fibonacci": (
        " number",
        r"\b(?:the )?(\w|\([^()]*\))-?th (Fibonacci|Lucas|Catalan|Bell|Bernoulli|harmonic) number",
        r"\2(\1)",
    ),
    "digit sum in a base": (
        "digits of",
        rf"(?i)\b(?:the )?sum of (?:the )?digits of {_OPERAND} (?:written )?in base (\w+)",
        r"digitsum(\1, \2)",
    ),
    "digit sum": (
        "digit",
        rf"(?i)\b(?:the )?(?:sum of (?:the )?(binary |decimal )?digits|digit(?:al)? sum) of {_OPERAND}",
        lambda m: f"digitsum({m[2]}, {BASES[(m[1] or 'decimal').strip().lower()]})",
    ),
    "digit product": (
        "digits of",
        rf"(?i)\b(?:the )?product of (?:the )?digits of {_OPERAND}",
        r"digitproduct(\1)",
    ),
    "digit count": (
        "digits ",
        rf"(?i)\b(?:the )?number of (?:decimal )?digits (?:of|in) {_OPERAND}",
        r"digitcount(\1)",
    ),
    "binary weight": (
        "binary",
        rf"(?i)\b(?:the )?number of 1'?s in (?:the )?binary (?:expansion|representation) of {_OPERAND}",
        r"hammingweight(\1)",
    ),
    "reversal": ("revers", rf"(?i)\b(?:the )?(?:digit )?revers(?:al|e) of {_OPERAND}", r"reverse(\1)"),
    "divisor count": (
        "divisors of",
        rf"(?i)\b(?:the )?number of divisors of {_OPERAND}(?! (?:that|which))",
        r"tau(\1)",
    ),
    "divisor sum": (
        "divisors of",
        rf"(?i)\b(?:the )?sum of (?:the )?divisors of {_OPERAND}(?! (?:that|which))",
        r"sigma(\1)",
    ),
    "greatest prime factor": (
        "est prime",
        rf"(?i)\b(?:the )?(?:greatest|largest) prime (?:factor of|divisor of|dividing) {_OPERAND}",
        r"gpf(\1)",
    ),
    "least prime factor": (
        "st prime",
        rf"(?i)\b(?:the )?(?:least|smallest) prime (?:factor of|divisor of|dividing) {_OPERAND}",
        r"lpf(\1)",
    ),
    **CONDITION_RULES,
}


def _trigonometric(co: str | None, stem: str) -> str:
    return {"sin": "cos", "tan": "cot", "sec": "csc"}[stem.lower()] if co else stem.lower()


def reword(text: Text) -> Text:
    """Apply every rule, in order.

    >>> reword(Text.of("k is a multiple of 3 for odd k")).chars
    'k is divisible 3 for k is odd'
    """
    for cues, pattern, replacement in RULES.values():
        if any(map(text.chars.lower().__contains__, cues.split("|"))):
            text = text.sub(pattern, replacement)
    return text
