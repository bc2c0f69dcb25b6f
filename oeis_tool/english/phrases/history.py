"""Phrases for terms that depend on all the earlier ones: greedy rules, iteration and morphisms."""

import re
from functools import partial

from oeis_tool.english.phrase import Opens, Slots, Unclear
from oeis_tool.english.phrase import Phrase as P
from oeis_tool.english.phrases.folds import head_of, mentions, start_note
from oeis_tool.english.phrases.numbers import LEAST
from oeis_tool.english.translation import APART
from oeis_tool.notation.placeholders import EARLIER, STEPS, STEPS_OR, TIMES_SEEN, TOTAL

_SEEN = f"{TIMES_SEEN}(@) > 0"
_NEW = f"not ({_SEEN})"
_BY_NOW, _BEFORE = "already|yet|previously", "already|yet|previously|earlier|before|so~far"
_PRESENT = "used|seen|present|included|listed|chosen|taken|occurring|appearing"
_HERE = "in~the~sequence|in~this~sequence|in~sequence|in~the~list|in~list"
_FACTOR = "[a] [common|nontrivial] [prime] factor|divisor"
_SOME_FACTOR = "a|at~least~one [common|nontrivial] [prime] factor|divisor"
_THE_TERM_ITSELF = re.compile(r"\ba\(n(?: ?\+ ?\d+)?\)|\.\. ?n\b")
_ARROW = "->|-->|\N{RIGHTWARDS ARROW}"


def _chosen_by_its_term(slots: Slots) -> str | Unclear | None:
    """Read a search whose condition names the number that is sought only as a(n)."""
    found = head_of({"things": slots["things"]})
    if not found or isinstance(found, Unclear):
        return found
    variable, head = found
    if mentions(slots["such_that"], variable) or not _THE_TERM_ITSELF.search(slots["such_that"]):
        return None
    return f"Min_{{{head} and ($such_that)}} ({variable})"


def _if_about_the_past(slots: Slots) -> str | None:
    return "$formula if ($predicates[$formula])" if TIMES_SEEN in slots["predicates"] else None


def _steps(slots: Slots) -> str | None:
    """Put together what the words say of an iteration, in any order. Each part is said once."""
    pieces = [piece.strip() for piece in slots["said_of_steps"].split(APART)[1:]]
    parts = dict(zip(pieces[::2], pieces[1::2], strict=True))
    if len(parts) * 2 != len(pieces) or not {"map", "goal"} <= parts.keys():
        return None
    x, image = (text.strip() for text in parts["map"].split(":", 1))
    if x != "x" and re.search(rf"\b{x}\b", parts["goal"]):
        return None  # the goal's n is not that of the map n -> n/2
    goal = f"({image}) = {x}" if parts["goal"] == "fixed" else parts["goal"].replace("@", x)
    args = f"{parts.get('start', 'n')}, Sum_{{{x}=0..0}} ({image}), Sum_{{{x}=0..0}} [{goal}]"
    failing, _, missed = slots["never"].partition(APART)
    if missed and missed.replace(" ", "") != parts["goal"].replace(" ", ""):
        return None
    return f"{STEPS_OR}({args}, {failing})" if failing else f"{STEPS}({args})"


def _start_note(slots: Slots) -> str:
    return "" if f"{APART}start{APART}" in slots["said_of_steps"] else "the iteration is taken to start at n"


def _by_cases(slots: Slots) -> str:
    """Nest the cases of a map. Without an "otherwise", a number that meets none has no image."""
    pieces = (slots["map_case"] + slots["further_case"]).split(APART)[1:]
    cases = list(zip(pieces[::2], pieces[1::2], strict=True))
    image = slots["last_case"] or cases.pop()[1]
    for condition, value in reversed(cases):
        image = f"if({condition}, {value}, {image})"
    return image


def _by_parity(slots: Slots) -> str | None:
    """Take two cases with no "otherwise" if they are plainly all."""
    pieces = (slots["map_case"] + slots["further_case"]).split(APART)[1:]
    tests = sorted(test.replace(" ", "") for test in pieces[::2])
    is_whole = len(tests) == 2 and tests[0].startswith("iseven(") and tests[1] == f"isodd{tests[0][6:]}"
    return _by_cases({**slots, "last_case": ""}) if is_whole else None


