"""Grids, lists and continuous ranges, on rules whose optima are known on paper."""

import json
import pickle

import pytest
from eurorules.solver import ledger, refining, searching

import eurorules

GRID = """
F = "100 kN"
[vary]
b = { from = "10 mm", to = "600 mm", step = "10 mm" }
t = { from = "2 mm", to = "30 mm", step = "2 mm" }
[goal]
minimise = "A"
"""


def sizes(found):
    return {name: value if isinstance(value, str) else value.m for name, value in found.design.items()}


def test_a_grid_is_proven_and_every_candidate_is_counted(study):
    optimum = eurorules.optimise(study(GRID))
    assert (sizes(optimum), optimum.objective.m_as("mm^2"), optimum.proven) == ({"b": 50, "t": 20}, 1000, True)
    grid = [(b, t) for b in range(10, 601, 10) for t in range(2, 31, 2)]
    possible = [(b, t) for b, t in grid if t <= b]
    covered = [(b, t) for b, t in possible if b <= 500]
    feasible = [(b, t) for b, t in covered if b * t >= 1000 and b <= 20 * t]
    assert optimum.counts == {
        "feasible": len(feasible),
        "failing": len(covered) - len(feasible),
        "impossible": len(grid) - len(possible),
        "outside_scope": len(possible) - len(covered),
        "excluded": 0,
        "skipped": 0,
    }


def test_of_equal_optima_the_lowest_utilisation_wins(study):
    # 100 x 10 and 50 x 20 have one area. Slenderness governs the first at 0.5, and tension the second at 0.2.
    lists = 'F = "20 kN"\n[vary]\nt = ["10 mm", "20 mm"]\nb = ["50 mm", "100 mm"]\n[goal]\nminimise = "A"\n'
    optimum = eurorules.optimise(study(lists + 'subject_to = "A >= 1000 [mm^2]"'))
    assert (sizes(optimum), optimum.utilisation) == ({"t": 20, "b": 50}, pytest.approx(0.2))
    assert optimum.binding == ["A >= 1000 [mm^2]"]


@pytest.mark.parametrize("exhaustive", [True, False])
def test_pruning_loses_no_group(study, monkeypatch, exhaustive):
    monkeypatch.setattr(searching, "CHUNK", 500)
    monkeypatch.setattr(searching, "_FIRST_LOOK", 50)
    if not exhaustive:
        monkeypatch.setattr(searching, "MOST_EXHAUSTIVE", 100)
        monkeypatch.setattr(refining, "_GRID_EFFORT", (300, 3000))
    path = study(GRID.replace('step = "10 mm"', 'step = "1 mm"').replace("100 kN", "170.3 kN") + 'group_by = "kind"')
    optimum = eurorules.optimise(path)
    adequate = [(b * t, t) for b in range(10, 501) for t in range(2, 31, 2) if b * t >= 1703 and t <= b <= 20 * t]
    expected = {"thin": min(a for a, t in adequate if t <= 10), "thick": min(a for a, t in adequate if t > 10)}
    assert {key: group.objective.m for key, group in optimum.groups.items()} == expected
    assert optimum.proven == exhaustive
    assert optimum.counts["skipped"] > 0
    assert sum(optimum.counts.values()) == 591 * 15 or not exhaustive
    assert eurorules.optimise(path).to_dict() == optimum.to_dict()


def test_conditions_leave_the_result_and_its_hash_alone(study):
    plain = eurorules.optimise(study(GRID)).to_dict()
    limited = eurorules.optimise(study(GRID + """subject_to = ["t < 9 [mm] and b - t > 0", 'kind == "thin"']"""))
    record = limited.to_dict()
    assert sizes(limited) == {"b": 130, "t": 8}
    assert record["rules"] == plain["rules"]
    assert [check["name"] for check in record["checks"]] == ["tension", "slenderness"]
    assert record["values"].keys() == plain["values"].keys()


def test_a_condition_may_compare_negative_numbers(study):
    assert sizes(eurorules.optimise(study(GRID + 'subject_to = ["-t <= -25 [mm]"]'))) == {"b": 40, "t": 26}


def test_the_largest_load_for_each_grade(study):
    optimum = eurorules.optimise(
        study("""
        b = "37 mm"
        t = "7 mm"
        [vary]
        grade = ["*"]
        F = { from = "0 kN", to = "100 MN" }
        [goal]
        maximize = "F"
        group_by = "grade"
        """)
    )
    loads = {key: group.objective.m_as("kN") for key, group in optimum.groups.items()}
    assert loads == pytest.approx({"mild": 25.9, "strong": 51.8}, rel=1e-4)
    assert (optimum.design["grade"], optimum.proven, optimum.binding) == ("strong", False, ["tension"])


