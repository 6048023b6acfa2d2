"""What real exports hold beside the plain case: none of it makes track look better in silence."""

import pytest
from support import codes, column, messages, rank, refusal, write

TWIST = 'factors.twist = { per = "1 km", limits = [1, 3, 6] }\n'
CUT = f'section_length = "1 km"\n{TWIST}'
PERIOD = "period = { from = 2026-01-01, to = 2026-06-30 }\n"
QUARTER_MILES = """
section_length = "0.25 mi"
factors.twist = { per = "section", limits = [1, 2, 3] }
"""
SCREENING = """
[screening.main]
passenger_speed = 100
freight_speed = "n/a"
maintenance_cost = "n/a"
tonnage = "n/a"
residual_life = 5
"""


def worst(result):
    return {row["section"]: row["worst"] for row in result.data["sections"]}


@pytest.mark.parametrize("stated", ["start", "end"])
def test_the_unit_of_one_end_holds_for_the_other(stated):
    write("r.csv", "start,end,factor\n12.0500,12.1000,twist\n")  # 12.28 to 12.57 miles
    keys = f'tables.records = {{ file = "r.csv", units.{stated} = "mi.yd" }}'
    assert list(worst(rank(QUARTER_MILES + keys))) == ["12.25-12.5", "12.5-12.75"]


@pytest.mark.parametrize("header", ["start (m),end", "start,end (m)"])
def test_a_unit_in_one_header_holds_for_both_ends_in_every_table(header):
    result = rank(
        TWIST + "factors.level.limits = [1, 2, 3]",
        sections=f"section,{header}\nA,1000,1500\n",
        records=f"{header},factor\n1100,1200,twist\n",
        inspections=f"{header}\n1000,1450\n",
        measurements=f"{header},level\n1000,1500,2\n",
    )
    (section,) = result.data["sections"]
    assert (section["start"], section["end"], section["inspected"]) == (1, 1.5, 0.9)
    assert section["colours"] == {"twist": "yellow", "level": "orange"}


def test_an_unreadable_start_does_not_take_the_unit_from_the_others():
    write("r.csv", "start,end (m),factor\nbridge,1200,twist\n100,200,twist\n")
    assert refusal(rank, CUT + 'tables.records = "r.csv"').count("'bridge'") == 1
    result = rank(CUT + 'tables.records = { file = "r.csv", unreadable = "skip" }')
    assert worst(result) == {"0-1": "yellow", "1-2": "green"}
    assert column(result.data["sections"], "incomplete") == [False, True]


@pytest.mark.parametrize(("unit", "red"), [("mi", "B"), ("km", "A")])
def test_bare_positions_beside_sections_in_another_unit_than_the_study(unit, red):
    write("r.csv", "position,factor\n17,twist\n")
    sections = "section,start (mi),end (mi)\nA,10,11\nB,11,20\n"
    assert "are in mi" in messages(
        rank(TWIST + 'tables.records = "r.csv"', sections=sections), "unit-unclear"
    )
    table = f'tables.records = {{ file = "r.csv", units.position = "{unit}" }}'
    settled = rank(TWIST + table, sections=sections)
    assert "unit-unclear" not in codes(settled)
    assert [row["section"] for row in settled.data["sections"] if row["records"]] == [red]


def test_a_table_without_a_unit_beside_one_in_miles_and_chains():
    write("r.csv", "position,factor\n12.10,twist\n")
    write("i.csv", "start,end\n12.00,12.20\n")
    keys = QUARTER_MILES + 'tables.records = { file = "r.csv", units.position = "mi.ch" }\n'
    result = rank(keys + 'tables.inspections = "i.csv"')
    assert "r.csv are in mi.ch" in messages(result, "unit-unclear")
    settled = rank(keys + 'tables.inspections = { file = "i.csv", units.start = "mi.ch" }')
    assert (codes(settled), column(settled.data["sections"], "inspected")) == ([], [1])


@pytest.mark.parametrize(
    ("length", "positions", "doubted"),
    [
        ("1 km", [12100.5, 12200], True),
        ("1 km", [2100, 2200], True),
        ("200 m", [12.1, 45.3], True),
        ("1 km", [9100.4, 9101], False),
        ("1 km", [12, 13], False),
        ("200 m", [120, 450], False),
        ("200 m", [120.5, 4500], False),
    ],
)
def test_positions_that_seem_to_be_in_another_unit(length, positions, doubted):
    records = "position,factor\n" + "".join(f"{position},twist\n" for position in positions)
    result = rank(CUT.replace("1 km", length, 1), records=records)
    assert ("positions-out-of-scale" in codes(result)) == doubted


