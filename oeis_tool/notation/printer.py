"""From a tree back to text, in the OEIS's house style."""

from typing import assert_never

from oeis_tool.library import REDUCTIONS, builtin, collection_of, spelled
from oeis_tool.library.entry import Builtin, Property
from oeis_tool.notation import hypergeometric
from oeis_tool.text import to_text
from oeis_tool.tree.make import iverson
from oeis_tool.tree.nodes import (
    INFINITY,
    MINUS_INFINITY,
    Binary,
    Calculus,
    Call,
    Cases,
    Coefficient,
    Compare,
    Const,
    Expr,
    Fold,
    Least,
    Logic,
    Neg,
    Not,
    Num,
    Ref,
    Solution,
    Unknown,
    Var,
)
from oeis_tool.tree.variables import free_variables

OR, AND, NOT, RELATION, PREFIX, SUM, MOD, PRODUCT, SIGN, POWER, POSTFIX, ATOM = range(12)
_MARKS = {"factorial": "!", "doublefactorial": "!!", "primesproduct": "#"}

Written = tuple[str, int]  # text, and how tightly it binds


def show(expr: Expr, tightness: int = OR) -> str:
    """Write an expression, in brackets if it binds less tightly than its place needs.

    >>> show(Fold("Sum", ("d",), Call("divisors", (Var("n"),)), None, Binary("+", Var("d"), Num(1))))
    'Sum_{d|n} (d+1)'
    """
    text, own = _written(expr, spaced=tightness <= SUM)
    return text if own >= tightness else f"({text})"


def _written(expr: Expr, spaced: bool) -> Written:
    match expr:
        case Num(value):
            return to_text(value), ATOM
        case Var(name) | Const(name):
            return name, ATOM
        case Neg(operand):
            return f"-{show(operand, POWER)}", SIGN
        case Binary():
            return _binary(expr, spaced)
        case Call():
            return _call(expr)
        case Ref(name, args) | Unknown(name, args):
            return _applied(name, args)
        case Compare(operands, relations):
            others = (
                show(x, PRODUCT if isinstance(x, Binary) and x.op == "mod" else SUM) for x in operands[1:]
            )
            steps = (f" {relation} {x}" for relation, x in zip(relations, others, strict=True))
            return show(operands[0], SUM) + "".join(steps), RELATION
        case Logic(op, conditions):
            own = AND if op == "and" else OR
            return f" {op} ".join(show(condition, own + 1) for condition in conditions), own
        case Not(Call("contains", (whole, x))):
            return f"{show(x, SUM)} is not in {show(whole)}", RELATION
        case Not(Call("aresame", (left, right))):
            return f"{show(left)} != {show(right)}", RELATION
        case Not(Call(_, (x,)) as test) if isinstance(builtin(test), Property):
            return f"{show(x, SUM)} is not {_as_predicate(builtin(test))}", RELATION
        case Not(condition):
            return f"not {show(condition, ATOM)}", NOT
        case Cases():
            return _cases(expr), ATOM
        case Fold():
            return _short_fold(expr) or (_fold(expr), PREFIX)
        case Least(var, low, condition):
            return f"Min_{{{var}>={_argument(low)}, {show(condition)}}} {var}", PREFIX
        case Coefficient(variables, powers, body):
            monomial = "*".join(f"{x}^{show(n, ATOM)}" for x, n in zip(variables, powers, strict=True))
            return f"[{monomial}] {_body(body)}", PREFIX
        case Calculus():
            return _calculus(expr)
        case Solution(unknown, variables, left, right):
            return f"{unknown}({','.join(variables)}) satisfies {show(left)} = {show(right)}", OR
        case _:
            assert_never(expr)


def _binary(expr: Binary, spaced: bool) -> Written:
    op, left, right = expr.op, expr.left, expr.right
    match op:
        case "+" | "-":
            return f"{_summand(left, spaced)}{f' {op} ' if spaced else op}{_factor(right)}", SUM
        case "*" | "/":
            return f"{show(left, PRODUCT)}{op}{show(right, POWER)}", PRODUCT
        case "mod":
            return f"{show(left, PRODUCT)} mod {show(right, POWER)}", MOD
        case "^":
            return f"{show(left, POSTFIX)}^{show(right, ATOM)}", POWER


def _call(expr: Call) -> Written:
    match expr.name, expr.args:
        case name, (operand,) if name in _MARKS:
            return show(operand, ATOM) + _MARKS[name], POSTFIX
        case "hypergeom", _:
            return hypergeometric.written(expr, _argument), ATOM
        case "divides", (d, n):
            return f"{show(d, SUM)} divides {show(n, SUM)}", RELATION
        case "contains", (whole, x):
            return f"{show(x, SUM)} in {show(whole)}", RELATION
        case "aresame", (left, right):
            return f"{show(left)} = {show(right)}", RELATION
        case "published", (Num(a_number), _, _):
            return f"A{a_number:06}", ATOM
        case "element", (Var(name), i):
            return _applied(name, (i,))
        case "listed", elements:
            return f"[{', '.join(map(_argument, elements))}]", ATOM
        case "set", (Fold("List" | "Join") | Call("listed") as whole,) if show(whole).startswith("["):
            return f"{{{show(whole)[1:-1]}}}", ATOM
        case "length", (Call("set", (Fold(),)) as whole,) if show(whole).startswith("{"):
            return f"#{show(whole)}", ATOM
        case name, (subscript, x) if name.endswith("_"):
            index = _argument(subscript)
            return _applied(name + (index if isinstance(subscript, Num | Var) else f"{{{index}}}"), (x,))
        case name, (x,) if isinstance(builtin(expr), Property):
            return f"{show(x, SUM)} is {_as_predicate(builtin(expr))}", RELATION
    entry = builtin(expr)
    is_overloaded = entry.lists and expr.name in ("reversed", "joined")
    return _applied(entry.spellings if is_overloaded else expr.name, expr.args)


