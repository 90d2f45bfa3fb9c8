"""The page in headless Chromium, which is looked for on PATH."""

import pytest

import certify
import instances
from tests.certify.views.walkthrough.players import KINDS, ODD, SHOWN, named, run

pytestmark = pytest.mark.slow


def heading(page):
    return page.locator(".steps article:visible h3").inner_text()


def readings(page, panel):
    return page.locator(f".panels figure:has-text('{panel}') .reading").all_inner_texts()


def column(page, number):
    return page.locator(f"#run-slacks tbody tr:visible td:nth-child({number})").all_inner_texts()


def fits(page):
    return page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_the_slider_moves_the_solution_the_duals_and_the_objectives(show):
    page = show(run("two-machines", lam=3, mu="1/2"))
    assert heading(page) == "Arrival 1 of 3: request j1"
    page.locator("#arrival").fill("3")
    assert readings(page, "loads") == ["3", "1"]
    end = page.locator("#cursor circle.online").bounding_box()
    page.locator("#arrival").fill("1")
    assert heading(page) == "Arrival 1 of 3: request j1"
    assert readings(page, "loads") == ["1", "0"]
    assert readings(page, "α") == ["1/3", "0", "0"] and readings(page, "γ") == ["−1/6", "0"]
    assert page.locator(".totals:visible").inner_text() == "Online value 1, dual objective 1/6"
    assert page.locator("[data-arrival]:visible").count() == 1
    bar = page.locator(".levels .gauge svg").first
    share = bar.locator("rect").bounding_box()["width"] / bar.evaluate("own => own.clientWidth")
    assert share == pytest.approx(1 / 3, abs=0.02)
    now = page.locator("#cursor circle.online").bounding_box()
    assert now["x"] < end["x"]


def test_the_keyboard_alone_works_the_slider_and_the_table(show):
    page = show(run("two-machines", lam=1, mu=0))

    def tab_to(selector):
        for _ in range(60):
            page.keyboard.press("Tab")
            if page.evaluate("wanted => document.activeElement.matches(wanted)", selector):
                return
        pytest.fail(f"Tab never reaches {selector}")

    tab_to("#arrival")
    page.keyboard.press("Home")
    assert heading(page) == "Before the first arrival" and readings(page, "loads") == ["0", "0"]
    page.keyboard.press("ArrowRight")
    tab_to("#next")
    page.keyboard.press("Enter")
    assert page.get_attribute("#arrival", "aria-valuetext") == "Arrival 2 of 3: request j2"
    tab_to("#run-slacks th[aria-sort] button")
    page.keyboard.press("Enter")
    assert column(page, 2)[0] == "8"


def test_play_runs_from_the_start_to_the_end(show):
    page = show(run("two-machines"))
    page.clock.install()
    page.locator("#arrival").fill("3")
    page.click("#play")
    assert heading(page) == "Before the first arrival"
    page.clock.run_for(10_000)
    assert heading(page).startswith("Arrival 3") and page.inner_text("#play") == "Play"


def test_the_network_shows_the_route_of_the_arrival(show):
    page = show(run("routing"))
    page.click("#next")
    assert page.locator(".network .now title").all_text_contents() == ["north-east"]
    assert page.locator(".network .now .reading").text_content() == "5"


def test_constraints_sort_by_number_and_filter_by_status_and_name(show):
    page = show(run("two-machines", lam=1, mu=0))
    page.click("#run-slacks th:has-text('right')")
    rights = list(map(int, column(page, 5)))
    assert rights == sorted(rights) and (len(rights), rights[-1]) == (22, 25)
    page.click("#run-slacks th:has-text('right')")
    assert list(map(int, column(page, 5))) == rights[::-1]
    page.select_option("#run-slacks select", "violated")
    assert sorted(column(page, 2)) == ["−2", "−2", "−4", "−6"]
    assert all("violated" in status for status in column(page, 1))
    page.fill("#run-slacks input", "M2")
    assert column(page, 2) == ["−6"]
    assert page.inner_text("#run-slacks .count") == "The filter leaves 1 of 22."


def test_print_lists_every_arrival_and_no_control(show):
    page = show(run("two-machines"))
    page.locator("#arrival").fill("1")
    page.pdf()
    page.emulate_media(media="print")
    assert page.locator(".steps article:visible").count() == 3
    assert page.locator(".controls:visible").count() == 0
    assert readings(page, "loads") == ["3", "1"]


def test_without_scripts_the_page_shows_the_end_of_the_run(show):
    page = show(run("two-machines"), java_script_enabled=False)
    assert heading(page).startswith("Arrival 3") and readings(page, "loads") == ["3", "1"]
    assert page.locator(".controls:visible").count() == 0


@pytest.mark.parametrize("kind", KINDS)
def test_names_stay_text_at_phone_width(show, kind):
    page = show(certify.run(named(kind)), width=320)
    text = page.text_content("main")
    assert [name for name in SHOWN if name not in text] == []
    assert page.locator("#x").count() == 0 and fits(page)


@pytest.mark.parametrize("name", ["rising-values", "quadratic-cover", "routing", "ski-rental"])
def test_both_sides_of_each_constraint_are_on_a_phones_screen(show, name):
    page = show(run(name), width=320)
    page.evaluate("document.querySelectorAll('details').forEach(own => own.open = true)")
    cells = page.locator(".slacks td, .slacks th, .used > *, .tried li > *, .listing p")
    edges = cells.evaluate_all("all => all.map(own => own.getBoundingClientRect().right)")
    assert len(edges) > 30 and max(edges) <= 320


def test_a_very_long_name_does_not_widen_the_page(show):
    name = "W" * 500
    instance = instances.load_balancing([name, "m"], {name: {name: 1}, "j": {name: 1, "m": 2}})
    assert fits(show(certify.run(instance, lam=1, mu=0), width=320))


@pytest.mark.parametrize("case", ODD)
def test_every_kind_of_report_fits_a_phone(show, case):
    assert fits(show(ODD[case](), width=320))


@pytest.mark.parametrize("file", ["setcover/scp41.txt", "routing/tntp/SiouxFalls_net.tntp"])
def test_a_benchmarks_page_is_small_and_works(show, public_data, file):
    report = certify.run(instances.load(public_data / file), time_limit=20)
    page = show(report, width=375)
    page.locator("#arrival").fill("5")
    assert heading(page).startswith("Arrival 5 of") and fits(page)
    assert len(report.to_html().encode()) < 600_000
