import math
import random

import pytest
from support import GUIDEBOOK, codes, column, gate, messages, model, near, refusal, report_text, study, total, write

import railrisk

BOOK = f'matrix = "{GUIDEBOOK}"\n'
NUMBERS = "id,severity_value,likelihood_value\n"


def before(result, unit=0):
    return result.data["totals"][unit]["before"]


@pytest.mark.parametrize("seed", range(6))
def test_the_measures_against_plain_arithmetic(seed):
    dice, frequencies = random.Random(seed), seed % 2
    sizes, chances = (
        {"I": 1e7, "II": 447e3, "III": 63200, "IV": 6320},
        {"A": 0.32, "B": 0.032, "C": 3.2e-3, "D": 3.2e-5},
    )
    rows = [(dice.choice("xy"), dice.choice(list(sizes)[seed % 3 :]), dice.choice(list(chances))) for _ in range(12)]

    def chance(labels):
        ps = [chances[p] for _, s, p in rows if s in labels]
        return 1 - (math.exp(-sum(ps)) if frequencies else math.prod(1 - p for p in ps))

    keys = BOOK + 'likelihood = "frequency"' * frequencies
    result = total("asset,severity,likelihood\n" + "\n".join(map(",".join, rows)), keys)
    sums, whole = before(result), sum(sizes[s] * chances[p] for _, s, p in rows)
    assert (sums["total"], sums["p_any"], sums["conditional_loss"]) == near(
        (whole, chance(sizes), whole / chance(sizes))
    )
    assert sums["maximum_loss"] == max(sizes[s] for _, s, _ in rows)
    assert sums["most_probable_loss"] == sizes[max(sizes, key=lambda s: chance([s]))]
    assert [point["severity"] * point["probability"] for point in sums["measures"]] == near([whole] * 4)
    assert column(sums["profile"], "probability") == near([chance([s]) for s in sizes])
    assert column(sums["profile"], "cumulative") == near([chance(list(sizes)[: n + 1]) for n in range(4)])
    assert sums["relative_effect"] == near(sum(chances[p] for *_, p in rows) / chance(sizes))
    assert column(result.data["hazards"], "share") == near([sizes[s] * chances[p] / whole for _, s, p in rows])
    by_asset = {asset: sum(sizes[s] * chances[p] for a, s, p in rows if a == asset) for asset in "xy"}
    assert {row["name"]: row["before"] for row in result.data["subtotals"]} == near(by_asset)


def test_the_range_that_the_categories_allow():
    sums = before(total("severity,likelihood,severity_value\nII,C,\nI,E,\nIII,B,50000\n", BOOK))
    assert (sums["low"], sums["high"]) == near(
        (2e5 * 1e-3 + 1e6 * 1e-7 + 5e4 * 1e-2, 1e6 * 1e-2 + 1e7 * 1e-6 + 5e4 * 0.1)
    )


def test_a_number_on_an_edge_takes_the_worse_band_and_a_label_keeps_its_cell():
    result = total(
        "severity,likelihood,severity_value,likelihood_value\n,,1e6,1e-3\n,,1,1e-12\nIII,C,5e6,\nIII,C,2e5,1e-2\n", BOOK
    )
    assert column(result.data["hazards"], "level") == ["High", "Low", "Medium", "Medium"]
    assert column(result.data["hazards"], "risk") == near([1e3, 1e-12, 16000, 2000])
    assert codes(result).count("outside-category") == 1


def test_many_tolerable_hazards_make_a_worse_total():
    result = total("severity,likelihood\n" + "I,E\n" * 500, BOOK)
    assert (before(result)["worst_single_level"], before(result)["level"]) == ("Medium", "Serious")
    assert codes(result) == ["total-worse"]
    assert "Medium 500 rows" in report_text(result)


def test_the_expected_loss_gives_a_level_only_on_the_scale():
    assert before(total(NUMBERS + "1,3e6,6e-4\n", BOOK))["measures"][0]["level"] is None
    sums = before(total(NUMBERS + "1,3e6,7e-4\n", BOOK))
    assert (sums["measures"][0]["level"], sums["level"]) == ("Medium", "Serious")
    assert before(total(NUMBERS + "1,19000,0.09\n" * 12, BOOK))["level"] == "Serious"  # by the expected loss alone


def test_on_an_hourly_matrix_rates_add_and_the_expected_loss_gives_no_level():
    sums = before(
        total("severity,likelihood_value\ninsignificant,2 /h\ninsignificant,8760 per year\n", 'matrix = "en50126"')
    )
    assert (sums["p_any"], sums["measures"][0]["level"]) == (near(3), None)
    assert before(total("severity,likelihood\nmarginal,improbable\n", 'matrix = "en50126"'))["level"] == "negligible"


