"""The sorts of slot that are not lists of phrases: stretches of formula, and single words.

A formula is only delimited here, with the phrases in it translated. `notation/` parses it afterwards.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property, partial
from itertools import product

from oeis_tool.english.chart import Chart, Found, Readings
from oeis_tool.english.translation import APART, Translation, total
from oeis_tool.english.words import BOTH_SIGNS, ENDS_OPERAND, STARTS_OPERAND, Role
from oeis_tool.library import constant_spelled, spelled

Step = tuple[int, str, Translation]  # a piece of a formula: its end, the state after it, and its notation

_IN_FORMULA = {Role.OPERAND, Role.OPERATOR, Role.POSTFIX, Role.OPENER}
_EITHER_SIGN = re.compile("|".join(map(re.escape, BOTH_SIGNS)))
_ENDS_CLAUSE = {"", ",", ";", ".", "if", "for", "when", "where", "with", "otherwise", "else"}
_INDICES = re.compile(
    r"(?:\b[TA]|(?:^|[;.:,]|where) ?[A-Za-z])\(([a-z, ]+)\)(?= ?(?:=|is|of)\b| ?=)"
    r"|\b([a-z])(?: ?[<>]=? ?\d+)?,? (?:such that|for which|with|so that)"
)
_SINGLE_WORDS = {
    "digits": r"[0-9]{1,9}",
    "digit": r"[0-9]",
    "letter": r"[A-Za-z]",
    "variable": r"[a-z]",
    "entry": r"A[0-9]{6}",
    "symbol": r"[A-Za-z]\w*",
    "property_name": r"is[a-z]+|[A-Z]\w+Q|divides",
    "word": r"[A-Za-z]{2,}'?|[A-Za-z]|'s|-",
}


class FormulaChart(Chart):
    def reader_of(self, sort: str) -> Callable[[int], Found]:
        if sort in _SINGLE_WORDS:
            return partial(self._single, _SINGLE_WORDS[sort])
        reader: Callable[[int], Found] = getattr(self, f"_read_{sort}")
        return reader

    def _single(self, pattern: str, start: int) -> Found:
        if start < len(self.words) and re.fullmatch(pattern, self.words.words[start].written):
            self.reach(start + 1)
            yield start + 1, self.written(start, start + 1)

    def _read_rest(self, start: int) -> Found:
        """All the steps to the end of the line. They are joined from the right, so all starts share them."""
        starts, pending = set(), [start]
        while pending:
            if (at := pending.pop()) not in starts and at not in self._rests:
                starts.add(at)
                pending += self.read("step", at).by_end
        for at in sorted(starts, reverse=True):
            self._rests[at] = Readings([(at, Translation())] if at == len(self.words) else [])
            for middle, step in self.read("step", at):
                for end, rest in self._rests[middle] if middle > at else ():
                    self.spend(len(rest.chars))
                    self._rests[at].add(end, step + rest)
        return self._rests[start]

    @cached_property
    def _rests(self) -> dict[int, Readings]:
        return {}

    def _read_end(self, start: int) -> Found:
        return [(start, Translation())] if start == len(self.words) else []

    def _read_space(self, start: int) -> Found:
        return [(start, Translation())] if self.words.is_spaced(start) else []

    def _read_hash(self, start: int) -> Found:
        """The # that counts what follows it, unlike that of a primorial."""
        words = self.words
        is_prefix = words.roles[start] is not Role.POSTFIX or words.keys[start - 1] in ("}", "]")
        return [(start + 1, Translation())] if words.keys[start] == "#" and is_prefix else []

    def _read_indices(self, start: int) -> Found:
        """No words; but it gives the letters that the line defines or seeks, and no quantifier can bind."""
        letters = "n" + " ".join(map("".join, _INDICES.findall(self.words.text.chars)))
        return [(start, Translation(letters, (0,) * len(letters)))]

    def _read_parameters(self, start: int) -> Found:
        """No words; but it gives the letters of the line's a(n) or T(n,k)."""
        letters = " ".join(re.findall(r"\b[aTA]\(([a-z, ]+)\)(?= ?(?:=|is\b))", self.words.text.chars)[:1])
        return [(start, Translation(letters, (0,) * len(letters)))]

    def _read_gloss(self, start: int) -> Found:
        """A number in words, in brackets."""
        words = self.words
        if words.keys[start] == "(" and words.has_english(start, closer := words.closer[start]):
            yield from ((closer + 1, one) for one in self.read("number", start + 1).by_end.get(closer, []))

    def _read_function_name(self, start: int) -> Found:
        """A function of the library, without its argument."""
        is_bare = self.words.roles[start] is Role.ENGLISH and spelled(self.words.words[start].written)
        return [(start + 1, self.written(start, start + 1))] if is_bare else []

    def _read_english(self, start: int) -> Found:
        """One word that is no part of a formula."""
        return (
            [(start + 1, self.written(start, start + 1))] if self.words.roles[start] is Role.ENGLISH else []
        )

    def _read_name(self, start: int) -> Found:
        """The name of a definition, which may have hyphens and dots in it."""
        keys, end = self.words.keys, start
        while re.fullmatch(r"[\w.-]+", keys[end]) and (end == start or not self.words.is_spaced(end)):
            end += 1
        end -= end > start and keys[end - 1] == "."
        return [(end, self.written(start, end))] if end > start else []

    def _read_unread(self, start: int) -> Found:
        """Whatever stands before the end of the clause."""
        end = start
        while self.words.keys[end] not in _ENDS_CLAUSE and self.words.roles[end] is not Role.CLOSER:
            end = self.words.closer.get(end, end) + 1
        return [(end, self.written(start, end))] if end > start else []

    def _read_running(self, start: int) -> Found:
        """Look ahead for the variable of k, k > n or 1 <= k <= n."""
        for end, _ in self.read("formula", start):
            for middle, _ in self.read("below", end):
                for after, variable in self.read("variable", middle):
                    if self.read("below", after).by_end:
                        return [(start, variable)]
        return [(start, variable) for _, variable in self.read("variable", start)]

    def _read_bracket(self, start: int) -> Found:
        """A bracket with all that is in it."""
        words = self.words
        if (closer := words.closer.get(start)) is None:
            return
        is_plain = not words.has_english(start, closer)
        has_signs = Role.SIGN in words.roles[start:closer]
        inside = []
        if not is_plain or has_signs or self.phrases("spelling"):
            inside = self.read("items", start + 1).by_end.get(closer, [])
        if is_plain and not inside:  # the parser of notation will say what is wrong with it
            inside = [self.written(start + 1, closer)]
        for one in inside:
            self.reach(closer + 1)
            yield (
                closer + 1,
                self.written(start, start + 1) + one.stripped() + self.written(closer, closer + 1),
            )

    def _read_formula(self, start: int) -> Found:
        """A formula, as far as it goes."""
        return self._stretch(start, is_operand=False)

    def _read_number(self, start: int) -> Found:
        """A formula with one value."""
        return [(end, one) for end, one in self.read("formula", start) if not _EITHER_SIGN.search(one.chars)]

    def _read_pair(self, start: int) -> Found:
        """A formula with +- in it, as the list of its two values."""
        for end, one in self.read("formula", start):
            signs = [BOTH_SIGNS[sign] for sign in _EITHER_SIGN.findall(one.chars)]
            if signs[1:] and len({*signs}) == 1:
                self.refuse("these signs may vary together or apart; write out each value", start, end)
            elif signs:
                lower, upper = (_with_sign(one, which) for which in (1, 0))
                yield end, lower + upper[:].between(APART)

    def _read_operand(self, start: int) -> Found:
        """What a phrase such as "the sum of the digits of" applies to."""
        return self._stretch(start, is_operand=True)

    def _read_tight(self, start: int) -> Found:
        """A formula with no space in it, such as stands before "-th"."""
        words, end, parts = self.words, start, Translation()
        while words.roles[end] in _IN_FORMULA and (end == start or not words.is_spaced(end)):
            after = words.closer.get(end, end) + 1
            inner = (
                self.read("bracket", end).by_end.get(after) if after > end + 1 else [self.written(end, after)]
            )
            if not inner or inner[1:]:
                return []
            end, parts = after, parts + inner[0]
        return [(end, parts)] if end > start and words.roles[end - 1] in ENDS_OPERAND else []

    def _stretch(self, start: int, is_operand: bool) -> Iterator[tuple[int, Translation]]:
        """Go through a formula from left to right. A phrase may stand wherever an operand may."""
        # By the next word and the state: an operand is "wanted", or has ended in a "word" or a "phrase".
        pending = {(start, "wanted"): Readings([(start, Translation())])}
        while pending:
            at, state = min(pending)
            so_far, passed = pending.pop((at, state)).by_end[at], []
            may_end, steps = self._choices(start, at, state, is_operand)
            while len(steps) == 1 and not (may_end or pending):
                at, state, piece = steps[0]
                passed.append(piece)
                may_end, steps = self._choices(start, at, state, is_operand)
            so_far = [total([before, *passed]) for before in so_far] if passed else so_far
            if may_end:
                self.reach(at)
                yield from ((at, one) for one in so_far)
            for (end, following, piece), before in product(steps, so_far):
                self.spend(len(before.chars))
                pending.setdefault((end, following), Readings()).add(end, before + piece)

    def _choices(self, start: int, at: int, state: str, is_operand: bool) -> tuple[bool, list[Step]]:
        """Tell whether a formula may end before a word, and list the ways in which it may go on."""
        may_end, must_end = self._ends(start, at, is_operand) if state != "wanted" else (False, False)
        steps = []
        for end, following, piece in () if must_end else self._pieces(start, at, state):
            is_alone = at == start and self.words.roles[end] not in _IN_FORMULA
            steps.append(
                (end, following, piece.as_operand() if following == "phrase" and not is_alone else piece)
            )
        self.spend(0)
        return may_end, steps

    def _ends(self, start: int, at: int, is_operand: bool) -> tuple[bool, bool]:
        """Tell whether a formula may end before a word, and whether it must."""
        words = self.words
        key, role = words.keys[at], words.roles[at]
        if role not in _IN_FORMULA:
            return True, False
        if role is Role.OPENER:
            is_remark = words.is_spaced(at) and self._is_remark(at)
            return is_remark, is_remark and self._is_gloss(start, at)
        before_english = role is Role.OPERATOR and words.roles[at + 1] is Role.ENGLISH
        if is_operand and (key == "mod" or before_english):
            return True, True
        # Nothing shows whether "the sum of the digits of n - 1" takes in the 1.
        is_lone = words.closer.get(start + 1, start) + 1 == at or words.has_english(start, at)
        return before_english or (is_operand and is_lone and key in "+-" and words.is_spaced(at)), False

    def _is_remark(self, opener: int) -> bool:
        """Tell whether a bracket after an operand may be something other than a factor."""
        words, before = self.words, self.words.words[opener - 1].written
        is_name = len(before) > 1 and before.isidentifier() and words.roles[opener - 1] is not Role.ENGLISH
        is_function = is_name and not constant_spelled(before)
        if words.keys[opener] != "(" or is_function or before in ("}", "]"):
            return False
        inside = words.keys[opener + 1 : words.closer[opener]]
        is_condition = not {"<", "<=", ">", ">=", "="}.isdisjoint(inside)
        return is_condition or words.has_english(opener, words.closer[opener])

    def _is_gloss(self, start: int, opener: int) -> bool:
        """Tell whether it cannot be a factor: it has words, and follows more than a coefficient."""
        words = self.words
        is_coefficient = opener == start + 1 and words.keys[start].isdigit()
        return words.has_english(opener, words.closer[opener]) and not is_coefficient

    def _pieces(self, start: int, at: int, state: str) -> Iterator[Step]:
        """Yield each way to take one more piece of a formula."""
        words = self.words
        role = words.roles[at]
        is_after_head = at > start and words.keys[at - 1] in ("}", "]")
        if (state == "wanted" or is_after_head) and (at == start or words.keys[at - 1] not in ("^", "**")):
            yield from ((end, "phrase", one) for end, one in self.read("number_phrase", at))
        if state != "wanted" and (operators := [*self.read("operator", at)]):
            yield from ((end, "wanted", one) for end, one in operators)
        elif state == "phrase" and role in STARTS_OPERAND:
            return
        elif spellings := [*self.read("spelling", at)]:
            yield from ((end, "word", one) for end, one in spellings)
        elif role is Role.OPENER:
            yield from ((end, "word", one) for end, one in self.read("bracket", at))
        elif role in _IN_FORMULA:
            self.reach(at + 1)
            yield at + 1, "wanted" if role is Role.OPERATOR else "word", self.written(at, at + 1)


def _with_sign(formula: Translation, which: int) -> Translation:
    """Choose the upper (0) or the lower (1) of every pair of signs."""
    chars = _EITHER_SIGN.sub(lambda signs: BOTH_SIGNS[signs[0]][which].ljust(len(signs[0])), formula.chars)
    return replace(formula, chars=chars)
