import io
import zipfile
from datetime import datetime

import openpyxl
import pandas as pd

from tests.core.formats.support import edges, graph, notes, read, refusal


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return book


def saved(book):
    book.save(file := io.BytesIO())
    return file.getvalue()


def test_cells_read_as_they_are_shown():
    rows = [
        ["Calls"],
        [],
        ["From", "To", "Count", "Date"],
        [7, " NA ", 0.1, datetime(1970, 1, 2)],
        [7.0, "x", "2,5"],
    ]
    book = workbook(about=[["made", "today"]], calls=rows)
    book["calls"]["A4"].number_format = "000"
    assert edges(saved(book)) == graph(("007", "NA", 0.1), (7, "x", 2.5))
    assert read(saved(book)).times[0] == 86400
    assert "not 'about'" in notes(saved(book))
    assert edges(saved(book), sheet="1") == graph(("made", "today"))
    refusal(saved(book), "it has 'about', 'calls'", sheet="other")


def test_a_table_without_a_header_may_start_in_any_column():
    assert edges(saved(workbook(s=[[None, "a", "b", 2], [None, "b", "c", 3]]))) == graph("ab2", "bc3")


def test_a_cell_that_is_merged_downwards_counts_in_each_row():
    frame = pd.DataFrame(["ab", "ac", "ac", "bc"], columns=["pair"]).pair.str.extract("(?P<from>.)(?P<to>.)")
    frame.value_counts().sort_index().to_excel(file := io.BytesIO())
    assert edges(file.getvalue()) == graph("ab", "ac2", "bc")


def test_faults():
    content = saved(workbook(s=[["from", "to", "weight"], [], ["a", "b", "#DIV/0!"]]))
    refusal(content, "not a finite number", 3)
    refusal(content, "max_bytes", max_bytes=len(content))
    refusal(content[:-100], "zip data is damaged")
    refusal(saved(workbook(s=[])), "empty")


def test_a_formula_without_a_saved_result_is_no_empty_cell():
    refusal(saved(workbook(s=[["from", "to", "weight"], ["a", "b", "=1+1"]])), "'=1\\+1' is not", 2)
    assert "no saved result" in notes(saved(workbook(s=[["from", "to"], ["a", "=1+1"]])))


def test_entities_are_never_expanded():
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(saved(workbook(s=[["a", 1]])))) as old, zipfile.ZipFile(file, "w") as new:
        for name in old.namelist():
            doctype = b'<!DOCTYPE worksheet [<!ENTITY x "2">]>' if "sheet1" in name else b""
            new.writestr(name, doctype + old.read(name).replace(b"<v>1</v>", b"<v>&x;</v>"))
    refusal(file.getvalue(), "Entities")


def test_a_format_says_how_to_read_the_sheet():
    content = saved(workbook(s=[[0, 1, 1], [1, 0, 0], [1, 0, 0]]))
    refusal(content, "`format=matrix` or `source=1`")
    assert edges(content, format="matrix") == graph("12", "13")
    assert edges(saved(workbook(s=[["a", "b", "c"], ["a", "d"]])), format="adjlist") == graph(
        "ab", "ac", "ad"
    )