CELLS = {
    "mil-std-882e": ("1 2 3 4", "A B C D E F", "HHSM HHSM HSML SMML MMML EEEE"),
    GUIDEBOOK: ("I II III IV", "A B C D E", "HHSM HHSM HSML SMML MMML"),
    "fmv": ("I II III IV", "A B C D E", "nnnl nllt nllt nltt lttt"),
    "en50126": (
        "insignificant marginal critical catastrophic",
        "frequent probable occasional rare improbable highly_improbable",
        "uiii tuii tuui ntuu nntu nnnt",
    ),
}


@pytest.mark.parametrize("name", CELLS)
def test_the_matrices_that_ship(name):
    severities, likelihoods, cells = map(str.split, CELLS[name])
    table = "severity,likelihood\n" + "".join(f"{s},{p}\n" for p in likelihoods for s in severities)
    result = railrisk.total_risk(write("log.csv", table), matrix=name)
    assert "".join(level[0] for level in column(result.data["hazards"], "level")) == "".join(cells)


OWN = """
    unit = "EUR"
    levels = ["low", "medium", "high"]
    severity = { fatal = 1e7, major = 1e5, minor = 1e3 }
    likelihood = { often = 1e-1, rare = 1e-4 }
    cells = { rare = ["medium", "low", "low"], often = ["high", "high", "medium"] }
"""


def test_an_own_matrix_in_place_or_in_a_file_and_in_any_direction():
    hazards = "severity,likelihood\nfatal,rare\nminor,often\nmajor,often\n"
    in_place = total(hazards, f"[matrix]{OWN}")
    assert column(in_place.data["hazards"], "level") == ["medium", "medium", "high"]
    write("own.toml", OWN)
    assert total(hazards, 'matrix = "own.toml"').data["totals"] == in_place.data["totals"]
    assert railrisk.total_risk("hazards.csv", matrix="own.toml").data["totals"] == in_place.data["totals"]
    for old, new, said in [
        ('["high", "high"', '["high", "low"', "milder"),
        (', "low"]', "]", "Give it 3"),
        ("1e-1", "20", "frequency"),
        ("{ rare", "{ rar", "differ in"),
    ]:
        assert said in refusal(total, hazards, f"[matrix]{OWN.replace(old, new)}")


def test_mitigation_earns_credit_only_where_it_is_assessed():
    hazards = (
        "id,severity,likelihood,severity_value,severity_after,likelihood_after\n"
        "1,I,C,,,E\n2,II,C,,,\n3,I,D,5e7,I,D\n4,IV,E,,III,\n"
    )
    result = total(hazards, BOOK)
    assert column(result.data["hazards"], "risk_after") == near([3.2, 1430.4, 1600, 63200 * 3.2e-7])
    assert messages(result, "mitigation-worse").count("worse after") == 1
    assert total("severity,likelihood\nI,C\n", BOOK).data["totals"][0]["after"] is None


def test_findings_on_rows():
    result = total(
        "id,severity,likelihood,level,likelihood_value\n1,I,C,Low,\n2,I,C,H,\n3,I,,,\n4,TBD,C,,\n5,I,,,0\n", BOOK
    )
    assert codes(result) == ["not-assessed", "not-assessed", "level-contradicted", "zero-risk"]
    assert column(result.data["hazards"], "risk") == [32000, 32000, None, None, 0]
    assert "at least 64,000" in report_text(result)


def test_units_are_mixed_only_by_equivalences():
    hazards = "unit,severity_value,likelihood_value\nfatalities,2,0.1\nMajor injuries,5,0.1\nmajor injuries,5,0.1\n"
    apart = total(hazards)
    assert {t["unit"]: t["before"]["total"] for t in apart.data["totals"]} == near(
        {"fatalities": 0.2, "Major injuries": 1}
    )
    assert "units-apart" in codes(apart)
    (joined,) = total(hazards, 'unit = "fatalities"\nequivalences."major injuries" = 0.1').data["totals"]
    assert joined["before"]["total"] == near(0.3)
    assert column(total(NUMBERS + "1,$5,1\n2,€7,1\n3,4,1\n", BOOK).data["totals"], "unit") == ["USD", "EUR"]
    assert before(total(hazards, BOOK))["level"] is None
    assert "stands for USD" in refusal(total, "unit,severity,likelihood\nlives,I,A\n", BOOK)


