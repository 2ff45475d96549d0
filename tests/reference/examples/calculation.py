"""What the second calculation says of a member, and its inputs and values as an example file has them."""

from contextlib import suppress
from math import inf, isfinite

from ..member import FORMULAS, Missing, Outside
from ..sampling import UNITS
from . import annexes  # noqa: F401  (importing it registers its formulas)
from .details import check_results
from .member import MORE, Wider
from .methods import METHODS

FACTORS = {"": 1, "mm": 1, "m": 1e3, "kN": 1e3, "kNm": 1e6, "MPa": 1, "kN/m": 1, "m3": 1e9}
FACTORS |= {f"cm{power}": 10.0**power for power in (2, 3, 4, 6)}
INPUT_UNITS = {name: {"N": "kN", "N*mm": "kNm", "mm^2": "cm2"}.get(unit, unit) for name, unit in UNITS.items()}
INPUT_UNITS |= dict.fromkeys(["L", "L_cr_y", "L_cr_z", "L_cr_T", "L_LT", "L_e", "z", "x_support"], "m")
INPUT_UNITS |= dict.fromkeys(["M_z_1", "M_z_2", "M_cr", "M_y_ser", "T_Ed"], "kNm")
INPUT_UNITS |= dict.fromkeys(["f_y", "f_u", "tau_cr", "R"], "MPa") | dict.fromkeys(["d_0", "e_2", "p_2", "w_Ed"], "mm")
INPUT_UNITS |= {"N_Ed": "kN", "P": "kN", "q": "kN/m"}
UNANSWERED = (Missing, KeyError, ZeroDivisionError, ValueError, TypeError, AttributeError)


def typed(inputs):
    units = {name: INPUT_UNITS[name] for name in inputs if name in INPUT_UNITS}
    return inputs | {name: f"{inputs[name] / FACTORS[unit]:.10g} {unit}" for name, unit in units.items()}


def untyped(inputs):
    sizes = {name: x.split() for name, x in inputs.items() if name in INPUT_UNITS}
    return inputs | {name: float(number) * FACTORS[unit] for name, (number, unit) in sizes.items()}


def printed(x, unit=""):
    if isinstance(x, str | bool):
        return {True: "yes", False: "no"}.get(x, x)
    number = float(f"{x / FACTORS[unit]:.5g}")
    digits = f"{number:.0f}" if abs(number) >= 1e4 else f"{number:#.5g}" if abs(number) > 1e-9 else "0.0000"
    return f"{digits} {unit}".strip()


def calculate(code, annex, inputs, names):
    """Those of the names that it has a value for, and the checks."""
    if code in METHODS:
        try:
            return METHODS[code](inputs)
        except (Outside, *UNANSWERED):
            return {}, {}
    m = Wider(code=code, annex=annex, **inputs)
    values, checks = {}, {}
    for name in (name for name in names if (name in FORMULAS or name in MORE) and name not in inputs):
        with suppress(Outside, *UNANSWERED):
            if isinstance(m[name], str) or isfinite(m[name]):
                values[name] = m[name]
    with suppress(Outside, *UNANSWERED):
        values["verdict"] = m.verdict
        if not {None, inf} & set(m.checks.values()):
            values["utilisation"] = m.utilisation
        checks = check_results(m)
    return values, checks
