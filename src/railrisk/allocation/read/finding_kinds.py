"""The kinds of finding that the reading of an allocation study can have."""

from railrisk.core.findings import Grade, Kind

DOWN_TIME_UNUSED = Kind(
    code="down-time-unused",
    grade=Grade.DOUBT,
    title="A down time has no demand",
    meaning="The failure is taken to do harm at once, and its down time plays no part.",
    advice="Give the frequency of the situation under `demand`, or clear `down_time`.",
)
BASIS_NOT_HOURLY = Kind(
    code="basis-not-hourly",
    grade=Grade.DOUBT,
    title="A THR may not be a rate per hour",
    meaning="The SIL bands are per hour. A figure per distance or per occasion gives a wrong SIL.",
    advice='Convert `thr` to a rate per hour. Once it is one, add "hour" to its `per`.',
)
NAME_OF_SEVERAL = Kind(
    code="name-of-several",
    grade=Grade.DOUBT,
    title="One name seems to stand for several",
    meaning="It counts as a name of its own, so its scenario sets no requirement on the others.",
    advice="Write one row for each function and failure mode.",
)
CATEGORIES_OUT_OF_ORDER = Kind(
    code="categories-out-of-order",
    grade=Grade.DOUBT,
    title="A graver damage category has the more lenient THR",
    meaning="The THRs count as they are given. If they are swapped, some SILs are too low.",
    advice="Correct the THRs under `categories`.",
)
CATEGORY_WITHOUT_THR = Kind(
    code="category-without-thr",
    grade=Grade.NOTE,
    title="A damage category has no design target",
    meaning="The scenario's stated THR counts alone, and it is totalled with those of no category.",
    advice="To give such a category a THR, write all the categories out under `categories`.",
)
SEVERITY_CONTRADICTED = Kind(
    code="severity-contradicted",
    grade=Grade.DOUBT,
    title="A scenario names two damage categories",
    meaning="The one under `severity` counts. If the other is right, the SIL is wrong.",
    advice="Correct one. If the other column holds the severities, name it under `columns`.",
)