def test_of_a_cascade_only_the_greatest_risk_counts():
    sums = before(total("cascade,severity_value,likelihood_value\ncut,10,0.5\ncut,100,0.1\ncut,1000,0.001\n,1,0.1\n"))
    assert (sums["total"], sums["p_any"], sums["maximum_loss"]) == near((10.1, 0.19, 1000))


def test_outcomes_of_one_event_exclude_each_other():
    split = "split,outcome_share,severity_value,likelihood_value\n"
    assert before(total(split + "e,,1,0.3\ne,,2,0.3\n,,1,0.5\n"))["p_any"] == near(0.8)
    assert codes(total(split + "e,0.5,1,0.3\ne,0.4,2,0.3\n")) == ["shares-short"]
    for rows, said in [
        ("e,0.7,1,0.3\ne,0.7,2,0.3", "add up to 1.4"),
        ("e,0.5,1,0.3\ne,0.5,2,0.2", "one likelihood"),
        ("e,,1,0.7\ne,,2,0.7", "over 1"),
        (",0.5,1,0.1", "`split`"),
    ]:
        assert said in refusal(total, split + rows)


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ("", 1 - 0.8**3),
        ('likelihood = "frequency"', -3 * math.log(0.8)),
        ('matrix = "en50126"\nexposure = "100 h"', -0.03 * math.log(0.8)),
    ],
)
def test_a_fault_tree_gives_a_likelihood(keys, expected):
    model(gate("top", "and", "a", "b"), a=0.5, b=0.4)
    result = total("severity_value,likelihood_from,demands\n1,fire,3\n", keys, events="event,tree\nfire,model.xml\n")
    assert before(result)["total"] == near(expected)


@pytest.mark.parametrize(
    ("hazards", "keys", "said"),
    [
        (NUMBERS + "1,5,20\n", "", 'likelihood = "frequency"'),
        (NUMBERS + "1,-5,0.1\n", "", "negative"),
        (NUMBERS + "1,,\n", "", "nothing to sum"),
        ("severity,likelihood\n5,0.1\n", "", "labels need a matrix"),
        ("severity,likelihood\nI,A\n", 'matrix = "mil-std-882"', "Did you mean 'mil-std-882e'?"),
        (NUMBERS + "1,5,0.1\n", BOOK + 'decision.authority.Hihg = "x"', "Did you mean 'High'?"),
    ],
)
def test_bad_logs(hazards, keys, said):
    assert said in refusal(total, hazards, keys)


def system(keys, part_keys, parts='[{ study = "radio/study.toml", name = "radio", count = 2 }]'):
    study(
        "summation",
        part_keys,
        "radio/study.toml",
        hazards="id,severity_value,likelihood_value,likelihood_value_after\n1,100,0.1,0.01\n",
    )
    return total(NUMBERS + "joint,10,0.5\n", f"parts = {parts}\n{keys}")


def test_a_system_of_studies():
    result = system("fleet = 3\nunidentified = 0.2", "unidentified = 0.5")
    sums = before(result)
    assert (sums["total"], sums["p_any"], sums["fleet_total"]) == near((25, 1 - 0.5 * 0.81, 75))
    assert sums["unidentified"] == near(5 / 4 + 20)
    assert result.data["totals"][0]["after"]["total"] == near(7)
    assert {row["name"]: row["before"] for row in result.data["subtotals"]} == near({"integration": 5, "radio": 20})


def test_exposures_are_reconciled_for_frequencies_and_else_refused():
    often = 'likelihood = "frequency"\n'
    assert before(system(often + 'exposure = "10 y"', often + 'exposure = "1 y"'))["total"] == near(205)
    assert before(system('exposure = "1 y"', 'exposure = "8760 h"'))["total"] == near(25)
    assert "exposures differ" in refusal(system, 'exposure = "10 y"', 'exposure = "1 y"')
    assert "exposures differ" in refusal(system, often + 'exposure = "10 y"', often)
    assert "never added" in refusal(system, often, "")


def test_a_parts_unit_is_converted_or_kept_apart():
    assert before(system('unit = "EUR"\nequivalences.SEK = 0.1', 'unit = "SEK"'))["total"] == near(7)
    assert column(system('unit = "EUR"', 'unit = "SEK"').data["totals"], "unit") == ["EUR", "SEK"]


def test_a_cycle_of_studies_is_refused():
    assert "cycle: study.toml -> radio/study.toml -> study.toml" in refusal(
        system, "", 'parts = [{ study = "../study.toml" }]'
    )
