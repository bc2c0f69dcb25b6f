"""The digits, or the continued fraction, of a constant. They can be had only from the first one on."""

from collections.abc import Iterator
from dataclasses import replace
from typing import cast

from oeis_tool.compute.listing.base import Listing
from oeis_tool.compute.real.digits import continued_fraction, digits, leading_place
from oeis_tool.library.arithmetic import sign
from oeis_tool.tree.forms import ContinuedFraction, Digits
from oeis_tool.tree.nodes import Neg
from oeis_tool.tree.places import FormulaError, pointing_at
from oeis_tool.tree.spec import Spec


class ConstantListing(Listing):
    def obstacle(self) -> str:
        return "a constant is computed as a whole"


class DigitsListing(ConstantListing):
    @property
    def form(self) -> Digits:
        return cast(Digits, self.spec.form)

    def __iter__(self) -> Iterator[int]:
        with pointing_at(self.form.at):
            x = self.evaluator.value(self.form.value, {})
            yield from digits(x, self.form.base, self.spec.offset, self.budget)

    def settled(self, offset_is_given: bool) -> Spec:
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