def _trajectory(slots: Slots) -> Opens:
    x, image = slots["map"].split(":", 1)
    return Opens("trajectory", "$number", x, image)


def _fixed_point(slots: Slots) -> Opens:
    letter, _, index = slots["first_letter"].partition(APART)
    return Opens("indexed morphism" if index else "morphism", "$rules", letter, index)


def _consecutive(sign: str, slots: Slots) -> str | None:
    terms = [f"a(n+{i})" if i else "a(n)" for i in range(min(int(slots["any_run"]), 21))]
    return f"$claim[{sign.join(terms)}]" if 2 <= len(terms) <= 20 else None


_EARLIEST = "[the] lexicographically earliest|first|least|smallest [infinite]"
_GIVEN = "[$first_terms] [,] [and] $so_that [,] [$for_n] [,] $rule_of_terms"
_THE_FIXED_POINT = "[the] [unique] fixed point"
_THE_MORPHISM = "[the] morphism|substitution|mapping [:] $rules"

OPENINGS = (
    P(f"{_EARLIEST} $order_of_terms of [the] $kind_of_terms {_GIVEN} [$later_for_n]",
      lambda slots: None if slots["for_n"] and slots["later_for_n"] else
      Opens("earliest", "$order_of_terms", "$kind_of_terms[k]", "$for_n$later_for_n", "$rule_of_terms",
            leaving="$first_terms"),
      "Lexicographically earliest sequence of distinct positive integers such that a(n) + a(n+1) is prime"
      " -> 1, 2, 3, 4, 7, 6, 5"),
    P("[the] trajectory|orbit of $number under $map", _trajectory,
      "Trajectory of 3 under the map x->x/2 if x is even, otherwise 3*x+1 -> 3, 10, 5, 16, 8"),
    P(f"{_THE_FIXED_POINT} of {_THE_MORPHISM} [$first_letter]",
      _fixed_point,
      "Fixed point of the morphism 0->01, 1->0, starting with 0 -> 0, 1, 0, 0, 1, 0, 1"),
    P(f"{_THE_FIXED_POINT} starting|beginning with $digits of {_THE_MORPHISM}",
      Opens("morphism", "$rules", "$digits", ""),
      "Fixed point starting with 1 of the morphism 0->01, 1->10 -> 1, 0, 0, 1, 0"),
    P(f"[the] trajectory of $digits under [$repeatedly] {_THE_MORPHISM}",
      Opens("morphism", "$rules", "$digits", ""),
      "Trajectory of 1 under the morphism 1->{1,2}, 2->{3}, 3->{1} -> 1, 2, 3, 1, 1, 2",
      note="the trajectory is taken to be the limit, and not each stage in turn"),
)  # fmt: skip

NUMBER_PHRASES = (
    P(f"[the] {LEAST} $things $such_that", _chosen_by_its_term,
      "a(1) = 1; a(n) is the least unused number such that a(n-1) + a(n) is prime -> 1, 2, 3, 4, 7, 6",
      cost=1, note=start_note),
    P("[the] number of steps|iterations $said_of_steps* [$never]", _steps,
      "Number of steps to reach 1 under the map x->x/2 if x is even, otherwise 3*x+1, starting at n"
      " -> 0, 1, 7, 2, 5", cost=-8, note=_start_note),
    P("[the] previous|preceding term", f"{EARLIER}(1)", "a(1) = 1; a(n) = n + the previous term -> 1, 3, 6"),
    P("[the] sum of [all] [the] previous|preceding|earlier terms", f"{TOTAL}(0)",
      "a(1) = 1; a(n) = 1 + the sum of all previous terms -> 1, 2, 4, 8"),
)  # fmt: skip

