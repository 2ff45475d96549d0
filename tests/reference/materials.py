"""Strengths, moduli and national parameters."""

from math import sqrt

from .member import Outside, value

# Up to 40 mm, and up to 80 mm.
TABLE_3_1 = {
    "S235": ((235, 360), (215, 360)),
    "S275": ((275, 430), (255, 410)),
    "S355": ((355, 490), (335, 470)),
    "S450": ((440, 550), (410, 550)),
    "S275N": ((275, 390), (255, 370)),
    "S355N": ((355, 490), (335, 470)),
    "S420N": ((420, 520), (390, 520)),
    "S460N": ((460, 540), (430, 540)),
    "S275M": ((275, 370), (255, 360)),
    "S355M": ((355, 470), (335, 450)),
    "S420M": ((420, 520), (390, 500)),
    "S460M": ((460, 540), (430, 530)),
    "S235W": ((235, 360), (215, 340)),
    "S355W": ((355, 490), (335, 490)),
    "S460Q": ((460, 570), (440, 550)),
}
HOT_FINISHED = {
    "S235": ((235, 360), (215, 340)),
    "S275": ((275, 430), (255, 410)),
    "S355": ((355, 510), (335, 490)),
    "S275N": ((275, 390), (255, 370)),
    "S355N": ((355, 490), (335, 470)),
    "S420N": ((420, 540), (390, 520)),
    "S460N": ((460, 560), (430, 550)),
}
COLD_FORMED_F_U = {"S235": 360, "S275": 430, "S355": 510, "S275N": 370, "S355N": 470, "S460N": 550}
COLD_FORMED_F_U |= {"S275M": 360, "S355M": 470, "S420M": 500, "S460M": 530}

PRODUCT_STEPS = (16, 40, 63, 80, 100, 150)
PRODUCT_STANDARD = {
    "S235": ((235, 225, 215, 215, 215, 195), 360),
    "S275": ((275, 265, 255, 245, 235, 225), 410),
    "S355": ((355, 345, 335, 325, 315, 295), 470),
    "S355N": ((355, 345, 335, 325, 315, 295), 470),
    "S450": ((450, 430, 410, 390, 380, 380), 550),
    "S420N": ((420, 400, 390, 370, 360, 340), 520),
    "S460N": ((460, 440, 430, 410, 400, 380), 540),
    "S420M": ((420, 400, 390, 380, 370, 365), 520),
    "S460M": ((460, 440, 430, 410, 400, 385), 540),
}
TABLE_5_1 = {
    "S235": ((235, 360), (215, 360)),
    "S275": ((275, 390), (245, 370)),
    "S355": ((355, 490), (325, 470)),
    "S420": ((420, 510), (390, 490)),
    "S460": ((460, 540), (410, 510)),
    "S500": ((500, 580), (450, 580)),
    "S550": ((550, 600), (500, 600)),
    "S600": ((600, 650), (550, 650)),
    "S620": ((620, 700), (560, 660)),
    "S650": ((650, 700),),
    "S690": ((690, 770), (630, 710)),
    "S700": ((700, 750),),
}

PRODUCTS = ("cold rolled strip", "hot rolled strip", "hot rolled plate", "bar")
# f_y, f_u and, where the grade has its own, the largest thickness.
STAINLESS = {
    "1.4003": ((280, 450), (280, 450), (250, 450, 25), (260, 450, 100)),
    "1.4016": ((260, 450), (240, 450), (240, 430, 25), (240, 400, 100)),
    "1.4301": ((230, 540), (210, 520), (210, 520), (190, 500)),
    "1.4307": ((220, 520), (200, 520), (200, 500), (175, 450)),
    "1.4541": ((220, 520), (200, 520), (200, 500), (190, 500)),
    "1.4401": ((240, 530), (220, 530), (220, 520), (200, 500)),
    "1.4404": ((240, 530), (220, 530), (220, 520), (200, 500)),
    "1.4571": ((240, 540), (220, 540), (220, 520), (200, 500)),
    "1.4318": ((350, 650), (330, 650), (330, 630), (0, 0, 0)),
    "1.4362": ((420, 600), (400, 600), (400, 630), (400, 600, 160)),
    "1.4462": ((480, 660), (460, 660), (460, 640), (450, 650)),
}
STAINLESS_AMENDED = STAINLESS | {
    "1.4362": ((450, 650), (400, 650), (400, 630), (400, 600, 160)),
    "1.4462": ((500, 700), (460, 700), (460, 640), (450, 650, 160)),
    "1.4162": ((530, 700, 6.4), (480, 680, 10), (450, 650), (450, 650, 160)),
}


def step(rows, limits, t):
    for row, limit in zip(rows, limits, strict=False):
        if t <= limit:
            return row
    raise Outside("thicker than the table of strengths")


def row_of(table, grade):
    if grade not in table:
        raise Outside("the grade has no row")
    return table[grade]


@value
def strengths(m):
    t = max(m.t_f, m.t_w)
    if m.stainless:
        column = PRODUCTS.index(m.product)
        f_y, f_u, *limit = row_of(STAINLESS_AMENDED if m.amended else STAINLESS, m.grade)[column]
        return step([(f_y, f_u)], limit or [((8, 13.5, 75, 250) if m.amended else (6, 12, 75, 250))[column]], t)
    if m.second_generation:
        return step(row_of(TABLE_5_1, m.grade[:4]), (40, 80), t)
    quality = m.grade.removesuffix("H").removesuffix("J0")
    if m.annex == "UK":
        yields, f_u = row_of(PRODUCT_STANDARD, quality)
        if t < 3:
            f_u = {"S275": 430, "S355": 510}.get(quality, f_u)
        if t > 100:
            f_u = {"S235": 350, "S275": 400, "S355": 450, "S450": 530}.get(quality, f_u)
        return step(yields, PRODUCT_STEPS, t), f_u
    if m.fabrication == "cold-formed":
        return step([(m.nominal_strength, row_of(COLD_FORMED_F_U, quality))], [40], t)
    return step(row_of(HOT_FINISHED if m.grade.endswith("H") else TABLE_3_1, quality), (40, 80), t)


@value
def nominal_strength(m):
    return int(m.grade[1:4]) if "grade" in m.given else m.f_y


@value
def f_y(m):
    return m.strengths[0]


@value
def f_u(m):
    return m.strengths[1]


@value
def ferritic(m):
    return m.given.get("grade") in ("1.4003", "1.4016")


@value
def E(m):
    return 210e3 if not m.stainless else 220e3 if m.ferritic else 200e3


@value
def G(m):
    return m.E / 2.6 if m.stainless else 81e3


@value
def epsilon(m):
    return sqrt(235 / m.f_y * (m.E / 210e3 if m.stainless else 1))


@value
def gamma_M0(m):
    return 1.1 if m.stainless else 1.0


@value
def gamma_M1(m):
    return 1.1 if m.stainless or m.annex == "DE" else 1.0


@value
def gamma_M2(m):
    return 1.1 if m.annex == "UK" and not m.stainless else 1.25


@value
def eta(m):
    return 1.2 if m.stainless or (m.annex != "UK" and m.nominal_strength <= 460) else 1.0
