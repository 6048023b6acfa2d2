"""The rows under a header that are no data: blanks, units, totals and headings."""

import re
from collections.abc import Mapping, Sequence
from itertools import chain
from typing import Any

import numpy as np

from railrisk.core.errors import quote
from railrisk.core.sums import Ints, Mask
from railrisk.inputs.finding_kinds import ROWS_LEFT_OUT
from railrisk.inputs.gate.body import Body
from railrisk.inputs.gate.place import rows_named
from railrisk.inputs.gate.roles import Role
from railrisk.inputs.tables.cells import LONG, Cells, State
from railrisk.inputs.tables.grid import HEAD
from railrisk.inputs.text import shape
from railrisk.inputs.units import DISTANCES, MONEY, RATES

_TOTAL = (
    r"^(grand |sub-? ?)?(totals?|sum|summe|gesamt|summa|totalt|összesen|итого|всего)"
    r"( risk| sum)? ?:?$"
)
_NUMERIC = r"^[$€£]? ?[-+]?[\d.,' \x{a0}]+(e[-+]?\d+)? ?[$€£%]?$"
_BRACKETED = re.compile(r"[(\[].*[)\]]|[-–—]", re.DOTALL)
_ONE_VALUE = re.compile(r"[(\[]([^-–,/]|(?<=\d[eE])-)+[)\]]")  # and no range or list of them
_MOST_HINT_ROWS = 2

Serving = Mapping[int, Sequence[Role[Any]]]
"""Column: the roles that it serves."""


def refuse_overflow(body: Body) -> None:
    """A row with more cells than the header has its cells in the wrong columns."""
    header = body.header
    if body.grid.widths is None or header.last < header.first:
        return
    width = body.grid.widths[header.first : header.last + 1].max()
    for number in body.numbers[width:]:
        beyond = body.column(number)
        slipped = ~beyond.rows_in(State.EMPTY)
        beyond.refuse(
            slipped,
            "{} lies beyond the last column, so this row's cells may have slipped. "
            "Put quotes around a cell that holds the delimiter, such as a decimal comma; "
            "in Markdown, write a bar as \\|.",
        )
        if slipped.any() and body.place.ref.unreadable != "skip":
            body.place.context.problems.check()  # whatever else such a row holds would mislead


def note_data_above(body: Body, serving: Serving) -> None:
    """Sorting a sheet, or typing above its header, leaves rows there that are like those below."""
    header = body.header
    if header.first == 0 or body.place.ref.header_row is not None or len(serving) < 2:
        return
    below = body.grid.rows(body.start, min(body.stop, body.start + HEAD))
    fewest = min((count for row in below if (count := _filled(row, serving)) > 1), default=2)
    shapes = {number: {shape(row[number]) for row in below} for number in serving}
    judged = [number for number in serving if not _holds_words(serving, number)]
    like_data = []
    for number, row in enumerate(body.grid.rows(0, min(header.first, HEAD)), 1):
        filled = [text for text in row if text]
        numbers_columns = filled == [str(n) for n in range(1, len(filled) + 1)]
        alike = [shape(row[column]) in shapes[column] for column in judged if row[column]]
        mostly_alike = 2 * sum(alike) >= len(alike) > 0
        if mostly_alike and _filled(row, serving) >= fewest and not numbers_columns:
            like_data.append(number)
    if like_data:
        hint = "If they are no data: " + body.place.advice(f"header_row = {header.last + 1}")
        _report(body, np.array(like_data), "lying above the header", hint)


def _filled(row: Sequence[str], serving: Serving) -> int:
    return sum(bool(row[number]) for number in serving)


def drop_hints(body: Body, serving: Serving) -> None:
    """Rows of units or hints right under the header. What they say of a column is kept."""
    hints = np.zeros(len(body), bool)
    for row in range(min(len(body), _MOST_HINT_ROWS + 1)):
        number = int(body.place.rows[row])
        (texts,) = body.grid.rows(number - 1, number)
        if not any(texts):
            continue
        from_header = _merged_from_header(body, number - 1)
        texts = ["" if column in from_header else text for column, text in enumerate(texts)]
        cells = {column: texts[column] for column in serving if texts[column]}
        units = [column for column in cells if _is_unit(cells[column], serving[column])]
        others = {column: text for column, text in cells.items() if column not in units}
        all_hints = all(_is_hint(text, serving[column]) for column, text in others.items())
        says_something = len(others) > 1 and any(len(text) > 1 for text in others.values())
        is_header = not from_header.isdisjoint(serving) or _names_a_group(body, texts, serving)
        if not is_header and not (all_hints and (units or says_something)):
            break
        hints[row] = True
        if not units and any(map(_ONE_VALUE.fullmatch, others.values())):
            _report(body, np.array([number]), "hints under the header")
        for column, text in enumerate(texts):
            if text and (column in units or column not in body.units_row):
                body.units_row[column] = text
    body.drop(hints, "hints under the header")


