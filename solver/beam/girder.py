"""A beam under a rulebook, which gives its stiffness and judges the forces at its stations."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from eurorules import InputError, Result, Results
from eurorules.studies import in_base_units, names_of, numbers_of

from ..study import Study
from .analysis import Analysis
from .conditions import Conditions
from .loading import Loading
from .mesh import Mesh
from .model import Floats, Indices, Stations
from .profile import Profile, read_profile
from .reading import RULE_KEYS, read_beam

SUPPLIED = ("N_c_Ed", "M_y_Ed", "V_z_Ed", "w_Ed", "L", "L_span", "span_kind", "x_support", "N_beam", "N_cr_beam")
_NEEDED = ("E", "I_y", "M_y_Ed")
# The rules refuse a member with no force at all, but an idle station has its proportions to check.
_LEAST_SHEAR = 1e-6
_ROUNDING = 1e-11
_LONGEST_SHIFT = 0.02


class Rows(NamedTuple):
    """Stations, and the load cases at each as [station, slot].

    A station that is `at_zero` has one case, and follows the place nearby at which that case's moment is zero.
    """

    stations: Stations
    cases: Indices
    at_zero: Any = False


class Forces(NamedTuple):
    """Each is [beam, station, slot], except the place `x` in the span, which is [beam, station]."""

    x: Floats
    moment: Floats
    shear: Floats
    deflection: Floats


@dataclass(frozen=True)
class Response:
    """The analysis of a profile's beams: under the design compression, and then under the service compression."""

    profile: Profile
    stiffness: Floats
    analysis: Analysis

    @property
    def stable(self) -> Any:
        return self.analysis.stable[: len(self.profile)]

    def effects(self, stations: Stations) -> tuple[Floats, Floats, Floats]:
        count = len(self.profile)
        moment, shear, deflection = self.analysis.effects(stations)
        return moment[:count], shear[:count], deflection[-count:]


