"""A report as one self-contained web page, and as a cell's output in a notebook.

Every value passes through ``printable`` and the template's escaping. The script's data holds
numbers only, never a name.
"""

from functools import cache

import jinja2
from markupsafe import Markup

from certify.views.page import charts
from certify.views.page.gauges import Dashboard
from certify.views.page.lp_listing import has_several_loads, programs
from certify.views.page.network import network_picture
from certify.views.page.schedule import schedule_picture
from certify.views.report import text, words
from certify.views.report.model import Report
from certify.views.walkthrough import symbols, walkthrough_of
from certify.views.walkthrough.marks import marks
from instances.basics.errors import printable, shorten
from instances.basics.terminal import figure


def report_page(report: Report) -> str:
    walkthrough = walkthrough_of(report)
    instance, trace, region = walkthrough.run.instance, walkthrough.trace, walkthrough.region
    dashboard = Dashboard(instance, trace)
    network = network_picture(instance, dashboard)
    objectives = charts.Objectives(trace, walkthrough.outcome.optimum)
    return _render(
        "page.html",
        report,
        walkthrough=walkthrough,
        network=network,
        schedule=None if network else schedule_picture(instance, trace),
        dashboard=dashboard,
        objectives=objectives,
        frames=dashboard.frames(objectives),
        programs=programs(walkthrough),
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
