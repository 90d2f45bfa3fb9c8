"""However a file was saved it reads the same, and a damaged one is refused."""

import gzip
import io
import re
import textwrap
import zipfile

import pytest

import instances
from instances import InputError
from instances.formats import encodings
from instances.formats import text as text_layer
from tests.instances.formats.samples import JSON, SAMPLES

WAYS = {
    "plain": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16-le": lambda text: text.encode("utf-16-le"),
    "utf-16-be": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "utf-32-le": lambda text: text.encode("utf-32-le"),
    "utf-32-be": lambda text: text.encode("utf-32-be"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "blank lines": lambda text: ("\n \n" + text.replace("\n", "  \n\t\n")).encode(),
    "no last line end": lambda text: text.rstrip().encode(),
    "dos end": lambda text: text.encode() + b"\x1a",
    "tabs": lambda text: re.sub(" +", "\t", text).encode(),
    "indented": lambda text: textwrap.indent(text, "   ").encode(),
    "flush left": lambda text: re.sub("(?m)^ +", "", text).encode(),
    "gzip": lambda text: gzip.compress(text.encode("utf-16")),
}


@pytest.mark.quick_cases(30)
@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("form", SAMPLES)
def test_a_file_reads_the_same_however_it_was_saved(form, way, tmp_path):
    text, expected = SAMPLES[form]
    path = tmp_path / "données.txt"
    path.write_bytes(WAYS[way](text))
    assert instances.load(path) == instances.load(path, format=form) == expected


@pytest.mark.parametrize("width", [1, 2, 3, 7, 1000])
@pytest.mark.parametrize("form", ["scp", "steiner", "mknap1", "knapsack", "cap", "gap"])
def test_numbers_may_be_wrapped_anywhere(form, width):
    text, expected = SAMPLES[form]
    words = text.split()
    lines = (" ".join(words[k : k + width]) for k in range(0, len(words), width))
    # In pairs, this Steiner file is also a knapsack file that has lost its last line.
    named = form if (form, width) == ("steiner", 2) else None
    assert instances.loads("\n".join(lines), format=named) == expected


@pytest.mark.parametrize("form", SAMPLES)
def test_a_file_cut_after_any_word_is_refused(form):
    text = SAMPLES[form][0].rstrip()
    for word in list(re.finditer(r"\S+", text))[:-1]:
        with pytest.raises(InputError):
            instances.loads(text[: word.end()], format=form)


@pytest.mark.parametrize("form", SAMPLES)
def test_a_file_that_ends_early_is_told_so_with_its_name_and_line(form, tmp_path):
    path = tmp_path / "cut.txt"
    path.write_text(SAMPLES[form][0].rsplit(maxsplit=1)[0])
    with pytest.raises(InputError, match=r"cut\.txt: line \d+: .*ends early"):
        instances.load(path)


@pytest.mark.parametrize("form", SAMPLES)
def test_a_file_that_runs_on_is_refused(form):
    text = SAMPLES[form][0]
    with pytest.raises(InputError, match=rf"line {text.count(chr(10)) + 1}\b.*runs on"):
        instances.loads(text + "7\n", format=form)


def test_a_legacy_code_page_is_read_and_said(caplog):
    instance = instances.loads(JSON.replace("x1", "Zoë€").encode("cp1252"))
    assert instance.resources[0] == "Zoë€"
    assert "line 1 is not UTF-8 and was read as Windows-1252" in caplog.text


def test_an_xml_declaration_names_the_encoding():
    text = '<?xml version="1.0" encoding="ISO-8859-2"?><a>Łódź</a>'
    assert encodings.decode(text.encode("iso-8859-2")) == text


def _zipped():
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        archive.writestr("a.json", JSON)
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "the file is empty"),
        (b"\xef\xbb\xbf \r\n", "the file is empty"),
        ("é\n".encode() + b"\xe9", "line 2: the text stops being UTF-8"),
        (JSON.encode("utf-16")[:-1], "line 4: the text stops being UTF-16"),
        (gzip.compress(JSON.encode())[:-9], "the gzip data ends early"),
        (gzip.compress(JSON.encode()) + b"more", "the gzip data is damaged"),
        (_zipped(), "this is an archive"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a text file"),
        (b"Dear reader,", 'line 1: no known format starts with "Dear"'),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_not_a_readable_text_is_refused(data, message):
    with pytest.raises(InputError, match=message):
        instances.loads(data)


def test_size_is_limited_before_and_after_expansion(monkeypatch, tmp_path):
    monkeypatch.setattr(text_layer, "MAX_BYTES", 2**20)
    monkeypatch.setattr(encodings, "MAX_BYTES", 2**20)
    path = tmp_path / "big"
    path.write_bytes(b" " * 2**21)
    with pytest.raises(InputError, match="big: the file is too large: the limit is 1 MiB"):
        instances.load(path)
    with pytest.raises(InputError, match="once expanded, the file is too large"):
        instances.loads(gzip.compress(b" " * 2**21))


@pytest.mark.parametrize("form", ["json", "scp", "mps", "lp"])
def test_the_number_of_values_is_limited(form, monkeypatch):
    monkeypatch.setattr(text_layer, "MAX_ITEMS", 7)
    with pytest.raises(InputError, match="the limit is 7 values"):
        instances.loads(SAMPLES[form][0])
