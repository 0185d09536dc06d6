"""The figures that dalod is held to, and the table that sets a run's figures beside them."""

from typing import NamedTuple


class Target(NamedTuple):
    """One measured figure, and the most that it should be."""

    path: str
    measured: float
    most: float
    form: str = "{:.2f}×"
    """The format string that shows a figure with its unit."""


def megabytes(path: str, measured: float, most: float) -> Target:
    """Return a target for memory or for room on disk."""
    return Target(path, measured, most, "{:,.0f} MB")


def print_targets(targets: list[Target]) -> None:
    """Print each figure beside its target, as a Markdown table."""
    if targets:
        print("\n| Path | Measured | Target | |\n|---|--:|--:|---|")
    for path, measured, most, form in targets:
        verdict = "met" if measured <= most else "missed"
        print(f"| {path} | {form.format(measured)} | {form.format(most)} | {verdict} |")
