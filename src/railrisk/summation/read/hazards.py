"""Reads the hazards table."""

import json
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from railrisk.core.errors import BadValue, listing, quote
from railrisk.core.results import Known
from railrisk.core.trees.bases import Basic
from railrisk.inputs import gate, units
from railrisk.inputs.event_table import Register
from railrisk.inputs.study import Context, TableRef
from railrisk.inputs.text import fold
from railrisk.summation.model.study import Basis, Protocol
from railrisk.summation.model.table import (
    Axis,
    HazardTable,
    State,
    StatedAssessment,
    StatedLikelihood,
)
from railrisk.summation.read import columns, finding_kinds
from railrisk.summation.read.assessments import AssessmentReader, known_of, names_of
from railrisk.summation.read.closures import note_loose_evidence
from railrisk.summation.read.entries import read_entries
from railrisk.summation.read.spellings import Spellings


@dataclass(frozen=True)
class Definitions:
    """What a likelihood may come from."""

    protocols: Sequence[Protocol]
    register: Register


@dataclass(frozen=True)
class _Source:
    """Either a protocol, by its place in the study, or the probability of a formula."""

    protocol: int | None = None
    probability: float | None = None
    ages: bool = False
    recurring: tuple[str, ...] = ()
    """The formula's events that come and go within the exposure."""


@dataclass(frozen=True)
class _Cells:
    """Lets the method point at a cell, and quote it."""

    table: gate.Table

    def where(self, row: int, role: str) -> str:
        return self.table.where(row, _ROLES[role])

    def shown(self, row: int, role: str) -> str:
        return self.table.shown(_ROLES[role], row)


_ROLES = {role.name: role for role in columns.HAZARDS.roles}


def read_hazards(
    context: Context, ref: TableRef, basis: Basis, definitions: Definitions, spellings: Spellings
) -> HazardTable:
    """What the table states of each hazard."""
    table = gate.read_table(context, ref, columns.HAZARDS)
    entries = read_entries(context, table, spellings)
    note_loose_evidence(table, entries)
    share = table.read(columns.OUTCOME_SHARE)
    table.refuse(
        columns.OUTCOME_SHARE,
        share.filled(0) > 1,
        "{} is above 1. Give the share of the event that has this outcome. "
        + table.per_cent_advice(columns.OUTCOME_SHARE),
    )
    table.refuse(
        columns.OUTCOME_SHARE,
        share.known & ~entries.split.given,
        "a share needs its event's name under `split`. Add it.",
    )
    _check_units(table)
    reader = AssessmentReader(context, table, basis, spellings, _units(table, basis))
    before = _assessment(reader, definitions, State.BEFORE)
    after = _assessment(reader, definitions, State.AFTER)
    _note_spare_units(table, before.likelihood, basis)
    _note_new_shares(reader)
    mitigated = any(table.filled(role).any() for role in columns.ASSESSMENT[State.AFTER].estimates)
    if not mitigated and after.has_level.any():
        role = columns.ASSESSMENT[State.AFTER].level
        context.findings.add(
            finding_kinds.LEVEL_WITHOUT_FIGURES,
            table.where(int(after.has_level.argmax()), role),
            f"{quote(table.title(role))} does not count: no row has a severity or a likelihood "
            "after mitigation.",
        )

    demands = table.read(columns.DEMANDS)
    derived = before.likelihood.protocol.known | before.likelihood.per_demand.known
    table.refuse(
        columns.DEMANDS,
        demands.known & (demands.values == 0),
        "{} demands would erase the risk. Give the number during the exposure.",
    )
    table.refuse(
        columns.DEMANDS,
        demands.known & ~table.filled(columns.ASSESSMENT[State.BEFORE].likelihood_from),
        "`demands` goes with `likelihood_from`. Clear it.",
    )
    table.refuse(
        columns.DEMANDS,
        demands.placeholder & derived,
        "{} leaves the number of demands open. Give it, or clear the cell for one demand.",
    )
    return HazardTable(
        entries=entries,
        outcome_share=known_of(share),
        demands=demands.filled(1.0),
        before=before,
        after=after if mitigated else None,
        cells=_Cells(table),
    )


