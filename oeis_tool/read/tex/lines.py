"""From the lines of a definition in LaTeX to lines of plain notation."""

import re
from collections.abc import Iterable, Iterator, Sequence

from oeis_tool.notation.text import Text
from oeis_tool.read.tex import signs
from oeis_tool.read.tex.factorisation import without_factorisation
from oeis_tool.read.tex.macros import Macros
from oeis_tool.read.tex.names import Names
from oeis_tool.read.tex.respelling import Respeller
from oeis_tool.read.tex.tokens import Stream, Token, as_text, nested, tokens_of
from oeis_tool.tree.places import FormulaError
from oeis_tool.tree.walk import allow_deep_trees

_OPENS, _CLOSES = r"\\begin\b|(?<!\\)\\[\[(]|(?<!\\)\{", r"\\end\b|(?<!\\)\\[\])]|(?<!\\)\}"
_MARKS = r"[\\$]|(?<![A-Za-z])[A-Za-z]{1,2}_"  # a line with none is left as it is
_OF_A_RATIO = r"(\w+)\(([a-z])/(?!\2)([a-z])\) ?="
_AFTERTHOUGHT = r"(?:^|(, ))(?:together )?with (?=\w+\([\d,]+\) ?=)"
_SERIES = r"(?:[A-Za-z]\([xzqt]\) ?= ?)?Sum_\{[^{}]*\}(?=[^=]*\ba\()[^=]*(?<![A-Za-z])[xzqt]\^[^=]*="
_GOES_ON = r"\s*(?:[-+=&]|\\(?:q?quad|cdot|times)\b)"
_REMARK = r"^\s*%.*|(?<!\\)%(?:\s*$|\s*[A-Za-z]{3,}(?: .*)?$)"


def unwrapped(lines: Sequence[Text]) -> list[Text]:
    """Join the lines over which one formula runs, and leave out remarks."""
    whole: list[Text] = []
    has_remarks = _is_typeset(lines)
    for line in lines:
        if has_remarks and (remark := re.search(_REMARK, line.chars)):
            line = line.cut(0, remark.start())
        if whole and (_is_open(whole[-1].chars) or re.match(_GOES_ON, line.chars)):
            whole[-1] = Text.of(f"{whole[-1].chars} {line.chars.strip()}", line.origin)
        elif line:
            whole.append(line)
    return whole


def _is_typeset(lines: Sequence[Text]) -> bool:
    """Tell real LaTeX from plain notation with subscripts or floors, where % and != keep their meanings."""
    return any(re.search(r"\$|\\(?![lr]floor)", line.chars) for line in lines)


def _is_open(line: str) -> bool:
    has_open_dollar = line.replace("$$", "$").count("$") % 2 == 1
    ends_in_a_sign = line.rstrip().endswith(("+", "-", "="))
    return has_open_dollar or ends_in_a_sign or len(re.findall(_OPENS, line)) > len(re.findall(_CLOSES, line))


def respelled(lines: Sequence[Text]) -> list[Text]:
    r"""Write each line in plain notation.

    >>> respelled([Text.of(r"$a_n = \sum_{k=0}^{n} \binom{n}{k}^2$")])[0].chars
    'a(n) = Sum_{k=0..n} binomial(n,k)^2'
    """
    allow_deep_trees()
    macros = Macros()
    lines, factorisation = without_factorisation(lines)
    rests = {
        i: macros.gather(tokens_of(line)) for i, line in enumerate(lines) if re.search(_MARKS, line.chars)
    }
    trees = {i: nested(_seen(macros.expanded(rest), _is_typeset(lines))) for i, rest in rests.items()}
    names = Names.of(trees.values(), factorisation)
    for i, tree in trees.items():
        lines[i] = _tidied(as_text(Respeller(tree, names).run(), lines[i]))
    return [_labelled(line.sub(_AFTERTHOUGHT, r"\1")) for line in lines if line]


def _tidied(line: Text) -> Text:
    line = (
        line.sub("  +", " ").sub(r" ?[,.] ?(?=[;,])|(?<=[^ ]) (?=[,;])", "").cut(0).sub(r"^[,;.] |[,;]$", "")
    )
    if ratio := re.match(_OF_A_RATIO, line.chars):  # f(p/q) = p + q speaks of a fraction in lowest terms
        name, top, bottom = ratio.groups()
        parts = {top: f"numerator({top})", bottom: f"denominator({top})"}
        rest = line.cut(ratio.end()).sub(rf"(?<![A-Za-z])[{top}{bottom}]\b", lambda match: parts[match[0]])
        return rest.after(f"{name}({top}) = ")
    return line


def _labelled(line: Text) -> Text:
    """Say "G.f." before an equation for Sum_{n>=0} a(n)*x^n, as an entry would."""
    if series := re.match(_SERIES, line.chars):
        return line.after("E.g.f.: " if "!" in series[0] else "G.f.: ")
    return line


def _seen(tokens: Iterable[Token], is_typeset: bool) -> Iterator[Token]:
    """Leave out what only sets type, and refuse what TeX and plain notation would read differently."""
    stream, before = Stream(tokens), ""
    while stream:
        token = stream.popleft()
        if token.text == "%" and is_typeset:
            raise FormulaError(r"in LaTeX this starts a remark; delete that, or write \bmod", token.at)
        if token.text == "!=" and before != " " and is_typeset:
            if not (stream and stream[0].text == " "):
                raise FormulaError(r"write \ne, or put a space after the factorial", token.at)
            yield from (Token("!", token.at), Token(" ", token.at), Token("=", token.at))
        elif token.text not in signs.UNSEEN:
            yield token
        before = token.text
