"""From lark's parse tree to our nodes: one method for each rule of the grammar."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce
from itertools import pairwise
from typing import cast, get_args

from lark import Tree

from oeis_tool.library.analytic import ROOTS
from oeis_tool.notation.heads import ExactDivisor, Item, Level, assumed_primes, bound_by, nest, read_levels
from oeis_tool.notation.hypergeometric import NOTHING, from_arguments, is_hypergeometric
from oeis_tool.notation.intervals import interval_level
from oeis_tool.notation.parse_trees import (
    Parsed,
    around_mod,
    bare_sides,
    extended,
    in_square_brackets,
    is_exact_divisor,
    is_list,
    members,
    mod_in,
    unwrapped,
)
from oeis_tool.notation.text import Text
from oeis_tool.notation.tokens import FOLDS, IMPLIED, INFINITIES
from oeis_tool.text import to_int
from oeis_tool.tree.make import call, compare, iverson, span
from oeis_tool.tree.nodes import (
    INFINITY,
    ZERO,
    Binary,
    Calculus,
    Call,
    Case,
    Cases,
    Coefficient,
    Compare,
    Expr,
    Fold,
    Logic,
    Neg,
    Not,
    Num,
    Operator,
    Ref,
    Relation,
    Var,
)
from oeis_tool.tree.parts import factors, literal
from oeis_tool.tree.places import FormulaError, Place
from oeis_tool.tree.variables import free_variables

_RELATIONS: dict[str, Relation] = {"==": "=", "in": "=", "!==": "!=", "<>": "!="}
_RELATIONS |= {relation: relation for relation in get_args(Relation)}
_RANGED = ("interval", "comparison", "divisibility")  # what can bring in a variable
_POSTFIXES = {"!": "factorial", "!!": "doublefactorial", "#": "primesproduct"}


class Transformer:
    """Names stay as they were written, in `Var` and `Ref`. Each chosen reading is added to `doubts`."""

    def __init__(self, text: Text, doubts: list[str]) -> None:
        self.text, self.doubts = text, doubts
        self.free: dict[int, tuple[Parsed, set[str]]] = {}

    def at(self, part: Parsed) -> Place:
        """Find the place of a token or subtree, with the brackets that close in it."""
        first = last = part
        while isinstance(first, Tree):
            first = first.children[0]
        while isinstance(last, Tree):
            last = next(child for child in reversed(last.children) if child is not None)
        start, end, chars = first.start_pos, last.end_pos, self.text.chars
        unclosed = sum(map(chars[start:end].count, "([{")) - sum(map(chars[start:end].count, ")]}"))
        while unclosed > 0 and end < len(chars):
            unclosed -= chars[end] in ")]}"
            end += 1
        return self.text.place(start, end)

    def doubt(self, part: Parsed, reading: str) -> None:
        self.doubts.append(f"in {self.at(part).quote}, {reading}")

    def build(self, tree: Parsed, scope: frozenset[str]) -> Expr:
        expr: Expr = getattr(self, f"_{tree.data}")(tree, scope)
        return expr if expr.at else replace(expr, at=self.at(tree))

    def each(self, trees: Sequence[Parsed], scope: frozenset[str]) -> tuple[Expr, ...]:
        return tuple([self.build(tree, scope) for tree in trees])

    def _number(self, tree: Parsed, scope: frozenset[str]) -> Expr:
        whole, _, decimals = tree.children[0].partition(".")
        if not decimals:
            return Num(to_int(whole))
        if len(decimals) > 2:
            self.doubt(tree, "the decimal is taken as exact")
        return Binary("/", Num(to_int(whole + decimals)), Num(10 ** len(decimals)))

    def _variable(self, tree: Parsed, scope: frozenset[str]) -> Expr:
        name = str(tree.children[0])
        return INFINITY if name.lower() in INFINITIES else Var(name)

    def _signed(self, tree: Parsed, scope: frozenset[str]) -> Expr:
        sign, operand = tree.children
        return Neg(self.build(operand, scope)) if sign == "-" else self.build(operand, scope)

    def _postfix(self, tree: Parsed, scope: frozenset[str]) -> Expr:
        operand, mark = tree.children
        if operand.data == "postfix":
            raise FormulaError("repeated marks are unclear; use brackets", self.at(tree))
        return call(_POSTFIXES[mark], self.build(operand, scope))

    def _power(self, tree: Parsed, scope: frozenset[str]) -> Expr:
        return Binary("^", *self.each(tree.children, scope))

    def _product(self, tree: Parsed, scope: frozenset[str]) -> Expr:
        parts = tree.children
        result = self.build(parts[0], scope)
        for i in range(1, len(parts), 2):
            op, factor = parts[i : i + 2]
            before = parts[i - 2] if i > 1 else "*"
            if before in ("mod", "%") or (before == "/" and op == IMPLIED):
                self.doubt(tree, f"'{before}' takes only the next factor; add brackets if more was meant")
            if (
                op == IMPLIED
                and factor.data == "number"
                and self.text.chars[factor.children[0].start_pos - 1] == "!"
            ):
                raise FormulaError("this may be a multifactorial; write a * for a product", self.at(factor))
            if op == IMPLIED and parts[i - 1].data == "power" and factor.data == "variable":
                self.doubt(tree, "the exponent ends before the next letter")
            name = cast(Operator, {IMPLIED: "*", "%": "mod"}.get(op, str(op)))
            at = self.at(parts[0]).through(self.at(factor))
            result = Binary(name, result, self.build(factor, scope), at=at)
        return result

    def _sum(self, tree: Parsed, scope: frozenset[str]) -> Expr:
        parts = list(tree.children)
        for i in reversed(range(0, len(parts) - 1, 2)):
            parts[i:] = self._with_later_terms(parts[i:], scope)
        for i in (i for i in range(0, len(parts), 2) if mod_in(parts[i])):
            if i:
                self.doubt(tree, "'mod' applies to the last term alone; add brackets if the whole was meant")
            elif parts[1:] and self.text.chars[parts[1].start_pos - 1] != " ":
                self.doubt(tree, "'mod' takes only the next factor; add brackets if more was meant")
        for sign in parts[1::2]:
            if self.text.chars.startswith("-+", sign.start_pos):
                raise FormulaError("these two signs give two values, where one is needed", self.at(sign))
        if any(self.text.chars.startswith("+-", sign.start_pos) for sign in parts[1::2]):
            self.doubts.append("+- is taken as a minus, not as both signs")
        result = self.build(parts[0], scope)
        for sign, term in zip(parts[1::2], parts[2::2], strict=True):
            result = Binary("+" if sign == "+" else "-", result, self.build(term, scope))
        return result

    def _with_later_terms(self, parts: list[Parsed], scope: frozenset[str]) -> list[Parsed]:
        """Move into a leading `Sum_{k} f(k)` the later terms that use k, as in Sum_{k=1..n} k^2 + k."""
        fold = parts[0]
        while fold.data in ("product", "signed"):
            fold = fold.children[-1]
        if fold.data != "fold":
            return parts
        bound = bound_by(self._levels(fold, scope)) - scope
        inside = [i for i in range(2, len(parts), 2) if self._free(parts[i], scope | bound) & bound]
        if inside:
            end = inside[-1] + 1
            if end < len(parts):
                self.doubt(fold, "the terms after the last one with the running variable are left outside")
            return [extended(parts[0], parts[1:end]), *parts[end:]]
        sign, is_product = parts[1], FOLDS[fold.children[0].lower()] == "Product"
        is_open = is_product and parts[2].data == "number" and fold.children[-1].data != "group"  # 2^k - 1
        if is_open or self.text.chars[sign.start_pos - 1] != " ":
            self.doubt(fold, f"what follows the {sign} is left outside; add brackets if it belongs inside")
        return parts

    def _free(self, tree: Parsed, scope: frozenset[str]) -> set[str]:
        # Remembered, or nested sums would be read an exponential number of times.
        if id(tree) not in self.free:
            self.free[id(tree)] = tree, free_variables(self.build(tree, scope))
        return self.free[id(tree)][1]

    def _bits(self, tree: Parsed, scope: frozenset[str]) -> Expr:
        names = {f"bit{token.lower()}" for token in tree.children[1::2]}
        if len(names) > 1:
            raise FormulaError("put brackets around each of AND, OR and XOR", self.at(tree))
        name = names.pop()
        return reduce(lambda x, y: call(name, x, y), self.each(tree.children[::2], scope))

    def _group(self, tree: Parsed, scope: frozenset[str]) -> Expr:
        bracket, items = tree.children
        first, *others = self.each(items.children, scope)
        if others:
            return _in_brackets(bracket, call("listed", first, *others))
        if bracket == "|":
            return call("abs", first)
        if bracket == "[" and isinstance(first, Compare | Logic | Not):
            return iverson(first)
        if bracket == "{" and self.text.chars[: bracket.start_pos][-1:] not in ("^", "_"):
            self.doubt(tree, "braces only group; write frac() if that was meant")
        if bracket == "[" and isinstance(first, Binary) and first.op in "/*":
            self.doubt(tree, "square brackets only group; write floor() if that was meant")
        return first

    def _span(self, tree: Parsed, scope: frozenset[str]) -> Expr:
        return span(*self.each(tree.children[1:], scope))

    def _builder(self, tree: Parsed, scope: frozenset[str]) -> Expr:
        """Read {k^2 : k=1..n}, and {d|n : d > 1}, which lists its variable."""
        bracket, left, right = tree.children
        at, (term, *others) = self.at(tree), left.children
        is_head = term.data in _RANGED
        if others and not is_head:
            raise FormulaError("expected one term before the colon", self.at(left))
        levels = read_levels(self._head([*left.children * is_head, *right.children], scope), scope, at)
        self.doubts += assumed_primes(levels, at.quote)
        if is_head and len(bound_by(levels)) > 1:
            raise FormulaError("write the term before the colon, and the ranges after it", self.at(left))
        body = Var(levels[0].variables[0]) if is_head else self.build(term, scope | bound_by(levels))
        return _in_brackets(bracket, nest("Join" if levels[1:] else "List", levels, body, at))

    def _call(self, tree: Parsed, scope: frozenset[str]) -> Expr:
        token, items = tree.children
        name, at = str(token), self.at(token)
        if name.lower() in FOLDS and (fold := self._fold_in_brackets(name, items.children, scope, at)):
            return fold
        parts = items.children
        if is_hypergeometric(name) and (function := self._hypergeometric(name, parts, scope, at)):
            return function
        if name.lower() in ("sum", "product", "prod") and len(parts) == 2 and len(members(parts[1])) == 3:
            parts = [parts[0], *members(parts[1])]  # Sum[term, {k, 1, n}]
        args = self.each(parts, scope)
        match name.lower().replace("_", ""), args:
            case "if", (condition, value, otherwise):
                return Cases((Case(condition, value),), otherwise)
            case "mod", (left, right):
                return Binary("mod", left, right)
            case "divides", (_, _):
                return Call("divides", args)
            case "sum" | "product" | "prod", (body, Var(var), low, high):  # as in Maxima and Mathematica
                return Fold(FOLDS[name.lower()], (var,), span(low, high), None, body, at=at)
            case "sumdiv", (of, Var(var), _):
                levels = read_levels([call("divides", Var(var), of)], scope, at)
                return nest("Sum", levels, args[2], at) if var != "p" else Ref(name, args, at=at)
            case "seriesreversion" | "serreverse" | "reversion" | "revert", (body,):
                return Calculus("reversion", "", body)
            case _, (Var(var),) if name.endswith("'"):
                result: Expr = Ref(name.rstrip("'"), args, at=at)
                for _ in range(name.count("'")):
                    result = Calculus("derivative", var, result)
                return result
        return Ref(name, args, at=at)

    def _hypergeometric(
        self, name: str, parts: list[Parsed], scope: frozenset[str], at: Place
    ) -> Expr | None:
        args: list[Expr | list[Expr]] = []
        for part in parts:
            is_listed = part.data == "group" and (part.children[0] in "[{" or part.children[1].children[1:])
            built = self.each(part.children[1].children if is_listed else [part], scope)
            present = [one for one in built if one != Var(NOTHING)]
            args.append(present if is_listed or not present else present[0])
        starts = (next(part.scan_values(bool)).start_pos for part in parts[1:])
        separators = "".join(self.text.chars[:start].rstrip()[-1] for start in starts)
        return from_arguments(name, args, separators, at)

    def _subscripted(self, tree: Parsed, scope: frozenset[str]) -> Expr:
        name, subscript, items = tree.children
        return Ref(str(name), self.each([subscript, *items.children], scope), at=self.at(name))

    def _fold_in_brackets(
        self, name: str, items: list[Parsed], scope: frozenset[str], at: Place
    ) -> Expr | None:
        """Read sum(k=0..n, term), sum(k=0, n, term) and sum(term, k=0..n)."""
        if items[0].data in _RANGED:
            *head, body = items
        elif len(items) > 1 and items[1].data in _RANGED:
            body, *head = items
        else:
            return None
        if FOLDS[name.lower()] in ("Integral", *ROOTS):
            levels = [interval_level(FOLDS[name.lower()], self._head(head, scope), scope, at)]
        else:
            levels = read_levels(self._head(head, scope), scope, at)
        return nest(FOLDS[name.lower()], levels, self.build(body, scope | bound_by(levels)), at)

    def _head(self, trees: list[Parsed], scope: frozenset[str]) -> list[Item]:
        scope |= {name for tree in trees for name in bare_sides(tree)}  # for a fold within a condition
        items = [item for tree in trees for item in self._items(tree, scope)]
        if unwrapped(trees[0]).data == "comparison" and (
            over := self._written_set(unwrapped(trees[0]), scope)
        ):
            return [over, *items[1:]]
        match items:
            case [Compare((Var(k), low), ("=",)), high] if (
                trees[1:] and low != Var("Z") and isinstance(high, Expr)
            ):
                return [Level((k,), span(low, high))]  # k=0, n
        return items

    def _after_in(self, tree: Parsed, scope: frozenset[str]) -> Expr:
        """Read a list that something is in. Here [n] is 1..n."""
        match in_square_brackets(tree):
            case [n]:
                return span(Num(1), self.build(n, scope))
            case [_, _]:
                raise FormulaError("this may be an interval or a pair; write [a..b] or {a, b}", self.at(tree))
        return self.build(tree, scope)

    def _written_set(self, comparison: Parsed, scope: frozenset[str]) -> Expr | None:
        """Read k in {1, 2, 5} as what k runs over; elsewhere it is a choice of equations."""
        left, sign, right, *others = comparison.children
        if sign == "in" and members(right) and not others:
            return call("contains", self.build(right, scope), self.build(left, scope))
        return None

    def _items(self, tree: Parsed, scope: frozenset[str]) -> list[Item]:
        """Read what stands between two commas of a head."""
        inner = unwrapped(tree)
        if is_exact_divisor(inner):
            divisor, of = self.each(inner.children[::2], scope)
            return [ExactDivisor(divisor, of, self.at(inner))]
        if inner.data == "conjunction" and any(map(is_exact_divisor, inner.children)):
            return [item for part in inner.children for item in self._items(part, scope)]
        if tree.data == "interval":
            var, low, high = self.each([tree.children[0], *tree.children[2:]], scope)
            if isinstance(var, Var):
                return [Level((var.name,), span(low, high))]
        return [self.build(tree, scope)]

    def _levels(self, fold: Parsed, scope: frozenset[str]) -> list[Level]:
        token, items, top, *_ = fold.children
        head, op = self._head([*items.children, *filter(None, [top])], scope), FOLDS[token.lower()]
        if op in ("Integral", *ROOTS):
            return [interval_level(op, head, scope, self.at(items))]
        return read_levels(head, scope, self.at(items))

    def _definite(self, tree: Parsed, scope: frozenset[str]) -> Expr:
        """Read Integral_{x=0..1} f dx, and Integral_{0}^{1} f dx."""
        token, head, top, body, var = tree.children
        if top and len(head.children) == 1 and head.children[0].data not in _RANGED:
            level = Level((str(var),), call("interval", *self.each([*head.children, top], scope)))
        else:
            (level,) = self._levels(tree, scope)
        if level.variables != (var,):
            raise FormulaError(f"the integral is over {level.variables[0]}", self.at(var))
        return nest(
            "Integral", [level], self.build(body, scope | {str(var)}), self.at(token).through(self.at(head))
        )

    def _fold(self, tree: Parsed, scope: frozenset[str]) -> Expr:
        token, head, _, body = tree.children
        op, levels = FOLDS[token.lower()], self._levels(tree, scope)
        at = self.at(token).through(self.at(head))
        self.doubts += assumed_primes(levels, at.quote)
        expr = self.build(body, scope | bound_by(levels))
        if isinstance(expr, Binary) and body.data == "product":
            if expr.op == "mod":
                self.doubt(tree, f"'mod' is inside the {op}")
            elif op not in ("Sum", "Integral") and not free_variables(expr.right) & bound_by(levels):
                if isinstance(expr.right, Fold):  # Product_{i} f(i) / Product_{j} g(j)
                    return Binary(expr.op, nest(op, levels, expr.left, at), expr.right)
                self.doubt(tree, f"the last factor is inside the {op}")
        return nest(op, levels, expr, at)

    def _coefficient(self, tree: Parsed, scope: frozenset[str]) -> Expr:
        _, monomial, body = tree.children
        powers: dict[str, Expr] = {}
        for sign, factor in factors(self.build(monomial, scope)):
            match factor:
                case Binary("^", Var(name), power) if sign > 0 and name not in powers and len(powers) < 2:
                    powers[name] = power
                case _:
                    raise FormulaError("expected [x^n] or [x^n y^k]", self.at(monomial))
        return Coefficient(tuple(powers), tuple(powers.values()), self.build(body, scope | {*powers}))

    def _derivative(self, tree: Parsed, scope: frozenset[str]) -> Expr:
        var, body = tree.children
        return Calculus("derivative", str(var), self.build(body, scope))

    def _integral(self, tree: Parsed, scope: frozenset[str]) -> Expr:
        _, body, var = tree.children
        return Calculus("integral", str(var), self.build(body, scope))

    def _comparison(self, tree: Parsed, scope: frozenset[str]) -> Expr:
        sides, signs = tree.children[::2], tree.children[1::2]
        relations = tuple(_RELATIONS[sign] for sign in signs)
        if relations not in (("=",), ("!=",)):
            return Compare(self.each(sides, scope), relations)
        left = self.build(sides[0], scope)
        relation: Relation = relations[0]
        if signs[0] == "in" and is_list(sides[1]):
            return _membership(left, self._after_in(sides[1], scope))
        if halves := around_mod(*sides):
            residues, modulus = self._one_or_more(halves[0], scope), self.build(halves[1], scope)
            if signs[0] in ("==", "!==") or residues[1:] or literal(residues[0]) is not None:
                return _any_of([_congruent(left, relation, r, modulus) for r in residues], relation)
            self.doubt(tree, "the right side is a remainder; write == and (mod m) for a congruence")
        return _any_of([compare(left, relation, x) for x in self._one_or_more(sides[1], scope)], relation)

    def _one_or_more(self, tree: Parsed, scope: frozenset[str]) -> tuple[Expr, ...]:
        """Read a number, or the members of a set such as {1, 3}."""
        return self.each(members(tree) or [tree], scope)

    def _interval(self, tree: Parsed, scope: frozenset[str]) -> Expr:
        var, low, high = self.each([tree.children[0], *tree.children[2:]], scope)
        return compare(var, ">=", low) if high == INFINITY else Compare((low, var, high), ("<=", "<="))

    def _congruence(self, tree: Parsed, scope: frozenset[str]) -> Expr:
        left, sign, right, modulus = tree.children
        relation = _RELATIONS[sign]
        if relation not in ("=", "!="):
            raise FormulaError("a congruence takes == or !=", self.at(sign))
        value, residues, m = (
            self.build(left, scope),
            self._one_or_more(right, scope),
            self.build(modulus, scope),
        )
        return _any_of([_congruent(value, relation, residue, m) for residue in residues], relation)

    def _divisibility(self, tree: Parsed, scope: frozenset[str]) -> Expr:
        if is_exact_divisor(tree):
            raise FormulaError("this cannot stand here", self.at(tree))
        return Call("divides", self.each(tree.children[::2], scope))

    def _negated(self, tree: Parsed, scope: frozenset[str]) -> Expr:
        return Not(self.build(tree.children[1], scope))

    def _conjunction(self, tree: Parsed, scope: frozenset[str]) -> Expr:
        return Logic("and", self.each(tree.children, scope))

    def _disjunction(self, tree: Parsed, scope: frozenset[str]) -> Expr:
        for plain, last in pairwise(tree.children):
            are_alike = (plain.data, last.data) == ("comparison", "congruence")
            if are_alike and plain.children[:2] == last.children[:2]:
                self.doubt(tree, "the modulus applies to the last alternative alone")
        return Logic("or", self.each(tree.children, scope))


def _in_brackets(bracket: str, whole: Expr) -> Expr:
    """Braces make a set of a list."""
    return call("set", whole) if bracket == "{" else whole


def _membership(x: Expr, whole: Expr) -> Expr:
    if isinstance(whole, Call) and whole.name == "range":
        return Compare((whole.args[0], x, whole.args[1]), ("<=", "<="))
    return call("contains", whole, x)


def _any_of(conditions: list[Expr], relation: Relation) -> Expr:
    """Join the tests of one number against each member of a set."""
    return Logic("or" if relation == "=" else "and", tuple(conditions)) if conditions[1:] else conditions[0]


def _congruent(value: Expr, relation: Relation, residue: Expr, modulus: Expr) -> Expr:
    r, m = literal(residue), literal(modulus)
    if r is not None and (r == 0 or (m is not None and m > 0)):
        return compare(Binary("mod", value, modulus), relation, Num(r % m if m else 0))
    return compare(Binary("mod", Binary("-", value, residue), modulus), relation, ZERO)
