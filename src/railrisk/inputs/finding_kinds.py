"""The kinds of finding that reading a study or a table can give."""

from railrisk.core.findings import Grade, Kind

COLUMN_IGNORED = Kind(
    code="column-ignored",
    grade=Grade.DOUBT,
    title="Columns that were not used",
    meaning="The table holds something that did not count. It may bear on the answer.",
    advice="If a column should count, name it under `columns`. If not, list it under `unused` "
    "or `carry`.",
)
COLUMN_REPEATED = Kind(
    code="column-repeated",
    grade=Grade.DOUBT,
    title="Columns with one name",
    meaning="One of them may be a copy, or a later assessment of the same thing.",
    advice='Choose by letter under `columns`, and list the other under `unused`, like "$F".',
)
HEADER_REMARK = Kind(
    code="header-remark",
    grade=Grade.DOUBT,
    title="A header says more than was read",
    meaning="The column may hold something else than it was taken for, such as a plan or a target.",
    advice="If it is the right column, name it by its whole header under `columns`. If not, list "
    "it under `unused`.",
)
COLUMN_ABSENT = Kind(
    code="column-absent",
    grade=Grade.NOTE,
    title="A column to pass on is not there",
    meaning="The study asks to show a column that the table lacks. No figure depends on it.",
    advice="Correct the name under `carry`, or delete it.",
)
ROWS_LEFT_OUT = Kind(
    code="rows-left-out",
    grade=Grade.DOUBT,
    title="Rows that were not counted",
    meaning="They hold something, and the answer does not include it.",
    advice="Check that none of these rows is meant to count. `sheet`, `header_row`, `last_row` "
    "and `except` say which rows are.",
)
ROWS_FILTERED = Kind(
    code="rows-filtered",
    grade=Grade.DOUBT,
    title="Rows that the study leaves out",
    meaning="The study keeps only some values or some rows, and the answer covers no others.",
    advice="Check what was dropped. To drop a value for good, name it under `except`.",
)
ROWS_EXCEPTED = Kind(
    code="rows-excepted",
    grade=Grade.NOTE,
    title="Rows that the study leaves out by name",
    meaning="The answer does not cover them.",
    advice="Nothing, if `except` is meant to drop them.",
)
ROWS_UNDECIDED = Kind(
    code="rows-undecided",
    grade=Grade.NOTE,
    title="Rows that a filter could not judge",
    meaning="The cell that the study selects by is blank or a placeholder, so they were counted.",
    advice='Fill in the cells, or name "" or the placeholder under `except`.',
)
ROWS_SKIPPED = Kind(
    code="rows-skipped",
    grade=Grade.DOUBT,
    title="Rows that could not be read",
    meaning="They were left out, so the track may be worse than it is shown.",
    advice="Correct the cells, or give their words a meaning under `labels` or `blanks`.",
)
ROWS_MERGED = Kind(
    code="rows-merged",
    grade=Grade.NOTE,
    title="Rows that are merged into one",
    meaning="Their cells are merged with the row above, so they count once.",
    advice="Unmerge the cells if each row is meant to count.",
)
VALUE_MERGED = Kind(
    code="value-merged",
    grade=Grade.DOUBT,
    title="One merged value counts several times",
    meaning="If it is a total of its rows, or meant for one column only, the answer is wrong.",
    advice="Unmerge the cells, and give each its own value.",
)
HIDDEN_ROWS = Kind(
    code="hidden-rows",
    grade=Grade.DOUBT,
    title="Hidden rows were counted",
    meaning="Someone who opens the workbook does not see all that the answer rests on.",
    advice="Delete the rows if they are not meant to count, or leave them out with `except`.",
)
STRUCK_OUT = Kind(
    code="struck-out",
    grade=Grade.DOUBT,
    title="Struck-out text was counted",
    meaning="The author of the table may have meant to withdraw it.",
    advice="Delete what is not meant to count, or leave the rows out with `except`.",
)
CELL_COMMENT = Kind(
    code="cell-comment",
    grade=Grade.DOUBT,
    title="Comments on values that counted",
    meaning="Only the cells were read. A comment may correct or qualify its value.",
    advice="Read the comments. Correct the cells that they belie, and accept the finding.",
)
STATISTIC_COUNTED = Kind(
    code="statistic-counted",
    grade=Grade.DOUBT,
    title="A row may only sum up the others",
    meaning="If it is an average or the like, it should not count.",
    advice="Leave it out with `last_row` or `except`.",
)
SHEETS_NOT_READ = Kind(
    code="sheets-not-read",
    grade=Grade.NOTE,
    title="Sheets that were not read",
    meaning="They do not look like the table, and the answer does not include them.",
    advice="Nothing, if they are notes or lists. Naming the table's `sheet` says so.",
)
TEXT_NOT_READ = Kind(
    code="text-not-read",
    grade=Grade.NOTE,
    title="Text around the table that was not read",
    meaning="A title, a hint or a comment changes no figure, whatever it says.",
    advice="Read it. If it gives a unit, a period, a scale or a correction, state that in the "
    "table or the study.",
)
TABLE_UNCLEAR = Kind(
    code="table-unclear",
    grade=Grade.DOUBT,
    title="Another table may be meant",
    meaning="The file holds more than the table that was read.",
    advice="Say which table is meant with `sheet` and `header_row`.",
)
DATES_UNCLEAR = Kind(
    code="dates-unclear",
    grade=Grade.DOUBT,
    title="Dates can be read in two ways",
    meaning="If they were read wrongly, rows fall outside the period and do not count.",
    advice="State their order under `dates`.",
)
UNIT_UNCLEAR = Kind(
    code="unit-unclear",
    grade=Grade.DOUBT,
    title="A unit is unclear",
    meaning="If the numbers are in another unit than was taken, the answer is wrong.",
    advice="State the column's unit under `units`.",
)
FACTOR_UNCLEAR = Kind(
    code="factor-unclear",
    grade=Grade.DOUBT,
    title="A factor may be a reduction",
    meaning="A factor is the share that remains. If 20 % is what is taken away, it is 80 %.",
    advice="Give the share that remains. If the column does, name it by its letter.",
)
UNITS_DISAGREE = Kind(
    code="units-disagree",
    grade=Grade.DOUBT,
    title="Two units disagree",
    meaning="A number has two units. If the other is the right one, the answer is wrong.",
    advice="Check which is right, and make them agree.",
)
PLACEHOLDER = Kind(
    code="placeholder",
    grade=Grade.DOUBT,
    title="A value is still open",
    meaning="A placeholder stands where a value belongs. The answer may change once it is known.",
    advice="Fill in the cells. If the word means that there is nothing, list it under `blanks`.",
)
NO_ARGUMENT = Kind(
    code="no-argument",
    grade=Grade.DOUBT,
    title="A source or reason that is none",
    meaning="A placeholder, a bare yes or a denial supports nothing, so the cell counts as blank.",
    advice="Say what the source or the reason is, or leave the cell blank.",
)
DITTO = Kind(
    code="ditto",
    grade=Grade.DOUBT,
    title="Ditto marks",
    meaning="They were read as the cell above, which is wrong if the rows have been sorted since.",
    advice="Write the cells out, or confirm the reading by listing the role under `fill_down`.",
)
LABEL_CONFLICT = Kind(
    code="label-conflict",
    grade=Grade.DOUBT,
    title="A cell names two labels",
    meaning="The worse of them counts.",
    advice="Keep one label in the cell, or give the whole text its meaning under `labels`.",
)
LABEL_REMARK = Kind(
    code="label-remark",
    grade=Grade.DOUBT,
    title="A label with further words",
    meaning="Only the label counted. The other words may call for a worse one.",
    advice="Keep only the label in the cell, or give the whole text its meaning under `labels`.",
)
LABEL_UNCLEAR = Kind(
    code="label-unclear",
    grade=Grade.DOUBT,
    title="Labels may mean something else",
    meaning="The table or the study explains its labels otherwise than they were read.",
    advice="Give each label its meaning under `labels`, or use a scale that has them.",
)
NAMES_MERGED = Kind(
    code="names-merged",
    grade=Grade.DOUBT,
    title="Two spellings were taken as one name",
    meaning="They differ only in case or spacing. If two things are meant, they were mixed.",
    advice="Use one spelling. If two different things are meant, give them clearly different "
    "names.",
)
NAME_FORMATTED = Kind(
    code="name-formatted",
    grade=Grade.DOUBT,
    title="A name is a number whose format adds zeros",
    meaning="It was read without them, so 1.10 is 1.1. That may name something else.",
    advice="If the zeros belong to the name, enter it as text.",
)
NAMES_APART = Kind(
    code="names-apart",
    grade=Grade.DOUBT,
    title="Two names are nearly the same",
    meaning="They differ only by a hyphen or the like. If one thing is meant, it was split in two.",
    advice="Use one spelling, or give two different things clearly different names.",
)
ENCODING_GUESSED = Kind(
    code="encoding-guessed",
    grade=Grade.NOTE,
    title="A file's encoding was guessed",
    meaning="Letters with accents may be shown wrongly in names.",
    advice="Check the names in the result; then set `encoding`, or save the file as UTF-8.",
)
ABSOLUTE_PATH = Kind(
    code="absolute-path",
    grade=Grade.NOTE,
    title="A file is named by an absolute path",
    meaning="The study runs only on the machine where it was written.",
    advice="Make the path relative to the study, so that it runs elsewhere and the report does "
    "not carry it.",
)
PROVISIONAL = Kind(
    code="provisional",
    grade=Grade.DOUBT,
    title="A setting is not confirmed",
    meaning="The answer rests on a value that nobody has confirmed.",
    advice="Check the key's value, and then take the key out of `provisional`.",
)
