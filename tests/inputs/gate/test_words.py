"""Labels, names and arguments mean the same in every table."""

import pytest
from support import refusal
from support_gate import Opened, one_value

from railrisk.inputs import gate
from railrisk.inputs.labels import Vocabulary

SEVERITIES = {"minor": ["marginal"], "critical": [], "very critical": [], "catastrophic": []}
CLAIMS = ("independent", "diverse", "separate")


def severity(own=None, ordered=True):
    return gate.Label(Vocabulary("severity", SEVERITIES, own or {}, ordered))


@pytest.mark.parametrize(
    ("cell", "label", "codes"),
    [
        ("Very_Critical", 2, []),
        ("2 - critical", 1, []),
        ("minor (marginal)", 0, []),
        ("critical (catastrophic if passenger train)", 3, ["label-conflict"]),
        ("minor, possibly catastrophic", 3, ["label-conflict"]),
        ("minor; very critical in tunnels", 2, ["label-conflict"]),
        ("critical/minor", 1, ["label-conflict"]),
        ("Minor/Major", 0, ["label-remark"]),
        ("critical (worse at night)", 1, ["label-remark"]),
    ],
)
def test_what_follows_a_label_is_never_dropped(cell, label, codes):
    labels, opened = one_value(severity(), "value", cell)
    assert labels.get(0) == label
    assert opened.codes == codes


@pytest.mark.parametrize("cell", ["not critical", "less than minor", "2-3", "critical or worse"])
def test_a_cell_that_does_not_start_with_a_label_is_refused(cell):
    assert "not a known severity" in refusal(one_value, severity(), "value", cell)


def test_two_labels_are_refused_where_neither_is_worse():
    assert "more than one" in refusal(one_value, severity(ordered=False), "value", "minor/critical")


def test_the_study_has_the_last_word():
    own = {"marginal": ["red", "critical"], "critical": ["catastrophic"], "Open": ["minor"]}
    cells = ["marginal", "critical", "open"]
    assert [one_value(severity(own), "value", cell)[0].get(0) for cell in cells] == [1, 3, 0]


@pytest.mark.parametrize(
    "text",
    [
        "Not independent",
        "not fully independent",
        "non-diverse",
        "No - shared power supply",
        "No, same CPU",
        "no",
        "None",
        "Dependent on one supply",
        "The channels aren't separated",
        "Independence not shown",
        "Independence: no",
        "Not yet demonstrated",
        "Partly independent",
        "No evidence",
    ],
)
def test_a_denial_is_no_argument(text):
    arguments, opened = one_value(gate.Argument(CLAIMS), "value", text)
    assert arguments.tolist() == [""]
    assert arguments.denied.tolist() == [True]
    assert text in opened.said


@pytest.mark.parametrize(
    "text",
    [
        "yes",
        "X",
        "TBD - ask the supplier",
        "Diverse hardware (TBC)",
        "Diverse?",
        "pending review",
        "Test report pending",
        "Certificate awaited from the supplier",
        "CCA to follow",
        "Report 5 (to be issued)",
        "Not yet available, see plan 4",
        "Analysis will be provided",
        "Survey planned for 2027",
        "Report requested from supplier",
        "Will be tested at commissioning",
        "Needs checking",
        "Placeholder value",
        "Superseded",
    ],
)
def test_an_unfinished_text_is_no_argument(text):
    assert not gate.is_argument(text, CLAIMS)
    assert not gate.is_denial(text, CLAIMS)


@pytest.mark.parametrize(
    "text",
    [
        "No shared power supply",
        "The command will be rejected by the interlocking",
        "Needs two separate failures",
        "Independent; no dependent failures were found",
        "No common parts, and separate cabinets",
        "Not used in service",
        "Open-circuit failures are safe",
        "No. 12 of the inspection reports",
        "Yes: diverse hardware",
        "Report 5; no actions outstanding",
        "The cables are designed to be separated",
        "The relay fails open",
    ],
)
def test_an_argument_may_hold_a_negation(text):
    assert gate.is_argument(text, CLAIMS)


@pytest.mark.parametrize(
    "text", ["", "TBD", "t.b.c.", "??", "[open]", "To be confirmed", "–", "N/A"]
)
def test_placeholders(text):
    assert gate.is_placeholder(text)


def test_spellings_of_a_name_are_merged_with_a_finding():
    role = gate.Role("track", gate.Name(gate.Names(numbers=True)))
    opened = Opened("name,track\nA,Up main\nB,UP  MAIN\nC,1\nD,01\nE,NA\nF,?\n", role)
    names = opened.read(role)
    assert names.tolist() == ["Up main", "Up main", "1", "1", "NA", ""]
    assert names.grouped().words == ["Up main", "1", "NA", ""]
    assert opened.codes == ["names-merged", "names-merged", "placeholder"]


