"""Every message has its Chinese, and another language needs only a catalogue."""

import ast
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.request import Request, urlopen

import pytest
from babel.messages.pofile import write_po

from scripts import translations
from tests.serving import running

ROOT = Path(__file__).parents[1]
TAKE_A_MESSAGE = re.compile(r"(Dalod|Source|Mapping|Shapes|Usage|Query)Error|BadParameter|\w*Refus\w+|refuse")
ARCHIVE = (ROOT / "examples/archive/records.csv", "-m", "taiwan-historica")


def test_every_message_has_its_chinese():
    assert list(translations.problems(translations.read(translations.CHINESE))) == []


def test_the_check_finds_a_missing_translation_and_a_wrong_placeholder():
    catalogue = translations.read(translations.CHINESE)
    catalogue["Title"].string = ""
    catalogue["; did you mean {name}?"].string = "{nane}"
    kinds = [problem.partition(":")[0] for problem in translations.problems(catalogue)]
    assert sorted(kinds) == ["not translated", "other placeholders"]


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        (("--to", "dc", "--jobs", "0"), "--jobs 的值有誤：請給 1 以上的數字。"),
        (("--to", "dc", "--engine", "x"), "--engine 的值有誤：請用 auto、pyshacl 其中之一。"),
        (("--to", "dc", "--strikt"), "沒有 --strikt 這個選項。是不是要用 --strict"),
        ((), "缺少 --to。"),
    ],
)
def test_a_faulty_command_line_is_told_in_chinese(cli, monkeypatch, flags, expected):
    monkeypatch.setenv("DALOD_LANG", "zh")
    error = cli("convert", *ARCHIVE, *flags, status=2).err
    assert expected in error
    assert "dalod convert --help" in error


def is_english_sentence(node):
    parts = node.values if isinstance(node, ast.JoinedStr) else [node]
    return any(isinstance(part, ast.Constant) and " " in str(part.value) for part in parts)


def test_no_error_bypasses_the_catalogue():
    untranslated = [
        f"{file.relative_to(ROOT)}:{call.lineno}"
        for file in ROOT.glob("dalod/**/*.py")
        for call in ast.walk(ast.parse(file.read_text("utf-8")))
        if isinstance(call, ast.Call)
        and TAKE_A_MESSAGE.fullmatch(ast.unparse(call.func).rpartition(".")[2])
        and any(map(is_english_sentence, call.args))
    ]
    assert untranslated == []


@pytest.fixture(scope="module")
def with_esperanto(tmp_path_factory):
    """A copy of dalod with one more file: a catalogue that puts each English message in ⟦brackets⟧."""
    folder = tmp_path_factory.mktemp("esperanto")
    for name in ("dalod", "scripts", "mappings", "shapes", "vocab", "examples"):
        shutil.copytree(ROOT / name, folder / name)
    subprocess.run([sys.executable, folder / "scripts/translations.py", "new", "eo"], check=True)
    file = folder / "dalod/locale/eo/LC_MESSAGES/dalod.po"
    catalogue = translations.read(file)
    for message in list(catalogue)[1:]:
        forms = tuple(f"⟦{form}⟧" for form in message.id) if message.pluralizable else f"⟦{message.id}⟧"
        message.string = forms
    with file.open("wb") as out:
        write_po(out, catalogue)
    return folder


def test_a_third_language_reaches_findings_errors_and_reports(with_esperanto, cli, monkeypatch):
    monkeypatch.chdir(with_esperanto)
    monkeypatch.setenv("PYTHONPATH", str(with_esperanto))
    in_english = cli("validate", *ARCHIVE, status=1).out
    in_esperanto = cli("validate", *ARCHIVE, "--lang", "eo", status=1).out
    assert "⟦" not in in_english
    assert "⟦Another record has the same id." in in_esperanto
    assert "⟦Title is required.⟧" in in_esperanto, "the messages of the bundled shapes are translated too"

    monkeypatch.setenv("DALOD_LANG", "eo")
    (with_esperanto / "faulty.yaml").write_text("name: a\nfeilds: {}\n")
    assert "⟦; did you mean fields?⟧" in cli("validate", ARCHIVE[0], "-m", "faulty.yaml", status=2).err
    for report in (
        cli("validate", *ARCHIVE, "--format", "html", status=1),
        cli("mappings", "report", ARCHIVE[2]),
    ):
        assert re.search('<span class="eo" lang="eo">⟦', report.out)
        assert re.search('<input[^>]* id="[^"]*eo"[^>]* checked', report.out)


def test_a_third_language_reaches_the_site_and_the_workbench(with_esperanto, cli, tmp_path):
    store = ("--store", tmp_path / "store")
    cli("load", *ARCHIVE, *store, status=1)
    cli(
        "user", "add", "mei", "--role", "admin", "--password-stdin", *store, stdin=b"a long enough password\n"
    )
    with running("serve", *store, cwd=with_esperanto, env=os.environ) as address:
        for path in ("/", "/search?q=a", "/taiwan-historica", "/sparql", "/manage/login"):
            asked = Request(address + path, headers={"Accept": "text/html", "Accept-Language": "eo"})
            page = urlopen(asked).read().decode()
            assert '<html lang="eo"' in page
            assert "⟦" in page
        assert "lang=eo" in urlopen(Request(address, headers={"Accept": "text/html"})).read().decode()
