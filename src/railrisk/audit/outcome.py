"""What `verify` found."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Check:
    """`passed` is None for what could not be checked."""

    subject: str
    passed: bool | None
    message: str


@dataclass(frozen=True)
class Verification:
    """`authentic` means consistent, and signed as a whole under a certificate that the user trusts."""

    checks: tuple[Check, ...]
    not_established: tuple[str, ...]
    authentic: bool

    @property
    def passed(self) -> bool:
        return all(check.passed for check in self.checks)
