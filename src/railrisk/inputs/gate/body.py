"""The rows under a header, as they are narrowed down to those that are data."""

from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from railrisk.core.errors import quote
from railrisk.core.reading import Reading
from railrisk.core.sums import Ints, Mask
from railrisk.inputs.gate.column import Column
from railrisk.inputs.gate.opening import Opened
from railrisk.inputs.gate.place import Place, spans
from railrisk.inputs.quantities import Mark
from railrisk.inputs.tables.cells import LONG, Cells, State
from railrisk.inputs.tables.grid import HEAD, letter, shown


class Body:
    """Rows count from 0 among those that are left; `place.rows` has their own numbers."""

    def __init__(self, opened: Opened, place: Place, reading: Reading) -> None:
        self.grid = opened.grid
        self.header = opened.header
        self.remarks = opened.remarks
        self.mark: Mark = place.ref.decimal or opened.mark
        self.place = place
        self.reading = reading
        self.start = self.header.last + 1
        self.stop = max(self.start, min(len(self.grid), place.ref.last_row or len(self.grid)))
        self.units_row: dict[int, str] = {}
        """Column: what a row of units says of it."""
        self.units_in_doubt: dict[str, int] = {}
        """Role: a column of units that may be its own, or another column's."""
        self.wordy_rows: list[int] = []
        """The numbers of rows with few cells and no figure, which may be notes."""
        self._cells: dict[int, Cells] = {}
        place.rows = np.arange(self.start + 1, self.stop + 1, dtype=np.int32)
        place.skipped = np.zeros(len(self), bool)

    def __len__(self) -> int:
        return len(self.place.rows)

    @property
    def numbers(self) -> range:
        """All the columns."""
        return range(len(self.grid.columns))

    def cells(self, number: int) -> Cells:
        """A column's cells in the rows that are left."""
        if number not in self._cells:
            raw = self.grid.columns[number][self.start : self.stop]
            cells = Cells.of(raw, self.place.ref.blanks, points=self.mark in (".", "?"))
            if len(cells) != len(self):
                cells = cells.take(self.place.rows - self.start - 1)
            self._cells[number] = cells
        return self._cells[number]

    def prepare(self, numbers: Iterable[int]) -> None:
        """Look at several long columns at once."""
        if len(self) > LONG:
            with ThreadPoolExecutor() as pool:
                list(pool.map(self.cells, set(numbers)))

    def replace(self, number: int, cells: Cells) -> None:
        """Give a column other cells."""
        self._cells[number] = cells

    def some_cells(self, number: int, rows: Ints) -> Cells:
        """A column's cells in a few rows, which must be in order. The rest is not looked at."""
        if number in self._cells and len(self) < LONG:
            return self._cells[number].take(rows)
        in_grid = self.place.rows[rows] - 1
        first = int(in_grid.min(initial=len(self.grid)))
        chosen = np.zeros(len(self.grid) - first, bool)
        chosen[in_grid - first] = True
        raw = self.grid.columns[number][first:].filter(pa.array(chosen)).cast(pa.string())
        return Cells.of(raw, self.place.ref.blanks, points=False)

    def has_content(self, number: int) -> bool:
        """Whether a column holds anything in the rows that are left."""
        if len(self) > LONG and number not in self._cells:
            start = self.some_cells(number, np.arange(min(HEAD, len(self))))
            if not start.rows_in(State.EMPTY, State.DASH).all():
                return True
            lengths = pc.binary_length(self.grid.columns[number][self.start :].cast(pa.string()))
            if not pc.max(lengths).as_py():
                return False
        return not self.cells(number).rows_in(State.EMPTY, State.DASH).all()

    def column(self, number: int) -> Column:
        """A column that may have no role, to say something about its cells."""
        title = self.header.title(number) or "no header"
        return Column(self.cells(number), self.place, title, letter(number), title)

    def named(self, number: int) -> str:
        """A column's letter and header."""
        title = self.header.title(number)
        return f"{letter(number)} {quote(title)}" if title else f"{letter(number)} (no header)"

    def texts_in(self, row_number: int) -> list[str]:
        """What stands in one row of the sheet."""
        texts = (shown(column[row_number - 1].as_py()) for column in self.grid.columns)
        return [text for text in texts if text]

    def drop(self, rows: Mask, why: str) -> None:
        """Leave rows out, and put that on record."""
        if not rows.any():
            return
        self.record(self.place.rows[rows], why)
        kept = ~rows
        self.place.rows = self.place.rows[kept]
        self.place.skipped = self.place.skipped[kept]
        self._cells = {number: cells.take(kept) for number, cells in self._cells.items()}

    def record(self, row_numbers: Ints, why: str) -> None:
        """Put on record that some rows of the sheet are no data."""
        self.reading.left_out[why] = spans(row_numbers)
        self.reading.left_out_counts[why] = len(row_numbers)

    def among(self, grid_rows: Iterable[int]) -> Mask:
        """Which of the rows that are left are among these rows of the grid."""
        return np.isin(self.place.rows, np.fromiter(grid_rows, np.int64) + 1)

    def continued(self, number: int) -> Mask:
        """The rows in which a column's cell is merged with the one above."""
        return self.among(
            row
            for merge in self.grid.merged
            if merge.left <= number <= merge.right and merge.top >= self.start
            for row in range(merge.top + 1, min(merge.bottom + 1, self.stop))
        )
