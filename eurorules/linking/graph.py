"""Ordering things by what they use, without recursion: a chain of rules may be thousands long."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import TypeVar

T = TypeVar("T", bound=Hashable)


def components(roots: Iterable[T], uses: Callable[[T], Iterable[T]]) -> Iterator[list[T]]:
    """Tarjan's strongly connected components, each after those that it uses."""
    index: dict[T, int] = {}
    lowest: dict[T, int] = {}
    open_nodes: list[T] = []
    for root in roots:
        if root in index:
            continue
        index[root] = lowest[root] = len(index)
        path = [(root, iter(uses(root)), len(open_nodes))]
        open_nodes.append(root)
        while path:
            node, remaining, height = path[-1]
            for used in remaining:
                if used not in index:
                    index[used] = lowest[used] = len(index)
                    path.append((used, iter(uses(used)), len(open_nodes)))
                    open_nodes.append(used)
                    break
                if used in lowest:
                    lowest[node] = min(lowest[node], index[used])
            else:
                path.pop()
                if lowest[node] < index[node]:
                    lowest[path[-1][0]] = min(lowest[path[-1][0]], lowest[node])
                    continue
                component = open_nodes[height:]
                del open_nodes[height:]
                for member in component:
                    del lowest[member]
                yield component


def cycle_through(component: list[T], uses: Callable[[T], Iterable[T]]) -> list[T]:
    """One way round a component, with its first node again at the end."""
    members, node = set(component), component[0]
    path: dict[T, int] = {}
    while node not in path:
        path[node] = len(path)
        node = next(used for used in uses(node) if used in members)
    return [*list(path)[path[node] :], node]
