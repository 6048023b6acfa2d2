"""The same quantity gives the same total, in whatever unit and place it is written."""

import re

import pytest
from support import (
    codes,
    column,
    messages,
    near,
    read_csv,
    refusal,
    report_text,
    study,
    total,
    write,
)
from support_summation import BOOK, NUMBERS, after, before, criterion

import railrisk

OFTEN = 'likelihood = "frequency"\nexposure = "30 y"\n'
HOURLY = 'matrix = "en50126"\n'


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("likelihood_value", "0.3"),
        ("likelihood_value", "30 %"),
        ("likelihood_value", "0.01 per year"),
        ("likelihood_value (per year)", "0.01"),
        ("likelihood_value per year", "0.01"),
        ("likelihood_value [1/h]", repr(0.01 / 8760)),
        ("likelihood_value (FIT)", repr(1e7 / 8760)),
    ],
)
def test_a_frequency_comes_to_the_exposure(header, cell):
    assert before(total(f"severity_value,{header}\n1,{cell}\n", OFTEN))["total"] == near(0.3)


@pytest.mark.parametrize(("exposure", "expected"), [("1 y", 0.01), ("30 y", 1 - 0.99**30)])
def test_a_probability_comes_to_the_exposure(exposure, expected):
    log = "severity_value,likelihood_value (per year)\n1,0.01\n"
    assert before(total(log, f'exposure = "{exposure}"'))["total"] == near(expected)


def test_a_time_cannot_come_to_a_journey():
    log = "severity_value,likelihood_value (per year)\n1,0.01\n"
    assert "`exposure`" in refusal(total, log, 'exposure = "1 journey"')


def test_a_study_without_an_exposure_takes_that_of_its_numbers():
    result = total(NUMBERS + "1,1,0.5 per year\n2,1,1e-4 /h\n", 'likelihood = "frequency"')
    assert (result.data["exposure"], before(result)["total"]) == ("1 y", near(1.376))
    assert codes(result) == []
    mixed = total("severity,likelihood,likelihood_value\nIV,E,\nIV,,1e-7 per year\n", BOOK)
    assert "exposure-assumed" in codes(mixed)


def test_a_system_without_an_exposure_takes_that_of_its_parts_numbers():
    study("summation", "", "car/study.toml", hazards=NUMBERS + "1,1,0.5 per year")
    system = write("s.toml", 'kind = "summation"\nparts = [{ study = "car/study.toml" }]')
    assert railrisk.total_risk(system).data["exposure"] == "1 y"


@pytest.mark.parametrize(("keys", "expected"), [(OFTEN, 0.03), (HOURLY, 1e-3)])
def test_a_bare_new_likelihood_takes_the_worse_reading(keys, expected):
    log = "id,severity_value,likelihood_value (per year)"
    result = total(f"{log},likelihood_value_after\n1,1,100,0.001\n", keys)
    assert (after(result)["total"], "time-unclear" in codes(result)) == (near(expected), True)
    mitigations = "mitigation,hazard,cost,likelihood_value_after\nm,1,1,0.001\n"
    result = total(f"{log}\n1,1,100\n", keys + "budget.money = 1", mitigations=mitigations)
    assert result.data["budget"]["least_risk"]["total"] == near(expected)
    assert "time-unclear" in codes(result)


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("severity_value", "$2500000"),
        ("Loss (USD M)", "2.5"),
        ("Loss ($k)", "2500"),
        ("severity_value", "2.5 MUSD"),
        ("severity_value (fatalities)", "0.25"),
        ("severity_value", "0.25 fatalities"),
        ("severity_value,unit", "2500,kUSD"),
        ("severity_value,unit", "0.25,Fatalities"),
    ],
)
def test_a_severity_comes_to_the_main_unit_and_a_bare_new_one_follows_it(header, cell):
    keys = BOOK + "equivalences.fatalities = 1e7\n"
    result = total(f"id,likelihood_value,{header}\n1,0.1,{cell}\n", keys)
    assert (column(result.data["totals"], "unit"), before(result)["total"]) == (
        ["USD"],
        near(2.5e5),
    )
    half = float(cell.lstrip("$").replace(",", " ").split()[0]) / 2
    log = f"id,likelihood_value,severity_value_after,{header}\n1,0.1,{half},{cell}\n"
    assert after(total(log, keys))["total"] == near(1.25e5)
    mitigations = f"mitigation,hazard,cost,severity_value_after\nm,1,1,{half}\n"
    log = f"id,likelihood_value,{header}\n1,0.1,{cell}\n"
    budget = total(log, keys + "budget.money = 1", mitigations=mitigations).data["budget"]
    assert budget["least_risk"]["total"] == near(1.25e5)