def _merged_from_header(body: Body, row: int) -> set[int]:
    """The columns whose header reaches down into a row of the grid."""
    return {
        number
        for merge in body.grid.merged
        if merge.top <= body.header.last < row <= merge.bottom
        for number in range(merge.left, min(merge.right + 1, len(body.numbers)))
    }


def _names_a_group(body: Body, texts: Sequence[str], serving: Serving) -> bool:
    """Whether a row only has words under a header that spans columns: Left and Right under Wear."""
    spanned = {
        number
        for merge in body.grid.merged
        if merge.top <= body.header.last <= merge.bottom and merge.right > merge.left
        for number in range(merge.left, merge.right + 1)
    }
    filled = {number for number, text in enumerate(texts) if text}
    are_words = all(texts[number][0].isalpha() for number in filled)
    may_be_a_name = any(_holds_words(serving, number) for number in filled & serving.keys())
    others_are_blank = filled <= spanned and not spanned >= serving.keys()
    return len(filled) > 1 and are_words and others_are_blank and not may_be_a_name


def _is_unit(text: str, roles: Sequence[Role[Any]]) -> bool:
    """Outside brackets, 1e-6 /h is a value and no unit."""
    if re.match(r"[-+.]?\d", text) and not re.fullmatch(r"1 ?/ ?[^\W\d]+", text):
        return False
    return any(role.kind.is_unit(text.strip("()[] ")) for role in roles)


def _is_hint(text: str, roles: Sequence[Role[Any]]) -> bool:
    """A remark in brackets, or a unit. A single letter may be a label, and any word a name."""
    if _BRACKETED.fullmatch(text) or text.casefold().rstrip(":") in ("unit", "units"):
        return True
    if any(role.kind.is_words for role in roles) or text[0].isdigit():
        return False
    known = any(family.parse(text) for family in (MONEY, RATES, DISTANCES))
    return known and not (len(text) == 1 and text.isalpha())


def drop_odd_rows(body: Body, serving: Serving, headings: bool, excepted: Ints) -> None:
    """Few rows of a long table can be odd, and only those are looked at in every column.

    The study leaves out the `excepted` rows itself, so they are no doubt.
    """
    if not len(body) or not serving:
        return
    rows = _suspects(body, sorted(serving))
    tally = _Tally(body, rows, serving)
    spanning = _spanning(body, rows, sorted(serving), tally)
    first = min(serving)
    has_first = ~body.cells(first).take(rows).rows_in(State.EMPTY)
    lone = (tally.anywhere == 1) & has_first & (tally.figures == 0)
    if headings:
        heading = lone | spanning
    else:  # a lone text may be the name of a hazard or a section
        heading = spanning & ~(has_first & _holds_words(serving, first))
    _keep_remarks_in_their_column(body, serving)
    repeats_header = (tally.repeats == tally.filled) & (tally.filled >= min(2, len(serving)))
    reasons = {
        "blank": tally.anywhere == 0,
        "the header again": repeats_header,
        "a total": (tally.totals > 0) & (tally.figures + tally.own_totals == tally.filled),
        "nothing in the columns used": (tally.filled == 0) & ~tally.broken,
        "a heading or note": heading & ~tally.broken,
    }
    numbers = body.place.rows[rows]
    wordy = (tally.anywhere > 0) & (tally.figures == 0) & ((tally.anywhere <= 2) | spanning)
    body.wordy_rows = numbers[wordy].tolist()
    left = np.ones(len(rows), bool)
    for why, odd in reasons.items():
        dropped = numbers[odd & left]
        left &= ~odd
        if len(dropped):
            unasked = dropped[~np.isin(dropped, excepted)]
            if len(unasked) and why not in ("blank", "the header again"):
                _report(body, unasked, why)
            body.drop(np.isin(body.place.rows, dropped), why)
    _find_gap(body, numbers[reasons["blank"]])


