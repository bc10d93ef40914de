import numpy as np
import pytest

from sphaerica._files.tables import parse_table, read_table

SAME_TABLE = {
    "commas": "x,y\n1,2.5\n2,-3.25\n3,1234.5\n",
    "semicolons": "x;y\n1;2,5\n2;-3,25\n3;1234,5\n",
    "declared": "sep=;\nx;y\n1;2,5\n2;-3,25\n3;1.234,5\n",
    "tabs": "x\ty\t\n1\t2,5\t\n2\t−3,25\t\n3\t1 234,5\t\n",
    "spaces": "  x   y\n  1  2.5\n  2 -3.25\n  3 1.2345D+03\n",
    "spaces and decimal commas": "x y\n1,0 2,5\n2,0 -3,25\n3,0 1234,5\n",
    "quoted decimal commas": '"x","y"\n"1","2,5"\n"2","-3,25"\n"3","1234,5"\n',
    "thousands": 'x,y\n1,2.5\n2,-3.25\n3,"1,234.5"\n',
    "title": "Mercury, 1912\n\nx,y\n\n1,2.5\n,\n2,-3.25\n3,1234.5\n\n",
    "padded title": "Mercury;\nNight 3;\n;\n X ; Y \n1;2,5\n2;-3,25\n3;1234,5",
    "title of two words": "Mercury observed\nx y\n1 2.5\n2 -3.25\n3 1234.5\n",
    "commented header": "# made today\n# x y\n1 2.5\n# cloud\n2 -3.25\n3 1234.5 # good\n",
    "units in the header": "x (d)  y [mag]\n1 2.5\n2 -3.25\n3 1234.5\n",
    "a row of units": "x,y\n(d),mag\n1,2.5\n2,-3.25\n3,1234.5\n",
    "markdown": "| x | y |\n|---|---|\n| 1 | 2.5 |\n| 2 | -3.25 |\n| 3 | 1234.5 |\n",
    "remarks": 'note,x,y\n"thin\ncloud, wind",1,2.5\n,2,-3.25\n5" seeing,3,1234.5\n',
    "header again": "x,y\n1,2.5\nx,y\n2,-3.25\n3,1234.5\n",
    "footnote": "x,y\n1,2.5\n2,-3.25\n3,1234.5\nSource: the almanac\n",
    "total": "star,x,y\nA,1,2.5\nB,2,-3.25\nC,3,1234.5\nTotal,6,1233.75\n",
    "fenced": "```csv\nx,y\n1,2.5\n2,-3.25\n3,1234.5\n```\n",
    "wide spaces": "star name   x   y\nalpha Cen   1   2.5\nbeta Cen   2   -3.25\nSun   3   1234.5\n",
}


@pytest.mark.parametrize("wanted", [(), ("x", "y", "a")])
@pytest.mark.parametrize("text", SAME_TABLE.values(), ids=SAME_TABLE)
def test_every_layout_reads_alike(text, wanted):
    table = parse_table(text, "t", wanted)
    assert table.numbers("x").tolist() == [1, 2, 3]
    assert table.numbers("y").tolist() == [2.5, -3.25, 1234.5]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1250"])
def test_encodings(tmp_path, encoding):
    (path := tmp_path / "t.csv").write_bytes("Długość;kąt\r\n1,5;10°30'\r\n".encode(encoding))
    table = read_table(path, ["długość"])
    assert (table.numbers("długość")[0], table.numbers("KĄT")[0]) == (1.5, 10.5)


@pytest.mark.parametrize(
    "cell",
    ["-0:30:36", "-00 30 36", "−0°30′36″", "-0d30m36s", "-0h30m36,0s", "-0°30.6", "-30'36\".0", "-0.51°"],
)
def test_sexagesimal_cells(cell):
    assert parse_table(f"n;angle\n1;{cell}\n", "t").numbers("angle")[0] == -0.51


def test_missing_values_keep_their_rows():
    table = parse_table("x,y\nNA,n/a\n1,\n\n#N/A,3\n4\n5,6\n7,8\n", "t", ["y"])
    assert table.lines == [2, 3, 5, 6, 7, 8]
    assert np.isnan(table.numbers("y")).tolist() == [True, True, False, True, False, False]


def test_a_short_row_between_spaces_is_not_guessed_at():
    table = parse_table("x y z\n1 2 3\n4   6\n7 8 9\n", "t")
    assert np.isnan(table.numbers("y")[1])
    assert "row 3 has 2 of 3 cells" in table.notes[0]


def test_a_row_of_totals_is_left_out_aloud():
    assert "row 5 is left out as a total" in parse_table(SAME_TABLE["total"], "t").notes[0]


def test_no_header():
    assert parse_table("1 2\n3 4\n", "t").numbers("col2").tolist() == [2, 4]


def test_one_column_with_decimal_commas():
    assert parse_table("y\n1,5\n2,25\n", "t").numbers("y").tolist() == [1.5, 2.25]


def test_case_tells_columns_apart_only_when_it_must():
    table = parse_table("t,T\n1,2\n", "t")
    assert (table.numbers("t")[0], table.numbers("T")[0]) == (1, 2)


def test_a_doubtful_comma_is_settled_by_the_table_or_the_user():
    assert parse_table("x\ty\n0,5\t1,234\n", "t").numbers("y")[0] == 1.234
    assert parse_table("x\ty\n0.5\t1,234\n", "t").numbers("y")[0] == 1234
    assert parse_table("x\ty\n1\t1,234\n", "t", decimal=".").numbers("y")[0] == 1234


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Title\nx,Y\n1,2\n\n2,3O\n", "t, row 5, column Y: '3O' is not a number"),
        ("x,y\nab,cd\n1,2\n2,3\n", "row 2, column y: 'cd'"),
        ("x,y\n1,2\nab,cd\n2,3\n4,5\n", "row 3, column y: 'cd'"),
        ("x,y\n1,inf\n", "row 2, column y"),
        ("x,y\n1,1e999\n", "too large"),
        ("x,y\n1,1_0\n", "not a number"),
        ("x,y\n1,10:61:00\n", "60 or more"),
        ("x,y\n1,5,2,5\n", "row 2: 4 cells under a header of 2; a decimal comma"),
        ("x\ty\n1\t1,234\n", "--decimal"),
        ("x;y\n0,5;1.234\n", "--decimal"),
        ("x,z\n1,2\n", "no column y; it has x, z"),
        ("y,y\n1,2\n", "columns 1 and 2"),
        ("x,y\n", "no rows of numbers"),
        (" \n", "is empty"),
    ],
)
def test_what_cannot_be_read_is_named(text, message):
    with pytest.raises(ValueError, match=message):
        parse_table(text, "t", ["x", "y"]).numbers("y")


@pytest.mark.parametrize("wanted", [(), ("y", "B0", "B1", "x")])
@pytest.mark.parametrize(("name", "count", "first"), [("Longley", 16, 60323), ("Norris", 36, 0.1)])
def test_the_files_of_nist_as_they_come(shared, name, count, first, wanted):
    y = read_table(shared(f"reference/nist/{name}.dat"), wanted).numbers("y")
    assert (len(y), y[0]) == (count, first)
