"""The examples, templates, matrices and validation cases that come with the package."""

from pathlib import Path


def configs() -> Path:
    """Inside the package when it is installed from a wheel; at the top of a checkout otherwise."""
    package = Path(__file__).resolve().parents[1]
    return package / "configs" if (package / "configs").is_dir() else package.parents[1] / "configs"
