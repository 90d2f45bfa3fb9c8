"""What the page and the notebook view hold, read without a browser."""

import json
import re
from html.parser import HTMLParser

import pytest

import certify
import instances
from tests.certify.views.walkthrough.players import KINDS, NAMES, ODD, SHOWN, Last, jobs, named, run


class Parsed(HTMLParser):
    def __init__(self, markup):
        super().__init__()
        self.tags, self.scripts, self.text = [], [], ""
        self.feed(markup)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        if self.cdata_elem == "script":
            self.scripts.append(data)
        elif self.cdata_elem != "style":
            self.text += data

    def values(self, attribute):
        return [own[attribute] for _, own in self.tags if attribute in own]

    @property
    def words(self):
        return " ".join(self.text.split())


REPORTS = ODD | {name: lambda name=name: run(name) for name in instances.examples()}


@pytest.mark.parametrize("case", REPORTS)
@pytest.mark.slow
def test_every_kind_of_report_has_a_self_contained_page(case):
    report = REPORTS[case]()
    markup = report.to_html()
    page = Parsed(markup)
    assert report.verdict.capitalize() in page.text
    assert not re.search(r"\b(None|nan|inf)\b|https?:", page.text + " ".join(page.values("x")))
    ids = page.values("id")
    assert len(set(ids)) == len(ids) and not page.values("src")
    assert set(page.values("href")) <= {"data:,", *(f"#{own}" for own in ids)}
    assert ('<tr class="violated">' in markup) == ("dual" in report.failed)
    assert report.verdict.capitalize() in Parsed(report._repr_html_()).text


def test_the_programs_have_the_instances_numbers():
    words = Parsed(run("quadratic-cover").to_html()).words
    assert "100 z{a} + 625 z{b} + 1225 z{a, b}" in words
    assert "xb + xc ≥ 1" in words and "γ + βa + βc ≤ 121" in words


def test_a_packings_page_prints_the_box_terms_of_the_dual_that_was_checked():
    markup = run("rising-values").to_html()
    words = Parsed(markup.partition('id="programs"')[2].partition("</section>")[0]).words
    assert "min αr1 + γ + boxa + boxb" in words and "αr1 + boxb ≥ βb" in words
    assert "αi + boxe ≥ βe" in words and "xb ≤ 1" in words


@pytest.mark.slow
def test_the_natural_relaxation_stands_beside_the_lp():
    report = run("parallel-edges")
    for view in (report.to_html(), report._repr_html_()):
        assert "natural LP 0.2 LP 1 " in Parsed(view).words


@pytest.mark.slow
def test_a_schedule_has_a_block_for_each_jobs_slot_and_names_the_refused():
    page = Parsed(run("prize-collecting").to_html())
    assert sorted(page.values("data-arrival")) == ["1", "1", "2", "3", "3"]
    assert "Refused: thumbnail" in page.words


def test_parallel_links_are_drawn_apart():
    page = Parsed(certify.run(instances.generate("parallel-edges", resources=4)).to_html())
    assert len(set(page.values("transform"))) == 4


@pytest.mark.slow
def test_a_large_run_is_sampled_and_says_so():
    markup = certify.run(jobs(400), lp="off").to_html()
    words = Parsed(markup).words
    assert "200 of the 400 arrivals" in words and "The numbers are an excerpt" in words
    assert len(markup.encode()) < 600_000


@pytest.mark.quick_cases("covering")
@pytest.mark.parametrize("kind", KINDS)
def test_names_stay_text(kind):
    page = Parsed(certify.run(named(kind)).to_html())
    assert "x" not in page.values("id") and len(page.scripts) == 3
    assert [name for name in SHOWN if name not in page.text] == []
    assert not set("\x1b\u202e") & set(page.text + "".join(page.values("aria-label")))
    readings = [text for frame in json.loads(page.scripts[0]) for *_, text in frame["set"]]
    assert all(re.fullmatch(r"[−\d./e+-]+", text) for text in readings)
    assert not [name for name in NAMES[1:3] for script in page.scripts if name in script]


def test_the_notebook_view_leaks_nothing_and_replays_nothing():
    class Counted(Last):
        name, starts = NAMES[0], 0

        def start(self, setup):
            Counted.starts += 1

    view = Parsed(run("two-machines", Counted)._repr_html_())
    assert not {"style", "script", "link", "html"} & {tag for tag, _ in view.tags}
    assert not view.values("id") and NAMES[0] in view.text and Counted.starts == 1
    assert view.values("class") == ["tex2jax_ignore mathjax_ignore"]
