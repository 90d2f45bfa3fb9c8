"""What each spelling of a family gives."""

from itertools import combinations, islice, product
from random import Random

import pytest

import instances
from certify.studies.families import read_family
from certify.studies.families.online_lps import season
from certify.studies.families.sampling import Sample, by_size


def test_every_graph_comes_once_and_the_fewest_edges_first():
    subsets = [own for size in (1, 2, 3) for own in combinations(("u1", "u2", "u3"), size)]
    found = [
        tuple(tuple(u for x in arrival.variables for u in x.column) for arrival in lp.arrivals)
        for lp in read_family("matching offline=3 online=3")
    ]
    assert sorted(found) == sorted(product(subsets, repeat=3))
    edges = [sum(map(len, graph)) for graph in found]
    assert edges == sorted(edges)
    assert read_family("matching offline=4 online=4").count == 50_625


@pytest.mark.parametrize(
    ("spec", "count"),
    [
        ("set-cover sets=2 elements=2 costs=1,1/2", 3**2 * 2**2),
        ("ski-rental price=4", 8),
        ("paging pages=3 requests=3", 3 + 9 + 27),
        ("nested-matching size=4", 24),
        ("nested-set-cover size=3", 6),
        ("rising-values size=5", 5),
        ("allocation requests=1 loads=1,2 cost=linear,polynomial:1,0,3", (8 + 8 * 7) * 2**2),
        ("covering resources=2", (3 + 9) * 2**2),
        ("packing resources=2 rows=1 entries=1,2", 8 * 2**2),
    ],
)
def test_a_kind_has_as_many_different_instances_as_it_says(spec, count):
    family = read_family(spec)
    assert family.count == len(set(map(instances.dumps, family))) == count


def test_a_folder_a_file_and_an_iterable_give_the_same(tmp_path):
    seasons = [season(2, days) for days in (1, 2, 3)]
    for days, lp in enumerate(seasons):
        instances.save(lp, tmp_path / f"{days}.json")
    (tmp_path / "mine.py").write_text(
        "from certify.studies.families.online_lps import season\n"
        "def some(): return (season(2, days) for days in (1, 2, 3))\n"
    )
    for spec in (tmp_path, f"{tmp_path}/mine.py:some", seasons, iter(seasons)):
        assert list(read_family(spec)) == seasons


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ("matchng", 'did you mean "matching"'),
        ("matching ofline=2", 'did you mean "offline"'),
        ("matching offline=0", "at least 1"),
        ("matching offline=1000", "at most 30"),
        ("mine.py", "mine.py:family"),
        ("missing.py:some", "cannot be read"),
        ([1], "instance 1 of .* expected an instance"),
        (lambda: 1 / 0, "ZeroDivisionError"),
    ],
)
def test_a_bad_family_is_named(spec, message):
    with pytest.raises(instances.InputError, match=message):
        list(read_family(spec))


@pytest.mark.slow
def test_a_sample_reaches_large_sizes_and_repeats_nothing():
    def family(size):
        return read_family(iter(read_family(f"matching offline={size} online={size}")))

    drawn = Sample(by_size(family, None), Random(0)).new(200)
    assert len(set(map(instances.dumps, drawn))) == 200
    assert {len(lp.arrivals) for lp in drawn} >= {1, 2, 3, 4, 5}


def test_a_sample_misses_nothing_of_a_short_stream():
    stream = islice(read_family("matching"), 60)
    sample = Sample([read_family(stream)], Random(0))
    assert len(sample.new(100)) == sample.different == 60
