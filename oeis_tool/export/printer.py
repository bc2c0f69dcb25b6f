"""What the printers of the three languages share: operators, conditions, and the table's functions."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import ClassVar

from oeis_tool.export.code import Code, Level, filled
from oeis_tool.export.exact import integer_part
from oeis_tool.export.refusal import CannotExport
from oeis_tool.export.scope import Scope
from oeis_tool.library import CONSTANTS, builtin
from oeis_tool.library.entry import Builtin
from oeis_tool.notation.meanings import expand, forms
from oeis_tool.text import to_text
from oeis_tool.tree.conditions import OPPOSITE, conjuncts, links
from oeis_tool.tree.make import call, compare
from oeis_tool.tree.nodes import (
    ONE,
    ZERO,
    Binary,
    Call,
    Case,
    Cases,
    Compare,
    Const,
    Expr,
    Fold,
    Logic,
    Neg,
    Not,
    Num,
    Ref,
    Var,
)
from oeis_tool.tree.types import Type

Branch = tuple[Code | None, Code]


class Printer(Scope, ABC):
    """Prints one program."""

    operators: ClassVar[Mapping[str, tuple[str, Level]]]
    integer_forms: ClassVar[Mapping[str, str]]  # of "sqrt", "root" and "log", where they beat a floor

    @abstractmethod
    def code(self, count: int) -> str:
        """Write the program. A line that lists terms lists about `count`."""

    @abstractmethod
    def driver(self, count: int) -> str:
        """Write what makes the program print `count` lines `n a(n)`."""

    @abstractmethod
    def apply(self, name: str, *args: Code) -> Code: ...

    @abstractmethod
    def choice(self, branches: list[Branch]) -> Code: ...

    @abstractmethod
    def fold(self, fold: Fold) -> Code: ...

    @abstractmethod
    def of_series(self, expr: Expr) -> Code | None:
        """Write an operation on power series, unless it is written as that on numbers."""

    @abstractmethod
    def whole(self, expr: Expr) -> Code:
        """Write a value that the definition needs to be an integer, so that it has that type."""

    def value(self, expr: Expr, is_whole: bool) -> Code:
        return self.whole(expr) if is_whole else self.show(expr)

    def show(self, expr: Expr) -> Code:
        if self.is_series(expr) and (code := self.of_series(expr)):
            return code
        match expr:
            case Num(value):
                return Code(to_text(value))
            case Var(name):
                return Code(self.spelling[name])
            case Const():
                return self.constant(expr)
            case Neg(operand):
                return self.negative(self.show(operand))
            case Binary("/", left, right):
                return self.quotient(left, right)
            case Binary("mod", left, right):
                return self.remainder(left, right)
            case Binary("^", left, right):
                return self.power(left, right)
            case Binary(op, left, right):
                return self.infix(op, self.show(left), self.show(right))
            case Compare():
                return self.comparison(expr)
            case Logic(op, conditions):
                return self.logic(op, conditions)
            case Not(Compare((left, right), (relation,))):
                return self.show(compare(left, OPPOSITE[relation], right))
            case Not(condition):
                return self.negation(self.show(condition))
            case Cases():
                return self.cases(expr, False)
            case Call():
                return self.call(builtin(expr), expr)
            case Ref(name, args):
                kinds = self.signatures.kinds[name].values()
                codes = (self.value(x, kind is Type.INTEGER) for x, kind in zip(args, kinds, strict=True))
                return self.apply(name, *codes)
            case Fold() if expr.is_infinite:
                raise CannotExport("an infinite sum or product is exact only as a power series")
            case Fold():
                return self.fold(expr)
        raise CannotExport("a power series cannot stand for a number")

    def infix(self, op: str, left: Code, right: Code) -> Code:
        sign, level = self.operators[op]
        if op == "^":
            return Code(f"{left.at(Level.POSTFIX)}{sign}{right.at(Level.ATOM)}", level)
        # Brackets on the right can go only where the operations commute, as in a*(b*c).
        is_free = op == "*" and right.level == level and not set(right.text) & set("/%\\")
        return Code(f"{left.at(level)}{sign}{right.after_operator(level if is_free else level + 1)}", level)

    def negative(self, operand: Code) -> Code:
        return Code(f"-{operand.after_operator(Level.POWER)}", Level.SIGN)

    def negation(self, condition: Code) -> Code:
        sign, level = self.operators["not"]
        if condition.level is Level.RELATION and re.findall("[=<>]+", condition.text) == ["=="]:
            return Code(condition.text.replace("==", "!="), Level.RELATION)
        return Code(sign + condition.at(Level.ATOM), level)

    def quotient(self, top: Expr, bottom: Expr) -> Code:
        return self.infix("/", self.show(top), self.show(bottom))

    def remainder(self, x: Expr, y: Expr) -> Code:
        """Write mod by its meaning; each language has a shorter way for some operands."""
        return self.show(Binary("-", x, Binary("*", y, call("floor", Binary("/", x, y)))))

    def is_modular_power(self, x: Expr, y: Expr) -> bool:
        match x:
            case Binary("^", base, exponent) if not isinstance(exponent, Num):
                facts = self.facts
                return (
                    facts.is_integer(base, exponent, y)
                    and facts.at_least(exponent, 0)
                    and facts.at_least(y, 1)
                )
        return False

    def power(self, base: Expr, exponent: Expr) -> Code:
        if base == Const("e"):
            return self.show(call("exp", exponent))
        return self.infix("^", self.show(base), self.show(exponent))

    def relation(self, left: Expr, relation: str, right: Expr) -> Code:
        sign, level = self.operators[relation]
        x, y = self.show(left).at(level + 1), self.show(right)
        return Code(x + sign + (y.after_operator(level + 1) if sign == " < " else y.at(level + 1)), level)

    def comparison(self, chain: Compare) -> Code:
        if len(chain.relations) > 1:
            return self.logic("and", tuple(links(chain)))
        return self.relation(chain.operands[0], chain.relations[0], chain.operands[1])

    def logic(self, op: str, conditions: tuple[Expr, ...]) -> Code:
        sign, level = self.operators[op]
        parts, facts = [], self.facts
        if op == "and":
            needed = [part for part in conjuncts(Logic("and", conditions)) if not facts.proves(part)]
            conditions = tuple(needed) or conditions[:1]
        if len(conditions) == 1:
            return self.show(conditions[0])
        for condition in conditions:
            with self.knowing(facts):
                code = self.show(condition)
            parts.append(code.at(level if code.level == level else Level.NOT))
            facts = facts.given(condition if op == "and" else Not(condition))
        return Code(sign.join(parts), level)

    def cases(self, cases: Cases, is_whole: bool) -> Code:
        branches = [(test, self.value(value, is_whole)) for test, value in self.each_case(cases)]
        return self.choice(branches) if len(branches) > 1 else branches[0][1]

    def each_case(self, cases: Cases) -> Iterator[tuple[Code | None, Expr]]:
        """Yield each written condition with its value, which is then in scope to be written."""
        for before, condition, inside, value in self.facts.branches(cases):
            with self.knowing(before):
                test = self.show(condition) if condition else None
            with self.knowing(inside):
                yield test, value

    def form(self, form: str, args: Mapping[str, Code]) -> Code:
        return filled(form, args)

    def constant(self, constant: Const) -> Code:
        if form := getattr(CONSTANTS[constant.name], self.field):
            return self.form(form, {})
        formula = expand(constant)
        assert formula
        return self.show(formula)

    def call(self, function: Builtin, node: Call) -> Code:
        name, args, facts = node.name, node.args, self.facts
        match name, args:
            case "floor" | "ceiling" | "round" | "numerator", (x,) if facts.is_integer(x):
                return self.show(x)
            case "max" | "min", (x,):
                return self.show(x)
            case "gcd" | "lcm", (x,):
                return self.whole(call("abs", x))
            case "floor", (x,) if self.is_real(x) and (code := self._by_integers(x)):
                return code
            case "numerator" | "denominator" | "binomial" | "Pochhammer", _ if self.is_real(args[0]):
                raise CannotExport(f"cannot tell that this argument of {name} is rational")
            case "binomial", (n, k) if not facts.is_integer(n) and not facts.is_integer(k):
                args = n, Cases((Case(call("isinteger", k), k),), Binary("-", n, k))
            case "isinteger", (x,) if self.is_real(x):
                return self.show(compare(call("floor", x), "=", x))
            case "isinteger", (x,):
                return self.form(getattr(function, self.field), {"n": self.show(x)})
            case "divides", (d, n) if facts.is_integer(d, n) and facts.is_nonzero(d):
                return self.native(function, args) or self.show(compare(Binary("mod", n, d), "=", ZERO))
        tests = [
            call("isinteger", x) for x in args if function.gives is Type.CONDITION and not facts.is_integer(x)
        ]
        if not (code := self.native(function, args)):
            if not (formula := expand(replace(node, args=args))):
                raise CannotExport(f"{name} has no form in this language")
            code = self.value(formula, function.gives is not Type.CONDITION and facts.is_integer(node))
        if not tests:
            return code
        sign, level = self.operators["and"]
        return Code(sign.join([*(self.show(test).at(level) for test in tests), code.at(level)]), level)

    def native(self, function: Builtin, args: tuple[Expr, ...]) -> Code | None:
        """Write a call by its form in the table, if one applies."""
        for form, condition in forms(Call(function.name, args), self.field):
            if condition is None or self.facts.proves(condition):
                is_integral = function.takes is Type.INTEGER
                is_index = function.takes is Type.RATIONAL  # as in binomial(n, k)
                codes = [self.value(x, is_integral or (is_index and i > 0)) for i, x in enumerate(args)]
                if "..." in form:
                    names = [f"x{i}" for i in range(len(codes))]
                    return self.form(
                        form.replace("...", ", ".join(names)), dict(zip(names, codes, strict=True))
                    )
                return self.form(form, dict(zip(function.params, codes, strict=True)))
        return None

    def _by_integers(self, x: Expr) -> Code | None:
        """Write the floor of a root or a logarithm without real numbers."""
        if not (part := integer_part(x, self.facts)):
            return None
        is_square_root = (part.function, part.parameter) == ("root", Num(2))
        if not (form := self.integer_forms.get("sqrt" if is_square_root else part.function)):
            return None
        inner = self.form(form, {"n": self.show(part.of), "k": self.show(part.parameter)})
        if (part.shift, part.divisor) == (ZERO, ONE):
            return inner
        total = inner if part.shift == ZERO else self.infix("+", self.show(part.shift), inner)
        return total if part.divisor == ONE else self.infix("//", total, self.show(part.divisor))

    def ceiling(self, x: Expr) -> Expr:
        return x if self.facts.is_integer(x) else call("ceiling", x)

    def ends(self, span: Call) -> tuple[Expr, Expr]:
        """Return the first and the last integer of a range."""
        low, high = span.args
        return self.ceiling(low), high if self.facts.is_integer(high) else call("floor", high)

    def term(self, fold: Fold, is_whole: bool = False) -> tuple[Code | None, Code]:
        """Write the condition and the term of a sum, inside `over`."""
        test = self.show(fold.condition) if fold.condition else None
        with self.knowing(self.facts.given(fold.condition)):
            return test, self.value(fold.body, is_whole or fold.op in ("gcd", "lcm"))


RELATIONS = {
    relation: (f" {'==' if relation == '=' else relation} ", Level.RELATION) for relation in OPPOSITE
}
ARITHMETIC = {
    "+": (" + ", Level.SUM),
    "-": (" - ", Level.SUM),
    "*": ("*", Level.PRODUCT),
    "/": ("/", Level.PRODUCT),
}
