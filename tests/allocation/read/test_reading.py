import pytest
from support import allocate, codes, floats, gate, model, near, refusal, report_text, study, write
from support_allocation import run_study, sils, with_parts

import railrisk


def test_names_that_differ_in_case_or_spacing_are_one_with_a_finding():
    result = allocate(
        "Route release,Object Mistake,minor,\nroute  RELEASE,object_mistake,critical,"
    )
    assert result.data["failure_modes"] == [
        {"function": "Route release", "failure_mode": "object mistake", "bthr": 1e-8, "sil": 3}
    ]
    assert codes(result) == ["names-merged"]


def test_all_errors_come_at_once_each_with_its_place():
    scenarios = "function,failure_mode,severity,conditions\n"
    scenarios += "f,a,catastrofic,\nf,a,,\nf,a,minor,1.5\nf,a,minor,0\nf,a,minor,trian\n"
    events = "event,probability,formula\ntrain,0.1,\nx,,y\ny,,x\nz,0,\ntrain,0.2,\nw,0.1,train\n"
    said = refusal(
        railrisk.allocate, study("allocation", "lifetme = 3", scenarios=scenarios, events=events)
    )
    for part in (
        "lifetime is missing",
        "key lifetme: this key is unknown here. Did you mean 'lifetime'?",
        "row 2, column C (severity): 'catastrofic' is not a known severity. "
        "Did you mean 'catastrophic'?",
        "row 3, column C (severity): the severity is blank",
        "row 4, column D (conditions): '1.5'",
        "row 5, column D (conditions): '0'",
        "'trian' is not defined. Did you mean 'train'?",
        "circular: x -> y -> x",
        "events.csv, row 5, column B",
        "defined in row 2 too",
        "'w' needs exactly one of",
    ):
        assert part in said


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ('kind = "ranking"', "railrisk rank"),
        ("format = 3", "Upgrade"),
        ("kind = ", "not valid TOML"),
        ('kind = "allocation"', "key tables"),
    ],
)
def test_a_wrong_study(keys, said):
    assert said in refusal(railrisk.allocate, write("s.toml", keys), lifetime="1y")


def test_events_from_a_tree_are_shared_by_name():
    model(gate("top", "or", "A", "B"), A=0.01, B=0.01)
    events = "event,probability,formula,tree\nA,{},,\nC,0.01,,\nX,,,model.xml\nY,,A | C,\n"
    result = allocate("f,m,critical,X & Y", events=events.format(0.01))
    assert result.data["scenarios"][0]["p_c"] == near(0.01 + 0.99e-4)
    assert {e["event"]: e["used_by"] for e in result.data["events"]} == {
        name: ["f"] for name in "ACXYB"
    }
    assert "Fault trees of the governing" in report_text(result)
    assert "make them agree" in refusal(allocate, "f,m,critical,X", events=events.format(0.02))


@pytest.mark.parametrize("conditions", ["!busy", "idle", "!(sure & counted)", "!tested"])
def test_an_upper_bound_is_refused_under_any_negation(conditions):
    model(
        gate("top", "or", "a"),
        a=f"<periodic-test>{floats(1e-5, 720, 720)}<system-mission-time/></periodic-test>",
    )
    events = """
        event,probability,occurrences,opportunities,rate,duration,formula,tree
        busy,,,,6,90 s,,
        counted,,1,10,,,,
        sure,0.9,,,,,,
        idle,,,,,,!busy,
        tested,,,,,,,model.xml
    """
    assert "upper bound" in refusal(allocate, f"f,m,critical,{conditions}", events=events)
    assert allocate("f,m,critical,!idle", events=events).data["scenarios"][0]["p_c"] == near(0.15)


def test_units_in_the_headers_of_events():
    data = allocate("f,m,critical,a", events="event,rate (per day),duration (min)\na,24,3\n").data
    assert data["events"][0]["probability"] == near(0.05)
    assert "unit" in refusal(allocate, "f,m,critical,a", events="event,rate,duration\na,6,90\n")


@pytest.mark.parametrize(
    ("row", "said"),
    [
        ("f,a,,or,0,,,", "no share"),
        ("f,a,,or,1.5,,,", "no share"),
        ("f,a,,or,0.5,1e-9,,", "Clear one"),
    ],
)
def test_faulty_shares(row, said):
    assert said in refusal(with_parts, row + "\n")


@pytest.mark.parametrize("cells", ["1e-9,0,1e9", "1e-9,,1e9", ",3,", ",,1e9"])
def test_an_achieved_rate_is_stated_or_counted(cells):
    assert "either a rate" in refusal(
        allocate, "f,m,minor,", achieved=f"function,rate,failures,hours\nf,{cells}\n"
    )


