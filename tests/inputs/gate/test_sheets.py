"""Which sheet is read, and what a workbook says of its cells beyond their values."""

import shutil
import subprocess

import pytest
import xlsxwriter
from support import near, refusal
from support_gate import Opened

from railrisk.inputs import gate
from railrisk.inputs.sources import Sources
from railrisk.inputs.study import Context
from railrisk.inputs.tables import xlsx

VALUE = gate.Role("value", gate.Number(), required=True)
LOG = [["name", "value"], ["A", 1], ["B", 2]]


def book(change=lambda book: None, hidden=(), **sheets):
    with xlsxwriter.Workbook("t.xlsx") as workbook:
        for name, rows in sheets.items():
            sheet = workbook.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
            if name in hidden:
                sheet.hide()
        change(workbook)


def convert(form, tmp_path):
    if form != "xlsx":
        if not shutil.which("soffice"):
            pytest.skip("LibreOffice is not installed")
        profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
        subprocess.run(["soffice", profile, "--convert-to", form, "t.xlsx"], check=True)


def opened(*roles, keys="", file="t.xlsx"):
    return Opened(None, *roles, keys=keys, file=file)


@pytest.fixture(params=["bytes", "parser"])
def either_scan(request, monkeypatch):
    if request.param == "parser":
        monkeypatch.setattr(xlsx, "_without_ordinary_cells", lambda data, book: None)


@pytest.mark.parametrize(
    ("kind", "header", "stored", "code", "expected", "codes"),
    [
        (gate.Fraction(), "value (%)", 0.15, "0%", 0.15, []),
        (gate.Fraction(), "value", 15, '0" %"', 0.15, []),
        (gate.Fraction(), "value (%)", 15, "0.0", 0.15, []),
        (gate.Fraction(), "value (%)", 0.15, "0.00", 0.15, ["unit-unclear"]),
        (gate.Measurement("%"), "value", 0.35, "0.0%", 35, []),
        (gate.Rate(), "value", 48, '0 "per day"', 2, []),
        (gate.Rate(), "value", 2e-9, "0.00E+00", 2e-9, []),
        (gate.Duration(), "value", 30, r"0\ \m\i\n", 0.5, []),
        (gate.Duration(), "value (h)", 1 / 48, "h:mm", 0.5, []),
        (gate.Position("km"), "value", 12345, '0"+"000', 12.345, []),
        (gate.Money(), "value", 900, '"£"#,##0"k"', 9e5, []),
        (gate.Money(), "value", 9e5, '"£"#,##0,"k"', 9e5, []),
        (gate.Money("GBP"), "value", 5, "[$€-407]#,##0.00", 5, ["units-disagree"]),
        (gate.Length("km"), "value", 5, '0 "furlongs"', 5, ["unit-unclear"]),
    ],
)
def test_a_format_may_hold_the_unit(kind, header, stored, code, expected, codes, either_scan):
    def write(workbook):
        workbook.worksheets()[0].write(1, 1, stored, workbook.add_format({"num_format": code}))

    book(write, Log=[["name", header], ["A"]])
    role = gate.Role("value", kind)
    table = opened(role)
    assert table.read(role).get(0) == near(expected)
    assert table.codes == codes


def marked(workbook):
    sheet = workbook.worksheets()[0]
    struck = workbook.add_format({"font_strikeout": True})
    sheet.write(1, 0, "A", struck)
    sheet.write_rich_string(3, 0, struck, "old", " new")
    sheet.write(1, 1, 0.25, workbook.add_format({"num_format": "0%"}))
    sheet.write(2, 1, 3, workbook.add_format({"num_format": '0 "ppm"'}))
    sheet.write(3, 1, 1)


def test_struck_out_text_counts_with_a_finding(either_scan):
    book(marked, Log=LOG)
    table = opened(VALUE)
    assert table.names == ["A", "B", "old new"]
    assert "rows 2, 4" in table.said


