import gzip
import re
from contextlib import suppress
from fractions import Fraction

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import instances
from instances import InputError, Power
from tests.instances.formats.network_samples import GML, GRAPHML, NET, SNDLIB, TRIPS

SAMPLES = {"net": NET, "trips": TRIPS, "sndlib": SNDLIB, "gml": GML, "graphml": GRAPHML}


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    """Load a text in place of one sample."""
    trips = tmp_path_factory.mktemp("tntp") / "trips"

    def load(name, text=None, **options):
        text = SAMPLES[name] if text is None else text
        if name in ("net", "trips"):
            trips.write_bytes((text if name == "trips" else TRIPS).encode())
            net = text if name == "net" else NET
            return instances.loads(net, format="tntp", trips=trips, **options)
        return instances.loads(text, format=name, **options)

    return load


def demands(instance):
    written = instances.to_json(instance)["demands"]
    return [(d["source"], d["target"], d["load"], d["paths"]) for d in written]


def test_tntp_links_cost_flow_times_travel_time(read):
    costs = read("net").resources
    assert costs["1->2"].value(Fraction(7)) == 7
    assert costs["2->3"].value(Fraction(7)) == Fraction(21, 2)
    assert costs["1->4"].value(Fraction(20)) == 20 * 3 * (1 + Fraction(15, 100) * 2**4)
    assert costs["4->3"].value(Fraction(16)) == 16 * Fraction(1, 10**8) * (1 + 10**9 * 8)
    assert costs["3->1"].value(Fraction(7)) == 14
    assert set(read("net", cost="power:3").resources.values()) == {Power(3)}


def test_tntp_trips_come_in_file_order_and_cross_no_zone(read):
    instance = read("net")
    assert demands(instance) == [("3", "1", 2.5, 1), ("1", "3", 16, 1), ("1", "2", 5, 1)]
    assert [use.resource for use in instance.requests[1].strategies.uses] == ["1->4", "4->3"]


@pytest.mark.parametrize("trips", ["Planet_trips.tntp", "PLANET_Trips.tntp.gz"])
def test_the_trips_are_found_beside_the_net_file(tmp_path, read, trips):
    net = tmp_path / "Planet_net.tntp"
    net.write_text(NET)
    with pytest.raises(InputError, match=r'found no "Planet_trips\.tntp" beside it.*--trips'):
        instances.load(net)
    data = TRIPS.encode("utf-16")
    (tmp_path / trips).write_bytes(gzip.compress(data) if trips.endswith(".gz") else data)
    assert instances.load(net) == read("net")
    with pytest.raises(InputError, match="this is a trips file"):
        instances.load(tmp_path / trips)


def test_sndlib_demands_count_their_routing_unit(read, caplog):
    instance = read("sndlib", paths=2)
    assert instance.resources == dict.fromkeys(["L1", "L2", "L3"], Power(2))
    assert demands(instance) == [("Metz", "Orléans", 7, 2), ("Saint-Malo", "Orléans", 4, 2)]
    assert "limit the length" not in caplog.text
    read("sndlib", SNDLIB.replace("4.00 2", "4.00 1"))
    assert "limit the length of their paths" in caplog.text


@pytest.mark.parametrize("name", ["gml", "graphml"])
def test_topologies_keep_parallel_edges_and_tell_like_labels_apart(read, name):
    instance = read(name, demands=5, paths=2)
    links = ["Köln-None (1)", "None (2)-Köln", "Köln-None (1)#2", "3-None (2)"]
    assert list(instance.resources) == links
    assert [{s, t} for s, t, *_ in demands(instance)] == [{"Köln", "None (1)"}] * 5
    assert read(name, seed=1) == read("gml", seed=1) != read(name, seed=2)
    with pytest.raises(InputError, match="no two nodes that 3 edge-disjoint paths join"):
        read(name, paths=3)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("write", [nx.generate_gml, nx.generate_graphml])
def test_what_networkx_writes_is_detected_and_read(kind, write):
    graph = kind([("a", 'Łódź "&"', {"w": 1e-30}), ("a", "c"), ("a", "c"), ("c", "a")])
    written = instances.to_json(instances.loads("\n".join(write(graph))))
    assert written["directed"] == graph.is_directed()
    assert [(link["source"], link["target"]) for link in written["links"]] == list(graph.edges())


