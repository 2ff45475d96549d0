import json

import pint
import pytest
from conftest import ROOT

from eurorules.cli.main import COMMANDS

EXAMPLES = ROOT / "docs" / "examples"
COLUMN = EXAMPLES / "column.toml"
SHELL = ["--set", "section=CHS 508x3", "--set", "fabrication=cold-formed", "--set", "N_c_Ed=10 kN"]


def strict_json(text):
    return json.loads(text, parse_constant=pytest.fail)


@pytest.mark.parametrize(
    ("options", "status", "verdict"),
    [([], 0, "pass"), (["--set", "N_c_Ed=90000 kN"], 1, "fail"), (SHELL, 3, "outside scope")],
)
def test_verdicts_and_json(options, status, verdict, run):
    done = run("check", COLUMN, *options)
    assert (done.status, done.err) == (status, "")
    assert f"\n{verdict.upper()}" in done.out
    record = strict_json(run("check", COLUMN, "--json", *options).out)
    assert (record["format"], record["annex"], record["verdict"], len(record["rules"])) == (1, "UK", verdict, 64)
    assert {"name", "clause", "utilisation", "verdict"} <= record["checks"][0].keys()
    keys = {"name", "clause", "ref", "formula", "substituted", "value", "unit", "layer", "source"}
    assert all(keys <= step.keys() for step in record["trace"])
    assert bool(record["reasons"]) == (status == 3)


def test_json_units_are_plain_pint(run):
    registry = pint.UnitRegistry()
    values = strict_json(run("check", COLUMN, "--json", "--show", "lambda_1, W_el_z").out)["values"]
    quantities = {name: registry.Quantity(one["value"], one["unit"]) for name, one in values.items() if one["unit"]}
    assert quantities["M_y_Ed"].m_as("N*m") == pytest.approx(30_000)
    assert quantities["W_el_z"].m_as("cm^3") == pytest.approx(152, rel=0.01)
    assert values["section_class"] == {"value": 1, "unit": ""}


def test_options_win_over_the_file(run):
    record = strict_json(run("check", "--annex", "DE", COLUMN, "--set", "L=4 m", "--json").out)
    assert (record["annex"], record["values"]["gamma_M1"]["value"], record["values"]["L"]["value"]) == ("DE", 1.1, 4)
    assert "--set: L" in run("check", COLUMN, "--set", "L=4").err
    assert "NAME=VALUE" in run("check", COLUMN, "--set", "L").err
    assert "did you mean chi_y" in run("check", COLUMN, "--show", "chiy").err


def test_several_files_give_the_highest_status(run, tmp_path):
    done = run("check", COLUMN, tmp_path / "absent.toml", COLUMN, "--json")
    assert done.status == 2
    assert [member.get("verdict") for member in strict_json(done.out)["members"]] == ["pass", None, "pass"]


def test_a_title_cannot_steer_the_terminal(run):
    assert "\x1b" not in run("check", COLUMN, "--set", "title=\x1b[2Jwiped").out


def test_explain(run):
    out = run("explain", "chi", "--rules", EXAMPLES / "strut.rules").out
    for expected in ("6.3.1.2", "strut.rules:24", "lambda <= 0.2: 1", "lambda, phi", "N_b_Rd"):
        assert expected in out
    assert "chi_LT" in run("explain", "6.3.2").out
    assert "curve_y" in run("explain", "table 6.2").out
    assert run("explain", "chi_Lt").err.strip().endswith("did you mean chi_LT?")


def test_the_generated_code_can_be_read(run):
    out = run("explain", "N_cr", "--rules", EXAMPLES / "strut.rules", "--generated").out
    assert "v['E']" in out
    assert "def N_cr(v):" in out


@pytest.mark.parametrize(
    ("what", "expected"),
    [("codes", "EN 1993-1-1:2022"), ("annexes", "UK"), ("sections", "PFC 430x100x64"), ("grades", "S355")],
)
def test_list(what, expected, run):
    assert expected in run("list", what).out
    assert expected in [row["name"] for row in strict_json(run("list", what, "--json").out)[what]]


def test_help_and_version(run):
    assert all(name in run("--help").out for name in COMMANDS)
    assert all(run(name, "--help").out.startswith(f"usage: eurorules {name}") for name in COMMANDS)
    assert run("--version").out.startswith("eurorules 0.")
    assert [run(*arguments).status for arguments in ([], ["chek"], ["check"], ["list", "cats"])] == [2, 2, 2, 2]


def test_explain_takes_an_equation_number_without_its_brackets(run):
    assert run("explain", "6.61") == run("explain", "(6.61)")


def test_set_can_name_the_rules(run):
    folder = ROOT / "docs" / "examples"
    assert run("check", folder / "strut.toml", "--set", f"rules={folder / 'strut.rules'}").status == 0


def test_a_full_disk_is_not_taken_for_a_failing_member(run, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("eurorules.cli.terminal.write", full)
    assert run("list", "codes") == (2, "", "eurorules: no space left on device\n")


def test_an_endless_dotted_key_is_refused(run, tmp_path):
    (tmp_path / "m.toml").write_text("a." * 400_000 + "a = 1")
    assert "limit of 200 parts" in run("check", tmp_path / "m.toml").err


def test_a_closed_output_still_gives_the_status(run, monkeypatch):
    monkeypatch.setattr("sys.stdout", None)
    assert run("list", "codes").status == 0


def test_an_annex_file_that_is_not_in_force_is_noted(run):
    folder = ROOT / "docs" / "examples"
    arguments = ("check", folder / "column.toml", "--rules", folder / "layers" / "xa.rules", "--json")
    note = "the file of the annex XA is not in force, since the annex is UK"
    assert note in json.loads(run(*arguments).out)["notes"]
    assert "not in force" not in run(*arguments, "--annex", "XA").out
