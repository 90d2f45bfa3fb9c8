"""OR-Library's layouts: what they mean, which is which, and what is refused."""

import csv
from fractions import Fraction

import pytest

import instances
from instances import InputError
from instances.formats.loading import count_problems
from tests.instances.formats.samples import MKNAP2, PACK, SAMPLES

TWO = "2\n1 1 0\n5\n2\n3\n" + SAMPLES["mknap1"][0][2:]


def test_index_picks_a_problem_and_its_absence_is_said(caplog, tmp_path):
    assert instances.loads(TWO, index=2) == PACK
    assert "holds 2" not in caplog.text
    assert instances.loads(TWO).objective.weights == {"x1": 5}
    assert "holds 2 problems, and this is the first" in caplog.text
    (tmp_path / "two").write_text(TWO)
    assert count_problems(tmp_path / "two") == 2


def test_a_fault_in_another_problem_of_the_file_is_still_a_fault():
    with pytest.raises(InputError, match="ends early, in the capacities of problem 2"):
        instances.loads(TWO[:-3], index=1)


def test_mknap2_skips_prose_and_rules():
    text = MKNAP2 + " ++++\n PROBLEM B.DAT\n ++++\n 1 1 5 3 2 // a comment\n 5\n ++++\n"
    assert instances.loads(text, index=1) == PACK
    assert instances.loads(text, index=2).rows[0].normalised == {"x1": Fraction(2, 3)}


def test_a_problem_cut_out_of_a_collection_is_read_once_its_format_is_named():
    alone = {"mknap1": SAMPLES["mknap1"][0][2:], "mknap2": MKNAP2.split("+\n")[-1]}
    for form, text in alone.items():
        assert instances.loads(text, format=form) == PACK
    with pytest.raises(InputError, match="fits several formats: mknap1, mknap2"):
        instances.loads(alone["mknap2"])


def test_a_file_that_fits_two_formats_is_not_guessed():
    text = "3 2\n1 2 3\n3 2 1\n"
    with pytest.raises(InputError, match="fits several formats: steiner, knapsack"):
        instances.loads(text)
    assert instances.loads(text, format="Steiner").problem == "covering"


def test_half_a_steiner_file_is_not_taken_for_a_knapsack():
    with pytest.raises(InputError, match=r"line 5: the data ends early, in row 5 of 8.*steiner"):
        instances.loads("6 8\n1 2 3\n4 5 6\n1 2 4\n3 5 6\n")


def test_a_rare_layout_does_not_make_a_usual_one_ambiguous():
    assert len(instances.loads("2 2\n1 1\n1\n1\n1\n2\n").rows) == 2
    cap = instances.loads("2 2\n9 5\n9 6\n1 2 3\n1 4 5\n")
    assert cap.application.kind == "facility_location"


def test_a_knapsack_may_end_with_its_solution():
    text, expected = SAMPLES["knapsack"]
    assert instances.loads(text + "1 0 1 1\n") == expected
    with pytest.raises(InputError, match=r"line 6: the data runs on"):
        instances.loads(text + "1 0 2 1\n")


@pytest.mark.parametrize("capacity", ["capacity", "-1", "0"])
def test_the_capacity_of_a_facility_plays_no_part(capacity):
    text, expected = SAMPLES["cap"]
    assert instances.loads(text.replace("\n50 ", f"\n{capacity} ")) == expected


@pytest.mark.parametrize(
    ("form", "old", "new", "message"),
    [
        ("scp", "2.5", "NaN", 'line 2: the costs: expected a finite number.*"NaN"'),
        ("scp", "2.5", "2,5", 'line 2: the costs: expected a finite number.*"2,5"'),
        ("scp", "2.5", "-2.5", "line 2: the costs: must not be negative"),
        ("scp", "2.5", "1e999999999", "line 2: the costs: the exponent .* is out of range"),
        ("scp", "2.5", "9" * 5000, "line 2: the costs: the number is too long"),
        ("scp", "2 3 4", "2 3 5", "line 6: row 2 of 3: expected a number from 1 to 4, got 5"),
        ("scp", "2 3 4", "0 3 4", "line 6: row 2 of 3: expected a number from 1 to 4, got 0"),
        ("scp", "2 3 4", "2 3 3", "line 6: row 2 of 3: 3 is listed twice"),
        ("scp", "2 3 4", "2 3 3.5", "line 6: row 2 of 3: expected a whole number"),
        ("scp", " 1\n 3\n", " 0\n", "line 7: row 3 of 3: nothing can cover it"),
        ("scp", " 3 4\n 3", " 3 4000000000000\n 3", "ends early, in the costs"),
        ("rail", "3 4\n", "4 4\n", "nothing can cover row 4"),
        ("steiner", "4 2\n", "4000000000 2\n", "line 1: the number of columns: the limit is"),
        ("knapsack", "4 8", "4 -8", "line 1: the capacity: must not be negative"),
        ("knapsack", "4 0\n", "4 inf\n", "line 4: item 3 of 4: expected a finite number"),
        ("mknap1", "4 2 0", "0 2000000000000 0", "ends early"),
        ("mknap2", "8 9", "8 -9", "line 8: the capacities of SMALL.DAT: must not be negative"),
        ("gap", "21 22", "21 x", "line 3: the values of problem 1: expected a finite number"),
        ("gap", "2 3\n", "0 3\n", "line 2: the number of machines of problem 1: must be positive"),
        ("cap", "4 3", "4 -3", "line 7: customer 2 of 3: must not be negative"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_number_is_named_with_its_line(form, old, new, message):
    text = SAMPLES[form][0].replace(old, new, 1)
    for named in (form, None):
        with pytest.raises(InputError, match=message):
            instances.loads(text, format=named)


@pytest.mark.slow
def test_public_files_have_their_published_sizes(public_data):
    with (public_data / "SOURCES.tsv").open() as file:
        sources = list(csv.DictReader(file, delimiter="\t"))
    seen = {}
    for row in sources:
        if row["path"].split("/")[0] in ("setcover", "steiner", "mknap", "knapsack"):
            seen[row["path"]] = index = seen.get(row["path"], 0) + 1
            instance = instances.load(public_data / row["path"], index=index)
            assert f"{len(instance.rows)}x{len(instance.resources)}" == row["size"], row["path"]
    assert seen["mknap/mknap2.txt"] == count_problems(public_data / "mknap/mknap2.txt") == 48