@pytest.mark.parametrize("form", ["ods", "xls"])
def test_formats_and_struck_text_in_other_workbooks(form, tmp_path):
    book(marked, Log=LOG)
    convert(form, tmp_path)
    role = gate.Role("value", gate.Measurement("%"))
    table = opened(role, file=f"t.{form}")
    assert table.read(role).tolist() == near([25, 3e-4, 1])
    assert table.codes == ["struck-out", "unit-unclear"]  # the 1 is bare among shares


def test_a_formula_whose_zero_is_a_placeholder_has_no_value(either_scan):
    book(lambda workbook: workbook.worksheets()[0].write_formula("B2", "=6+7"), Log=LOG)
    assert "a formula with no stored value" in refusal(opened(VALUE).read, VALUE)
    book(lambda workbook: workbook.worksheets()[0].write_formula("B2", "=6+7", None, 13), Log=LOG)
    assert opened(VALUE).read(VALUE).tolist() == [13, 2]


@pytest.mark.parametrize(("adds_up", "codes"), [(True, ["value-merged"]), (False, [])])
def test_a_total_that_is_merged_over_several_rows_is_a_doubt(adds_up, codes):
    role = gate.Role("value", gate.Number(), adds_up=adds_up)
    book(lambda workbook: workbook.worksheets()[0].merge_range("B2:B3", 7), Log=LOG)
    table = opened(role)
    assert (table.read(role).tolist(), table.codes) == ([7, 7], codes)


def test_a_number_that_is_merged_over_two_roles_is_a_doubt():
    other = gate.Role("other", gate.Number())
    rows = [["name", "value", "other"], ["A", 1, 2], ["B"]]
    book(lambda workbook: workbook.worksheets()[0].merge_range("B3:C3", 7), Log=rows)
    table = opened(VALUE, other)
    assert (table.read(other).tolist(), table.codes) == ([2, 7], ["value-merged"])


@pytest.mark.parametrize("downwards", [True, False])
def test_the_second_row_of_a_merged_header_is_no_data(downwards):
    def merge(workbook):
        if downwards:
            workbook.worksheets()[0].merge_range("A1:A2", "name")
        workbook.worksheets()[0].merge_range("B1:C1", "grade")

    book(merge, Log=[["name"], ["", "Passengers", "Staff"], ["A", 3, 1]])
    grade = gate.Role("grade", gate.Number())
    assert 'columns = { grade = "$B" }' in refusal(opened, grade)
    table = opened(grade, keys='columns = { grade = "$B" }\nunused = "$C"')
    assert (table.names, table.read(grade).tolist()) == (["A"], [3])
    assert "'Passengers'" in table.said


def test_a_row_merged_over_several_counts_once():
    def merge(workbook):
        workbook.worksheets()[0].merge_range("A2:A4", "A")
        workbook.worksheets()[0].merge_range("B2:B3", 1)

    book(merge, Log=[["name", "value", "control"], ["", "", "x"], ["", "", "y"], ["", 5, "z"]])
    table = opened(VALUE, keys='unused = "control"')
    assert table.read(VALUE).tolist() == [1, 5]
    assert table.codes == ["rows-merged"]


def test_a_list_of_choices_is_never_taken_over_the_log():
    log = [["name", "V"], ["A", 7]]
    choices = [["value"], [1], [2]]
    for hidden in ([], ["Lists"]):
        book(hidden=hidden, Log=log, Lists=choices)
        assert 'sheet = "Log"' in refusal(opened, VALUE)
    settled = opened(VALUE, keys='sheet = "Log"\ncolumns.value = "V"')
    assert settled.read(VALUE).tolist() == [7]


def test_the_visible_sheet_is_preferred_and_a_hidden_one_is_read_only_with_a_finding():
    book(hidden=["Old"], Log=LOG[:2], Old=LOG)
    assert opened(VALUE).table.reading.sheet == "Log"
    assert opened(VALUE).codes == ["rows-left-out"]
    book(hidden=["Log"], Cover=[["A title"]], Log=LOG)
    assert opened(VALUE).codes == ["table-unclear", "sheets-not-read"]
    assert opened(VALUE, keys='sheet = "Log"').codes == []