def test_a_placeholder_that_has_to_serve_as_a_name_is_reported():
    names, opened = one_value(gate.Name(), "value", "TBD")
    assert names.tolist() == ["TBD"]
    assert opened.codes == ["placeholder"]


def test_lists():
    factors = gate.LabelList(Vocabulary("factor", {"rails": [], "bed": []}, {}), ["all"])
    assert one_value(factors, "value", "Bed; rails")[0].get(0) == (0, 1)
    assert one_value(factors, "value", "All")[0].get(0) == (0, 1)
    assert "'rail'" in refusal(one_value, factors, "value", "bed; rail")
    assert one_value(gate.NameList(), "value", "a b; c;")[0].get(0) == ("a b", "c")


def test_none_is_no_name_where_a_name_may_be_left_out():
    role = gate.Role("group", gate.Name())
    assert Opened("name,group\nA,None\nB,N\n", role).read(role).tolist() == ["", "N"]


def numbered(content, own=None):
    steps = {"1": ["minor"], "2": ["major"], "3": ["catastrophic"]}
    role = gate.Role("value", gate.Label(Vocabulary("severity", steps, own or {})))
    opened = Opened(content, role)
    opened.read(role)
    return opened


@pytest.mark.parametrize(
    ("head", "codes"),
    [
        ("name;value (1 = catastrophic, 3 = minor)", ["label-unclear"]),
        ("name;value (1=worst)", ["label-unclear"]),
        ("name;value (3 is lowest)", ["label-unclear"]),
        ("Key: 1 - Catastrophic\nname;value", ["label-unclear"]),
        ("1;Catastrophic\n\nname;value", ["label-unclear"]),
        ("name;value (per year)", ["header-remark", "label-unclear"]),
        ("name;value (kEUR)", ["header-remark", "label-unclear"]),
        ("name;value (1 = minor, 3 = worst)", []),
        ("name;value (1-3)", []),
        ("name;value (1-2)", ["label-unclear"]),
        ("Value scored 1 to 5\nname;value", ["label-unclear"]),
        ("Value: Catastrophic (1) to Minor (3)\nname;value", ["label-unclear"]),
        ("Value 1 is the most serious\nname;value", ["label-unclear"]),
        ("name;value (1 = multiple fatalities)", ["header-remark", "label-unclear"]),
        ("Platforms 1-2\nname;value", []),
        ("Issue 1 of the log\nname;value", []),
    ],
)
def test_a_legend_or_a_unit_that_belies_the_scale_is_reported(head, codes):
    assert numbered(f"{head}\nA;1\nB;3\n").codes == codes


def test_the_labels_of_the_study_settle_a_legend():
    own = {"1": ["catastrophic"], "3": ["minor"]}
    assert numbered("name;value (1 = worst)\nA;1\n", own).codes == []


def test_a_misspelt_meaning_of_one_of_our_words_is_reported():
    opened = numbered("name;value\nA;Major\n", {"major": ["catastrofic"]})
    assert opened.codes == ["label-unclear"]
    assert numbered("name;value\nA;minor\n", {"major": ["catastrofic"]}).codes == []


def test_names_that_differ_by_a_hyphen_stay_apart_with_a_finding():
    role = gate.Role("function", gate.Name(gate.Names()))
    opened = Opened("name,function\nA,Route release\nB,Route-release\nC,1-2\nD,12\n", role)
    assert len(set(opened.read(role).tolist())) == 4
    assert opened.codes == ["names-apart"]


@pytest.mark.parametrize(
    ("header", "cells", "keys", "first", "codes"),
    [
        ("value (YY-MM-DD)", ["26-02-03", "26-03-15"], "", "2026-02-03", []),
        ("value (MM.DD.YYYY)", ["02.03.2026"], "", "2026-02-03", []),
        ("value", ["26/02/03", "26/03/15"], 'dates = "ymd"', "2026-02-03", []),
        ("value", ["26-02-03", "26-03-15"], "", "2003-02-26", ["dates-unclear"]),
        ("value", ["26-02-26", "15-03-26"], "", "2026-02-26", []),
    ],
)
def test_the_order_of_a_date_is_stated_or_doubted(header, cells, keys, first, codes):
    role = gate.Role("value", gate.Date(), required=True)
    rows = "".join(f"A,{cell}\n" for cell in cells)
    opened = Opened(f"name,{header}\n{rows}", role, keys=keys)
    assert opened.read(role).get(0).isoformat() == first
    assert opened.codes == codes
