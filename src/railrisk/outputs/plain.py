"""JSON and CSV."""

import dataclasses
import io
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

from railrisk.outputs.document import Report

if TYPE_CHECKING:
    import pandas as pd

FORMAT = 1
LONG = 10_000  # rows
_FORMULA = r"^(\s*[=+\-@]|[\t\r])"


def result_of(report: Report) -> dict[str, Any]:
    findings = [dataclasses.asdict(finding) for finding in report.findings.listed()]
    return {"format": FORMAT, "kind": report.kind, **report.data(), "findings": findings}


def to_json(value: Any) -> bytes:
    """Unrounded, with null for NaN and infinity. It is plain ASCII, so no console or code page can harm it.

    At the top level, a DataFrame stands for the list of its rows.
    """
    from pydantic_core import to_json

    dump = partial(to_json, inf_nan_mode="null", ensure_ascii=True)
    if not isinstance(value, dict):
        return dump(value)
    parts: list[Any] = []
    for name, item in value.items():
        parts += [
            b",\n" if parts else b"{",
            dump(name),
            b":",
            *(_rows(item, dump) if hasattr(item, "iloc") else [dump(item)]),
        ]
    return b"".join([*parts, b"}\n"]) if parts else b"{}"


def _rows(frame: "pd.DataFrame", dump: Callable[[Any], bytes]) -> list[Any]:
    """Each distinct value is written once, and Arrow puts the rows together."""
    import numpy as np
    import pandas as pd
    import pyarrow as pa
    import pyarrow.compute as pc

    if len(frame) < LONG:
        return [dump(records(frame))]
    columns = []
    for n, name in enumerate(frame):
        cells, key = frame[name], (b"," if n else b",\n{") + dump(name) + b":"
        codes, distinct = (np.arange(len(cells)), cells) if cells.dtype == object else pd.factorize(cells)
        texts = pa.array([key + text for text in map(dump, [None, *distinct.tolist()])], pa.large_binary())
        columns.append((texts, codes + 1))
    parts, (end, nothing) = [], pa.array([b"}", b""], pa.large_binary())
    for start in range(0, len(frame), LONG):
        rows = pc.binary_join_element_wise(
            *(texts.take(codes[start : start + LONG]) for texts, codes in columns), end, nothing
        )
        parts.append(rows.buffers()[2][0 if start else 1 : pc.sum(pc.binary_length(rows)).as_py()])
    return [b"[", *parts, b"]"]


def values(column: "pd.Series[Any]") -> list[Any]:
    """Python values, with None for what is missing."""
    return list(column.to_numpy(dtype=object, na_value=None).tolist())


def records(frame: "pd.DataFrame") -> list[dict[str, Any]]:
    names = list(frame)
    return [dict(zip(names, row, strict=True)) for row in zip(*(values(frame[name]) for name in names), strict=True)]


def to_csv(frame: "pd.DataFrame") -> bytes:
    """UTF-8. A byte-order mark, which Excel needs, comes only where the text is not ASCII."""
    import pyarrow as pa
    import pyarrow.compute as pc
    import pyarrow.csv

    def as_text(cells: Any) -> Any:
        """An apostrophe keeps a spreadsheet from taking text for a formula."""
        risky = pc.match_substring_regex(cells, _FORMULA)
        return pc.replace_substring_regex(cells, _FORMULA, r"'\1") if pc.any(risky).as_py() else cells

    columns, texts = [], [as_text(pa.array(list(frame)))]
    for name in frame:
        cells = pa.chunked_array(pa.table({"": frame[name]}).column(0)).combine_chunks()
        if pa.types.is_floating(cells.type):  # each distinct number is formatted once
            cells = cells.dictionary_encode()
            cells = pa.DictionaryArray.from_arrays(cells.indices, cells.dictionary.cast(pa.string()))
        elif pa.types.is_dictionary(cells.type):
            texts.append(as_text(cells.dictionary.cast(pa.string())))
            cells = pa.DictionaryArray.from_arrays(cells.indices, texts[-1])
        elif pa.types.is_string(cells.type) or pa.types.is_large_string(cells.type):
            texts.append(cells := as_text(cells))
        columns.append(cells)
    quoting = "needed" if any(pc.any(pc.match_substring_regex(t, '[",;\t\r\n]')).as_py() for t in texts) else "none"
    stream = io.BytesIO()
    if any(pc.all(pc.string_is_ascii(text)).as_py() is False for text in texts):
        stream.write("\ufeff".encode())
    options = pyarrow.csv.WriteOptions(batch_size=1 << 14, quoting_style=quoting, quoting_header=quoting)
    pyarrow.csv.write_csv(pa.table(columns, names=texts[0].to_pylist()), stream, options)
    return stream.getvalue()
