"""Runs the examples in the README and in docs/.

A `yaml` block with `steps:` is a scenario that must pass, if need be with the example 3964R station
as APP. It has the example application's files beside it. In a `console` block each `$` line is run
from the project's root, and the lines below it must be in its output, in that order; `...` stands
for anything.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support import CLIENT, PATIENCE, ROOT, SI2EMU, si2emu

PAGES = [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/**/*.md"))]


def blocks(language, must_have=""):
    return [pytest.param(text, id=f"{page.name}-{number}")
            for page in PAGES
            for number, text in enumerate(
                re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.M | re.S))
            if re.search(must_have, text, re.M)]


@pytest.mark.parametrize("text", blocks("yaml", "^steps:"))
def test_a_scenario_in_the_docs_passes(scenario, tmp_path, text):
    shutil.copytree(ROOT / "examples/weighing", tmp_path, dirs_exist_ok=True)
    app = ["--stop-app", "--", sys.executable, "scenarios/python/echo_3964r.py", "{port}"]
    run = si2emu("run", scenario(text), *(app if "needs: app" in text else []))
    assert run.returncode == 0, run.stdout + run.stderr


@pytest.mark.parametrize("text", blocks("console"))
def test_a_command_in_the_docs_prints_what_is_shown(text):
    path = f"{Path(SI2EMU).parent}:{Path(sys.executable).parent}:{os.environ['PATH']}"
    for example in re.split(r"^\$ ", text.replace("\\\n", ""), flags=re.M)[1:]:
        command, *shown = example.splitlines()
        output = subprocess.run(command, shell=True, cwd=ROOT,
                                env={**os.environ, "PATH": path}, text=True, timeout=PATIENCE,
                                stdout=subprocess.PIPE, stderr=subprocess.STDOUT).stdout
        pieces = [piece.strip() for line in shown for piece in line.split("...")]
        assert any(pieces), "an example must show some output"
        assert re.search(".*?".join(re.escape(piece) for piece in pieces if piece), output, re.S), \
            output


@pytest.mark.parametrize("text", blocks("cpp"))
def test_cpp_in_the_docs_is_from_the_project_that_the_tests_build(text):
    built = "".join((ROOT / "tests/consumer/main.cpp").read_text().split())
    for line in text.splitlines():
        assert "".join(line.split()) in built


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?://)([^)#]*)#?([^)]*)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall("^#+ (.*)", target.read_text().lower(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings]


def test_the_page_of_commands_is_up_to_date():
    assert (ROOT / "docs/commands.md").read_text() == si2emu("--help-page").stdout


def test_the_index_leads_to_every_page():
    index = (ROOT / "docs/README.md").read_text()
    pages = [str(page.relative_to(ROOT / "docs")) for page in ROOT.glob("docs/**/*.md")]
    assert [page for page in pages if f"]({page})" not in index] == ["README.md"]


def test_the_tutorial_records_a_scenario_that_passes(serve, tmp_path):
    typed = re.search("```text\n(.*?)```", (ROOT / "docs/tutorial.md").read_text(), re.S)[1]
    plc = serve("--db1", ROOT / "scenarios/3964r/plc.db1", "--port", f"pty:{tmp_path}/plc")
    with subprocess.Popen([*CLIENT, tmp_path / "plc", "TEMP?"], stdout=subprocess.PIPE) as client:
        console = si2emu("console", plc.control, input=typed + "save saved.yaml", cwd=tmp_path)
        assert console.returncode == 0 and b"21.5" in client.communicate(timeout=PATIENCE)[0]
    plc.stop()
    run = si2emu("run", tmp_path / "saved.yaml", "--strict", "--", *CLIENT, "{port}", "TEMP?")
    assert run.returncode == 0, run.stdout + run.stderr
