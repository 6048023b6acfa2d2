"""What the gate gives back: a typed value for each row of a table."""

import datetime
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import DTypeLike, NDArray

from railrisk.core.sums import Floats, Ints, Mask
from railrisk.inputs.tables.cells import encode, flags, whole

Item = TypeVar("Item")
Other = TypeVar("Other")
_MOST_BYTES_AS_NUMBERS = 32


@dataclass(frozen=True)
class Presence:
    """Which rows have a value, and why the others have none."""

    known: Mask
    placeholder: Mask
    not_applicable: Mask
    refused: Mask


@dataclass(frozen=True)
class Values:
    """The base of every column of values."""

    presence: Presence

    def __len__(self) -> int:
        return len(self.known)

    @property
    def known(self) -> Mask:
        """The rows that have a value."""
        return self.presence.known

    @property
    def placeholder(self) -> Mask:
        """The rows that hold TBD or the like."""
        return self.presence.placeholder

    @property
    def not_applicable(self) -> Mask:
        """The rows that hold n/a."""
        return self.presence.not_applicable

    @property
    def refused(self) -> Mask:
        """The rows whose cell could not be read."""
        return self.presence.refused

    @property
    def blank(self) -> Mask:
        """The rows that have no value, and nothing wrong with them."""
        return ~(self.known | self.refused)


@dataclass(frozen=True)
class Numbers(Values):
    """Numbers in the unit that their kind names."""

    values: Floats
    """NaN where the row is not `known`."""
    unit: str = ""
    """The currency of money, or the unit of a measurement, where one was found."""
    assumed: bool = False
    """Some number had no unit anywhere, and took the default."""

    def get(self, row: int) -> float | None:
        """A row's number, if it has one."""
        return float(self.values[row]) if self.known[row] else None

    def filled(self, default: float) -> Floats:
        """The numbers, with a default for the rows that have none."""
        return np.where(self.known, self.values, default)

    def tolist(self) -> list[float | None]:
        """Each row's number, if it has one."""
        return [self.get(row) for row in range(len(self))]


class Grouped(NamedTuple):
    """The texts that occur, and each row's position among them."""

    codes: Ints
    words: list[str]


class Alphabetical(NamedTuple):
    """The rows in the order of their texts, and which have the text of the one before."""

    order: Ints
    same_as_previous: Mask


