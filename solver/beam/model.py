"""A continuous beam and its loads, in N and mm. Loads and deflections are positive downwards."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class Support:
    """`kind` is pinned, fixed, free or column; only a column has a height."""

    kind: str
    height: float = 0.0


@dataclass(frozen=True)
class Load:
    """A load within one span, placed from its left end: a force if `start` is `end`, and otherwise a line load."""

    variable: bool
    span: int
    start: float
    end: float
    size: float


@dataclass(frozen=True)
class Beam:
    """`bow` is the span over its initial offset, or infinity. `gamma_G_inf` serves where a load acts upwards."""

    spans: tuple[float, ...]
    supports: tuple[Support, ...]
    loads: tuple[Load, ...] = ()
    gamma_G: float = 1.0
    gamma_G_inf: float = 1.0
    gamma_Q: float = 1.0
    compression: float = 0.0
    service_compression: float = 0.0
    bow: float = np.inf

    @cached_property
    def joints(self) -> Floats:
        """Where the spans meet, and both ends."""
        return np.concatenate([[0.0], np.cumsum(self.spans)])

    @property
    def length(self) -> float:
        return float(self.joints[-1])

    @property
    def symmetric(self) -> bool:
        last = len(self.spans) - 1
        own = [(one.variable, one.span, one.start, one.end, one.size) for one in self.loads]
        mirrored = [
            (variable, last - span, self.spans[span] - end, self.spans[span] - start, size)
            for variable, span, start, end, size in own
        ]
        alike = self.spans == self.spans[::-1] and self.supports == self.supports[::-1]
        return alike and np.allclose(sorted(own), sorted(mirrored), rtol=1e-9, atol=0)

    @cached_property
    def bays(self) -> Bays:
        count = len(self.spans)
        held = [joint for joint, support in enumerate(self.supports) if support.kind != "free"]
        edges = np.array(sorted({0, count, *held}))
        kinds = [
            "cantilever" if not {left, right} <= set(held) else "end" if left == 0 or right == count else "inner"
            for left, right in pairwise(edges)
        ]
        number = np.searchsorted(edges, np.arange(count), side="right") - 1
        start, end = self.joints[edges[number]], self.joints[edges[number + 1]]
        return Bays(number, start, end - start, np.array(kinds)[number])

    def bow_shape(self, span: Indices, x: Floats) -> tuple[Floats, Floats]:
        """The initial offset and its slope: a parabola in each bay, alternating in sign.

        A cantilever takes half of the parabola of twice its length, which is the shape that it buckles in.
        """
        bays = self.bays
        length, along = bays.length[span], self.joints[span] + x - bays.start[span]
        scale = np.where(bays.number[span] % 2, -1.0, 1.0) / (self.bow * length)
        free_left = (bays.number[span] == 0) & (self.supports[0].kind == "free")
        from_root = np.where(free_left, along - length, along)
        cantilever = bays.kind[span] == "cantilever"
        offset = np.where(cantilever, 2 * from_root**2, 4 * along * (length - along))
        slope = np.where(cantilever, 4 * from_root, 4 * (length - 2 * along))
        return scale * offset, scale * slope


@dataclass(frozen=True)
class Bays:
    """For each span, the stretch between supports that it lies in. That is the span itself, unless a joint is free."""

    number: Indices
    start: Floats
    length: Floats
    kind: NDArray[np.str_]


@dataclass(frozen=True)
class Stations:
    """Places along the beam, as a span and a distance from its left end.

    Under a point load the shear has two values; `after` picks the one to the right of it.
    """

    span: Indices
    x: Floats
    after: Mask

    def __len__(self) -> int:
        return len(self.x)

    def __getitem__(self, which: Indices | Mask) -> Stations:
        return Stations(self.span[which], self.x[which], self.after[which])

    def along(self, beam: Beam) -> Floats:
        """The distances from the left end of the beam."""
        return beam.joints[self.span] + self.x

    @staticmethod
    def joined(parts: list[Stations]) -> Stations:
        return Stations(
            np.concatenate([part.span for part in parts]),
            np.concatenate([part.x for part in parts]),
            np.concatenate([part.after for part in parts]),
        )