@pytest.mark.parametrize("blank", ["1899-12-30", "1900-01-01", "1970-01-01", "9999-12-31"])
def test_a_date_that_stands_for_a_blank_counts_in_the_period(blank):
    records = f"position,factor,date\n0.1,twist,{blank}\n1.1,twist,2026-02-02\n"
    result = rank(CUT + PERIOD, records=records)
    assert worst(result) == {"0-1": "yellow", "1-2": "yellow"}
    assert "no-date" in codes(result)


def test_records_after_the_period_are_reported():
    records = "position,factor,date\n0.1,twist,2026-06-30\n0.2,twist,2026-07-01\n"
    assert "period: 1 record" in messages(rank(CUT + PERIOD, records=records), "later-records")


def test_a_track_that_the_records_never_name_is_doubted_unless_it_was_inspected():
    tables = {
        "sections": "section,line,start,end\nA,Main,0,1\nB,Main,1,2\nC,Branch,0,1\n",
        "records": "line,position,factor\nMain,0.5,twist\n",
    }
    assert "on line Branch, so" in messages(rank(TWIST, **tables), "track-without-records")
    assert codes(rank(TWIST, inspections="line,start,end\nMain,0,2\nBranch,0,1\n", **tables)) == []


def test_records_of_a_factor_that_is_read_from_a_column():
    tables = {
        "sections": "section,start,end,gauge\nA,0,1,green\n",
        "records": "position,factor\n0.1,twist\n0.2,gauge\n",
    }
    assert "'gauge' is read from its column" in refusal(rank, TWIST, **tables)
    assert "'gauge'" in messages(rank(TWIST + 'ignore = ["*"]', **tables), "code-resembles-factor")


@pytest.mark.parametrize(("found", "doubted"), [(["TW2"], True), (["TW2", "TW22"], False)])
def test_a_mistyped_code_beside_a_wildcard(found, doubted):
    keys = CUT.replace("per =", 'codes = ["TW1", "TW22"], per =') + 'ignore = ["*"]'
    records = "position,factor\n0,TW1\n" + "".join(f"0,{code}\n" for code in found)
    assert ("code-resembles-factor" in codes(rank(keys, records=records))) == doubted


def test_a_consequence_column_that_no_factor_uses():
    write("r.csv", "position,factor,Severity\n0.1,twist,urgent\n")
    assert "'Severity'" in messages(rank(CUT + 'tables.records = "r.csv"'), "column-ignored")
    assert codes(rank(CUT + 'tables.records = { file = "r.csv", unused = ["Severity"] }')) == []


def test_a_record_without_a_class_counts_in_every_class_and_as_one_defect():
    keys = CUT.replace("[1, 3, 6]", "{ alert = [1, 3, 6], urgent = [1, 2, 9] }")
    records = "position,factor,consequence,count\n0.1,twist,,2\n0.2,twist,alert,1\n1,twist,TBD,1\n"
    result = rank(keys, records=records)
    shown = result.table()[["twist_alert_value", "twist_urgent_value", "records"]]
    assert shown.to_numpy().tolist() == [[3, 2, 3], [1, 1, 1]]
    assert codes(result) == ["no-consequence"] * 2


@pytest.mark.parametrize(
    ("name", "doubted"), [("Both", True), ("1+2", True), ("1 and 2", True), ("1/3", False)]
)
def test_a_name_that_means_several_tracks(name, doubted):
    records = f"track,position,factor\n1,0,twist\n2,0,twist\n{name},0,twist\n"
    assert ("joint-track" in codes(rank(CUT, records=records))) == doubted


def test_counts_per_section_among_the_measurements():
    keys = 'section_length = "1 km"\n[factors.dips]\nlimits = [2, 4, 6]\nper = "section"\n'
    measurements = "start,end,dips\n0,0.5,3\n0.5,1,3\n"
    assert "not their sum" in messages(rank(keys, measurements=measurements), "per-unclear")
    assert codes(rank(keys + "per_length = false", measurements=measurements)) == []


def test_one_quantity_in_two_tables_is_read_in_one_unit():
    result = rank(
        "factors.dip.limits = [5, 10, 20]\n" + SCREENING,
        sections="section,start,end,passenger_speed (mph),residual_life,dip (mm)\nA,0,1,120,9,1\n",
        measurements="start,end,passenger_speed (km/h),dip (in)\n0,1,110,1\n",
    )
    (section,) = result.data["sections"]  # 110 km/h are 68 mph, and an inch is 25.4 mm
    assert (section["screening"], section["worst"]) == ("passenger speed too low", "red")


