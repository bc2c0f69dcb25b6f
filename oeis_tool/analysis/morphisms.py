"""The fixed point of a morphism as a recurrence, for a definition that takes single terms of it."""

from dataclasses import replace

from oeis_tool.tree.conditions import both
from oeis_tool.tree.forms import Formula, Morphism
from oeis_tool.tree.make import compare, iverson, number, plus
from oeis_tool.tree.nodes import Binary, Case, Cases, Expr, Ref, Var
from oeis_tool.tree.spec import Function, Spec

N, X, K = Var("n"), Var("x"), Var("k")


def as_recurrence(spec: Spec) -> Spec:
    """Restate a morphism, and leave any other definition as it is.

    a(n) lies in the image of the letter at parent(n), and that image reaches to the index reach(parent(n)).
    """
    if not isinstance(form := spec.form, Morphism):
        return spec
    first, parent, before = spec.offset, _at("parent", N), _at("parent", plus(N, -1))
    lengths = [Case(compare(_at("a", N), "=", number(x)), number(len(image))) for x, image in form.rules]
    letters = [
        Case(both(compare(X, "=", number(x)), compare(K, "=", number(k))), number(letter))
        for x, image in form.rules
        for k, letter in enumerate(reversed(image))
    ]
    term = _at("letter", _at("a", parent), Binary("-", _at("reach", parent), N))
    functions = (
        _recurrence("a", first, form.start, term),
        _recurrence(
            "parent", first, first, Binary("+", before, iverson(compare(N, ">", _at("reach", before))))
        ),
        _recurrence("reach", first - 1, first - 1, Binary("+", _at("reach", plus(N, -1)), _one_of(lengths))),
        Function("letter", (X.name, K.name), _one_of(letters)),
    )
    return replace(spec, form=Formula("a"), functions={function.name: function for function in functions})


def _at(name: str, *args: Expr) -> Ref:
    return Ref(name, args)


def _one_of(cases: list[Case]) -> Expr:
    return Cases(tuple(cases[:-1]), cases[-1].value) if cases[1:] else cases[0].value


def _recurrence(name: str, first: int, value: int, later: Expr) -> Function:
    return Function(name, (N.name,), Cases((Case(compare(N, "=", number(first)), number(value)),), later))