def _as_predicate(entry: Builtin) -> str:
    """Take the first English form of a property."""
    assert isinstance(entry, Property)
    words = [word for word in (entry.adjective or entry.noun).split() if not word.startswith("[")]
    text = " ".join(word.split("|")[0].replace("(s)", "").replace("~", " ") for word in words)
    return text if entry.adjective else f"{'an' if text[0] in 'aeiou' else 'a'} {text}"


def _applied(name: str, args: tuple[Expr, ...]) -> Written:
    return f"{name}({','.join(map(_argument, args))})", ATOM


def _cases(expr: Cases) -> str:
    first, *others = expr.cases
    if expr == iverson(first.condition):
        return f"[{show(first.condition)}]"
    last = Cases(tuple(others), expr.otherwise) if others else expr.otherwise
    return f"if({show(first.condition)}, {show(first.value)}, {show(last) if last else 'undefined'})"


def _short_fold(fold: Fold) -> Written | None:
    """Write a fold that has a notation of its own: a list, a function of one, or a quantifier."""
    whole = _whole(fold.over)
    head, body = _heads(fold)
    match fold.op:
        case "List" if fold.is_plain and whole:
            return whole, ATOM
        case "List" | "Join" if fold.op == "List" or body is not fold.body:
            return f"[{_argument(body)} : {head}]", ATOM
        case "All" | "Any" if _reads_as_a_sentence(fold):
            return f"({show(body)} for {'all' if fold.op == 'All' else 'some'} {head})", ATOM
    if fold.is_plain and fold.over.name == "members":
        return f"{fold.op.lower()}({whole})", ATOM
    return None


def _whole(over: Call) -> str | None:
    """Write a collection as a list, if it has a name."""
    match over:
        case Call("members", (whole,)):
            return show(whole)
        case Call("range", (low, high)):
            return f"[{_argument(low)}..{_argument(high)}]"
    name = builtin(over).spellings or over.name
    return _applied(name, over.args)[0] if spelled(name) else None


def _reads_as_a_sentence(fold: Fold) -> bool:
    """In "A and B for all i", a part without i would be read as standing outside."""
    parts = fold.body.conditions if isinstance(fold.body, Logic) else (fold.body,)
    is_simple = fold.over.name in ("range", "members") and not fold.condition and not fold.is_infinite
    return (
        is_simple and fold.variables != ("n",) and all(fold.variables[0] in free_variables(x) for x in parts)
    )


def _heads(fold: Fold) -> tuple[str, Expr]:
    """Write what stands under a fold, and give its term. A matrix or a list may have several variables."""
    head, body = _head(fold), fold.body
    if fold.condition:
        head += f", {show(fold.condition)}"
    innermost = REDUCTIONS[fold.op].innermost
    if innermost and isinstance(body, Fold) and body.op in (fold.op, innermost):
        inner, term = _heads(body)
        if body.op == innermost or term is not body.body:
            return f"{head}, {inner}", term
    return head, body


def _fold(fold: Fold) -> str:
    if fold.op == "Integral":
        return f"Integral_{{{_head(fold)}}} {_body(fold.body)} d{fold.variables[0]}"
    if fold.over.name == "interval":  # the interval of a root may have been narrowed
        stated = show(fold.condition) if fold.condition else f"{fold.variables[0]}=-oo..oo"
        return f"{fold.op}_{{{stated}}} ({show(fold.body)})"
    head, body = _heads(fold)
    # Without brackets, Product_{i} f(i)/Product_{j} g(j) is a quotient of two products.
    ends_in_fold = fold.op != "Sum" and isinstance(body, Binary) and isinstance(body.right, Fold | Least)
    return f"{fold.op}_{{{head}}} {show(body, ATOM) if ends_in_fold else _body(body)}"


def _head(fold: Fold) -> str:
    collection, args = collection_of(fold), [_summand(arg, spaced=False) for arg in fold.over.args]
    if fold.ends and fold.ends[0] != MINUS_INFINITY and fold.ends[1] == INFINITY:
        return f"{fold.variables[0]}>={args[0]}"
    if collection.name == "divisors" and fold.variables[0] in ("p", "q"):  # p|n would be the primes
        return f"{fold.variables[0]} in divisors({_argument(fold.over.args[0])})"
    template = collection.written + (collection.if_renamed if fold.variables != collection.member else "")
    names = (*collection.member, *collection.params)
    return template.format_map(dict(zip(names, (*fold.variables, *args), strict=True)))


def _calculus(expr: Calculus) -> Written:
    match expr.op:
        case "derivative":
            return f"d/d{expr.var} {_body(expr.body)}", PREFIX
        case "integral":
            return f"Integral {show(expr.body, SUM)} d{expr.var}", PREFIX
        case "reversion":
            return f"Series_Reversion({show(expr.body)})", ATOM


def _argument(expr: Expr) -> str:
    """Write an expression without spaces around + and -."""
    return _written(expr, spaced=False)[0]


def _summand(expr: Expr, spaced: bool) -> str:
    text, own = _written(expr, spaced)
    return text if own >= SUM and own != MOD else f"({text})"


def _factor(expr: Expr) -> str:
    """Write what follows a sign or a prefix, where a leading minus would be misread."""
    text = show(expr, PRODUCT)
    return f"({text})" if text.startswith("-") else text


def _body(expr: Expr) -> str:
    return show(expr) if isinstance(expr, Fold) else _factor(expr)
