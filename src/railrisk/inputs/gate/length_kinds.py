"""Lengths along the track, and places on it."""

from dataclasses import dataclass, replace

import numpy as np

from railrisk.core.sums import Floats, Mask
from railrisk.inputs import units
from railrisk.inputs.finding_kinds import UNIT_UNCLEAR
from railrisk.inputs.gate.amounts import Amounts, Group, Written, scaled
from railrisk.inputs.gate.column import Column
from railrisk.inputs.gate.quantity import Quantity
from railrisk.inputs.gate.unit_rules import UnitRules, units_line
from railrisk.inputs.gate.values import Numbers
from railrisk.inputs.positions import compound_position
from railrisk.inputs.quantities import Mark
from railrisk.inputs.units import Unit

_LONGEST_MILE = 1.25  # between two mileposts, in miles
_IMPERIAL = {units.LENGTHS[name].size for name in ("mi", "ch", "yd")}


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
        _refuse_m_among_miles(column, amounts)
        if column.units.study is None:
            self._note_odd_decimals(column, amounts)
        return replace(self.numbers(column, amounts), unit=stated)

    def _note_odd_decimals(self, column: Column, amounts: Amounts) -> None:
        """The decimals never reach .1760 in mi.yd, or .80 in mi.ch, as mileages are often given."""
        for group in amounts.groups:
            noun = (group.unit or self._bare).noun or units.LENGTHS[self.unit]
            if noun != units.MILE or group.own:
                continue
            decimals = np.round(np.abs(amounts.numbers[group.rows]) % 1 * 10_000, 4)
            is_mileage = "mileage" in column.title.casefold()
            if (decimals % 100 != 0).any():
                parts, unit, fits = "yards", "mi.yd", (decimals < 1760).all()
            else:
                parts, unit = "chains", "mi.ch"
                fits = is_mileage and (decimals < 8000).all() and (decimals % 2500 != 0).any()
            if fits:
                message = f"{{}} may be miles and {parts}, and was read as decimal miles."
                hint = f'If so: {units_line(column, unit)} If not, give the unit "mi".'
                column.note(UNIT_UNCLEAR, group.rows, message, hint)


def _refuse_m_among_miles(column: Column, amounts: Amounts) -> None:
    """Beside 12m 20ch, 12m is hardly twelve metres."""
    nouns = [group.unit.noun for group in amounts.groups if group.unit and group.unit.noun]
    if any(noun.size in _IMPERIAL for noun in nouns):
        rows = column.rows_of(column.cells.matching(r"^[-+]?[\d.,]+ ?m$")) & ~amounts.refused
        column.refuse(
            rows,
            "{} may be in miles or in metres, since its column has miles or chains too. "
            "Write mi or metres, or give the chains too.",
        )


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