def test_a_new_severity_may_have_a_unit_of_its_own():
    keys = BOOK + "equivalences.fatalities = 1e7\n"
    log = "severity_value (fatalities),likelihood_value,severity_value_after (kUSD)\n2,0.1,400\n"
    assert after(total(log, keys))["total"] == near(4e4)
    assert "row before mitigation" in refusal(total, log.replace("kUSD", "kEUR"), keys)
    bare = "severity_value,likelihood_value,severity_value_after (kEUR)\n500000,0.01,400\n"
    assert after(total(bare))["total"] == near(4000)


def test_a_candidate_states_its_own_time_and_its_costs_their_multiple():
    mitigations = "mitigation,hazard,Cost (kEUR),likelihood_value_after (per year)\nm,1,2,1e-4\n"
    keys = HOURLY + criterion(unit="FWI", limit=2e-4)
    budget = total(NUMBERS + "1,1,1e-6", keys, mitigations=mitigations).data["budget"]
    assert (budget["cheapest"]["cost"], budget["currency"]) == (2000, "EUR")
    assert budget["cheapest"]["total"] == near(1e-4 / 8760)


def test_the_older_editions_words():
    result = total("Frequency,Severity\nRemote,Negligible\nIncredible,Critical\n", HOURLY)
    assert column(result.data["hazards"], "likelihood") == ["rare", "highly improbable"]
    assert column(result.data["hazards"], "severity") == ["insignificant", "critical"]


def test_a_later_assessment_in_further_columns_is_reported_and_can_be_named():
    write("h.csv", "ID,Likelihood,Severity,New Likelihood\nH1,rare,critical,frequent\n")
    result = railrisk.total_risk("h.csv", matrix="en50126")
    assert any("New Likelihood" in one.message for one in result.findings if one.is_open_doubt)
    keys = 'file = "h.csv"\ncolumns.likelihood_after = "New Likelihood"'
    named = write("s.toml", f'kind = "summation"\n{HOURLY}[tables.hazards]\n{keys}')
    assert after(railrisk.total_risk(named))["level"] == "intolerable"


def test_carried_columns_stay_with_their_rows():
    write(
        "h.csv", "id,severity_value,likelihood_value,Owner,risk\n1,1,0.1,Depot,=low\n2,2,0.1,,x\n"
    )
    study("summation", "", "car/study.toml", hazards=NUMBERS + "1,1,0.1")
    keys = 'parts = [{ study = "car/study.toml" }]\n[tables.hazards]\nfile = "h.csv"\n'
    keys += 'carry = ["Owner", "risk"]'
    result = railrisk.total_risk(write("s.toml", f'kind = "summation"\n{keys}'))
    assert [row["carried"]["Owner"] for row in result.data["hazards"]] == ["Depot", "", ""]
    result.write("out.csv")
    first = read_csv("out.csv")[0]
    assert (first["Owner"], first["risk"], "low" in first["risk (carried)"]) == (
        "Depot",
        "0.1",
        True,
    )
    assert "Depot =low" in report_text(result)


@pytest.mark.parametrize(
    ("matrix", "rows", "levels"),
    [
        (
            "5x5",
            "1,1\nminor,Possible\n5,2\nCatastrophic,almost certain",
            "low medium high very high",
        ),
        ("3x3", "L,low\nMedium,M\nhigh,2", "low medium high"),
    ],
)
def test_totals_on_a_general_matrix_are_said_to_be_relative(matrix, rows, levels):
    result = railrisk.total_risk(write("h.csv", f"impact,likelihood\n{rows}"), matrix=matrix)
    assert " ".join(column(result.data["hazards"], "level")) == levels
    assert (result.data["relative"], result.data["totals"][0]["relative"]) == (True, True)
    assert "relative" in result.table()["unit"][0]
    assert "The total is relative." in report_text(result)