COMPLEMENTS = (
    P(f"{_BY_NOW} [{_PRESENT}] {_HERE}", _SEEN,
      "a(0) = 0; a(n) = a(n-1) - n if that is positive and not already in the sequence, otherwise a(n-1) + n"
      " -> 0, 1, 3, 6, 2, 7"),
    P(f"{_BY_NOW} {_PRESENT}", _SEEN,
      "a(1) = 2; a(n) is the least number not yet used that is coprime to a(n-1) -> 2, 1, 3, 4, 5"),
    P(f"{_PRESENT} {_BEFORE} [{_HERE}]", _SEEN,
      "a(n) is the least multiple of n not occurring earlier -> 1, 2, 3, 4"),
    P(f"[{_PRESENT}] among [the] earlier|previous|preceding terms [of~the~sequence]", _SEEN,
      "a(n) is the least prime not among the earlier terms -> 2, 3, 5"),
    P(f"having {_SOME_FACTOR} [in~common] with $number [$but_none]", "gcd(@, $number) > 1 and $but_none",
      "4 is a square having at least one common factor with 6, but none with 9"),
    P(f"sharing {_FACTOR} with $number", "gcd(@, $number) > 1", "4 is a square sharing a factor with 6"),
)  # fmt: skip

CLAIMS = (
    P(f"has not [{_BY_NOW}] appeared|occurred|been~used [{_BEFORE}] [{_HERE}]", _NEW,
      "a(n) is the least odd number that has not yet appeared -> 1, 3, 5"),
    P(f"has {_BY_NOW} appeared|occurred|been~used [{_HERE}]", _SEEN,
      "a(1) = 1; a(n) = 0 if tau(n) has already appeared, otherwise tau(n) -> 1, 2, 0, 3, 0, 4"),
    P(f"does not occur|appear {_BEFORE} [{_HERE}]", _NEW,
      "a(n) is the least square that does not occur earlier -> 1, 4, 9"),
    P(f"shares|has {_SOME_FACTOR} [in~common] with $number [$but_none]", "gcd(@, $number) > 1 and $but_none",
      "4 shares a factor with 6"),
    P("shares a digit with $number", "(Sum_{%d in digits(@)} count(digits($number), %d)) > 0",
      "12 shares a digit with 23"),
)  # fmt: skip

