"""A whole definition, from its tree to one line in house style."""

from collections.abc import Iterator
from dataclasses import replace
from typing import assert_never

from oeis_tool.analysis.morphisms import as_recurrence
from oeis_tool.notation.meanings import expand
from oeis_tool.notation.printer import show
from oeis_tool.text import a_number
from oeis_tool.tree.conditions import all_of, both, conjuncts
from oeis_tool.tree.forms import Array, ContinuedFraction, Digits, Formula, Morphism, Search, Triangle
from oeis_tool.tree.make import compare, number, plus, times
from oeis_tool.tree.nodes import (
    ZERO,
    Binary,
    Call,
    Case,
    Cases,
    Coefficient,
    Compare,
    Expr,
    Fold,
    Least,
    Logic,
    Node,
    Ref,
    Solution,
    Var,
)
from oeis_tool.tree.parts import literal
from oeis_tool.tree.spec import Function, Spec
from oeis_tool.tree.variables import free_variables, fresh, substitute
from oeis_tool.tree.walk import walk

_HELPER_NAMES = "bcfghuvw"
_MANNERS = {"Product": "Multiplicative", "Sum": "Additive"}


def wordings(spec: Spec) -> Iterator[str]:
    """Yield ways to write a definition, the most natural first. The caller reads each back."""
    spec = spec.rewritten(_without_eta)
    return (_with_helpers(main, spec) for main in _mains(spec))


def from_its_offset(spec: Spec) -> str:
    """Write a definition so that it states its first index."""
    spec = spec.rewritten(_without_eta)
    if not spec.main or isinstance(spec.form, Array):
        return next(wordings(spec))
    main, start = spec.main, f"{spec.main.params[0]} >= {spec.offset}"
    rule = f"{_head(main)} = {show(main.body)}" if _is_total(main.body) else _equations(main)
    if isinstance(spec.form, Triangle):
        return _with_helpers(
            f"Triangle {_head(main)}, {start}, {shape_of(main, spec.form)}, read by rows: {rule}", spec
        )
    return _with_helpers(f"{rule} for {start}" if _is_total(main.body) else rule, spec)


def _is_total(body: Expr) -> bool:
    return not isinstance(body, Cases) or body.otherwise is not None


def _with_helpers(main: str, spec: Spec) -> str:
    return "; ".join(
        [main, *(_equations(helper) for helper in spec.functions.values() if helper is not spec.main)]
    )


def _without_eta(node: Node) -> Expr | None:
    """The tree's eta lacks the factor q^(1/24) that a reader would take it to have."""
    return expand(node) if isinstance(node, Call) and node.name == "eta" else None


def _mains(spec: Spec) -> Iterator[str]:
    match spec.form:
        case Search() as search:
            yield _search(search)
        case Digits(value, base):
            yield f"{'Decimal' if base == 10 else f'Base-{base}'} expansion of {show(value)}"
        case ContinuedFraction(value):
            yield f"Continued fraction for {show(value)}"
        case Morphism() as morphism:
            yield from _morphism(morphism, spec.offset)
        case Triangle(name) as triangle:
            main = spec.functions[name]
            yield from _triangle(main, triangle)
        case Array(name, first_column, ascending):
            main = spec.functions[name]
            n, k = main.params
            heading = f"Square array {_head(main)}, {n} >= {spec.offset}, {k} >= {first_column}, read by"
            for rule in _rules(main):
                yield f"{heading} {'ascending' if ascending else 'descending'} antidiagonals: {rule}"
        case Formula(name):
            yield from _rules(spec.functions[name])
        case _:
            assert_never(spec.form)


def _morphism(morphism: Morphism, offset: int) -> Iterator[str]:
    are_digits = all(0 <= letter <= 9 for letter, _ in morphism.rules)
    rules = ", ".join(
        f"{letter} -> " + ("".join(map(str, image)) if are_digits else f"{{{', '.join(map(str, image))}}}")
        for letter, image in morphism.rules
    )
    for first in (morphism.start, f"a({offset}) = {morphism.start}"):
        yield f"Fixed point of the morphism {rules}, starting with {first}"


def _search(search: Search) -> str:
    k = "k" if search.var == "n" and Var("k") not in walk(search) else search.var
    condition, value = (substitute(part, {search.var: Var(k)}) for part in (search.condition, search.value))
    if isinstance(value, Var):
        start = "" if search.start == 1 else f" >= {search.start}"
        return f"Numbers {k}{start} such that {show(condition)}"
    if Call("isprime", (value,)) not in conjuncts(condition) or isinstance(value, Ref):
        return f"Values of {show(value)} for {k} >= {search.start} such that {show(condition)}"
    others = [part for part in conjuncts(condition) if part != Call("isprime", (value,))]
    stated = both(compare(Var(k), ">=", number(search.start)), all_of(others))
    return f"Primes of the form {show(value)} with {show(stated)}"


def shape_of(main: Function, triangle: Triangle) -> str:
    """Write the condition that a triangle's cells meet, such as 0 <= k <= n."""
    return show(triangle.has_column(Var(main.params[1])))


def _triangle(main: Function, triangle: Triangle) -> Iterator[str]:
    k, shape = Var(main.params[1]), shape_of(main, triangle)
    if isinstance(body := main.body, Cases):
        # That a recurrence finds 0 outside its triangle goes without saying.
        outside = Case(Logic("or", (compare(k, "<", triangle.first), compare(k, ">", triangle.last))), ZERO)
        main = replace(main, body=replace(body, cases=tuple(case for case in body.cases if case != outside)))
    for rule in _rules(main):
        if rule.startswith(("G.f.", "E.g.f.")):
            yield rule
        elif " for " not in rule:
            yield f"{rule} for {shape}"
        yield f"Triangle {_head(main)}, {shape}, read by rows: {rule}"


