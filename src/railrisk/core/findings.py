"""Findings: what the reader of a result must be told, though the result stands."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice

from railrisk.core.advice import ADVICE

MOST_LISTED = 200  # of one code; the rest are counted


@dataclass(frozen=True)
class Finding:
    """`code` is stable and documented; `message` is for people; `where` names the input concerned."""

    code: str
    message: str
    where: str


class Findings:
    def __init__(self) -> None:
        self._listed: dict[Finding, None] = {}
        self.counts: Counter[str] = Counter()

    def __len__(self) -> int:
        return self.counts.total()

    def add(self, code: str, where: str, message: str) -> None:
        if Finding(code, message, where) not in self._listed:
            self.extend(code, [(where, message)], 1)

    def extend(self, code: str, items: Iterable[tuple[str, str]], count: int) -> None:
        """Count `count` findings. `items` gives their places and messages, and is read only as far as needed."""
        if code not in ADVICE:
            raise KeyError(code)
        for where, message in islice(items, max(0, MOST_LISTED - self.counts[code])):
            self._listed[Finding(code, message, where)] = None
        self.counts += {code: count}

    def listed(self) -> list[Finding]:
        """The findings, gravest kind first, with a count of those that are not listed."""
        rest = [
            Finding(code, f"... and {count - MOST_LISTED:,} more of this kind ({count:,} in all).", "")
            for code, count in self.counts.items()
            if count > MOST_LISTED
        ]
        order = {code: position for position, code in enumerate(ADVICE)}
        return sorted([*self._listed, *rest], key=lambda finding: order[finding.code])