def test_an_overdue_life_is_negative():
    keys = 'factors.residual_life = { worse = "less", limits = [9, 5, 0] }\n' + SCREENING
    result = rank(keys, sections="section,passenger_speed,residual_life\nA,120,-2\n")
    (section,) = result.data["sections"]
    assert (section["screening"], section["worst"]) == ("residual life too low", "red")


@pytest.mark.parametrize(("start", "doubted"), [(303, True), (3, False)])
def test_a_stretch_that_ends_at_zero(start, doubted):
    stretches = f"start,end,level\n301,302,0\n{start},0,0\n"
    result = rank(
        CUT + "factors.level.limits = [1, 2, 3]",
        records="position,factor\n301.5,twist\n",
        inspections=stretches.replace(",level", "").replace(",0\n", "\n"),
        measurements=stretches,
    )
    assert codes(result).count("stretch-from-zero") == (2 if doubted else 0)


@pytest.mark.parametrize("cell", ["-", "TBD", "ultrasonic", '"all except gauge, twist"'])
def test_a_run_whose_factors_are_not_understood_covers_none(cell):
    runs = f"start,end,factors\n0,1,\n1,2,{cell}\n"
    result = rank(CUT, records="position,factor\n0.5,twist\n", inspections=runs)
    assert worst(result) == {"0-1": "yellow", "1-2": None}
    assert "run-factors-unknown" in codes(result)


def test_a_run_with_a_blank_end_covers_nothing():
    runs = "start,end\n0,0.5\n0.5,\n"
    result = rank(CUT, records="position,factor\n0.5,twist\n", inspections=runs)
    assert column(result.data["sections"], "inspected") == [0.5]
    assert "Without a length: 1 run" in messages(result, "run-covers-nothing")


def test_records_that_name_their_section_on_several_lines():
    sections = "line,section,length\nMain,A,1\nBranch,B,1\n"
    result = rank(TWIST, sections=sections, records="section,factor\nA,twist\nB,twist\n")
    assert (worst(result), codes(result)) == ({"A": "yellow", "B": "yellow"}, [])
    records = "line,section,factor\nBranch,A,twist\nBranch,B,twist\n"
    result = rank(TWIST, sections=sections, records=records)
    assert "another line or track" in messages(result, "record-misplaced")
    assert codes(result) == ["record-misplaced"]
    twice = sections.replace(",B,", ",A,")
    assert "is a duplicate of row 2" in refusal(rank, TWIST, sections=twice, records=records)


def test_a_work_that_costs_nothing():
    sections = "section,length,cost,rails\nA,1,5,red\nB,1,0,orange\nC,1,0,green\n"
    result = rank(sections=sections, budget=5)
    assert [(finding.code, finding.subject) for finding in result.findings] == [("free-work", "B")]


@pytest.mark.parametrize("table", ["sections", "measurements"])
def test_a_residual_life_that_is_a_year_is_doubted(table):
    keys = """
    section_length = "1 km"
    factors.wear.limits = [1, 2, 3]
    [screening.main]
    passenger_speed = "n/a"
    freight_speed = "n/a"
    maintenance_cost = "n/a"
    tonnage = "n/a"
    residual_life = 5
    """
    rows = "start,end,wear,residual_life\n0,1,2,150\n1,2,2,2027\n"
    said = messages(rank(keys, **{table: rows}), "life-out-of-scale")
    assert "in 1 row. The first has 2027 years." in said


@pytest.mark.parametrize("role", ["line", "track"])
@pytest.mark.parametrize(
    ("one", "other", "doubted"),
    [
        ("1", "Track 1", True),
        ("Main", "Main line", True),
        ("Down", "Dn", True),
        ("Northern", "Nothern", True),
        ("Northern", "Southern", False),
        ("Up Fast", "Up Slow", False),
        ("Long platform A", "Long platform B", False),
    ],
)
def test_names_that_may_mean_one_line_or_track(role, one, other, doubted):
    records = f"{role},position,factor\n{one},0,twist\n{other},0,twist\n"
    assert ("tracks-alike" in codes(rank(CUT, records=records))) == doubted


