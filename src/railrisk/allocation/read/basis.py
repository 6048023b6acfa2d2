"""What a scenario's THR is per hour of, such as a train.

A basis converts nothing. So it passes in silence only where the THR is plainly a rate per hour:
where the basis says "hour", or names a thing that lasts. Any other may be a time, a distance or
an occasion, in whatever words.
"""

import re

import numpy as np

from railrisk.allocation.read.finding_kinds import BASIS_NOT_HOURLY
from railrisk.inputs import gate
from railrisk.inputs.quantities import HOURS
from railrisk.inputs.text import fold
from railrisk.inputs.units import says_how_often, tokens

PER = gate.Role("per", gate.Name(), also=("thr per", "thr basis"))
_LEADING_PER = re.compile(r"^(per\s+|1?\s*/\s*|1\s+)+(?=\S)", re.IGNORECASE)
_HOUR = r"((operating|operational|service|running)[\s-]+)?(hours?|hrs?|h)(\s+of\s+operation)?"
_LINK = r"(\s+(and|per|of)\s+|[\s/·*-]+)"
_HOURLY = re.compile(rf"^{_HOUR}({_LINK}|$)|{_LINK}{_HOUR}$", re.IGNORECASE)
_MULTIPLE = re.compile(r"\d(?![a-df-z])|(ten|hundred|thousand|million|billion)\b", re.IGNORECASE)
_THINGS = re.compile(
    r"(train|vehicle|locomotive|cab|fleet|crossing|point|switch|turnout|signal|route|section"
    r"|circuit|counter|balise|group|detector|interlocking|rbc|station|platform|door|line|network"
    r"|function|system|subsystem|unit|device|equipment|element|item|set|installation|site"
    r"|passenger|person|worker|individual)(e?s)?"
)


def read_bases(table: gate.Table) -> list[str]:
    """Each row's basis, in its first spelling, and without "per" and "hour"."""
    cells = [_LEADING_PER.sub("", text) for text in table.read(PER).tolist()]
    distinct = list(dict.fromkeys(cells))
    other_time = {cell for cell in distinct if _names_another_time(cell)}
    doubtful = {cell for cell in distinct if not _is_hourly(cell)} - other_time
    table.refuse(
        PER,
        np.array([cell in other_time for cell in cells], dtype=bool),
        "{} names a time, and this column says what the THR is per hour of, like train. "
        "Write the time beside the THR, like 1e-5 per year, and take it out here.",
    )
    table.note(
        BASIS_NOT_HOURLY,
        PER,
        np.array([cell in doubtful for cell in cells], dtype=bool),
        "The THR is taken as a rate per hour, for each {}.",
    )
    spellings: dict[str, str] = {}
    basis_of = {}
    for cell in distinct:
        basis = _HOURLY.sub("", cell)
        basis_of[cell] = spellings.setdefault(fold(basis).removesuffix("s"), basis)
    return [basis_of[cell] for cell in cells]


def _names_another_time(cell: str) -> bool:
    """Like a year, or 1000 h."""
    sizes = [HOURS[word] for word in _words(cell) if word in HOURS]
    is_multiple = _MULTIPLE.match(cell) and _HOURLY.search(cell)
    return bool(is_multiple) or any(size != 1 for size in sizes)


def _is_hourly(cell: str) -> bool:
    """Each noun counts: a train journey is a journey, and a km of line is a km."""
    if not cell:
        return True
    if any(says_how_often(word) and word != "hourly" for word in tokens(cell)):
        return False
    if _HOURLY.search(cell):
        return True
    if _MULTIPLE.match(cell):
        return False
    return all(map(_ends_in_a_thing, re.split(r"\s(?:of|per|and)\s|/", cell)))


def _ends_in_a_thing(phrase: str) -> bool:
    """Whatever follows the thing, even a letter or a number, may change what is meant."""
    words = re.findall(r"[^\W_]+", phrase.casefold())
    return bool(words) and _THINGS.fullmatch(words[-1]) is not None


def _words(cell: str) -> list[str]:
    """A single letter among other words is a name, as in "type A crossing"."""
    words = re.findall(r"[^\W\d_]+", cell.casefold())
    return [word for word in words if len(word) > 1 or len(words) == 1]
