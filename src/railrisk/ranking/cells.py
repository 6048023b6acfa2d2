"""The cells that the tables of a ranking report share."""

import math
from collections.abc import Iterable
from typing import Any

import pandas as pd

from railrisk.outputs.document import Cell, Marked
from railrisk.ranking.result import FILLS

MOST_ROWS, MOST_FACTORS = 100, 40


def coloured(names: Iterable[str | None], blank: str = "–") -> list[Cell]:
    return [Marked(name, FILLS.get(name, "")) if name else blank for name in names]


def risk_cells(risks: Iterable[float]) -> list[Cell]:
    return ["–" if math.isnan(risk) else f"{risk:.4f}" for risk in risks]


def counts(numbers: Iterable[Any]) -> list[Cell]:
    return ["–" if pd.isna(n) else f"{n:,}" for n in numbers]


def short(name: str, most: int = 200) -> str:
    """A name of absurd length loses its middle, or a few would fill the report."""
    return name if len(name) <= most else f"{name[: most - 30]}…{name[-29:]}"


def names(sections: pd.DataFrame) -> list[Cell]:
    named = zip(sections["section"], sections["incomplete"], strict=True)
    return [short(name) + " (incomplete)" * blank for name, blank in named]
