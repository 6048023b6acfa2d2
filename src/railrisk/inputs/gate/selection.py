"""What a study says about a table's rows: which count, and which cells repeat the one above."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from railrisk.core.errors import counted, listing, quote, suggest
from railrisk.core.findings import Kind
from railrisk.core.sums import Ints, Mask
from railrisk.inputs.finding_kinds import (
    CELL_COMMENT,
    DITTO,
    HIDDEN_ROWS,
    ROWS_EXCEPTED,
    ROWS_FILTERED,
    ROWS_UNDECIDED,
    STRUCK_OUT,
)
from railrisk.inputs.gate.body import Body
from railrisk.inputs.gate.place import rows_named, spans, toml
from railrisk.inputs.gate.titles import find_columns
from railrisk.inputs.tables.cells import Cells, State
from railrisk.inputs.tables.grid import letter
from railrisk.inputs.text import fits, same_number

_NOTHING = (State.EMPTY, State.DASH, State.NOT_APPLICABLE, State.PLACEHOLDER, State.DITTO)


class Filter(NamedTuple):
    """One entry under `only` or `except`."""

    key: str
    column: int
    values: Sequence[str]


def find_filters(body: Body) -> list[Filter]:
    """The study's filters, with their columns."""
    ref = body.place.ref
    filters = []
    for key, entries in (("only", ref.only), ("except", ref.excepted)):
        for reference, values in entries.items():
            filters.append(Filter(key, _filter_column(body, key, reference), values))
    return filters


def _filter_column(body: Body, key: str, reference: str) -> int:
    header = body.header
    found = find_columns(reference, header.names) or header.roles.get(reference, [])
    if len(found) == 1:
        return found[0]
    names = [name for name in header.names if name]
    if found:
        letters = listing(toml(f"${letter(number)}") for number in found)
        message = f"several columns are called {quote(reference)}. Name one of {letters}."
    else:
        message = (
            f"{body.place.file} has no column {quote(reference)}.{suggest(reference, names)} "
            f"Name one of {listing(map(quote, names))}."
        )
    place = body.place
    raise place.stop(message, where=f"{place.context.name}, key tables.{place.table}.{key}")


def repeat_cells(body: Body, columns: Mapping[int, Sequence[str]]) -> None:
    """Ditto marks take the cell above, and so do the blanks of a role under `fill_down`.

    `columns` gives each column's roles.
    """
    for number, roles in columns.items():
        cells = body.cells(number)
        confirmed = any(role in body.place.ref.fill_down for role in roles)
        repeats = (
            cells.rows_in(State.DITTO, State.EMPTY) if confirmed else cells.rows_in(State.DITTO)
        )
        if not repeats.any():
            continue
        source = np.maximum.accumulate(np.where(repeats, 0, np.arange(len(body))))
        if not confirmed:
            repeats = repeats & ~cells.rows_in(State.DITTO, State.EMPTY)[source]
            source = np.where(repeats, source, np.arange(len(body)))
            hint = body.place.advice(f"fill_down = {toml(roles[:1])}") if roles else ""
            body.column(number).note(DITTO, repeats, "{} was read as the cell above.", hint)
        body.replace(number, cells.take(source))


def apply_filters(body: Body, filters: Sequence[Filter]) -> None:
    """A row whose cell is a blank or a placeholder stays, unless the filter itself names that."""
    undecided = []
    for one in filters:
        cells = body.cells(one.column)
        named = cells.spread(_named(cells, one.values))
        nothing = cells.rows_in(*_NOTHING, State.BROKEN)
        title = quote(body.header.title(one.column) or letter(one.column))
        if one.key == "only":
            dropped = ~named & ~nothing
            kind = ROWS_FILTERED
            undecided.append(one)
        else:
            dropped = named
            kind = ROWS_EXCEPTED
        _note_dropped(body, one, dropped, kind)
        why = f"by the study's filter on {title}"
        body.drop(dropped, why if why not in body.reading.left_out else f"{why}, as an exception")
    for one in undecided:
        cells = body.cells(one.column)
        kept = ~cells.spread(_named(cells, one.values))
        message = "The study selects by this column, and rows with {} were kept."
        body.column(one.column).note(ROWS_UNDECIDED, kept, message)


