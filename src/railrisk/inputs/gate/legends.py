"""What a file or a study says about a column's labels, where that is not how they are read."""

import re
from collections.abc import Iterator

import numpy as np

from railrisk.core.errors import listing, quote
from railrisk.inputs.finding_kinds import LABEL_UNCLEAR
from railrisk.inputs.gate.column import Column
from railrisk.inputs.gate.titles import without_remark
from railrisk.inputs.labels import Vocabulary, is_code
from railrisk.inputs.text import key
from railrisk.inputs.units import MONEY, RATES, tokens

_ENTRY = re.compile(r"(?<![\w.-])(\w{1,3})(?: ?[=:–-] ?| is | )([^\W\d_]{3,}(?: [^\W\d_]{3,})*)")
_TURNED = re.compile(r"([^\W\d_]{3,}) ?\((\w{1,3})\)")  # Catastrophic (1)
_RANGE = re.compile(r"(?<![\w.-])(\d) ?(?:-|–|to|\.\.+) ?(\d\d?)(?![\w.-])")
_BETWEEN = re.compile(r"[-–=:,;/…]|\.\.+| to | is ")
_WORST = re.compile(r"worst|highest|most|max\w*", re.IGNORECASE)
_BEST = re.compile(r"best|lowest|least|min|minimum", re.IGNORECASE)
_LONGEST = 300  # characters of a legend


def check_labels(column: Column, vocabulary: Vocabulary) -> None:
    """Report a legend, a unit or a word of the study that the scale does not bear out."""
    _check_own_words(column, vocabulary)
    if not vocabulary.ordered:
        return
    words = column.cells.words(column.todo)
    if any(map(is_code, words)):
        _check_legends(column, vocabulary)
    if any(word.isdecimal() for word in words):
        _check_unit(column, vocabulary)


def is_legend(remark: str, vocabulary: Vocabulary) -> bool:
    """Whether a remark holds nothing but codes and labels, like "1-5" or "A = frequent"."""
    pieces = [piece.strip() for piece in _BETWEEN.split(remark)]
    return all(
        is_code(piece)
        or vocabulary.find(piece) is not None
        or _WORST.fullmatch(piece)
        or _BEST.fullmatch(piece)
        for piece in pieces
        if piece
    )


def _check_own_words(column: Column, vocabulary: Vocabulary) -> None:
    if not vocabulary.has_stray_words:
        return
    words = column.cells.words(column.todo)
    for code, word in zip(np.flatnonzero(column.todo), words, strict=True):
        if meanings := vocabulary.stray_meanings(word):
            message = (
                f"The study says that {{}} means {listing(map(quote, meanings))}, which is no "
                f"{vocabulary.what}. The word kept its usual meaning."
            )
            hint = f"Under `labels`, give it a list with one of {listing(vocabulary.labels)}."
            column.note(LABEL_UNCLEAR, column.cells.all_codes() == code, message, hint)


def _check_legends(column: Column, vocabulary: Vocabulary) -> None:
    own = (column.title, column.units.row)
    for text in (*own, *column.units.above, *column.units.elsewhere):
        legend = text[:_LONGEST]
        contrary = list(_contrary_entries(legend, vocabulary))
        unchecked = []
        if text in own or _is_about(legend, column):
            contrary += _contrary_ranges(legend, vocabulary)
            unchecked = _unchecked_entries(legend, vocabulary)
        if contrary or unchecked:
            verdict = "is not" if contrary else "may not be"
            contrary = contrary or unchecked
            message = (
                f"The file says {listing(map(quote, contrary))}. That {verdict} the scale by "
                f"which the {vocabulary.what} was read: {listing(vocabulary.labels)}, best first."
            )
            facts = (column.role, contrary)
            column.place.note(LABEL_UNCLEAR, message, where=column.name, facts=facts)
            return


def _contrary_entries(legend: str, vocabulary: Vocabulary) -> Iterator[str]:
    """Such as "1 = worst", on a scale where 1 is the best."""
    entries = [(entry[0], entry[1], entry[2]) for entry in _ENTRY.finditer(legend)]
    entries += [(entry[0], entry[2], entry[1]) for entry in _TURNED.finditer(legend)]
    for text, code, words in entries:
        label = _coded(code, vocabulary)
        meant = _meant(words, vocabulary)
        if label is not None and meant is not None and label != meant:
            yield text


def _unchecked_entries(legend: str, vocabulary: Vocabulary) -> list[str]:
    """Such as "1 = first aid", in words that the scale does not have."""
    return [
        entry[0]
        for entry in _ENTRY.finditer(legend)
        if _coded(entry[1], vocabulary) is not None
        and re.match(r"\w+( ?[=:–-]| is )", entry[0])
        and not is_code(entry[2].split()[0])
        and _meant(entry[2], vocabulary) is None
    ]


def _contrary_ranges(legend: str, vocabulary: Vocabulary) -> list[str]:
    """Such as "1-3", on a scale of five."""
    ends = {0, len(vocabulary.labels) - 1}
    return [
        span[0]
        for span in _RANGE.finditer(legend)
        if {vocabulary.find(span[1]), vocabulary.find(span[2])} != ends
    ]


def _is_about(legend: str, column: Column) -> bool:
    name = key(without_remark(column.title))
    return bool(name) and name in key(legend)


def _coded(code: str, vocabulary: Vocabulary) -> int | None:
    return vocabulary.find(code) if is_code(code) and code != "a" else None


def _meant(words: str, vocabulary: Vocabulary) -> int | None:
    words = words.removeprefix("the ")
    first = words.split()[0]
    if is_code(first):  # a range, like I-III
        return None
    if (label := vocabulary.find(words)) is not None:
        return label
    if _WORST.fullmatch(first):
        return len(vocabulary.labels) - 1
    return 0 if _BEST.fullmatch(first) else None


def _check_unit(column: Column, vocabulary: Vocabulary) -> None:
    """Under "Frequency (per year)", a 2 may well be a number."""
    for text in (column.title, column.units.row):
        words = tokens(text[:_LONGEST])
        for start in range(len(words)):
            rate = RATES.of_tokens(words[start:])
            money = MONEY.of_tokens(words[start:])
            if (rate and (rate.per or rate.share)) or (money and money.noun):
                message = (
                    f"{quote(text)} gives a unit, but {{}} was read as a {vocabulary.what} "
                    "label, and not as a number."
                )
                hint = "If they are numbers, name the column under `columns` for a role of numbers."
                numeric = column.rows_of(column.cells.matching(r"^\d+$"))
                column.note(LABEL_UNCLEAR, numeric, message, hint)
                return
