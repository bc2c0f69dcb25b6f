"""The commands of TeX that stand for one sign or name of the notation, or for nothing."""


def _each(commands: str, spelling: str) -> dict[str, str]:
    return {f"\\{command}": spelling for command in commands.split()}


def _commands(names: str) -> set[str]:
    return {*_each(names, "")}


SIGNS = {
    **_each("cdot times ast", "*"),
    **_each("div slash", "/"),
    **_each("le leq leqslant leqq", " <= "),
    **_each("ge geq geqslant geqq", " >= "),
    **_each("lt", " < "),
    **_each("gt", " > "),
    **_each("ne neq", " != "),
    **_each("equiv", " == "),
    **_each("coloneqq coloneq triangleq", " = "),
    **_each("mid divides", " divides "),
    **_each("nmid", " does not divide "),
    **_each("| Vert parallel", "||"),
    **_each("perp", " is coprime to "),
    **_each("in", " in "),
    **_each("notin", " is not in "),
    **_each("bmod mod", " mod "),
    **_each("land wedge", " and "),
    **_each("lor vee", " or "),
    **_each("neg lnot", " not "),
    **_each("oplus", " XOR "),
    **_each("forall", " for all "),
    **_each("pm", "+-"),
    **_each("mp", "-+"),
    **_each("to mapsto rightarrow", " -> "),
    **_each("dots ldots cdots ddots dotsb dotsc dotsm dotso", "..."),
    **_each("infty", " oo"),
    **_each("colon", ":"),
    **_each("prime", "'"),
    **{r"\#": "#", r"\_": "_"},
}
NEGATED = {
    **{"=": " != ", r"\equiv": " !== ", r"\in": SIGNS[r"\notin"]},
    **dict.fromkeys(("|", r"\mid", r"\divides"), SIGNS[r"\nmid"]),
}
_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi"
    " chi psi omega Gamma Delta Theta Lambda Xi Sigma Phi Psi"
)
LETTERS = {
    **{f"\\{name}": name for name in _GREEK.split()},
    **{f"\\var{name}": name for name in ("epsilon", "theta", "rho", "phi")},
    **{r"\Omega": "bigomega", r"\ell": "l"},
}
# These need no brackets around an argument.
ELEMENTARY = {
    *("exp", "log", "ln", "sin", "cos", "tan", "cot", "sec", "csc"),
    *("sinh", "cosh", "tanh", "coth", "arcsin", "arccos", "arctan"),
}
OPERATORS = {f"\\{name}": name for name in (*ELEMENTARY, "gcd", "lcm", "max", "min", "det")}
FOLDS = {r"\sum": "Sum", r"\prod": "Product", r"\int": "Integral"}
FRACTIONS = _commands("frac dfrac tfrac cfrac nicefrac sfrac")
BINOMIALS = _commands("binom dbinom tbinom")
# What {n \choose k} and its kin put before, between and after their two parts.
INFIXES = {
    r"\over": ("((", ")/(", "))"),
    r"\choose": ("binomial(", ",", ")"),
    r"\brace": ("Stirling2(", ",", ")"),
    r"\brack": ("abs(Stirling1(", ",", "))"),
}
BRACKETS = {
    **{"(": ("(", ")"), "[": ("[", "]"), r"\{": ("{", "}")},
    **{r"\lfloor": ("floor(", ")"), r"\lceil": ("ceiling(", ")"), r"\lvert": ("abs(", ")")},
}
UPRIGHT = _commands("mathrm operatorname mathit mathsf mathtt mathbf boldsymbol bm mathop")
WORDS = _commands("text textrm textit textbf textnormal textup textsf texttt mbox hbox emph")
# These make another name of a letter: \tilde{a} is atilde.
ACCENTS = {
    **_each("tilde widetilde", "tilde"),
    **_each("hat widehat", "hat"),
    **_each("bar overline", "bar"),
    **_each("mathcal mathscr", "cal"),
    **_each("mathfrak", "frak"),
}
MARKS = {**dict.fromkeys(("*", r"\ast", r"\star"), "star"), r"\dagger": "dagger"}
WRAPPERS = _commands("boxed ensuremath mathclap smash mathord mathbin mathrel lefteqn")
DISPLAYS = {
    rf"\begin{{{name}{star}}}"
    for name in ("equation", "align", "aligned", "gather", "gathered", "split", "multline", "eqnarray")
    for star in ("", "*")
} | {r"\begin{displaymath}", r"\begin{math}"}
CASES = {rf"\begin{{{name}{star}}}" for name in ("cases", "dcases") for star in ("", "*")}
DOLLARS = {"$", r"\(", r"\)", r"\[", r"\]"}
SPACES = {"\\ ", "\\", "&", "~", *_commands(", ; : > enspace thinspace")}
WIDE_SPACES = _commands("quad qquad")
UNSEEN = _commands("! limits nolimits displaystyle textstyle scriptstyle nonumber notag rm it bf mathstrut")
UNSEEN_WITH_ARGUMENT = _commands("label tag hspace phantom vphantom hphantom")
NEW_ROW = _commands("\\ cr")
