"""The manual's examples run, its links lead somewhere, and it names all that is public."""

import doctest
import re
import shutil
from importlib import import_module
from pathlib import Path

import pytest

import solver
from tpath_gui.commands import COMMANDS, Parser

ROOT = Path(__file__).parent.parent
PAGES = {path.name: path for path in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]}
TEXT = {name: path.read_text(encoding="utf-8") for name, path in PAGES.items()}
SOURCES = [path for path in sorted((ROOT / "solver").rglob("*.py")) if b">>> " in path.read_bytes()]


@pytest.mark.parametrize("page", [name for name, text in TEXT.items() if ">>> " in text])
def test_a_pages_examples_run(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "resources" / "examples", tmp_path / "resources" / "examples")
    monkeypatch.chdir(tmp_path)
    examples = doctest.DocTestParser().get_doctest(TEXT[page].replace("```", ""), {}, page, None, 0)
    outcome = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert outcome.attempted and not outcome.failed


@pytest.mark.parametrize("path", SOURCES, ids=lambda path: path.relative_to(ROOT).as_posix())
def test_a_modules_examples_run(path):
    name = ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    outcome = doctest.testmod(import_module(name))
    assert outcome.attempted and not outcome.failed


def anchors(path):
    headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", TEXT[page]):
        target = PAGES[page].parent / file if file else PAGES[page]
        assert target.exists(), file
        assert not anchor or anchor in anchors(target), anchor


def test_every_public_name_is_documented():
    assert [name for name in solver.__all__ if f"`{name}" not in TEXT["python.md"]] == []


@pytest.mark.parametrize("command", COMMANDS)
def test_every_flag_is_documented(command):
    parser = Parser()
    import_module(f"tpath_gui.commands.{command}").configure(parser)
    manual = "\n".join(TEXT.values())
    assert [flag for flag in re.findall(r"--[a-z-]+", parser.format_usage()) if flag not in manual] == []