def test_continuous_sizes_end_where_two_limits_meet_and_can_be_typed_in_again(study, run):
    path = study("""
        F = "123 kN"
        [vary]
        b = { from = "10 mm", to = "400 mm" }
        t = { from = "1 mm", to = "30 mm" }
        [goal]
        minimise = "t"
        """)
    design = sizes(eurorules.optimise(path))
    assert design == pytest.approx({"t": (1230 / 20) ** 0.5, "b": (1230 * 20) ** 0.5}, rel=1e-4)
    member = study(f'F = "123 kN"\nb = "{design["b"]:.6g} mm"\nt = "{design["t"]:.6g} mm"')
    assert run("check", member).status == 0


def test_a_jump_in_the_rules_does_not_trap_a_continuous_search(study):
    # Sliding down from the top ends at x = 6. Only a narrow window below the jump passes too.
    rules = """
        rules "Jump"
        clause 1 "Jump"
          input x
          check strength: 6 <= (if 2 <= x <= 2.05 then 3 * x else x)
        """
    optimum = eurorules.optimise(study('[vary]\nx = { from = 1, to = 10 }\n[goal]\nminimise = "x"', rules))
    assert optimum.objective.m == pytest.approx(2)


def test_nothing_feasible_shows_the_nearest_miss(study, run):
    path = study(GRID)
    status, out, _ = run("optimise", path, "--set", "F=3000 kN")
    assert status == 1
    assert "NOTHING FEASIBLE  the nearest miss, b = 500 mm, t = 30 mm, is stopped by tension" in out
    record = json.loads(run("optimise", path, "--set", "F=3000 kN", "--json").out)
    assert (record["verdict"], record["utilisation"], record["design"]) == ("fail", pytest.approx(2), None)
    assert record["nearest_miss"]["stopped_by"] == ["tension"]


def test_a_miss_on_a_condition_alone_is_no_pass(study):
    optimum = eurorules.optimise(study(GRID + 'subject_to = ["b >= 900 [mm]"]'))
    assert (optimum.verdict, optimum.to_dict()["verdict"], optimum.design) == ("fail", "fail", None)
    assert optimum.binding == ["b >= 900 [mm]"]


@pytest.mark.parametrize("step", [', step = "10 mm"', ""])
def test_a_search_that_is_all_outside_scope_says_why(study, run, step):
    vary = f'[vary]\nb = {{ from = "510 mm", to = "600 mm"{step} }}\n'
    status, out, _ = run("optimise", study(f'F = "1 kN"\nt = "30 mm"\n{vary}[goal]\nminimise = "A"'))
    assert status == 1
    assert "wider plates are not covered" in out.splitlines()[-1]


def test_a_design_that_the_plain_check_does_not_pass_is_never_reported(study, monkeypatch):
    check = ledger.Ledger.check

    def too_lenient(self, indices, cutoffs):
        checked = check(self, indices, cutoffs)
        checked.fate[checked.violation < 1.1] = 0
        return checked

    monkeypatch.setattr(ledger.Ledger, "check", too_lenient)
    assert sizes(eurorules.optimise(study(GRID))) == {"b": 50, "t": 20}


def test_an_interrupted_search_gives_the_best_so_far(study, run, monkeypatch):
    monkeypatch.setattr(searching, "CHUNK", 100)
    monkeypatch.setattr(searching, "_FIRST_LOOK", 30)
    record = ledger.Ledger.record

    def interrupted(self, checked, offered):
        record(self, checked, offered)
        raise KeyboardInterrupt

    monkeypatch.setattr(ledger.Ledger, "record", interrupted)
    status, out, _ = run("optimise", study(GRID), "--json")
    found = json.loads(out)
    assert (status, found["verdict"], found["proven"], found["interrupted"]) == (130, "pass", False, True)
    assert "BEST SO FAR" in run("optimise", study(GRID)).out


def test_set_fixes_a_varied_name(study, run):
    record = json.loads(run("optimize", study(GRID), "--set", "t=0.8 cm", "--json").out)
    assert record["design"] == {"b": {"value": 130, "unit": "mm"}}
    assert record["objective"] == {"name": "A", "value": 1040, "unit": "mm^2"}
    assert record["trace"]