@pytest.mark.parametrize(
    ("new", "expected", "found"),
    [(1.2, 1.2e6, True), (24, 24e6, True), (25, 25e3, True), (400_000, 4e5, False)],
)
def test_a_bare_new_severity_beside_a_cell_with_a_multiple(new, expected, found):
    result = total(f"severity_value,severity_value_after,likelihood_value\n$2.5M,{new},1\n")
    assert (after(result)["total"], "multiple-unclear" in codes(result)) == (near(expected), found)


def test_a_multiple_under_unit_stands_where_the_study_has_no_unit():
    log = "unit,severity_value,likelihood_value\nkEUR,2,0.1\nEUR,3000,0.1\n"
    result = total(log, 'exposure = "1 y"' + criterion(unit="kEUR"))
    assert (column(result.data["totals"], "unit"), before(result)["total"]) == (["kEUR"], near(0.5))


def test_a_part_in_thousands_counts_in_its_system():
    study("summation", 'unit = "kEUR"', "car/study.toml", hazards=NUMBERS + "1,2,0.1")
    result = total(NUMBERS + "1,5,0.1", 'unit = "EUR"\nparts = [{ study = "car/study.toml" }]')
    assert (before(result)["total"], codes(result)) == (near(200.5), [])


@pytest.mark.parametrize("keys", [HOURLY, ""])
def test_the_advice_for_numbers_under_a_labels_header_works(keys):
    log = "severity_value,Frequency (per year)\n1,0.01\n"
    (line,) = re.findall(r"columns = \{.*?\}", refusal(total, log, keys))
    table = f'[tables.hazards]\nfile = "hazards.csv"\n{line}'
    result = railrisk.total_risk(write("s.toml", f'kind = "summation"\n{keys}{table}'))
    assert before(result)["total"] == near(0.01 / 8760 if keys else 0.01)


EVENT = "event,probability,source\ne,1e-4,Log 1\n"
PROTOCOL = (
    "protocols.p = { days_per_year = 100, trigger = 0.01, persons = 2, presence = 0.5, "
    "hit = 0.1, usage = 1 }\n"
)


@pytest.mark.parametrize(("exposure", "doubted"), [("30 y", True), ("1 y", False)])
def test_a_unit_beside_demands_or_a_label_is_doubted_unless_it_is_the_exposure(exposure, doubted):
    keys = f'likelihood = "frequency"\nexposure = "{exposure}"\n'
    log = "severity_value,likelihood_from,demands,likelihood_unit\n1,e,1000,per year\n"
    assert ("unit-without-value" in codes(total(log, keys, events=EVENT))) is doubted
    log = "severity,likelihood,likelihood_unit\nII,C,per year\n"
    labelled = total(log, f'{BOOK}\nexposure = "{exposure}"\n')
    assert ("unit-without-value" in codes(labelled)) is doubted


@pytest.mark.parametrize(
    ("source", "new", "doubted"),
    [
        ("e,1000", "5e-5", True),
        ("p,", "0.05", True),
        ("e,1", "5e-5", False),
        ("p,", "0.05 per year", False),
    ],
)
def test_a_bare_likelihood_in_place_of_demands_or_years_is_doubted(source, new, doubted):
    head = "id,severity_value,likelihood_from,demands"
    keys = OFTEN + PROTOCOL
    result = total(f"{head},likelihood_value_after\n1,1,{source},{new}\n", keys, events=EVENT)
    assert ("scope-unclear" in codes(result)) is doubted
    mitigations = f"mitigation,hazard,cost,likelihood_value_after\nm,1,1,{new}\n"
    log = f"{head}\n1,1,{source}\n"
    result = total(log, keys + "budget.money = 1", events=EVENT, mitigations=mitigations)
    assert ("scope-unclear" in codes(result)) is doubted


@pytest.mark.parametrize(
    ("header", "old", "new", "expected", "doubted"),
    [
        ("severity_value", "€1.2m", "800", 800_000, True),
        ("severity_value", "€1.2m", "250000", 250_000, False),
        ("severity_value (kEUR)", "2 MEUR", "500", 500_000, False),
        ("severity_value (kEUR)", "2 MEUR", "1.5", 1_500_000, True),
    ],
)
def test_a_bare_new_severity_loses_no_multiple(header, old, new, expected, doubted):
    log = f"{header},likelihood_value,severity_value_after\n{old},1,{new}\n"
    result = total(log, 'unit = "EUR"')
    assert after(result)["total"] == near(expected)
    assert ("multiple-unclear" in codes(result)) is doubted


