"""A file as people save it gives the result of a clean one, or a message that names the cause."""

import contextlib
import csv
import io

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from support import (
    GUIDEBOOK,
    SHARED,
    allocate,
    codes,
    column,
    messages,
    near,
    needs_shared,
    refusal,
    report_text,
    write,
)

import railrisk
from railrisk.inputs.gate import body, odd_rows
from railrisk.inputs.tables import cells, delimited, grid
from railrisk.outputs import json_file

CLEAN = "id,severity,likelihood\nH1,I,D\nH2,III,B\nH3,II,C\n"
TOTAL = 320 + 2022.4 + 1430.4


def summed(content, name="log.csv", **keys):
    if not keys:
        return railrisk.total_risk(write(name, content), matrix=GUIDEBOOK)
    write(name, content)
    listed = "".join(f"{key} = {value}\n" for key, value in keys.items())
    return railrisk.total_risk(
        write(
            "s.toml",
            f'kind = "summation"\nmatrix = "{GUIDEBOOK}"\n'
            f'[tables.hazards]\nfile = "{name}"\n{listed}',
        )
    )


def treat_as_long(monkeypatch):
    for module in (cells, body, odd_rows):
        monkeypatch.setattr(module, "LONG", 100)


def whole(result, state="before"):
    return result.data["totals"][0][state]["total"]


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-be"),
        CLEAN.replace("\n", "\r\n").encode(),
        CLEAN.replace("\n", "\r").encode(),
        CLEAN.replace(",", ";"),
        CLEAN.replace(",", "\t"),
        "sep=|\n" + CLEAN.replace(",", "|"),
        "Hazard log, issue 3\n\nSeverity,Meaning\nI,death\n\n" + CLEAN,
        "".join(f",,{line}\n" for line in CLEAN.splitlines()),
        CLEAN.replace("H2", "\n,,\nID,Severity,Likelihood\nH2"),
        CLEAN.replace("H1", "-,EUR,per year\nH1"),
        CLEAN.replace("d\n", "d,Risk level\n").replace("D\n", "D,#VALUE!\n"),
        CLEAN.replace("H1", ",(I - IV),(A - E)\nH1"),
        CLEAN.replace("id,severity,likelihood", "Hazard ID, CONSEQUENCE ,Frequency (A-E)"),
        CLEAN.replace("I,D", "i - Catastrophic, D (remote)"),
        CLEAN.replace("H2,III,B", '"H2", "III","B",'),
    ],
)
def test_a_messy_file_reads_like_the_clean_one(content):
    result = summed(content)
    assert column(result.data["hazards"], "id") == ["H1", "H2", "H3"]
    assert whole(result) == near(TOTAL)
    assert set(codes(result)) <= {"total-worse", "text-not-read"}


def test_a_header_of_two_rows():
    result = summed(
        ",Before mitigation,,After mitigation,\n"
        "ID,Severity,Likelihood,Severity,Likelihood\nH1,I,C,I,E\n"
    )
    assert (whole(result), whole(result, "after")) == near((32000, 3.2))


def test_a_total_is_left_out_but_a_heading_may_be_a_hazard():
    result = summed(
        "id,severity_value,likelihood_value\nDoors\nH1,100,0.1\n"
        "Total loss of braking,10,0.1\nTotal,110,0.2\n"
    )
    assert whole(result) == near(11)
    assert "'Doors'" in messages(result, "not-assessed")
    assert "row 5" in messages(result, "rows-left-out")
    assert result.data["incomplete"]
    assert "a total" in report_text(result)


