"""Files as other tools write them, and the notes on what was guessed or ignored."""

import io
import textwrap
import zipfile
from itertools import combinations
from pathlib import Path

import networkx as nx
import pytest

import certify
import instances
from instances import (
    Coverage,
    Covering,
    Cut,
    FacilityValue,
    InputError,
    Linear,
    Packing,
    Power,
    Row,
    UnfinishedError,
)
from instances.basics import clock
from tests.instances.formats.optima import optimum
from tests.instances.formats.samples import SAMPLES

FAULTS = Path(__file__).parent / "faults"
SNDLIB_XML = """<?xml version="1.0"?>
<network xmlns="http://sndlib.zib.de/network">
 <networkStructure>
  <nodes><node id="a"><coordinates><x>1</x></coordinates></node><node id="b"/></nodes>
  <links><link id="L"><source>a</source><target>b</target><setupCost>3</setupCost></link></links>
 </networkStructure>
 <demands><demand id="D"><source> b </source><target>a</target>
  <routingUnit>2</routingUnit><demandValue>1.5</demandValue></demand></demands>
</network>
"""


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("fixed-binary.lp", 12),
        ("pulp-empty-row.lp", 5),
        ("dollar-comment.mps", 2),
        ("block-comment.lp", 2),
        ("lazy-rows.lp", 3),
        ("infinity.lp", 2),
        ("item-in-no-set.json", 2),
    ],
)
def test_a_file_has_its_optimum(name, value):
    assert optimum(instances.load(FAULTS / name)) == value


def test_attributes_in_gml_may_have_any_name(caplog):
    read = instances.to_json(instances.load(FAULTS / "node-attribute.gml"))
    assert (len(read["nodes"]), len(read["links"])) == (3, 2)
    graph = nx.path_graph(3)
    graph.nodes[0].update(node={"size": 1}, graph="g", source=[1, 2])
    graph.edges[0, 1].update(edge=2, id=[1, 2], weight=5)
    assert instances.to_json(instances.loads("\n".join(nx.generate_gml(graph)))) == read
    assert 'attributes of edges are ignored: "weight"' in caplog.text


def test_tntp_nodes_may_have_any_numbers():
    read = instances.to_json(instances.load(FAULTS / "ids_net.tntp"))
    for part in ("links", "demands"):
        assert [(e["source"], e["target"]) for e in read[part]] == [("75674", "75778")]


def test_tolls_are_said_to_be_ignored(caplog):
    text = (FAULTS / "ids_net.tntp").read_text()
    instances.loads(text, trips=FAULTS / "ids_trips.tntp")
    assert not caplog.text
    instances.loads(text.replace("\t0\t46", "\t0.5\t46"), trips=FAULTS / "ids_trips.tntp")
    assert "1 of the links have tolls" in caplog.text


def test_items_may_be_integers():
    text = (FAULTS / "item-in-no-set.json").read_text()
    read = instances.loads(text.replace('["x"]', "[7]").replace('"x"', '"7"'))
    assert optimum(read) == 2
    assert read.objective == Coverage({"a": [7], "b": ["y"]}, {7: 2, "y": 1, "z": 5})


def test_a_covering_row_with_a_right_side_of_zero_asks_nothing():
    instance = Covering(["a", "b"], Linear().of({"a": 1, "b": 2}), [Row({"a": 1}, 0), {"b": 1}])
    assert instance.rows == (Row({"b": 1}, 1, "r2"),)


@pytest.mark.parametrize(
    "objective",
    [
        Power(2).of({"a": 9, "b": 2, "c": 3}),
        Coverage({"a": [1, 2, 3], "b": [1], "c": [1, 4]}),
        FacilityValue({"a": {"u": 9}, "b": {"u": 1, "v": 2}, "c": {"v": 3}}),
        Cut([("a", "b", 5), ("b", "c", 1), ("c", "a", 2)]),
        Cut([("a", "b", 5), ("b", "c", 1), ("c", "a", 2)], directed=True),
        lambda chosen: len(chosen) + 9 * ("a" in chosen) + ("c" in chosen),
    ],
    ids=range(6),
)
def test_a_packing_row_with_a_right_side_of_zero_forbids_its_resources(objective):
    instance = Packing(list("abc"), objective, [Row({"a": 1, "b": 0}, 0), dict.fromkeys("abc", 1)])
    value = getattr(objective, "value", objective)
    assert instance.resources == ("b", "c")
    for chosen in map(frozenset, [*combinations("bc", 1), "bc"]):
        assert instance.objective.value(chosen) == value(chosen)
    assert instances.loads(instances.dumps(instance)) == instance
    best = max(value(frozenset(name)) for name in "bc")
    assert certify.run(instance).optimum.value == best


def test_a_file_with_a_right_side_of_zero_says_what_is_left_out(caplog):
    text = (FAULTS / "item-in-no-set.json").read_text()
    assert (
        optimum(instances.loads(text.replace("}]", '}, {"coefficients": {"a": 2}, "rhs": 0}]')))
        == 1
    )
    assert 'limit 0 forbids them: "a"' in caplog.text


