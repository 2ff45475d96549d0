"""Cells and branches of the editions and annexes that random members seldom or never reach."""

from .strengths import OUTSIDE, row

GIRDER = {"shape": "I", "fabrication": "welded", "h": 300, "b": 150, "t_w": 7, "t_f": 10, "L": 4000, "V_z_Ed": 1e4}


def edition_2022():
    member = GIRDER | {"code": "EN 1993-1-1:2022", "grade": "S235"}
    jumbo = {"fabrication": "rolled", "h": 480, "b": 400, "t_w": 60, "t_f": 105, "f_y": 300}
    rows = [row(member, jumbo | {"grade": grade}, ["curve_y", "curve_z"]) for grade in ("S355", "S460")]
    spans = [("uniform", 0, 1.4), ("uniform", 0, 1.5), ("uniform", 1, 2.1), ("point", 0, 1.55)]
    for load, far_end, ratio in (*spans, ("point", 1, 1), ("point", 1, 1.9), ("point", 1, 2.1)):
        ends = {"M_y_1": -1e7, "M_y_2": -1e7 * far_end + 0.0, "M_y_span": 1e7 * (ratio - (1 + far_end) / 2)}
        rows.append(row(member, ends | {"load_y": load}, ["f_M"]))
    rows.append(({"lambda_z": 0.9}, {"lambda_z_LT": 0.9}))
    rows.append(({"shape": "channel"}, {"beta_ep_y": OUTSIDE}))
    return member, rows


def tubes_2022():
    member = {"code": "EN 1993-1-1:2022", "shape": "RHS", "fabrication": "hot-finished", "grade": "S235", "V_z_Ed": 1e4}
    # With epsilon = 1 and flats of h - 3 t, these walls have c/t = 36 and 97.
    rows = [({"h": 390, "b": 200, "t": 10}, {"beta_ep_z": (36 - 34) / 4})]
    rows.append(({"h": 200, "b": 1000, "t": 10}, {"beta_ep_z": (97 - 83) / 38}))
    # N is a quarter of A f_y, so psi = -0.5.
    tube = {"shape": "CHS", "D": 500, "t": 5, "A": "80 cm2", "N_c_Ed": 470e3, "M_y_Ed": 1e7}
    rows.append((tube, {"psi_tube": -0.5, "tube_limit_3": 2520 / (5 * -0.5 + 23)}))
    return member, rows


def stainless():
    member = GIRDER | {"code": "EN 1993-1-4:2006", "grade": "1.4301", "product": "hot rolled plate"}
    cold = {"shape": "channel", "fabrication": "cold-formed"}
    epsilon = (235 / 210 * 200 / 210) ** 0.5
    limits = {"flange_limit_1": 10 * epsilon / 0.8, "flange_limit_2": 10.4 * epsilon / 0.8}
    return member, [
        (cold, {"alpha_y": 0.49, "lambda_0_y": 0.4, "alpha_z": 0.49, "lambda_0_z": 0.4}),
        (
            cold | {"code": "EN 1993-1-4:2006+A2:2020"},
            {"alpha_y": 0.76, "lambda_0_y": 0.2, "alpha_z": 0.76, "lambda_0_z": 0.2},
        ),
        (cold | {"alpha_flange": 0.8}, limits),
        ({"restraint": "full"}, {"chi_LT": 1}),
        row(member, {"d_0": 18, "e_2": 40, "p_2": 100}, ["k_r"]),
        row(member, {"a_stiff": 600}, ["tau_cr"]),
    ]


def annexes():
    member = GIRDER | {"grade": "S235"}
    rows = [({"annex": annex, "b": 90}, {"curve_LT_rolled": OUTSIDE}) for annex in ("UK", "IE")]
    channel = {"annex": "IE", "shape": "channel", "fabrication": "rolled"}
    rows += [row(member, channel | {"b": b}, ["curve_LT_rolled"]) for b in (150, 100, 90)]
    rows += [row(member, {"annex": "UK", "b": 150}, ["k_fl"]), row(member, {"annex": "SE", "b": 200}, ["lambda_c0"])]
    rows += [row(member, {"annex": "NL", "L_LT": 2000, "psi_LT": psi}, ["M_cr"]) for psi in (-0.5, 0.25)]
    return member, rows


SELDOM = {
    "seldom-2022": ("Corners of the 2022 edition", edition_2022),
    "seldom-2022-hollow": ("Corners of the 2022 edition, hollow sections", tubes_2022),
    "seldom-stainless": ("Corners of the stainless rules", stainless),
    "seldom-annexes": ("Corners of the annexes", annexes),
}