def _rules(function: Function) -> Iterator[str]:
    if series := _series(function):
        yield series
    match function.body:
        case Fold("Product" | "Sum" as fold, (p, e), Call("primepowers", (Var(n),)), None, body) if (
            function.params == (n,) and n not in free_variables(body)
        ):
            yield f"{_MANNERS[fold]} with {function.name}({p}^{e}) = {_cases(body, 'if')}"
        case Fold("Product" | "Sum" as fold, (p,), Call("primefactors", (Var(n),)), None, body) if (
            function.params == (n,) and not _is_total(body)  # which no if(...) can write
        ):
            yield f"{_MANNERS[fold]} with {function.name}({p}^e) = {_cases(body, 'if')}"
    yield _equations(function)
    if not isinstance(function.body, Cases) or function.body.cases:
        yield f"{_head(function)} = {show(function.body)}"


def _series(function: Function) -> str | None:
    params, value = tuple(map(Var, function.params)), function.body
    factorial = Call("factorial", params[:1])
    is_exponential = isinstance(value, Binary) and value == times(factorial, value.right)
    match value.right if isinstance(value, Binary) and is_exponential else value:
        case Coefficient(variables, powers, body) if powers == params and free_variables(body) <= {
            *variables
        }:
            label = "E.g.f." if is_exponential else "G.f."
            if not isinstance(body, Solution):
                return f"{label}: {show(body)}"
            given = [
                f"{function.name}({i}) = {show(_unscaled(term, i))}" for i, term in enumerate(body.start)
            ]
            return f"{label} {show(body)}" + f", with {', '.join(given)}" * bool(given)
    return None


def _unscaled(coefficient: Expr, power: int) -> Expr:
    match coefficient:
        case Binary("/", term, Call("factorial", (index,))) if literal(index) == power:
            return term
    return coefficient


def _head(function: Function) -> str:
    return f"{function.name}({','.join(function.params)})"


def _equations(function: Function) -> str:
    """Write initial values and fixed columns as equations of their own, and then the general rule."""
    body = function.body
    if not isinstance(body, Cases) or show(body).startswith("["):
        return f"{_head(function)} = {show(body)}"
    cases, fixed = list(body.cases), []
    while cases and (args := _fixed_arguments(cases[0].condition, function.params)):
        written = ",".join(show(args.get(param, Var(param))) for param in function.params)
        fixed.append(f"{function.name}({written}) = {show(substitute(cases.pop(0).value, args))}")
    parts = [", ".join(fixed)] if fixed else []
    if cases or body.otherwise:
        joint = "for" if len(cases) == 1 and not body.otherwise else "if"
        parts.append(f"{_head(function)} = {_cases(Cases(tuple(cases), body.otherwise), joint)}")
    return "; ".join(parts)


def _cases(value: Expr, joint: str) -> str:
    if not isinstance(value, Cases):
        return show(value)
    parts = [f"{show(case.value)} {joint} {show(case.condition)}" for case in value.cases]
    if value.otherwise:
        parts.append("otherwise " * bool(parts) + show(value.otherwise))
    return ", ".join(parts)


def _fixed_arguments(condition: Expr, params: tuple[str, ...]) -> dict[str, Expr]:
    """Read a condition such as n = 0, or k = n, as values of the parameters; else give nothing."""
    args: dict[str, Expr] = {}
    for part in conjuncts(condition):
        match part:
            case Compare((Var(name), value), ("=",)) if name in params and name not in free_variables(value):
                args[name] = value
            case _:
                return {}
    return args


def _by_a_function(spec: Spec) -> Spec:
    """Restate a search as a recurrence for the candidates that it finds, and a morphism as one too."""
    if not isinstance(search := spec.form, Search):
        return as_recurrence(spec)
    n = Var(fresh("n", {search.var}))
    name = "a" if search.lists_candidates else "index"
    first = Case(
        compare(n, "=", number(spec.offset)), Least(search.var, number(search.start), search.condition)
    )
    later = Least(search.var, plus(Ref(name, (plus(n, -1),)), 1), search.condition)
    spec = spec.having(Function(name, (n.name,), Cases((first,), later)))
    if not search.lists_candidates:
        spec = spec.having(Function("a", (n.name,), substitute(search.value, {search.var: Ref(name, (n,))})))
    return replace(spec, form=Formula("a"))


def _renamed(spec: Spec, names: dict[str, str]) -> Spec:
    def rename(node: Node) -> Expr | None:
        return Ref(names[node.name], node.args) if isinstance(node, Ref) and node.name in names else None

    return spec.rewritten(rename)


def self_contained(spec: Spec, only_inline: bool = False) -> Spec:
    """Make helper functions of the definitions with no A-number, whose names mean nothing to a reader."""
    for name, used in spec.uses.items():
        if a_number(name) or (only_inline and not used.is_inline):
            continue
        used = self_contained(_by_a_function(used) if used.is_inline else used, only_inline)
        taken = {node.name for node in (*spec.nodes(), *used.nodes()) if isinstance(node, Var | Function)}
        free = [letter for letter in _HELPER_NAMES if letter not in taken]
        if used.main and len(free) >= len(used.functions):
            names = dict(zip(used.functions, free, strict=False))
            helpers = {
                names[old]: replace(f, name=names[old]) for old, f in _renamed(used, names).functions.items()
            }
            spec = _renamed(spec, {name: names[used.main.name]})
            spec = replace(spec, functions={**spec.functions, **helpers})
    return spec
