"""The scenarios table."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from railrisk.allocation.model.study import Demand, Scenario
from railrisk.allocation.read.basis import PER, read_bases
from railrisk.allocation.read.categories import Categories
from railrisk.allocation.read.conditions import CONDITIONS, read_conditions
from railrisk.allocation.read.finding_kinds import (
    CATEGORY_WITHOUT_THR,
    DOWN_TIME_UNUSED,
    SEVERITY_CONTRADICTED,
)
from railrisk.allocation.read.name_lists import hazards_in, note_lists
from railrisk.allocation.read.shared_columns import (
    FAILURE_MODE,
    FUNCTION,
    Spellings,
    carried_by_row,
    names_in,
)
from railrisk.core.errors import listing
from railrisk.inputs import gate
from railrisk.inputs.event_table import Register
from railrisk.inputs.study import Context, TableRef

LEAST_RATE = 1e-30
LEAST_WEIGHT = 1e-9

SEVERITY = gate.Role(
    "severity",
    gate.Label(),
    also=("damage category", "severity category", "severity class", "severity level", "damage"),
)
CONSEQUENCE = gate.Role(
    "consequence", gate.Prose(), also=("accident", "effect", "outcome"), descriptive=True
)
ID = gate.Role(
    "id",
    gate.Prose(),
    also=("scenario id", "hazard id", "ref", "no", "nr", "number", "scenario"),
    descriptive=True,
)
WEIGHT = gate.Role("weight", gate.Number())
SOURCE = gate.Role("source", gate.Argument(), also=("evidence", "justification"), descriptive=True)
THR = gate.Role("thr", gate.Rate(), also=("tolerable hazard rate", "stated thr"))
THR_SOURCE = gate.Role("thr_source", gate.Argument(), also=("source of thr",), descriptive=True)
HAZARD = gate.Role("hazard", gate.Name(), also=("hazard name",), descriptive=True)
DEMAND = gate.Role("demand", gate.Rate(), also=("demand rate", "demand frequency"))
DOWN_TIME = gate.Role("down_time", gate.Duration(), also=("safe down time", "sdt"))
SCENARIOS = gate.Layout(
    "scenarios",
    [
        *(FUNCTION, FAILURE_MODE, SEVERITY, CONDITIONS, CONSEQUENCE, ID, WEIGHT, SOURCE),
        *(THR, THR_SOURCE, PER, HAZARD, DEMAND, DOWN_TIME),
    ],
    one_of=[[FAILURE_MODE], [SEVERITY, THR, CONSEQUENCE]],
)


@dataclass(frozen=True)
class ScenarioTable:
    """The scenarios, which are sound only if the reading found no problem."""

    scenarios: Sequence[Scenario]
    has_credit_over_time: bool
    """Whether a scenario that has no demand credits any conditions."""


def read_scenarios(
    context: Context,
    ref: TableRef,
    categories: Categories,
    register: Register | None,
    spellings: Spellings,
) -> ScenarioTable:
    """Read the table. Without a register, as the events could not be read, formulas pass unread."""
    table = gate.read_table(context, ref, SCENARIOS)
    functions = names_in(table, FUNCTION, spellings.functions)
    modes = names_in(table, FAILURE_MODE, spellings.modes, required=True)
    note_lists(table, functions, modes)
    thrs = _stated_thrs(table)
    severities = _severities(table, categories, thrs)
    consequences = table.read(CONSEQUENCE).tolist()
    if SEVERITY not in table and THR not in table:
        consequences = ["" for _ in consequences]  # the column holds the severities
    sources = table.read(SOURCE).tolist()

    def name_of(row: int) -> str:
        about = [functions[row], modes[row], severities[row], consequences[row]]
        return f"conditions of {listing(filter(None, about))}"

    ids = table.read(ID).tolist()
    conditions = read_conditions(table, register, name_of, ids, sources)
    hazards = names_in(table, HAZARD, gate.Names())
    hazard_lists = hazards_in(hazards)
    thr_sources = table.read(THR_SOURCE).tolist()
    stated_thrs = thrs.tolist()
    bases = read_bases(table)
    demands = _demands(table)
    weights = _weights(table)
    carried = carried_by_row(table)
    scenarios = [
        Scenario(
            id=ids[row],
            hazard=hazards[row],
            hazards=hazard_lists[row],
            function=functions[row],
            failure_mode=modes[row],
            consequence=consequences[row],
            severity=severities[row],
            stated_thr=stated_thrs[row],
            thr_source=thr_sources[row],
            per=bases[row],
            demand=demands[row],
            conditions=conditions[row].text,
            formula=conditions[row].formula,
            weight=weights[row],
            source=sources[row],
            carried=carried[row],
            where=where,
        )
        for row, where in enumerate(table.places)
    ]
    has_credit = any(
        written.is_credited and demand is None
        for written, demand in zip(conditions, demands, strict=True)
    )
    return ScenarioTable(scenarios, has_credit)


def _stated_thrs(table: gate.Table) -> gate.Numbers:
    thrs = table.read(THR)
    table.refuse(
        THR,
        thrs.known & ((thrs.values < LEAST_RATE) | (thrs.values >= 1)),
        "{} is no tolerable hazard rate. Give one above 0 and below 1 an hour, like 1e-9.",
    )
    return thrs


def _severities(table: gate.Table, categories: Categories, thrs: gate.Numbers) -> list[str]:
    """Without a column of its own, a severity may stand under `consequence`."""
    role: gate.Role[Any] = SEVERITY if SEVERITY in table else CONSEQUENCE
    has_thrs = THR in table
    kind = gate.Label(categories.vocabulary, others=has_thrs and role is CONSEQUENCE)
    labels = table.read(role.holding(kind), required=not has_thrs)
    if has_thrs:
        table.refuse(
            THR,
            thrs.blank & ~labels.known & ~labels.refused,
            "the scenario has neither a severity nor a THR. Give one of them.",
        )
    indices = [labels.get(row) for row in range(len(table))]
    names = ["" if index is None else categories.names[index] for index in indices]
    if role is SEVERITY and CONSEQUENCE in table:
        _note_other_categories(table, categories, indices)
    lacks_thr = np.array([name in categories.without_thr for name in names], dtype=bool)
    table.refuse(
        role,
        lacks_thr & thrs.blank,
        "the EU's design targets are for critical and catastrophic accidents, and {} has none. "
        "State this scenario's `thr`, or write all the categories out under `categories`.",
    )
    table.note(
        CATEGORY_WITHOUT_THR,
        role,
        lacks_thr & thrs.known,
        "{} has no design target, so only the stated THR counts.",
    )
    return ["" if name in categories.without_thr else name for name in names]


def _note_other_categories(
    table: gate.Table, categories: Categories, severities: Sequence[int | None]
) -> None:
    """A consequence is free text, but may be just the name of a category."""
    named = [categories.vocabulary.find(table.shown(CONSEQUENCE, row)) for row in range(len(table))]
    differs = [other not in (None, own) for own, other in zip(severities, named, strict=True)]
    message = "{} is a damage category, and not the one that this row's severity gives."
    table.note(SEVERITY_CONTRADICTED, CONSEQUENCE, np.array(differs, dtype=bool), message)


def _demands(table: gate.Table) -> list[Demand | None]:
    frequencies = table.read(DEMAND)
    down_times = table.read(DOWN_TIME)
    table.refuse(
        DEMAND,
        frequencies.known & (frequencies.values < LEAST_RATE),
        "a demand of {} would erase the requirement. Give an upper estimate of its frequency.",
    )
    table.refuse(
        DEMAND,
        frequencies.known & down_times.blank,
        "the demand {} needs a `down_time`: how long the failure can last, like 10 h.",
    )
    table.note(
        DOWN_TIME_UNUSED,
        DOWN_TIME,
        down_times.known & frequencies.blank,
        "The down time {} is not used, since the scenario gives no frequency of a demand.",
    )
    return [
        Demand(frequency, down_time) if frequency and down_time else None
        for frequency, down_time in zip(frequencies.tolist(), down_times.tolist(), strict=True)
    ]


def _weights(table: gate.Table) -> list[float]:
    weights = table.read(WEIGHT)
    table.refuse(
        WEIGHT,
        weights.known & (weights.values < LEAST_WEIGHT),
        "a weight of {} leaves the scenario no share. Give one above 0.",
    )
    return [weight or 1.0 for weight in weights.tolist()]
