"""Reads the table of candidate mitigations, and finds the rows of the log that each touches."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from railrisk.core.errors import listing, quote, suggest
from railrisk.core.results import Known
from railrisk.core.sums import Floats
from railrisk.inputs import gate
from railrisk.inputs.finding_kinds import VALUE_MERGED
from railrisk.inputs.study import Context
from railrisk.inputs.text import fold
from railrisk.summation.model.candidates import Budget, Change, Effect
from railrisk.summation.model.study import Study
from railrisk.summation.model.table import SUBSETS, Axis
from railrisk.summation.read import columns, finding_kinds
from railrisk.summation.read.assessments import AssessmentReader
from railrisk.summation.read.keys import SummationStudy
from railrisk.summation.read.spellings import Spellings


class _About(NamedTuple):
    """The columns in which the rows of one hazard may differ."""

    asset: str
    phase: str
    subsystem: str
    group: str


class _Target(NamedTuple):
    """A row of the system's log."""

    row: int
    id: str
    about: _About
    event: str
    """Its split event, its cascade, or else its description."""
    share: float
    """Of its split event; 1 if it has none."""


def read_budget(
    context: Context, keys: SummationStudy, study: Study, spellings: Spellings
) -> Budget | None:
    """The candidates, if the study has any."""
    if keys.tables.mitigations is None:
        return None
    if keys.budget.catastrophe_weight > 1 and study.basis.matrix is None:
        context.problems.add(
            f"{context.name}, key budget.catastrophe_weight",
            "`catastrophe_weight` needs a matrix, to say what a catastrophe is. Name one.",
        )
    table = gate.read_table(context, keys.tables.mitigations, columns.MITIGATIONS)
    written = table.read(columns.MITIGATION.holding(gate.Name(gate.Names()))).tolist()
    places = {name: place for place, name in enumerate(dict.fromkeys(written))}
    candidate = [places[name] for name in written]
    costs = table.read(columns.COST.holding(gate.Money(keys.budget.currency)))
    shared = table.continued(columns.COST) & (np.diff(candidate, prepend=-1) != 0)
    message = "{} is merged over several mitigations, and was counted in full for each."
    table.note(VALUE_MERGED, columns.COST, shared, message)
    table.refuse(
        columns.MITIGATION,
        ~np.any([table.filled(role) for role in columns.EFFECTS], axis=0),
        "{} has no effect in this row. Give a factor or a new value.",
    )
    reader = AssessmentReader(context, table, study.basis, spellings, _units(study))
    return Budget(
        where=keys.tables.mitigations.file,
        names=list(places),
        costs=_costs(table, costs, candidate),
        exclusive=_exclusive(context, table, candidate, list(places)),
        effects=_effects(reader, candidate, study),
        money=keys.budget.money,
        currency=spellings.unit(keys.budget.currency or costs.unit),
        catastrophe_weight=keys.budget.catastrophe_weight,
    )


def _units(study: Study) -> list[str]:
    """The study's units of severity, or else those of its log."""
    if study.basis.unit or study.hazards is None:
        return [study.basis.unit, *study.basis.equivalences]
    return [unit for unit in study.hazards.before.severity.unit.distinct() if unit]


def _costs(table: gate.Table, costs: gate.Numbers, candidate: Sequence[int]) -> Floats:
    stated: dict[int, set[float]] = {place: set() for place in candidate}
    for place, cost in zip(candidate, costs.tolist(), strict=True):
        if cost is not None:
            stated[place].add(cost)
    missing = np.zeros(len(table), dtype=bool)
    unclear = np.zeros(len(table), dtype=bool)
    for place, amounts in stated.items():
        missing[candidate.index(place)] = not amounts
        unclear[candidate.index(place)] = len(amounts) > 1
    table.refuse(
        columns.MITIGATION,
        missing & ~costs.refused,
        "{} has no cost. Give one, or leave the candidate out with `except` in the study.",
    )
    table.refuse(
        columns.MITIGATION,
        unclear & ~costs.refused,
        "{} needs one cost for all its rows. Give it once, or the same each time.",
    )
    return np.array([max(amounts, default=0.0) for amounts in stated.values()])


def _exclusive(
    context: Context, table: gate.Table, candidate: Sequence[int], names: Sequence[str]
) -> list[tuple[int, int]]:
    places = {fold(name): place for place, name in enumerate(names)}
    pairs = set()
    for line, excluded in enumerate(table.read(columns.EXCLUDES).tolist()):
        for name in excluded or ():
            other = places.get(fold(name))
            if other is None and gate.is_no(name):
                continue
            if other is None or other == candidate[line]:
                context.problems.add(
                    table.where(line, columns.EXCLUDES),
                    f"{quote(name)} is no other mitigation.{suggest(name, names)} Correct it.",
                )
            else:
                pairs.add((min(candidate[line], other), max(candidate[line], other)))
    return sorted(pairs)


def _label(labels: Known[int], line: int) -> int | None:
    return int(labels.values[line]) if labels.known[line] else None


def _number(numbers: Known[float], line: int) -> float | None:
    return float(numbers.values[line]) if numbers.known[line] else None


