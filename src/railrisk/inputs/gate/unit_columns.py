"""The columns that give the units of other columns, row by row."""

import re
from collections.abc import Collection
from typing import Any

from railrisk.inputs.gate.body import Body
from railrisk.inputs.gate.length_kinds import Position
from railrisk.inputs.gate.number_kinds import Likelihood, Rate
from railrisk.inputs.gate.odd_rows import Serving
from railrisk.inputs.gate.roles import Role
from railrisk.inputs.tables.cells import Cells, State
from railrisk.inputs.text import key

_UNIT_HEADER = re.compile(
    r"(?:units?|uom)(?:of(?:measure(?:ment)?$)?)?(.*)|(.*?)(?:units?|uom)|currency|per"
)
_DIMENSIONS = ("time", "length", "distance", "frequency")  # as in Time unit
_NUMBER = r"^[-+]?[\d.,]+(e[-+]?\d+)?$"
_MOST_UNITS = 50  # different ones in a column of units


def find_unit_columns(body: Body, serving: Serving, free: Collection[int]) -> dict[str, int]:
    """Role: the column that gives its unit, row by row."""
    found: dict[str, int] = {}
    for number in sorted(free):
        header = _UNIT_HEADER.fullmatch(key(body.header.names[number][:200]))
        if header is None:
            continue
        stem = header[1] or header[2]
        named = _named_by(body, serving, stem) if stem else []
        for role in named:
            found.setdefault(role.name, number)
        if stem and (named or stem not in _DIMENSIONS or stem in map(key, body.header.names)):
            continue
        for neighbour, role in _beside(body, serving, number):
            if header[0] == "per" and not isinstance(role.kind, Rate | Likelihood):
                continue
            if _is_plainly_served(body, serving, neighbour, number):
                found.setdefault(role.name, number)
            else:
                body.units_in_doubt[role.name] = number
    return found


def _named_by(body: Body, serving: Serving, stem: str) -> list[Role[Any]]:
    return [
        role
        for number, roles in serving.items()
        for role in roles
        if role.kind.has_unit and stem in (key(role.name), key(body.header.names[number]))
    ]


def _beside(body: Body, serving: Serving, number: int) -> list[tuple[int, Role[Any]]]:
    """The columns near one that is called Unit, whose numbers its texts fit: left first."""
    cells = body.cells(number)
    texts = cells.words(cells.occurring() & (cells.states == State.VALUE))[:_MOST_UNITS]
    served: list[tuple[int, Role[Any]]] = []
    for neighbours in (range(number - 1, -1, -1), body.numbers[number + 1 :]):
        for neighbour in neighbours:
            if neighbour not in serving:
                break
            for role in serving[neighbour]:
                alike = not served or _same_family(role, served[0][1])
                if alike:
                    fitting = any(map(role.kind.is_unit, texts))
                else:
                    fitting = _fills_other_rows(body, neighbour, cells, role)
                if fitting:
                    served.append((neighbour, role))
        if served:
            break
    return served


def _same_family(role: Role[Any], other: Role[Any]) -> bool:
    return isinstance(role.kind, type(other.kind)) or isinstance(other.kind, type(role.kind))


def _fills_other_rows(body: Body, number: int, units: Cells, role: Role[Any]) -> bool:
    """Whether the units fit another kind of number in the rows where that one is given."""
    rows = body.cells(number).rows_in(State.VALUE) & units.rows_in(State.VALUE)
    texts = units.words(units.occurring(rows))[:_MOST_UNITS]
    return bool(texts) and all(map(role.kind.is_unit, texts))


def _is_plainly_served(body: Body, serving: Serving, number: int, units: int) -> bool:
    """Whether nothing else in a column's rows has a better claim to the column of units."""
    rows = body.cells(number).rows_in(State.VALUE) & body.cells(units).rows_in(State.VALUE)
    if number > units > 0:  # a unit follows its number
        before = body.cells(units - 1)
        if (rows & before.spread(before.matching(_NUMBER))).any():
            return False
    between = range(min(number, units) + 1, max(number, units))
    if all(isinstance(serving[one][0].kind, Position) for one in (number, *between)):
        return True  # the two ends of a stretch
    return not any((rows & body.cells(other).rows_in(State.VALUE)).any() for other in between)
