"""Sequences made from another: transforms, and the rows, columns and diagonals of a table."""

import re
from dataclasses import replace
from typing import NamedTuple

from oeis_tool.analysis.polynomials import linear
from oeis_tool.errors import did_you_mean
from oeis_tool.library import spelled
from oeis_tool.notation.linker import Outline
from oeis_tool.notation.parser import parse
from oeis_tool.notation.text import Text
from oeis_tool.read.context import Context
from oeis_tool.read.rules import least_value
from oeis_tool.read.statement import Phrase
from oeis_tool.read.wording import reword
from oeis_tool.text import a_number, parse_terms
from oeis_tool.tree.forms import Array, Form, Formula, Table, Triangle
from oeis_tool.tree.make import compare, number, plus, times
from oeis_tool.tree.nodes import ZERO, Binary, Case, Cases, Expr, Fold, Node, Num, Ref, Var
from oeis_tool.tree.parts import literal
from oeis_tool.tree.places import FormulaError
from oeis_tool.tree.spec import Function
from oeis_tool.tree.variables import substitute
from oeis_tool.tree.walk import references, rewrite


class Transform(NamedTuple):
    """a(n) in terms of S and, for a convolution, U. {s} and {u} are their offsets."""

    formula: str
    offset: int | None = None  # None: that of S
    from_zero: bool = False  # the formula is for an S with offset 0; any other is moved there and back


TRANSFORMS = {
    "partial sums": Transform("Sum_{k={s}..n} S(k)"),
    "partial products": Transform("Product_{k={s}..n} S(k)"),
    "first differences": Transform("S(n+1) - S(n)"),
    "second differences": Transform("S(n+2) - 2*S(n+1) + S(n)"),
    "even bisection": Transform("S(2*n)"),
    "odd bisection": Transform("S(2*n+1)", 0),
    "binomial transform": Transform("Sum_{k=0..n} binomial(n,k)*S(k)", from_zero=True),
    "inverse binomial transform": Transform("Sum_{k=0..n} (-1)^(n-k)*binomial(n,k)*S(k)", from_zero=True),
    "stirling transform": Transform("Sum_{k={s}..n} Stirling2(n,k)*S(k)"),
    "inverse stirling transform": Transform("Sum_{k={s}..n} Stirling1(n,k)*S(k)"),
    "moebius transform": Transform("Sum_{d|n} mu(n/d)*S(d)", 1),
    "inverse moebius transform": Transform("Sum_{d|n} S(d)", 1),
    "euler transform": Transform("[x^n] Product_{k>=1} 1/(1-x^k)^S(k)", 0),
    "inverse euler transform": Transform("(Sum_{d|n} mu(n/d)*d*([x^d] log(1 + Sum_{k>=1} S(k)*x^k)))/n", 1),
    "weigh transform": Transform("[x^n] Product_{k>=1} (1+x^k)^S(k)", 0),
    "invert transform": Transform("[x^n] 1/(1 - Sum_{k>=1} S(k)*x^k)", 0),
    "exponential transform": Transform("n!*([x^n] exp(Sum_{k>=1} S(k)*x^k/k!))", 0),
    "self-convolution": Transform("Sum_{k=0..n} S(k)*S(n-k)", from_zero=True),
    "convolution": Transform("Sum_{k=0..n} S(k)*U(n-k+{u})", from_zero=True),
    "dirichlet convolution": Transform("Sum_{d|n} S(d)*U(n/d)", 1),
    "dirichlet inverse": Transform("if(n = 1, 1/S(1), -(Sum_{d|n, d<n} S(n/d)*a(d))/S(1))", 1),
}
_FOLDS = {"sums": "Sum", "products": "Product", "maxima": "Max", "minima": "Min"}
_LIST = r"(?:(period|length)[ -]\d+ (?:sequence )?|sequence )?[\[({]([-+\d, ]+?)(, ?\.\.\.)?[\])}]"
# Words that name an entry, as in "the odd primes A065091", and do not change it, as in "squared A000045".
_TITLE = (
    r"(?!.*\b(?:of|by|with|times|and|in|from|plus|minus|over) )(?:[A-Za-z'-]+ ){0,3}"
    r"(?:[A-Za-z'-]+s|[Ss]equence|function|[Tt]riangle|array|table|matrix|[A-Za-z'-]+(?= \()) "
)
N, K = Var("n"), Var("k")