def test_an_error_names_the_row_as_the_spreadsheet_numbers_it():
    said = refusal(summed, 'sep=,\nTitle\n\nid,severity,likelihood\n"two\nlines",I,D\nH2,V,D\n')
    assert "log.csv, row 5, column B (severity): 'V'" in said


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("id,severity_value,likelihood_value\nH1,100,0,15\n", "beyond the last column"),
        ('id,severity,likelihood,note\nH1,I,D,"open\nH2,I,A,x\n', "not closed"),
        ("id;severity_value;likelihood_value\nH1;1,234;0,1\n", 'decimal = ","'),
        ("id;severity_value;likelihood_value\nH1;1.234;0,1\n", 'decimal = ","'),
        ("id,severity,frequency,probability\nH1,I,A,D\n", "could each be the likelihood"),
        ("id,severity,severity,likelihood\nH1,I,IV,D\n", "could each be the severity"),
        ("id,severty,likelihood\nH1,I,D\n", "Did you mean 'severty'"),
        ("id,severity,likelihood\nH1,#REF!,D\n", "#REF!"),
        ("id,severity,likelihood\nH1,5,D\n", "severity_value"),
        ("id,severity,likelihood\n", "no rows"),
        ("", "empty"),
        (CLEAN.replace("H1", "Växjö–Győr").encode() + b"H\xe4,I,D", "line 5 is not utf-8"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a text table"),
        ("id,severity,likelihood\n" + "x" * 40_000 + ",I,D\n", "32,767"),
        ("id,severity,likelihood\n" + "x" * 400_000 + ",I,D\n", "32,767"),
        ("id,severity,likelihood" + "," * 3000 + "\nH1,I,D\n", "columns"),
    ],
    ids=lambda value: repr(value)[:40],
)
def test_what_is_truly_unclear_is_refused(content, said):
    assert said in refusal(summed, content)


def test_the_column_or_the_study_settles_a_doubtful_number():
    table = "id;severity_value;likelihood_value\nH1;1,234;1\n"
    assert whole(summed(table + "H2;0,5;1\n")) == near(1.734)
    assert whole(summed(table + "H2;0.5;1\n")) == near(1234.5)
    assert whole(summed(table, decimal='"."')) == 1234
    assert whole(summed(table.replace("1,234", "1.234"), decimal='","')) == 1234


def test_a_header_may_give_the_unit():
    assert whole(summed("severity_value,likelihood_value (%)\n100,5\n100,2 %\n")) == near(7)


def test_a_named_column_serves_that_role_alone():
    result = summed(
        "id,Consequence,Severity,Frequency\nH1,100,huge,0.5\n",
        columns='{ severity_value = "Consequence", likelihood_value = "Frequency" }',
    )
    assert whole(result) == 50
    assert "no column 'Loss'" in refusal(summed, CLEAN, columns='{ severity = "Loss" }')
    assert "no role" in refusal(summed, CLEAN, columns='{ severty = "severity" }')


def test_a_misspelt_optional_column_is_a_finding():
    assert "likelihood_after" in messages(
        summed("severity,likelihood,likelihood_aftr\nI,C,E\n"), "column-ignored"
    )
    assert "`demands`" in messages(
        summed("severity,likelihood,Number of demands\nI,C,9\n"), "column-ignored"
    )


def test_conditions_under_an_unknown_name_are_not_dropped_in_silence():
    table = "function,failure_mode,severity,{}\nf,m,critical,0.01\n"
    assert "'Chance'" in messages(allocate(table.format("Chance")), "column-ignored")
    assert allocate(table.format("Conditional probability")).data["scenarios"][0]["p_c"] == 0.01


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Vészjelző és útátjáró nyitása Győr állomáson", "cp1250"),
        ("Открытие переезда на станции Тверь", "cp1251"),
        ("Fahrstraße auflösen", "cp1252"),
        ("Győr", "cp1250"),
        ("Växel på spår 2", "cp1252"),
    ],
)
def test_a_guessed_code_page_is_reported(name, encoding):
    content = CLEAN.replace("H1", name).encode(encoding)
    guessed, stated = summed(content), summed(content, encoding=f'"{encoding}"')
    assert guessed.data["hazards"][0]["id"] == stated.data["hazards"][0]["id"] == name
    assert "encoding-guessed" in codes(guessed)
    assert "encoding-guessed" not in codes(stated)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_study_saved_on_windows(encoding):
    write("tables/log.csv", CLEAN.replace(",I,", ",katasztrofális,"))
    keys = (
        f'kind = "summation"\r\nmatrix = "{GUIDEBOOK}"\r\ntables.hazards = '
        "'tables\\log.csv'\r\nlabels.\"Katasztrofális\" "
        '= "I"\r\n'
    )
    assert whole(railrisk.total_risk(write("s.toml", keys.encode(encoding)))) == near(TOTAL)