def excepted_rows(body: Body, filters: Sequence[Filter]) -> Ints:
    """The numbers of the rows that hold a value which the study names under `except`."""
    rows = np.zeros(len(body), bool)
    for one in filters:
        if one.key == "except":
            cells = body.cells(one.column)
            rows |= cells.spread(_named(cells, one.values) & cells.are_values)
    return body.place.rows[rows]


def _named(cells: Cells, values: Sequence[str]) -> Mask:
    """The distinct texts that a filter names. A * never stands for a blank or a placeholder."""
    nothing = np.isin(cells.states, _NOTHING)
    named = nothing & ("" in values)
    todo = cells.occurring() & (cells.states != State.EMPTY)
    for code, text in zip(np.flatnonzero(todo).tolist(), cells.words(todo), strict=True):
        named[code] |= any(
            (fits(text, value) and not (nothing[code] and "*" in value)) or same_number(text, value)
            for value in values
        )
    if "" in values:  # "Open" is a status before it is a placeholder
        named &= ~cells.matching("^open$") | any(fits("open", value) for value in values)
    return named


def _note_dropped(body: Body, one: Filter, dropped: Mask, kind: Kind) -> None:
    if not dropped.any():
        return
    cells = body.cells(one.column)
    texts = sorted(set(cells.words(cells.occurring(dropped))))
    count = counted(int(dropped.sum()), "row")
    message = f"The study leaves out {count} with {listing(map(quote, texts), 20)}."
    column = body.column(one.column)
    body.place.note(kind, message, where=column.name, facts=(column.title, texts))


def note_below_last_row(body: Body) -> None:
    """Whatever lies below `last_row` is named, since a table may have grown past it."""
    below = np.zeros(len(body.grid) - body.stop, bool)
    if body.place.ref.last_row is None or not len(below):
        return
    for column in body.grid.columns:
        below |= ~Cells.of(column[body.stop :], body.place.ref.blanks).rows_in(State.EMPTY)
    numbers = np.flatnonzero(below) + body.stop + 1
    if not len(numbers):
        return
    body.record(numbers, "below the study's last row")
    texts = [body.texts_in(number) for number in numbers[:50].tolist()]
    message = (
        f"The study ends the table at row {body.stop}. There is more in {rows_named(numbers)}: "
        f"{listing((quote(' '.join(row)) for row in texts), 3)}."
    )
    body.place.note(ROWS_FILTERED, message, facts=(texts, len(numbers)))


def note_marked_rows(body: Body, used: Sequence[int]) -> None:
    """Hidden rows and struck-out cells count, which someone who sees the sheet may not expect."""
    grid = body.grid
    if grid.hidden and (hidden := body.among(grid.hidden)).any():
        numbers = body.place.rows[hidden]
        message = f"{counted(len(numbers), 'hidden row')} counted: {spans(numbers)}."
        body.place.note(HIDDEN_ROWS, message, facts=_contents(body, hidden))
    struck_rows = [row for number in used for row in grid.struck.get(number, ())]
    if struck_rows and (struck := body.among(struck_rows)).any():
        message = f"Text that is struck out counted, in {rows_named(body.place.rows[struck])}."
        body.place.note(STRUCK_OUT, message, facts=_contents(body, struck))


def note_comments(body: Body, columns: Sequence[int]) -> None:
    """A comment on a cell that counts may say that it is wrong."""
    for number in columns:
        comments = body.grid.comments.get(number)
        if comments and (commented := body.among(comments)).any():
            numbers = body.place.rows[commented]
            texts = [comments[row - 1] for row in numbers.tolist()]
            message = f"Not read: {listing(map(quote, texts), 4)}, on {rows_named(numbers)}."
            column = body.column(number)
            body.place.note(CELL_COMMENT, message, where=column.name, facts=(column.title, texts))


def _contents(body: Body, rows: Mask) -> tuple[int, list[list[str]]]:
    numbers = body.place.rows[rows]
    return len(numbers), [body.texts_in(number) for number in numbers[:50].tolist()]
