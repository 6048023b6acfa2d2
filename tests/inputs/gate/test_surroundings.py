"""Text around a table, and remarks in its header, are never passed over in silence."""

import shutil
import subprocess

import pytest
import xlsxwriter
from support import codes, messages, rank, total
from support_gate import Opened

import railrisk
from railrisk.inputs import gate

MATRIX = 'matrix = "en50126"'
ROWS = "1,marginal,rare\n2,marginal,rare\n"


@pytest.mark.parametrize(
    ("head", "quoted"),
    [
        ("Defects of Q1 only\nid,severity,likelihood", "Above the header: 'Defects of Q1 only'"),
        ("Project,Depot,Basis\n\nid,severity,likelihood", "'Project Depot Basis'"),
        (",If all is funded,\nid,severity,likelihood", "'If all is funded'"),
        ("id,Once fenced,\n,severity,likelihood", "In the header: 'Once fenced'"),
        ("id,severity,likelihood\n,(proposed - not built),(A - F)", "(proposed - not built)"),
    ],
)
def test_what_stands_around_the_header_is_quoted(head, quoted):
    assert quoted in messages(total(f"{head}\n{ROWS}", MATRIX), "text-not-read")


def test_a_unit_in_a_title_block_of_many_cells_is_doubted():
    block = "Project,Depot,Amounts,kEUR\n\nid,severity_value,likelihood_value,hazard\n1,5,0.1,a\n"
    assert "kEUR" in messages(total(block, 'unit = "EUR"'), "unit-unclear")


@pytest.mark.parametrize(
    ("header", "doubted"),
    [
        ("id,severity (proposed),likelihood", True),
        ("id,severity,likelihood [if funded]", True),
        ("id,(target) severity,likelihood", True),
        ("id,severity (TBC),likelihood", True),
        ("id (ours),severity (S),likelihood (before)", False),
        ("id,severity (marginal/critical),likelihood (A-F)", False),
    ],
)
def test_a_remark_over_labels(header, doubted):
    result = total(f"{header}\n{ROWS}", MATRIX)
    assert ("header-remark" in codes(result)) is doubted
    assert "text-not-read" not in codes(result)


@pytest.mark.parametrize(
    ("remark", "cell", "doubted"),
    [
        ("after tamping", "2", True),
        ("planned", "green", True),
        ("mm", "green", False),
        ("mm", "2", False),
    ],
)
def test_a_remark_over_a_factor_whose_limits_have_no_unit(remark, cell, doubted):
    keys = "factors.twist = { limits = [3, 5, 7] }"
    result = rank(keys, sections=f"section,twist ({remark})\nA,{cell}\n")
    assert ("header-remark" in codes(result)) is doubted


@pytest.mark.parametrize("form", ["xlsx", "ods"])
def test_text_boxes_margins_and_comments_are_quoted_and_searched(form, tmp_path):
    with xlsxwriter.Workbook("t.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["hazard", "severity_value", "likelihood_value"])
        sheet.write_row(1, 0, ["Fire", 5, 0.1])
        sheet.write_comment("A2", "Far worse since May")
        sheet.set_header('&L&"Arial,Bold"&12All amounts in kEUR')
        sheet.set_footer("&CPage &P of &N")
        sheet.insert_textbox("A2", "Superseded by issue 4")
    if form != "xlsx":
        if not shutil.which("soffice"):
            pytest.skip("LibreOffice is not installed")
        profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
        subprocess.run(["soffice", profile, "--convert-to", form, "t.xlsx"], check=True)
    result = railrisk.total_risk(f"t.{form}")
    quoted = messages(result, "text-not-read")
    assert "'All amounts in kEUR', 'Superseded by issue 4'." in quoted
    assert "Far worse since May" in quoted
    assert "kEUR" in messages(result, "unit-unclear")
    assert result.data["hazards"][0]["hazard"] == "Fire"


def test_a_multiple_of_money_in_a_title_is_no_doubt_about_the_likelihood():
    log = "Amounts in thousand EUR\nid,severity_value,likelihood_value\n1,5,0.1\n"
    doubted = messages(total(log, 'unit = "EUR"'), "unit-unclear")
    assert "(severity_value)" in doubted
    assert "(likelihood_value)" not in doubted


@pytest.mark.parametrize("headings", [True, False])
@pytest.mark.parametrize("keys", ['except = { name = "Note*" }', "last_row = 2"])
@pytest.mark.parametrize("note", ["Note: rates are per year,,", "Note:,,rates are per year"])
def test_a_footnote_that_the_study_leaves_out_is_still_searched_for_a_unit(note, keys, headings):
    rate = gate.Role("rate", gate.Rate())
    text = gate.Role("text", gate.Prose())
    table = Opened(f"name,rate,text\nA,1e-5,x\n{note}\n", rate, text, keys=keys, headings=headings)
    table.read(rate)
    assert "unit-unclear" in table.codes
    assert 'units = { rate = "per year" }' in table.said
