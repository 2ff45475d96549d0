"""The sizes along a beam."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from eurorules import InputError
from eurorules.studies import read_quantity

from ..study import Study
from .model import Beam, Floats
from .reading import metres

MOST_PLACES = 500
_SAME_PLACE = 1e-6


@dataclass(frozen=True)
class Profile:
    """One or more beams. `sizes` are [beam, place] and linear between the places `x`; all beams share `choices`."""

    x: Floats
    sizes: Mapping[str, Floats] = field(default_factory=dict)
    choices: Mapping[str, Any] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(next(iter(self.sizes.values()), [None]))

    def at(self, along: Floats) -> dict[str, Floats]:
        """The sizes as [beam, place], at places given as [place], or for each beam as [beam, place]."""
        along = np.broadcast_to(along, (len(self), along.shape[-1]))
        piece = np.clip(np.searchsorted(self.x, along[:1] if along.strides[0] == 0 else along) - 1, 0, len(self.x) - 2)
        share = np.clip((along - self.x[piece]) / np.diff(self.x)[piece], 0, 1)
        beams = np.arange(len(self))[:, None]
        return {name: at[beams, piece] + share * np.diff(at)[beams, piece] for name, at in self.sizes.items()}


def read_profile(study: Study, beam: Beam) -> Profile:
    """The sizes that [beam.sizes] fixes, if there is such a table."""
    table = study.tables["beam"].get("sizes")
    if table is None:
        return Profile(beam.joints)
    if not isinstance(table, dict) or "x" not in table or not all(isinstance(one, list) for one in table.values()):
        example = 'x = ["0 m", "6 m"] and h_w = ["200 mm", "120 mm"]'
        raise InputError(f"[beam.sizes] holds the places x and a list for each size, as in {example}", ["sizes"])
    if len(table["x"]) > MOST_PLACES:
        raise InputError(f"[beam.sizes] has {len(table['x'])} places, past the limit of {MOST_PLACES}", ["x"])
    x = np.array([0.0 if one == 0 else read_quantity("x", one, "m") for one in table["x"]])
    near = _SAME_PLACE * beam.length
    if len(x) < 2 or abs(x[0]) > near or abs(x[-1] - beam.length) > near or np.diff(x).min() <= near:
        raise InputError(f"x must rise from 0 to the beam's length, {metres(beam.length)}", ["x", "sizes"])
    x[0], x[-1] = 0, beam.length
    sizes = {}
    for name, values in ((name, values) for name, values in table.items() if name != "x"):
        about = study.name(name)
        if about.sort != "number":
            raise InputError(f"{name} is not a number, so it cannot vary along the beam", [name])
        if name in study.inputs or name in study.tables.get("vary", {}):
            raise InputError(f"{name} stands in [beam.sizes] and is given elsewhere too; keep one", [name])
        if len(values) != len(x):
            raise InputError(f"{name} has {len(values)} values, but x has {len(x)}", [name])
        sizes[name] = np.array([[about.number(one) for one in values]])
    return Profile(x, sizes)