def transform(context: Context, phrase: Phrase) -> tuple[Form, int]:
    name = re.sub("mobius|möbius", "moebius", phrase.words["transform"])
    if name not in TRANSFORMS:
        raise FormulaError(f"unknown transform{did_you_mean(name, TRANSFORMS)}", phrase.whole.at)
    formula, offset, from_zero = TRANSFORMS[name]
    texts = phrase.rest.split(" (?:and|with) ") if "U(" in formula else [phrase.rest]
    if len(texts) != 1 + ("U(" in formula):
        raise FormulaError("expected two sequences, as in A000045 and A000108", phrase.rest.at)
    usual = 0 if from_zero else 1
    operands = [
        _operand(context, text, usual if offset is not None or context.offset is None else context.offset)
        for text in texts
    ]
    own = context.functions.get(operands[0][0])
    if offset is None and context.offset is None and own and not isinstance(own.body, Cases):
        context.doubts.append(f"{texts[0].chars} is taken to start at n = {operands[0][1]}")
    (source, first), (other, other_first) = operands[0], operands[-1]
    formula = formula.replace("{s}", str(first)).replace("+{u}", f"{other_first:+}" if other_first else "")
    shift = first if from_zero else 0
    if shift:
        context.doubts.append(f"the transform starts from the first term of {source}, whose index is {first}")

    def in_place(node: Node) -> Node:
        match node:
            case Ref("S", (index,)):
                node = Ref(source, (plus(index, shift),))
            case Ref("U", args):
                node = Ref(other, args)
        return replace(node, at=phrase.whole.at)

    context.linker.arities["a"] = 1
    value = substitute(parse(Text.of(formula), "n", "SUa"), {"n": plus(N, -shift)})
    if offset is None:
        offset = (first + 1) // 2 if "bisection" in name else first
    return _define(context, context.linker.number(rewrite(value, in_place), "n"), phrase), offset


def _operand(context: Context, text: Text, usual_offset: int) -> tuple[str, int]:
    """Return the name and offset of a sequence that is named, listed, or given by a formula in n."""
    if (helper := re.fullmatch(r"(\w+)(?:\(n\))?", text.chars)) and helper[1] in context.functions:
        return helper[1], _start(context.functions[helper[1]], usual_offset)
    if found := _outline(context, text):
        return found[0], found[1].offset
    if match := re.fullmatch(_LIST, text.chars):
        body = _listed(match, text, usual_offset)
    else:
        body = context.number(reword(text), "n")
    name = context.unused_name("b")
    context.functions[name] = Function(name, ("n",), body, at=text.at)
    context.linker.arities[name] = 1
    return name, usual_offset


def _start(helper: Function, usual: int) -> int:
    """Return the index of a helper's first initial value."""
    if len(helper.params) != 1:
        raise FormulaError(f"a transform needs a sequence with one index, unlike {helper.name}", helper.at)
    cases = helper.body.cases if isinstance(helper.body, Cases) else ()
    least = least_value(helper.params[0], (case.condition for case in cases))
    return usual if least is None else least if helper.name in references(helper) else min(least, usual)


def _listed(match: re.Match[str], text: Text, offset: int) -> Expr:
    """Read "period 3 sequence [1, 0, 2, ...]", or a list that ends in zeros."""
    if not re.fullmatch(r" *[-+]?\d+(?: *, *[-+]?\d+)* *", match[2]):
        raise FormulaError("expected integers with commas between them", text.at)
    terms = parse_terms(match[2])
    stated = re.search(r"\d+", text.chars)
    if match[1] and stated and str(len(terms)) != stated[0]:
        raise FormulaError(f"the list has {len(terms)} terms", text.at)
    if match[3] and match[1] != "period" and terms[-2:] != [0, 0]:
        raise FormulaError("cannot tell how this list goes on", text.at)
    cycle = len(terms) if match[1] == "period" else 0
    index = Binary("mod", N, Num(cycle)) if cycle else N
    cases = tuple(Case(compare(index, "=", number(i % cycle if cycle else i)), number(term))
                  for i, term in enumerate(terms, offset) if term)  # fmt: skip
    return Cases(cases, ZERO) if cases else ZERO


def periodic(context: Context, phrase: Phrase) -> tuple[Form, int]:
    """Periodic sequence [1, 0, 2]"""
    offset = context.offset or 0
    text = phrase.rest.sub("^", f"period {phrase.rest.chars.count(',') + 1} ")
    if not (match := re.fullmatch(_LIST, text.chars)):
        raise FormulaError("expected one whole period, such as [1, 0, 2]", phrase.rest.at)
    return _define(context, _listed(match, text, offset), phrase), offset


