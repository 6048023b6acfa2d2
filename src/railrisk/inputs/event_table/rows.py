"""The columns of an events table, and what each row says on its own."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from railrisk.core import evidence
from railrisk.core.sums import Mask
from railrisk.core.trees.bases import (
    Basis,
    Counted,
    Formula,
    Judged,
    Repaired,
    Starter,
    Stated,
    Timed,
)
from railrisk.core.trees.events import Event
from railrisk.inputs import gate
from railrisk.inputs.event_table.finding_kinds import GROUP_WITHOUT_BETA
from railrisk.inputs.logic_syntax import GateType, parse_gate_type
from railrisk.inputs.study import Context, TableRef

EVENT = gate.Role(
    "event",
    gate.Name(),
    also=("event name", "event id", "condition", "name", "id"),
    required=True,
    descriptive=True,
)
DESCRIPTION = gate.Role("description", gate.Prose(), also=("meaning", "text"), descriptive=True)
SOURCE = gate.Role(
    "source",
    gate.Argument(),
    also=("evidence", "reference", "justification", "basis"),
    descriptive=True,
)
PROBABILITY = gate.Role("probability", gate.Fraction(), also=("prob", "p"))
OCCURRENCES = gate.Role("occurrences", gate.Count(), adds_up=True)
OPPORTUNITIES = gate.Role("opportunities", gate.Count(), adds_up=True)
RATE = gate.Role("rate", gate.Rate(), also=("failure rate",))
DURATION = gate.Role("duration", gate.Duration())
DOWN_TIME = gate.Role(
    "down_time", gate.Duration(), also=("safe down time", "mean down time", "sdt", "mdt")
)
LEVEL = gate.Role("level", gate.Label())
FORMULA = gate.Role("formula", gate.Parsed(str), also=("expression",))
GATE = gate.Role("gate", gate.Parsed(parse_gate_type), also=("gate type",))
INPUTS = gate.Role("inputs", gate.Parsed(str), also=("input", "children"))
TREE = gate.Role("tree", gate.NameList(), also=("fault tree",))
TOP = gate.Role("top", gate.Parsed(str), also=("top event",))
GROUP = gate.Role("group", gate.Name(), also=("common cause group", "ccf group"))
BETA = gate.Role("beta", gate.Fraction(), also=("beta factor",))

WAYS = (  # in which a row may define its event
    (PROBABILITY,),
    (OCCURRENCES, OPPORTUNITIES),
    (RATE, DURATION),
    (RATE, DOWN_TIME),
    (RATE,),
    (LEVEL,),
    (FORMULA,),
    (GATE, INPUTS),
    (TREE,),
)
_DEFINING = list({role.name: role for way in WAYS for role in way}.values())
EVENTS = gate.Layout(
    "events",
    [EVENT, DESCRIPTION, SOURCE, *_DEFINING, TOP, GROUP, BETA],
    one_of=[[PROBABILITY, OCCURRENCES, RATE, LEVEL, FORMULA, GATE, TREE]],
)
UNSETTLED = Stated(1.0)  # the basis of a row until its model is read, or if it is refused


@dataclass(frozen=True)
class Row:
    """One row. Its event has no formula yet, since that needs the other rows."""

    event: Event
    number: int
    name_where: str
    definition_where: str
    """The cell of its formula, inputs or tree."""
    group_where: str
    formula: str
    gate: GateType | None
    inputs: str
    files: tuple[str, ...]
    top: str
    group: str
    beta: float | None


def read_rows(context: Context, ref: TableRef, confidence: float) -> list[Row]:
    """The rows that have a name. Their faults go to the context's problems."""
    table = gate.read_table(context, ref, EVENTS, claim=_claim_type_column)
    cells = _Cells(context, table, confidence)
    return [cells.row(index) for index in range(len(table)) if cells.names[index]]


def _claim_type_column(columns: Sequence[gate.SeenColumn]) -> dict[str, gate.Role[Any]]:
    """Beside a list of inputs, a column that is only called "type" holds the gates."""
    roles = {column.role for column in columns}
    if INPUTS.name not in roles or GATE.name in roles:
        return {}
    types = [each for each in columns if each.role is None and each.name.casefold() == "type"]
    return {column.letter: GATE for column in types[:1]}


