import random

import pytest

from eurorules.schedules.table import MOST_BYTES

CLEAN = "id,grade,A [cm2],N_Ed [kN],M_y_Ed [kNm]\n007,soft,62.5,1000,-12.5\nStütze,hard,50,1250.5,\n"
SEMICOLONS = CLEAN.replace(",", ";")
HEAD, BODY = CLEAN.split("\n", 1)
EXPECTED = [1000 / 1250 + 0.125, 1250.5 / 2000]
BARE = "id,grade,A,N_Ed,M_y_Ed\n"

AS_PEOPLE_SAVE_IT = {
    "clean": CLEAN,
    "semicolons": SEMICOLONS,
    "tabs": CLEAN.replace(",", "\t"),
    "sep line": "sep=;\n" + SEMICOLONS,
    "decimal commas": SEMICOLONS.replace(".", ","),
    "thousands points": SEMICOLONS.replace(".", ",").replace("1000", "1.000").replace("1250", "1.250"),
    "thousands commas": CLEAN.replace("1000", '"1,000"').replace("1250.5", '"1,250.5"'),
    "thousands spaces": SEMICOLONS.replace("1000", "1\u202f000").replace("1250", "1 250"),
    "thousands apostrophes": SEMICOLONS.replace("1250", "1'250"),
    "quoted decimal commas": CLEAN.replace("62.5", '"62,5"').replace("-12.5", '"-12,5"'),
    "exponents and a true minus": CLEAN.replace("1000", "1.000E+03").replace("-12", "−12"),
    "a dash for nothing": CLEAN.replace("1250.5,", "1250.5,-"),
    "marked UTF-8": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "unmarked UTF-16": CLEAN.encode("utf-16-be"),
    "code page": CLEAN.replace("cm2", "cm²").replace("\n", "\r\n").encode("cp1252"),
    "old Mac newlines": CLEAN.replace("\n", "\r"),
    "no last newline": CLEAN.rstrip(),
    "title": "Block A, level 2\n\n,,,,\n" + CLEAN,
    "blank rows and a comment": CLEAN.replace("\nStütze", "\n,,,,\n \n# roof\nStütze") + "\n\n",
    "header repeated": CLEAN.replace("\nStütze", f"\n{HEAD}\nStütze"),
    "trailing delimiters": HEAD + "\n" + BODY.replace("\n", ",\n"),
    "an empty first column": "".join(f",{line}\n" for line in CLEAN.splitlines()),
    "spaces after commas": CLEAN.replace(",", ", "),
    "round brackets": CLEAN.replace("[", "(").replace("]", ")"),
    "units after a slash": CLEAN.replace("[", "/ ").replace("]", ""),
    "units on a second line of the cell": CLEAN.replace("A [cm2]", '"A\n[cm2]"'),
    "second header row": BARE + ",,cm2,[kN],(kNm)\n" + BODY,
    "units in cells": BARE + "007,soft,6250 mm2,1MN,-12.5 kNm\nStütze,hard,50 cm²,1250.5 kN,\n",
    "a cell's unit wins": CLEAN.replace("1000", "1 MN"),
    "upper case": HEAD.upper() + "\n" + BODY.replace("soft", "SOFT"),
    "lower case": HEAD.lower() + "\n" + BODY,
}


@pytest.mark.parametrize("form", AS_PEOPLE_SAVE_IT)
def test_a_file_gives_the_result_of_the_clean_one(check, form):
    checked = check(AS_PEOPLE_SAVE_IT[form])
    assert checked.status == 0, checked.err
    assert [member["id"] for member in checked.members] == ["007", "Stütze"]
    assert checked.utilisations == pytest.approx(EXPECTED, rel=1e-12)


@pytest.mark.parametrize(("name", "encoding"), [("Колонна подвала", "cp1251"), ("Façade côté été", "cp1252")])
def test_a_code_page_is_found_and_named(check, name, encoding):
    checked = check(CLEAN.replace("Stütze", name).encode(encoding))
    assert checked.members[1]["id"] == name
    assert f"Windows-{encoding[2:]}" in checked.err


