"""A report as one self-contained web page, and as a cell's output in a notebook.

Every value passes through ``printable`` and the template's escaping. The script's data holds
numbers only, never a name.
"""

import html
import re
from functools import cache

import jinja2
from markupsafe import Markup

from certify.views import symbols
from certify.views.page import charts
from certify.views.page.gauges import Dashboard
from certify.views.page.lp_listing import programs
from certify.views.page.prover import prover_of
from certify.views.summary import numbers, text, words
from certify.views.summary.model import Figures
from certify.views.summary.number_line import marks
from certify.views.walkthrough import definitions, walkthrough_of
from instances.basics.errors import printable, shorten
from instances.basics.terminal import figure

_MARKUP = {
    r"∑\[(.*?)]": r'<span class="sum"><span>∑</span><small>\1</small></span>',
    r"(\w+)\[(.*?)]": r"<i>\1</i><sub><i>\2</i></sub>",
    r"\*\*(.*?)\*\*": r"<b>\1</b>",
    r"\*(.*?)\*": r"<i>\1</i>",
}


def report_page(figures: Figures) -> str:
    walkthrough = walkthrough_of(figures)
    view, trace, region = walkthrough.view, walkthrough.trace, walkthrough.region
    return _render(
        "page.html",
        figures,
        walkthrough=walkthrough,
        view=view,
        maximising=walkthrough.run.instance.sign < 0,
        picture=view.picture(trace.loads),
        dashboard=Dashboard(view, trace),
        objectives=charts.Objectives(trace, walkthrough.outcome.optimum, walkthrough.expected),
        programs=programs(walkthrough),
        prover=prover_of(walkthrough),
        region=None if isinstance(region, str) else charts.RegionChart(region),
    )


def notebook_view(figures: Figures) -> str:
    """The verdict and the numbers, with no script, style sheet or id. Nothing is replayed."""
    return _render("notebook.html", figures)


def _render(template: str, figures: Figures, **parts: object) -> str:
    found = marks(figures)
    parts.update(marks=found, axis=charts.Axis(end for own in found for end in (own.low, own.high)))
    return _environment().get_template(template).render(figures=figures, **parts)


def _typeset(formula: str) -> Markup:
    """A line of a ``Formulation`` as HTML. It is our own text, and never holds a user's name."""
    formula = html.escape(formula, quote=False)
    for pattern, tags in _MARKUP.items():
        formula = re.sub(pattern, tags, formula)
    return Markup(formula)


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
    environment.globals.update(words=words, numbers=numbers, symbols=symbols, text=text)
    environment.globals.update(definitions=definitions, figure=figure)
    environment.filters.update(number=symbols.number, shorten=shorten, typeset=_typeset)
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "ensure_ascii": False}
    return environment
