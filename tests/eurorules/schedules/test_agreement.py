"""A schedule takes its own way through the engine, and must say of each row just what a check of it alone does."""

import json
import random

import pytest

import eurorules

UNITS = {"L": "m", "N_c_Ed": "kN", "N_t_Ed": "kN", "M_y_Ed": "kNm", "M_z_Ed": "kNm", "V_z_Ed": "kN", "M_cr": "kNm"}
NAMES = ["code", "annex", "section", "fabrication", "grade", "product", "restraint", "psi_y", *UNITS]
STAINLESS = "EN 1993-1-4:2006+A1:2015"


def random_row(chance):
    def sometimes(share, low, high):
        return round(chance.uniform(low, high), 2) if chance.random() < share else ""

    code, annex = chance.choice([("", ""), ("", "UK"), ("EN 1993-1-1:2005", "fr"), (STAINLESS, "")])
    section = chance.choice(["IPE 600", "HEB 200", "UPE 200", "SHS 200x200x4", "CHS 508x4", "RHS 250x150x8"])
    return {
        "code": code,
        "annex": annex,
        "section": section,
        "fabrication": chance.choice(["hot-finished", "cold-formed", "cold-formed", ""]) * ("HS" in section),
        "grade": "1.4301" if code == STAINLESS else chance.choice(["S235", "S355", "S460"]),
        "product": "hot rolled plate" * (code == STAINLESS),
        "restraint": chance.choice(["", "", "lateral", "full"]),
        "psi_y": sometimes(0.5, -1, 1.05),
        "L": sometimes(0.95, 1, 9),
        "N_c_Ed": sometimes(0.6, 0, 1200),
        "N_t_Ed": sometimes(0.15, 0, 900),
        "M_y_Ed": sometimes(0.7, -120, 120),
        "M_z_Ed": sometimes(0.3, -20, 20),
        "V_z_Ed": sometimes(0.4, 0, 500),
        "M_cr": sometimes(0.1, 100, 900),
    }


def nearly(record):
    if isinstance(record, dict):
        return {key: nearly(value) for key, value in record.items()}
    if isinstance(record, list):
        return list(map(nearly, record))
    return pytest.approx(record, rel=1e-9, abs=1e-9) if isinstance(record, float) else record


def test_each_row_agrees_with_a_check_of_it_alone(steel, rows_of, tmp_path):
    chance = random.Random(8)
    rows = [random_row(chance) for _ in range(120)]
    lines = [[f"{name} [{UNITS.get(name, '-')}]" for name in NAMES], *([str(row[n]) for n in NAMES] for row in rows)]
    checked = steel("\n".join(map(",".join, lines)), "--out", tmp_path / "out.csv", "--show", "W_pl_z")
    written = rows_of(tmp_path / "out.csv")
    assert {row["verdict"] for row in written} == {"pass", "fail", "outside scope", "bad input"}
    assert any("unconfirmed" in row["cautions"] for row in written)
    for number, (row, member, out) in enumerate(zip(rows, checked.members, written, strict=True), 2):
        inputs = {name: f"{row[name]} {UNITS.get(name, '')}".strip() for name in NAMES[2:] if row[name] != ""}
        try:
            result = eurorules.load(row["code"] or None, row["annex"] or None).check(**inputs)
        except eurorules.InputError as error:
            assert out["verdict"] == "bad input" and out["reason"] == member["error"], row
            assert any(name in member["error"] for name in error.names), row
            continue
        expected = json.loads(json.dumps(result.showing(["W_pl_z"]).to_dict(trace=False)))
        assert member == nearly({"id": None, "row": number} | expected), row
        assert (out["verdict"], out["governing"] or None) == (result.verdict, result.governing), row
        assert (float(out["utilisation"]) if out["utilisation"] else None) == nearly(result.utilisation), row
        assert all(text in out["cautions"] for text in [*result.notes, *result.unconfirmed, *result.overridden]), row
        assert bool(out["cautions"]) == bool(result.notes or result.unconfirmed or result.overridden), row
        assert all(reason[:25] in out["reason"] for reason in result.reasons), row


def test_a_row_s_own_code_and_annex(steel):
    text = "code,annex,section,grade,product,L [m],N_c_Ed [kN]\n" + "".join(
        f"{code},{annex},HEB 200,S355,{product},4,500\n"
        for code, annex, product in [("", "GB", ""), ("", "XX", ""), ("EN 1", "", ""), ("", "", "bar")]
    )
    text += f"{STAINLESS},,HEB 200,1.4301,bar,4,500\n"
    british, annex, code, product, stainless = steel(text).members
    assert (british["annex"], stainless["code"]) == ("UK", STAINLESS)
    assert "column \"annex\": unknown annex 'XX'" in annex["error"] and "unknown code" in code["error"]
    assert "EN 1993-1-1:2005 has no product" in product["error"]
    assert steel(text, "--annex", "UK").members[1]["annex"] == "UK"


@pytest.mark.parametrize("quote", ["", '"'])
def test_annexes_are_found_among_blank_short_and_repeated_rows(steel, quote):
    head, row = "section,grade,L [m],N_c_Ed [kN],annex\n", f"HEB 200,{quote}S355{quote},4,500,"
    british, short, french = steel(f"{head}{row}UK\n\n,,,,\nHEB 200,S355\n{head}{row} FR").members
    assert (british["annex"], french["annex"]) == ("UK", "FR") and "it has 2 cells" in short["error"]
