import pytest

import eurorules
from eurorules.schedules.header import read_header
from eurorules.schedules.names import Names
from eurorules.schedules.table import Heading

COLUMN = "id,section,grade,L [m],N_c_Ed [kN],{}\nC1,HEB 200,S355,4,500,{}\n"


@pytest.fixture(scope="module")
def header_with():
    names = Names([eurorules.load()])
    return lambda *texts: read_header([Heading(text) for text in ("id", "section", "grade", "L [m]", *texts)], names)


@pytest.mark.parametrize(
    ("heading", "meant"),
    [
        *[(text, "M_y_Ed") for text in ("My_Ed [kNm]", "MyEd", "M_y,Ed", "M y Ed", "M_y_Sd", "M_y", "M_y_Ed.1")],
        *[(text, "M_y_Ed") for text in ("M_y_Ed_max", "M_Ed", "M_x_Ed", "Moment [kNm]", "M_y_Rd", "M_y_Ed [kNm")],
        ("M_у_Ed", "M_y_Ed"),  # a Cyrillic letter
        ("Mz", "M_z_Ed"),
        ("NEd", "N_Ed"),
        ("N [kN]", "N_Ed"),
        ("Fy [kN]", "F_Ed"),
        ("Lcr_z", "L_cr_z"),
        ("L_y [m]", "L_cr_y"),
        ("buckling length [m]", "L_cr_y"),
        ("ψ_y", "psi_y"),
        ("Mcr [kNm]", "M_cr"),
        ("gama_M1", "gamma_M1"),
        ("fy [MPa]", "f_y"),
        ("anex", "annex"),
        ("National annex", "annex"),
        ("restrant", "restraint"),
    ],
)
def test_a_heading_much_like_an_input_is_an_error(header_with, heading, meant):
    with pytest.raises(eurorules.InputError, match=f"did you mean [^?]*{meant}"):
        header_with(heading)


def test_everyday_headings_are_carried_with_a_notice(header_with):
    listed = (
        "comment|Notes|storey|Level [m]|grid|Node|drawing|weight [kg]|cost code|x [m]|z [m]|Reaction [kN]|profile|No.|"
        "Mk|qty|phase|end|status|utilisation|section type|UC|shear studs|n_bolts|M_y_Rd [kNm]"
    )
    headings = listed.split("|")
    header = header_with("M_y_Ed [kNm]", *headings)
    assert list(header.given) == ["section", "grade", "L", "M_y_Ed"]
    assert header.notices[0].endswith(", ".join(headings))


@pytest.mark.parametrize(
    ("heading", "name"),
    [
        ("m_y_ed [knm]", "M_y_Ed"),
        ("L_cr_z in m", "L_cr_z"),
        ("a [cm2]", "A"),
        ("i_y [cm4]", "I_y"),
        ("I_Y [cm]", "i_y"),
        ("c1", "C1"),
        ("f [-]", "f"),
        ("Shape (name)", "shape"),
    ],
)
def test_case_is_free_where_it_is_not_ambiguous(header_with, heading, name):
    assert list(header_with(heading).given)[-1] == name


@pytest.mark.parametrize(
    ("heading", "cause"),
    [
        ("I_Y", "may be (I_y or i_y|i_y or I_y)"),
        ("n", r'the rules compute n .*"n \[-\]"'),
        ("f", "the rules compute f"),
        ("l (mm)", "L is given twice, in columns D and E"),
        ("ID", "id is given twice"),
        ("M_y_Ed [kN]", "kN is a force, but M_y_Ed is a moment"),
        ("M_y_Ed (ULS)", "not a known unit"),
    ],
)
def test_a_doubtful_heading_is_an_error(header_with, heading, cause):
    with pytest.raises(eurorules.InputError, match=cause):
        header_with(heading)


def test_a_misspelt_force_stops_the_run(steel):
    checked = steel(COLUMN.format("My_Ed [kNm]", 300))
    assert (checked.status, checked.members) == (2, [])
    assert 'members.csv: column "My_Ed [kNm]": unknown name; did you mean M_y_Ed' in checked.err


def test_an_override_is_never_silent(run, saved, rows_of, tmp_path):
    path = saved(COLUMN.format("gamma_M1,t_f [mm]", "1.1,15") + "C2,HEB 200,S355,4,500,,14\n")
    _, out, _ = run("check", path, "--out", tmp_path / "out.csv")
    assert "gamma_M1 [1 row]" in out and "t_f [1 row]" in out
    # The catalogue's t_f is 15 mm.
    assert [row["cautions"] for row in rows_of(tmp_path / "out.csv")] == ["overridden: gamma_M1", "overridden: t_f"]


def test_a_column_that_no_check_needs_is_named(run, saved):
    assert "Not needed   L_eff" in run("check", saved(COLUMN.format("L_eff [m]", 8))).out
