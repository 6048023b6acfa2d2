"""Ordinary ways of writing that look like something else: none is misread in silence."""

import pytest
from support import near, refusal
from support_gate import Opened, one_value

from railrisk.inputs import gate


@pytest.mark.parametrize("kind", [gate.Rate(), gate.Likelihood()])
@pytest.mark.parametrize(
    ("header", "cell", "keys", "per_hour"),
    [
        ("value", "every 5 min", "", 12),
        ("value", "Once every 2 days", "", 1 / 48),
        ("value", "once a day", "", 1 / 24),
        ("value (hours between failures)", "1e8", "", 1e-8),
        ("value (years between events)", "2 per year", "", 2 / 8760),
        ("value (MTBF)", "6", 'units = { value = "min between events" }', 10),
        ("Interval", "every 10 h", 'columns = { value = "$B" }', 0.1),
        ("FreqPerDay", "48", 'columns = { value = "$B" }', 2),
    ],
)
def test_a_time_between_events_is_the_reverse_of_a_rate(kind, header, cell, keys, per_hour):
    values, opened = one_value(kind, header, cell, keys)
    assert values.get(0) == near(per_hour)
    assert opened.codes == []


@pytest.mark.parametrize("cell", ["in 5 years", "per 5 years"])
def test_a_unit_does_not_close_round_its_number(cell):
    assert cell in refusal(one_value, gate.Rate(), "value", cell)


def test_no_time_between_events_is_no_rate():
    assert "too large" in refusal(one_value, gate.Rate(), "value (h between events)", "0")


@pytest.mark.parametrize("header", ["MTBF (h)", "Demand interval (h)", "Return period (h)"])
def test_a_header_that_names_an_interval_is_asked_about_and_the_advice_works(header):
    named = 'columns = { value = "$B" }\n'
    advice = 'units = { value = "h between events" }'
    assert advice in refusal(one_value, gate.Rate(), header, "0.1", named)
    values, opened = one_value(gate.Rate(), header, "0.1", named + advice)
    assert values.get(0) == near(10)
    assert opened.codes == []


@pytest.mark.parametrize(("header", "keys"), [("value (h)", ""), ("value", 'units.value = "h"')])
def test_a_bare_time_over_rates_is_a_doubt_until_the_study_says_which_way(header, keys):
    values, opened = one_value(gate.Rate(), header, "0.1", keys)
    assert values.get(0) == near(0.1)
    assert opened.codes == ["unit-unclear"]
    assert one_value(gate.Rate(), header, "0.1", 'units.value = "per h"')[1].codes == []


@pytest.mark.parametrize(
    ("kind", "header", "codes"),
    [
        (gate.Likelihood(), "Events in last 5 years", ["unit-unclear"]),
        (gate.Likelihood(), "Frequency ph", ["unit-unclear"]),
        (gate.Likelihood(), "Häufigkeit pro Tag", ["unit-unclear"]),
        (gate.Loss(["EUR"]), "Loss log10", ["unit-unclear"]),
        (gate.Measurement("mm"), "Twist in", ["unit-unclear"]),
        (gate.Likelihood(), "How often it happens", []),
        (gate.Loss(["EUR"]), "Loss from the hazard log", []),
    ],
)
def test_words_outside_brackets_that_may_be_a_unit_are_reported(kind, header, codes):
    assert one_value(kind, header, "2", 'columns = { value = "$B" }')[1].codes == codes


@pytest.mark.parametrize(
    ("kind", "codes"), [(gate.Likelihood(), ["unit-unclear"]), (gate.Rate(), [])]
)
def test_a_title_that_says_hourly_matters_where_a_bare_number_is_not(kind, codes):
    role = gate.Role("value", kind)
    opened = Opened("Frequencies are hourly\nname,value\nA,1e-4\n", role)
    opened.read(role)
    assert opened.codes == codes


@pytest.mark.parametrize(
    ("kind", "header", "cell", "keys", "expected", "codes"),
    [
        (gate.Money(), "value", "€ 5.000", "", 5, ["unit-unclear"]),
        (gate.Loss(["EUR"]), "value", "5.000", "", 5, ["unit-unclear"]),
        (gate.Loss(["EUR"]), "value", "5.000", 'decimal = ","', 5000, []),
        (gate.Loss(["EUR"]), "value", "5.000", 'decimal = "."', 5, []),
        (gate.Loss(["EUR"]), "value (MEUR)", "1.250", "", 1.25e6, []),
        (gate.Loss(["FWI"]), "value", "1.250", "", 1.25, []),
    ],
)
def test_money_with_three_decimals_may_be_thousands(kind, header, cell, keys, expected, codes):
    values, opened = one_value(kind, header, cell, keys)
    assert values.get(0) == near(expected)
    assert opened.codes == codes


@pytest.mark.parametrize(
    ("text", "stands"),
    [
        ("Draft", False),
        ("Unproven", False),
        ("Partially", False),
        ("[insert reference]", False),
        ("Planned Q3 2027", False),
        ("Requested from supplier", False),
        ("Type test failed", False),
        ("Claim rejected by the assessor", False),
        ("Insufficient separation", False),
        ("[12]", True),
        ("Planned maintenance records", True),
        ("Draft gear test report 4", True),
        ("A failed channel cannot drive the other", True),
    ],
)
def test_a_status_or_a_prompt_supports_nothing(text, stands):
    assert gate.is_argument(text, ["independent", "separate"]) == stands


def places(header, *cells, keys=""):
    role = gate.Role("value", gate.Position("km"), required=True)
    rows = "".join(f"S{row}\t{cell}\n" for row, cell in enumerate(cells))
    table = Opened(f"name\t{header}\n{rows}", role, keys=keys)
    return table.read(role).tolist(), table


