"""A column's header as text: its spellings, its remark, and how a study refers to it."""

import re
from collections.abc import Sequence
from functools import lru_cache

from railrisk.inputs.tables.grid import column_number
from railrisk.inputs.text import key

_REMARK = re.compile(r"[(\[]([^()\[\]]*)[)\]]\s*\*?$|\*$")
_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_LONGEST = 200  # characters of a header
_MOST_WORDS = 8  # of a header that has a unit outside brackets


def remark(name: str) -> str:
    """The text in brackets at a header's end: often its unit."""
    match = _REMARK.search(name[-_LONGEST:])
    return (match[1] or "").strip() if match else ""


def remarks(name: str) -> list[str]:
    """Every text in brackets, anywhere in a header."""
    return [text.strip() for text in _BRACKETS.findall(name[:_LONGEST]) if text.strip()]


def without_remarks(name: str) -> str:
    """A header without any of them."""
    return _BRACKETS.sub(" ", name[:_LONGEST])


def without_remark(name: str) -> str:
    """A header without the text in brackets at its end."""
    return _REMARK.sub("", name).strip()


def spellings(name: str) -> list[str]:
    """A header's keys: with its remarks, without the last, and without any."""
    if not name or len(name) > _LONGEST:
        return []
    bare = re.sub(r"[(\[][^()\[\]]*[)\]]|\*", "", name)
    return [key(re.sub(r"[()\[\]]", "", name)), key(without_remark(name)), key(bare)]


def find_columns(reference: str, names: Sequence[str]) -> list[int]:
    """The columns that a study's reference fits best: a header, or a letter like $F."""
    exact = [number for number, name in enumerate(names) if name == reference]
    if exact or not reference:
        return exact if reference else []
    if is_letter(reference):
        number = column_number(reference[1:])
        return [number] if number < len(names) else []
    wanted = _keys(reference)[:1]
    for closeness in range(3):
        found = [
            number
            for number, name in enumerate(names)
            if wanted and list(_keys(name)[closeness : closeness + 1]) == list(wanted)
        ]
        if found:
            return found
    return []


def is_letter(reference: str) -> bool:
    """Whether a study names a column by its letter."""
    return re.fullmatch(r"\$[A-Z]{1,3}", reference) is not None


@lru_cache(maxsize=10_000)
def _keys(name: str) -> tuple[str, ...]:
    return tuple(spellings(name))


def name_and_unit(name: str) -> list[tuple[str, str]]:
    """Each way to take a header as a name's key, with a unit after it or before it."""
    words = re.findall(r"[^\s_,/]+|/", without_remark(name[: _LONGEST + 1]))
    if len(words) > _MOST_WORDS or len(name) > _LONGEST:
        return []
    splits = []
    for cut in range(len(words) - 1, 0, -1):
        start = " ".join(words[:cut])
        end = " ".join(words[cut:])
        splits += [(key(start), end), (key(end), start)]
    return splits
