"""The commands and outputs in the README and the docs are run, so that they cannot drift.

A console block holds `$ certify ...` lines and their output, `...` standing for any lines. A python
block is executed. `<!-- file: NAME -->` makes the next block a file, and `<!-- exit: N -->` gives
the exit status of the next block's last command.
"""

import re
import shlex
import sys
import types
from importlib import import_module
from pathlib import Path

import pytest
from typer.testing import CliRunner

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


def in_this_process(arguments):
    """The exit status, standard output, standard error, and both as a terminal shows them."""
    result = CliRunner().invoke(app, arguments, prog_name="certify", catch_exceptions=False)
    return result.exit_code, result.stdout, result.stderr, result.output


def run_console(body, last_status, command=in_this_process):
    commands = re.split(r"^\$ ", body.replace("\\\n", " "), flags=re.M)[1:]
    assert commands, "a console block needs a command"
    for position, entry in enumerate(commands, 1):
        line, _, expected = entry.partition("\n")
        program, *arguments = shlex.split(line, comments=True)
        if program == "cat":
            assert matches(expected, Path(*arguments).read_text(encoding="utf-8")), line
            continue
        if program == "mkdir":
            Path(*arguments).mkdir()
            continue
        assert program == "certify", line
        target = None
        if arguments[-2:-1] == [">"]:
            *arguments, _, target = arguments
        status, output, errors, both = command(arguments)
        if target:
            Path(target).write_text(output, encoding="utf-8")
        shown = errors if target else both
        assert matches(expected, shown), f"$ {line}\n{shown}"
        allowed = {last_status} if position == len(commands) else {0, last_status}
        assert status in allowed, line


def follow(page, python, command=in_this_process):
    """Do what the page says, in the current folder."""
    for marker, value, language, body in BLOCK.findall(page.read_text(encoding="utf-8")):
        if marker == "file":
            Path(value).parent.mkdir(parents=True, exist_ok=True)
            Path(value).write_text(body, encoding="utf-8")
        elif language == "console":
            run_console(body, int(value or 0), command)
        elif language == "python":
            python(body)


@pytest.mark.quick_cases("README.md", "docs/python.md", "docs/report.md")
@pytest.mark.parametrize("page", PAGES, ids=page_name)
def test_the_examples_of_a_page_run_as_shown(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    module = types.ModuleType("documented")
    monkeypatch.setitem(sys.modules, "documented", module)
    follow(page, lambda body: exec(compile(body, page_name(page), "exec"), vars(module)))


def test_a_wrong_output_is_noticed():
    with pytest.raises(AssertionError):
        run_console("$ certify run two-machines\nREFUTED\n...\n", 0)


def prose(page):
    return BLOCK.sub("", page.read_text(encoding="utf-8"))


def anchors(page):
    """Those that GitHub gives to its headings."""
    headings = re.findall(r"^#+ (.*)", prose(page), flags=re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    """The file and the anchor of each link within the project."""
    found = re.findall(
        r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", re.sub(r"`[^`\n]*`", "", prose(page))
    )
    return [((page.parent / path).resolve() if path else page, anchor) for path, anchor in found]


@pytest.mark.parametrize("page", PAGES, ids=page_name)
def test_links_lead_somewhere(page):
    for target, anchor in links(page):
        assert target.exists()
        assert not anchor or anchor in anchors(target), target


@pytest.mark.parametrize("page", PAGES, ids=page_name)
def test_a_file_to_save_is_named_where_the_reader_can_see_it(page):
    text = page.read_text(encoding="utf-8")
    for block in BLOCK.finditer(text):
        if block[1] == "file":
            paragraph = text[: block.start()].rstrip().rpartition("\n\n")[2]
            assert f"`{block[2]}`" in paragraph


def test_the_readme_leads_to_every_page_and_names_every_command():
    readme = ROOT / "README.md"
    assert set((ROOT / "docs").glob("*.md")) <= {target for target, _ in links(readme)}
    assert set(re.findall(r"^\| \[`certify ([\w-]+)", prose(readme), flags=re.M)) == set(COMMANDS)


@pytest.mark.parametrize(
    "name",
    ["certify", "certify.plots", "certify.smoothness", "certify.testing", "instances", "lp_models"],
)
def test_the_reference_lists_every_public_name(name):
    package, reference = import_module(name), prose(ROOT / "docs" / "python.md")
    assert all(getattr(package, name) is not None for name in package.__all__)
    assert [name for name in package.__all__ if not re.search(rf"`{name}\b", reference)] == []


@pytest.mark.parametrize("command", COMMANDS)
def test_every_help_has_an_example(command):
    text = " ".join(CliRunner().invoke(app, [command, "--help"]).output.split())
    assert re.search(rf"Examples?: certify {command}\b", text)