@pytest.mark.parametrize(
    ("name", "resave"),
    [
        *((name, lambda text: text.replace("\n", " \r\n\r\n")) for name in SAMPLES),
        *((name, lambda text: "\ufeff\n\n" + text.rstrip()) for name in SAMPLES),
        ("net", str.lower),
        ("net", lambda text: text.replace(";", "")),
        ("net", lambda text: text.replace("\t10\t", "\t10\n")),
        ("trips", str.upper),
        ("trips", lambda text: text.replace(" : ", ":").replace(";", ";\n")),
        ("trips", lambda text: text.replace("27.5", "2.8e+001")),
        ("trips", lambda text: text.replace("27.5", "23.5")),
        ("sndlib", lambda text: re.sub("META|NODES|UNLIMITED", lambda m: m[0].lower(), text)),
        ("sndlib", lambda text: text.replace(" ( ", "(").replace(" 0.00", "\n0.00")),
        ("sndlib", lambda text: text.replace("\n", "\n\t")),
        ("sndlib", lambda text: text[: text.index("ADMISSIBLE")]),
        ("gml", lambda text: text.replace("node [", "Node\n[").replace("source", "SOURCE")),
        ("graphml", lambda text: text.replace(" id=", "\n id=").replace('"', "'")),
    ],
)
def test_a_file_saved_another_way_reads_the_same(read, name, resave):
    assert read(name, resave(SAMPLES[name])) == read(name)


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize("name", SAMPLES)
def test_a_file_cut_anywhere_is_refused_or_has_lost_nothing(read, name):
    text, whole = SAMPLES[name], read(name)
    for length in range(len(text)):
        with suppress(InputError):
            assert read(name, text[:length]) == whole, text[:length]


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("net", "LINKS> 5", "LINKS> 4", "line 13: the file runs on past the 4 links"),
        ("net", "LINKS> 5", "LINKS> 6", "line 13: the file ends early, in link 6 of 6"),
        ("net", "\t0.15", "", "line 11: link 3 of 5: has 9 fields; expected 10"),
        ("net", "0.15", "0,15", "line 11: link 3 of 5: B: expected a finite number"),
        ("net", "\t4\t3\t4", "\t5\t3\t4", "there is no node 5"),
        ("net", "\t4\t3\t4", "\t4\t3\t0", "capacity: must be positive"),
        ("net", "NODE> 3", "NODE> 5", 'there is no path from "1" to "3"'),
        ("trips", "5.0;", "50.0;", "add up to 72.5, not 27.5: the file runs on"),
        ("trips", "ZONES> 3", "ZONES> 4", "it has 4 zones, and the network has 3"),
        ("trips", "2 :", "3 :", "line 10: the trips from 1: the destination 3 is given twice"),
        ("trips", "2.5", "-2.5", "line 6: the trips from 3: must not be negative"),
        ("sndlib", "( Orléans Metz )", "( Orleans Metz )", '13: LINKS "L2": "Orleans" is not a'),
        ("sndlib", "  L3 (", "  L1 (", 'the name "L1" is used twice'),
        ("sndlib", "( 10 1 )", "( 10 )", "expected pairs of numbers"),
        ("sndlib", "type: network", "type: model", "not a network"),
        ("sndlib", "  )\n)", "  )\n)\nNODES", "runs on past its last section"),
        ("gml", "id 3", "id 2", 'line 12: two nodes have the id "2"'),
        ("gml", "source 3", "source 4", 'edge 4: no node has the id "4"'),
        ("gml", "source 3", "", "line 15: this edge has no source"),
        ("gml", "id 3 ]", "id 3", "is a bracket missing?"),
        ("gml", "\n]", "\n] graph [ ]", "runs on past the end of the graph"),
        ("gml", "id 3", "id 3 " + "x [ " * 10**5, "nested too deeply"),
        ("graphml", "</graphml>", "</graphml><graphml/>", "line 15: the XML is damaged: junk"),
        ("graphml", "</graphml>", "", "the file ends early"),
        ("graphml", '"false"', '"true"', "line 11: this edge's direction differs"),
        ("graphml", '<node id="3"/>', '<node id="3"><graph/></node>', "a second graph"),
        ("graphml", '<node id="3"/>', "<hyperedge/>", "not part of a plain graph"),
        ("graphml", "fibre", "<a>" * 10**5, "nested too deeply"),
        ("graphml", "fibre", "&unknown;", "undefined entity"),
        ("graphml", "<graphml ", '<!DOCTYPE g [<!ENTITY a "aa">]><graphml ', "line 2: a DOCTYPE"),
    ],
    ids=lambda value: value[:20],
)
def test_a_fault_is_refused_with_its_line_and_cause(read, name, old, new, message):
    assert old in SAMPLES[name]
    with pytest.raises(InputError, match=re.escape(message)):
        read(name, SAMPLES[name].replace(old, new))


WORDS = [*'()[]<>"&#~;:\n?', "", "0", "-1", "1/0", "1e99", "1e-99", "9" * 30, "nan", "٣", "Origin"]


@pytest.mark.slow
@settings(max_examples=500)
@given(st.sampled_from(list(SAMPLES)), st.data())
def test_a_mangled_file_gives_an_input_error_or_an_instance_that_converts(read, name, data):
    words = re.findall(r"[\w.]+|\W", SAMPLES[name])
    for _ in range(data.draw(st.integers(1, 3))):
        new = data.draw(st.sampled_from(WORDS) | st.sampled_from(words) | st.text(max_size=3))
        words[data.draw(st.integers(0, len(words) - 1))] = new
    try:
        instance = read(name, "".join(words))
    except InputError:
        return
    assert instances.loads(instances.dumps(instance)) == instance
