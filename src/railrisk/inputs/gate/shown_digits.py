"""Where a workbook shows other digits than it holds. Those that it holds are read."""

import numpy as np
import pyarrow.compute as pc

from railrisk.core.errors import listing, quote
from railrisk.inputs.finding_kinds import NAME_FORMATTED, UNIT_UNCLEAR
from railrisk.inputs.gate.column import Column
from railrisk.inputs.tables.cells import flags
from railrisk.inputs.tables.grid import DIGITS, IN_THOUSANDS
from railrisk.inputs.units import Unit


def note_scaled_twice(column: Column, unit: Unit) -> None:
    """A header's kEUR may describe what the format shows, and not what the cell holds."""
    if column.cells.formats is None or column.units.study is not None:
        return
    scaled = flags(pc.ends_with(column.cells.formats, DIGITS + IN_THOUSANDS))
    message = f"{{}} is shown in thousands or millions, and was read in full as {quote(unit.text)}."
    hint = "Under `units`, give the unit of the number that the cell holds."
    column.note(UNIT_UNCLEAR, column.rows_of(scaled & column.todo), message, hint)


def note_padded_names(column: Column) -> None:
    """A cell that shows 1.10 or 01 may hold 1.1 or 1, which may be the name of something else."""
    cells = column.cells
    if cells.formats is None:
        return
    padded = flags(pc.match_substring_regex(cells.formats, f"{DIGITS}0*[.]")) & column.todo
    differs = np.zeros(len(padded), bool)
    examples = []
    for code, text in zip(np.flatnonzero(padded).tolist(), cells.words(padded), strict=True):
        zeros, _, decimals = cells.formats[code].as_py().partition(DIGITS)[2].partition(".")
        whole, _, fraction = text.partition(".")
        shown = f"{whole.zfill(len(zeros))}.{fraction.ljust(len(decimals), '0')}".removesuffix(".")
        if shown != text:
            differs[code] = True
            examples.append(quote(shown))
    message = f"The workbook shows {listing(examples, 6)}, and holds {{}}, which was read."
    column.note(NAME_FORMATTED, column.rows_of(differs), message)