@dataclass(frozen=True)
class Texts(Values):
    """A text for each row; an empty one where the row has none."""

    distinct: Any
    """An Arrow array. It may hold a text twice, or one that no row has."""
    codes: Ints | None
    """Each row's position in `distinct`; None where that is the row's own number."""

    def __getitem__(self, row: int, /) -> str:
        return str(self.distinct[int(row if self.codes is None else self.codes[row])].as_py())

    def __iter__(self) -> Iterator[str]:
        return iter(self.tolist())

    def tolist(self) -> list[str]:
        """Each row's text."""
        texts = self.distinct.to_pylist()
        if self.codes is None:
            return list(texts)
        return list(np.array(texts, dtype=object)[self.codes].tolist())

    def array(self) -> Any:
        """Each row's text, in Arrow."""
        return whole(self.distinct if self.codes is None else self.distinct.take(self.codes))

    def grouped(self) -> Grouped:
        """Codes that are equal exactly where the texts are."""
        if self.codes is None:
            codes, words = encode(self.distinct)
            return Grouped(codes, words.to_pylist())
        occurring = pc.unique(pa.array(self.codes)).to_numpy()
        renumbered, words = encode(self.distinct.take(occurring))
        if np.array_equal(renumbered, occurring):
            return Grouped(self.codes, words.to_pylist())
        lookup = np.zeros(len(self.distinct), renumbered.dtype)
        lookup[occurring] = renumbered
        return Grouped(pa.array(lookup).take(self.codes).to_numpy(), words.to_pylist())

    def respelt(self) -> Mask:
        """The rows whose text is another row's, but for its case or spacing."""
        texts = self.array()
        if not _may_be_respelt(texts):
            return np.zeros(len(self), bool)
        codes, _ = encode(pc.replace_substring_regex(pc.utf8_lower(texts), r"[\s\p{Z}]+", ""))
        return np.asarray(self.known & (np.bincount(codes)[codes] > 1))

    def alphabetical(self) -> Alphabetical:
        """The rows in the order of their texts' bytes."""
        texts = self.array()
        longest = max(pc.max(pc.binary_length(texts)).as_py() or 0, 1)
        if longest > _MOST_BYTES_AS_NUMBERS:
            order = pc.sort_indices(texts).to_numpy().astype(int)
            texts = texts.take(order)
            return Alphabetical(order, np.append(False, flags(pc.equal(texts[1:], texts[:-1]))))
        # Short texts sort several times sooner as whole numbers, eight bytes at a time.
        numbers_each = -(-longest // 8)
        padded = pc.ascii_rpad(texts, 8 * numbers_each, "\0").buffers()[2]
        numbers = np.frombuffer(padded, ">u8", len(texts) * numbers_each)
        numbers = numbers.reshape(len(texts), -1).T.astype(np.uint64)
        order = np.lexsort(numbers[::-1])
        return Alphabetical(order, np.append(False, (np.diff(numbers[:, order]) == 0).all(axis=0)))


def _may_be_respelt(texts: Any) -> bool:
    """Not if they are ASCII, with no space and no letter in both cases, which is quick to see."""
    data = texts.buffers()[2]
    occurs = np.zeros(256, bool)
    occurs[np.frombuffer(data or b"", np.uint8)] = True
    both_cases = occurs[ord("A") : ord("Z") + 1] & occurs[ord("a") : ord("z") + 1]
    return bool(occurs[: ord(" ") + 1].any() or occurs[128:].any() or both_cases.any())


@dataclass(frozen=True)
class Arguments(Texts):
    """Sources, reasons or arguments."""

    denied: Mask
    """The rows that deny what they should support."""


@dataclass(frozen=True, kw_only=True)
class Losses(Numbers):
    """Amounts of harm, each in its own unit."""

    units: Texts
    """Empty where nothing states one."""
    multiples: Floats
    """What the row's column or unit cell multiplied it by: 1000 under kEUR."""
    cell_multiples: Floats
    """The multiple that the cell itself has: a million for 2.5M."""


@dataclass(frozen=True, kw_only=True)
class Likelihoods(Numbers):
    """Probabilities, expected numbers or rates."""

    hourly: Mask
    """The rows that state a time. Their value is per hour."""
    per_hours: Floats
    """The time that such a row states, in hours: 8760 for "per year"."""
    shares: Mask
    """The rows that are written in per cent or the like, and state no time."""


@dataclass(frozen=True)
class Labels(Values):
    """Positions in a vocabulary."""

    index: Ints
    """0 where the row is not `known`."""
    other: Mask
    """The rows with a word that the vocabulary lacks, where that is allowed."""

    def get(self, row: int) -> int | None:
        """A row's position in the vocabulary, if it has one."""
        return int(self.index[row]) if self.known[row] else None

    def tolist(self) -> list[int | None]:
        """Each row's position in the vocabulary, if it has one."""
        return [self.get(row) for row in range(len(self))]


@dataclass(frozen=True)
class Dates(Values):
    """Days."""

    days: Ints
    """As `date.toordinal` counts them; 0 where the row is not `known`."""

    def get(self, row: int) -> datetime.date | None:
        """A row's date, if it has one."""
        return datetime.date.fromordinal(self.days[row]) if self.known[row] else None


@dataclass(frozen=True)
class Items(Values, Generic[Item]):
    """Values of any type, each held once."""

    distinct: list[Item]
    codes: Ints
    """Each row's position in `distinct`; 0 where the row is not `known`."""

    def get(self, row: int) -> Item | None:
        """A row's value, if it has one."""
        return self.distinct[self.codes[row]] if self.known[row] else None

    def tolist(self) -> list[Item | None]:
        """Each row's value, if it has one."""
        return [self.get(row) for row in range(len(self))]

    def mapped(self, number: Callable[[Item], Any], blank: Any, dtype: DTypeLike) -> NDArray[Any]:
        """A number for each row, worked out once for each distinct value."""
        numbers = np.array([*map(number, self.distinct), blank], dtype)[self.codes]
        numbers[~self.known] = blank
        return numbers


@dataclass(frozen=True)
class NumbersOr(Values, Generic[Other]):
    """A column in which each row has a number or something else."""

    numbers: Numbers
    others: Other
