import csv
import json
from typing import NamedTuple

import pytest

# Small enough to work out by eye: the utilisation is N_Ed / (A f_y) + M_y_Ed / 100 kNm, with f_y = 200 or 400 MPa.
BAR = """
rules "Bar"
clause 1 "Bar"
  input A [cm^2] > 0 "area"
  input grade in ("soft", "hard") "grade" default "soft"
  input N_Ed [kN] >= 0 "force"
  input M_y_Ed [kN*m] "moment" default 0
  parameter gamma_M = 1.0
  f_y [MPa] = if grade == "soft" then 200 [MPa] else 400 [MPa]
  N_Rd [kN] = A * f_y / gamma_M
  require A <= 1000 [cm^2] "the bar is too thick"
  check strength: N_Ed / N_Rd + abs(M_y_Ed) / 100 [kN*m] <= 1
"""


class Checked(NamedTuple):
    status: int
    members: list
    err: str

    @property
    def utilisations(self):
        return [member.get("utilisation") for member in self.members]


@pytest.fixture
def bar(tmp_path):
    path = tmp_path / "bar.rules"
    path.write_text(BAR, encoding="utf-8")
    return path


@pytest.fixture
def saved(tmp_path):
    def saved(content, name="members.csv"):
        path = tmp_path / name
        if hasattr(content, "save"):
            content.save(path)
        else:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return saved


@pytest.fixture
def steel(run, saved):
    """Checks a text, bytes or a workbook against the shipped rules."""

    def steel(content, *options):
        path = saved(content, "members.xlsx" if hasattr(content, "save") else "members.csv")
        status, out, err = run("check", path, "--json", *options)
        return Checked(status, json.loads(out)["members"] if out else [], err)

    return steel


@pytest.fixture
def check(steel, bar):
    return lambda content, *options: steel(content, "--rules", bar, *options)


@pytest.fixture
def rows_of():
    def rows_of(path, delimiter=","):
        with path.open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file, delimiter=delimiter))

    return rows_of


@pytest.fixture
def small_blocks(monkeypatch):
    monkeypatch.setattr("eurorules.schedules.table._BLOCK_ROWS", 3)
