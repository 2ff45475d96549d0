import pint
import pytest

import eurorules
from eurorules import InputError, Quantity
from eurorules.units.numbers import parse_quantity, utilisation_text
from eurorules.units.registry import look_up
from eurorules.units.unit import EVERYDAY

PLAIN = pint.UnitRegistry()
BEAM = {"section": "IPE 300", "grade": "S235", "restraint": "full"}


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        (
            ["2 kNm", "2 kN m", "2 kN·m", "2 kN.m", "2kN*m", "2 kN-m", "2 KNM", "2e6 Nmm", "2000 Nm", "200 kNcm"],
            "2 kN*m",
        ),
        (["3 mm2", "3 mm^2", "3 mm²", "3 mm**2", "0.03 cm2", "3 [mm2]"], "3 mm^2"),
        (["5 cm⁴", "5 cm4", "50 000 mm4", "50'000 mm4", "50,000.0 mm4", "50.000,0 mm4"], "5 cm^4"),
        (["220 N/mm²", "220 N/mm2", "220 Mpa", "22 kN/cm2", "220 N mm-2", "220 N/(mm*mm)", "0,220 GPa"], "220 MPa"),
        (["6.5m", "6,5 m", " 6500 mm ", "+6.5\xa0m", "6.500 m"], "6.5 m"),
        (["−1,250,000 N", "-1.250.000 N", "- 1250 kN"], "-1250 kN"),
        (["50 ksi"], "50 ksi"),
        (["10 kip-ft", "10 kipft", "120 kip in"], "10 kip*ft"),
    ],
)
def test_spellings(texts, expected):
    for text in texts:
        number, unit = parse_quantity(text)
        assert PLAIN.Quantity(number, unit.text).m_as(PLAIN(expected).units) == pytest.approx(PLAIN(expected).m), text
        assert number * unit.factor == pytest.approx(_in_newtons_and_millimetres(PLAIN(expected))), text


def _in_newtons_and_millimetres(quantity):
    powers = quantity.dimensionality
    return quantity.m_as(PLAIN.N ** powers["[mass]"] * PLAIN.mm ** (powers["[length]"] - powers["[mass]"]))


@pytest.mark.parametrize(
    "text",
    ["1,250 kN", "1,2,3 m", "1 2 m", "5 kN 3", "2*3 m", "9**9**9 m", "1 m^99", "nan m", "m", "", "20 degC", "5-"],
)
def test_refusals(text):
    with pytest.raises(ValueError, match="ambiguous|not a|zero|minus"):
        parse_quantity(text)


@pytest.mark.parametrize("name", EVERYDAY)
def test_the_everyday_units_are_as_pint_has_them(name):
    assert EVERYDAY[name] == look_up(name)


def test_our_quantities_know_engineers_spellings():
    assert Quantity(2, "kNm").m_as("N*mm") == pytest.approx(2e6)
    assert Quantity("35.3 cm2").m_as("mm2") == pytest.approx(3530)
    assert Quantity(1, "N/mm2").m_as("MPa") == pytest.approx(1)
    assert Quantity(1, "kN/kNm").m_as("1/m") == pytest.approx(1)


def test_a_quantity_is_read_by_its_own_registry():
    own = pint.UnitRegistry(system="US")
    own.define("slab = 5 kN * m")
    rules = eurorules.load()
    assert rules.check(**BEAM, M_y_Ed=own("2 slab"))["M_y_Ed"].m_as("kN*m") == pytest.approx(10)
    if "Nm" not in own:  # newer releases of pint leave it out
        own.define("number_meter = km / kg = Nm")
    with pytest.raises(InputError, match="yarn count"):
        rules.check(**BEAM, M_y_Ed=own("10 kNm"))


def test_a_failure_is_never_rounded_to_one():
    assert [utilisation_text(u) for u in (0.99996, 1.0, 1.00004, 1.0006)] == ["1.000", "1.000", "1.00004", "1.001"]
