"""The mechanics against closed forms, and against finite elements."""

import itertools

import numpy as np
import pytest
from eurorules.solver.beam.analysis import Analysis, critical_load
from eurorules.solver.beam.loading import Loading
from eurorules.solver.beam.mesh import Mesh
from eurorules.solver.beam.model import Beam, Load, Stations, Support
from reference.girder import E, Girder
from scipy.optimize import brentq

L, EI = 6000.0, 5e11
EULER = np.pi**2 * EI / L**2


def beam_of(supports, spans=None, loads=(), **more):
    spans = spans or [L] * (len(supports) - 1)
    supports = [Support(one) if isinstance(one, str) else Support("column", one) for one in supports]
    return Beam(tuple(spans), tuple(supports), tuple(loads), **more)


def uniform(q, spans, variable=False):
    return [Load(variable, span, 0, length, q) for span, length in enumerate(spans)]


def prepared(beam, steps=240):
    mesh = Mesh(beam, beam.joints, steps, 1)
    return Loading(beam), mesh, np.full(mesh.points.shape, EI)


def effects(beam, span, x, after=True):
    """M, V and w in each case."""
    loading, mesh, stiffness = prepared(beam)
    analysis = Analysis(loading, mesh, stiffness[None], np.array([beam.compression]))
    found = analysis.effects(Stations(np.array([span]), np.array([float(x)]), np.array([after])))
    return [loading.design @ effect[0, 0] for effect in found]


@pytest.mark.parametrize(
    ("supports", "span", "x", "moment", "shear"),
    [
        (["pinned"] * 2, 0, L / 2, 1 / 8, 0),
        (["pinned"] * 3, 0, L, -1 / 8, -5 / 8),
        (["pinned"] * 3, 0, 3 * L / 8, 9 / 128, 0),
        (["pinned"] * 4, 1, 0, -1 / 10, 1 / 2),
        (["pinned"] * 5, 1, 0, -3 / 28, 15 / 28),
        (["pinned"] * 5, 2, 0, -2 / 28, 13 / 28),
        (["fixed"] * 2, 0, 0, -1 / 12, 1 / 2),
        (["fixed", "pinned"], 0, 0, -1 / 8, 5 / 8),
        (["fixed", "free"], 0, 0, -1 / 2, 1),
        (["free", "fixed"], 0, L, -1 / 2, -1),
        (["pinned", "free", "pinned"], 1, 0, 1 / 2, 0),
        # A column as tall as the span takes 4 of the 4 + 2 shares of the fixed-end moment.
        ([L, L], 0, 0, -1 / 18, 1 / 2),
    ],
)
def test_first_order_forces_under_a_uniform_load(supports, span, x, moment, shear):
    M, V, _ = effects(beam_of(supports, loads=uniform(2, [L] * (len(supports) - 1))), span, x)
    assert (M[0] / (2 * L**2), V[0] / (2 * L)) == pytest.approx((moment, shear), abs=1e-9)


def test_three_moment_equation_for_unequal_spans():
    spans = [4000, 7000]
    M = effects(beam_of(["pinned"] * 3, spans, uniform(3, spans)), 1, 0)[0]
    assert M[0] == pytest.approx(-3 * (4000**3 + 7000**3) / (8 * 11000), rel=1e-9)


def test_patterns_give_the_tabulated_envelope_of_three_spans():
    beam = beam_of(["pinned"] * 4, loads=uniform(1, [L] * 3, variable=True))
    support, middle = effects(beam, 1, 0)[0] / L**2, effects(beam, 1, L / 2)[0] / L**2
    assert (support.min(), support.max(), middle.min(), middle.max()) == pytest.approx((-7 / 60, 1 / 60, -0.05, 0.075))


def test_a_point_load_has_a_shear_on_each_side():
    a, b = 1234.5, L - 1234.5
    beam = beam_of(["pinned"] * 2, loads=[Load(False, 0, a, a, 1000)])
    (M, before, w), after = effects(beam, 0, a, after=False), effects(beam, 0, a)[1]
    expected = (1000 * a * b / L, 1000 * b / L, -1000 * a / L, 1000 * a**2 * b**2 / (3 * EI * L))
    assert (M[0], before[0], after[0], w[0]) == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize(("supports", "tip"), [(["fixed", "free"], L), (["free", "fixed"], 0)])
def test_a_force_on_the_tip_of_a_compressed_cantilever(supports, tip):
    N = 0.15 * EULER
    beam = beam_of(supports, loads=[Load(False, 0, tip, tip, 1000)], compression=N)
    k = np.sqrt(N / EI)
    assert effects(beam, 0, L - tip)[0][0] == pytest.approx(-1000 * np.tan(k * L) / k, rel=1e-8)


def test_a_load_over_part_of_a_span():
    beam = beam_of(["fixed"] * 2, loads=[Load(False, 0, 0, L / 2, 1)])
    assert (effects(beam, 0, 0)[0][0], effects(beam, 0, L)[0][0]) == pytest.approx((-11 * L**2 / 192, -5 * L**2 / 192))