@pytest.mark.parametrize("other", ["12m 20ch", "12 mi", "12m 440yd", "40 ch"])
def test_an_m_among_miles_is_not_taken_as_metres(other):
    assert "may be in miles or in metres" in refusal(places, "value", other, "12m")
    assert places("value", other, "12 mi")[0][1] == near(19.312128)
    assert places("value", other, "12 metres")[0][1] == near(0.012)


def test_miles_whose_decimals_may_be_yards_are_a_doubt_that_the_study_settles():
    assert places("value (mi)", "12.1320", "13.0440")[1].codes == ["unit-unclear"]
    assert places("value (mi)", "12.1320", "13.5")[1].codes == []
    for unit, miles in (("mi.yd", 12.75), ("mi", 12.132)):
        values, table = places("value (mi)", "12.1320", keys=f'units = {{ value = "{unit}" }}')
        assert (values, table.codes) == ([near(miles * 1.609344)], [])


@pytest.mark.parametrize("header", ["value (x10-3 per year)", "value x10-3 per year"])
def test_a_power_in_a_header_need_not_be_raised(header):
    values, _ = one_value(gate.Rate(), header, "2", 'columns = { value = "$B" }')
    assert values.tolist() == [near(2e-3 / 8760)]


def test_a_power_that_has_sunk_into_its_base_is_no_number():
    assert "no unit that is known" in refusal(one_value, gate.Rate(), "value (per 109 h)", "2")


@pytest.mark.parametrize(("last", "codes"), [("13.61", ["unit-unclear"]), ("13.85", [])])
def test_a_mileage_whose_decimals_may_be_chains_is_a_doubt(last, codes):
    _, table = places("Mileage", "12.20", last, keys='columns = { value = "Mileage" }')
    assert table.codes == codes


def test_measurements_in_two_units_are_settled_as_their_refusal_says():
    role = gate.Role("value", gate.Measurement())
    content = "name,value\nA,120 km/h\nB,70 mph\n"
    line = 'units = { value = "km/h" }'
    assert line in refusal(Opened(content, role).read, role)
    assert Opened(content, role, keys=line).read(role).tolist() == [120, near(70 * 1.609344)]


@pytest.mark.parametrize("kind", [gate.Rate(), gate.Likelihood()])
@pytest.mark.parametrize(
    ("header", "doubted"),
    [
        ("Semi-annual frequency", True),
        ("Half yearly frequency", True),
        ("Frequency bi-weekly", True),
        ("Frequency 2019-2023", True),
        ("Mean annual frequency", False),
        ("Frequency 2019-2023 (per year)", False),
    ],
)
def test_whatever_may_change_the_period_of_a_header_is_a_doubt(kind, header, doubted):
    _, table = one_value(kind, header, "2", 'columns = { value = "$B" }')
    assert table.codes == ["unit-unclear"] * doubted


@pytest.mark.parametrize(
    ("row", "doubts"),
    [
        ("Total depot,300", 1),
        ("Depot subtotal,350", 1),
        ("Total loss of power,310", 0),
        ("D,300", 0),
    ],
)
def test_a_row_that_speaks_of_a_total_and_is_one_is_a_doubt(row, doubts):
    role = gate.Role("value", gate.Number())
    table = Opened(f"name,value\nA,50\nB,100\nC,200\n{row}\nE,1\n", role)
    assert (len(table.names), table.codes) == (5, ["statistic-counted"] * doubts)


@pytest.mark.parametrize(("header", "time"), [("MTBF", "hours"), ("Return period", "years")])
def test_the_advice_for_times_between_events_says_which_time_it_takes(header, time):
    said = refusal(one_value, gate.Rate(), header, "50000", 'columns = { value = "$B" }')
    assert f'If they are times in {time}: Set units = {{ value = "{time} between' in said


def test_a_time_under_an_unknown_unit_is_not_simply_advised_to_be_hours():
    said = refusal(one_value, gate.Duration(), "value (Tage)", "2")
    assert "'Tage' is no known unit" in said
    assert "If that is hours" in said


def test_a_unit_cost_is_not_the_whole_cost_in_silence():
    _, table = one_value(gate.Money(), "Unit cost", "900", 'columns = { value = "Unit cost" }')
    assert table.codes == ["unit-unclear"]


@pytest.mark.parametrize(
    ("dates", "doubts"),
    [
        (["25/09/2026", "2026-03-09"], 1),
        (["09/25/2026", "2026-03-09"], 1),
        (["25/09/2026", "2026-03-19", "2026-03-09"], 0),
        (["25/09/2026", "02/09/2026", "2026-03-09"], 0),
        (["2026-03-09"], 0),
    ],
)
def test_dates_that_a_spreadsheet_has_half_converted_are_a_doubt(dates, doubts):
    role = gate.Role("day", gate.Date())
    table = Opened("name,day\n" + "".join(f"A,{day}\n" for day in dates), role)
    table.read(role)
    assert table.codes == ["dates-unclear"] * doubts


def test_a_second_number_in_a_cell_is_no_multiple():
    assert "is not a number" in refusal(one_value, gate.Money(), "value", "100 1000")


def test_per_cent_is_advised_only_where_the_header_says_nothing_else():
    role = gate.Role("value", gate.Fraction())
    line = 'units = { value = "%" }'
    assert line in Opened("name,value\nA,20\n", role).table.per_cent_advice(role)
    assert Opened(None, role, keys=line).read(role).tolist() == [0.2]
    advice = Opened("name,value (1 in)\nA,20\n", role).table.per_cent_advice(role)
    assert "'1 in'" in advice
    assert line not in advice