def _find_gap(body: Body, blank: Ints) -> None:
    """A blank row with data below it may be where the table really ends."""
    rows = body.place.rows
    between = blank[(blank > rows[0]) & (blank < rows[-1])] if len(rows) else blank[:0]
    if len(between):
        body.place.last_before_gap = int(rows[rows < between[0]][-1])


def _report(body: Body, row_numbers: Ints, why: str, hint: str = "") -> None:
    starts = [(body.texts_in(number) or [""])[0] for number in row_numbers[:50].tolist()]
    message = f"Left out as {why}: {rows_named(row_numbers)}, starting with {quote(starts[0])}."
    body.place.note(ROWS_LEFT_OUT, message, facts=(why, starts, len(row_numbers)), hint=hint)


def _header_pattern(body: Body, number: int) -> str:
    header = body.header
    texts = [row[number] for row in body.grid.rows(header.first, header.last + 1)]
    return "^(" + "|".join(rf"\Q{text[:200]}\E" for text in texts if "\\" not in text) + ")$"


def _suspects(body: Body, used: Sequence[int]) -> Ints:
    if len(body) < LONG:
        return np.arange(len(body))
    filled = np.full(len(body), len(used), np.int16)
    suspect = body.among(merge.top for merge in body.grid.merged)
    for position, number in enumerate(used):
        cells = body.cells(number)
        filled -= cells.rows_in(State.EMPTY, State.BROKEN)
        if position < 3:
            odd = cells.matching(f"{_header_pattern(body, number)}|{_TOTAL}")
            suspect |= cells.spread(odd & (cells.states == State.VALUE))
    suspect |= filled <= min(len(used) - 1, 1)
    suspect[-1] = True
    return np.flatnonzero(suspect)


class _Tally:
    """For each of some rows, how many of its cells are of each sort."""

    def __init__(self, body: Body, rows: Ints, serving: Serving) -> None:
        self.anywhere = np.zeros(len(rows), np.int16)
        self.totals = np.zeros(len(rows), np.int16)
        # The rest count only the columns that serve a role.
        self.filled = np.zeros(len(rows), np.int16)
        self.own_totals = np.zeros(len(rows), np.int16)
        self.figures = np.zeros(len(rows), np.int16)
        self.repeats = np.zeros(len(rows), np.int16)
        self.broken = np.zeros(len(rows), bool)
        for number in body.numbers:
            cells = body.some_cells(number, rows)
            filled = ~cells.rows_in(State.EMPTY, State.BROKEN)
            totals = _matches(cells, _TOTAL)
            self.anywhere += filled
            self.totals += totals
            if number in serving:
                self.filled += filled
                self.own_totals += totals
                self.figures += _matches(cells, _NUMERIC)
                self.repeats += _matches(cells, _header_pattern(body, number)) & filled
                if not all(role.dispensable for role in serving[number]):
                    self.broken |= cells.rows_in(State.BROKEN)
        self.anywhere += self.broken


def _matches(cells: Cells, pattern: str) -> Mask:
    return cells.spread(cells.matching(pattern))


def _spanning(body: Body, rows: Ints, used: Sequence[int], tally: _Tally) -> Mask:
    """The rows whose only text in the columns used is one cell, merged across several of them."""
    spanning = np.zeros(len(rows), bool)
    numbers = body.place.rows[rows]
    for merge in body.grid.merged:
        inside = sum(merge.left <= number <= merge.right for number in used)
        if inside > 1:
            start, stop = np.searchsorted(numbers, [merge.top + 1, merge.bottom + 2])
            spanning[start:stop] |= tally.filled[start:stop] == inside
    return spanning


def _holds_words(serving: Serving, number: int) -> bool:
    return all(role.kind.is_words for role in serving.get(number, ()))


def _keep_remarks_in_their_column(body: Body, serving: Serving) -> None:
    """A name or a remark that is merged across the next columns is no value of theirs."""
    remarks = [
        merge
        for merge in body.grid.merged
        if merge.left in serving and merge.right > merge.left and _holds_words(serving, merge.left)
    ]
    for number in serving:
        covering = [merge for merge in remarks if merge.left < number <= merge.right]
        if covering:
            rows = (range(merge.top, min(merge.bottom + 1, body.stop)) for merge in covering)
            body.replace(number, body.cells(number).blanked(body.among(chain(*rows))))
