import json
import os
import subprocess
import sys

import pytest

MEMBERS = """id,case,A [cm2],N_Ed [kN],storey
B1,dead,50,100,1
C1,dead,50,950,1
C2,dead,50,1500,2
B1,wind,50,300,1
T1,dead,2000,100,2
C2,wind,50,1200,2
B1,snow,50,200,1
"""


@pytest.fixture
def members(saved):
    return saved(MEMBERS)


def test_the_summary_has_the_failures_first_and_each_member_s_governing_row(run, members, bar, small_blocks):
    status, out, err = run("check", members, "--rules", bar)
    lines = out.splitlines()
    assert (status, err) == (3, "")
    assert lines[0].endswith("4 members in 7 rows: 1 fail, 1 outside scope, 2 pass")
    assert [line.split()[:5] for line in lines[3:7]] == [
        ["C2", "4", "dead", "fail", "1.500"],
        ["T1", "6", "dead", "outside", "scope"],
        ["C1", "3", "dead", "pass", "0.950"],
        ["B1", "5", "wind", "pass", "0.300"],
    ]
    assert "the bar is too thick (1) [1 row]" in out and "not used: storey" in out
    assert lines[-1] == "FAIL  1 of 4 members; utilisation 1.500 in C2, governed by strength"


def test_a_long_list_keeps_the_worst_and_counts_all(run, saved, bar, monkeypatch):
    monkeypatch.setattr("eurorules.schedules.table._BLOCK_ROWS", 250)
    rows = [f"M{row % 600},50,{1001 + row if row % 2 else 500}" for row in range(1200)]
    out = run("check", saved("\n".join(["id,A [cm2],N_Ed [kN]", *rows])), "--rules", bar).out
    assert "600 members in 1,200 rows: 300 fail, 300 pass" in out and "and 400 members more" in out
    assert [line.split()[0] for line in out.splitlines()[3:203]] == [f"M{n}" for n in range(599, 200, -2)]


@pytest.mark.parametrize(("rows", "status"), [("50,100", 0), ("50,1100", 1), ("50,1100\n50,x", 2), ("2000,1\n50,x", 3)])
def test_the_exit_status_is_the_highest(check, rows, status):
    assert check(f"A [cm2],N_Ed [kN]\n{rows}").status == status


def test_set_fills_a_missing_column_and_wins_over_the_file_s(check):
    checked = check("grade,N_Ed [kN]\nsoft,100\nnonsense,200\n", "--set", "A=50 cm2", "--set", "grade=hard")
    assert checked.utilisations == pytest.approx([0.05, 0.1])
    assert "in place of the file's column: grade = hard" in checked.err
    assert "did you mean N_Ed" in check(MEMBERS, "--set", "NEd=1 kN").err
    assert "needs its unit" in check(MEMBERS, "--set", "A=50").err
    assert "did you mean N_Rd" in check(MEMBERS, "--show", "N_Rdd").err


def test_out_gives_the_user_s_columns_and_the_results(run, members, bar, rows_of, tmp_path, small_blocks):
    run("check", members, "--rules", bar, "--show", "N_Rd,grade", "--out", tmp_path / "out.csv")
    rows = rows_of(tmp_path / "out.csv")
    assert [",".join(list(row.values())[:5]) for row in rows] == MEMBERS.splitlines()[1:]
    assert list(rows[2].items())[5:] == [
        *{"verdict": "fail", "utilisation": "1.5", "governing": "strength", "N_Rd [kN]": "1000"}.items(),
        *{"used grade": "soft", "reason": "", "cautions": ""}.items(),
    ]
    assert list(rows[4].values())[5:] == ["outside scope", "", "", "", "", "the bar is too thick (1)", ""]


def test_out_keeps_the_delimiter_the_decimal_mark_and_the_header_rows(run, saved, bar, tmp_path):
    path = saved("id;A;N_Ed;verdict\n;cm²;kN;\nSüd;62,5;100;ok\n".encode("cp1252"))
    run("check", path, "--rules", bar, "--out", tmp_path / "out.csv")
    assert (tmp_path / "out.csv").read_text(encoding="utf-8").splitlines() == [
        "\ufeffid;A;N_Ed;own verdict;verdict;utilisation;governing;reason;cautions",
        ";cm²;kN;;;;;;",
        "Süd;62,5;100;ok;pass;0,08;strength;;",
    ]


def test_old_results_override_nothing_when_the_output_is_edited_and_checked(run, members, bar, rows_of, tmp_path):
    first, second = tmp_path / "first.csv", tmp_path / "second.csv"
    run("check", members, "--rules", bar, "--show", "N_Rd,grade,M_y_Ed", "--out", first)
    first.write_text(first.read_text().replace("B1,dead,50,", "B1,dead,4,"))
    assert "results of an earlier run" in run("check", first, "--rules", bar, "--out", second).out
    row = rows_of(second)[0]
    assert (row["verdict"], row["utilisation"], len(row)) == ("fail", "1.25", 10)


def test_a_force_among_old_results_is_still_read_or_refused(check):
    text = "A [cm2],N_Ed [kN],verdict,utilisation,{} [kNm],governing,reason\n50,100,pass,0.1,95,strength,\n"
    assert check(text.format("M_y_Ed")).utilisations == pytest.approx([1.05])
    assert "did you mean M_y_Ed" in check(text.format("My_Ed")).err


def test_a_ragged_row_is_kept_and_stays_bad(run, saved, bar, rows_of, tmp_path):
    path = saved("id,A [cm2],N_Ed [kN]\nA,50,100\nB,50,5,2000\n")
    run("check", path, "--rules", bar, "--out", tmp_path / "out.csv")
    assert rows_of(tmp_path / "out.csv")[1]["reason"].endswith("B,50,5,2000")
    assert run("check", tmp_path / "out.csv", "--rules", bar).status == 2


