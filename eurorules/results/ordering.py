"""The order in which a calculation reads best."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence

from ..linking.graph import components


def by_clause(
    roots: Iterable[int], reads: Mapping[int, Sequence[int]], clause_of: Callable[[int], Hashable]
) -> list[int]:
    """The slots that the roots need, each after those it reads, and a clause's together as far as that allows."""
    needed = [slot for group in components(roots, reads.__getitem__) for slot in group]
    rank = {slot: index for index, slot in enumerate(needed)}
    clause = {slot: clause_of(slot) for slot in needed}
    waiting = {slot: len(set(reads[slot])) for slot in needed}
    users: dict[int, list[int]] = {slot: [] for slot in needed}
    from_elsewhere = dict.fromkeys(clause.values(), 0)
    ready: dict[Hashable, list[int]] = {}
    for slot in needed:
        for used in set(reads[slot]):
            users[used].append(slot)
            from_elsewhere[clause[slot]] += clause[used] != clause[slot]
        if not waiting[slot]:
            ready.setdefault(clause[slot], []).append(rank[slot])
    order = []
    while ready:
        # A clause that waits for no other can be finished in one go. Of those, the one needed first leads.
        current = min(ready, key=lambda one: (from_elsewhere[one] > 0, ready[one][0]))
        while ready[current]:
            order.append(needed[heapq.heappop(ready[current])])
            for user in users[order[-1]]:
                waiting[user] -= 1
                from_elsewhere[clause[user]] -= clause[user] != current
                if not waiting[user]:
                    heapq.heappush(ready.setdefault(clause[user], []), rank[user])
        del ready[current]
    return order