@pytest.mark.parametrize("named", ["twist", "twist per 100 m"])
def test_a_headers_length_counts_however_the_study_names_the_column(named):
    keys = (
        f'factors.twist = {{ column = "{named}", per = "1 km", per_length = false, '
        "limits = [1, 3, 6] }"
    )
    result = rank(keys, sections="section,length (km),twist per 100 m\nA,1,0.8\n")
    assert result.table()["twist_value"].tolist() == [pytest.approx(8)]


@pytest.mark.parametrize(
    ("code", "doubted"),
    [("TW1/GA2", True), ("TW1; GA2", True), ("X1 + GA2", True), ("TW1 left", False)],
)
def test_a_cell_with_the_codes_of_two_factors(code, doubted):
    keys = (
        'section_length = "1 km"\nignore = ["X*"]\n'
        'factors.twist = { codes = ["TW*"], limits = [1, 3, 6] }\n'
        'factors.gauge = { codes = ["GA*"], limits = [1, 3, 6] }\n'
    )
    result = rank(keys, records=f"position,factor\n1.2,{code}\n2.3,GA2\n")
    assert ("'gauge'" in messages(result, "several-codes")) == doubted


@pytest.mark.parametrize(
    ("header", "expected"), [("Wear cm", 9), ("wear_inch", 22.86), ("Wear in", None), ("Wear", 0.9)]
)
def test_a_headers_unit_counts_where_the_study_names_the_whole_header(header, expected):
    keys = f'factors.a = {{ column = "{header}", unit = "mm", limits = [1, 2, 3] }}'
    result = rank(keys, sections=f"section,{header}\nA,0.9\n")
    assert result.table()["a_value"].tolist() == [pytest.approx(expected or 0.9)]
    assert ("unit-unclear" in codes(result)) == (expected is None)


@pytest.mark.parametrize(("name", "doubted"), [("Average", True), ("Min", True), ("Minden", False)])
def test_a_last_row_that_may_sum_up_the_others(name, doubted):
    result = rank("factors.a.limits = [3, 5, 7]", sections=f"section,a\nA,6\nB,2\n{name},4\n")
    assert ("statistic-counted" in codes(result)) == doubted


@pytest.mark.parametrize(("name", "doubted"), [("A + B", True), ("All", True), ("A-C", False)])
def test_a_record_that_names_several_sections(name, doubted):
    records = f"section,factor\nA,twist\nB,twist\n{name},twist\n"
    assert ("joint-section" in codes(rank(CUT, records=records))) == doubted


@pytest.mark.parametrize(
    ("names", "doubted"),
    [
        (["North 1", "north 1"], True),
        (["N1", "n1"], True),
        (["N 1", "N1"], True),
        (["Ö1", "ö1"], True),
        (["North 1", "North 2"], False),
        (["N1", "N2"], False),
    ],
)
def test_sections_whose_names_differ_only_in_case_or_spacing(names, doubted):
    sections = "section,rails\n" + "".join(f"{name},green\n" for name in names)
    assert ("sections-alike" in codes(rank(sections=sections))) is doubted


@pytest.mark.parametrize(
    ("text", "doubted"),
    [("twist x6", True), ("twist (6)", True), ("twist 6 off", True), ("twist 3 m", False)],
)
def test_a_count_that_a_pattern_swallows(text, doubted):
    keys = CUT.replace("limits", 'codes = ["twist*"], limits')
    assert (
        "count-in-code" in codes(rank(keys, records=f"position,factor\n1.5,{text}\n"))
    ) is doubted


def test_an_n_a_among_measurements_is_noted_and_may_be_declared_a_blank():
    write("m.csv", "start,end,wear\n0,0.1,0.5\n0.1,1,n/a\n")
    keys = 'section_length = "1 km"\nfactors.wear.limits = [1, 2, 3]\n'
    result = rank(keys + 'tables.measurements = "m.csv"')
    assert "does not apply" in messages(result, "stretch-not-applicable")
    settled = rank(keys + 'tables.measurements = { file = "m.csv", blanks = "n/a" }')
    assert codes(settled) == ["incomplete"]


@pytest.mark.parametrize(
    ("row", "doubted"),
    [("12+300,+350", True), ("12+300,350", True), ("300,12+350", True), ("12+300,12+350", False)],
)
def test_a_bare_end_beside_one_in_two_parts_may_be_shortened(row, doubted):
    result = rank(CUT, records=f"start,end,factor\n{row},twist\n")
    assert ("If it is shortened" in messages(result, "unit-unclear")) == doubted