def test_a_key_below_the_log_is_never_taken_in_its_place():
    other = gate.Role("other", gate.Number())
    content = "name,V,note\nA,7,x\n,,\nvalue,other\n1,2\n3,4\n"
    assert "header_row = 1 and last_row = 2" in refusal(Opened, content, VALUE, other)
    keys = 'header_row = 1\nlast_row = 2\ncolumns.value = "V"'
    assert Opened(content, VALUE, other, keys=keys).read(VALUE).tolist() == [7]


def test_a_survey_finds_a_header_that_no_role_knows():
    rows = [["Report", "2026"], [], ["Where", "Size (mm)", "Code"], ["x", 1, "T1"], ["y", 2, "T1"]]
    book(Cover=[["A title"]], Data=rows)
    sources = Sources()
    context = Context(sources, sources.admit("t.xlsx"))
    found = gate.survey(context, context.given("t.xlsx"), gate.Layout("t", [VALUE]))
    assert (found.sheet, found.header_row, found.rows) == ("Data", 3, 2)
    assert found.missing == [["value"]]
    assert [(seen.name, seen.remark) for seen in found.columns][1] == ("Size", "mm")
    assert found.columns[2].counts() == {"T1": 2}


@pytest.mark.parametrize(
    ("rows", "codes"),
    [
        ([["C", 3]], ["rows-left-out"]),
        ([["what", "amount"], ["C", 3]], ["rows-left-out"]),
        ([["Author", "Safety manager"]], ["sheets-not-read"]),
        ([["Revision", 3, "first issue"]], ["sheets-not-read"]),
    ],
)
def test_a_sheet_that_goes_on_with_the_table_is_reported_until_one_is_named(rows, codes):
    book(Log=LOG, More=rows)
    assert opened(VALUE).codes == codes
    assert opened(VALUE, keys='sheet = "Log"').codes == []


def annotated(workbook):
    sheet = workbook.worksheets()[0]
    raised = workbook.add_format({"font_script": 1})
    sheet.write_rich_string("B2", "2x10", raised, "6")
    sheet.write_rich_string("B3", "10", raised, "-2")
    for row, code in ((3, '#,##0 "kEUR";[Red]-#,##0 "kEUR";"-"'), (4, '[$€-407]#,##0"k"')):
        sheet.write(row, 1, 5, workbook.add_format({"num_format": code}))
    sheet.write(5, 1, 7)
    sheet.write_comment("B6", "Too low, says the operator")
    sheet.write_comment("B1", "All in millions")
    sheet.write_comment("C2", "On a column that does not count")


@pytest.mark.parametrize("form", ["xlsx", "ods", "xls"])
def test_raised_digits_sections_of_a_format_and_comments(form, tmp_path):
    book(annotated, Log=[["name", "value"], *([name] for name in "ABCDE")])
    convert(form, tmp_path)
    role = gate.Role("value", gate.Money("EUR"))
    table = opened(role, file=f"t.{form}")
    assert table.read(role).tolist() == near([2e6, 0.01, 5000, 5000, 7])
    assert sorted(table.codes) == ["cell-comment", "unit-unclear"]
    assert "'Too low, says the operator', on row 6" in table.said
    assert "'All in millions'" in table.said


@pytest.mark.parametrize("form", ["xlsx", "ods", "xls"])
def test_a_format_that_shows_other_digits_than_the_cell_holds(form, tmp_path):
    def formatted(workbook):
        cells = {"A2": (1.1, "0.00"), "A3": (1, "00"), "A4": (1.25, "0.00"), "B2": (5e5, "#,##0,")}
        for place, (number, code) in (cells | {"B3": (2, "0.00")}).items():
            workbook.worksheets()[0].write(place, number, workbook.add_format({"num_format": code}))

    book(formatted, Log=[["name", "value (kEUR)"], [], [], ["", 3]])
    convert(form, tmp_path)
    role = gate.Role("value", gate.Money("EUR"))
    table = opened(role, file=f"t.{form}")
    assert (table.names, table.read(role).tolist()) == (["1.1", "1", "1.25"], [5e8, 2000, 3000])
    assert sorted(table.codes) == ["name-formatted", "unit-unclear"]
    assert "shows '1.10', '01', and" in table.said
    assert "'500000' is shown in thousands" in table.said
