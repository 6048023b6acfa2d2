"""The kinds of finding that reading a ranking study can give."""

from railrisk.core.findings import Grade, Kind

SECTION_GAP = Kind(
    code="section-gap",
    grade=Grade.DOUBT,
    title="Track between two sections is in neither",
    meaning="If there is track there, it is not ranked.",
    advice="Add the missing section, unless there is no track there.",
)
SUMMARY_COLUMN = Kind(
    code="summary-column",
    grade=Grade.DOUBT,
    title="A factor looks like a summary of the others",
    meaning="It counts as a factor, so the other factors may be counted twice.",
    advice="If it is a summary, list the column under `unused` or `carry`. "
    "If it is a factor, name it under [factors].",
)
FACTOR_TWICE = Kind(
    code="factor-twice",
    grade=Grade.DOUBT,
    title="Two columns of colours have one name",
    meaning="Each counts as a factor, so one factor may be counted twice.",
    advice="Rename one of the columns, or list its letter under `unused`.",
)
CLASS_WITHOUT_LIMITS = Kind(
    code="class-without-limits",
    grade=Grade.DOUBT,
    title="A track class is not one of the study's",
    meaning="It takes a factor's general limits, which may be milder than those meant for it.",
    advice="Declare the word under [labels], or give the class its limits under `classes`.",
)
NO_CONSEQUENCE = Kind(
    code="no-consequence",
    grade=Grade.NOTE,
    title="A measurement or record has no consequence class",
    meaning="It counts in every class, which can only make its section look worse.",
    advice="Give the consequence class.",
)
PER_UNCLEAR = Kind(
    code="per-unclear",
    grade=Grade.DOUBT,
    title="It is unclear what a factor's limits are per",
    meaning="If its counts are scaled to the wrong length, its colours are wrong.",
    advice="Set the factor's `per` to agree with its `unit`. For a column, set `per_length` to "
    "true if it holds counts, and to false if it holds rates.",
)
COST_NOT_SUMMED = Kind(
    code="cost-not-summed",
    grade=Grade.DOUBT,
    title="The maintenance costs of a section's stretches are not added up",
    meaning="If the control value is for a whole section, a section may wrongly pass the "
    "screening.",
    advice="Give each section's cost in the sections table. If the costs and the control value "
    "are per length, accept this finding.",
)
REPEATED_ROW = Kind(
    code="repeated-row",
    grade=Grade.NOTE,
    title="A record repeats an earlier one",
    meaning="Both are counted, which can only make their section look worse.",
    advice="Delete the repeats if they are copies.",
)
RECORD_PLACED_TWICE = Kind(
    code="record-placed-twice",
    grade=Grade.DOUBT,
    title="The records have a position, and also a start",
    meaning="Each is counted at its position alone, though it may reach into other sections.",
    advice="List the position under `unused` to count from start to end, or else those two.",
)
NO_COUNT = Kind(
    code="no-count",
    grade=Grade.DOUBT,
    title="Records that do not say how many defects they stand for",
    meaning="Each is counted as one defect, and may stand for more.",
    advice="Fill in the `count`.",
)
CODES_IGNORED = Kind(
    code="codes-ignored",
    grade=Grade.NOTE,
    title="Kinds of record that do not count",
    meaning="The study sets them aside without naming each, or without having confirmed it.",
    advice="If a code is meant to count, add it to a factor's `codes`.",
)
CODE_RESEMBLES_FACTOR = Kind(
    code="code-resembles-factor",
    grade=Grade.DOUBT,
    title="An ignored kind of record resembles a factor",
    meaning="If it is another spelling of that factor, defects are missing from its count.",
    advice="Add the code to the factor's `codes`, or list it by name under `ignore`.",
)
NOT_NEEDED = Kind(
    code="input-not-needed",
    grade=Grade.NOTE,
    title="An input plays no part",
    meaning="The study names it, and nothing in the result depends on it.",
    advice="Give a `budget` for the works to count, and a sections table for the records' "
    "section names to count.",
)
SEVERAL_CODES = Kind(
    code="several-codes",
    grade=Grade.DOUBT,
    title="A record seems to name several defects",
    meaning="A record counts for one factor at most, so another may look better than it is.",
    advice="Give each defect a row. If the text is one code, name it in full under `codes` or "
    "`ignore`.",
)
SECTIONS_ALIKE = Kind(
    code="sections-alike",
    grade=Grade.DOUBT,
    title="Two sections have nearly one name",
    meaning="If they are one section, its records are parted, and each half looks better.",
    advice="Delete one row and use one spelling, or give them clearly different names.",
)
COUNT_IN_CODE = Kind(
    code="count-in-code",
    grade=Grade.DOUBT,
    title="A record's text seems to hold a count",
    meaning="A pattern takes the whole text as one defect, so the factor may look better than "
    "it is.",
    advice="Give the number under `count`. If the text is one code, name it in full under `codes`.",
)
TRACKS_ALIKE = Kind(
    code="tracks-alike",
    grade=Grade.DOUBT,
    title="Two names may mean one line or track",
    meaning="If they do, its records are split in two, and each half looks better than it is.",
    advice="Use one spelling for each line and track.",
)
JOINT_SECTION = Kind(
    code="joint-section",
    grade=Grade.DOUBT,
    title="A section's name seems to mean several sections",
    meaning="Its records count in none of the others, which may be worse than they are shown.",
    advice="Give such a record once for each section.",
)
JOINT_TRACK = Kind(
    code="joint-track",
    grade=Grade.DOUBT,
    title="A track's name seems to mean several tracks",
    meaning="Its rows count on none of the other tracks, which may be worse than they are shown.",
    advice="Give such a row once for each track.",
)
RUN_FACTORS_UNKNOWN = Kind(
    code="run-factors-unknown",
    grade=Grade.NOTE,
    title="Inspection runs that look for something else",
    meaning="They earn no credit, which can only make the track look less well inspected.",
    advice="Declare a factor's other words under [labels], and list by name under `ignore` "
    "what else the runs look for.",
)
STRETCH_NOT_APPLICABLE = Kind(
    code="stretch-not-applicable",
    grade=Grade.NOTE,
    title="Stretches where a factor does not apply",
    meaning="They need no measurement, so they do not make a section incomplete.",
    advice="If the word means that a value is not available, list it under `blanks`.",
)
