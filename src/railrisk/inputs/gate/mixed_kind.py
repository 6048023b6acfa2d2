"""A column in which each cell is a number or something else."""

import re
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

from railrisk.core.sums import Mask
from railrisk.inputs.gate.column import Column, ValueKind
from railrisk.inputs.gate.values import Numbers, NumbersOr, Presence, Values

OtherValues = TypeVar("OtherValues", bound=Values)
_STARTS_LIKE_A_NUMBER = r"^([$€£¥₽] ?)?[-+−–]?[.,]?\d"
_MOST_LABEL_LIKE = 20_000  # a column with more different numbers holds no numbered labels


@dataclass(frozen=True)
class NumberOr(ValueKind[NumbersOr[OtherValues]], Generic[OtherValues]):
    """A cell that starts like a number is one, unless the other kind takes its text."""

    number: ValueKind[Numbers]
    other: ValueKind[OtherValues]

    def takes(self, text: str, required: bool) -> bool:
        return self.other.takes(text, required)

    def is_unit(self, text: str) -> bool:
        return self.number.is_unit(text)

    def understands(self, remark: str, column: Column) -> bool:
        if self._numeric(column).any():
            return self.number.understands(remark, column)
        return self.is_unit(remark) or self.other.understands(remark, column)

    @property
    def has_unit(self) -> bool:
        return True

    def read(self, column: Column) -> NumbersOr[OtherValues]:
        numeric = column.cells.spread(self._numeric(column))
        numbers = self.number.read(column.only(numeric))
        others = self.other.read(column.only(~numeric))
        whole = column.presence()
        presence = Presence(
            known=numbers.known | others.known,
            placeholder=whole.placeholder,
            not_applicable=whole.not_applicable,
            refused=numbers.refused | others.refused,
        )
        return NumbersOr(presence, numbers, others)

    def _numeric(self, column: Column) -> Mask:
        cells = column.cells
        if cells.plain is not None:
            return column.todo
        numeric = cells.matching(_STARTS_LIKE_A_NUMBER) & column.todo
        if np.count_nonzero(numeric) > _MOST_LABEL_LIKE:
            return numeric
        for code, text in zip(np.flatnonzero(numeric), cells.words(numeric), strict=True):
            parts = re.split(r"\s*[-–:=(]\s*(?=[^\W\d])", text, maxsplit=1)  # as in 3 - red
            if any(self.other.takes(part, False) for part in {text, parts[-1].rstrip(")")}):
                numeric[code] = False
        return numeric