def test_a_stray_byte_does_not_spoil_the_other_letters(check):
    checked = check(CLEAN.replace("Stütze", "Stütze äöü").encode().replace(b"007", b"007\xff"))
    assert checked.members[1]["id"] == "Stütze äöü"
    assert "stray bytes" in checked.err


@pytest.mark.parametrize(
    ("delimiter", "cell", "other", "force"),
    [
        (";", "1,250", "100", None),
        (";", "1.250", "100", None),
        ("\t", "1.250 kN", "100", None),
        (",", '"1,250"', "100", None),
        (",", "1.250", "100", 1.25),
        (",", "1.250", '"100,0"', 1250),
        (",", '"1,250"', "100.0", 1250),
        (";", "1,250", "100,0", 1.25),
        (";", "1.250", "100,0", 1250),
        (";", "1.250", "100.0", 1.25),
        (";", "1,250", "0,125", 1.25),
        (";", "0,250", "100", 0.25),
    ],
)
def test_three_digits_after_a_mark_are_settled_by_the_file_or_refused(
    check, small_blocks, delimiter, cell, other, force
):
    # What settles it stands in a later block.
    rows = [["A [cm2]", "N_Ed [kN]"], ["100", cell], *[["100", "5"]] * 4, [other, "0"]]
    checked = check("\n".join(map(delimiter.join, rows)))
    if force is None:
        assert "row 2" in checked.err and "ambiguous" in checked.members[0]["error"]
    else:
        assert checked.utilisations[0] == pytest.approx(force / 2000)
    assert checked.utilisations[1] == pytest.approx(5 / 2000)


def test_a_file_with_both_marks_settles_nothing(check):
    checked = check("A [cm2];N_Ed [kN]\n62,5;1,250\n62.5;125\n")
    assert "ambiguous" in checked.members[0]["error"]
    assert checked.utilisations[1] == pytest.approx(0.1)


@pytest.mark.parametrize(("mark", "force"), [("comma", 1.25), ("point", 1250)])
def test_the_decimal_option_settles_it(check, mark, force):
    assert check("A [cm2];N_Ed [kN]\n100;1,250\n", "--decimal", mark).utilisations == pytest.approx([force / 2000])


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("B,soft,50,100,abc", "column \"M_y_Ed [kNm]\": 'abc' is not a number"),
        ("B,soft,50,100,nan", "is not a number"),
        ("B,soft,50,100,#REF!", "is not a number"),
        ("B,soft,50,100,1_0", "M_y_Ed"),
        ("B,soft,50,100,1e999", "not a finite number"),
        ("B,soft,50,100,30-", "minus sign"),
        ("B,soft,50,100,30 kN", "kN is a force"),
        ("B,soft,50,-100,", "must be at least 0"),
        ("B,sotf,50,100,", 'column "grade"'),
        ("B,soft,,100,", 'column "A [cm2]": missing input: A'),
        ("B,soft,50,100", "it has 4 cells, but the header has 5"),
        ("B,soft,50,100,5,5", "it has 6 cells"),
        ("B,soft,50,5,100,", "needs double quotes"),
    ],
)
def test_a_bad_row_is_named_and_the_others_are_checked(check, row, cause):
    checked = check("Title\n\n" + CLEAN.replace("\nStütze", f"\n\n{row}\nStütze"))
    first, bad, last = checked.members
    assert checked.status == 2
    assert (bad["id"], bad["row"], last["row"]) == ("B", 6, 7)
    assert cause in bad["error"] and "verdict" not in bad
    assert f"members.csv: row 6: {bad['error']}" in checked.err
    assert [first["utilisation"], last["utilisation"]] == pytest.approx(EXPECTED)


