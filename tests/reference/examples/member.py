"""The second calculation's member, with formulas of its own laid over it. Model-made, in N and mm."""

from ..member import FORMULAS, Member

MORE = {}


def value(formula):
    MORE[formula.__name__] = formula
    return formula


def each(pattern, items):
    def register(formula):
        for item in items:
            MORE[pattern.format(item)] = lambda m, item=item: formula(m, item)
        return formula

    return register


def plain(m, name):
    """The value as the second calculation has it."""
    return FORMULAS[name](m)


class Wider(Member):
    def __init__(self, **given):
        super().__init__(**given)
        if "N_Ed" in given:
            compression = given["N_Ed"] * (1 if given["axial_sign"] == "compression positive" else -1)
            self.N_c_Ed, self.N_t_Ed, self.N_Ed = max(compression, 0), max(-compression, 0), abs(compression)
        if "M_z_1" in given:
            about_z = Member(**{name.replace("_z", "_y"): x for name, x in given.items() if name in ABOUT_Z})
            self.M_z_Ed, self.psi_z = about_z.M_y_Ed, about_z.psi_y

    def __getattr__(self, name):
        if name not in MORE:
            return super().__getattr__(name)
        self.__dict__[name] = result = MORE[name](self)
        return result

    def but(self, without=(), **changes):
        without = (*without, *ABOUT_Z * ("M_z_Ed" in without), *("N_Ed",) * ("N_c_Ed" in without))
        return Wider(**{name: x for name, x in self.given.items() if name not in without} | changes)


ABOUT_Z = ("M_z_1", "M_z_2")