def test_a_grid_in_other_units_keeps_its_last_value(study):
    vary = '[vary]\nb = { from = "0 m", to = "0.3 m", step = "0.1 m" }\n[goal]\nmaximise = "b"'
    optimum = eurorules.optimise(study(f'F = "1 kN"\nt = "20 mm"\n{vary}'))
    assert (sizes(optimum), optimum.counts["impossible"]) == ({"b": 300}, 1)
    assert optimum.notes == ["b is at the upper end of its range"]
    assert sizes(pickle.loads(pickle.dumps(optimum))) == {"b": 300}


B = 'b = { from = "10 mm", to = "600 mm", step = "10 mm" }'


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('from = "10 mm"', 'from = "1 m"', ":4: the range of b is empty"),
        ('step = "10 mm"', 'step = "0 mm"', "has a step of zero"),
        ('step = "10 mm"', 'step = "-1 mm"', "has a step of less than zero"),
        ('step = "10 mm"', "step = 10", 'expected a length, as in "10 mm"'),
        ('to = "600 mm"', 'to = "600 kN"', "kN is a force, but b is a length"),
        ('to = "600 mm"', 'too = "600 mm"', "did you mean to?"),
        ('to = "600 mm", ', "", "needs `to`"),
        ('from = "10 mm"', 'from = "-10 mm"', "it must be greater than 0"),
        ('step = "10 mm"', 'step = "1e-9 mm"', "past the limit of 1,000,000 steps"),
        ('step = "10 mm"', "segments = 2", "only a [beam] takes"),
        (B, "b = []", "the list of b is empty"),
        (B, 'b = "10 mm"', "must be a list, or a range"),
        (B, B + '\ngrade = ["hard*"]', '"hard*" matches no grade'),
        (B, B + "\ngrade = { from = 1, to = 2 }", "takes a list and not a range"),
        (B, B + "\nwidth = [1]", ":5: unknown name width"),
        (B, B + '\nF = ["1 kN"]', "also stands in [vary]"),
        (
            B,
            B + '\nf = { from = "1 MPa", to = "1e5 MPa", step = "1 MPa" }\ncost = { from = 1, to = 1e5, step = 1 }',
            "past the limit of 1e+12",
        ),
        ('F = "100 kN"', "", "missing input: F"),
        ('F = "100 kN"', "F = 100", "needs its unit"),
        (
            'to = "600 mm", step = "10 mm" }\nt = { from = "2 mm"',
            'to = "10 mm" }\nt = { from = "12 mm"',
            "thicker than",
        ),
        ('"A"', '"Area"', ":7: unknown name Area"),
        ('"A"', '"kind"', "not a number"),
        ('"A"', '"A"\nmaximise = "F"', "either minimise or maximise"),
        ('"A"', '"A"\ngroupby = "kind"', "did you mean group_by?"),
        ('"A"', '"A"\nmethod = "genetic"', "unknown method"),
        ('"A"', '"A"\nmethod = "rsd"', "needs the code RSD"),
        ('"A"', '"A"\nsubject_to = ["b <= 400"]', ':8: subject_to "b <= 400": cannot compare'),
        ('"A"', '"A"\nsubject_to = ["bb <= t"]', "unknown name bb"),
        ('"A"', '"A"\nsubject_to = ["b"]', "condition"),
        ('"A"', '"A"\nsubject_to = ["b <="]', "expected a value"),
        ('"A"', '"A"\nsubject_to = ["price_of_brace < 1"]', "missing input: price_of_brace"),
        (
            '"30 mm", step = "2 mm" }\n[goal]\nminimise = "A"',
            '"40 mm", step = "2 mm" }\n[goal]\nminimise = "cost"',
            "missing",
        ),
        (', step = "2 mm" }\n[goal]', ' }\n[goal]\ngroup_by = "t"', "give t a step"),
        ('[goal]\nminimise = "A"', "", "needs a [goal]"),
    ],
)
def test_a_bad_study_is_refused_with_its_cause(study, run, old, new, message):
    assert old in GRID
    status, out, err = run("optimise", study(GRID.replace(old, new)))
    assert (status, out) == (2, "")
    assert message in err


def test_each_command_points_to_the_other(study, run):
    assert "eurorules optimise" in run("check", study(GRID)).err
    assert "eurorules check" in run("optimise", study('F = "1 kN"\nb = "9 mm"\nt = "9 mm"')).err
