"""What a survey shows, as the facts, tables and JSON of a result."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from eurorules import Result
from eurorules.studies import pretty_unit, utilisation_text

from ..optimum import Table, Value
from .analysis import critical_load
from .model import Beam, Load, Support
from .reading import metres
from .survey import Point, Survey

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_BINDS_FROM, _NEAR_CRITICAL = 0.995, 0.8
_EXTREMES = (("M_max", "kN*m", 1e6), ("M_min", "kN*m", 1e6), ("V_max", "kN", 1e3), ("w_max", "mm", 1.0))


class Findings:
    """For a beam that could be analysed. Raises InputError if the rules refuse its section."""

    def __init__(self, survey: Survey) -> None:
        self.survey, self.girder, self.beam = survey, survey.girder, survey.girder.beam
        self.governing = survey.governing()
        self.result = self._check(self.governing)
        self.worst = {name: survey.worst_of(name) for name in survey.names}
        conditions = self.girder.conditions.texts
        self._results = {name: self._check(point) for name, (_, point) in self.worst.items() if name not in conditions}

    def _check(self, point: Point) -> Result:
        return self.girder.check_one(self.survey.profile, point.span, point.forces)

    @cached_property
    def critical_load(self) -> float:
        return critical_load(self.girder.loading, self.survey.mesh, self.survey.response.stiffness[0])

    @property
    def binding(self) -> list[str]:
        """The checks and conditions at their limit or, if some are past it, those."""
        past = [name for name, (value, _) in self.worst.items() if not value <= 1]
        if not self.survey.feasible:
            return past or self.result.reasons
        return [name for name, (value, _) in self.worst.items() if value >= _BINDS_FROM]

    def fields(self) -> dict[str, Any]:
        """Those of an Outcome."""
        return {
            "title": self.girder.study.title,
            "result": self.result,
            "facts": self._facts(),
            "tables": [*self._sizes_table(), self._forces_table(), self._checks_table()],
            "notes": self._notes(),
            "details": {"checks": self._checks(), "beam": self._beam_details()},
            "draw": self._draw,
        }

    def _draw(self, figure: Figure) -> None:
        from .diagram import draw

        draw(figure, self)

    def along(self, point: Point) -> float:
        return float(self.beam.joints[point.span] + point.forces.x[0, 0])

    def _place(self, point: Point) -> dict[str, Any]:
        x = Value(round(self.along(point) / 1e3, 6), "m")._asdict()
        return {"x": x, "span": point.span + 1, "case": self.girder.loading.describe(point.case)}

    def _checks(self) -> list[dict[str, Any]]:
        """Each check at its worst, and any limit of scope that the governing station breaks."""
        found = [
            vars(check) | self._place(self.worst[name][1])
            for name, result in self._results.items()
            for check in result.checks
            if check.name == name
        ]
        scope = (check for check in self.result.checks if check.name not in self._results)
        return [*found, *(vars(check) | self._place(self.governing) for check in scope)]

    def _checks_table(self) -> Table:
        rows = []
        for check in self._checks():
            _, point = self.worst.get(check["name"], (0, self.governing))
            station = point.block.checks.get(check["name"], np.zeros((point.station + 1, 1)))[point.station]
            case = "any" if len(station) > 1 and (station == station[0]).all() else check["case"]
            figure = utilisation_text(check["utilisation"])
            rows.append([check["name"], figure, check["verdict"], f"{check['x']['value']:.3f}", case])
        return Table("Each check at its worst", ["check", "utilisation", "verdict", "x [m]", "load case"], rows)

    def _sizes_table(self) -> list[Table]:
        columns = sizes_of(self.survey)
        if not any(len(set(value.value)) > 1 for name, value in columns.items() if name != "x"):
            return []
        header = [f"{name} [{pretty_unit(value.unit)}]" if value.unit else name for name, value in columns.items()]
        texts = [_aligned(value.value) for value in columns.values()]
        return [Table("Sizes, linear between these places", header, list(zip(*texts, strict=True)))]

    @cached_property
    def _extremes(self) -> list[dict[str, Value]]:
        _, moment, shear, deflection = (one[0] for one in self.survey.blocks[0].forces)
        found = []
        for span in range(len(self.beam.spans)):
            own = self.survey.mesh.stations.span == span
            values = moment[own].max(), moment[own].min(), abs(shear[own]).max(), abs(deflection[own]).max()
            pairs = zip(_EXTREMES, values, strict=True)
            found.append(
                {name: Value(round(float(value) / size, 6) + 0.0, unit) for (name, unit, size), value in pairs}
            )
        return found

    def _forces_table(self) -> Table:
        header = ["span", *(f"{name} [{pretty_unit(unit)}]" for name, unit, _ in _EXTREMES)]
        rows = [[str(n), *(f"{one.value:z.2f}" for one in span.values())] for n, span in enumerate(self._extremes, 1)]
        return Table("Design forces and service deflection", header, rows)

    def _beam_details(self) -> dict[str, Any]:
        return {
            "station": self._place(self.governing),
            "critical_load": Value(float(f"{self.critical_load / 1e3:.6g}"), "kN")._asdict(),
            "factors": {name: getattr(self.beam, name) for name in ("gamma_G", "gamma_G_inf", "gamma_Q")},
            "bow": self.beam.bow if self.beam.compression and np.isfinite(self.beam.bow) else None,
            "cases": len(self.girder.loading),
            "stations": len(self.survey.mesh.stations),
            "spans": [{name: value._asdict() for name, value in span.items()} for span in self._extremes],
        }

    def _facts(self) -> list[tuple[str, str]]:
        beam, loading, place = self.beam, self.girder.loading, self._place(self.governing)
        supports = ", ".join(map(_support_text, beam.supports))
        facts = [("Beam", f"spans {', '.join(map(metres, beam.spans))}; supports {supports}")]
        for variable, kind, factors in ((False, "Permanent", loading.gammas), (True, "Variable", [beam.gamma_Q])):
            if loads := _loads_text(beam, [load for load in beam.loads if load.variable == variable]):
                facts.append((kind, f"{loads}; factor {' or '.join(f'{factor:g}' for factor in factors)}"))
        if beam.compression:
            bow = f"bow of span / {beam.bow:g}" if np.isfinite(beam.bow) else "no bow"
            critical = f"{self.critical_load / 1e3:.5g} kN, {self.critical_load / beam.compression:.4g} times as much"
            forces = f"{beam.compression / 1e3:g} kN, in service {beam.service_compression / 1e3:g} kN"
            facts.append(("Compression", f"{forces}; {bow}; the critical load is {critical}"))
        order = "second" if beam.compression else "first"
        counted = f"{len(loading):,} load case{'s' * (len(loading) > 1)} at {len(self.survey.mesh.stations):,} stations"
        facts.append(("Analysis", f"elastic, {order} order; {counted} and at the peaks between them"))
        return [
            *facts,
            ("Governing", f"x = {metres(self.along(self.governing))} in span {place['span']}, {place['case']}"),
        ]

    def _notes(self) -> list[str]:
        """What the governing station's own result does not say."""
        inputs, results = self.girder.study.inputs, self._results.values()
        notes = [note for result in results for note in result.notes if note not in self.result.notes]
        doubts = (pair for result in results for pair in result.unconfirmed.items())
        notes += [f"unconfirmed: {name}: {why}" for name, why in doubts if name not in self.result.unconfirmed]
        # A reason ends in the station's own values, in brackets.
        reasons = {why.partition(" (")[0]: why for result in results for why in result.reasons}
        said = {why.partition(" (")[0] for why in self.result.reasons}
        notes += [f"not checked: {why}" for cause, why in reasons.items() if cause not in said]
        if "deflection" not in self.worst:
            notes.append("deflection is not checked, as [beam] has no deflection_limit")
        if self.beam.compression and "bow" not in inputs:
            notes.append(f"[beam] gives no bow, so span / {self.beam.bow:g} is assumed")
        if self.beam.compression and not np.isfinite(self.beam.bow):
            notes.append("without a bow, buckling in the plane is checked only against the elastic critical load")
        if self.beam.compression > _NEAR_CRITICAL * self.critical_load:
            share = f"{100 * self.beam.compression / self.critical_load:.1f} % of the critical load"
            notes.append(f"the compression is {share}, so a bow of another shape could be far worse")
        notes.append("the beam's own weight is not added, and its web is not checked at supports or under point loads")
        return list(dict.fromkeys(notes))