@pytest.mark.parametrize("text", ["=1+1", "@SUM(A1)", "+A1", "-2+3", "-1+cmd|' /C calc'!A0", "\t=1", "-A1", "＝1"])
@pytest.mark.parametrize("quote", ["", '"'])
def test_csv_text_cannot_run_as_a_formula(run, saved, bar, rows_of, tmp_path, text, quote):
    path = saved(f"id,A [cm2],N_Ed [kN],M_y_Ed [kNm],=x\n{quote}{text}{quote},50,100,-5.5,-\nB,50,1,-5 kNm,+3.50\n")
    run("check", path, "--rules", bar, "--out", tmp_path / "out.csv")
    first, second = rows_of(tmp_path / "out.csv")
    assert (first["id"], first["M_y_Ed [kNm]"], first["'=x"]) == ("'" + text, "-5.5", "-")
    assert (second["M_y_Ed [kNm]"], second["'=x"]) == ("-5 kNm", "+3.50")


@pytest.mark.parametrize("text", ["-2+3", "+A1", "-A1"])
def test_rows_that_are_copied_whole_cannot_run_either(run, saved, bar, rows_of, tmp_path, text):
    run("check", saved(f"A [cm2],N_Ed [kN],note\n50,100,{text}\n"), "--rules", bar, "--out", tmp_path / "out.csv")
    assert rows_of(tmp_path / "out.csv")[0]["note"] == "'" + text


def test_output_is_never_written_over_the_input(run, members, bar, tmp_path):
    os.link(members, tmp_path / "link.csv")
    for out in (members, tmp_path / "link.csv"):
        status, _, err = run("check", members, "--rules", bar, "--out", out)
        assert status == 2 and "also an input" in err
    assert members.read_text() == MEMBERS


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx"])
def test_a_late_fault_leaves_the_old_output_alone(run, saved, bar, tmp_path, small_blocks, name):
    path, out = saved(MEMBERS + "id,grade,A [mm2],N_Ed [kN],storey\n"), saved("old", name)
    before = set(tmp_path.iterdir())
    assert run("check", path, "--rules", bar, "--out", out).status == 2
    assert out.read_text() == "old" and set(tmp_path.iterdir()) == before


def test_several_files(run, saved, members, bar, tmp_path):
    member = saved('A = "50 cm2"\nN_Ed = "400 kN"\n', "one.toml")
    status, out, err = run("check", members, tmp_path / "absent.csv", member, "--rules", bar, "--json")
    *rows, absent, one = json.loads(out)["members"]
    assert status == 3 and "absent.csv: cannot be read" in err
    assert [row["file"] for row in rows] == [str(members)] * 7
    assert "cannot be read" in absent["error"] and one["utilisation"] == 0.4
    assert "one schedule at a time" in run("check", members, members, "--out", tmp_path / "o.csv").err
    assert "this is a member file" in run("check", member, "--out", tmp_path / "o.csv").err


def test_the_report_has_the_calculation_of_each_governing_row(run, saved, bar, tmp_path, small_blocks):
    path = saved(MEMBERS.replace("C1", "<script>x</script>") + "D1,dead,50,x,1\n")
    run("check", path, "--rules", bar, "--report", tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    places = [page.index(title) for title in ("C2, dead, row 4", "T1, dead, row 6", "B1, wind, row 5")]
    assert places == sorted(places) and "B1, dead" not in page
    assert "<script>x" not in page and "&lt;script&gt;x" in page
    assert "is not a number" in page


def test_a_report_says_what_it_leaves_out(run, members, bar, tmp_path, monkeypatch, small_blocks):
    monkeypatch.setattr("eurorules.schedules.report.MOST_CALCULATIONS", 2)
    run("check", members, "--rules", bar, "--report", tmp_path / "report.md")
    page = (tmp_path / "report.md").read_text(encoding="utf-8")
    assert "calculations of 2 of them" in page and "T1, dead, row 6" in page and "C1, dead, row 3" not in page


def test_compare_lists_the_members_whose_verdict_changes(run, saved, members, bar, tmp_path):
    layer = saved('rules "Office" amends "Bar"\nclause 1 "Safety"\n  replace gamma_M = 1.1\n', "office.rules")
    _, out, _ = run("compare", members, layer, "--rules", bar, "--report", tmp_path / "report.md")
    assert [line.split() for line in out.splitlines() if " strength" in line] == [
        ["C1", "pass", "0.950", "strength", "fail", "1.045", "strength"]
    ]
    assert "changes for 1 of 4 members" in out and "1.045" in (tmp_path / "report.md").read_text(encoding="utf-8")
    record = json.loads(run("compare", members, "EN", layer, "--rules", bar, "--json").out)
    assert [len(result["members"]) for result in record["results"]] == [4, 4]
    (change,) = record["differences"]
    assert (change["id"], [one["verdict"] for one in change["results"]]) == ("C1", ["pass", "fail"])


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="needs a terminal")
def test_a_terminal_shows_a_progress_bar_and_pandas_is_not_needed(members, bar):
    ours, theirs = os.openpty()
    script = "import sys; sys.modules['pandas'] = None; from eurorules.cli.main import main; sys.exit(main())"
    command = [sys.executable, "-c", script, "check", members, "--rules", bar]
    done = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=theirs, env=os.environ | {"TERM": "xterm"})
    os.close(theirs)
    shown = os.read(ours, 100_000).decode(errors="replace")
    os.close(ours)
    assert done.returncode == 3 and "members.csv" in shown and "%" in shown