def _is_per_time(words: Sequence[str]) -> bool:
    unit = units.RATES.of_tokens(words)
    return unit is not None and unit.per is not None


def _looks_like_a_rate(text: str) -> bool:
    """As in "per train km" and "fatalities/year", but not "EUR per accident"."""
    words = units.tokens(text)
    names_no_loss = words[:1] in (["per"], ["/"]) or words[:2] == ["1", "/"]
    return names_no_loss or any(_is_per_time(words[start:]) for start in range(len(words)))


def _check_units(table: gate.Table) -> None:
    """Only a likelihood is "per day". As the unit of a loss, that would convert nothing."""
    if columns.UNIT not in table:
        return
    stated = names_of(table.read(columns.UNIT))
    per_time = stated.where(lambda text: _is_per_time(units.tokens(text)))
    header = json.dumps(table.title(columns.UNIT), ensure_ascii=False)
    table.refuse(
        columns.UNIT,
        per_time,
        "{} is the unit of a likelihood, and this column is read as that of the severity. "
        + table.advice(f"columns = {{ likelihood_unit = {header} }}"),
    )
    table.note(
        finding_kinds.UNIT_OF_A_RATE,
        columns.UNIT,
        stated.where(_looks_like_a_rate) & ~per_time,
        "{} is read as the unit of the severity, and converts no likelihood.",
    )


def _note_spare_units(table: gate.Table, likelihood: StatedLikelihood, basis: Basis) -> None:
    """`likelihood_unit` converts numbers only. Beside anything else it must be the exposure."""
    if columns.LIKELIHOOD_UNIT not in table:
        return

    def is_another_time(text: str) -> bool:
        unit = units.RATES.of_tokens(units.tokens(text))
        if unit is None or unit.per is None:
            return bool(text)
        return not math.isclose(unit.size * (basis.exposure.hours or 0.0), 1)

    stated = names_of(table.read(columns.LIKELIHOOD_UNIT))
    unconverted = likelihood.per_demand.known | (likelihood.label.known & ~likelihood.number.known)
    table.note(
        finding_kinds.UNIT_WITHOUT_VALUE,
        columns.LIKELIHOOD_UNIT,
        unconverted & stated.where(is_another_time),
        "{} is not used: the row's label or formula counts for the study's exposure.",
    )


def _note_new_shares(reader: AssessmentReader) -> None:
    """Where a number in per cent replaces one that is not."""
    old, new = (columns.ASSESSMENT[state].likelihood_value for state in State)
    if new in reader.table and (shares := reader.table.read(new).shares).any():
        reader.note_shares(new, shares & ~reader.table.read(old).shares)


def _units(table: gate.Table, basis: Basis) -> list[str]:
    """Where the study has no unit, the first under `unit` stands as it is written."""
    if basis.unit:
        return [basis.unit, *basis.equivalences]
    stated = table.filled(columns.UNIT)
    return [table.shown(columns.UNIT, int(stated.argmax()))] if stated.any() else []


