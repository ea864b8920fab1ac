"""The workbook, as another library reads it."""

import openpyxl
import pytest
from openpyxl.utils.escape import unescape

from renewmap.export import atlas_workbook
from renewmap.export.atlas_workbook import StationValue, csv_sheet, monthly_sheets, write_workbook
from renewmap.export.tables import write_csv
from renewmap.words.language import Language

NAMES = ["=SUM(A1)", "@x", "007", "12", "1e+05", "NA", "https://example.org", "عمّان", "-"]


def written(tmp_path, sheets, language="en"):
    write_workbook(tmp_path / "tables.xlsx", sheets, Language(language))
    return openpyxl.load_workbook(tmp_path / "tables.xlsx")


def test_names_stay_text_and_numbers_are_numbers(tmp_path):
    write_csv(tmp_path / "ranking.csv", [(name, -1.5e-7, None) for name in NAMES], ["station", "value", "none"])
    values = [StationValue(name, 35, 31, 0, "ghi", "jan", 3.0, "", "measured") for name in NAMES]
    book = written(tmp_path, [*monthly_sheets(values, Language("en")), csv_sheet(tmp_path / "ranking.csv")])
    for sheet in ("ghi", "ranking"):
        cells = book[sheet]["A"][1:]
        assert [cell.value for cell in cells] == NAMES
        assert all(cell.data_type == "s" and not cell.hyperlink for cell in cells)
    assert [cell.value for cell in book["ranking"][2]] == [NAMES[0], -1.5e-7, None]


def test_each_month_has_its_column_in_the_maps_language(tmp_path):
    by_period = {"feb": 11.0, "dec": 9.5, "annual": 18.0}
    values = [StationValue("Ati", 18, 13, 334, "temp_air", *each, "°C", "measured") for each in by_period.items()]
    book = written(tmp_path, monthly_sheets(values, Language("fr")), "fr")
    headings, cells = book["temp_air"].values
    row = dict(zip(headings, cells, strict=True))
    assert (row["janv."], row["févr."], row["déc."], cells[16]) == (None, 11, 9.5, 18)
    assert (row["lat"], row["lon"], row["unit"]) == (13, 18, "°C")
    assert book["contents"]["B2"].value == "Température de l’air (°C)"


def test_a_control_character_in_a_name_leaves_the_file_readable(tmp_path):
    values = [StationValue("a\x07b", 35, 31, 0, "ghi", "jan", 3.0, "", "measured")]
    assert written(tmp_path, monthly_sheets(values, Language("en")))["ghi"]["E2"].value == pytest.approx(3)


def test_a_table_that_is_too_long_is_named_with_its_csv_file(tmp_path, monkeypatch):
    monkeypatch.setattr(atlas_workbook, "MOST_ROWS", 2)
    write_csv(tmp_path / "left_out.csv", [(1,), (2,), (3,)], ["value"])
    book = written(tmp_path, [csv_sheet(tmp_path / "left_out.csv")])
    assert book.sheetnames == ["contents"]
    assert list(book["contents"].values)[1] == ("–", "tables/left_out.csv", 3)


def test_odd_text_in_a_csv_table_comes_back_as_it_was(tmp_path):
    texts = ['a <b> & "c"', " spaces ", "two\nlines", "a\x07b", "_x0041_", "]]>", "1e+999"]
    write_csv(tmp_path / "quality.csv", [(text, 1 / 3) for text in texts], ["detail", "value"])
    sheet = written(tmp_path, [csv_sheet(tmp_path / "quality.csv")])["quality"]
    assert [unescape(cell.value) for cell in sheet["A"][1:]] == texts
    assert {cell.value for cell in sheet["B"][1:]} == {0.33333333}


def test_a_reader_that_trusts_a_sheets_stated_size_gets_every_row(tmp_path):
    write_csv(tmp_path / "wide.csv", [range(row, row + 30) for row in range(40)], [f"c{n}" for n in range(30)])
    write_csv(tmp_path / "narrow.csv", [(1,), (2,)], ["value"])
    write_csv(tmp_path / "empty.csv", [], ["station", "value"])
    written(tmp_path, [csv_sheet(tmp_path / f"{name}.csv") for name in ("wide", "narrow", "empty")])
    book = openpyxl.load_workbook(tmp_path / "tables.xlsx", read_only=True)
    assert [sheet.calculate_dimension() for sheet in book] == ["A1:C4", "A1:AD41", "A1:A3", "A1:B1"]
    assert list(book["wide"].values)[-1] == tuple(range(39, 69))
    book.close()
