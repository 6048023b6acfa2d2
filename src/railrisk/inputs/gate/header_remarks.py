"""A column is found in spite of the remarks in its header. Each is understood, or a doubt."""

from railrisk.core.errors import listing, quote
from railrisk.inputs.finding_kinds import HEADER_REMARK
from railrisk.inputs.gate.column import Column, ValueKind
from railrisk.inputs.gate.titles import remarks
from railrisk.inputs.gate.values import Values
from railrisk.inputs.text import key


def check_remarks(column: Column, kind: ValueKind[Values]) -> None:
    """Under "Severity (proposed)" may stand something else than the severity."""
    if column.named_by_letter or not column.todo.any():
        return
    references = column.place.ref.columns.get(column.role, [])
    names = [key(name) for name in (column.role, column.units.own_name, *references)]
    unread = [
        text
        for text in remarks(column.units.header)
        if not _is_part_of_name(text, column.units.header, names)
        and not kind.understands(text, column)
    ]
    if unread:
        what = column.role.replace("_", " ")
        message = (
            f"The header says {listing(map(quote, unread))}, which was not understood. "
            f"The column was read as the {what} all the same."
        )
        hint = f"If that is right: {column.place.columns_advice(column.role, column.title)}"
        facts = (column.role, unread)
        column.place.note(HEADER_REMARK, message, where=column.name, facts=facts, hint=hint)


def _is_part_of_name(remark: str, header: str, names: list[str]) -> bool:
    """As in Severity (after), or where the study spells the whole header out."""
    return key(header) in names or (len(remark) > 2 and any(key(remark) in name for name in names))
