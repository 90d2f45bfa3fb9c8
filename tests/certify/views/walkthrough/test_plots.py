"""``certify.plots``."""

import io
import subprocess
import sys

import pytest
from matplotlib.text import Text

import certify
from certify import plots
from instances.basics.errors import InputError
from tests.certify.views.walkthrough.players import (
    NAMES,
    ODD,
    SHOWN,
    Copy,
    Fickle,
    Last,
    named,
    run,
)

PLOTS = [plots.chain, plots.objectives, plots.region, plots.slacks]


def texts(figure):
    figure.savefig(io.BytesIO(), format="png", dpi=30)
    return " ".join(own.get_text() for own in figure.findobj(Text)).replace("\n", " ")


@pytest.fixture(scope="module")
def report():
    return run("two-machines", lam=1, mu=0)


def test_the_chain_has_each_number_and_marks_an_infeasible_dual(report):
    figure = plots.chain(report)
    points = [line.get_xdata()[0] for line in figure.axes[0].lines[:-1]]
    assert points == pytest.approx([10, 5.2, 8, 8, 8, 10])
    assert "dual  10 (infeasible)" in texts(figure)


def test_the_objectives_follow_the_arrivals():
    online, dual, _ = plots.objectives(run("two-machines", lam=2, mu="1/2")).axes[0].lines
    assert list(online.get_ydata()) == [0, 1, 2, 10]
    assert list(dual.get_ydata()) == [0, 0.25, 0.5, 2.5]


def test_violated_constraints_are_hatched_as_well_as_coloured(report):
    bars = plots.slacks(report).axes[0].patches
    assert [bar.get_width() for bar in bars if bar.get_hatch()] == [-6, -4, -2, -2]


@pytest.mark.slow
def test_the_region_holds_feasible_pairs_only(report):
    path = plots.region(report).axes[0].patches[0].get_path()
    assert path.contains_point((2, 0.12)) and not path.contains_point((2, 0.10))  # μ ≥ 1/9


@pytest.mark.slow
def test_a_figure_says_what_it_cannot_show():
    assert "no duals" in texts(plots.region(run("two-machines", Last)))
    assert "answered differently" in texts(plots.objectives(run("two-machines", Fickle)))


@pytest.mark.slow
def test_names_are_not_read_as_mathematics():
    algorithm = Copy()
    algorithm.name = NAMES[2]  # not valid mathtext, so drawing it as such would raise
    report = certify.run(named("allocation"), algorithm)
    drawn = [texts(plot(report)) for plot in PLOTS]
    assert all(NAMES[2] in text and text.isprintable() for text in drawn)
    assert [name for name in SHOWN if name not in " ".join(drawn)] == []


def test_only_a_report_is_plotted():
    with pytest.raises(InputError, match="expected a report"):
        plots.region("two-machines")


@pytest.mark.slow
@pytest.mark.parametrize("case", ODD)
def test_every_kind_of_report_is_drawn(case):
    report = ODD[case]()
    assert all(plot(report)._repr_png_().startswith(b"\x89PNG") for plot in PLOTS)


@pytest.mark.slow
def test_pyplot_is_never_loaded():
    script = (
        "import sys, certify, instances; from certify import plots;"
        "plots.chain(certify.run(instances.load('crossing')))._repr_png_();"
        "sys.exit('matplotlib.pyplot' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
