"""A guess from its shape at how an expression behaves in the end. It proves nothing."""

from collections.abc import Collection

from oeis_tool.library import builtin
from oeis_tool.tree.nodes import Binary, Call, Expr, Neg, Var
from oeis_tool.tree.variables import free_variables


def grows(expr: Expr, variables: Collection[str]) -> bool:
    """Tell whether this is made of parts that settle into rising or falling as the variables rise."""
    match expr:
        case _ if isinstance(expr, Var) or not free_variables(expr) & {*variables}:
            return True
        case Binary("^", base, exponent):
            alternates = isinstance(base, Neg) and free_variables(exponent) & {*variables}
            return not alternates and grows(base, variables) and grows(exponent, variables)
        case Binary("+" | "-" | "*" | "/", left, right):
            return grows(left, variables) and grows(right, variables)
        case Neg(operand):
            return grows(operand, variables)
        case Call(_, args):
            return builtin(expr).steady and all(grows(arg, variables) for arg in args)
    return False
