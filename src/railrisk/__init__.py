"""SIL allocation, track section ranking, total system risk and fault trees for railway safety work.

The names in `__all__` are the public interface. Every submodule is private, and may change.
"""

from railrisk.api import Result, allocate, diff, rank, total_risk, tree, verify
from railrisk.audit.outcome import Check, Verification
from railrisk.core.errors import InputError, Problem
from railrisk.core.findings import Finding
from railrisk.core.version import VERSION

__version__ = VERSION
__all__ = [
    "Check",
    "Finding",
    "InputError",
    "Problem",
    "Result",
    "Verification",
    "__version__",
    "allocate",
    "diff",
    "rank",
    "total_risk",
    "tree",
    "verify",
]