def test_the_lifetime_is_needed_only_where_the_result_depends_on_it():
    rows = "function,failure_mode,severity,conditions\nf,m,critical,{}\n"
    for conditions in ("", "1", "always"):
        data = run_study(rows.format(conditions)).data
        assert (data["lifetime_h"], data["scenarios"][0]["p_h"], sils(data)) == (None, None, [3])
    assert sils(run_study(rows.format(0.05), 'method = "ratio"').data) == [2]
    assert "lifetime is missing" in refusal(run_study, rows.format(0.05))
    model(
        gate("top", "or", "a"), a=f"<exponential>{floats(1e-7)}<system-mission-time/></exponential>"
    )
    events = "event,tree\nworn,model.xml\n"
    said = refusal(run_study, rows.format("worn"), 'method = "ratio"', events=events)
    assert "The probability of 'a' depends on it" in said


@pytest.mark.parametrize(
    ("header", "cell"),
    [("THR", "1e-9"), ("THR (FIT)", "1"), ("THR per year", "8.76e-6"), ("thr", "1e-9 /h")],
)
def test_a_stated_thr_in_any_unit(header, cell):
    data = run_study(f"function,failure_mode,severity,{header}\nf,m,critical,{cell}\n").data
    assert data["scenarios"][0]["thr"] == near(1e-9)


@pytest.mark.parametrize(
    ("cells", "said"),
    [
        (",,,", "neither a severity nor a THR"),
        (",TBD,,", "neither a severity nor a THR"),
        (",0,,", "no tolerable hazard rate"),
        (",4,,", "no tolerable hazard rate"),
        ("minor,,0.01,", "needs a `down_time`"),
        ("minor,,0,1 h", "would erase"),
    ],
)
def test_faulty_targets(cells, said):
    rows = f"function,failure_mode,severity,thr,demand,down_time\ng,m,minor,1e-7,,\nf,m,{cells}\n"
    assert said in refusal(run_study, rows)


def test_a_down_time_without_a_demand_is_reported():
    result = run_study("function,failure_mode,severity,down_time\nf,m,minor,5 h\n")
    assert (codes(result), sils(result.data)) == (["down-time-unused"], [2])


@pytest.mark.parametrize("placeholder", ["TBD", "tbc", "?", "open"])
def test_a_placeholder_is_no_source_no_reason_and_no_credit(placeholder):
    result = allocate(
        f"f,object mistake,critical,a\ng,m,critical,{placeholder}",
        events=f"event,probability,source\na,0.5,{placeholder}\n",
        functions=f"function,type,dismissed\nf,command,{placeholder}\n",
    )
    assert {"no-source", "coverage-gap"} <= set(codes(result))
    assert result.data["scenarios"][1]["p_c"] == 1
    assert any("conditions" in finding.where for finding in result.findings)


@pytest.mark.parametrize(
    "reason", ["No harm can follow", "Not used in service", "None of its outputs is vital"]
)
def test_a_reason_may_start_with_a_negation(reason):
    functions = f"function,type,dismissed\nf,command,{reason}\n"
    assert codes(allocate("f,object mistake,minor,", functions=functions)) == []


def test_a_ditto_mark_repeats_the_function():
    assert sils(allocate('f,m,minor,\n"""",n,catastrophic,').data) == [4]


def test_the_worse_label_in_a_cell_counts_and_the_studys_words_come_first():
    assert sils(allocate("f,m,critical (catastrophic if a passenger train),").data) == [4]
    assert sils(allocate("f,m,marginal,", 'labels.marginal = "critical"').data) == [3]


def test_an_events_name_may_start_like_a_number_but_not_be_one():
    events = "event,probability\n2oo3_fails,0.5\n1,0.01\n"
    assert allocate("f,m,minor,2oo3_fails", events=events).data["scenarios"][0]["p_c"] == 0.5
    assert "a number and the name of an event" in refusal(allocate, "f,m,minor,1", events=events)


def test_a_severity_under_consequence_still_counts_beside_a_thr():
    rows = "function,failure_mode,consequence,thr\nf,m,catastrophic,1e-7\ng,m,Collision,1e-7\n"
    assert sils(run_study(rows).data) == [4, 2]


def per(*cells):
    rows = "".join(f"f,m{place},1e-6,TSI,{cell}\n" for place, cell in enumerate(cells))
    return run_study("function,failure_mode,thr,thr_source,per\n" + rows)


