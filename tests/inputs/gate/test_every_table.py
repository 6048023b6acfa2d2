"""The gate's rules hold for every role of every table, through the whole of each command.

A seeded choice of the cases is run. With HYPOTHESIS_PROFILE=long, all are.
"""

import contextlib
import json
import os
import random
import re
import tomllib
from functools import cache
from typing import NamedTuple

import pytest
from support import codes, messages, near, write
from support_tables import COMMANDS, SAMPLES

import railrisk
from railrisk.inputs.table_keys import TableRef

# A unit, and how many of it make one of the samples' own.
RATE = {"per year": 8760, "1/min": 1 / 60, "FIT": 1e9, "per 10^6 h": 1e6}
TIME = {"min": 60, "days": 1 / 24, "s": 3600}
LENGTH = {"m": 1000, "mi": 1 / 1.609344, "yd": 1000 / 0.9144}
COST = {"kEUR": 1e-3, "EUR million": 1e-6, "€": 1}
LOSS = {"kUSD": 1e-3, "USD M": 1e-6, "$": 1}
SHARE = {"%": 100, "ppm": 1e6}
UNITS = {
    "rate|thr|demand": RATE,
    "duration|down_time": TIME,
    "start|end|length|position": LENGTH,
    "cost": COST,
    "severity_value.*": LOSS,
    "probability|beta|.*share|.*_factor": SHARE,
    "likelihood_value.*": SHARE | {"per year": 1, "per month": 1 / 12},
    "wear|gauge": {"cm": 0.1, "inches": 1 / 25.4},
    "count|occurrences|opportunities|failures|demands": {"thousand": 1e-3},
}
PLACES = ("cell", "brackets", "header", "row", "column", "study")
REMARKS = ("per train", "in lakhs", "D", "old", "1 = worst")
TAILS = (" (or worse)", " / catastrophic", "?", " per km", " - 9", " TBC")
WORDS = re.compile(  # the roles in which any text is a value
    "id|hazard|function|failure_mode|consequence|description|.*source|dismissed|subfunction|supplier"
    "|independence|evidence|event|group|section|line|track|class|work|asset|phase|subsystem|split"
    "|mitigation"
)
WRONG_VALUES = (True, -1, 0, 1.5, 10**30, "", "x", "$ZZZ", "*", [], [[]], [1, "a"], {}, {"a": {}})


class At(NamedTuple):
    """One column of one sample."""

    kind: str
    table: str
    role: str

    def __str__(self):
        return ".".join(self)

    def opened(self):
        """A copy of the sample, the table's rows, and the column's number."""
        sample = SAMPLES[self.kind].copy()
        rows = sample.tables[self.table]
        return sample, rows, rows[0].index(self.role)


TABLES = [(kind, table) for kind, sample in SAMPLES.items() for table in sample.tables]
COLUMNS = [
    At(kind, table, role)
    for kind, table in TABLES
    for number, role in enumerate(SAMPLES[kind].tables[table][0])
    if any(row[number] for row in SAMPLES[kind].tables[table][1:])
]
_NAMED_BY_HEADER = ("rails",)  # a column of colours gives its factor its whole header as a name
_DESCRIBING = ("id", "hazard", "description", "consequence", "class")
JUDGED = [at for at in COLUMNS if at.role not in (*_DESCRIBING, *_NAMED_BY_HEADER)]


def units_of(at):
    return next((units for roles, units in UNITS.items() if re.fullmatch(roles, at.role)), {})


def some(cases, count):
    if os.environ.get("HYPOTHESIS_PROFILE") == "long":
        return cases
    return random.Random(13).sample(cases, count)


@cache
def clean(kind):
    return SAMPLES[kind].run()


def has_clean_figures(kind, outcome):
    return outcome.figures == near(clean(kind).figures, rel=1e-6)


def new_findings(kind, outcome):
    known = {one.id for one in clean(kind).findings}
    return [one for one in outcome.findings if one.id not in known]


def is_reported(sample):
    try:
        return bool(new_findings(sample.kind, sample.run()))
    except railrisk.InputError:
        return True


def add_column(rows, position, title, cells):
    for row, text in zip(rows, [title, *cells], strict=True):
        row.insert(position, text)


def restated(at, unit, place):
    """The sample, with one column in another unit, which is written in this place."""
    sample, rows, number = at.opened()
    for row in rows[1:]:
        if row[number]:
            value = float(row[number].removesuffix(" h")) * units_of(at)[unit]
            row[number] = f"{value:.15g} {unit}" if place == "cell" else f"{value:.15g}"
    if place == "brackets":
        rows[0][number] += f" [{unit}]"
    elif place == "header":
        rows[0][number] += f" {unit}"
    elif place == "row":
        rows.insert(1, [unit if title == at.role else "" for title in rows[0]])
    elif place == "column":
        cells = [unit if row[number] else "" for row in rows[1:]]
        add_column(rows, number + 1, f"{at.role} unit", cells)
    elif place == "study":
        sample.table_keys[at.table] = f'units.{at.role} = "{unit}"'
    for other in {"start", "end", "position", "length"}.intersection(rows[0]) - {at.role}:
        sample.table_keys[at.table] = f'{sample.table_keys.get(at.table, "")}\nunits.{other} = "km"'
    return sample


@pytest.mark.parametrize(
    ("at", "unit", "place"),
    some([(at, unit, place) for at in COLUMNS for unit in units_of(at) for place in PLACES], 30),
    ids=str,
)
def test_a_quantity_in_another_unit_or_place_gives_the_same_result(at, unit, place):
    outcome = restated(at, unit, place).run()
    assert has_clean_figures(at.kind, outcome)
    other_tables = messages(outcome, "unit-unclear").count("The positions have no unit")
    assert codes(outcome) == ["unit-unclear"] * other_tables + codes(clean(at.kind))