class Girder:
    """Raises InputError for a bad [beam]."""

    def __init__(self, study: Study) -> None:
        self.known = names_of(study.rulebook)
        table = study.tables["beam"]
        beam = read_beam(table)
        for name in (name for name in _NEEDED if name not in self.known):
            raise InputError(
                f"a [beam] needs a rulebook with the name {name}, and {study.rulebook.code} has none", ["code"]
            )
        if "for_all" in study.tables:
            raise InputError("a [beam] is checked all along its length, and takes no [for_all]", ["for_all"])
        given = {*study.inputs, *(variable.name for variable in study.variables)}
        self.study = study = replace(study, inputs=_with_rule_keys(study))
        self.fixed = read_profile(study, beam)
        for name in (name for name in SUPPLIED if name in given or name in self.fixed.sizes):
            hint = "; give [beam] its compression" if name == "N_c_Ed" else ""
            raise InputError(f"{name} comes from the analysis of the [beam], and cannot be given{hint}", [name])
        for name in (name for name in RULE_KEYS if name in self.fixed.sizes or name in study.tables.get("vary", {})):
            raise InputError(f"{name} belongs to the loading of the [beam], and cannot vary", [name])
        straight = str(study.inputs.get("bow", "")).strip().lower() in ("none", "inf")
        self.inputs = {name: raw for name, raw in study.inputs.items() if name != "bow" or not straight}
        results = study.rulebook.check_rows(self.inputs)
        gamma_G, gamma_G_inf, gamma_Q, bow = (float(numbers_of(results, name)[0]) for name in RULE_KEYS[:4])
        bow = np.inf if straight else bow
        self.beam = replace(beam, gamma_G=gamma_G, gamma_G_inf=gamma_G_inf, gamma_Q=gamma_Q, bow=bow)
        self.loading = Loading(self.beam)
        self.conditions = Conditions(study.rulebook, study.goal.subject_to if study.goal else ())

    def mesh(self, profile: Profile, per_span: int, per_piece: int) -> Mesh:
        return Mesh(self.beam, profile.x, per_span, per_piece)

    def section_values(self, profile: Profile, mesh: Mesh, names: Sequence[str]) -> list[Floats]:
        """Values that follow from the sizes alone, as [beam, span, point]; NaN where the rules give none."""
        sizes = {name: in_base_units(values) for name, values in profile.at(mesh.along.ravel()).items()}
        results = self.study.rulebook.check_rows({**self.inputs, **profile.choices, **sizes})
        shape = (len(profile), mesh.along.size)
        return [np.broadcast_to(numbers_of(results, name), shape).reshape(-1, *mesh.along.shape) for name in names]

    def respond(self, profile: Profile, mesh: Mesh) -> Response:
        modulus, inertia = self.section_values(profile, mesh, ["E", "I_y"])
        stiffness = np.where(inertia > 0, modulus * inertia, np.nan)
        forces = list(dict.fromkeys([self.beam.compression, self.beam.service_compression]))
        both = np.concatenate([stiffness] * len(forces))
        return Response(profile, stiffness, Analysis(self.loading, mesh, both, np.repeat(forces, len(profile))))

    def forces(self, rows: Rows, effects: tuple[Floats, Floats, Floats]) -> Forces:
        design, service = self.loading.design[rows.cases], self.loading.service[rows.cases]
        moment, shear, deflection = (
            _without_noise((factors @ effect.transpose(1, 2, 0)).transpose(2, 0, 1))
            for factors, effect in zip((design, design, service), effects, strict=True)
        )
        x = np.broadcast_to(rows.stations.x, moment.shape[:2])
        if np.any(rows.at_zero):
            length = np.array(self.beam.spans)[rows.stations.span]
            with np.errstate(all="ignore"):
                shift = np.nan_to_num(-moment[..., 0] / shear[..., 0] / length).clip(-_LONGEST_SHIFT, _LONGEST_SHIFT)
            x = np.where(rows.at_zero, np.clip(x + shift * length, 0, length), x)
            moment = moment * ~np.reshape(rows.at_zero, (-1, 1))
        if not self.beam.compression:
            shear = np.where((shear == 0) & (moment == 0), _LEAST_SHEAR, shear)
        return Forces(x, moment, shear, deflection)

    def judge(self, profile: Profile, span: Indices, forces: Forces) -> Results:
        """The rules' results, as [beam, station, slot]."""
        return self.conditions.rulebook.check_rows(self._station_inputs(profile, span, forces))

    def check_one(self, profile: Profile, span: int, forces: Forces, **more: float) -> Result:
        """The plain member check of one station in one case. Raises InputError."""
        given = self._station_inputs(profile, np.array([span]), forces)
        single = {
            name: in_base_units(raw.item()) if isinstance(raw, np.ndarray) else raw for name, raw in given.items()
        }
        single |= {name: in_base_units(value) for name, value in more.items()}
        study = replace(self.study, inputs={})
        # What the analysis has used must not be listed as given but not needed.
        idle = set(study.check(single).unused) & {*RULE_KEYS, "L_span", "span_kind", "x_support"}
        return study.check({name: raw for name, raw in single.items() if name not in idle})

    def _station_inputs(self, profile: Profile, span: Indices, forces: Forces) -> dict[str, Any]:
        beam, bays = self.beam, self.beam.bays
        along = beam.joints[span] + forces.x
        length = bays.length[span]
        numbers: dict[str, Any] = {name: values[..., None] for name, values in profile.at(along).items()}
        supplied = {"N_c_Ed": beam.compression, "M_y_Ed": forces.moment, "V_z_Ed": forces.shear}
        supplied |= {"w_Ed": forces.deflection, "L": _shared(length), "L_span": _shared(length)}
        if self._inner_supports.size:
            supplied["x_support"] = abs(along[..., None] - self._inner_supports).min(axis=-1, keepdims=True)
        numbers |= {name: values for name, values in supplied.items() if name in self.known}
        given = {name: in_base_units(values) for name, values in numbers.items()}
        return {**self.inputs, **profile.choices, **given, "span_kind": _shared(bays.kind[span].astype(object))}

    @cached_property
    def _inner_supports(self) -> Floats:
        return self.beam.joints[1:-1][[support.kind != "free" for support in self.beam.supports[1:-1]]]


def _with_rule_keys(study: Study) -> Mapping[str, Any]:
    """The member's inputs, and those of [beam] that are names of the rules."""
    table, inputs = study.tables["beam"], dict(study.inputs)
    for name in (name for name in RULE_KEYS if name in table):
        if name in inputs and name not in study.file.elsewhere:
            raise InputError(f"{name} is given both in [beam] and above it; keep one", [name])
        if isinstance(table[name], list | dict):
            raise InputError(f"{name} is one number", [name])
        inputs.setdefault(name, table[name])
    return inputs


def _shared(values: Any) -> Any:
    """The stations' values as a column, or the one value that they all have."""
    return values[0] if (values == values[0]).all() else values[:, None]


def _without_noise(effect: Floats) -> Floats:
    """The rules tell a moment of zero from a small one, so what is only rounding becomes zero."""
    size = abs(effect)
    return np.where(size <= _ROUNDING * size.max(axis=(1, 2), keepdims=True), 0.0, effect)