def test_a_basis_is_one_name_however_it_is_written():
    result = per("per train", "Trains", "train hour", "hour and train", "train operating hour")
    assert (result.data["functions"][0]["per"], codes(result)) == ("train", [])
    for thing in ("type A crossing", "set of points", "2oo3 unit"):
        assert codes(per(thing)) == []
    assert per("hour", "operating hour", "1/h", "per 1 h").data["functions"][0]["per"] == ""


@pytest.mark.parametrize(
    "cell",
    ["year", "per annum", "crossing-year", "Day", "y", "1000 h", "1000-hour", "1 000 h", "1e9 h"],
)
def test_a_basis_that_is_another_time_is_never_read_as_per_hour(cell):
    assert "names a time" in refusal(per, cell)


@pytest.mark.parametrize(
    "cell",
    ["train-km", "km of line", "demand", "train journey", "Jahr", "p.a.", "100 trains", "widget"],
)
def test_a_basis_that_may_stand_in_place_of_the_hour_is_a_doubt(cell):
    assert codes(per(cell)) == ["basis-not-hourly"]


@pytest.mark.parametrize(
    "cell", ["crossing p.a.", "p.a. crossing", "annual train", "crossing a", "train x 100"]
)
def test_a_thing_with_more_beside_it_may_not_be_hourly(cell):
    assert codes(per(cell)) == ["basis-not-hourly"]


def test_a_basis_that_says_hour_is_no_doubt():
    result = per("widget hour")
    assert (result.data["functions"][0]["per"], codes(result)) == ("widget", [])


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("f; g,m\ng,m", ["name-of-several"]),
        ("f / g,m\nf,m\ng,m", ["name-of-several"]),
        ("f,All modes\nf,m", ["name-of-several"]),
        ("f,m or n\nf,m\nf,n", ["name-of-several"]),
        ("f,all\ng,m", []),
        ("Set and lock,m\nSet,m", []),
    ],
)
def test_a_name_that_covers_others_is_a_doubt(rows, expected):
    assert codes(allocate(rows.replace("\n", ",minor,\n") + ",minor,")) == expected


def test_a_scenario_may_belong_to_several_hazards():
    cells = ["H1; Train overruns", '"H1, h2"', "H2", '"Overrun, then collision"']
    rows = "".join(f"f{place},m,minor,{cell}\n" for place, cell in enumerate(cells))
    data = run_study("function,failure_mode,severity,hazard\n" + rows).data
    assert [row["hazards"] for row in data["requirements"]] == [
        ["H1", "Train overruns"],
        ["H1", "h2"],
        ["h2"],
        ["Overrun, then collision"],
    ]


def test_own_categories_whose_thrs_are_swapped_are_a_doubt():
    keys = "categories = {{ Catastrophic = {}, marginal = 1e-7, fire = 1e-12 }}"
    assert codes(allocate("f,m,marginal,", keys.format(1e-6))) == ["categories-out-of-order"]
    assert codes(allocate("f,m,marginal,", keys.format(1e-7))) == []


def test_beside_the_design_targets_a_milder_accident_states_its_thr():
    rows = "function,failure_mode,severity,thr,thr_source\nf,m,marginal,1e-6,TSI\ng,m,critical,,\n"
    result = run_study(rows, 'categories = "csm"')
    assert (sils(result.data), codes(result)) == ([1, 2], ["category-without-thr"])
    assert "takes no limit" in refusal(run_study, rows, 'categories = "csm"\nlimits.minor = 1e-6')


def test_a_part_may_name_its_function_as_its_parent():
    parts = with_parts("f,a,F,or,,,,\nf,b,,or,,,,\n").data["subfunctions"]
    assert [part["rate"] for part in parts] == near([5e-9, 5e-9])


@pytest.mark.parametrize(
    ("consequence", "doubts"), [("Catastrophic", 1), ("Minor", 0), ("Fall", 0)]
)
def test_a_consequence_that_is_another_category_is_a_doubt(consequence, doubts):
    result = allocate(f"function,failure_mode,severity,consequence\nF,m,minor,{consequence}\n")
    assert codes(result).count("severity-contradicted") == doubts


def test_a_missing_column_is_asked_for_with_every_role_that_would_do():
    said = refusal(allocate, "function,failure_mode,Target\nF,m,1e-5\n")
    assert "put that for severity: thr" in said


def test_a_label_is_never_offered_for_its_opposite():
    said = refusal(allocate, "function,failure_mode,severity\nF,m,uncritical\n")
    assert "Did you mean" not in said
