"""Wordings of entries that no definition may use. Each is a guess, for the terms to bear out."""

import re
from collections.abc import Callable

from oeis_tool.notation.text import Text

Rewording = tuple[str, str | Callable[[re.Match[str]], str]]

_MAX_LENGTH = 600  # some patterns take quadratic time
_ENTRY = r"A\d{6}"
_GF = (
    r"(?:(?P<exponential>[Ee]\.g\.f\.?|[Ee]xponential generating function)"
    r"|(?:[Oo]\.)?[Gg]\.f\.?|[Gg]enerating function)"
)
_LINE = r"(?:the )?(?:(?P<column>[Cc]olumn k|k-th column)|[Rr]ow n|n-th row)(?: \(?[kn]? ?>=? ?\d\)?)?"
_HEADING = r"(?:.*(?:where|in which|:) )?"
_SERIES = (
    r"(?:\w(?:_\w)?\([xzqt]\) ?= ?)?(?P<series>(?:[^={]|\{[^{}]*\})+?)"
    r"(?: in (?:increasing )?powers of [a-z])?(?P<rest>(?:,? where |,? for |, [nk] ?>).*)?$"
)
_PRIME = r"p(?:_\{?(?P<i>[ijkm])\}?|\((?P<j>[ijkm])\))?"
_EXPONENT = r"[({]?(?P<e>[a-z])(?:_\{?[ijkm]\}?|\([ijkm]\))?[)}]{0,2}"
_FACTORISATION = rf"n ?= ?(?i:prod(?:uct)?)(?:_?\{{[^{{}}]*\}}|_[ijk])? ?\(?\(?{_PRIME}\)?\^{_EXPONENT}"
_NAMED_SET = rf"[A-Za-z][A-Za-z' -]*? \(?({_ENTRY})\)?"


def _coefficients(match: re.Match[str]) -> str:
    """Write the g.f. of a row or a column as a formula for the table."""
    series, parts = match["series"], match.groupdict()
    x = next((letter for letter in "xzqty" if re.search(rf"(?<![A-Za-z]){letter}(?![A-Za-z])", series)), "x")
    index = "n" if parts.get("column") else "k"
    name = "A" if re.search(r"\bA\([^()]*,", series) else "T"
    scale = f"{index}! * " if parts.get("exponential") else ""
    return f"{name}(n,k) = {scale}[{x}^{index}] ({series}){match['rest'] or ''}"


def _over_prime_powers(match: re.Match[str]) -> str:
    """Write Product (e_i + 1), where n = Product p_i^e_i, as Product_{p^e||n} (e + 1)."""
    formula, e, i = match["formula"], match["e"], match["i"] or match["j"] or "i"
    formula = re.sub(rf"(?<![A-Za-z])([p{e}])(?:_\{{{i}\}}|_{i}|\({i}\))", r"\1", formula)
    head = rf"(?i)\b(sum|prod(?:uct)?|max|min|lcm|gcd)(?:_?\{{{i}(?: ?= ?1 ?\.\. ?\w)?\}}|_{i}\b|(?![\w{{]))"
    return re.sub(head, rf"\1_{{p^{e}||n}} ", formula, count=1)


def _a_search(match: re.Match[str]) -> str:
    letters = {*re.findall(r"(?<![A-Za-z])[a-z](?![A-Za-z(])", match["test"].replace(" a ", " "))}
    return f"Numbers {letters.pop()} such that {match['test']}" if len(letters) == 1 else match[0]


