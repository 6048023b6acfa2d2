"""Lengths along the track, and places on it."""

from dataclasses import dataclass, replace

import numpy as np

from railrisk.core.sums import Floats, Mask
from railrisk.inputs import units
from railrisk.inputs.gate.amounts import Group, Written, scaled
from railrisk.inputs.gate.column import Column
from railrisk.inputs.gate.quantity import Quantity
from railrisk.inputs.gate.unit_rules import UnitRules
from railrisk.inputs.gate.values import Numbers
from railrisk.inputs.positions import compound_position
from railrisk.inputs.quantities import Mark
from railrisk.inputs.units import Unit

_LONGEST_MILE = 1.25  # between two mileposts, in miles


@dataclass(frozen=True)
class Length(Quantity[Numbers]):
    """A length along the track, in `unit`. The values say which unit their column stated."""

    unit: str = "km"
    bare: str = ""
    """The unit of a number that has none anywhere, if that is not `unit`."""

    @property
    def rules(self) -> UnitRules:
        in_miles = units.LENGTHS[self.unit] == units.MILE  # then an m may be a mile
        return UnitRules(units.DISTANCES, self.unit, letters="" if in_miles else "m")

    @property
    def _bare(self) -> Unit:
        return self.rules.parse(self.bare) or Unit()

    def special(self, text: str, mark: Mark, unit: Unit | None) -> Written | None:
        noun = unit.noun if unit and unit.noun else self._bare.noun
        position = compound_position(text, mark, noun, units.LENGTHS[self.unit])
        return position and Written(position.number, Unit(noun=position.noun), evident=True)

    def convert(self, column: Column, group: Group, numbers: Floats) -> Floats:  # noqa: ARG002
        target = units.LENGTHS[self.unit]
        unit = (group.unit or self._bare).completed_by(Unit(noun=target))
        if unit.noun in (units.MILES_YARDS, units.MILES_CHAINS):
            numbers = _whole_miles(numbers, unit.noun == units.MILES_YARDS)
        return scaled(numbers, unit.size / target.size)

    def faults(self, values: Floats) -> list[tuple[Mask, str]]:
        too_far = (values > 1e9) | (values < -1e9)
        no_mile = "{} has more yards or chains than a mile has. Write it like 12.0440 or 12.20."
        return [
            (np.isinf(values), no_mile),
            (too_far, "{} is too far along the line. Correct it."),
            *super().faults(values),
        ]

    def read(self, column: Column) -> Numbers:
        amounts = self.amounts(column, self.bare or self.unit)
        stated = amounts.stated.unit.text if amounts.stated else ""
        return replace(self.numbers(column, amounts), unit=stated)


def _whole_miles(numbers: Floats, yards: bool) -> Floats:
    """12.0440 in mi.yd, and 12.20 in mi.ch, are 12.25 miles. Too many of either give infinity."""
    places, in_a_mile = (10_000, 1760) if yards else (100, 80)
    miles = np.trunc(numbers)
    part = np.round((numbers - miles) * places, 6) / in_a_mile
    return np.where(np.abs(part) >= _LONGEST_MILE, np.inf, miles + part)


@dataclass(frozen=True)
class Position(Length):
    """A place on a line."""

    signed = True
