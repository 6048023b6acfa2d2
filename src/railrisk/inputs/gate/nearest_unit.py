"""One unit for some cells, from all the places that give them one."""

from dataclasses import replace

from railrisk.core.errors import quote
from railrisk.core.sums import Mask
from railrisk.inputs.finding_kinds import UNITS_DISAGREE
from railrisk.inputs.gate.column import Column
from railrisk.inputs.units import DURATIONS, Unit

Layers = tuple[Unit | None, Unit | None, Unit | None]
"""The cell's unit, its row's and its column's."""


def nearest_unit(column: Column, rows: Mask, layers: Layers, *, has_bare: bool) -> Unit | None:
    """`has_bare` says that other cells of the column have no unit but the column's."""
    own, of_row, of_column = layers
    unit = _within(column, rows, own, of_row) if own and of_row else own or of_row
    if unit is None or of_column is None:
        return unit or of_column
    if column.units.study is not None:
        if unit.per and of_column.per and DURATIONS.parse(unit.text):
            text = f"{unit.text} between events" if of_column.between else f"per {unit.text}"
            between = replace(unit, between=of_column.between, text=text)
            return between.completed_by(of_column)  # the study says what a bare time means
        if has_bare and unit.completed_by(of_column) == unit:
            return unit  # the study's unit is there for the others
    return _within(column, rows, unit, of_column)


def _within(column: Column, rows: Mask, near: Unit, far: Unit) -> Unit:
    """A unit, completed by one that stands further from the number."""
    if near.share and far.share and near.text.endswith("%"):
        far = far.without_multiple()
    says_whole = bool(near.noun or near.per) and not near.multiple
    only_currency = says_whole and far.multiple and near.is_money and far.noun in (None, near.noun)
    if says_whole and far.multiple and not only_currency:
        disagree = True
        far = far.without_multiple()
    else:
        disagree = near.contradicts(far) or bool(only_currency)
    unit = near.completed_by(far)
    if disagree:
        message = (
            f"{{}} has the unit {quote(near.text)}, under {quote(far.text)}. "
            f"It was read as {quote(unit.text)}."
        )
        column.note(UNITS_DISAGREE, rows, message)
    return unit
