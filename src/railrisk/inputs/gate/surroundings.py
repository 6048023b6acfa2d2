"""The text around a table: titles, hints, comments and margins. It is quoted, and not read."""

from collections.abc import Collection

import numpy as np

from railrisk.core.errors import listing, quote
from railrisk.inputs.finding_kinds import TEXT_NOT_READ
from railrisk.inputs.gate.body import Body
from railrisk.inputs.gate.odd_rows import Serving
from railrisk.inputs.placeholders import is_placeholder
from railrisk.inputs.tables.grid import HEAD
from railrisk.inputs.text import key

_MOST_QUOTED = 20  # texts from one place


def notes_over(body: Body, number: int) -> tuple[str, ...]:
    """The titles above the header, whatever stands over this column, and comments there."""
    header = body.header
    notes = []
    for row, texts in enumerate(body.grid.rows(0, min(header.last, HEAD))):
        filled = _distinct(texts)
        if row < header.first - 1 or (row < header.first and len(filled) <= 2):
            notes.append(" ".join(filled))
        else:
            over = [text for text in texts[: number + 1] if text][-1:]
            notes += [text for text in over if text not in header.names]
    comments = body.grid.comments.get(number, {})
    notes += [text for row, text in comments.items() if row <= header.last]
    return tuple(notes)


def notes_among_rows(body: Body) -> tuple[str, ...]:
    """The footnotes and headings that are no data, whoever has left them out."""
    among = np.setdiff1d(body.wordy_rows, body.place.rows) if body.wordy_rows else np.zeros(0, int)
    below = range(body.stop + 1, min(len(body.grid), body.stop + HEAD) + 1)
    numbers = [*among[:HEAD].tolist(), *among[HEAD:][-HEAD:].tolist(), *below]
    rows = [_distinct(body.texts_in(number)) for number in numbers]
    return tuple(" ".join(texts) for texts in rows if 0 < len(texts) <= 2)


def note_unread_text(body: Body, serving: Serving, counting: Collection[int]) -> None:
    """Quote it all, since no search finds every way to qualify a table.

    Comments on the values of the `counting` columns are a doubt of their own.
    """
    places = {
        "Above the header": _above(body),
        "In the header": _group_names(body),
        "Under the header": _hints(body, serving),
        "In comments": _comments(body, counting),
        "In text boxes, or the page's head or foot": body.grid.margins,
    }
    for where, texts in places.items():
        if texts := _distinct(texts):
            message = f"{where}: {listing((quote(text, 200) for text in texts), _MOST_QUOTED)}."
            body.place.note(TEXT_NOT_READ, message, facts=(where, texts))


def _distinct(texts: list[str]) -> list[str]:
    return list(dict.fromkeys(text for text in texts if text))


def _above(body: Body) -> list[str]:
    rows = body.grid.rows(0, min(body.header.first, HEAD))
    return [" ".join(_distinct(row)) for row in rows]


def _group_names(body: Body) -> list[str]:
    """In a header of two rows, those that became no part of a column's name."""
    header = body.header
    if header.last <= header.first:
        return []
    (upper,) = body.grid.rows(header.first, header.first + 1)
    return [text for text, name in zip(upper, header.names, strict=True) if text not in name]


def _hints(body: Body, serving: Serving) -> list[str]:
    """Those over words. Over numbers, a hint is their unit or a doubt."""
    return [
        text
        for number, text in body.units_row.items()
        if any(not role.kind.has_unit for role in serving.get(number, ()))
        and not is_placeholder(text)
        and key(text) not in ("unit", "units")
    ]


def _comments(body: Body, counting: Collection[int]) -> list[str]:
    texts = []
    for number, comments in sorted(body.grid.comments.items()):
        kept = set(body.place.rows[body.among(comments)].tolist())
        texts += [
            text
            for row, text in sorted(comments.items())
            if row <= body.header.last or (row + 1 in kept and number not in counting)
        ]
    return texts