class _Cells:
    def __init__(self, context: Context, table: gate.Table, confidence: float) -> None:
        self.context = context
        self.table = table
        self.confidence = confidence
        levels = context.vocabulary("level", dict.fromkeys(evidence.LEVELS, ()))
        self.names = table.read(EVENT)
        self.descriptions = table.read(DESCRIPTION)
        self.sources = table.read(SOURCE)
        self.probabilities = table.read(PROBABILITY)
        self.occurrences = table.read(OCCURRENCES)
        self.opportunities = table.read(OPPORTUNITIES)
        self.rates = table.read(RATE)
        self.durations = table.read(DURATION)
        self.down_times = table.read(DOWN_TIME)
        self.levels = table.read(LEVEL.holding(gate.Label(levels)))
        self.formulas = table.read(FORMULA)
        self.gates = table.read(GATE)
        self.inputs = table.read(INPUTS)
        self.trees = table.read(TREE)
        self.tops = table.read(TOP)
        self.groups = table.read(GROUP)
        self.betas = table.read(BETA)
        self.is_sound = self._check_ways()
        self._check_values()
        self._check_groups()

    def _check_ways(self) -> list[bool]:
        """Refuse the rows that do not fill exactly the cells of one way."""
        filled = {role.name: self.table.filled(role) for role in _DEFINING}
        is_leaf = [kind is not None and kind.op is None for kind in self.gates.tolist()]
        filled[GATE.name] = filled[GATE.name] & ~np.array(is_leaf, bool)
        for role, cells in ((DURATION, self.durations), (DOWN_TIME, self.down_times)):
            message = "{} stands for a time that is not known yet. Give an upper estimate."
            self.table.refuse(role, cells.placeholder & filled[RATE.name], message)
        sound = np.zeros(len(self.table), bool)
        for way in WAYS:
            names = {role.name for role in way}
            sound |= np.all([mask == (name in names) for name, mask in filled.items()], axis=0)
        self._refuse_mixed(~sound, filled)
        message = "{} names a gate of a model, and this row has no `tree`. Give one, or clear this."
        if TREE in self.table:
            self.table.refuse(TOP, self.tops.known & ~filled[TREE.name], message)
        return list(sound)

    def _refuse_mixed(self, rows: Mask, filled: Mapping[str, Mask]) -> None:
        """Tell each of these rows which cells it fills, and which it could."""
        by_roles: dict[str, Mask] = {}
        for index in np.flatnonzero(rows):
            roles = " and ".join(name for name, mask in filled.items() if mask[index])
            by_roles.setdefault(roles, np.zeros(len(rows), bool))[index] = True
        ways = "; ".join(" and ".join(role.name for role in way) for way in WAYS)
        for roles, alike in by_roles.items():
            message = f"{{}} needs exactly one of: {ways}. It has {roles or 'none'}. "
            self.table.refuse(EVENT, alike, f"{message}Fill in one, and clear the others.")

    def _check_values(self) -> None:
        stated = self.probabilities.filled(0.5)
        self.table.refuse(
            PROBABILITY,
            (stated == 0) | (stated > 1),
            "{} is no probability above 0 and up to 1. A zero would erase a requirement. "
            + self.table.per_cent_advice(PROBABILITY),
        )
        self.table.refuse(
            RATE,
            self.rates.filled(1.0) == 0,
            "a rate of {} would erase a requirement. Give an upper estimate.",
        )
        too_few = self.opportunities.filled(np.inf) < np.maximum(self.occurrences.filled(0.0), 1)
        self.table.refuse(
            OPPORTUNITIES, too_few, "{} is zero, or fewer than the occurrences. Correct the counts."
        )

    def _check_groups(self) -> None:
        table = self.table
        table.refuse(BETA, self.betas.filled(0.0) > 1, "{} is no share from 0 to 1. Correct it.")
        message = "{} is a beta, and this row has no `group`. Name the group that it belongs to."
        table.refuse(BETA, self.betas.known & self.groups.blank, message)
        if BETA not in table and self.groups.known.any():
            message = "The table puts events into groups, and gives no share of common causes."
            self.context.findings.add(GROUP_WITHOUT_BETA, table.file, message)

    def row(self, index: int) -> Row:
        """The row at this index. One that is refused defines its name and no more."""
        table = self.table
        is_sound = self.is_sound[index]
        gate_type = self.gates.get(index) if is_sound else None
        files = (self.trees.get(index) if is_sound else None) or ()
        defining = next((r for r in (FORMULA, INPUTS, TREE) if table.shown(r, index)), EVENT)
        return Row(
            event=Event(
                name=self.names[index],
                where=table.where(index),
                basis=self._basis(index) if is_sound else UNSETTLED,
                description=self.descriptions[index],
                source=self.sources[index],
                carried={title: texts[index] for title, texts in table.carried.items()},
            ),
            number=int(table.rows[index]),
            name_where=table.where(index, EVENT),
            definition_where=table.where(index, defining),
            group_where=table.where(index, GROUP if GROUP in table else EVENT),
            formula=(self.formulas.get(index) if is_sound else None) or "",
            gate=gate_type if gate_type and gate_type.op else None,
            inputs=self.inputs.get(index) or "",
            files=tuple(self.context.file(file, table.reading.file) for file in files),
            top=self.tops.get(index) or "",
            group=self.groups[index] if BETA in table and is_sound else "",
            beta=self.betas.get(index),
        )

    def _basis(self, index: int) -> Basis:
        if (probability := self.probabilities.get(index)) is not None:
            return Stated(probability)
        occurrences = self.occurrences.get(index)
        opportunities = self.opportunities.get(index)
        if occurrences is not None and opportunities is not None:
            return Counted(occurrences, opportunities, self.confidence)
        if (rate := self.rates.get(index)) is not None:
            if (duration := self.durations.get(index)) is not None:
                return Timed(rate, duration)
            down_time = self.down_times.get(index)
            return Starter(rate) if down_time is None else Repaired(rate, down_time)
        if (level := self.levels.get(index)) is not None:
            return Judged(list(evidence.LEVELS)[level])
        if formula := self.formulas.get(index):
            return Formula(formula)
        if (gate_type := self.gates.get(index)) and (inputs := self.inputs.get(index)):
            return Formula(f"{gate_type.text}: {inputs}")
        return UNSETTLED
