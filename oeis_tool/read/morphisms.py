"""The fixed point of a morphism."""

import re

from oeis_tool.english.translation import APART
from oeis_tool.notation.text import Text
from oeis_tool.read.context import Context
from oeis_tool.read.statement import Opening
from oeis_tool.tree.forms import Form, Morphism
from oeis_tool.tree.places import FormulaError

Rules = dict[int, tuple[int, ...]]


def fixed_point(context: Context, opening: Opening) -> tuple[Form, int]:
    """Read the rules, the first letter if it is given, and its index if that is."""
    written, letter, index = opening.parts
    rules = _rules(written)
    growing = [x for x, image in rules.items() if image[0] == x and image[1:]]
    starts = [x for x in growing if not letter or x == int(letter.chars)]
    if "a" in context.functions:
        raise FormulaError("a(n) is already defined by this phrase", context.functions["a"].at)
    if letter and len(letter.chars) > 1 and max(rules) < 10:
        raise FormulaError("a fixed point is chosen by its first letter alone", letter.at)
    if starts[1:]:
        choices = " or ".join(f'"starting with {x}"' for x in growing)
        raise FormulaError(f"this morphism has {len(growing)} fixed points; add {choices}", opening.whole.at)
    if not starts:
        which = f"the image of {letter.chars} must begin" if letter else "the image of some letter must begin"
        raise FormulaError(f"for an infinite fixed point, {which} with that letter and be longer", written.at)
    offset = int(index.chars) if index else 0
    return Morphism(tuple(sorted(rules.items())), starts[0], at=opening.whole.at), offset


def _rules(written: Text) -> Rules:
    """Read rules such as 0:01 and 10:(10,2), which the phrases have put apart."""
    pairs = [rule.replace(" ", "").split(":") for rule in written.chars.split(";")]
    rules: Rules = {}
    for letter, image in pairs:
        if letter != str(int(letter)) or (len(letter) > 1 and not all("(" in other for _, other in pairs)):
            cause = f"a morphism maps single letters; if {letter} is one, write each image like {{1, 12}}"
            raise FormulaError(cause, written.at)
        if int(letter) in rules:
            raise FormulaError(f"{letter} is given two images", written.at)
        letters = re.split(f"[,{APART}]", image.strip("()")) if "(" in image else image
        rules[int(letter)] = tuple(map(int, letters))
    if missing := {x for image in rules.values() for x in image} - rules.keys():
        raise FormulaError(f"the letter {min(missing)} has no image", written.at)
    return rules