def test_a_number_needs_a_unit_and_a_heading(check):
    assert "needs its unit" in check("A [cm2],N_Ed\n50,100\n").members[0]["error"]
    assert "column C has no heading" in check("A,N_Ed,\ncm2,kN,kNm\n50,100,30\n").err
    checked = check("A [cm2],,N_Ed [kN]\n50,30,100\n50,roof,100\n")
    assert "column B has no heading, but holds 30" in checked.members[0]["error"]
    assert checked.utilisations[1] == pytest.approx(0.1)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "it is empty"),
        (HEAD, "no rows below it"),
        ("x,y\n1,2\n", "is a header"),
        (b"\x89PNG\r\n\x1a\n\0\0", "not a text file"),
        (b"\xd0\xcf\x11\xe0" + bytes(99), "old .xls"),
        (b"PK\x03\x04broken", "damaged"),
        (CLEAN.replace("007", '"007'), "line 2: a double quote"),
        (CLEAN.replace("007", '"007').replace("Stütze", 'Stütze"'), "line 2: a double quote"),
        (CLEAN + HEAD.replace("[kN]", "[MN]") + "\n" + BODY, "row 4 is a second header"),
        (HEAD + "\n,,mm2,kN,kNm\n" + BODY, "another unit"),
        (HEAD + ",x" * 1000, "limit of 1,000 columns"),
        ("x" * 2_200_000, "limit of 1 MB"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else None,
)
def test_a_file_that_cannot_be_used_says_why_and_prints_no_json(check, content, cause):
    checked = check(content)
    assert (checked.status, checked.members) == (2, [])
    assert "members.csv: " in checked.err and cause in checked.err


def test_a_remark_of_several_lines_is_one_row(check):
    checked = check('id,remark,A [cm2],N_Ed [kN]\nA,"one, two\nthree",50,100\nB,,50,200\n')
    assert [(member["row"], member["utilisation"]) for member in checked.members] == [(2, 0.1), (3, 0.2)]


def test_a_setting_above_the_header_is_not_passed_over_in_silence(check):
    assert 'row 1, "Annex: UK", is above the header' in check("Annex: UK\n" + CLEAN).err


def test_a_file_past_the_limit_is_refused_unread(run, saved):
    path = saved(CLEAN)
    with path.open("ab") as file:
        file.truncate(MOST_BYTES + 1)
    status, _, err = run("check", path)
    path.unlink()
    assert status == 2 and "limit of 1 GB" in err


def test_a_column_of_ever_new_unknown_names_is_refused(check):
    checked = check("grade,A [cm2],N_Ed [kN]\n" + "".join(f"G{row},50,100\n" for row in range(2100)))
    assert "limit of 2,000 different names" in checked.err


def test_many_bad_rows_are_counted_and_not_all_printed(run, saved, bar):
    rows = [f"50,x{row}" for row in range(100)] + ["50,x0"] * 10
    _, _, err = run("check", saved("\n".join(["A [cm2],N_Ed [kN]", *rows])), "--rules", bar)
    assert "rows 2, 102, 103, 104, 105 and 6 more" in err and "and 70 more bad rows" in err


def test_a_damaged_file_never_ends_in_a_traceback(run, saved, bar, tmp_path):
    chance = random.Random(8)
    scraps = [",", ";", '"', "\n", "\r", " ", "[", "(", "-", ".", "e9", "#", "\t", "²", "\x1a", "\u2028", "id", "%", ""]
    for turn in range(60):
        text = chance.choice([form for form in AS_PEOPLE_SAVE_IT.values() if isinstance(form, str)])
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(text))
            text = text[:at] + chance.choice(scraps) + text[at + chance.randint(0, 2) :]
        out = tmp_path / ("out.csv" if turn % 4 else "out.xlsx")
        status, _, err = run("check", saved(text), "--rules", bar, "--out", out, *["--json"] * (turn % 2))
        assert status != 2 or "members.csv: " in err, text