def test_sndlib_in_xml_is_the_native_file(caplog):
    native = "NODES ( a b ) LINKS ( L ( a b ) 0 0 0 0 ( ) ) DEMANDS ( D ( b a ) 2 1.5 UNLIMITED )"
    expected = instances.dumps(instances.loads(native))
    assert not caplog.text
    assert instances.dumps(instances.loads(SNDLIB_XML)) == expected
    assert "are ignored: costs" in caplog.text
    with pytest.raises(InputError, match='line 5: link "L": "c" is not a node'):
        instances.loads(SNDLIB_XML.replace("<target>b", "<target>c"))


@pytest.mark.slow
def test_public_twins_and_lone_problems(public_data):
    xml, native = (
        instances.load(public_data / f"routing/sndlib/polska.{s}") for s in ("xml", "txt")
    )
    assert instances.dumps(xml) == instances.dumps(native)
    assert optimum(instances.load(public_data / "mknap/pet2.dat")) == 87061


def test_the_stated_optimum_tells_the_layouts_of_several_knapsacks_apart(caplog):
    first = "4 2 13\n6 5.1 4 3\n5 4 0 2\n1 7 3 0.1\n8 9\n"
    second = "2 4\n6 5.1 4 3\n8 9\n5 4 0 2\n1 7 3 0.1\n13\n"
    assert instances.loads(first) == instances.loads(second) == SAMPLES["mknap1"][1]
    assert "misread" not in caplog.text
    instances.loads(first.replace("13", "14"), format="mknap1")
    assert "states the optimum 14, but it is 13" in caplog.text
    instances.loads(first, format="mknap2")
    assert "no item fits" in caplog.text


@pytest.mark.slow
def test_no_published_optimum_is_doubted(public_data, caplog):
    for name, count in (("mknap1", 7), ("mknap2", 48)):
        for index in range(1, count + 1):
            instances.load(public_data / f"mknap/{name}.txt", index=index)
    assert "misread" not in caplog.text


def test_a_guess_is_said_with_its_sizes(caplog):
    instances.load(FAULTS / "matrix.tsv", format="knapsack")
    assert not caplog.text
    instances.load(FAULTS / "matrix.tsv")
    assert "matrix.tsv was read as knapsack, with 2 items and 1 row" in caplog.text


def test_capacities_that_could_bind_are_said_to_be_ignored(caplog):
    text = (FAULTS / "binding-capacity.txt").read_text()
    instances.loads(text.replace("5 10.", "15 10.").replace("10 4.", "15 4."), format="cap")
    assert not caplog.text
    instances.loads(text)
    assert "capacities are ignored, though 2 of 2 are below the total demand, 15" in caplog.text


@pytest.mark.parametrize("width", [1, 4, 5, 6, 9, 11, 80])
def test_a_file_that_one_format_reads_whole_is_read(width):
    alone = SAMPLES["gap"][0][2:], SAMPLES["gap"][1]
    for text, expected in (alone, SAMPLES["scp"], SAMPLES["rail"]):
        wrapped = textwrap.fill(" ".join(text.split()), width, break_long_words=False)
        assert instances.loads(wrapped) == expected


def test_each_near_format_gives_its_cause():
    with pytest.raises(
        InputError, match=r"got 5 \(read as scp; as \w+, line \d+: .*no format fits"
    ):
        instances.loads(SAMPLES["scp"][0].replace("2 3 4", "2 3 5"))


def _document():
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        archive.writestr("[Content_Types].xml", "")
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("data", "kind"),
    [
        ("name: mine\nproblem: covering\nrows:\n  - a\n", "YAML"),
        ("---\nformat: 1\n", "YAML"),
        ("[instance]\nformat = 1\n", "TOML"),
        ("var x >= 0;\nminimize cost: x;\n", "MathProg"),
        ("<?xml version='1.0'?><jobs/>", "XML"),
        (b"\xd0\xcf\x11\xe0\0", "Office"),
        (_document(), "Office"),
        ("Dear reader,", "Dear"),
    ],
    ids=range(8),
)
def test_another_format_is_named_with_how_to_start(data, kind):
    with pytest.raises(InputError, match=f"{kind}.*not a format that is read; to start"):
        instances.loads(data)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("3000 5\n" + "1 2\n" * 3000, {}),
        ("max\n" + "".join(f"+ x{k}\n" for k in range(3000)) + "end", {}),
        ("ROWS\n" + "".join(f" N r{k}\n" for k in range(3000)), {}),
        ("graph [" + "x 1 " * 3000, {}),
        ("<graphml>" + "<x/>" * 30_000, {}),
        ("job,m\n" + "".join(f"j{k},1\n" for k in range(3000)), {"as_": "load-balancing"}),
    ],
    ids=range(6),
)
def test_reading_keeps_the_time_limit(text, options):
    with pytest.raises(UnfinishedError, match="time limit"), clock.limit(0):
        instances.loads(text, **options)
