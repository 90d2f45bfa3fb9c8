"""A table reads the same however it was kept, or its cell is named."""

import io
import re
import zipfile
from fractions import Fraction

import openpyxl
import pytest

import instances
from instances import Covering, InputError, Linear, Packing, Row

JOBS = "job,fast,Süd\nrender,2,3.5\nZoë,,1250\nmail,0.25,\n"
TABLES = {
    "load-balancing": (
        JOBS,
        instances.load_balancing(
            ["fast", "Süd"],
            {"render": {"fast": 2, "Süd": 3.5}, "Zoë": {"Süd": 1250}, "mail": {"fast": 0.25}},
        ),
    ),
    "facility-location": (
        "client,Köln,Bonn\nopening,10,4.5\nAna,1,9\nLi,,0\n",
        instances.facility_location(
            {"Köln": 10, "Bonn": 4.5}, {"Ana": {"Köln": 1, "Bonn": 9}, "Li": {"Bonn": 0}}
        ),
    ),
    "set-cover": (
        "element,A,B\né,1e0,x\nf,0,1\nCost,3,2.5\n",
        Covering(
            ["A", "B"],
            Linear().of({"A": 3, "B": 2.5}),
            [Row({"A": 1, "B": 1}, 1, "é"), Row({"B": 1}, 1, "f")],
        ),
    ),
    "knapsack": (
        "item,kg,value,litres\ncapacity,10,,7.5\ntent,5,6,2\ncafé,7,4.5,0\n",
        Packing(
            ["tent", "café"],
            Linear().of({"tent": 6, "café": 4.5}),
            [Row({"tent": 5, "café": 7}, 10, "kg"), Row({"tent": 2}, 7.5, "litres")],
        ),
    ),
}


def workbook(text, edit=lambda sheet: None):
    book = openpyxl.Workbook()
    for line in text.splitlines():
        book.active.append([float(c) if c[:1].isdigit() else c or None for c in line.split(",")])
    edit(book.active)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def each_line(change):
    return lambda text: "".join(change(line) + "\n" for line in text.splitlines())


def numbered(heading):
    def change(text):
        lines = text.splitlines()
        return "".join(f"{at or heading},{line}\n" for at, line in enumerate(lines))

    return change


def markdown(text):
    header, *body = (f"| {line.replace(',', ' | ')} |" for line in text.splitlines())
    return "\n".join([header, "|:--|--:|---|", *body])


def colour_far_away(sheet):
    sheet["XFD1048576"].number_format = "0.0"
    sheet.parent.create_sheet("Empty", 0)["C3"].number_format = "0.0"


def german(text):
    return text.replace(",", ";").replace(".", ",")


WAYS = {
    "plain": str,
    "tabs": lambda text: text.replace(",", "\t").encode("utf-16"),
    "decimal commas": lambda text: german(text).replace("1250", "1.250").encode("cp1252"),
    "declared separator": lambda text: "sep=;\n" + german(text),
    "quoted": each_line(lambda line: '"' + line.replace(",", '" , "') + '"'),
    "title": lambda text: "Our data, as of May\nDate:,2024-05-01\n\n" + text,
    "padded title": lambda text: german("Plan 7,,\n,,\n" + text),
    "empty lines": each_line(lambda line: line + "\r\n\r\n,,"),
    "margins": each_line(lambda line: f", {line} ,,"),
    "names last": each_line(lambda line: ",".join([*line.split(",")[1:], line.split(",")[0]])),
    "numbered": numbered("#"),
    "numbered by pandas": numbered(""),
    "numbered by id": numbered("ID"),
    "lined up with tabs": lambda text: text.replace(",", ",\t"),
    "markdown": markdown,
    "workbook": workbook,
    "workbook with far formats": lambda text: workbook(text, colour_far_away),
    "workbook under a merged year": lambda text: workbook(
        "2024\n" + text, lambda sheet: sheet.merge_cells("A1:C1")
    ),
    "workbook with a title": lambda text: workbook("Plan\n\n" + text, lambda s: s.insert_cols(1)),
}


