import datetime
import re
import zipfile

import openpyxl
import pytest

HEAD = ["id", "A [cm2]", "N_Ed [kN]", "M_y_Ed [kNm]"]


def book_of(*rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book


class Edited:
    """A workbook whose XML is changed, to be as other programs write it."""

    def __init__(self, book, *changes):
        self.book, self.changes = book, changes

    def save(self, path):
        self.book.save(path)
        with zipfile.ZipFile(path) as archive:
            parts = {name: archive.read(name).decode() for name in archive.namelist()}
        for pattern, new in self.changes:
            assert any(re.search(pattern, text) for text in parts.values())
            parts = {name: re.sub(pattern, new, text) for name, text in parts.items()}
        with zipfile.ZipFile(path, "w") as archive:
            for name, text in parts.items():
                archive.writestr(name, text)


CALCULATED = ('fullCalcOnLoad="1"', "")


def test_numbers_texts_and_ids_are_read_as_they_show(check):
    book = book_of(["Level 2"], [], HEAD, [7, 50, 1.250, None], [12, "50", "100,5", "10 kNm", "a remark"])
    book.active["A4"].number_format = "000"
    checked = check(book)
    assert [(member["id"], member["row"]) for member in checked.members] == [("007", 4), ("12", 5)]
    assert checked.utilisations == pytest.approx([0.00125, 0.2005])


def test_merged_cells_hold_for_each_of_their_rows(check):
    book = book_of(["id", "A", "N_Ed", "M_y_Ed"], [None, "cm2", "kN", "kNm"], ["C", 50, 100, 30], [None, 50, 200])
    for cells in ("A1:A2", "A3:A4", "D3:D4"):
        book.active.merge_cells(cells)
    checked = check(book)
    assert [member["id"] for member in checked.members] == ["C", "C"]
    assert checked.utilisations == pytest.approx([0.4, 0.5])


@pytest.mark.parametrize(
    ("cell", "changes", "cause"),
    [
        ("=10*3", [], "no stored value"),
        ("=10*3", [CALCULATED], "no stored value"),
        ("=10*3", [("<v ?/>|<v></v>", "<v>0</v>")], "no stored value"),
        ("#DIV/0!", [], "shows the error #DIV/0!"),
        (datetime.date(2024, 5, 6), [], "date or time 2024-05-06"),
        (True, [], "expected a moment"),
    ],
)
def test_a_cell_without_a_sound_value_is_a_bad_row(check, cell, changes, cause):
    checked = check(Edited(book_of(HEAD, ["A", 50, 100, cell], ["B", 50, 100, 1]), *changes))
    assert 'column "M_y_Ed [kNm]"' in checked.members[0]["error"] and cause in checked.members[0]["error"]
    assert checked.utilisations[1] == pytest.approx(0.11)


@pytest.mark.parametrize(
    ("change", "utilisation"),
    [
        (("<v ?/>|<v></v>", "<v>30</v>"), 0.4),
        (("<v ?/>|<v></v>", "<v>0</v>"), 0.1),
        (('<c r="D2"', '<c r="D2" t="str"'), 0.1),
    ],
)
def test_a_formula_gives_its_stored_value(check, change, utilisation):
    book = Edited(book_of(HEAD, ["A", 50, 100, "=X1"]), CALCULATED, change)
    assert check(book).utilisations == pytest.approx([utilisation])


def test_a_wrong_stated_size_loses_nothing(check):
    book = Edited(book_of(HEAD, ["A", 50, 100, 30], ["B", 50, 200, 30]), ('ref="A1:D3"', 'ref="A1:C2"'))
    assert check(book).utilisations == pytest.approx([0.4, 0.5])


def test_several_sheets(check):
    book = book_of(["Cover page"])
    for row in (HEAD, ["A", 50, 100]):
        (book["Columns"] if "Columns" in book else book.create_sheet("Columns")).append(row)
    checked = check(book)
    assert checked.utilisations == [0.1] and 'read the sheet "Columns", and not "Sheet"' in checked.err
    book.copy_worksheet(book["Columns"])["C2"] = 200
    assert '"Columns", "Columns Copy" each hold a schedule' in check(book).err
    assert check(book, "--sheet", "columns copy").utilisations == [0.2]
    assert 'no sheet "Beams"' in check(book, "--sheet", "Beams").err


def test_a_workbook_that_unpacks_to_too_much_is_refused(check, monkeypatch):
    monkeypatch.setattr("eurorules.schedules.xlsx_reading.MOST_BYTES", 1000)
    assert "unpacked, it is larger than the limit" in check(book_of(HEAD, ["A", 50, 100])).err


def test_the_output_has_a_frozen_header_coloured_failures_and_text_that_stays_text(run, saved, bar, tmp_path):
    path = saved('id,A [cm2],N_Ed [kN],=note\n007,50,100.5,#N/A\n=1+1,50,2 MN,"a\x07b"\nC,50,x,\n')
    run("check", path, "--rules", bar, "--show", "N_Rd", "--out", tmp_path / "out.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx").active
    head, passes, fails, bad = ([cell.value for cell in row[:8]] for row in sheet.rows)
    assert head == ["id", "A [cm2]", "N_Ed [kN]", "=note", "verdict", "utilisation", "governing", "N_Rd [kN]"]
    assert passes == ["007", 50, 100.5, "#N/A", "pass", pytest.approx(0.1005), "strength", 1000]
    assert fails == ["=1+1", 50, "2 MN", "a b", "fail", 2, "strength", 1000]
    assert bad == ["C", 50, "x", None, "bad input", None, None, None]
    assert {cell.data_type for row in sheet.rows for cell in row} <= {"s", "n"}
    assert sheet.freeze_panes == "A2"
    assert sheet["E2"].fill.fill_type is None and sheet["E3"].fill.start_color.rgb == "FFFFC7CE"


def test_a_bad_cell_is_still_bad_when_the_output_is_checked(run, saved, bar, tmp_path):
    day = datetime.datetime(2024, 5, 6)
    path = saved(book_of(HEAD, ["A", 50, 100, "=10*3"], ["B", 50, 100, day], ["C", 50, 100, 1.125]), "in.xlsx")
    for out in (tmp_path / "out.xlsx", tmp_path / "out.csv"):
        run("check", path, "--rules", bar, "--out", out)
        assert "2 bad input, 1 pass" in run("check", out, "--rules", bar).out
    assert openpyxl.load_workbook(tmp_path / "out.xlsx").active["D3"].value == day


def test_more_rows_than_a_sheet_holds_are_refused(run, saved, bar, tmp_path, monkeypatch):
    monkeypatch.setattr("eurorules.schedules.xlsx_writing.MOST_ROWS", 5)
    path = saved("A [cm2],N_Ed [kN]\n" + "50,100\n" * 6)
    status, _, err = run("check", path, "--rules", bar, "--out", tmp_path / "out.xlsx")
    assert status == 2 and "write a .csv file" in err and not (tmp_path / "out.xlsx").exists()
