"""The digits, or the continued fraction, of a constant. They can be had only from the first one on."""

from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import replace
from typing import cast

from oeis_tool.compute.listing.base import Listing
from oeis_tool.compute.real.digits import continued_fraction, digits, leading_place
from oeis_tool.compute.real.doubts import UnprovedError
from oeis_tool.library.analytic import ROOTS
from oeis_tool.library.arithmetic import sign
from oeis_tool.tree.forms import ContinuedFraction, Digits
from oeis_tool.tree.nodes import Call, Fold, Neg, Node
from oeis_tool.tree.places import FormulaError, pointing_at
from oeis_tool.tree.spec import Spec
from oeis_tool.tree.variables import free_variables
from oeis_tool.tree.walk import rewrite

_PARAMETER = "EllipticK and EllipticE take m = k^2, as in Mathematica; ellK and ellE take k, as Maple's do"


class ConstantListing(Listing):
    def obstacle(self) -> str:
        return "a constant is computed as a whole"

    def settled(self, offset_is_given: bool) -> Spec:
        """Where only a method without a proof serves, add the note that allows it, and start again."""
        try:
            spec = self._placed(offset_is_given)
            return _with_conventions(replace(spec, form=rewrite(spec.form, self._bracketed)))
        except UnprovedError as error:
            noted = self.spec.noting(error.note)
            again = type(self)(noted, self.evaluator.resolver, self.budget, self.name, self.used)
            return again.settled(offset_is_given)

    @abstractmethod
    def _placed(self, offset_is_given: bool) -> Spec:
        """Compute the first digits, and settle what depends on them."""

    def _bracketed(self, node: Node) -> Fold | None:
        if not (isinstance(node, Fold) and node.op in ROOTS) or free_variables(node):
            return None
        from oeis_tool.compute.real.limits.values import bracket  # which few definitions need

        return replace(node, over=bracket(node, self.evaluator))


def _with_conventions(spec: Spec) -> Spec:
    is_elliptic = any(isinstance(x, Call) and x.name in ("EllipticK", "EllipticE") for x in spec.nodes())
    return spec.noting(_PARAMETER) if is_elliptic and _PARAMETER not in spec.doubts else spec


class DigitsListing(ConstantListing):
    @property
    def form(self) -> Digits:
        return cast(Digits, self.spec.form)

    def __iter__(self) -> Iterator[int]:
        with pointing_at(self.form.at):
            x = self.evaluator.value(self.form.value, {})
            expected = self.evaluator.expected_index - self.spec.offset + 1
            yield from digits(x, self.form.base, self.spec.offset, self.budget, expected)

    def _placed(self, offset_is_given: bool) -> Spec:
        spec, form = self.spec, self.form
        x = self.evaluator.value(form.value, {})
        if (direction := sign(x)) == 0:
            raise FormulaError("this constant is 0, and has no first digit")
        if direction < 0:
            spec = replace(spec, form=replace(form, value=Neg(form.value)))
            spec = spec.noting("the constant is negative; the digits are those of its absolute value")
        place = leading_place(x * direction, form.base)
        if offset_is_given and spec.offset < place:
            raise FormulaError(
                f"the offset of a constant counts its digits before the point: {place}, not {spec.offset}"
            )
        return spec if offset_is_given else replace(spec, offset=place)


class FractionListing(ConstantListing):
    def __iter__(self) -> Iterator[int]:
        form = cast(ContinuedFraction, self.spec.form)
        with pointing_at(form.at):
            yield from continued_fraction(self.evaluator.value(form.value, {}), self.budget)

    def _placed(self, offset_is_given: bool) -> Spec:
        if any(isinstance(node, Fold) for node in self.spec.nodes()):
            self.evaluator.value(cast(ContinuedFraction, self.spec.form).value, {})
        return self.spec
