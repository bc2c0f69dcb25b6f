"""The English inside conditions, such as "k and k+2 are prime". `wording.py` applies these rules."""

import re
from collections.abc import Callable

from oeis_tool.notation.text import Text

_PROPERTY = (
    "(?:even|odd|prime|composite|squarefree|square|cube|semiprime|triangular|positive|negative|integer"
    "|palindrome|primepower|fibonacci)"
)
_LETTER = r"(?<![\w)^*/+-])[b-z]\b(?![(^])"
_NUMBER_LIST = r"-?\d+(?:(?:, ?|,? or )-?\d+)+"
_SUBJECT = r"[\w^*/+!()-]+(?: [-+] [\w^*/!()]+)*"
BASES = {"binary": 2, "ternary": 3, "octal": 8, "decimal": 10}


def _braced(match: re.Match[str]) -> str:
    return f"{match[1]} {{{', '.join(re.findall(r'-?[0-9]+', match[2]))}}}"


def _each_divisor(match: re.Match[str]) -> str:
    """Read "k is divisible by 2 or 3"; "not divisible by 2 and 3" may mean neither or not both."""
    tests = f" {match[4]} ".join(f"{d} divides {match[1]}" for d in re.findall(r"\d+", match[3]))
    return match[0] if match[2] and match[4] == "and" else f"{match[2] or ''}({tests})"


def _only(verb: str) -> str:
    return rf"\bis( not)? (?:also )?(?:an? )?(?:{verb})\b"


