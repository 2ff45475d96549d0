"""Every cell of the tables of strengths, at the greatest thickness that it covers. Each table is a file of its own."""

from .. import materials
from ..member import Outside
from .annexes import RAMBERG_OSGOOD
from .member import Wider

OUTSIDE = "outside scope"
PLATE = {"shape": "I", "fabrication": "welded", "h_w": 1000, "b": 1000, "t_w": 2, "t_f": 10, "N_t_Ed": 1e5}
TUBE = {"shape": "CHS", "fabrication": "hot-finished", "D": 600, "t": 10, "N_t_Ed": 1e5}


def row(member, changes, names=("f_y", "f_u")):
    m, expected = Wider(**member | changes), {}
    for name in names:
        try:
            expected[name] = m[name]
        except Outside:
            expected[name] = OUTSIDE
    return changes, expected


def table_3_1():
    rows = [row(PLATE, {"grade": grade, "t_f": t}) for grade in materials.TABLE_3_1 for t in (40, 80)]
    return PLATE | {"grade": "S235"}, [*rows, row(PLATE, {"grade": "S235", "t_f": 81})]


def table_3_1_hollow():
    rows = [row(TUBE, {"grade": f"{grade}H", "t": t}) for grade in materials.HOT_FINISHED for t in (40, 80)]
    cold = {"fabrication": "cold-formed"}
    rows += [row(TUBE, cold | {"grade": f"{grade}H", "t": 40}) for grade in (*materials.COLD_FORMED_F_U, "S420N")]
    rows.append(row(TUBE, cold | {"grade": "S355"}, ["f_y"]))
    return TUBE | {"grade": "S235H"}, [
        *rows,
        row(TUBE, cold | {"t": 41, "grade": "S235H"}),
        row(TUBE, {"grade": "S355MH"}),
    ]


def product_standards():
    member, rows = PLATE | {"annex": "UK"}, []
    for grade in materials.PRODUCT_STANDARD:
        for t in (2.5, 3, 16, 40, 63, 80, 100, 120, 150, 151):
            if t > 120 and grade.endswith("M"):
                rows.append(({"grade": grade, "t_f": t}, {"f_y": OUTSIDE}))
            elif t != 3 or grade == "S355":
                tabulated = (t <= 40 if grade.endswith("M") else t <= 100) or grade in ("S235", "S275", "S355")
                rows.append(row(member, {"grade": grade, "t_f": t}, ("f_y", "f_u")[: 1 + (tabulated or t > 150)]))
    # Of these grades no source was at hand. All that is known is the number in the name, and where the rules stop.
    for grade in ("S235W", "S355W", "S275N", "S275M", "S355M", "S460Q", "S275NH", "S275MH", "S355MH", "S420", "S460"):
        rows.append(({"grade": grade, "t_f": 16}, {"f_y": int(grade[1:4])}))
        rows.append(({"grade": grade, "t_f": 151}, {"f_u": OUTSIDE}))
    stops = [("S275NH", t) for t in (80, 100, 120, 150)] + [
        (grade, 150) for grade in ("S275M", "S355M", "S420", "S460")
    ]
    rows += [({"grade": grade, "t_f": t}, {"f_y": OUTSIDE}) for grade, t in stops]
    stops = [("S275MH", 100), ("S355MH", 100), *((f"S{n}H", 150) for n in ("275M", "355M", "355N", "420N", "460N"))]
    stops += [(grade, 151) for grade in ("S355NH", "S420NH", "S460NH")]
    rows += [({"grade": grade, "t_f": t}, {"f_u": OUTSIDE}) for grade, t in stops]
    # A plain S420 or S460 takes the lowest of its qualities.
    for grade, t in ((grade, t) for grade in ("S420", "S460") for t in (40, 63, 80, 100, 120)):
        lowest = min(Wider(**member | {"grade": grade + quality, "t_f": t}).f_y for quality in "NM")
        rows.append(({"grade": grade, "t_f": t}, {"f_y": lowest}))
    return member | {"grade": "S235"}, rows


def table_5_1():
    member = PLATE | {"code": "EN 1993-1-1:2022"}
    rows = [row(member, {"grade": grade, "t_f": t}) for grade in materials.TABLE_5_1 for t in (40, 80)]
    return member | {"grade": "S235"}, rows + [({"grade": grade}, {"f_y": OUTSIDE}) for grade in ("S450", "S500MC")]


def stainless(code, table, limits):
    member, rows = PLATE | {"code": code}, []
    for grade, cells in table.items():
        for product, cell, limit in zip(materials.PRODUCTS, cells, limits, strict=True):
            t = cell[2] if len(cell) > 2 and cell[2] else limit
            rows.append(row(member, {"grade": grade, "product": product, "t_f": t}))
            if grade in ("1.4003", "1.4016", "1.4301", "1.4362", "1.4162"):
                rows.append(row(member, {"grade": grade, "product": product, "t_f": t * 1.04}, ["f_y"]))
    rows += [row(member, {"grade": grade}, ["E"]) for grade in ("1.4003", "1.4301", "1.4539")]
    return member | {"grade": "1.4301", "product": "hot rolled plate"}, rows


def table_2_1():
    member, rows = stainless("EN 1993-1-4:2006", materials.STAINLESS, (6, 12, 75, 250))
    return member, rows + [row(member, {"grade": grade}, ["f_y"]) for grade in ("1.4162", "1.4539")]


def table_2_1_amended():
    grades = ("1.4003", "1.4016", "1.4301", "1.4362", "1.4462", "1.4162")
    table = {grade: materials.STAINLESS_AMENDED[grade] for grade in grades}
    return stainless("EN 1993-1-4:2006+A1:2015", table, (8, 13.5, 75, 250))


def cold_formed_outstands():
    member = {"code": "EN 1993-1-4:2006", "shape": "channel", "fabrication": "cold-formed", "h": 200, "b": 80}
    member |= {"t_w": 4, "t_f": 4, "grade": "1.4301", "product": "hot rolled plate"}
    names = ("flange_limit_1", "flange_limit_2", "flange_limit_3", "rho_flange")
    rows = [row(member, {"N_c_Ed": 1e4, "b": b}, names) for b in (48, 56, 80)]
    return member, [*rows, row(member, {"M_z_Ed": 1e6}, names[:3])]


def table_4_1():
    member = PLATE | {"code": "EN 1993-1-4:2006", "grade": "1.4301", "product": "hot rolled plate"}
    grades = [
        grade for grade in RAMBERG_OSGOOD if grade in ("1.4003", "1.4016", "1.4301", "1.4307", "1.4401", "1.4462")
    ]
    changes = [
        {"grade": grade, "rolling_direction": way} for grade in (*grades, "1.4162") for way in ("along", "across")
    ]
    return member, [row(member, one, ["n_RO"]) for one in changes]


TABLES = {
    "stainless-cold-formed": (
        "Cold-formed stainless outstands, of a channel that is itself outside scope",
        cold_formed_outstands,
    ),
    "strengths-2005": ("Table 3.1, open sections", table_3_1),
    "strengths-2005-hollow": ("Table 3.1, hollow sections", table_3_1_hollow),
    "strengths-product-standards": ("Strengths of the product standards", product_standards),
    "strengths-2022": ("Table 5.1 of the 2022 edition", table_5_1),
    "strengths-stainless": ("Table 2.1 for stainless steel", table_2_1),
    "strengths-stainless-a1": ("Table 2.1 for stainless steel, as amended", table_2_1_amended),
    "stainless-exponents": ("Table 4.1 for stainless steel", table_4_1),
}
