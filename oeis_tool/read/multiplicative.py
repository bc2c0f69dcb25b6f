"""Multiplicative and additive functions: from a(p^e) to a(n)."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from oeis_tool.library.factoring import factor
from oeis_tool.read.cases import by_cases
from oeis_tool.read.rules import Branch, Rule, branch
from oeis_tool.tree.conditions import all_of, conjuncts
from oeis_tool.tree.make import call, compare, times
from oeis_tool.tree.nodes import ONE, ZERO, Binary, Call, Expr, Fold, Num, Var
from oeis_tool.tree.places import FormulaError
from oeis_tool.tree.spec import Function
from oeis_tool.tree.variables import free_variables, fresh, substitute


def over_prime_powers(rules: Sequence[Rule], manner: str) -> Function:
    """Make a(n) from a(p^e). `manner` is like "multiplicative" or "completely additive"."""
    name, is_additive = rules[0].name, manner.endswith("additive")
    written = [arg for rule in rules for arg in rule.args if isinstance(arg, Binary)]
    e = next((arg.right.name for arg in written if isinstance(arg.right, Var) and arg.right.name != "p"), "e")
    neutral = ZERO if is_additive else ONE
    if wrong := next((rule for rule in rules if rule.args == (ONE,) and rule.value != neutral), None):
        raise FormulaError(f"a {manner} function has {name}(1) = {int(not is_additive)}", wrong.at)
    is_complete = manner.startswith(("completely", "totally", "fully"))

    def for_every_power(value: Expr) -> Expr:
        if not is_complete:
            return value
        return times(Var(e), value) if is_additive else Binary("^", value, Var(e))

    extend = for_every_power if " " in manner else None
    branches = [_prime_power_branch(rule, e, extend) for rule in rules if rule.args != (ONE,)]
    if not branches:
        raise FormulaError(f"expected {name}(p^e) = ...", rules[0].at)
    if not extend and all(compare(Var(e), "=", ONE) in b.pattern for b in branches):
        raise FormulaError(f"give {name}(p^e) too, or say completely or strongly {manner}", rules[0].at)
    value = by_cases(branches, name)
    n = fresh("n", {"p", e})
    variables, collection = (
        (("p", e), "primepowers") if e in free_variables(value) else (("p",), "primefactors")
    )
    op, at = "Sum" if is_additive else "Product", rules[-1].at
    return Function(name, (n,), Fold(op, variables, call(collection, Var(n)), None, value, at=at), at=at)


def _prime_power_branch(rule: Rule, e: str, extend: Callable[[Expr], Expr] | None) -> Branch:
    """Restate a rule in p and e. `extend` makes a(p^e) from a(p), where the manner says how."""
    match rule.args:
        case (Binary("^", base, exponent),):
            pass
        case (Num(value),) if value > 1 and len(factor(value)) == 1:
            base, exponent = map(Num, factor(value)[0])
        case (base,):
            exponent = ONE
        case _:
            raise FormulaError(f"expected {rule.name}(p^e) = ...", rule.at)
    match base:
        case Call("prime", (Var(index),)):
            by_index = {index: call("primepi", Var("p"))}
            when, domain = (part and substitute(part, by_index) for part in (rule.when, rule.domain))
            rule = replace(rule, value=substitute(rule.value, by_index), when=when, domain=domain)
            base = Var("p")
    if extend and exponent == ONE:
        rule, exponent = replace(rule, value=extend(rule.value)), Var(e)
    found = branch(replace(rule, args=(base, exponent)), ("p", e))
    needless = (call("isprime", Var("p")), compare(Var(e), ">", ZERO), compare(Var(e), ">=", ONE))
    when = all_of(part for part in conjuncts(all_of([found.domain, found.when])) if part not in needless)
    return replace(found, when=when, domain=None)
