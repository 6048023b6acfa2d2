"""A first look at a table that has no study yet: where its header is, and what its columns hold."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from railrisk.inputs.gate import odd_rows
from railrisk.inputs.gate.header import Matcher
from railrisk.inputs.gate.place import Place
from railrisk.inputs.gate.reader import open_body, seen_columns, serving_roles
from railrisk.inputs.gate.roles import Layout
from railrisk.inputs.gate.spare_columns import SeenColumn
from railrisk.inputs.study import Context, TableRef
from railrisk.inputs.tables import workbooks
from railrisk.inputs.tables.grid import Grid


@dataclass(frozen=True)
class Survey:
    """A table as the gate would find it."""

    sheet: str
    """Empty for a text file."""
    header_row: int
    """The header's last row, as the spreadsheet numbers it."""
    rows: int
    """How many rows of data there are."""
    last_before_gap: int | None
    """The last row above a blank one that has more below it. The table may end there."""
    columns: list[SeenColumn]
    missing: list[Sequence[str]]
    """Groups of roles, of each of which one is needed and none was found."""
    rivals: dict[str, list[str]]
    """Role: the letters of the columns that fit it equally."""


def survey(context: Context, ref: TableRef, layout: Layout) -> Survey:
    """Open a file as a table of this layout, even if it lacks the columns that are needed."""
    place = Place(context, ref, layout.name, context.file(ref.file))
    body = open_body(Matcher(layout, ref), place)
    header = body.header
    serving = serving_roles(header, layout.by_name)
    odd_rows.drop_hints(body, serving)
    every_column = {number: serving.get(number, []) for number in body.numbers}
    odd_rows.drop_odd_rows(body, every_column, layout.headings, excepted=np.zeros(0, np.int32))
    columns = seen_columns(body)
    return Survey(
        sheet=body.grid.sheet,
        header_row=header.last + 1,
        rows=len(body),
        last_before_gap=place.last_before_gap,
        columns=columns,
        missing=header.missing,
        rivals={role: [columns[n].letter for n in found] for role, found in header.rivals.items()},
    )


def sheets(data: bytes) -> list[Grid] | None:
    """The texts of a workbook's sheets; None for a text file. A broken one is a ValueError."""
    return list(workbooks.read(data)) if workbooks.is_workbook(data) else None
