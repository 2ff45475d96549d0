"""A member whose values are computed when first asked for, unless they were given."""

from functools import partial

FORMULAS = {}

DEFAULTS = {
    "code": "EN 1993-1-1:2005",
    "annex": "EN",
    "restraint": "none",
    "end_post": "non-rigid",
    "patch_type": "a",
    "semi_compact": "no",
    **dict.fromkeys(["N_c_Ed", "N_t_Ed", "M_z_Ed", "V_z_Ed", "V_y_Ed", "F_Ed", "z_g", "c_end"], 0.0),
    "psi_z": 1.0,
}


class Outside(Exception):
    """The calculation does not cover this member."""


class Missing(Exception):
    """An input is needed and was not given."""


def value(formula):
    FORMULAS[formula.__name__] = formula
    return formula


def per_axis(pattern, axes="yz"):
    def register(formula):
        for axis in axes:
            FORMULAS[pattern.format(axis)] = partial(formula, i=axis)
        return formula

    return register


def clamp(x, low, high):
    return max(low, min(high, x))


def at_most(a, b):
    """a <= b, where a limit that is met exactly must not flip with rounding."""
    return a <= b + 1e-11 * abs(b)


class Member:
    def __init__(self, **given):
        self.given = given
        self.__dict__.update(DEFAULTS | given)
        self.stainless = "1-4" in self.code
        self.amended = "+A" in self.code
        self.second_generation = "2022" in self.code

    def __getattr__(self, name):
        if name not in FORMULAS:
            raise AttributeError(name) if name.startswith("_") else Missing(name)
        self.__dict__[name] = result = FORMULAS[name](self)
        return result

    def __getitem__(self, name):
        return getattr(self, name)

    def but(self, without=(), **changes):
        return Member(**{name: x for name, x in self.given.items() if name not in without} | changes)
