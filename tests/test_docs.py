"""The manual keeps up with the product."""

import doctest
import re
import shlex
from collections import Counter
from pathlib import Path
from urllib.parse import unquote

import click
import pytest

import dalod
from dalod.cli import main
from dalod.mapping.syntax.key_declarations import SECTIONS

ROOT = Path(__file__).parents[1]
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md"), *ROOT.glob("examples/**/*.md")])


def read(name):
    return (ROOT / name).read_text("utf-8")


def commands(group, name="dalod"):
    for word, command in group.commands.items():
        if isinstance(command, click.Group):
            yield from commands(command, f"{name} {word}")
        else:
            yield f"{name} {word}", command


@pytest.mark.parametrize(("name", "command"), list(commands(main)))
def test_every_command_and_flag_is_in_the_manual(name, command):
    manual = read("docs/reference/command-line.md")
    flags = [flag for option in command.params for flag in option.opts if flag.startswith("--")]
    assert [word for word in (name, *flags) if not re.search(re.escape(word) + r"(?![\w-])", manual)] == []


def test_every_mapping_key_is_in_the_manual():
    manual = read("docs/reference/mappings.md")
    assert [key for keys in SECTIONS.values() for key in keys if f"`{key}`" not in manual] == []


def test_the_python_page_names_the_whole_interface_and_its_examples_run(monkeypatch):
    assert [name for name in dalod.__all__ if f"{name}" not in read("docs/reference/python.md")] == []
    monkeypatch.chdir(ROOT)
    example = doctest.DocTestParser().get_doctest(
        read("docs/reference/python.md").replace("```", ""), {}, "python.md", None, 0
    )
    assert example.examples
    assert doctest.DocTestRunner().run(example).failed == 0


def prose(page):
    """Return a page without its fenced code, in which a `#` starts no heading."""
    return re.sub(r"^ *```.*?^ *```", "", page.read_text("utf-8"), flags=re.DOTALL | re.MULTILINE)


def anchors(page):
    """Return the anchors that GitHub gives a page's headings. It numbers a repeated one."""
    seen, found = Counter(), set()
    for heading in re.findall(r"^#+ +(.*)", prose(page), re.MULTILINE):
        text = re.sub(r"\]\(.*?\)", "", heading)
        anchor = re.sub(r"[^\w -]", "", text.strip().lower()).replace(" ", "-")
        found.add(f"{anchor}-{seen[anchor]}" if seen[anchor] else anchor)
        seen[anchor] += 1
    return found


def links(page):
    """Yield each link within the project: its text, the file that it leads to, and its anchor."""
    for link in re.findall(r"\]\((?!https?:|mailto:)([^)]+)\)", prose(page)):
        path, _, anchor = unquote(link).partition("#")
        yield link, (page.parent / path if path else page).resolve(), anchor


def broken_links(page):
    return [
        link
        for link, file, anchor in links(page)
        if not file.exists() or (anchor and file.suffix == ".md" and anchor not in anchors(file))
    ]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links_lead_somewhere(page):
    assert broken_links(page) == []


def test_a_link_to_a_missing_page_or_heading_is_found(tmp_path):
    page = tmp_path / "page.md"
    page.write_text(
        "# `--full`, or not?\n## 1. 準備\n## Again\n## Again\n```sh\n# comment\n```\n"
        "[a](#--full-or-not) [b](page.md#1-準備) [c](#again-1) [d](#again-2) [e](#comment) [f](other.md)",
        "utf-8",
    )
    assert broken_links(page) == ["#again-2", "#comment", "other.md"]


def test_the_index_lists_every_page():
    index = ROOT / "docs/README.md"
    listed = {index.resolve(), *(file for _, file, _ in links(index))}
    assert [page for page in ROOT.glob("docs/**/*.md") if page.resolve() not in listed] == []


def test_the_readmes_example_converts(cli):
    command = re.search(r"\.venv/bin/dalod (convert .*)", read("README.md"))[1]
    assert command in read("README.zh-Hant.md")
    done = cli(*shlex.split(command), cwd=ROOT)
    assert "<dc:title>龜紋粿印</dc:title>" in done.out
    assert "甲庫" not in done.out


def test_the_readmes_findings_are_real(cli):
    report = cli("validate", "examples/archive/records.csv", "-m", "taiwan-historica", cwd=ROOT, status=1).out
    quoted = re.findall(r"^examples/archive/.*", read("README.md"), re.MULTILINE)
    assert quoted
    assert [line for line in quoted if line not in report] == []


def test_ci_calls_the_readmes_test_command():
    assert re.search(r"^python3 .*pytest.*", read("README.md"), re.MULTILINE)[0] in read(".ci/run")


def test_contributing_lists_every_outside_file():
    listed = tuple(path.rstrip("/") for path in re.findall(r"^\| `(\S+)` \|", read("CONTRIBUTING.md"), re.M))
    tests = "".join(file.read_text("utf-8") for file in ROOT.glob("tests/**/*.py"))
    used = set(re.findall(r'shared / "([\w./-]+)"', tests))
    assert "data/shacl-core" in used
    assert [path for path in used if not path.startswith(listed)] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_files_that_a_page_names_exist(page):
    named = re.findall(r"`((?:dalod|scripts|benchmarks)/[\w/.]+\.(?:py|toml|tsv))`", page.read_text("utf-8"))
    assert [path for path in named if not (ROOT / path).exists()] == []
