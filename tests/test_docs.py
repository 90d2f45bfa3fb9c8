"""The commands and outputs in the README and the docs are run, so that they cannot drift.

A console block holds `$ certify ...` lines and their output, `...` standing for any lines. A python
block is executed. `<!-- file: NAME -->` makes the next block a file, and `<!-- exit: N -->` gives
the exit status of the next block's last command.
"""

import re
import shlex
import sys
import types
from pathlib import Path

import pytest
from typer.testing import CliRunner

import certify
import instances
import lp_models
from certify.cli import COMMANDS, app

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"(?:<!-- (file|exit): (\S+) -->\n+)?^```(\w*)\n(.*?)^```$", re.S | re.M)


def page_name(page):
    return str(page.relative_to(ROOT))


def matches(expected, found):
    lines = [line.rstrip() for line in expected.rstrip().splitlines()]
    pattern = "".join(r"(?:.*\n)*" if x.strip() == "..." else re.escape(x) + r"\n" for x in lines)
    return re.fullmatch(
        pattern, "".join(line.rstrip() + "\n" for line in found.rstrip().splitlines())
    )


def run_console(body, last_status):
    commands = re.split(r"^\$ ", body.replace("\\\n", " "), flags=re.M)[1:]
    assert commands, "a console block needs a command"
    for position, entry in enumerate(commands, 1):
        line, _, expected = entry.partition("\n")
        program, *arguments = shlex.split(line, comments=True)
        if program == "cat":
            assert matches(expected, Path(*arguments).read_text(encoding="utf-8")), line
            continue
        assert program == "certify", line
        target = None
        if arguments[-2:-1] == [">"]:
            *arguments, _, target = arguments
        result = CliRunner().invoke(app, arguments, prog_name="certify", catch_exceptions=False)
        if target:
            Path(target).write_text(result.stdout, encoding="utf-8")
        shown = result.stderr if target else result.output
        assert matches(expected, shown), f"$ {line}\n{shown}"
        allowed = {last_status} if position == len(commands) else {0, last_status}
        assert result.exit_code in allowed, line


@pytest.mark.quick_cases("README.md", "docs/python.md", "docs/report.md")
@pytest.mark.parametrize("page", PAGES, ids=page_name)
def test_the_examples_of_a_page_run_as_shown(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    module = types.ModuleType("documented")
    monkeypatch.setitem(sys.modules, "documented", module)
    for marker, value, language, body in BLOCK.findall(page.read_text(encoding="utf-8")):
        if marker == "file":
            Path(value).parent.mkdir(parents=True, exist_ok=True)
            Path(value).write_text(body, encoding="utf-8")
        elif language == "console":
            run_console(body, int(value or 0))
        elif language == "python":
            exec(compile(body, page_name(page), "exec"), vars(module))


def test_a_wrong_output_is_noticed():
    with pytest.raises(AssertionError):
        run_console("$ certify run two-machines\nREFUTED\n...\n", 0)


@pytest.mark.parametrize("page", PAGES, ids=page_name)
def test_links_lead_somewhere(page):
    prose = BLOCK.sub("", page.read_text(encoding="utf-8"))
    targets = re.findall(r"\]\((?!https?:)([^)#\s]+)(?:#[^)]*)?\)", re.sub(r"`[^`\n]*`", "", prose))
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize("package", [certify, instances, lp_models], ids=lambda p: p.__name__)
def test_the_reference_lists_every_public_name(package):
    reference = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    assert all(getattr(package, name) is not None for name in package.__all__)
    assert [name for name in package.__all__ if not re.search(rf"`{name}\b", reference)] == []


@pytest.mark.parametrize("command", COMMANDS)
def test_every_help_has_an_example(command):
    text = " ".join(CliRunner().invoke(app, [command, "--help"]).output.split())
    assert re.search(rf"Examples?: certify {command}\b", text)
