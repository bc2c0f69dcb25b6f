"""The collections whose members are lists: partitions, permutations and their kin.

Each is made one member at a time, so going through them takes no memory.
"""

from collections.abc import Iterator
from functools import partial
from itertools import chain, combinations, permutations, product

from oeis_tool.library.entry import Collection
from oeis_tool.library.lists import List, check_length
from oeis_tool.tree.types import Type


def partitions(n: int) -> Iterator[List]:
    """Yield the partitions of n, each with its largest part first.

    >>> list(partitions(4))
    [(4,), (3, 1), (2, 2), (2, 1, 1), (1, 1, 1, 1)]
    """
    if n < 0:
        return
    check_length(n)
    above_one, ones = [n] * (n > 1), int(n == 1)
    while above_one:
        yield (*above_one, *(1,) * ones)
        part = above_one.pop() - 1
        if part == 1:
            ones += 2
            continue
        copies, ones = divmod(part + 1 + ones, part)
        above_one += [part] * copies
        if ones > 1:
            above_one.append(ones)
            ones = 0
    yield (1,) * ones


def partitions_into(n: int, k: int) -> Iterator[List]:
    """Yield the partitions of n that have k parts.

    >>> list(partitions_into(6, 3))
    [(4, 1, 1), (3, 2, 1), (2, 2, 2)]
    """
    if not 0 < k <= n:
        yield from [()] * (n == k == 0)
        return
    check_length(k)
    parts = [n - k + 1] + [1] * (k - 1)
    while True:
        yield tuple(parts)
        i = next((i for i in range(1, k) if parts[i] < parts[0] - 1), 0)
        if not i:
            return
        spare = sum(parts[:i]) - 1
        parts[1 : i + 1] = [parts[i] + 1] * i
        parts[0] = spare - parts[i] * (i - 1)


def compositions(n: int) -> Iterator[List]:
    """Yield the compositions of n.

    >>> list(compositions(3))
    [(3,), (2, 1), (1, 2), (1, 1, 1)]
    """
    if n < 0:
        return
    check_length(n)
    parts = [n] * (n > 0)
    while len(parts) < n:
        yield tuple(parts)
        last = 1
        while parts[-1] == 1:
            last += parts.pop()
        parts[-1] -= 1
        parts.append(last)
    yield tuple(parts)


def rearrangements(whole: List) -> Iterator[List]:
    """Yield each distinct order of a list once.

    >>> list(rearrangements((2, 1, 1)))
    [(1, 1, 2), (1, 2, 1), (2, 1, 1)]
    """
    order = sorted(whole)
    while True:
        yield tuple(order)
        i = len(order) - 2
        while i >= 0 and order[i] >= order[i + 1]:
            i -= 1
        if i < 0:
            return
        order[i + 1 :] = order[:i:-1]
        j = next(j for j in range(i + 1, len(order)) if order[j] > order[i])
        order[i], order[j] = order[j], order[i]


def subsets(whole: List | range) -> Iterator[List]:
    """Yield the subsets of the distinct elements, each in increasing order."""
    elements = sorted({*whole})
    return chain.from_iterable(combinations(elements, size) for size in range(len(elements) + 1))


def words(n: int, low: int, high: int) -> Iterator[List]:
    check_length(max(n, high - low + 1))
    return product(range(low, high + 1), repeat=n)


def set_partitions(n: int) -> Iterator[List]:
    """Yield the partitions of 1..n into blocks, which are in the order of their least elements.

    >>> list(set_partitions(2))
    [((1, 2),), ((1,), (2,))]
    """
    pending: list[tuple[int, List]] = [(1, ())]
    while pending:
        k, blocks = pending.pop()
        if k > n:
            yield blocks
            continue
        pending.append((k + 1, (*blocks, (k,))))
        for i, block in enumerate(blocks):
            pending.append((k + 1, (*blocks[:i], (*block, k), *blocks[i + 1 :])))


def _up_to(n: int) -> range:
    check_length(n)
    return range(1, n + 1)


_ITERABLES = "sympy.utilities.iterables"
_ASCENDING = f"{_ITERABLES}.ordered_partitions(n)"
_ORDERED = f"(c for q in {_ASCENDING} for c in {_ITERABLES}.multiset_permutations(q))"
_OF_K_PARTS = f"{_ITERABLES}.ordered_partitions(n, k)"
_OfLists = partial(Collection, member=("p",), member_type=Type.LIST)