def test_a_protocol_multiplies_all_its_factors_over_the_years():
    keys = PROTOCOL.replace("usage = 1", "usage = 0.8")
    result = total("severity_value,likelihood_from\n1,p\n", OFTEN + keys)
    assert before(result)["total"] == near(100 * 0.01 * 30 * 0.8 * 2 * 0.5 * 0.1)


def test_a_stated_time_converts_its_own_row_beside_a_bare_one():
    result = total(NUMBERS + "1,1,0.01 per year\n2,1,0.5\n", OFTEN)
    assert before(result)["total"] == near(0.3 + 0.5)


@pytest.mark.parametrize(
    "log",
    [
        "severity_value,unit,likelihood_value\n400,kEUR,0.1\n900,,0.1\n",
        "severity_value,unit,likelihood_value\n2,fatalities,0.1\n900,-,0.1\n",
        "severity_value,likelihood_value,likelihood_unit\n1,2,per month\n1,900,\n",
    ],
)
def test_a_gap_in_the_logs_own_columns_of_units_is_doubted(log):
    assert "gives none for '900'" in messages(total(log, OFTEN + 'unit = "EUR"'), "unit-unclear")


@pytest.mark.parametrize(
    ("old", "keys", "doubted"), [("10", OFTEN, True), ("80 %", OFTEN, False), ("0.8", "", False)]
)
def test_a_new_frequency_in_per_cent_may_be_a_share_of_the_old(old, keys, doubted):
    log = f"severity_value,likelihood_value,likelihood_value_after\n1,{old},50 %\n"
    assert ("share-as-frequency" in codes(total(log, keys))) is doubted


def test_so_may_a_candidates():
    candidates = "mitigation,hazard,cost,likelihood_value_after\nFence,H1,5,50 %\n"
    result = total("id,severity_value,likelihood_value\nH1,1,10\n", OFTEN, mitigations=candidates)
    assert "'50 %'" in messages(result, "share-as-frequency")


@pytest.mark.parametrize(
    ("hazard", "effect", "doubted"),
    [
        ("H1", "likelihood_value_after", True),
        ("Hit", "likelihood_value_after", False),
        ("H1", "likelihood_factor", False),
    ],
)
def test_a_candidates_likelihood_for_one_outcome_may_be_its_own(hazard, effect, doubted):
    log = "id,split,outcome_share,severity_value,likelihood_value\nH1,Hit,0.1,9,2\nH2,Hit,0.9,1,2\n"
    candidates = f"mitigation,hazard,cost,{effect}\nFence,{hazard},5,0.1\n"
    assert ("lone-outcome" in codes(total(log, OFTEN, mitigations=candidates))) is doubted


@pytest.mark.parametrize(
    "words",
    ["No cascade", "not cascading", "None identified", "Not expected", "Not part of a cascade"],
)
def test_rows_that_deny_a_cascade_all_count(words):
    log = f"severity_value,likelihood_value,cascade\n100,1,{words}\n200,1,{words}\n"
    assert before(total(log, OFTEN))["total"] == near(300)


@pytest.mark.parametrize(("name", "doubts"), [("yes", 2), ("Derailment", 0)])
def test_a_yes_under_split_names_no_event(name, doubts):
    log = f"id,severity_value,likelihood_value,split\nA,1,0.4,{name}\nB,2,0.4,{name}\nC,1,0.1,no\n"
    assert codes(total(log, 'unit = "EUR"\nexposure = "1 y"\n')).count("split-unnamed") == doubts


def test_a_y_is_a_yes_beside_longer_words_too():
    log = "severity_value,likelihood_value,cascade\n1000,0.1,Y\n2000,0.1,Y\n500,0.1,Maybe\n"
    result = total(log, 'unit = "EUR"\nexposure = "1 y"\n')
    assert "'Y' names no cascade" in messages(result, "cascade-unnamed")
    assert "cascade-counted-once" not in codes(result)
