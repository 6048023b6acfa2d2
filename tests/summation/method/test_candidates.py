"""A candidate earns no credit that is in doubt, and a plan claims no more than it keeps."""

import pytest
import xlsxwriter
from support import codes, messages, near, refusal, total, write
from support_summation import BOOK, NUMBERS, criterion

EUROS = 'unit = "EUR"\nexposure = "1 y"\nbudget.money = 100\n'
FACTOR = "mitigation,hazard,cost,likelihood_factor\n"
ONE = NUMBERS + "A,1000,0.1\n"


def least(result):
    return result.data["budget"]["least_risk"]["total"]


@pytest.mark.parametrize(
    ("factor", "label", "number", "likelihood", "doubts"),
    [
        (0.5, "D", "", 0.05, ["effects-disagree"]),
        (1e-5, "C", "", 3.2e-3, ["effects-disagree"]),
        (0.02, "C", "", 2e-3, []),
        (0.5, "", 0.01, 0.05, ["effects-disagree"]),
        (0.01, "", 0.05, 0.05, ["effects-disagree"]),
        (0.1, "", 0.01, 0.01, []),
    ],
)
def test_of_a_factor_and_a_new_value_the_worse_counts(factor, label, number, likelihood, doubts):
    lines = "mitigation,hazard,cost,likelihood_factor,likelihood_after,likelihood_value_after\n"
    lines += f"m,A,1,{factor},{label},{number}\n"
    result = total(ONE, BOOK + "budget.money = 1\n", mitigations=lines)
    assert (least(result), codes(result)) == (near(1000 * likelihood), doubts)


def test_a_candidate_that_eliminates_a_hazard_is_a_doubt():
    result = total(ONE, EUROS, mitigations=FACTOR + "fence,A,1,0\n")
    assert "With 'fence', 'A' has a risk of zero" in messages(result, "zero-risk")


def test_a_factor_that_was_meant_to_divide_is_noted():
    result = total(ONE, EUROS, mitigations=FACTOR + "fence,A,1,10\nsign,A,1,0.5\n")
    assert (least(result), codes(result)) == (near(50), ["candidate-gains-nothing"])
    assert "'fence'" in messages(result, "candidate-gains-nothing")


@pytest.mark.parametrize(
    ("rows", "doubts"),
    [
        ("1,Fire,,\n1,Derailment,,", ["target-unclear"]),
        ("1,,,\n2,,,1\n3,,,1", ["target-unclear"]),
        ("1,Fire in the cab,staff,\n1,Fire in the saloon,public,", []),
        ("1,Small fire,,fire\n1,Large fire,,fire", []),
    ],
)
def test_one_id_for_several_hazards(rows, doubts):
    lines = [f"{row},{10 + place},0.1\n" for place, row in enumerate(rows.split("\n"))]
    log = "id,hazard,group,split,severity_value,likelihood_value\n" + "".join(lines)
    assert codes(total(log, EUROS, mitigations=FACTOR + "m,1,1,0.5\n")) == doubts


def test_a_plan_that_breaks_another_criterion_says_so():
    lines = "mitigation,hazard,cost,likelihood_factor,severity_factor\nm,A,1,0.01,20\n"
    keys = EUROS + criterion(limit=50) + criterion(measure="maximum_loss", limit=5000)
    said = messages(total(ONE, keys, mitigations=lines), "plan-misses-criterion")
    for plan in ("least risk", "cheapest"):
        assert f"'{plan}', Criterion 2 is broken: 20,000 against a limit of 5,000" in said


@pytest.mark.parametrize(("limit", "misses"), [(0.009, True), (0.011, False)])
def test_the_cheapest_plan_is_held_against_the_probability(limit, misses):
    keys = EUROS + criterion(limit=50) + criterion(measure="p_any", limit=limit)
    result = total(ONE, keys, mitigations=FACTOR + "m,A,1,0.1\n")
    assert ("plan-misses-criterion" in codes(result)) is misses


def test_a_candidate_without_a_cost_is_refused_and_the_advice_works():
    lines = FACTOR + "m,A,TBD,0.1\nn,A,1,0.5\n"
    assert "'m' has no cost" in refusal(total, ONE, EUROS, mitigations=lines)
    table = 'tables.mitigations = { file = "mitigations.csv", except = { mitigation = "m" } }\n'
    assert least(total(ONE, EUROS + table)) == near(50)


@pytest.mark.parametrize(("second", "doubts"), [("fence", 0), ("sign", 1)])
def test_a_cost_that_is_merged_over_two_candidates_is_a_doubt(second, doubts):
    with xlsxwriter.Workbook("m.xlsx") as workbook:
        sheet = workbook.add_worksheet()
        sheet.write_row(0, 0, FACTOR.strip().split(","))
        sheet.write_row(1, 0, ["fence", "A", None, 0.5])
        sheet.write_row(2, 0, [second, "B", None, 0.5])
        sheet.merge_range("C2:C3", 60)
    result = total(ONE + "B,1000,0.1\n", EUROS + 'tables.mitigations = "m.xlsx"\n')
    assert codes(result).count("value-merged") == doubts


@pytest.mark.parametrize(
    ("header", "named", "doubts"),
    [
        ("Likelihood reduction", "Likelihood reduction", ["factor-unclear"]),
        ("Reduction factor", "Reduction factor", ["factor-unclear"]),
        ("Effectiveness", "Effectiveness", ["factor-unclear"]),
        ("Effectiveness", "$D", []),
        ("Frequency factor", "Frequency factor", []),
    ],
)
def test_a_factor_under_another_name_may_be_what_is_taken_away(header, named, doubts):
    write("m.csv", f"mitigation,hazard,cost,{header}\nfence,A,1,20%\n")
    table = f'tables.mitigations = {{ file = "m.csv", columns.likelihood_factor = "{named}" }}\n'
    result = total(ONE, EUROS + table)
    assert (least(result), codes(result)) == (near(20), doubts)