def _outline(context: Context, text: Text) -> tuple[str, Outline] | None:
    name = text.sub(
        rf"^{_TITLE}\(?(A\d{{6}})\)?$|^(A\d{{6}})(?:\(n\)| \([A-Za-z' -]+(?<!ed)\))$",
        r"\1\2",
    ).chars
    if name not in (text.chars, text.chars.removesuffix("(n)")):
        context.doubts.append(f"the words beside {name} are taken as its title")
    name = a_number(name) or name
    if not re.fullmatch(r"[\w.-]+", name):
        return None
    if name in context.functions:
        return name, Outline(1 if context.offset is None else context.offset)
    if used := context.linker.find(name):
        return name, Outline(used.offset)
    sequences = context.linker.sequences
    if not (sequences and sequences.is_listed(name)):
        for function in spelled(name):
            return name, Outline(function.entries.get(name, max(function.least[-1] or 0, 0)))
        if not a_number(name):
            return None
    if not sequences:
        raise FormulaError(f"the terms of {name} are not at hand", text.at)
    return name, sequences.outline(name)


def _table(context: Context, text: Text) -> tuple[str, int, Table]:
    """Return a table's name, its first row, and its shape in terms of n and k."""
    if not (found := _outline(context, text)):
        raise FormulaError("no such sequence; expected an A-number or the name of a definition", text.at)
    name, outline = found
    used = context.linker.uses.get(name)
    if used and used.main and isinstance(used.form, Table):
        shape = substitute(used.form, dict(zip(used.main.params, (N, K), strict=True)))
        for other in references(shape):
            if other in used.functions:
                raise FormulaError(f"the shape of {name} depends on its helper {other}", text.at)
            context.linker.find(other)
        return name, outline.offset, shape
    if outline.first_column is None:
        raise FormulaError(f"the rows of {name} are not known; it needs a definition as T(n,k)", text.at)
    first = outline.first_column
    return name, outline.offset, Triangle(name, number(first), plus(N, first - outline.offset))


def rows(context: Context, phrase: Phrase) -> tuple[Form, int]:
    """Row sums, products, maxima and minima; the same along antidiagonals."""
    name, offset, shape = _table(context, phrase.rest)
    op, at = _FOLDS[phrase.words["fold"]], phrase.whole.at
    if isinstance(shape, Array):
        shape = replace(shape, ascending=True)  # so that k is the column
    elif phrase.words["lines"] != "row":
        raise FormulaError(f"{name} is read by rows; write the sum over its antidiagonals as a formula", at)
    columns, condition, cell = shape.line(N, K, offset)
    total = Fold(op, (K.name,), columns, condition, Ref(name, cell, at=at), at=at)
    return _define(context, total, phrase), offset


def line(context: Context, phrase: Phrase) -> tuple[Form, int]:
    """A column, row or diagonal of a table."""
    name, offset, shape = _table(context, phrase.rest)
    which, index = (
        phrase.words.get("line") or phrase.words["diagonal"],
        int(phrase.words.get("index", "0")),
    )
    cell: tuple[Expr, Expr]
    match which, shape:
        case "column", Array():
            cell = N, Num(index)
        case "row", Array(_, first_column):
            cell, offset = (Num(index), N), first_column
        case "main diagonal", Array(_, first_column):
            cell, offset = (N, N), max(offset, first_column)
        case "column", Triangle(_, _, last) if (end := linear(last, "n")) and end[0] > 0:
            cell, offset = (N, Num(index)), max(offset, -((end[1] - index) // end[0]))
        case "main diagonal" | "right border" | "diagonal", Triangle(_, _, last):
            cell, offset = (N, plus(last, -index)), offset + index
        case "left border", Triangle(_, first):
            cell = N, first
        case "central terms", Triangle(_, first, last) if last == N and literal(first) == offset:
            cell = plus(times(Num(2), N), -offset), N
        case _:
            raise FormulaError(f"write this as a formula, such as a(n) = {name}(n,2)", phrase.whole.at)
    return _define(context, Ref(name, cell, at=phrase.whole.at), phrase), offset


def _define(context: Context, value: Expr, phrase: Phrase) -> Form:
    if "a" in context.functions:
        raise FormulaError("a(n) is already defined by this phrase", context.functions["a"].at)
    context.functions["a"] = Function("a", ("n",), value, at=phrase.whole.at)
    return Formula("a")
