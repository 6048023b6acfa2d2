"""The one gate through which every table's cells become values.

A table declares each column once, as a `Role` with a kind of value, and gets typed values back.
So a unit, a label or a placeholder means the same in every table, and whatever a file holds is
used, declared unused, or reported.
"""

from railrisk.inputs.gate.column import ValueKind
from railrisk.inputs.gate.length_kinds import Length, Position
from railrisk.inputs.gate.mixed_kind import NumberOr
from railrisk.inputs.gate.number_kinds import (
    Count,
    Duration,
    Fraction,
    Likelihood,
    Multiplier,
    Number,
    Rate,
)
from railrisk.inputs.gate.open_kinds import Loss, Measurement, Money
from railrisk.inputs.gate.reader import read_table
from railrisk.inputs.gate.roles import Layout, Role
from railrisk.inputs.gate.spare_columns import SeenColumn
from railrisk.inputs.gate.survey import Survey, sheets, survey
from railrisk.inputs.gate.table import Places, Table
from railrisk.inputs.gate.values import (
    Arguments,
    Dates,
    Items,
    Labels,
    Likelihoods,
    Losses,
    Numbers,
    NumbersOr,
    Texts,
)
from railrisk.inputs.gate.word_kinds import (
    Argument,
    Date,
    Label,
    LabelList,
    Name,
    NameList,
    Names,
    Parsed,
    Prose,
)
from railrisk.inputs.placeholders import is_argument, is_denial, is_no, is_placeholder, is_yes
from railrisk.inputs.tables.cells import release_memory
from railrisk.inputs.tables.grid import Grid
from railrisk.inputs.text import fits

__all__ = [
    "Argument",
    "Arguments",
    "Count",
    "Date",
    "Dates",
    "Duration",
    "Fraction",
    "Grid",
    "Items",
    "Label",
    "LabelList",
    "Labels",
    "Layout",
    "Length",
    "Likelihood",
    "Likelihoods",
    "Loss",
    "Losses",
    "Measurement",
    "Money",
    "Multiplier",
    "Name",
    "NameList",
    "Names",
    "Number",
    "NumberOr",
    "Numbers",
    "NumbersOr",
    "Parsed",
    "Places",
    "Position",
    "Prose",
    "Rate",
    "Role",
    "SeenColumn",
    "Survey",
    "Table",
    "Texts",
    "ValueKind",
    "fits",
    "is_argument",
    "is_denial",
    "is_no",
    "is_placeholder",
    "is_yes",
    "read_table",
    "release_memory",
    "sheets",
    "survey",
]