def _assessment(
    reader: AssessmentReader, definitions: Definitions, state: State
) -> StatedAssessment:
    roles = columns.ASSESSMENT[state]
    table = reader.table
    likelihoods = reader.likelihoods(roles.likelihood_value)

    def source_of(text: str) -> _Source:
        return _source(text, reader.basis, definitions)

    def is_defined(text: str) -> bool:
        return definitions.register.find(text) is not None

    sources = table.read(roles.likelihood_from.holding(gate.Parsed(source_of, claims=is_defined)))
    table.refuse(
        roles.likelihood_from,
        sources.known & likelihoods.number.known,
        "this row has a likelihood value too. Clear one.",
    )
    _note_single_demands(reader, roles.likelihood_from, sources)
    by_protocol = sources.mapped(lambda source: source.protocol is not None, False, bool)
    likelihood = StatedLikelihood(
        label=reader.labels(Axis.LIKELIHOOD, roles.likelihood, roles.likelihood_value),
        number=likelihoods.number,
        per_hours=likelihoods.per_hours,
        protocol=Known(sources.mapped(lambda source: source.protocol or 0, 0, int), by_protocol),
        per_demand=Known(
            sources.mapped(lambda source: source.probability or 0.0, 0.0, float),
            sources.known & ~by_protocol,
        ),
        ages=sources.mapped(lambda source: source.ages, False, bool),
    )
    levels = _levels(reader, roles.level)
    return StatedAssessment(
        severity=reader.severity(roles.severity, roles.severity_value),
        likelihood=likelihood,
        level=Known(levels.index, levels.known),
        has_level=levels.known | levels.other,
    )


def _note_single_demands(
    reader: AssessmentReader, role: columns.Role, sources: gate.Items[_Source]
) -> None:
    """A blank under `demands` is one demand, which seldom suits events that come and go."""
    table = reader.table
    recurs = sources.mapped(lambda source: bool(source.recurring), False, bool)
    for row in np.flatnonzero(recurs & ~table.filled(columns.DEMANDS)).tolist():
        formula = table.shown(role, row)
        events = listing(map(quote, sources.distinct[sources.codes[row]].recurring))
        message = (
            f"{quote(formula)} counts for one demand in the whole exposure, though it has events "
            f"that come and go: {events}."
        )
        where = table.where(row, role)
        reader.context.findings.add(finding_kinds.ONE_DEMAND, where, message, facts=formula)


def _source(text: str, basis: Basis, definitions: Definitions) -> _Source:
    hours = basis.mission.hours
    needs_time = BadValue(
        f"{quote(text)} needs to know the time at risk. "
        'Set exposure = "25 y" or the like in the study.'
    )
    for place, protocol in enumerate(definitions.protocols):
        if fold(protocol.name) != fold(text):
            continue
        if hours is None:
            raise needs_time
        if not basis.frequencies:
            raise BadValue(
                f"the protocol {quote(text)} gives a number of people. "
                'Set likelihood = "frequency" in the study.'
            )
        return _Source(protocol=place)
    if hours is None and basis.hourly:
        raise needs_time
    formula = definitions.register.condition(text)
    events = definitions.register.events
    if hours is None and events.ageing(formula):
        raise needs_time
    tree = events.tree(formula)
    probability = tree.probability(events.probabilities_of(tree.events, hours))
    if probability == 0:
        raise BadValue(f"{quote(text)} can never happen, which would erase the risk. Correct it.")
    if probability == 1 and basis.frequencies:
        raise BadValue(f"{quote(text)} is certain, so it has no frequency. Give a number instead.")
    life = hours or math.inf
    recurring = [name for name in tree.events if _recurs(events.basics[name], life)]
    ages = bool(events.ageing(formula))
    return _Source(probability=probability, ages=ages, recurring=tuple(sorted(recurring)))


def _recurs(event: Basic, hours: float) -> bool:
    """Whether an event begins at a rate, and is over before these hours are."""
    return event.has_rate and (event.longest_down(hours) or 0.0) < hours


def _levels(reader: AssessmentReader, role: columns.Role) -> gate.Labels:
    """A level may go by its initials, where no other has the same."""
    levels = reader.basis.matrix.levels if reader.basis.matrix else ()
    initials = ["".join(word[0] for word in level.split()) for level in levels]
    names = {
        level: [short] if initials.count(short) == 1 else []
        for level, short in zip(levels, initials, strict=True)
    }
    vocabulary = reader.context.vocabulary("level", names)
    labels: gate.Labels = reader.table.read(role.holding(gate.Label(vocabulary, others=True)))
    return labels
