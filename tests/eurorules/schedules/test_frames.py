import pickle
import re
from pathlib import Path

import numpy as np
import pytest

import eurorules

pd = pytest.importorskip("pandas")
DOCS = Path(__file__).parents[3] / "docs"


@pytest.fixture
def rules(bar):
    return eurorules.load(rules=bar)


def test_a_frame_goes_in_and_comes_out(rules, small_blocks):
    frame = pd.DataFrame(
        {
            "id": ["007", "B", "C", "D"],
            "grade": pd.Categorical(["hard", None, "soft", "soft"]),
            "A [cm2]": pd.array([50, 50, None, 2000], dtype="Int64"),
            "N_Ed": ["100 kN", eurorules.Quantity(1.5, "MN"), "1 kN", "1 kN"],
            "M_y_Ed [kNm]": [10, np.nan, 0, 0],
        },
        index=[9, 9, 2, 1],
    )
    before = frame.copy()
    checked = rules.check_schedule(frame, show="N_Rd")
    pd.testing.assert_frame_equal(frame, before)
    pd.testing.assert_frame_equal(checked[frame.columns], frame)
    assert checked.verdict.tolist() == ["pass", "fail", "bad input", "outside scope"]
    assert checked.utilisation.tolist() == pytest.approx([0.15, 1.5, np.nan, np.nan], nan_ok=True)
    assert checked["N_Rd [kN]"].tolist()[:2] == [2000, 1000]
    assert "missing input: A" in checked.reason.iloc[2]
    assert rules.check_schedule(frame.head(0), show="N_Rd").dtypes.equals(checked.dtypes)


def test_keywords_win_and_old_results_do_not(rules):
    checked = rules.check_schedule(pd.DataFrame({"A [cm2]": [50.0], "N_Ed [kN]": [100]}), show=["N_Rd"])
    with pytest.warns(UserWarning, match="earlier run"):
        again = rules.check_schedule(checked, A="10 cm2")
    assert again.utilisation.tolist() == [0.5] and "N_Rd [kN]" not in again


def test_units_may_be_a_second_level(rules):
    frame = pd.DataFrame({("A", "cm2"): [50], ("N_Ed", "kN"): [100]})
    assert rules.check_schedule(frame)["utilisation"].tolist() == [0.1]


def test_a_frame_s_faults(rules):
    frame = pd.DataFrame({"A [cm2]": [50], "N_Ed [kN]": [100]})
    with pytest.raises(eurorules.InputError, match="did you mean M_y_Ed"):
        rules.check_schedule(frame.assign(MyEd="30 kNm"))
    with pytest.raises(eurorules.InputError, match="a pandas DataFrame, not str"):
        rules.check_schedule("members.csv")
    with pytest.raises(eurorules.InputError, match="as a column"):
        rules.check_schedule(frame, grade=["soft"])
    with pytest.warns(UserWarning, match="not used: storey"):
        rules.check_schedule(frame.assign(storey=2))
    assert "needs its unit" in rules.check_schedule(frame.assign(M_y_Ed=30.0)).reason[0]


def test_a_pickled_rulebook_takes_its_rule_files_to_rows_of_another_annex(bar, saved):
    annexes = [
        saved(f'annex "{name}" amends "Bar"\nclause 1 "NA"\n  replace gamma_M = {factor}\n', f"{name}.rules")
        for name, factor in (("AA", 2), ("BB", 4))
    ]
    pickled = pickle.dumps(eurorules.load(annex="AA", rules=[bar, *annexes]))
    for path in (bar, *annexes):
        path.unlink()
    frame = pd.DataFrame({"annex": [None, "BB", "EN"], "A [cm2]": 50, "N_Ed [kN]": 100})
    assert pickle.loads(pickled).check_schedule(frame).utilisation.tolist() == pytest.approx([0.2, 0.4, 0.1])


@pytest.mark.filterwarnings("ignore:not known names")
def test_the_dask_recipe_of_the_manual_runs_on_a_local_cluster(run, rows_of, tmp_path):
    distributed = pytest.importorskip("distributed")
    recipe = re.search(r"```text\n(import dask.*?)```", (DOCS / "schedules.md").read_text(encoding="utf-8"), re.S)[1]
    names = {}
    exec(recipe.replace('"16MB"', "200"), names)
    source = DOCS / "examples" / "members.csv"
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"dashboard": False}}
    # The workers are threads, which start quickly; over TCP the rulebook still reaches them only by pickle.
    local |= {"processes": False, "protocol": "tcp://"}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, local_directory=tmp_path, **local) as cluster:
        names["check_on_cluster"](cluster.scheduler_address, source, str(tmp_path / "checked-*.csv"))
    parts = sorted(tmp_path.glob("checked-*.csv"))
    run("check", source, "--annex", "UK", "--out", tmp_path / "out.csv")
    gathered, expected = [row for part in parts for row in rows_of(part)], rows_of(tmp_path / "out.csv")
    assert len(parts) > 1 and len(gathered) == 10
    for row, other in zip(gathered, expected, strict=True):
        assert float(row.pop("utilisation")) == pytest.approx(float(other.pop("utilisation")))
        assert row == other