CONDITION_RULES: dict[str, tuple[str, str, str | Callable[[re.Match[str]], str]]] = {
    "in a base": (
        "binary|ternary|octal|decimal",
        r"\bin (binary|ternary|octal|decimal)\b",
        lambda m: f"in base {BASES[m[1]]}",
    ),
    "one of two": (
        " or | nor ",
        rf"(?:(?<=that )|(?<=if ))(neither )?({_SUBJECT}) n?or ({_SUBJECT}) (is (?:an? )?{_PROPERTY})\b",
        lambda m: f"{'not ' * bool(m[1])}({m[2]} {m[4]} or {m[3]} {m[4]})",
    ),
    "two properties": (
        " is ",
        rf"(?:(?<=that )|(?<=if )|(?<=for )|(?<=, ))({_SUBJECT}) (is (?:an? )?{_PROPERTY}) (and|or|but) "
        rf"((?:not )?(?:an? )?{_PROPERTY})(?=$|[,;.}})])",
        lambda m: f"{m[1]} {m[2]} {'or' if m[3] == 'or' else 'and'} {m[1]} is {m[4]}",
    ),
    "palindrome in a base": (
        "palindrom",
        _only("palindrom(?:e|ic)") + r" in base[ -](\w+)",
        r"is\1 palindrome \2",
    ),
    "palindrome": ("palindrom", _only("palindrom(?:e|ic)"), r"is\1 palindrome"),
    "prime power": ("power", _only("prime power|power of a prime"), r"is\1 primepower"),
    "power of": ("power of", _only("power of"), r"is\1 powerof"),
    "several divisors": (
        "divisible",
        rf"(?:(?<=that )|(?<=if )|(?<= and ))({_SUBJECT}) is (not )?divisible by "
        r"(\d+(?:, \d+)*,? (or|and) \d+)"
        r"(?=$|[;.]|, )",
        _each_divisor,
    ),
    "multiple": ("divisible|multiple", _only("divisible by|multiple of"), r"is\1 divisible"),
    "divisor": ("divisor of|factor of", _only("divisor of|factor of"), r"is\1 divisor"),
    "does not divide": ("does", r"\bdoes(?: not|n't) divide\b", "is not divisor"),
    "coprime": ("prime to", _only("(?:coprime|relatively prime) to"), r"is\1 coprime"),
    "congruent": (
        "congruent",
        r"\b(?:is )?(not )?congruent to\b(?=.*\bmod)",
        lambda m: "!==" if m[1] else "==",
    ),
    "equals": ("equal", r"\b(?:is equal to|equals)\b", "=="),
    "greater": (
        " than",
        r"\b(?:is )?(greater|less) than\b(?! or)",
        lambda m: ">" if m[1] == "greater" else "<",
    ),
    "odd prime": ("odd prime", r"\b([a-z]) (?:is )?(?:an )?odd prime\b", r"\1 is prime and \1 > 2"),
    "odd primes": ("odd prime", r"\b(?:an |all )?odd primes? ([a-z])\b", r"\1 is prime and \1 > 2"),
    "nonprime": ("non", r"\bis (?:a )?non-?(prime|square|squarefree)\b", r"is not \1"),
    "articles": (
        "is |are ",
        rf"\b(is|are)( not(?: both| all)?)? (?:also |both |all )?(?:an? )?(?:perfect )?"
        rf"((?i:{_PROPERTY}))(?: numbers?|s)?\b",
        r"\1\2 \3",
    ),
    "for all": ("for all|for any|for e", r"(?i)\b(for) (?:all|any|each|every)\b", r"\1"),
    "integers": ("for int|for nat", r"\b(for) (?:integers?|natural) (?=[a-z]\b)", r"\1 "),
    "in Z": (" in z", r",? for [a-z] in Z\b", ""),
    "even n > 2": (
        "even|odd|prime|composite",
        rf"(?<!is )(?<!st )(?<!er of )\b(even|odd|prime|composite)s? ({_LETTER})(?= ?[<>=|!])",
        r"\2 is \1 and \2",
    ),
    "even n": (
        "even|odd|prime|composite|squarefree",
        rf"(?<!is )\b(even|odd|prime|composite|squarefree)s? ({_LETTER})(?! ?[<>])",
        r"\2 is \1",
    ),
    "n > 2 and even": (
        "even|odd",
        rf"({_LETTER})( ?[<>]=? ?\d+),? (?:and )?(even|odd)(?=$|[,.;])",
        r"\1\2 and \1 is \3",
    ),
    "n even > 2": (
        "even|odd|prime",
        rf"({_LETTER}) (?:is )?(even|odd|prime)(?: and)?(?= ?[<>])",
        r"\1 is \2 and \1",
    ),
    "n > 2 even": (
        "even|odd|prime",
        rf"({_LETTER})( ?[<>]=? ?\d+) (?:is )?(even|odd|prime)\b(?!\()",
        r"\1\2 and \1 is \3",
    ),
    "n even": (
        "even|odd|prime|composite|squarefree",
        rf"({_LETTER}) (not )?(?:a )?(even|odd|prime|composite|squarefree)\b(?! ?\()",
        r"\1 is \2\3",
    ),
    "n/d odd": (
        "even|odd|prime|composite|squarefree",
        r"((?<=, )[\w()]+[-+*/^][\w()+*/^-]+) (even|odd|prime|composite|squarefree)(?=[,}])",
        r"\1 is \2",
    ),
    "two congruences": ("mod", r"\b([a-z]) ?== ?(-?\d+),? or \1 ?== ?(?=-?\d+ ?\(?mod\b)", r"\1 == \2, "),
    "n = 1 and n = 4": (
        "if |for |when ",
        r"\b((?:if|for|when) ([a-z]) ?=) ?(-?\d+(?:(?:,|,? and) \2 ?= ?-?\d+)+)(?=$|[;.]|, )",
        lambda m: f"{m[1]} {{{', '.join(re.findall(r'-?[0-9]+', m[3]))}}}",
    ),
    "remainders": ("mod", r"(\bmod \d+\)? ?=) ?(\d+(?:, ?\d+)*,? or \d+)(?=$|[;.}]|, | and )", _braced),
    "residues": ("mod", rf"(!?==?) ?({_NUMBER_LIST})(?= ?\(?mod\b)", _braced),
    "values": (
        "if |for |when ",
        rf"(\b(?:if|for|when) [a-z] ?=) ?({_NUMBER_LIST})(?=$|[;.]|, | and )",
        _braced,
    ),
    "two in one range": (
        "{",
        r"(?<=\{)([a-z]), ?([a-z])( ?= ?[^,{}]+\.\.[^,{}]+)(?=[,}])",
        r"\1\3, \2\3",
    ),
    "two between bounds": (
        "{",
        r"(?<=\{)(\d+ ?<=? ?)([a-z]), ?([a-z])( ?<=? ?[^,{}<]+)(?=[,}])",
        r"\1\2\4, \1\3\4",
    ),
    "two variables": (
        ">",
        r"(?:(?<=for )|(?<=with )|(?<=[,;] )|(?<=[{(])|^)([a-z]), ?(?!\1)([a-z]) ?(>=?) ?(\d+)\b",
        r"\1 \3 \4, \2 \3 \4",
    ),
}


def each_of(condition: Text) -> Text:
    """Spell out "k and k+2 are prime" as "k is prime and k+2 is prime"."""
    subject = r"(?:(?! is | are | and | or |[<>=|]).)+?"
    pattern = (
        rf"(?:^|(?<= and )|(?<= or ))(?:both )?({subject}(?:,? and {subject})?) are (not (?:both |all )?)?"
        rf"(?:(twin prime)s|(coprime|relatively prime)|({_PROPERTY}))\b"
    )

    def spelled_out(match: re.Match[str]) -> str:
        listed = re.sub(r"^((?:(?!\+/?-| and ).)+)\+/?-( ?\w+)$", r"\1-\2 and \1+\2", match[1])
        subjects = [part.chars for part in Text.of(listed).split(r",? and |, ?")]
        verb = "is not " if match[2] else "is "
        if match[4]:
            return f"{subjects[0]} {verb}coprime {subjects[1]}" if len(subjects) == 2 else match[0]
        if match[3] and match[2]:
            return match[0]
        if match[3]:
            twins = f"abs({subjects[0]} - ({subjects[-1]})) = 2"
            return f"{subjects[0]} is prime and {subjects[-1]} is prime and {twins}"
        claims = [f"{subject} {verb}{match[5]}" for subject in subjects]
        return " and ".join(claims) if match[2] in (None, "not ") else f"({' or '.join(claims)})"

    return condition.sub(pattern, spelled_out) if " are " in condition.chars else condition
