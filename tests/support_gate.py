"""Opens small tables through the gate alone, without any method."""

import tomllib

from support import write

from railrisk.inputs import gate
from railrisk.inputs.sources import Sources
from railrisk.inputs.study import Context, TableRef

NAME = gate.Role("name", gate.Name(), also=("id",))


class Opened:
    """A table of names and the given roles, read with these keys of a study."""

    def __init__(self, content, *roles, keys="", file="t.csv", provisional=(), **layout):
        if content is not None:
            write(file, content)
        sources = Sources()
        self.context = Context(sources, sources.admit(write("study.toml", "")))
        self.context.provisional += provisional
        ref = TableRef.model_validate({"file": file, **tomllib.loads(keys)})
        self.table = gate.read_table(self.context, ref, gate.Layout("t", [NAME, *roles], **layout))

    def read(self, role, **options):
        values = self.table.read(role, **options)
        self.context.problems.check()
        return values

    @property
    def names(self):
        return self.read(NAME).tolist()

    @property
    def codes(self):
        """But for the note that quotes any title."""
        listed = self.context.findings.listed()
        return [finding.code for finding in listed if finding.code != "text-not-read"]

    @property
    def said(self):
        return " ".join(f"{one.message} {one.hint}" for one in self.context.findings.listed())


def one_value(kind, header, cell, keys=""):
    """The values of a table with one cell under one header, and the table."""
    role = gate.Role("value", kind, required=True)
    opened = Opened(f"name\t{header}\nA\t{cell}\n", role, keys=keys)
    return opened.read(role), opened
