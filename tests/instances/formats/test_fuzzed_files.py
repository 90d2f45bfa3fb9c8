"""Whatever a file holds, it is an instance that can be written back, or an InputError."""

import copy

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import instances
from instances import InputError
from instances.formats.registry import FORMATS
from tests.instances.formats.samples import SAMPLES

VOCABULARY = """0 1 2 3 -1 0.5 1e99 1e-99 1e400 99999999999999 1/0 1/3 nan inf -inf ² ٣ ı
    x1 r1 value RHS
    BOUNDS RANGES ROWS ENDATA OBJSENSE N E G FR MI UP 'MARKER' end st free bin : <= >= = + - * \\
    [ ] { } , " null // problem +++"""
WORDS = st.sampled_from(VOCABULARY.split())
SCALARS = st.sampled_from(
    [None, True, 0, 1, 2, -1, 0.5, 1e99, 1e-99, 10**12, float("nan"), "", "a", "1/3", "\ud800"]
)
KEYS = st.sampled_from(["type", "weights", "elements", "name", "application", "a", ""])
VALUES = st.recursive(
    SCALARS | st.sampled_from(["table", "sum", "cut", "linear", "covering", "packing"]),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(KEYS, inner, max_size=2),
    max_leaves=4,
)
FILES = [instances.to_json(instances.load(name)) for name in instances.examples()]


def reads_or_refuses(read):
    try:
        instance = read()
    except InputError as error:
        assert str(error).isprintable()
    else:
        assert instances.loads(instances.dumps(instance)) == instance


@pytest.mark.slow
@settings(max_examples=600)
@given(st.sampled_from(list(SAMPLES)), st.booleans(), st.data())
def test_edited_words(form, named, data):
    lines = [line.split(" ") for line in SAMPLES[form][0].split("\n")]
    for _ in range(data.draw(st.integers(1, 3))):
        line = lines[data.draw(st.integers(0, len(lines) - 1))]
        at = data.draw(st.sampled_from([k for k, word in enumerate(line) if word] or [0]))
        line[at : at + data.draw(st.integers(0, 2))] = data.draw(st.lists(WORDS, max_size=2))
    text = "\n".join(map(" ".join, lines))
    reads_or_refuses(lambda: instances.loads(text, format=form if named else None))


@pytest.mark.slow
@settings(max_examples=300)
@given(
    st.sampled_from([b"", b"\x1f\x8b", b"\xff\xfe", b"{", b"NAME\n", b"min ", b"1 ", b"<?xml "]),
    st.binary(max_size=30) | st.text(max_size=30).map(str.encode),
    st.sampled_from([None, *FORMATS]),
)
def test_any_bytes(start, rest, form):
    reads_or_refuses(lambda: instances.loads(start + rest, format=form))


@pytest.mark.slow
@settings(max_examples=500)
@given(st.sampled_from(range(len(FILES))), st.data())
def test_edited_json_values(file, data):
    root = node = copy.deepcopy(FILES[file])
    while True:
        key = data.draw(st.sampled_from(list(node) if isinstance(node, dict) else range(len(node))))
        if not (isinstance(node[key], dict | list) and node[key] and data.draw(st.integers(0, 5))):
            break
        node = node[key]
    if data.draw(st.integers(0, 4)):
        node[key] = data.draw(VALUES)
    else:
        del node[key]
    reads_or_refuses(lambda: instances.from_json(root))
