"""Dates in their common spellings. 03/04/2026 is read only where its column settles the order."""

import re
from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from typing import Literal, TypeAlias, get_args

from railrisk.core.errors import BadValue, quote

Order: TypeAlias = Literal["dmy", "mdy", "ymd"]

_MONTHS = "january february march april may june july august september october november december"
_TIME = re.compile(
    r"[t ,]+\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?\s*(?:[ap]m)?\s*(?:z|utc|[+-]\d\d:?\d\d)?$"
)
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*")
_SPREADSHEET_DAY_ZERO = date(1899, 12, 30)


def _parts(text: str) -> list[str]:
    body = _WEEKDAY.sub("", _TIME.sub("", " ".join(text[:100].lower().split())))
    if re.fullmatch(r"[0-9]{8}", body):
        return [body[:4], body[4:6], body[6:]]
    return re.findall(r"[0-9]+|[^\W0-9]+", re.sub(r"(?<=[0-9])(?:st|nd|rd|th)\b", "", body))


def _year_is_last(parts: Sequence[str]) -> bool:
    """Whether these are three numbers, of which either of the first two may be the day."""
    return len(parts) == 3 and all(part.isdecimal() for part in parts) and len(parts[0]) <= 2


def settle_order(texts: Iterable[str]) -> Order | None:
    """The order of day and month that a column's unmistakable dates show."""
    dates = [parts for parts in map(_parts, texts) if _year_is_last(parts)]
    day_first = any(int(parts[0]) > 12 for parts in dates)
    month_first = any(int(parts[1]) > 12 for parts in dates)
    if day_first == month_first:
        return None
    return "dmy" if day_first else "mdy"


def stated_order(header: str) -> Order | None:
    """The order that a header like "Date (MM.DD.YYYY)" gives."""
    match = re.search(r"\b([dmy])\1*[ ./-]([dmy])\2*[ ./-]([dmy])\3*\b", header.lower())
    letters = "".join(match.groups()) if match else ""
    return next((order for order in get_args(Order) if order == letters), None)


def may_start_with_year(texts: Iterable[str]) -> bool:
    """Whether dates like 26-03-15 would lie in fewer years if the year came first."""
    dates = [parts for parts in map(_parts, texts) if _year_is_last(parts) and len(parts[2]) == 2]
    possible = all(
        len(year) == 2 and int(month) <= 12 and int(day) <= 31 for year, month, day in dates
    )
    return possible and len({parts[0] for parts in dates}) < len({parts[2] for parts in dates})


def may_be_half_swapped(texts: Iterable[str]) -> bool:
    """Whether a spreadsheet may have made dates of all the texts that it could, in the wrong order.

    Then the texts that are left all have a day above 12, and none of the dates has.
    """
    dates = [parts for parts in map(_parts, texts) if len(parts) == 3]
    numbers = [parts for parts in dates if all(part.isdecimal() for part in parts)]
    left = [max(int(parts[0]), int(parts[1])) for parts in numbers if _year_is_last(parts)]
    made = [(int(month), int(day)) for year, month, day in numbers if len(year) == 4]
    if not left or min(left) <= 12:
        return False
    return all(day <= 12 for _, day in made) and any(month != day for month, day in made)


def parse_date(text: str, order: Order | None = None) -> date:
    """A date, with or without a time of day.

    >>> {parse_date(text).isoformat() for text in ("13Feb2013", "2013-02-13 08:00", "13.2.2013")}
    {'2013-02-13'}
    """
    parts = _parts(text)
    if len(parts) == 1 and re.fullmatch(r"[2-6][0-9]{4}", parts[0]):
        return _SPREADSHEET_DAY_ZERO + timedelta(int(parts[0]))
    if _year_is_last(parts) and order != "ymd":
        order = order or _own_order(text, int(parts[0]), int(parts[1]))
        parts = parts[::-1] if order == "dmy" else [parts[2], parts[0], parts[1]]
    try:
        if not all(part.isdecimal() for part in parts):
            parts = _with_month_in_words(parts)
        year, month, day = parts
        return date(_full_year(year), int(month), int(day))
    except (ValueError, OverflowError):
        raise BadValue(f"{quote(text)} is not a date. Write it like 2026-04-03.") from None


def _own_order(text: str, first: int, second: int) -> Order:
    """With points between the numbers, the day comes first."""
    if max(first, second) <= 12 and first != second and not re.match(r"\d+\.", text):
        raise BadValue(
            f"{quote(text)} may have the day or the month first, and its column does not settle "
            'that. Set dates = "dmy" or dates = "mdy" for this table in the study.'
        )
    return "mdy" if second > 12 else "dmy"


def _with_month_in_words(parts: Sequence[str]) -> list[str]:
    """The year, the month's number and the day. Raises ValueError if there are not just these."""
    (word,) = [part for part in parts if not part.isdecimal()]
    months = enumerate(_MONTHS.split(), 1)
    (month,) = [number for number, name in months if len(word) > 2 and name.startswith(word)]
    day, year = sorted((part for part in parts if part != word), key=lambda part: len(part) > 2)
    return [year, str(month), day]


def _full_year(digits: str) -> int:
    if len(digits) == 4:
        return int(digits)
    if len(digits) != 2:
        raise ValueError(digits)
    return int(digits) + (2000 if int(digits) < 70 else 1900)
