"""A report as one self-contained web page, and as a cell's output in a notebook.

Every value passes through ``printable`` and the template's escaping. The script's data holds
numbers only, never a name.
"""

from functools import cache

import jinja2
from markupsafe import Markup

from certify.report import text, words
from certify.report.model import Report
from certify.report.page import charts
from certify.report.page.gauges import Dashboard
from certify.report.page.network import network_picture
from certify.report.page.programs import has_several_loads, programs
from certify.report.page.schedule import schedule_picture
from certify.story import story_of, symbols
from certify.story.marks import marks
from certify.terminal import figure
from instances.errors import printable, shorten


def report_page(report: Report) -> str:
    story = story_of(report)
    instance, trace, region = story.run.instance, story.trace, story.region
    dashboard = Dashboard(instance, trace)
    network = network_picture(instance, dashboard)
    objectives = charts.Objectives(trace, story.outcome.optimum)
    return _render(
        "page.html",
        report,
        story=story,
        network=network,
        schedule=None if network else schedule_picture(instance, trace),
        dashboard=dashboard,
        objectives=objectives,
        frames=dashboard.frames(objectives),
        programs=programs(story),
        several_loads=has_several_loads(instance),
        region=None if isinstance(region, str) else charts.RegionChart(region),
    )


def notebook_view(report: Report) -> str:
    """The verdict and the numbers, with no script, style sheet or id. Nothing is replayed."""
    return _render("notebook.html", report)


def _render(template: str, report: Report, **parts: object) -> str:
    line = charts.NumberLine(marks(report))
    return _environment().get_template(template).render(report=report, line=line, **parts)


def _plain(value: object) -> object:
    return printable(value) if isinstance(value, str) and not isinstance(value, Markup) else value


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__name__),
        autoescape=True,
        finalize=_plain,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(words=words, symbols=symbols, text=text, figure=figure)
    environment.filters.update(number=symbols.number, shorten=shorten)
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "ensure_ascii": False}
    return environment
