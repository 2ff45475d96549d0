"""The order in which a calculation reads best."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterable, Mapping, Sequence

from ..linking.graph import components
from ..linking.layers import Citation


def by_clause(
    roots: Iterable[int], reads: Mapping[int, Sequence[int]], clause_of: Callable[[int], Citation]
) -> list[int]:
    """The slots that the roots need, each after those it reads, and a clause's together as far as that allows.

    Clauses come in the order of their numbers, but none before a clause that it draws on.
    """
    needed = [slot for group in components(roots, reads.__getitem__) for slot in group]
    rank = {slot: index for index, slot in enumerate(needed)}
    clause = {slot: clause_of(slot) for slot in needed}
    waiting = {slot: len(set(reads[slot])) for slot in needed}
    users: dict[int, list[int]] = {slot: [] for slot in needed}
    draws_on: dict[Citation, list[Citation]] = {one: [] for one in clause.values()}
    ready: dict[Citation, list[int]] = {}
    for slot in needed:
        for used in set(reads[slot]):
            users[used].append(slot)
            if clause[used] != clause[slot]:
                draws_on[clause[slot]].append(clause[used])
        if not waiting[slot]:
            ready.setdefault(clause[slot], []).append(rank[slot])
    number = {one: index for index, one in enumerate(sorted(draws_on, key=Citation.sort_key))}
    groups = components(number, lambda one: sorted(draws_on[one], key=number.__getitem__))
    turn = {one: index for index, group in enumerate(groups) for one in group}
    from_elsewhere = {one: len(others) for one, others in draws_on.items()}

    order = []
    while ready:
        # Of clauses that draw on each other, one that can be finished in one go leads.
        current = min(ready, key=lambda one: (turn[one], from_elsewhere[one] > 0, ready[one][0]))
        while ready[current]:
            order.append(needed[heapq.heappop(ready[current])])
            for user in users[order[-1]]:
                waiting[user] -= 1
                from_elsewhere[clause[user]] -= clause[user] != current
                if not waiting[user]:
                    heapq.heappush(ready.setdefault(clause[user], []), rank[user])
        del ready[current]
    return order