@pytest.mark.quick_cases(12)
@pytest.mark.parametrize(
    ("layout", "way"),
    [(layout, way) for layout in TABLES for way in WAYS],
)
def test_a_table_reads_the_same_however_it_was_kept(layout, way):
    text, expected = TABLES[layout]
    assert instances.dumps(instances.loads(WAYS[way](text), as_=layout)) == instances.dumps(
        expected
    )


@pytest.mark.parametrize(
    ("layout", "old", "new", "message"),
    [
        ("load-balancing", "3.5", "3 h", r'cell C2 \("render", "Süd"\): expected a number'),
        ("load-balancing", "3.5", "-3", "cell C2 .*must not be negative"),
        ("load-balancing", "3.5", "3,5", 'cell D2: "5" has no heading'),
        ("load-balancing", "3.5", '"3,5"', '"0.25" in cell B4 .* "3,5" in cell C2'),
        ("load-balancing", "3.5", '"3.5', "line 2: a quotation mark"),
        ("load-balancing", "0.25", "", "cell A4 .*no machine can run this job"),
        ("load-balancing", "mail", "render", "cell A4: .* used twice, first in line 2"),
        ("load-balancing", "mail", "", "cell A4: the line has no name"),
        ("load-balancing", "mail", "Total", "cell A4: .* line of sums"),
        ("load-balancing", "Süd", "fast", 'cell C1: the heading "fast" is used twice'),
        ("load-balancing", "job,fast,Süd\n", "", "cell A1: this line looks like data"),
        ("load-balancing", "mail", "Average (h)", "cell A4: .* line of sums"),
        ("load-balancing", "Süd", "Total", "cell C1: .* column of sums"),
        ("set-cover", "element,A,B", "d,x,1", "cell A1: this line looks like data"),
        ("knapsack", "10,,7.5", ",10,7.5", 'cell C2 .* leaves "kg" as the value'),
        ("facility-location", "opening", "Bo", 'add a line named "opening"'),
        ("facility-location", "10,", ",", "cell B2 .*it is empty"),
        ("set-cover", "0,1", "0,2", "cell C3 .*expected 1 or x"),
        ("set-cover", "0,1", "0,0", "cell A3 .*no set holds this element"),
        ("knapsack", ",7.5", ",", "cell D2 .*needs a limit under each column"),
        ("knapsack", "5,6,2", "5,6", "cell D3 .*it is empty"),
    ],
)
def test_a_fault_is_named_by_its_cell(layout, old, new, message):
    with pytest.raises(InputError, match=message):
        instances.loads(TABLES[layout][0].replace(old, new), as_=layout)


@pytest.mark.parametrize("cell", ["1.250", "1,250"])
def test_a_number_that_nothing_decides_is_not_guessed(cell):
    with pytest.raises(InputError, match=r"cell B2 .*may be a decimal or thousands"):
        instances.loads(f"job;m\na;{cell}\n", as_="load-balancing")


@pytest.mark.parametrize(("value", "cause"), [("=1+1", "no stored result"), ("#N/A", "a number")])
def test_a_cell_without_a_value_is_not_taken_for_an_empty_one(value, cause):
    with pytest.raises(InputError, match=f"cell C2.*{cause}"):
        instances.loads(workbook(JOBS.replace("3.5", value)), as_="load-balancing")


def test_a_merged_entry_holds_in_each_of_its_cells():
    data = workbook(JOBS, lambda sheet: sheet.merge_cells("B4:C4"))
    expected = instances.loads(JOBS.replace("0.25,", "0.25,0.25"), as_="load-balancing")
    assert instances.loads(data, as_="load-balancing") == expected


@pytest.mark.parametrize("entry", ["yes", "12", "2,5", "1'250"])
def test_a_merged_entry_may_be_text(entry):
    def merge(sheet):
        sheet["B2"] = entry
        sheet.merge_cells("B2:C2")

    lp = instances.loads(workbook("name,a,b\nv,,", merge), as_="matching")
    assert list(lp.all_variables) == ["v-a", "v-b"]


