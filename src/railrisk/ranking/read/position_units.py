"""Positions without a unit, where another table of the study has one of its own."""

from collections.abc import Iterable

from railrisk.inputs import gate
from railrisk.inputs.finding_kinds import UNIT_UNCLEAR
from railrisk.inputs.study import Context
from railrisk.inputs.units import DISTANCES, LENGTHS


def state_assumed_units(context: Context, tables: Iterable[gate.Table], study_unit: str) -> None:
    """If one table is in miles or in mi.yd, another may be too and not say so."""
    assumed = []
    foreign = []
    for table in tables:
        role = "position" if "position" in table.reading.units else "start"
        text, _, source = table.reading.units.get(role, "").partition(", ")
        unit = DISTANCES.parse(text)
        if source == "assumed":
            assumed.append((table, role))
        elif unit and unit.noun != LENGTHS[study_unit]:
            foreign.append((table.file, text))
    for table, role in assumed:
        for file, text in foreign[:1]:
            message = (
                f"The positions have no unit, and were read as decimal numbers in {study_unit}. "
                f"Those of {file} are in {text}."
            )
            line = table.advice(f'units = {{ {role} = "{text}" }}')
            hint = f'If these are too: {line} If not, give the unit "{study_unit}".'
            context.findings.add(UNIT_UNCLEAR, table.file, message, facts=message, hint=hint)
