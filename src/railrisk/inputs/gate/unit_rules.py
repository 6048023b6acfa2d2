"""How a kind of quantity writes its unit, and how to find that among other words."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from railrisk.inputs.gate.column import Column
from railrisk.inputs.gate.place import toml, toml_key
from railrisk.inputs.units import TIMES, Family, Unit

_MOST_TOKENS = 6  # in one unit
# What a header may call a rate or an amount.
THING = re.compile(
    r"rate|frequency|likelihood|probability|often|occurrences|events|failures|demands?|number|count"
    r"|thr|tffr|lambda|costs?|price|loss(es)?|damage|harm|severity|consequence|impact|amount|value"
    r"|estimate"
)


@dataclass(frozen=True)
class UnitRules:
    """How one kind of quantity reads its unit."""

    family: Family
    example: str
    """A unit, for advice."""
    fits: Callable[[Unit], Unit | None] = lambda unit: unit
    """The unit as this kind means it; None if it cannot be one of this kind."""
    letters: str = ""
    """The bare letters that are beyond doubt."""
    strict: bool = False
    """A number is unknown under a header that looks like a unit and is not understood."""
    free: bool = False
    """Nothing rests on the unit, since the limits are in the column's own."""

    @property
    def is_rate(self) -> bool:
        """Whether the numbers say how often something happens."""
        return self.family.per is TIMES

    def parse(self, text: str) -> Unit | None:
        """The unit that the whole of a text is."""
        unit = self.family.parse(text)
        return unit and self.fits(unit)


class Stated(NamedTuple):
    """A column's unit, and what gave it."""

    unit: Unit
    source: str


def find_unit(words: Sequence[str], rules: UnitRules) -> tuple[Unit | None, list[str]]:
    """The longest run of tokens that is a unit (the last of equals), and the other tokens."""
    family = rules.family.closed()
    for count in range(min(len(words), _MOST_TOKENS), 0, -1):
        for start in range(len(words) - count, -1, -1):
            run = words[start : start + count]
            measured = start > 0 and words[start - 1][-1].isdigit()  # the 3 m of Twist 3 m
            below = start > 0 and words[start - 1] in ("per", "/")
            if measured or below or run == ["in"] or (count == 1 and run[0].isdecimal()):
                continue
            unit = family.of_tokens(run)
            if unit and rules.fits(unit) == unit:
                return unit.written(" ".join(run)), [*words[:start], *words[start + count :]]
    return None, list(words)


def units_line(column: Column, unit: str) -> str:
    """The advice to state a column's unit."""
    return column.place.advice(f"units = {{ {toml_key(column.role)} = {toml(unit)} }}")


def rate_or_time_advice(column: Column, time: str) -> str:
    """The advice for numbers that may be rates, or the times between events."""
    between = units_line(column, f"{time} between events")
    rate = toml(f"per {time}")
    return f"If they are times in {time}: {between} If they are rates, give the unit {rate}."