@pytest.mark.parametrize(
    ("at", "remark"),
    some([(at, remark) for at in COLUMNS if units_of(at) for remark in REMARKS], 8),
    ids=str,
)
def test_a_remark_over_numbers_is_reported(at, remark):
    sample, rows, number = at.opened()
    rows[0][number] += f" ({remark})"
    assert is_reported(sample)


@pytest.mark.parametrize(
    ("at", "remark"),
    some([(at, remark) for at in JUDGED for remark in ("if funded", "TBC")], 16),
    ids=str,
)
def test_a_remark_over_any_column_is_reported_until_the_study_spells_it_out(at, remark):
    sample, rows, number = at.opened()
    rows[0][number] += f" ({remark})"
    found = new_findings(at.kind, sample.run())
    assert any(remark in one.message for one in found)
    for one in found:
        if one.code == "header-remark":
            sample.table_keys[at.table] = re.search(r"(columns = .*) under", one.hint)[1]
            settled = sample.run()
            assert has_clean_figures(at.kind, settled)
            assert "header-remark" not in codes(settled)


@pytest.mark.parametrize(
    ("at", "tail"),
    some([(at, tail) for at in COLUMNS if not WORDS.fullmatch(at.role) for tail in TAILS], 12),
    ids=str,
)
def test_a_tail_in_a_cell_is_reported(at, tail):
    sample, rows, number = at.opened()
    row = next(row for row in rows[1:] if row[number])
    row[number] += tail
    assert is_reported(sample)


@pytest.mark.parametrize(("kind", "table"), some(TABLES, 5))
def test_a_new_column_is_reported_and_the_advice_settles_it(kind, table):
    sample = SAMPLES[kind].copy()
    rows = sample.tables[table]
    position = random.Random(table).randrange(len(rows[0]) + 1)
    add_column(rows, position, 'Zone "B"', ["", "7", *[""] * (len(rows) - 3)])
    (one,) = new_findings(kind, sample.run())
    assert "Zone" in one.message
    sample.table_keys[table] = re.search(r"(unused = .*) under", one.hint)[1]
    settled = sample.run()
    assert has_clean_figures(kind, settled)
    assert not new_findings(kind, settled)


@pytest.mark.parametrize(
    ("at", "position"), some([(at, n) for at in COLUMNS for n in (1, 99)], 8), ids=str
)
def test_a_row_with_one_cell_is_used_or_reported(at, position):
    sample, rows, number = at.opened()
    text = next(row[number] for row in rows[1:] if row[number])
    rows.insert(position, [text if title == at.role else "" for title in rows[0]])
    assert is_reported(sample) or not has_clean_figures(at.kind, sample.run())


@pytest.mark.parametrize(("kind", "table"), some(TABLES, 4))
def test_a_row_that_was_sorted_above_the_header_is_reported(kind, table):
    sample = SAMPLES[kind].copy()
    rows = sample.tables[table]
    rows.insert(0, rows[-1])
    assert is_reported(sample)


@pytest.mark.parametrize(("kind", "table"), some(TABLES, 4))
def test_titles_blank_rows_and_the_order_of_columns_change_nothing(kind, table):
    sample = SAMPLES[kind].copy()
    rows = [["", *reversed(row)] for row in sample.tables[table]]
    sample.tables[table] = [["Invented data, issue 3"], [], *rows[:2], [], rows[0], *rows[2:]]
    outcome = sample.run()
    assert has_clean_figures(kind, outcome)
    assert set(codes(outcome)) == {*codes(clean(kind)), "text-not-read"}


def _paths(keys, path=()):
    for name, value in keys.items():
        yield (*path, name)
        if isinstance(value, dict):
            yield from _paths(value, (*path, name))


def _key_paths(kind):
    sample = SAMPLES[kind]
    shared = (
        "labels",
        "labels.a",
        "provisional",
        "accepted",
        "document",
        "document.logo",
        "format",
    )
    table = next(iter(sample.tables))
    role = sample.tables[table][0][2]
    own = [field.alias or name for name, field in TableRef.model_fields.items()]
    own += [f"{name}.{role}" for name in ("columns", "units", "only", "except")]
    dotted = [*shared, *(f"tables.{table}.{name}" for name in own)]
    return [*_paths(tomllib.loads(sample.text())), *(tuple(one.split(".")) for one in dotted)]


def _inline(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{name} = {_inline(one)}" for name, one in value.items()) + "}"
    return json.dumps(value) if isinstance(value, str | list | bool) else str(value)


@pytest.mark.parametrize("kind", SAMPLES)
def test_no_mistake_in_a_study_is_an_internal_error(kind):
    SAMPLES[kind].save()
    outcomes = set()
    for path, value in some([(p, value) for p in _key_paths(kind) for value in WRONG_VALUES], 25):
        keys = tomllib.loads(SAMPLES[kind].text())
        inner = keys
        for name in path[:-1]:
            inner = inner.setdefault(name, {})
        inner[path[-1]] = value
        text = "".join(f"{name} = {_inline(one)}\n" for name, one in keys.items())
        outcome = "refused"
        with contextlib.suppress(railrisk.InputError):
            outcome = COMMANDS[kind](write("study.toml", text)).data["kind"]
        outcomes.add(outcome)
    assert "refused" in outcomes
