"""The command that `dalod init` offers can be pasted into the user's shell."""

import pytest

from dalod.cli.init import shell_command


@pytest.mark.parametrize(
    ("word", "on_windows", "elsewhere"),
    [
        ("--all-rows", "--all-rows", "--all-rows"),
        (r"C:\藏品\清冊.csv", r"C:\藏品\清冊.csv", r"'C:\藏品\清冊.csv'"),
        ("my records.csv", '"my records.csv"', "'my records.csv'"),
        ("R&D(1).csv", '"R&D(1).csv"', "'R&D(1).csv'"),
        ("|", '"|"', "'|'"),
        (";", '";"', "';'"),
        ("my records\\", '"my records\\\\"', "'my records\\'"),
        ('12" discs', '"12"" discs"', "'12\" discs'"),
    ],
)
def test_a_word_is_quoted_as_the_shell_needs(word, on_windows, elsewhere):
    assert shell_command(["dalod", word], windows=True) == f"dalod {on_windows}"
    assert shell_command(["dalod", word], windows=False) == f"dalod {elsewhere}"
