"""The kinds of finding that reading a summation study gives."""

from railrisk.core.findings import Grade, Kind

REPEATED_ROW = Kind(
    code="repeated-row",
    grade=Grade.NOTE,
    title="A row is there twice",
    meaning="Both are counted. If one is a copy, the total is too high.",
    advice="Delete the repeats if they are copies. They are counted.",
)
CASCADE_UNNAMED = Kind(
    code="cascade-unnamed",
    grade=Grade.NOTE,
    title="Rows are marked as cascading, but no cascade is named",
    meaning="Nothing says which of them belong together, so each counts in full.",
    advice="Under `cascade`, give the outcomes of one accident the same name.",
)
SPLIT_UNNAMED = Kind(
    code="split-unnamed",
    grade=Grade.DOUBT,
    title="Rows are marked as split, but no event is named",
    meaning="They were all taken as outcomes of one event, which exclude each other.",
    advice="Under `split`, give the outcomes of each event a name of their own.",
)
PRINCIPLE_UNKNOWN = Kind(
    code="principle-unknown",
    grade=Grade.DOUBT,
    title="A principle of risk acceptance is not understood",
    meaning="It closes nothing: the hazard rests on its figures, or is open without them.",
    advice="Write code of practice, reference system or explicit estimate, "
    "or declare the word under [labels].",
)
EXPOSURE_ASSUMED = Kind(
    code="exposure-assumed",
    grade=Grade.DOUBT,
    title="Only some likelihoods say what time they are for",
    meaning="The others are taken to be for the same time. If they are not, the total is wrong.",
    advice="Set `exposure` in the study to the time that the labels and bare numbers are for.",
)
UNIT_OF_A_RATE = Kind(
    code="unit-of-a-rate",
    grade=Grade.DOUBT,
    title="The unit of a severity looks like that of a rate",
    meaning="It is taken as a mere name. No likelihood is converted by it, so the total may be "
    "for another exposure than the study's.",
    advice="Give the loss of one accident, and the time of its likelihood under `likelihood_unit`.",
)
UNIT_WITHOUT_VALUE = Kind(
    code="unit-without-value",
    grade=Grade.DOUBT,
    title="A likelihood's unit has no number to go with",
    meaning="It converts no label and no number of demands. If they are for that time, the total "
    "is wrong.",
    advice="Give the row a `likelihood_value`, or `demands` for the whole exposure and no unit.",
)
EVIDENCE_UNCLEAR = Kind(
    code="evidence-unclear",
    grade=Grade.DOUBT,
    title="Evidence may not close its hazard",
    meaning="The hazard counts as closed, though its evidence may be awaited or adverse.",
    advice="Under `evidence`, give the number of the standard or report, or clear the cell.",
)
NAME_RESEMBLES = Kind(
    code="name-resembles",
    grade=Grade.DOUBT,
    title="A criterion leaves out rows that may belong to it",
    meaning="If they belong to it, its figure is too low.",
    advice="If they belong to it, list both names in the criterion, with ; between them.",
)
PART_KEYS_UNUSED = Kind(
    code="part-keys-unused",
    grade=Grade.NOTE,
    title="Some of a part's study does not reach the system",
    meaning="A system takes its parts' hazards and criteria, and no more.",
    advice="Give `count` for the part, and the candidate mitigations in the system's own study.",
)
TARGET_UNCLEAR = Kind(
    code="target-unclear",
    grade=Grade.DOUBT,
    title="A candidate names several hazards at once",
    meaning="It is credited on them all. If it acts on only one, the plans' totals are too low.",
    advice="Give each hazard an id of its own.",
)
LONE_OUTCOME = Kind(
    code="lone-outcome",
    grade=Grade.DOUBT,
    title="A new likelihood for one outcome of a split event",
    meaning="If it is the outcome's own, its share was taken twice, and the plans' totals are "
    "too low.",
    advice="Give the candidate a `likelihood_factor` instead, or name the `split` as its hazard.",
)
SHARE_AS_FREQUENCY = Kind(
    code="share-as-frequency",
    grade=Grade.DOUBT,
    title="A new frequency is written as a share",
    meaning="If it is a share of the old frequency, the risk after mitigation is wrong.",
    advice="Write the frequency as a number. A candidate's share goes under `likelihood_factor`.",
)
LEVEL_WITHOUT_FIGURES = Kind(
    code="level-without-figures",
    grade=Grade.DOUBT,
    title="The log has levels after mitigation, and no figures",
    meaning="A level cannot be summed, so the total is that before mitigation.",
    advice="Give the severity or the likelihood after mitigation, or list the column under "
    "`unused`.",
)
ONE_DEMAND = Kind(
    code="one-demand-assumed",
    grade=Grade.DOUBT,
    title="A formula over recurring events counts only once",
    meaning="Its probability is that of one moment. If the hazard arises whenever the events "
    "coincide, it is far more frequent than the total says.",
    advice="Give the number of `demands` during the exposure, even if it is 1. Or give the "
    "frequency that `railrisk tree` works out, under `likelihood_value`.",
)
