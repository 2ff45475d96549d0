"""`eurorules optimise` on a [beam]. Each design is analysed again by the finite elements of tests/reference."""

import itertools

import numpy as np
import pytest
from reference.girder import Girder

import eurorules

THREE_SPANS = {"spans": [6000] * 3, "supports": [3000, "pinned", "pinned", 3000]}
ONE_SPAN = ('["6 m", "6 m", "6 m"]', '["6 m"]', '"pinned", "pinned", ', "", "segments = 6", "segments = 2")


def rebuilt(found, **beam):
    sizes = {name: np.array(value["value"]) for name, value in found["design"].items()}
    plates = {name: sizes[name][0] for name in ("t_f", "t_w") if name in sizes}
    return Girder(x=1e3 * sizes["x"], b=sizes["b"], h_w=sizes["h_w"], **plates, **beam)


def assert_holds(found, **beam):
    girder = rebuilt(found, **beam)
    assert (found["status"], found["verdict"]) == (0, "pass")
    assert found["objective"] == {"name": "volume", "value": pytest.approx(girder.volume() / 1e9), "unit": "m^3"}
    assert max(girder.utilisations().values()) <= 1 + 1e-9


def one_span(found):
    assert_holds(found, spans=[6000], supports=[3000, 3000], N=50e3, N_service=33.33e3)


# The volumes are from a separate calculation with SLSQP, whose designs are within 0.6 % of every limit.
@pytest.mark.parametrize(
    ("compression", "uniform", "varying"),
    [
        (0, 0.01488, 0.01172),
        (25, 0.01839, 0.01504),
        (50, 0.02039, 0.01673),
        (75, 0.02242, 0.01832),
        (100, 0.02469, 0.02046),
    ],
)
def test_the_three_span_girder(edited, record, compression, uniform, varying):
    forces = f'{{design = "{compression} kN", service = "{compression / 1.5} kN"}}'
    found = record("optimise", edited("girder.toml"), compression=forces)
    assert_holds(found, **THREE_SPANS, N=1e3 * compression, N_service=1e3 * compression / 1.5)
    assert found["objective"]["value"] <= 1.01 * varying
    assert found["beam"]["uniform"]["objective"]["value"] == pytest.approx(uniform, rel=2e-3)
    assert found["design"]["x"] == {"value": list(range(19)), "unit": "m"}
    assert not found["proven"]


def test_unequal_spans_with_an_overhang_and_a_point_load(edited, record):
    path = edited(
        "girder.toml",
        *("segments = 6", "segments = 3", "loads = [", 'loads = [{ kind = "variable", P = "4 kN", at = "2 m" },'),
    )
    beam = {"spans": [4000, 5000, 1500], "supports": ["fixed", "pinned", "pinned", "free"]}
    found = record(
        "optimise",
        path,
        spans=["4 m", "5 m", "1.5 m"],
        supports=beam["supports"],
        compression="20 kN",
        deflection_limit=100,
    )
    assert_holds(found, **beam, N=20e3, N_service=20e3, deflection_limit=100, forces=[(4000, 2000, True)])
    assert found["beam"]["saving"] > 0.1


def test_a_girder_is_found_where_no_uniform_one_passes(edited, record):
    path = edited("girder.toml", *ONE_SPAN, '"1.44 kN/m"', '"1 kN/m"', '"129 mm"', '"75 mm"')
    found = record("optimise", path, supports=["pinned", "pinned"], compression="5 kN")
    assert "uniform" not in found["beam"]
    assert_holds(found, spans=[6000], supports=["pinned", "pinned"], q=1, N=5e3, N_service=5e3)


def test_listed_plates_and_stepped_sizes_are_all_on_offer(edited, record):
    changes = (
        't_f = "4.5 mm"',
        "",
        "[vary]",
        '[vary]\nt_f = ["3 mm", "4 mm", "6 mm"]',
        'mm", seg',
        'mm", step = "5 mm", seg',
    )
    found = record("optimise", edited("girder.toml", *ONE_SPAN, *changes))
    one_span(found)
    sizes = {name: value["value"] for name, value in found["design"].items()}
    assert set(sizes["t_f"]) in ({3}, {4}, {6})
    assert all(size % 5 == 0 for size in sizes["b"] + sizes["h_w"])
    assert found["beam"]["saving"] > 0


