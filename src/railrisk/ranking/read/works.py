"""Reads the smaller works, and checks that a programme can be made."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from railrisk.core.errors import Problem, quote, refuse, suggest
from railrisk.core.sums import Mask
from railrisk.inputs import gate
from railrisk.inputs.study import Context, TableRef
from railrisk.ranking.model.study import Choice, NamedWork, Study
from railrisk.ranking.model.tables import MUST, Sections, Works
from railrisk.ranking.read import finding_kinds as kinds
from railrisk.ranking.read import roles
from railrisk.ranking.read.roles import DECISION

SECTION = gate.Role(
    "section",
    gate.Name(),
    also=(*roles.SECTION_HEADERS, "id", "name"),
    required=True,
    descriptive=True,
)
WORK = gate.Role("work", gate.Name(), also=("work name", "job"), required=True)
COST = gate.Role("cost", gate.Money(), also=("price",), required=True, adds_up=True)
FACTORS = gate.Role("factors", gate.Prose(), also=("factor", "repairs"), required=True)
WORKS = gate.Layout("works", [SECTION, WORK, COST, FACTORS, DECISION])


def read_works(
    context: Context, ref: TableRef | None, study: Study, sections: Sections
) -> Works | None:
    """The works table, if the study has one and a budget."""
    if study.budget is None:
        if ref is not None:
            message = "There is no budget, so no works are planned."
            context.findings.add(kinds.NOT_NEEDED, ref.file, message)
        return None
    works = _smaller(context, ref, study, sections) if ref else None
    _check_offers(context, sections, works, study.budget.cost_per_length is not None)
    context.problems.check()
    return works


def _check_offers(
    context: Context, sections: Sections, works: Works | None, priced_by_length: bool
) -> None:
    def refuse_each(mask: Mask, fault: str) -> None:
        rows = np.flatnonzero(mask).tolist()
        problems = (
            Problem(sections.place(row), f"{quote(sections.name[row])} {fault}") for row in rows
        )
        context.problems.extend(problems, len(rows))

    priced = sections.cost.known | (sections.length.known & priced_by_length)
    offered = priced.copy()
    musts = (sections.decision == MUST).astype(int)
    if works is not None:
        offered[works.section] = True
        musts += np.bincount(works.section[works.decision == MUST], minlength=len(sections))
    if not offered.any():
        raise refuse(
            context.name,
            "a budget needs costs. "
            "Add a `cost` column to the sections, `cost_per_length`, or a works table.",
        )
    refuse_each(
        offered & ~sections.length.known,
        "has no length, which a programme needs. Add a `length` column.",
    )
    refuse_each(
        (sections.decision == MUST) & ~priced,
        "has an overhaul that must be done, which needs its `cost`. Add it.",
    )
    refuse_each(
        musts > 1,
        "has several works that must be done, and a section gets one. Join them into one.",
    )


def _smaller(context: Context, ref: TableRef, study: Study, sections: Sections) -> Works:
    assert study.budget is not None
    table = gate.read_table(context, ref, WORKS)
    names = table.read(SECTION)
    section = roles.section_rows(roles.coded(names), sections.name)
    table.refuse(
        SECTION,
        names.known & ~section.known,
        lambda row: (
            f"{quote(names[row])} is no section.{suggest(names[row], sections.name)} Correct it."
        ),
    )
    work = roles.coded(table.read(WORK))
    again = pd.Series(section.values * len(work.texts) + work.codes).duplicated().to_numpy()
    message = "this section has the work {} twice. Rename or delete one."
    table.refuse(WORK, again & section.known, message)

    words = {factor.name: [factor.title] for factor in study.factors}
    vocabulary = context.vocabulary("factor", words, ordered=False)
    treated = table.read(FACTORS.holding(gate.LabelList(vocabulary, ("all", "overhaul"))))
    cost = table.read(COST.holding(gate.Money(study.budget.currency)))
    decision = roles.decisions(context, table)
    context.problems.check()
    factors = np.arange(len(study.factors))
    treats = np.array([np.isin(factors, numbers) for numbers in treated.distinct])[treated.codes]
    return Works(section.values, work, cost.values, decision, treats)


def stored_choice(stored: Mapping[str, Any]) -> Choice:
    """The programme of a stored result. Only its names and its gaps are taken from it."""
    programme = stored["programme"]
    works = tuple(NamedWork(work["section"], work["work"]) for work in programme["works"])
    return Choice(works, red_gap=programme["red_gap"], benefit_gap=programme["benefit_gap"])