COLLECTIONS = (
    _OfLists("partitions(n)", "the partitions of n, each with its largest part first",
             "Sum_{p in partitions(4)} p(1) = 12", partitions,
             written="{p} in partitions({n})", size="numbpart(n)", comes_reversed=True,
             pari_loop="forpart(p=n, step)", wolfram="IntegerPartitions[n]",
             python=(f"{_ASCENDING} when n >= 0", f"({_ASCENDING} if n >= 0 else [])")),
    _OfLists("partitionsinto(n, k)", "those with k parts",
             "Sum_{p in partitions(6,3)} p(1) = 9", partitions_into,
             spellings="partitions", written="{p} in partitions({n},{k})", comes_reversed=True,
             pari_loop=("forpart(p=n, step, , [k, k]) when k >= 1 and n >= 1",
                        "if(n >= k, forpart(p=n, step, , [k, k])) when k >= 1",  # gp finds 0 a sum of k parts
                        "if(min(n, 1) <= k && k <= n, forpart(p=n, step, , [k, max(k, 1)]))"),
             wolfram=("IntegerPartitions[n, {k}] when k >= 0", "If[k < 0, {}, IntegerPartitions[n, {k}]]"),
             python=(f"{_OF_K_PARTS} when n >= 1 and k >= 1",
                     f"({_OF_K_PARTS} if n > 0 else []) when k >= 1",
                     f"({_OF_K_PARTS} if 0 < k <= n else [[]]*(n == k == 0))")),
    _OfLists("compositions(n)", "the ordered partitions of n",
             "Sum_{c in compositions(3)} length(c) = 8", compositions,
             written="{p} in compositions({n})", size="if(n < 1, [n = 0], 2^(n-1))",
             pari_loop="forpart(t=n, forperm(t, p, step))",
             wolfram="Catenate[Map[Permutations, IntegerPartitions[n]]]",
             python=(f"{_ORDERED} when n >= 0", f"({_ORDERED} if n >= 0 else [])")),
    _OfLists("permutations(n>=0)", "the permutations of 1..n",
             "Sum_{p in permutations(3)} p(1) = 12", lambda n: permutations(_up_to(n)),
             written="{p} in permutations({n})", size="n!",
             pari_loop="forperm(n, p, step)", wolfram="Permutations[Range[n]]",
             python="itertools.permutations(range(1, n+1))"),
    _OfLists("permutationsof(L)", "the distinct orders of a list of integers",
             "Sum_{p in permutations(digits(112))} fromdigits(p) = 444", rearrangements,
             spellings="permutations", written="{p} in permutations({L})",
             pari_loop="forperm(vecsort(L), p, step)", wolfram="Permutations[L]",
             python=f"{_ITERABLES}.multiset_permutations(list(L))"),
    _OfLists("subsets(n>=0)", "the subsets of 1..n",
             "Sum_{S in subsets(3)} sum(S) = 24", lambda n: subsets(_up_to(n)),
             written="{p} in subsets({n})", size="2^n",
             pari_loop="forsubset(n, p, step)", wolfram="Subsets[Range[n]]",
             python=f"{_ITERABLES}.subsets(range(1, n+1))"),
    _OfLists("combinations(n>=0, k)", "those with k elements",
             "Sum_{S in subsets(3,2)} product(S) = 11",
             lambda n, k: combinations(_up_to(n), k) if 0 <= k <= n else (),
             spellings="subsets", written="{p} in subsets({n},{k})", size="[k >= 0]*binomial(n,k)",
             pari_loop="forsubset([n, k], p, step)",
             wolfram=("Subsets[Range[n], {k}] when k >= 0", "If[k < 0, {}, Subsets[Range[n], {k}]]"),
             python=("itertools.combinations(range(1, n+1), k) when k >= 0",
                     "(itertools.combinations(range(1, n+1), k) if k >= 0 else [])")),
    _OfLists("subsetsof(L)", "the subsets of the elements of a list of integers",
             "Sum_{S in subsets(divisors(4))} product(S) = 30", subsets,
             spellings="subsets", written="{p} in subsets({L})", size="2^length(set(L))",
             pari_loop="forsubset(#Set(L), t, my(p=vecextract(Set(L), t)); step)",
             wolfram="Subsets[Union[L]]", python=f"{_ITERABLES}.subsets(sorted(set(L)))"),
    _OfLists("words(n>=0, low, high)", "the lists of n integers from low to high",
             "Sum_{w in words(2, 0, 2)} max(w) = 13", words,
             written="{p} in words({n},{low},{high})", size="max(high - low + 1, 0)^n",
             pari_loop="forvec(p=vector(n, t, [low, high]), step)", wolfram="Tuples[Range[low, high], n]",
             python="itertools.product(range(low, high+1), repeat=n)"),
    _OfLists("setpartitions(n>=0)", "the partitions of 1..n into blocks, ordered by their least elements",
             "Sum_{P in setpartitions(3)} length(P(1)) = 9", set_partitions,
             member_type=Type.LISTS, written="{p} in setpartitions({n})", size="Bell(n)",
             pari="fold((v, k) -> [if(i, [if(i == j, concat(q[j], k), q[j]) | j<-[1..#q]], concat(q, [[k]]))"
                  " | q<-v; i<-[0..#q]], concat([[[]]], [1..n]))",
             wolfram="Fold[Function[{v, k}, Catenate[Table[Append["
                     "Table[ReplacePart[q, i -> Append[q[[i]], k]], {i, Length[q]}], Append[q, {k}]],"
                     " {q, v}]]], {{}}, Range[n]]",
             python=(f"{_ITERABLES}.multiset_partitions(list(range(1, n+1))) when n >= 1",
                     f"({_ITERABLES}.multiset_partitions(list(range(1, n+1))) if n else [[]])")),
)  # fmt: skip