def test_conditions_hold_all_along_and_every_run_is_the_same(edited, record):
    path = edited("girder.toml", *ONE_SPAN, more='subject_to = ["h <= 110 [mm]"]')
    found = record("optimise", path)
    one_span(found)
    assert max(found["design"]["h_w"]["value"]) == pytest.approx(101, rel=1e-3)
    assert max(found["design"]["h_w"]["value"]) <= 101
    assert "h <= 110 [mm]" in found["binding"]
    assert record("optimise", path) == found


def test_a_grid_of_uniform_sizes_is_tried_in_full(edited, record):
    found = record("optimise", edited("girder.toml", *ONE_SPAN[:4], "segments = 6", 'step = "20 mm"'))
    candidates = (
        Girder([6000], [3000, 3000], [0, 6000], [b, b], [h_w, h_w], N=50e3, N_service=33.33e3, elements=48)
        for b, h_w in itertools.product(range(20, 129, 20), range(40, 181, 20))
    )
    for girder in sorted(candidates, key=Girder.volume):
        try:
            if max(girder.utilisations().values()) <= 1:
                break
        except np.linalg.LinAlgError:
            continue
    assert (found["design"]["b"]["value"], found["design"]["h_w"]["value"]) == (girder.b, girder.h_w)
    assert found["proven"]


# Two spans of 6 m: W_pl must reach 43.5 * 36 / 8 / 275 = 712 cm3, and I_y 2433 cm4 for each 100 of the limit.
@pytest.mark.parametrize(("limit", "section", "stop"), [(250, "IPE 330", "bending_y"), (500, "IPE 360", "deflection")])
def test_the_lightest_ipe(edited, record, limit, section, stop):
    loads = '[{kind = "permanent", q = "10 kN/m"}, {kind = "variable", q = "20 kN/m"}]'
    found = record("optimise", edited("floor-beam-ipe.toml"), spans=["6 m", "6 m"], loads=loads, deflection_limit=limit)
    assert (found["design"]["section"]["value"], found["proven"], found["status"]) == (section, True, 0)
    assert stop in found["binding"]


def test_the_best_of_each_grade(edited):
    changes = ('grade = "S275"', "", "[vary]", '[vary]\ngrade = ["S235", "S460"]', "deflection_limit = 300", "")
    optimum = eurorules.optimise(edited("floor-beam-ipe.toml", *changes, more='group_by = "grade"'))
    # 187 kNm needs a W_pl of 796 cm3 in S235, and of 407 cm3 in S460.
    assert {key: one.design["section"] for key, one in optimum.groups.items()} == {"S235": "IPE 330", "S460": "IPE 270"}
    assert optimum.design["grade"] == "S460"


def test_an_overloaded_girder_gives_its_nearest_miss_and_no_design(edited, record):
    found = record("optimise", edited("girder.toml", *ONE_SPAN, '"1.44 kN/m"', '"12 kN/m"'))
    assert (found["status"], found["verdict"], found["design"]) == (1, "fail", None)
    assert "stress" in found["nearest_miss"]["stopped_by"]


def test_an_interrupted_search_gives_the_best_verified_so_far(edited):
    def interrupt(done, total):
        if done:
            raise KeyboardInterrupt

    optimum = eurorules.optimise(edited("girder.toml", *ONE_SPAN), progress=interrupt)
    assert optimum.interrupted
    one_span(optimum.to_dict() | {"status": 0})


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        (("segments = 6", "segments = 25"), "past the limit of 24"),
        (('t_f = "4.5 mm"', ""), "t_f"),
        (('"volume"', '"weight"'), 'is "volume" or a number of its section'),
        (('"volume"', '"volume"\ngroup_by = "section_class"'), "must name a list in [vary]"),
        (("[vary]", '[vary]\nN_c_Ed = ["1 kN"]'), "comes from the analysis"),
    ],
)
def test_a_bad_study_is_refused_with_its_cause(run, edited, changes, cause):
    status, _, err = run("optimise", edited("girder.toml", *changes))
    assert status == 2
    assert cause in err


def test_nothing_is_feasible_if_the_largest_beam_buckles(record, edited):
    found = record("optimise", edited("girder.toml", '"50 kN"', '"5000 kN"'))
    assert (found["status"], found["design"], found["nearest_miss"]["stopped_by"]) == (1, None, ["in_plane_buckling"])
