"""From a file to a table, step by step."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from railrisk.core.errors import Problems, listing, nearest, quote, suggest
from railrisk.core.reading import Reading
from railrisk.inputs.gate import (
    merged_cells,
    odd_rows,
    selection,
    spare_columns,
    summaries,
    surroundings,
)
from railrisk.inputs.gate.body import Body
from railrisk.inputs.gate.header import Header, Matcher
from railrisk.inputs.gate.opening import open_file
from railrisk.inputs.gate.other_tables import check_above
from railrisk.inputs.gate.place import Place
from railrisk.inputs.gate.roles import Layout, Role
from railrisk.inputs.gate.spare_columns import SeenColumn
from railrisk.inputs.gate.table import Table
from railrisk.inputs.gate.titles import find_columns
from railrisk.inputs.gate.unit_columns import find_unit_columns
from railrisk.inputs.study import Context, TableRef
from railrisk.inputs.tables.grid import letter
from railrisk.inputs.text import key

Claim = Callable[[Sequence[SeenColumn]], Mapping[str, Role[Any]]]
"""Gives roles to columns by what they hold. Its keys are the columns' letters."""


def read_table(
    context: Context, ref: TableRef, layout: Layout, claim: Claim | None = None
) -> Table:
    """Open a table. Whatever it holds is then used, declared unused, or reported."""
    place = Place(context, ref, layout.name, context.file(ref.file), layout.skippable)
    _check_keys(layout, place)
    matcher = Matcher(layout, ref)
    body = open_body(matcher, place)
    _check_header(body, matcher)
    check_above(body.grid, body.header, matcher, place)
    roles = layout.by_name
    if claim is not None:
        _claim_columns(body, roles, claim, matcher)
    filters = selection.find_filters(body)
    _drop_odd_rows(body, roles, layout, filters)
    unit_columns = _find_unit_columns(body, roles)
    _select_rows(body, roles, filters, unit_columns)
    _settle_columns(body, roles, filters, unit_columns)
    context.readings.append(body.reading)
    return Table(body, roles, unit_columns)


def open_body(matcher: Matcher, place: Place) -> Body:
    """A file's table with all its rows, whether or not it has the columns that are needed."""
    file = place.file
    opened = open_file(place.context.sources.read(file), matcher, place)
    sheet = opened.grid.sheet
    if sheet:
        place.file = f"{file}, sheet {quote(sheet)}"
    reading = Reading(place.table, file, opened.form, opened.header.rows_named, sheet=sheet)
    return Body(opened, place, reading)


def _check_keys(layout: Layout, place: Place) -> None:
    ref = place.ref
    where = f"{place.context.name}, tables.{layout.name}"
    roles = layout.by_name
    for role in [*ref.columns, *ref.fill_down]:
        if role not in roles:
            hint = f"{suggest(role, roles)} The roles are {listing(roles, 40)}."
            raise place.stop(f"{quote(role)} is no role of this table.{hint}", where)
    if ref.unreadable == "skip" and not layout.skippable:
        raise place.stop(
            "only records and measurements can be skipped: a row of this table that is left out "
            "would lower the risk. Delete `unreadable`, and name such rows under `except`.",
            where,
        )


def _check_header(body: Body, matcher: Matcher) -> None:
    header = body.header
    place = body.place
    if place.ref.header_row and place.ref.header_row > len(body.grid):
        raise place.stop(f"it has no row {place.ref.header_row}. Correct `header_row`.")
    problems = Problems()
    where = f"{place.file}, row {max(header.last + 1, 1)}"
    for group in header.missing:
        problems.add(where, _missing(group, header, matcher, place))
    for role, numbers in header.rivals.items():
        rivals = " and ".join(f"{letter(number)} ({header.title(number)})" for number in numbers)
        advice = place.columns_advice(role, f"${letter(numbers[0])}")
        problems.add(where, f"the columns {rivals} could each be the {role}. Which is it? {advice}")
    problems.check()


def _missing(group: Sequence[str], header: Header, matcher: Matcher, place: Place) -> str:
    wanted = []
    for role in group:
        references = matcher.named.get(role, [role])
        absent = [text for text in references if not find_columns(text, header.names)]
        wanted.append((absent or references)[0])
    names = [name for name in header.names if name]
    likely = _likely_headers(wanted[0], header)
    guess = likely[0] if len(likely) == 1 else "..."
    advice = place.columns_advice(group[0], guess)
    if len(group) > 1:
        advice += f" If it holds another of these, put that for {group[0]}: {listing(group[1:])}."
    question = f" Did you mean {' or '.join(map(quote, likely))}?" if likely else ""
    if len(header.roles) < 2 and place.ref.header_row is None:
        advice += " If the header is in another row, give `header_row` there too."
    return (
        f"there is no column {' or '.join(map(quote, wanted))}.{question} "
        f"The row holds {listing(map(quote, names), 40) or 'nothing'}. {advice}"
    )


def _likely_headers(wanted: str, header: Header) -> list[str]:
    """Every free header that holds the wanted name, or else the one that is most like it."""
    free = [name for number, name in enumerate(header.names) if name and number not in header.used]
    holding = [name for name in free if len(wanted) > 2 and key(wanted) in key(name)]
    near = nearest(wanted, free, 0.7)
    return holding[:6] or ([near] if near else [])


def seen_columns(body: Body) -> list[SeenColumn]:
    """Every column, with the role that has it."""
    owners = {number: role for role, numbers in body.header.roles.items() for number in numbers}
    return [SeenColumn(body, number, owners.get(number)) for number in body.numbers]