@pytest.mark.parametrize("share", [0.1, 0.5, 0.9, 0.99])
def test_amplification_of_a_parabolic_bow_and_of_a_uniform_load(share):
    N, u, e_0 = share * EULER, np.pi / 2 * np.sqrt(share), L / 250
    growth = 2 * (1 / np.cos(u) - 1) / u**2
    M, _, w = effects(beam_of(["pinned"] * 2, loads=uniform(1, [L]), compression=N, bow=250), 0, L / 2)
    first_order = L**2 / 8 + N * e_0 * np.array([1, -1])
    assert pytest.approx(growth * first_order, rel=1e-7) == M
    assert w == pytest.approx((growth - 1) * first_order / N, rel=1e-7)


def test_a_bowed_cantilever_is_half_of_a_strut_twice_as_long():
    strut = beam_of(["pinned"] * 2, [2 * L], compression=0.2 * EULER, bow=200)
    for supports, root in ((["fixed", "free"], 0), (["free", "fixed"], L)):
        cantilever = beam_of(supports, compression=0.2 * EULER, bow=200)
        assert effects(cantilever, 0, root)[0] == pytest.approx(-effects(strut, 0, L)[0], rel=1e-7)


@pytest.mark.parametrize(
    ("supports", "factor"),
    [
        (["pinned"] * 2, np.pi**2),
        (["pinned"] * 4, np.pi**2),
        (["fixed"] * 2, 4 * np.pi**2),
        (["fixed", "free"], np.pi**2 / 4),
        (["fixed", "pinned"], brentq(lambda k: np.tan(k) - k, 4, 4.6) ** 2),
        (["fixed", "pinned", "pinned", "fixed"], 14.874),
        ([L / 2, "pinned", "pinned", L / 2], 13.448),
    ],
)
def test_critical_loads(supports, factor):
    assert critical_load(*prepared(beam_of(supports), 48)) * L**2 / EI == pytest.approx(factor, rel=4e-5)


@pytest.mark.parametrize("supports", [["pinned"] * 2, ["fixed"] * 2, ["fixed", "pinned", "fixed"], [L, "free"]])
def test_no_compression_past_the_critical_load_counts_as_stable(supports):
    loading, mesh, stiffness = prepared(beam_of(supports), 48)
    forces = critical_load(loading, mesh, stiffness) * np.geomspace(1.00001, 1e9, 400)
    assert not Analysis(loading, mesh, np.broadcast_to(stiffness, (400, *stiffness.shape)), forces).stable.any()


@pytest.mark.parametrize("supports", [[3000, "pinned", "fixed", "pinned"], ["free", "pinned", 2500, "fixed"]])
def test_a_varying_girder_agrees_with_finite_elements(supports):
    random = np.random.default_rng(7)
    spans, x = [2000, 6000, 4000], np.linspace(0, 12_000, 13)
    sizes = random.uniform(50, 120, 13), random.uniform(90, 180, 13)
    girder = Girder(spans, supports, x, *sizes, forces=[(3000, 3500, True)])
    loads = [*uniform(0.5, spans), *uniform(1.44, spans, True), Load(True, 1, 1500, 1500, 3000)]
    beam = beam_of(supports, spans, loads, gamma_G=1.2, gamma_Q=1.5, compression=60e3, bow=250)
    loading, mesh = Loading(beam), Mesh(beam, x, 240, 1)
    analysis = Analysis(loading, mesh, E * girder.inertia(mesh.along)[None], np.array([60e3]))
    found = analysis.effects(Stations(girder.span, girder.s[:, 0] * girder.L, np.ones(720, bool)))
    for case in (0b0101, 0b1010):
        expected = girder.analyse(1.2, 1.5, [case >> bit & 1 for bit in range(3)], 60e3, -1 if case >> 3 else 1)
        for effect, other in zip(found, expected, strict=True):
            assert effect[0] @ loading.design[case] == pytest.approx(other[:, 0], abs=5e-4 * abs(other).max())


def test_of_many_cases_those_picked_hold_every_extreme():
    spans = [4000, 6000, 5000, 7000, 3000, 6500, 4500]
    loads = [*uniform(1, spans), *uniform(2, spans, True)]
    loading, mesh, stiffness = prepared(beam_of(["pinned"] * 8, spans, loads, compression=5e4, bow=250), 12)
    M, V, w = (one[0] for one in Analysis(loading, mesh, stiffness[None], np.array([5e4])).effects(mesh.stations))
    picked = loading.cases_to_check(M, V, w)
    assert picked.shape[1] < len(loading) / 4
    M, V, w = M @ loading.design.T, V @ loading.design.T, w @ loading.service.T
    mixtures = (a * M + b * 1000 * V for a, b in itertools.product([-3, -1, 0, 1, 3], repeat=2))
    for measure in (*mixtures, np.hypot(M, 1000 * V), w, -w, -abs(M)):
        most = np.take_along_axis(measure, picked, axis=1).max(axis=1)
        assert most == pytest.approx(measure.max(axis=1), abs=1e-9 * abs(measure).max())
