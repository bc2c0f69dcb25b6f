"""Phrases that take in the whole of a right-hand side, such as "least k such that ..."."""

import re

from oeis_tool.notation.text import Text
from oeis_tool.read.conditions import each_of

_START = {"positive": " >= 1", "nonnegative": " >= 0", "non-negative": " >= 0"}
_KIND = r"(?:(positive|non-?negative|odd|even|prime(?=s? ))s? )?(?:(?:number|integer)s? )?"
_BOUNDED = (
    r"(?:[^<> ]+ ?<=? ?)?[a-z] (?:is \w+(?: and [a-z] ?[<>]=?.+?)?|in .+?)|(?:[^<>]+<=? ?)?[a-z] ?[<>]=?.+?"
)
_EXTREMES = "least|smallest|minimal|greatest|largest|number of"
_SUCH_THAT = r",? (?:such that|for which|so that)"
_FAILING = r" failing (-?\d+)$"  # what is left of "or 0 if no such k exists"
# Not with p, which would run over the primes alone.
_OVER_DIVISORS = rf"(?i)(number|sum|product) of (?:the )?divisors ([a-oq-z]) of (.+?){_SUCH_THAT} (.*)"


def reword_value(value: Text, start: int, doubts: list[str]) -> Text:
    """Reword such a phrase into notation; a search that does not say otherwise begins at `start`."""
    if not re.match(r"(?i)(?:the )?[a-z]{4,} ", value.chars):
        return value
    failing = re.search(_FAILING, value.chars)
    value = value.sub(rf"(?i)^the |{_FAILING}", "")
    if match := re.fullmatch(r"(?i)(numerator|denominator|floor|ceiling)s? of (.*)", value.chars):
        return _around(value, f"{match[1].lower()}(", match.start(2), ")")
    if match := re.fullmatch(r"(?i)(?:nearest|closest) integer to (.*)", value.chars):
        return _around(value, "round(", match.start(1), ")")
    if match := re.fullmatch(r"(?i)integer part of (.*)", value.chars):
        return _around(value, "floor(", match.start(1), ")")
    if match := re.fullmatch(_OVER_DIVISORS, value.chars):
        fold, body = ("Sum", "1") if match[1].lower() == "number" else (match[1], match[2])
        return _around(value, f"{fold}_{{{match[2]}|({match[3]}), ", match.start(4), f"}} {body}")
    if match := re.fullmatch(
        rf"(?i)({_EXTREMES}) {_KIND}(?:(\w)|({_BOUNDED})){_SUCH_THAT} (.*)", value.chars
    ):
        return _extreme(value, match, start, doubts, failing[1] if failing else None)
    return value


def _extreme(value: Text, match: re.Match[str], start: int, doubts: list[str], failing: str | None) -> Text:
    what, kind, head = match[1].lower(), (match[2] or "").lower(), match[3] or match[4]
    found = re.search(r"<=? ?([a-z]) ?<|^([a-z])\b", head)
    if not found:
        return value
    var = found[1] or found[2]
    items = [] if head == var else head.split(" and ")[::-1]
    if not found[1] and not re.search(f"{var} ?>| in ", head):
        items.insert(0, var + _START.get(kind, f" >= {start}"))
        if not kind and " is " not in head and (failing or what not in ("greatest", "largest")):
            doubts.append(f"{var} is taken to start at {start}; write {var} >= {1 - start} if that was meant")
    if kind in ("odd", "even", "prime"):
        items.append(f"{var} is {kind}")
    fold = {"least": "Min", "smallest": "Min", "minimal": "Min", "number of": "Sum"}.get(what, "Max")
    body = "1" if fold == "Sum" else var
    opening = f"_{{{', '.join(items)}, ("
    if failing and fold != "Sum" and re.search(f"{var} ?<| in ", head):
        count = _around(value, f"Sum{opening}", match.start(5), ")} 1").chars
        return _around(value, f"if(({count}) > 0, {fold}{opening}", match.start(5), f")}} {body}, {failing})")
    return _around(value, f"{fold}{opening}", match.start(5), f")}} {body}")


def _around(value: Text, before: str, start: int, after: str) -> Text:
    inner = each_of(value.cut(start))
    return inner.sub("^", lambda _: before).sub("$", lambda _: after)