def sizes_of(survey: Survey) -> dict[str, Value]:
    """Each size at the places `x`, in its own unit."""
    profile, found = survey.profile, {}
    for name, values in profile.sizes.items():
        about = survey.girder.study.name(name)
        found[name] = Value([about.shown(float(f"{one:.12g}")) for one in values[0]], about.unit)
    return {"x": Value([float(f"{x / 1e3:.12g}") for x in profile.x], "m"), **found}


def _aligned(numbers: list[float]) -> list[str]:
    """With as many decimals as any of them needs, up to four."""
    decimals = next((n for n in range(4) if all(abs(round(one, n) - one) < 1e-9 for one in numbers)), 4)
    return [f"{one:.{decimals}f}" for one in numbers]


def _support_text(support: Support) -> str:
    return f"column of {metres(support.height)}" if support.kind == "column" else support.kind


def _loads_text(beam: Beam, loads: list[Load]) -> str:
    """Line loads that run on from span to span are put together again."""
    runs: list[list[float]] = []
    for load in loads:
        start, end = beam.joints[load.span] + load.start, beam.joints[load.span] + load.end
        if runs and start < end and runs[-1][1] < runs[-1][2] and np.allclose(runs[-1][::2], [load.size, start]):
            runs[-1][2] = end
        else:
            runs.append([load.size, start, end])
    texts = []
    for size, start, end in runs:
        extent = "" if np.allclose([start, end], [0, beam.length]) else f" from {metres(start)} to {metres(end)}"
        texts.append(f"{size / 1e3:g} kN at {metres(start)}" if start == end else f"{size:g} kN/m{extent}")
    return ", ".join(texts)
