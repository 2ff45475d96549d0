"""The outcome for a beam whose compression has reached its critical load, so that it has no forces to check."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from eurorules import InputError

from ..optimum import Value
from .analysis import critical_load
from .girder import Forces
from .survey import Survey

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Buckled:
    """Stands in for Findings. Raises InputError if the analysis failed for another cause."""

    def __init__(self, survey: Survey) -> None:
        self.girder = girder = survey.girder
        compression, stiffness = girder.beam.compression, survey.response.stiffness[0]
        span, point = np.unravel_index(np.argmin(stiffness), stiffness.shape)
        place, none = np.array([[survey.mesh.points[span, point]]]), np.zeros((1, 1, 1))
        # The plain check of the weakest place, under a token shear, says what is wrong with the section, if anything.
        result = girder.check_one(survey.profile, int(span), Forces(place, none, none + 1, none))
        if not np.isfinite(stiffness).all():
            raise InputError(f"the beam has no stiffness: E = {result['E']:~P}, I_y = {result['I_y']:~P}")
        if not compression:
            raise InputError("the beam is as good as a mechanism: its stiffness varies too much to analyse", ["beam"])
        # Reaching the critical load is failure already, so the two must not come out equal.
        self.critical = min(critical_load(girder.loading, survey.mesh, stiffness), compression * (1 - 1e-9))
        forces = Forces(place, none, none, none)
        self.result = girder.check_one(survey.profile, int(span), forces, N_beam=compression, N_cr_beam=self.critical)
        self.binding = ["in_plane_buckling"]
        self.text = (
            f"the compression of {compression / 1e3:.6g} kN is at or past the critical load of "
            f"{self.critical / 1e3:.5g} kN: the beam buckles in its plane, and has no moments to check"
        )

    def fields(self) -> dict[str, Any]:
        """Those of an Outcome."""
        return {
            "title": self.girder.study.title,
            "result": self.result,
            "notes": [self.text],
            "details": {"beam": {"critical_load": Value(float(f"{self.critical / 1e3:.6g}"), "kN")._asdict()}},
            "draw": self._draw,
        }

    def _draw(self, figure: Figure) -> None:
        figure.set_size_inches(8, 1)
        figure.text(0.5, 0.5, self.text, ha="center", va="center", wrap=True)