def _claim_columns(body: Body, roles: dict[str, Role[Any]], claim: Claim, matcher: Matcher) -> None:
    ref = body.place.ref
    declared = spare_columns.listed_columns(body, [*ref.unused, *ref.carry])
    offered = [seen for seen in seen_columns(body) if seen.role or seen.number not in declared]
    body.prepare(seen.number for seen in offered)
    claimed = claim(offered)
    header = body.header
    for seen in offered:
        if role := claimed.get(seen.letter):
            if seen.role and seen.role not in matcher.named and not roles[seen.role].shared:
                del header.roles[seen.role]
            roles[role.name] = role
            header.roles[role.name] = [seen.number]
            header.own_names[role.name] = seen.name


def serving_roles(header: Header, roles: Mapping[str, Role[Any]]) -> odd_rows.Serving:
    """The roles that each column serves."""
    serving = defaultdict(list)
    for name, numbers in header.roles.items():
        for number in numbers:
            serving[number].append(roles[name])
    return dict(serving)


def _drop_odd_rows(
    body: Body, roles: Mapping[str, Role[Any]], layout: Layout, filters: Sequence[selection.Filter]
) -> None:
    header = body.header
    serving = serving_roles(header, roles)
    if header.first > 0:
        body.record(np.arange(header.first) + 1, "above the header")
    selection.note_below_last_row(body)
    odd_rows.refuse_overflow(body)
    odd_rows.drop_hints(body, serving)
    body.prepare(serving)
    odd_rows.note_data_above(body, serving)
    odd_rows.drop_odd_rows(body, serving, layout.headings, selection.excepted_rows(body, filters))
    merged_cells.drop_merged_rows(body, serving)
    if not len(body):
        raise body.place.stop(
            f"there are no rows under the header in {header.rows_named}. Add some."
        )


def _find_unit_columns(body: Body, roles: Mapping[str, Role[Any]]) -> dict[str, int]:
    """Role: the column that holds its units."""
    listed = [text for text in body.place.ref.unused if "*" not in text]
    free = set(body.numbers) - {*body.header.used, *spare_columns.listed_columns(body, listed)}
    return find_unit_columns(body, serving_roles(body.header, roles), free)


def _select_rows(
    body: Body,
    roles: Mapping[str, Role[Any]],
    filters: Sequence[selection.Filter],
    unit_columns: Mapping[str, int],
) -> None:
    header = body.header
    serving = serving_roles(header, roles)
    repeating: dict[int, list[str]] = {one.column: [] for one in filters}
    repeating |= {number: [] for number in unit_columns.values()}
    for number, served in serving.items():
        repeating[number] = [role.name for role in served]
    selection.repeat_cells(body, repeating)
    selection.apply_filters(body, filters)
    if not len(body):
        raise body.place.stop("the study's filters leave no rows. Correct `only` or `except`.")
    selection.note_marked_rows(body, header.used)
    merged_cells.note_shared_values(body, serving)
    summaries.note_statistics(body, serving)
    summaries.note_sums(body, serving)
    counting = [number for number, names in repeating.items() if not _only_describe(names, roles)]
    selection.note_comments(body, sorted(counting))
    surroundings.note_unread_text(body, serving, counting)
    body.reading.rows = len(body)
    body.reading.first_row = int(body.place.rows[0])
    body.reading.last_row = int(body.place.rows[-1])


def _only_describe(names: Sequence[str], roles: Mapping[str, Role[Any]]) -> bool:
    """Whether a column has roles, and no figure rests on any of them."""
    return bool(names) and all(roles[name].descriptive for name in names)


def _settle_columns(
    body: Body,
    roles: Mapping[str, Role[Any]],
    filters: Sequence[selection.Filter],
    unit_columns: Mapping[str, int],
) -> None:
    """Account for every column."""
    header = body.header
    _check_units(body, roles)
    taken = {*header.used, *(one.column for one in filters)}
    for role in sorted(header.roles, key=header.roles.__getitem__):
        body.reading.columns[role] = " + ".join(map(body.named, header.roles[role]))
    for role, number in unit_columns.items():
        body.reading.columns[f"unit of {role}"] = body.named(number)
    for one in filters:
        if one.column not in header.used:
            body.reading.columns[f"filter {letter(one.column)}"] = body.named(one.column)
    vacant = [
        name
        for name, role in roles.items()
        if name not in header.roles and not role.descriptive and not role.header
    ]
    spare_columns.account_for(
        body, taken | set(unit_columns.values()), vacant, serving_roles(header, roles)
    )
    spare_columns.note_repeated_names(body, header.roles)


def _check_units(body: Body, roles: Mapping[str, Role[Any]]) -> None:
    """The keys under `units` become roles. A column's header will do in place of its role."""
    place = body.place
    measured = [name for name in body.header.roles if roles[name].kind.has_unit]
    units: dict[str, str] = {}
    for name, unit in place.ref.units.items():
        numbers = find_columns(name, body.header.names)
        meant = [role for role in measured if role == name] or [
            role for role in measured if body.header.roles[role] == numbers
        ]
        if not meant:
            raise place.stop(
                f"{quote(name)} is no column of numbers in {place.file}.{suggest(name, measured)} "
                f"Those are {listing(measured, 40) or 'none'}. Correct it, or name the column "
                "under `columns`.",
                where=f"{place.context.name}, key tables.{place.table}.units",
            )
        units |= dict.fromkeys(meant, unit)
    if units:
        place.ref = place.ref.model_copy(update={"units": units})
