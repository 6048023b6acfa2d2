"""What all the kinds of number share."""

from abc import abstractmethod
from dataclasses import replace
from typing import TypeVar

import numpy as np

from railrisk.core.errors import BadValue
from railrisk.core.sums import Floats, Mask
from railrisk.inputs.finding_kinds import UNIT_UNCLEAR
from railrisk.inputs.gate.amounts import Amounts, Group, Written, read_amounts, scaled
from railrisk.inputs.gate.column import Column, ValueKind
from railrisk.inputs.gate.unit_rules import UnitRules
from railrisk.inputs.gate.values import Numbers
from railrisk.inputs.placeholders import is_open
from railrisk.inputs.quantities import LARGEST, Mark
from railrisk.inputs.units import Unit

SomeNumbers = TypeVar("SomeNumbers", bound=Numbers)


class Quantity(ValueKind[SomeNumbers]):
    """The base of every kind whose values are numbers."""

    signed = False
    takes_fractions = False
    """1/24 is an ordinary way to write it. Elsewhere 8/9 is more likely two values."""
    takes_shares = False
    """So is 50 %."""

    @property
    @abstractmethod
    def rules(self) -> UnitRules:
        """How its units are written."""

    @property
    def has_unit(self) -> bool:
        return True

    def is_unit(self, text: str) -> bool:
        return replace(self.rules, family=self.rules.family.closed()).parse(text) is not None

    def understands(self, remark: str, column: Column) -> bool:  # noqa: ARG002
        """A remark is the unit or a doubt. But where the unit is free, any one word is one."""
        if not self.rules.free or self.is_unit(remark):
            return True
        return len(remark.split()) == 1 and not is_open(remark)

    def amounts(self, column: Column, default: str = "") -> Amounts:
        """The numbers as written. The report is told their unit, or that they took `default`."""
        amounts = read_amounts(column, self.rules, self.special)
        self._note_odd_forms(column, amounts)
        if amounts.stated and amounts.stated.unit.text:
            source = amounts.stated.source
            column.found_units[column.role] = f"{amounts.stated.unit.text}, from {source}"
        elif any(group.unit is None for group in amounts.groups):
            if default:
                column.found_units[column.role] = f"{default}, assumed"
        elif amounts.groups:
            column.found_units[column.role] = "as each row gives it"
        return amounts

    def _note_odd_forms(self, column: Column, amounts: Amounts) -> None:
        divisor = r"(0[.,]|[\d.,]+e-)" if self.takes_fractions else r"\d"
        divided = column.rows_of(column.cells.matching(rf"\d ?(/|in) ?{divisor}"))
        for group in amounts.groups:
            message = "{} may be two values, or a ratio in another unit. It was divided out."
            column.note(UNIT_UNCLEAR, group.rows & divided, message, "Write one number.")
            if group.unit and group.unit.share and not self.takes_shares:
                message = "{} is a share of something, and was read as a plain amount."
                column.note(UNIT_UNCLEAR, group.rows, message, "Write the amount itself.")

    def special(self, text: str, mark: Mark, unit: Unit | None) -> Written | None:  # noqa: ARG002
        """A form of writing that only this kind has."""
        return None

    def convert(self, column: Column, group: Group, numbers: Floats) -> Floats:  # noqa: ARG002
        """Some numbers of one unit, in this kind's own. It may raise BadValue."""
        return scaled(numbers, group.unit.size) if group.unit else numbers

    def numbers(self, column: Column, amounts: Amounts) -> Numbers:
        """The amounts, converted and checked."""
        values = amounts.numbers.copy() if len(amounts.groups) > 1 else amounts.numbers
        refused = amounts.refused
        for group in amounts.groups:
            try:
                if len(amounts.groups) == 1:
                    values = self.convert(column, group, values)
                else:
                    values[group.rows] = self.convert(column, group, values[group.rows])
            except BadValue as error:
                column.refuse(group.rows, str(error))
                refused = refused | group.rows
        for wrong, message in self.faults(values):
            if wrong.any():
                column.refuse(wrong & ~refused, message)
                refused = refused | wrong
        if refused.any():
            values = np.where(refused, np.nan, values)
        assumed = any(group.unit is None for group in amounts.groups)
        if np.signbit(values).any():
            values = values + 0.0  # -0 becomes 0
        return Numbers(column.presence(refused), values, assumed=assumed)

    def faults(self, values: Floats) -> list[tuple[Mask, str]]:
        """The numbers that no value of this kind can be, and what to say of them."""
        faults = [((values > LARGEST) | (values < -LARGEST), "{} is too large. Correct it.")]
        if not self.signed:
            faults.append((values < 0, "{} is negative. Give 0 or more."))
        return faults