def _severity_changes(reader: AssessmentReader) -> list[Change]:
    roles = columns.CHANGE[Axis.SEVERITY]
    stated = reader.severity(roles.label, roles.number)
    is_bare = stated.is_bare
    return [
        Change(
            factor=factor,
            label=_label(stated.label, line),
            number=_number(stated.number, line),
            unit=stated.unit[line],
            is_bare=bool(is_bare[line]),
        )
        for line, factor in enumerate(reader.table.read(roles.factor).filled(1.0).tolist())
    ]


def _likelihood_changes(reader: AssessmentReader) -> list[Change]:
    roles = columns.CHANGE[Axis.LIKELIHOOD]
    labels = reader.labels(Axis.LIKELIHOOD, roles.label, roles.number)
    stated = reader.likelihoods(roles.number)
    reader.note_shares(roles.number, stated.shares)
    if not reader.basis.exposure.text:
        reader.table.refuse(
            roles.number,
            stated.per_hours.known,
            "{} is for a time, and nothing says what time the log is for. Set `exposure`.",
        )
    return [
        Change(
            factor=factor,
            label=_label(labels, line),
            number=_number(stated.number, line),
            per_hours=_number(stated.per_hours, line),
        )
        for line, factor in enumerate(reader.table.read(roles.factor).filled(1.0).tolist())
    ]


def _targets(study: Study) -> dict[str, list[_Target]]:
    """The rows that each id, and each name of a split event, stands for."""
    tables = [("", study.hazards)]
    tables += [(f"{path}/", part.study.hazards) for path, part in study.all_parts()]
    targets = defaultdict(list)
    row = 0
    for prefix, table in tables:
        if table is None:
            continue
        entries = table.entries
        events = entries.split.or_else(entries.cascade).or_else(entries.hazard)
        subsets = zip(*map(entries.subset, SUBSETS), strict=True)
        shares = np.where(table.outcome_share.known, table.outcome_share.values, 1.0).tolist()
        for name, split, about, event, share in zip(
            entries.id, entries.split, subsets, events, shares, strict=True
        ):
            target = _Target(row, prefix + name, _About(*about), event, share)
            for key in dict.fromkeys(fold(prefix + text) for text in (name, split) if text):
                targets[key].append(target)
            row += 1
    return targets


def _no_target(hazard: str, targets: Mapping[str, Sequence[_Target]]) -> str:
    if fold(hazard) in targets:
        return (
            f"no row of the log has the id {quote(hazard)} with this asset and phase. Correct it."
        )
    ids = [alike[0].id for alike in targets.values()]
    in_parts = [one for one in ids if fold(one.rpartition("/")[2]) == fold(hazard)]
    hint = (
        f" In a part it is {listing(map(quote, in_parts))}." if in_parts else suggest(hazard, ids)
    )
    return f"no row of the log has the id {quote(hazard)}.{hint} Give one hazard's id in each row."


def _note_several_hazards(
    context: Context, where: str, hazard: str, touched: Sequence[_Target]
) -> None:
    """Rows that are alike but for their event are not one hazard, though they share its id."""
    events = defaultdict(set)
    for target in touched:
        events[target.about].add(fold(target.event))
    count = max(map(len, events.values()), default=0)
    if count > 1:
        message = f"{quote(hazard)} stands for {count} different hazards of the log."
        context.findings.add(
            finding_kinds.TARGET_UNCLEAR, where, message, subject=hazard, facts=count
        )


def _note_lone_outcome(
    context: Context, where: str, hazard: str, touched: Sequence[_Target]
) -> None:
    """A new likelihood for one outcome may be the outcome's own, which has its share in it."""
    if len(touched) == 1 and touched[0].share < 1 and fold(hazard) == fold(touched[0].id):
        message = (
            f"{quote(hazard)} is one outcome of {quote(touched[0].event)}. The new likelihood was "
            f"read as the event's, of which it takes a share of {touched[0].share:.4g}."
        )
        context.findings.add(
            finding_kinds.LONE_OUTCOME, where, message, subject=hazard, facts=touched[0].share
        )


def _effects(reader: AssessmentReader, candidate: Sequence[int], study: Study) -> list[Effect]:
    table = reader.table
    problems = reader.context.problems
    severity = _severity_changes(reader)
    likelihood = _likelihood_changes(reader)
    assets = table.read(columns.SUBSET["asset"])
    phases = table.read(columns.SUBSET["phase"])
    targets = _targets(study)
    effects: dict[tuple[int, int], Effect] = {}
    for line, hazard in enumerate(table.read(columns.TARGET)):
        named = targets.get(fold(hazard), [])
        touched = [
            target
            for target in named
            if fold(assets[line]) in ("", fold(target.about.asset))
            and fold(phases[line]) in ("", fold(target.about.phase))
        ]
        where = table.where(line, columns.TARGET)
        if hazard and not touched:
            problems.add(where, _no_target(hazard, targets))
        _note_several_hazards(reader.context, where, hazard, touched)
        if likelihood[line].label is not None or likelihood[line].number is not None:
            _note_lone_outcome(reader.context, where, hazard, touched)
        rows = [target.row for target in touched]
        if any((candidate[line], row) in effects for row in rows):
            problems.add(
                table.where(line, columns.MITIGATION),
                f"{quote(table.shown(columns.MITIGATION, line))} has two effects on one row of "
                "the log. Join them into one.",
            )
        for row in rows:
            effects[candidate[line], row] = Effect(
                where=table.where(line),
                mitigation=candidate[line],
                row=row,
                severity=severity[line],
                likelihood=likelihood[line],
            )
    return list(effects.values())
