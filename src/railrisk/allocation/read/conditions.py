"""The conditions of the scenarios: nothing, a probability, or a formula over events."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from railrisk.core.errors import BadValue, quote
from railrisk.core.trees.bases import Stated
from railrisk.core.trees.events import Event, Origin
from railrisk.core.trees.logic import Node
from railrisk.inputs import gate
from railrisk.inputs.event_table import Register
from railrisk.inputs.quantities import parse_number
from railrisk.inputs.text import fold

CONDITIONS = gate.Role(
    "conditions",
    gate.Fraction(),
    also=("condition", "p_c", "conditional probability", "reduction factor"),
)
_OPERATOR = re.compile(r"[&|]|\s(and|or)\s", re.IGNORECASE)
_UNCONDITIONAL = ("none", "always")


class Conditions(NamedTuple):
    """A scenario's conditions, as written and as a formula over basic events."""

    text: str
    formula: Node = True
    is_credited: bool = False
    """Whether the cell claims credit, though it may have been refused."""


def read_conditions(
    table: gate.Table,
    register: Register | None,
    name_of: Callable[[int], str],
    ids: Sequence[str],
    sources: Sequence[str],
) -> list[Conditions]:
    """Each row's conditions. A typed probability joins the register, under `name_of(row)`.

    Those that would have one name are numbered by `ids` and value, so that their rows may move.
    """
    if register is None:
        return [Conditions("", is_credited=filled) for filled in table.filled(CONDITIONS).tolist()]
    formula_kind = gate.Parsed(
        lambda text: _parse(text, register),
        claims=lambda text: bool(register.find(text) or _OPERATOR.search(text)),
    )
    cells = table.read(CONDITIONS.holding(gate.NumberOr(gate.Fraction(), formula_kind)))
    typed = cells.numbers
    table.refuse(
        CONDITIONS,
        typed.known & ((typed.values == 0) | (typed.values > 1)),
        "{} is no probability above 0 and up to 1. A zero would erase a requirement. "
        + table.per_cent_advice(CONDITIONS),
    )
    refused = (typed.refused | cells.others.refused).tolist()
    conditions = [
        parsed or Conditions(table.shown(CONDITIONS, row), is_credited=refused[row])
        for row, parsed in enumerate(cells.others.tolist())
    ]
    rows = np.flatnonzero(typed.known & (typed.values < 1)).tolist()
    taken: Counter[str] = Counter()
    names = {}
    for row in sorted(rows, key=lambda row: (ids[row], typed.values[row])):
        name = name_of(row)
        taken[name] += 1
        names[row] = name if taken[name] == 1 else f"{name} ({taken[name]})"
    clashes = np.zeros(len(table), dtype=bool)
    for row in rows:
        name = names[row]
        clashes[row] = register.find(name) is not None
        basis = Stated(float(typed.values[row]))
        register.add(
            Event(name, table.where(row), basis, source=sources[row], origin=Origin.SCENARIO)
        )
        conditions[row] = Conditions(conditions[row].text, name, is_credited=True)
    table.refuse(
        CONDITIONS, clashes, lambda row: f"an event is called {quote(name_of(row))}. Rename it."
    )
    return conditions


def _parse(text: str, register: Register) -> Conditions:
    if register.find(text) is None:
        if fold(text) in _UNCONDITIONAL:
            return Conditions(text)
    elif _is_number(text):
        raise BadValue(
            f"{quote(text)} is a number and the name of an event. "
            "Put the name in double quotes, or rename the event."
        )
    return Conditions(text, register.condition(text), is_credited=True)


def _is_number(text: str) -> bool:
    try:
        parse_number(text.removesuffix("%").replace(",", "."), ".")
    except BadValue:
        return False
    return True