REWORDINGS: dict[str, Rewording] = {
    # Small words.
    "to, in a range": (r"\b([a-z] ?= ?-?\w+) to (?=[\w(])", r"\1.."),
    "is integer": (r"\bis integer\b", "is an integer"),
    "a reciprocal": (r"\(1/(\d+[a-z])\)", r"(1/(\1))"),
    "a range on the left": (r"^a\((n ?>=? ?\d+)\) ?= ?(.*)", r"a(n) = \2 for \1"),
    "a power of two variables": (r"\[\(([a-z])\*([a-z])\)\^(\w)\]", r"[\1^\3 \2^\3]"),
    "a factor with no brackets": (r"((?:Product|Prod)_\{[^{}]*\}) (1 ?[-+] ?[xq]\^[^=,;]*)$", r"\1 (\2)"),
    "a least member": (
        r"\b[Mm]in ?\{ ?([a-z]) ?(?:[;:|]|such that) ?([^{}]*[=<>][^{}]*)\}",
        r"(the least \1 such that \2)",
    ),
    "of form": (r"\bof form\b", "of the form"),
    "counting multiplicities": (r",? counting multiplicit(?:y|ies)", ", counted with multiplicity"),
    "an entry as a gloss": (rf"(?<=[a-z]) \((?:in |see |cf\. )?{_ENTRY}\)(?= [a-z]|$)", ""),
    "a least sum": (r"^(Least|Smallest) (sum of .*ways?)$", r"\1 k such that k is the \2"),
    # What kind of statement it is.
    "reverse and add": (
        r"(?i)^['\"]?reverse and add!?['\"]? trajectory of (\d+)$",
        r"Trajectory of \1 under the map k -> k + reverse(k)",
    ),
    "sorted digits": (
        r"^Write n in (?:base )?(\d+)(?:-ary)?, sort digits into (in|de)creasing order$",
        lambda match: (
            f"a(n) = fromdigits({'reverse' * (match[2] == 'de')}(sort(digits(n, {match[1]}))), {match[1]})"
        ),
    ),
    "terms of a sequence": (r"(?<=^Indices of the )(\w+) terms in the sequence of", r"\1 numbers in the"),
    "a set": (r"^\{ ?([a-z]) ?(?:[:|]|such that) ?(.*)\}$", r"Numbers \1 such that \2"),
    "a subset": (
        rf"^\{{ ?([a-z]) in ({_ENTRY}) ?(?:[:|]|such that) ?(.*)\}}$",
        r"Numbers \1 such that \1 is in \2 and \3",
    ),
    "membership": (
        r"^([a-z]) is (?:a term|a member|in (?:the|this) sequence)(?: of (?:the|this) sequence)?"
        r" (?:iff|if and only if) ",
        r"Numbers \1 such that ",
    ),
    "a title and its test": (
        r"^[^:=]*\b[Nn]umbers\b[^:=]*: (?!.*(?:\ba\(| for |\.\.\.))(?P<test>[^a-z]*\w+\b[^:]*=.*)",
        _a_search,
    ),
    "a bare test": (rf"^(?P<test>{_ENTRY}\([^=]* is (?:an? )?[a-z]+)$", _a_search),
    "defined to be": (r"^[^:=]*, defined (?:to be|as) (?=numbers)", ""),
    "an intersection": (
        rf"^(?:Equals )?({_ENTRY})((?: INTERSECT {_ENTRY})+)$",
        lambda match: f"Numbers k such that k is in {match[1]}{match[2].replace('INTERSECT', 'and k is in')}",
    ),
    "a difference of sets": (
        rf"^(?:Equals )?({_ENTRY}) (?:\\|SETMINUS) ({_ENTRY})$",
        r"Numbers k such that k is in \1 and k is not in \2",
    ),
    "sets by name and number": (
        rf"^{_NAMED_SET} (?:that|which) are (not |)(?:also )?{_NAMED_SET}$",
        r"Numbers k such that k is in \1 and k is \2in \3",
    ),
    "arithmetic on entries": (
        rf"^(?:Equals )?((?:{_ENTRY}|\d+|[-+/() ]|(?<=\b\d)\*)+)$",
        lambda match: (
            "a(n) = " + re.sub(rf"{_ENTRY}(?!\()", r"\g<0>(n)", match[1]) if "A" in match[1] else match[0]
        ),
    ),
    "two formulas and no a(n)": (
        r"^(?!.*\b[aAT]\()(?=(?:Sum|Product)_\{(?!n)[^{}]*\bn\b[^{}]*\}[^=]*=)",
        "a(n) = ",
    ),
    "an equation between series": (
        r"^(?=(?:1 \+ )?(?:Sum|Product)_.*\ba\()(?=[^=]*(?:=[^=]*)?\bx\^[a-z])(?!.*\[x)",
        "G.f.: ",
    ),
    "a factorization first": (
        rf"^(?:If|For|Let|Write|When|Given) {_FACTORISATION}[,;]? ?(?:then,? )?(?P<formula>a\(n\) ?=.*)",
        _over_prime_powers,
    ),
    "a factorization last": (
        rf"^(?P<formula>a\(n\) ?=.*?),? (?:where|if|when|for) {_FACTORISATION}"
        r"(?: is the [a-z ]*factorization of n)?$",
        _over_prime_powers,
    ),
    "a position": (
        rf"^(?:Position|Index) of (?:(?:the )?first occurrence of )?([^ ]*n[^ ]*) in ({_ENTRY})",
        r"Least k such that \2(k) = \1",
    ),
    "convolution inverse": (rf"^Convolution inverse of ({_ENTRY})$", r"G.f.: 1/Sum_{k>=0} \1(k)*x^k"),
    # Tables.
    "g.f. of a line": (rf"^(?:The )?{_GF} (?:of|for) {_LINE}(?::| is| =|,) ?{_SERIES}", _coefficients),
    "a line has a g.f.": (
        rf"^{_HEADING}{_LINE}(?: has| is(?: the)? expansion of)?(?: the)? {_GF}:?(?: is)? {_SERIES}",
        _coefficients,
    ),
    "a line is an expansion": (
        rf"^{_HEADING}{_LINE} (?:is|gives|lists|contains)(?: the)?"
        rf" (?:coefficients (?:in|of) (?:the )?(?:expansion of )?|expansion of )(?:the polynomial )?"
        rf"{_SERIES}",
        _coefficients,
    ),
    "g.f. of something": (
        rf"^(?:The )?({_GF}) (?:of|for) (?:[A-Za-z][\w-]*,? )+?is (?=[^a-z ]|[a-z]+\(|[xq]\b)",
        r"\1: ",
    ),
    "an entry of a table": (
        r"^(?:Triangle|Array|Table)\b.* whose \((\w), ?(\w)\)-?(?:th)? entry is ",
        r"T(\1,\2) = ",
    ),
    "matrix inverse": (
        rf"^(?:Triangle[^:=]*[:,] )?(?:[Tt]he )?[Mm]atrix inverse of (?:the )?(?:triangle )?"
        rf"({_ENTRY})(?=$|, )",
        r"T(n,k) = ([n = k] - Sum_{j=k..n-1} \1(n,j)*T(j,k))/\1(n,n)",
    ),
    "reversed rows": (
        rf"^(?:Triangle[^:=]*[:,] )?(?:[Rr]evers(?:al|ed rows)|[Mm]irror(?: image)?)"
        rf" of (?:the )?(?:triangle )?({_ENTRY})$",
        r"T(n,k) = element(reverse(row(\1, n)), k) for 1 <= k <= length(row(\1, n))",
    ),
    "matrix product": (
        rf"^(?:Triangle[^:=]*[:,] |Equals )?({_ENTRY}) ?\* ?({_ENTRY})"
        r"(?:,? as (?:infinite )?lower triangular matrices)?$",
        r"T(n,k) = Sum_{j=k..n} \1(n,j)*\2(j,k)",
    ),
}


def reworded(sentence: Text) -> Text | None:
    """Put a sentence into words that can be read, if it has any of these ways.

    >>> reworded(Text.of("G.f. of column k: 1/(1-k*x)")).chars
    'T(n,k) = [x^n] (1/(1-k*x))'
    """
    text = sentence
    for pattern, replacement in REWORDINGS.values() if len(sentence.chars) < _MAX_LENGTH else ():
        text = text.sub(pattern, replacement)
    return text.cut(0) if text.chars != sentence.chars else None
