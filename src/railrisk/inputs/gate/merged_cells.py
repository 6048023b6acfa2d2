"""Cells that are merged over several rows or columns of data."""

import numpy as np

from railrisk.core.errors import listing
from railrisk.inputs.finding_kinds import ROWS_MERGED, VALUE_MERGED
from railrisk.inputs.gate.body import Body
from railrisk.inputs.gate.odd_rows import Serving
from railrisk.inputs.gate.place import rows_named
from railrisk.inputs.tables.cells import State


def drop_merged_rows(body: Body, serving: Serving) -> None:
    """A row counts no more if each of its cells that count is blank, or merged from above."""
    if not any(merge.bottom > merge.top for merge in body.grid.merged):
        return
    some = np.zeros(len(body), bool)
    every = np.ones(len(body), bool)
    for number in serving:
        continued = body.continued(number)
        some |= continued
        every &= continued | body.cells(number).rows_in(State.EMPTY)
    if (merged := some & every).any():
        numbers = body.place.rows[merged]
        message = f"Merged with the row above, and counted once with it: {rows_named(numbers)}."
        body.place.note(ROWS_MERGED, message, facts=len(numbers))
        body.drop(merged, "merged with the row above")


def note_shared_values(body: Body, serving: Serving) -> None:
    """A merged cell gives its value to each row and column that it covers. That may be wrong."""
    if not body.grid.merged:
        return
    for number, roles in serving.items():
        column = body.column(number)
        filled = column.rows_in(State.VALUE)
        if any(role.adds_up for role in roles):
            message = "{} is merged over several rows, and was counted in full for each."
            column.note(VALUE_MERGED, filled & body.continued(number), message)
        sideways = [
            merge
            for merge in body.grid.merged
            if merge.left < number <= merge.right
            and any(merge.left <= other < number for other in serving)
        ]
        rows = body.among(
            row for merge in sideways for row in range(merge.top, min(merge.bottom + 1, body.stop))
        )
        what = listing(role.name.replace("_", " ") for role in roles)
        message = f"{{}} is merged over several columns, and was taken as the {what} too."
        column.note(VALUE_MERGED, filled & rows, message)