def test_a_formula_has_the_result_that_the_spreadsheet_shows():
    with (
        zipfile.ZipFile(io.BytesIO(workbook("job,m\na,=0.1+0.2"))) as given,
        zipfile.ZipFile(saved := io.BytesIO(), "w") as out,
    ):
        for name in given.namelist():
            stored = b"</f><v>0.30000000000000004</v>"
            out.writestr(name, re.sub(rb"</f><v ?(/>|></v>)", stored, given.read(name)))
    job = instances.loads(saved.getvalue(), as_="load-balancing").requests[0]
    assert job.strategies.uses[0].load == Fraction(3, 10)


def test_a_name_may_open_with_a_hash():
    cover = instances.loads("element,A,B\n# 1,x,\n# a remark\n# 2,,x\n", as_="set-cover")
    assert cover.arrival_names == ["# 1", "# 2"]


@pytest.mark.parametrize(
    ("layout", "data", "note"),
    [
        ("load-balancing", "job,m,k\na,2,3\nb,4,5\n合計,6,8", 'A4: .*"合計" holds the sums'),
        ("load-balancing", "job,m,k,alle\na,2,3,5\nb,4,5,9", "D1: .* holds each line's sum"),
        ("load-balancing", "job,m,k\nspeed,2,3\nb,4,5", 'A2: .*"speed" is an arrival'),
        ("load-balancing", "job,m,k\n# a,2,3\nb,4,5", 'A2: .*"# a" is an arrival'),
        ("load-balancing", "job,machine,load\na,1,5", 'B1: .*"machine" is a machine'),
        ("load-balancing", "m1,m2\n2,3\n4,5", 'A1: what stands under "m1" is read as the names'),
        ("load-balancing", "job\tm\na\t1.250", '"1.250" in cell B2 is read as a decimal point'),
        ("facility-location", "name,A,demand\nopening,1,0\nc,1,5", '"demand" is a facility'),
        ("knapsack", "item,value,kg\nlimit,,0\ntent,6,5", 'capacity of 0 forbids them: "tent"'),
        ("matching", "name,u\nv,x\nSource: ERP", 'no edge: "Source: ERP"'),
        (
            "load-balancing",
            workbook(JOBS, lambda sheet: sheet.row_dimensions.group(3, hidden=True)),
            "hidden or filtered out, such as row 3",
        ),
    ],
    ids=range(11),
)
def test_what_may_not_be_meant_as_it_is_read_is_told(layout, data, note, caplog):
    instances.loads(TABLES.get(layout, ["name,u\n1,x"])[0], as_=layout)
    assert not caplog.text
    instances.loads(data, as_=layout)
    assert re.search(note, caplog.text)


def test_other_sheets_and_columns_of_remarks_are_said_to_be_ignored(caplog):
    def add_sheet(sheet):
        other = sheet.parent.create_sheet("June")
        for row in (["job", "m", "Notes"], ["a", 1, "late"]):
            other.append(row)

    data = workbook(JOBS, add_sheet)
    assert instances.loads(data, as_="load-balancing") == TABLES["load-balancing"][1]
    assert 'not "June"; --sheet picks another' in caplog.text
    assert list(instances.loads(data, as_="load-balancing", sheet="June").resources) == ["m"]
    assert '"Notes" holds text' in caplog.text


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (JOBS, {}, "this is a table: say what it holds, with --as load-balancing"),
        ("name\tm\nj\t1\n", {}, "this is a table"),
        (workbook(JOBS), {}, "this is a table"),
        (JOBS, {"as_": "knapsak"}, 'did you mean "knapsack"'),
        (workbook(JOBS), {"as_": "knapsack", "sheet": "May"}, '--sheet: there is no sheet "May"'),
        (workbook(JOBS)[:-30], {"as_": "knapsack"}, "the workbook is damaged"),
    ],
    ids=range(6),
)
def test_what_is_missing_is_asked_for(data, options, message):
    with pytest.raises(InputError, match=message):
        instances.loads(data, **options)