def test_blank_cells_repeat_the_one_above_only_where_the_study_says_so():
    write("s.csv", "function,failure_mode,severity\nRelease,a,critical\n,b,minor\n")
    assert "fill_down" in refusal(railrisk.allocate, "s.csv", lifetime="1y")
    write(
        "s.toml",
        'kind = "allocation"\ntables.scenarios = { file = "s.csv", fill_down = ["function"] }',
    )
    assert (
        column(railrisk.allocate("s.toml", lifetime="1y").data["failure_modes"], "function")
        == ["Release"] * 2
    )


@pytest.mark.parametrize(
    "odd",
    [
        "",
        "\n",
        ",,,\n",
        "X,I,E\n",
        'X,I,E,"a\nb"\n',
        'X, "I",E,a\n',
        '"X",I,E,"a,""b"\n',
        "id,severity,likelihood,note\n",
    ],
)
@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_a_long_file_is_read_like_a_short_one(odd, end):
    rows = [f"H{n},II,C,note\n" for n in range(2500)]
    content = (
        "Title\nid,severity,likelihood,note\n" + "".join(rows[:2400]) + odd + "".join(rows[2400:])
    ).replace("\n", end)
    assert whole(summed(content.encode())) == near(2500 * 1430.4 + 3.2 * ("X" in odd))
    number = 2503 + bool(odd)
    assert f"row {number}," in refusal(summed, (content + "Y,V,A,x").encode())


def test_an_open_quote_far_down_does_not_swallow_rows():
    rows = "H,II,C,note\n" * 2500
    assert "not closed" in refusal(
        summed, f'id,severity,likelihood,note\n{rows}X,I,A,"open\n{rows}'
    )


@pytest.mark.parametrize("slab", [1, 700])
@pytest.mark.parametrize("note", ["plain", '"two\nlines,a,b"'])
def test_a_long_file_is_the_same_wherever_it_is_cut(slab, note, monkeypatch):
    monkeypatch.setattr(delimited, "_SLAB", slab)
    lines = [f"H{n},kind {n // 7},{note if n == 1000 else n % 3}\n" for n in range(2100)]
    text = "".join(lines)
    expected = list(csv.reader(io.StringIO(text)))
    assert delimited.read(text.encode(), ",").rows(0, 3000) == expected


def test_errors_are_capped_and_counted():
    with pytest.raises(railrisk.InputError) as caught:
        summed("id,severity,likelihood\n" + "H,V,Z\n" * 500)
    assert (caught.value.count, len(caught.value.problems)) == (1000, 50)


def test_too_many_rows(monkeypatch):
    monkeypatch.setattr(grid, "MOST_ROWS", 3)
    assert "limit is 3" in refusal(summed, CLEAN)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=60)
@given(
    st.lists(
        st.sampled_from(
            [*',,,;\n\n"', "id", "severity", "likelihood", "I", "D", "Total", "(x)", "\r", "é"]
        ),
        max_size=25,
    )
)
def test_fuzzed_files(pieces):
    with contextlib.suppress(railrisk.InputError):
        assert whole(summed((CLEAN[: len(pieces) * 3] + "".join(pieces)).encode())) > 0


@needs_shared
def test_the_messy_samples():
    folder = SHARED / "cases" / "messy"
    semicolons = railrisk.allocate(folder / "scenarios-semicolons.csv", lifetime="25y").data
    assert column(semicolons["scenarios"], "sil") == [4, 2, 1]
    assert semicolons["functions"][0]["function"] == "Fahrstraße auflösen"
    merged = railrisk.allocate(folder / "scenarios-merged.xlsx", lifetime="25y").data
    assert (column(merged["scenarios"], "sil"), len(merged["functions"])) == ([4, 2, 1, None], 2)
    working = railrisk.total_risk(folder / "hazards-working-copy.xlsx", matrix=GUIDEBOOK)
    assert whole(working) == near(TOTAL)
    assert "H4" in messages(working, "not-assessed")


