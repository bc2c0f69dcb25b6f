"""A new collection or reduction needs nothing but its entry in the library."""

import operator

import pytest
from exported import differences

import oeis_tool
from oeis_tool.export import LANGUAGES, CannotExport, section
from oeis_tool.library import COLLECTIONS, REDUCTIONS
from oeis_tool.library.entry import Collection, Reduction
from oeis_tool.tree.make import call
from oeis_tool.tree.nodes import Fold

pytestmark = pytest.mark.parametrize("language", LANGUAGES)


def primes_up_to(n):
    return [p for p in range(2, n + 1) if all(p % d for d in range(2, p))]


def splits(n):
    return [(i, n - i) for i in range(1, n)]


PRIMES = Collection("primesupto(n)", "", "", primes_up_to, member=("p",), written="{p}<={n}", facts="p >= 2",
                    pari="primes([2, n])", wolfram="Prime[Range[PrimePi[n]]]",
                    python="sympy.primerange(n+1)")  # fmt: skip
SPLITS = Collection("splits(n)", "", "", splits, member=("i", "j"), written="{i}+{j}={n}", facts="i >= 1",
                    pari="vector(n-1, t, [t, n-t])", wolfram="Transpose[{Range[n-1], Reverse[Range[n-1]]}]",
                    wolfram_pattern="{i_, j_}", python="zip(range(1, n), reversed(range(n)))")  # fmt: skip
UNWRITTEN = Collection("unwritten(n)", "", "", range, member=("k",), written="{k}<{n}", facts="k >= 0")
XOR = Reduction("Xor", "", "", combine=operator.xor, empty=0,
                pari="fold(bitxor, concat(0, terms))", wolfram="BitXor @@ Append[terms, 0]",
                python="functools.reduce(int.__xor__, (terms), 0)")  # fmt: skip


@pytest.fixture(autouse=True)
def _registered(monkeypatch):
    for collection in (PRIMES, SPLITS, UNWRITTEN):
        monkeypatch.setitem(COLLECTIONS, collection.name, collection)
    monkeypatch.setitem(REDUCTIONS, XOR.name, XOR)


def refolded(text, collection, op=None):
    """Read a definition, and let its fold run over a collection that the grammar has no words for."""

    def rule(node):
        if isinstance(node, Fold):
            over = call(collection.name, *node.over.args)
            return Fold(op or node.op, node.variables, over, node.condition, node.body)
        return None

    return oeis_tool.load(f"a(n) = {text}", 2).spec.rewritten(rule)


def test_new_entries_run(language):
    wanted = [
        ("Sum_{d|n+1} d", PRIMES, None, [5, 5, 10, 10, 17]),
        ("Product_{d|n, d != 3} (d + 1)", PRIMES, None, [3, 3, 3, 18, 18]),
        ("1 + Sum_{d|n} d", PRIMES, "Xor", [3, 2, 2, 5, 5]),
        ("Sum_{p^e||n} p*e", SPLITS, None, [1, 4, 10, 20, 35]),
        ("Max_{p^e||n, p <= e} p^e", SPLITS, None, [1, 1, 4, 8, 27]),
    ]
    cases = [(text, refolded(text, collection, op), terms) for text, collection, op, terms in wanted]
    assert differences(language, cases) == []


def test_a_collection_without_a_form_is_refused(language):
    with pytest.raises(CannotExport, match="unwritten has no form"):
        section(refolded("Sum_{d|n} d", UNWRITTEN), language)
