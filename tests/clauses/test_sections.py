"""Section properties, computed by rule from the sizes, against printed tables and geometry."""

import csv
from pathlib import Path

import numpy as np
import pytest

import eurorules

TABLES = Path(__file__).parents[3] / "shared" / "sections" / "tabulated.csv"
MEMBER = {"grade": "S235", "restraint": "full", "N_t_Ed": "1 kN"}
COLUMNS = [
    "A [cm2]",
    "I_y [cm4]",
    "I_z [cm4]",
    "W_el_y [cm3]",
    "W_pl_y [cm3]",
    "W_pl_z [cm3]",
    "I_t [cm4]",
    "I_w [dm6]",
]


@pytest.fixture(scope="module")
def rules():
    return eurorules.load()


@pytest.mark.skipif(not TABLES.exists(), reason="the printed section tables are not shipped")
@pytest.mark.parametrize("column", COLUMNS)
def test_properties_match_the_printed_tables(rules, column):
    name, unit = column[:-1].split(" [")
    with TABLES.open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row[column]]
    # The tables of UPE and PFC follow different conventions for these two, which are tested apart below.
    if name in ("W_pl_z", "I_w"):
        rows = [row for row in rows if not row["name"].startswith(("UPE", "PFC"))]
    assert len(rows) > 200
    results = rules.check(
        section=[row["name"] for row in rows], fabrication=[row["fabrication"] for row in rows], **MEMBER
    )
    printed = np.array([float(row[column]) for row in rows])
    last_digit = np.array([10.0 ** -len(row[column].partition(".")[2]) for row in rows])
    allowed = np.maximum((0.017 if name == "I_w" else 0.006) * printed, last_digit / 2)
    computed = results[name].m_as(f"{unit[:-1]}^{unit[-1]}")
    wrong = np.flatnonzero(~(abs(computed - printed) <= allowed))
    assert not [(rows[k]["name"], printed[k], computed[k]) for k in wrong]


@pytest.mark.parametrize(
    ("top", "bottom"), [((300, 20), (150, 12)), ((150, 12), (300, 20)), ((500, 40), (150, 10)), ((150, 10), (500, 40))]
)
def test_unequal_flanges_match_a_sum_over_thin_layers(rules, top, bottom):
    h_w, t_w, step = 500, 8, 0.01
    result = rules.check(
        shape="I",
        h_w=f"{h_w} mm",
        t_w=f"{t_w} mm",
        b_top=f"{top[0]} mm",
        t_f_top=f"{top[1]} mm",
        b_bottom=f"{bottom[0]} mm",
        t_f_bottom=f"{bottom[1]} mm",
        **MEMBER,
    )
    z = np.arange(step / 2, h_w + top[1] + bottom[1], step)
    width = np.select([z < bottom[1], z < bottom[1] + h_w], [bottom[0], t_w], top[0]).astype(float)
    area = width * step
    centroid = np.average(z, weights=area)
    I_y = np.sum(area * (z - centroid) ** 2)
    plastic_axis = z[np.searchsorted(np.cumsum(area), area.sum() / 2)]
    shear_centre = np.average(z, weights=width**3 * (width > t_w))
    wagner = np.sum(area * (z - centroid) * (width**2 / 12 + (z - centroid) ** 2)) / (2 * I_y)
    flanges = [(bottom, bottom[1] / 2), (top, bottom[1] + h_w + top[1] / 2)]
    expected = {
        "z_c": (centroid, "mm"),
        "z_pl": (plastic_axis, "mm"),
        "I_y": (I_y, "mm^4"),
        "I_z": (np.sum(area * width**2 / 12), "mm^4"),
        "W_pl_y": (np.sum(area * abs(z - plastic_axis)), "mm^3"),
        "z_0": (shear_centre - centroid, "mm"),
        "z_j_top": (shear_centre - centroid - wagner, "mm"),
        "I_w": (sum(t * b**3 / 12 * (level - shear_centre) ** 2 for (b, t), level in flanges), "mm^6"),
    }
    for name, (value, unit) in expected.items():
        assert result[name].m_as(unit) == pytest.approx(value, rel=0.01 if name == "I_w" else 0.001), name


@pytest.mark.parametrize("section", ["UPE 80", "UPE 200", "UPE 300", "UPE 400", "PFC 100x50x10", "PFC 260x75x28"])
def test_channels_match_a_sum_over_thin_layers(rules, section):
    result = rules.check(section=section, **MEMBER)
    h, b, t_w, t_f, r = (result[name].m_as("mm") for name in ("h", "b", "t_w", "t_f", "r"))
    y = np.arange(0.005, b, 0.01)
    fillet = r - np.sqrt(r**2 - np.clip(t_w + r - y, 0, r) ** 2)
    area = 0.01 * np.where(y < t_w, h, 2 * (t_f + fillet))
    plastic_axis = y[np.searchsorted(np.cumsum(area), area.sum() / 2)]
    assert result["W_pl_z"].m_as("mm^3") == pytest.approx(np.sum(area * abs(y - plastic_axis)), rel=0.003)

    # Sectorial coordinates about the shear centre, along the centre line of half the section.
    arm, half = result["y_0"].m_as("mm") - result["y_c"].m_as("mm") + t_w / 2, (h - t_f) / 2
    along_web, along_flange = np.linspace(0, half, 2001), np.linspace(0, b - t_w / 2, 2001)
    web, flange = arm * along_web, half * (arm - along_flange)
    I_w = 2 * (t_w * np.trapezoid(web**2, along_web) + t_f * np.trapezoid(flange**2, along_flange))
    product = t_w * np.trapezoid(web * along_web, along_web) + t_f * np.trapezoid(flange * half, along_flange)
    assert result["I_w"].m_as("mm^6") == pytest.approx(I_w, rel=1e-4)
    assert abs(product) < 1e-4 * t_w * arm * half**3
