"""Reads severities and likelihoods, as the hazards and the mitigations both state them."""

import json
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from railrisk.core.errors import listing
from railrisk.core.results import Known
from railrisk.core.scales import Scale, reaches
from railrisk.core.sums import Mask
from railrisk.inputs import gate
from railrisk.inputs.matrices import shipped_matrices
from railrisk.inputs.study import Context
from railrisk.summation.model.names import Names
from railrisk.summation.model.study import Basis
from railrisk.summation.model.table import Axis, StatedSeverity
from railrisk.summation.read import finding_kinds
from railrisk.summation.read.columns import Role
from railrisk.summation.read.spellings import Spellings


def names_of(texts: gate.Texts) -> Names:
    """A column of texts, in the model's form."""
    codes, words = texts.grouped()
    return Names(codes, words)


def known_of(numbers: gate.Numbers) -> Known[float]:
    """A column of numbers, in the model's form."""
    return Known(numbers.filled(0.0), numbers.known)


@dataclass(frozen=True)
class Likelihoods:
    """Numbers as they were typed, each for the time that it states, if it does."""

    number: Known[float]
    per_hours: Known[float]
    shares: Mask
    """The rows that are written in per cent or the like."""


@dataclass(frozen=True)
class AssessmentReader:
    """One table of a study."""

    context: Context
    table: gate.Table
    basis: Basis
    spellings: Spellings
    units: Sequence[str]
    """Of severity, the main one first. An amount in EUR comes to kEUR if that is among them."""

    def labels(self, axis: Axis, role: Role, number: Role) -> Known[int]:
        """The categories in a column. `number` is the column in which a number belongs."""
        table = self.table
        line = (
            f"columns = {{ {number.name} = {json.dumps(table.title(role), ensure_ascii=False)} }}"
        )
        advice = f"Numbers go under `{number.name}`. {table.advice(line)}" if role in table else ""
        if self.basis.matrix is None:
            first = np.zeros(len(table), dtype=bool)
            first[np.flatnonzero(table.filled(role))[:1]] = True
            table.refuse(
                role,
                first,
                "{} is read as a label, and labels need a matrix. Give --matrix or `matrix`: "
                f"one of {listing(shipped_matrices())}, or your own. {advice}",
            )
            return Known(np.zeros(len(table), dtype=int), np.zeros(len(table), dtype=bool))
        scale: Scale = getattr(self.basis.matrix, axis)
        vocabulary = self.context.vocabulary(axis.value, scale.vocabulary)
        vocabulary.advice = advice
        labels = table.read(role.holding(gate.Label(vocabulary)))
        return Known(labels.index.astype(int), labels.known)

    def severity(self, label: Role, number: Role) -> StatedSeverity:
        """The labels, and the numbers with their units."""
        losses = self.table.read(number.holding(gate.Loss(self.units)))
        return StatedSeverity(
            label=self.labels(Axis.SEVERITY, label, number),
            number=known_of(losses),
            unit=names_of(losses.units).renamed(self.spellings.unit),
            multiple=losses.multiples,
            cell_multiple=losses.cell_multiples,
        )

    def likelihoods(self, role: Role) -> Likelihoods:
        """A number for a time needs an exposure that is a time, or none at all."""
        table = self.table
        read = table.read(role)
        per_hours = np.where(read.hourly, read.per_hours, 1.0)
        number = read.filled(0.0) * per_hours
        exposure = self.basis.exposure
        if exposure.text and exposure.hours is None:
            table.refuse(
                role,
                read.hourly,
                "{} is for a time, and the study's `exposure` is none. Give both for the same.",
            )
        if not self.basis.frequencies:
            table.refuse(
                role,
                ~reaches(1.0, number),
                "a probability of {} is above 1. "
                'For expected numbers, set likelihood = "frequency" in the study.',
            )
            number = np.minimum(number, 1.0)
        return Likelihoods(Known(number, read.known), Known(per_hours, read.hourly), read.shares)

    def note_shares(self, role: Role, rows: Mask) -> None:
        """In place of 10 a year, 50 % may well mean 5. As a probability it is never the lower."""
        if self.basis.frequencies:
            message = "{} was read as the new frequency itself, and not as a share of the old one."
            self.table.note(finding_kinds.SHARE_AS_FREQUENCY, role, rows, message)