@pytest.mark.parametrize("name", ["S{}", "A section with a very long name, number {}"])
@pytest.mark.parametrize(
    ("odd", "said"),
    [
        ("0.5", None),
        ("", None),
        ("5 %", None),
        ("nan", "number or colour"),
        ("1e-999", "too small"),
    ],
)
def test_the_quick_ways_through_long_columns_keep_every_check(name, odd, said, monkeypatch):
    names = [f'"{name.format(n * 7919 % 3000)}"' for n in range(3000)]
    values = [*(f"{n / 500 + 0.0001:.4f}" for n in range(2999)), odd]
    write("s.toml", 'kind = "ranking"\ntables.sections = "s.csv"\nfactors.a.limits = [1, 2, 3]')
    write(
        "s.csv", "section,a\n" + "".join(f"{n},{v}\n" for n, v in zip(names, values, strict=True))
    )
    slow = None if said else railrisk.rank("s.toml").data
    treat_as_long(monkeypatch)
    monkeypatch.setattr(json_file, "LONG", 700)
    if said:
        assert said in refusal(railrisk.rank, "s.toml")
    else:
        assert railrisk.rank("s.toml").data == slow
        first = [row["section"] for row in slow["sections"] if row["priority"] == 1]
        assert first == sorted(first)
    write("s.csv", "section,a\n" + "".join(f"{n},1\n" for n in [*names, names[1234]]))
    assert "row 3002, column A (section)" in refusal(railrisk.rank, "s.toml")


def test_a_repeated_row_among_many(monkeypatch):
    treat_as_long(monkeypatch)
    rows = [f"{n / 7:.4f},a\n" for n in range(3000)]
    write("r.csv", "position,factor\n" + "".join([*rows, rows[2000]]))
    keys = 'kind = "ranking"\nsection_length = "1 km"\ntables.records = "r.csv"\n'
    keys += "factors.a.limits = [1, 2, 3]"
    assert [f.where for f in railrisk.rank(write("s.toml", keys)).findings] == [
        "r.csv, row 3002, column B (factor)"
    ]


def test_an_error_cell_is_named_once():
    assert refusal(summed, "id,severity,likelihood\nH1,#REF!,D\nH2,I,D\n").count("#REF!") == 1


def test_consequence_is_the_severity_only_where_nothing_else_is():
    write("s.csv", "Function,Failure mode,Consequence\nf,m,critical\n")
    assert railrisk.allocate("s.csv", lifetime="1y").data["functions"][0]["sil"] == 3


@pytest.mark.parametrize(
    "header",
    [
        "Section,Factors,\n,rails,bed\n",
        "Section,Factors,Factors\nSection,rails,bed\n",
        ",Factors,\nSection,rails,bed\n",
    ],
)
def test_factors_under_a_group_heading(header):
    assert railrisk.rank(write("s.csv", header + "A,red,green\n")).data["sections"][0][
        "colours"
    ] == {
        "rails": "red",
        "bed": "green",
    }


def test_a_first_row_without_a_name_is_no_header():
    assert "blank" in refusal(
        railrisk.rank, write("s.csv", "section,rails,bed\n,red,red\nA,green,green\n")
    )


def test_a_total_whose_label_is_in_an_unused_column():
    assert whole(
        summed("remark,severity_value,likelihood_value\n" + ",10,0.1\n" * 3 + "Total,30,0.3\n")
    ) == near(3)


def test_no_header_is_offered_to_paste_where_several_hold_the_name():
    said = refusal(summed, "severity,Today's likelihood,Aim likelihood\nI,A,E\n")
    assert "'Today's likelihood' or 'Aim likelihood'" in said
    assert 'likelihood = "..."' in said


def test_a_refusal_names_the_columns_that_were_not_read():
    assert "not read: C 'Class' in log.csv" in refusal(summed, "severity,likelihood,Class\nV,A,I\n")


def test_the_way_to_a_study_is_told_once():
    table = "id;severity_value;likelihood_value\nH1;1,234;1\nH2;2,345;1\n"
    assert refusal(summed, table).count("railrisk init") == 1