SORTS = {
    "opening": OPENINGS,
    "number_phrase": NUMBER_PHRASES,
    "complement": COMPLEMENTS,
    "claim": CLAIMS,
    "adjective": (P("unused", _NEW, "a(n) is the least unused prime -> 2, 3, 5"),),
    "but_none": (P("[,] but none|not with $number", "gcd(@, $number) = 1"),),
    "restriction": (P(f"( not {_BY_NOW} {_HERE}|{_PRESENT} )", _NEW),),
    "value": (
        P("$formula [,] if that|this [number|value] $claims", "$formula if ($claims[$formula])",
          "a(n) = n/2 if that is an integer, otherwise 0 -> 0, 1, 0, 2", cost=-2),
        P("$formula [,] if [it~is] $predicates", _if_about_the_past,
          "a(0) = 0; a(n) = a(n-1) - n if positive and unused, otherwise a(n-1) + n -> 0, 1, 3, 6, 2",
          cost=-2),
    ),
    # The lexicographically earliest ...
    "order_of_terms": (
        P("sequence ?!of~distinct", "any"),
        P("sequence ?=of~distinct", "distinct"),
        P("[strictly] increasing sequence", "increasing"),
        P("permutation", "permutation"),
    ),
    "kind_of_terms": (P("[distinct] $kind", "$kind"), P("[distinct] $adjectives terms", "$adjectives")),
    "first_terms": (
        P("[,] [starting|beginning] with $first_term $and_first_term*", "$first_term$and_first_term"),
    ),
    "first_term": (P("?=$initial_value $head = $signed"),),
    "and_first_term": (P(",|and|,~and $first_term", ", $first_term"),),
    "for_n": (
        P("for [all|any|every|each] n $above $signed", "n $above $signed"),
        P("for all|any|every|each n", ""),
    ),
    "later_for_n": (P("[,] $for_n", "$for_n", cost=-9),),
    "rule_of_terms": (
        P("$conditions"),
        P("[the] sum of $any_run terms $claim", partial(_consecutive, " + ")),
        P("[the] product of $any_run terms $claim", partial(_consecutive, "*")),
        P("[the] absolute difference of|between $any_two terms $claim", "$claim[abs(a(n+1) - a(n))]"),
        P("$any_two terms are coprime|relatively~prime", "gcd(a(n), a(n+1)) = 1"),
        P(f"$any_two terms share|have {_FACTOR}", "gcd(a(n), a(n+1)) > 1"),
    ),
    "any_run": (P("[any|every|each] $count consecutive|adjacent|successive", "$count"),),
    "any_two": (P("[any|every|each] [two] consecutive|adjacent|successive", ""),),
    # Iteration. A map is its variable, a colon, and the image.
    "map": (
        P(f"[$repeatedly] [the] [map|mapping|function] [:] $variable {_ARROW} $image", "$variable:$image"),
        P("[$repeatedly] [the] [map|function] $entry ?!(", "x:$entry(x)"),
        P("[$repeatedly] [the] $function_name [function]", "x:$function_name(x)"),
        P("[$repeatedly] [the] [map|function] $letter ( $variable ) = $image", "$variable:$image"),
        P("[$repeatedly] [the] [map|function] $symbol ( $variable ) ?!=", "$variable:$symbol($variable)"),
        P("[$repeatedly] phi ?!(", "x:phi(x)"),
        P("[$repeatedly] [the] collatz|3x+1 map|function", "x:if(iseven(x), x/2, 3*x+1)", cost=-1),
    ),
    "repeatedly": (P("repeated application(s) of"), P("iteration(s) of")),
    "image": (
        P("$value", lambda slots: None if " if " in slots["value"] else "$value"),
        P("$map_case $further_case* $last_case", _by_cases, cost=-1),
        P("$map_case $further_case*", _by_parity, cost=-1),
    ),
    "map_case": (P("$number if $condition", f"{APART}$condition{APART}$number"),),
    "further_case": (P(",|;|and|or|,~and|,~or [$own_arrow] $map_case", "$map_case"),),
    "own_arrow": (P(f"$variable {_ARROW}", ""),),
    "last_case": (
        P("[,|;] otherwise|else [$own_arrow] $number", "$number"),
        P(",|;|and|or|,~and|,~or [$own_arrow] $number otherwise", "$number"),
    ),
    "said_of_steps": (
        P("[needed|required|taken] to reach $goal", f"{APART}goal{APART}$goal"),
        P("[needed|required] for $number to reach $goal",
          f"{APART}start{APART}$number{APART}goal{APART}$goal"),
        P("[,] [and|when|by] under|of|iterating|iterating~with|using $map", f"{APART}map{APART}$map"),
        P("[,] [when] starting|started|beginning at|from|with [x~=|k~=] $number",
          f"{APART}start{APART}$number"),
        P("from|at|applied~to $number", f"{APART}start{APART}$number"),
    ),
    "goal": (
        P("$number", "@ = $number"),
        P("zero", "@ = 0"),
        P("a fixed point", "fixed"),
        P("?=a|an $predicate", "$predicate"),
    ),
    "never": (
        P("[,|;] or $signed if $not_reached", "$signed$not_reached"),
        P("( or $signed if $not_reached )", "$signed$not_reached"),
    ),
    "not_reached": (
        P("that|this|it never happens|occurs", ""),
        P("[it~is|that~is] never reached", ""),
        P("$goal is never reached", f"{APART}$goal"),
        P("no $predicate is [ever] reached", f"{APART}$predicate"),
        P("no such number [exists]", ""),
    ),
    # Morphisms. The first letter is followed by its index, if that is given.
    "rules": (P("$rule $and_rule* ?!$and_rule", "$rule$and_rule"),),
    "rule": (
        P(f"$digits {_ARROW} $tight", lambda slots: "$digits:$tight" if slots["tight"].isdigit() else None),
        P(f"$digits {_ARROW} [|(|{{ $digits2 $and_signed* ]|)|}}", "$digits:($digits2$and_signed)"),
    ),
    "and_rule": (P(",|;|and|,~and $rule", ";$rule"),),
    "first_letter": (
        P("[,|;] starting|beginning with|from|at $digits", f"$digits{APART}", cost=-9),
        P("[,|;] [starting|beginning] with|from a ( $digits ) = $digits2",
          f"$digits2{APART}$digits", cost=-9),
    ),
}  # fmt: skip
