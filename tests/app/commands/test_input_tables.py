"""What a command writes and says for a user's table: her text survives, and nothing is silent."""

import codecs
import csv
import io
import re
import tracemalloc
from pathlib import Path

import numpy as np
import pytest

from app.results.exports import DataTable
from tests.live import ROOT
from tests.released.product import exit_code

NAMES = {
    "cp1250": ["Łódź", "Gdańsk", "Wrocław", "Győr", "Třebíč"],
    "cp1251": ["Москва", "Улей 1", "Київ"],
    "cp932": ["東京", "表示ソ", "ミツバチ", "田中"],
    "gbk": ["北京"],
    "cp949": ["서울"],
    "cp1253": ["Αθήνα"],
    "cp1254": ["Muğla", "Eskişehir"],
}


def sheet_of(notes):
    file = io.StringIO()
    csv.writer(file).writerows([["note", "k"], *([note, 2500] for note in notes)])
    return file.getvalue()


def notes_in(text):
    return [row[0] for row in csv.reader(io.StringIO(text, newline=""))][1:]


@pytest.mark.parametrize(
    "content",
    ["ε_q,k\n0.13,2500", "Queen altruism,k\n0.13,2500", "eps q (%),k\n13,2500"],
)
def test_a_parameter_from_the_file_changes_the_result(run, content):
    table, _ = run("sweep", hives=content)
    assert table.total[0] == pytest.approx(6916.10, abs=0.005)


def test_the_summary_says_how_the_file_was_read(run):
    content = "Trial 2\nsite,ε_q,λ,k_measured,\n,%,days,bees,\na,0.5,30.5,2500,moved\n"
    assert run("sweep", hives=content)[1].splitlines() == [
        "Read 1 hive. From the file: eps_q ('ε_q', in percent), lambda_w and lambda_d ('λ'). "
        "Flags and defaults give the rest.",
        "No value in column B (ε_q) is over 1%. If they are shares from 0 to 1, remove the percent "
        "from the heading or the units.",
        "Copied, but no parameter of this model: 'site', 'column_E', "
        "'k_measured' (did you mean k?).",
        "Columns with values but no heading are copied: E as column_E.",
        "Left out row 1 (above the header).",
        "Left out row 3 (units).",
    ]


def test_a_long_list_of_columns_keeps_its_hints(run):
    _, messages = run("sweep", hives="k" + ",note" * 50 + ",lamda_w\n500" + ",1" * 51)
    assert "model: 'lamda_w' (did you mean lambda_w?), 'note', " in messages
    assert "and 31 more." in messages


@pytest.mark.parametrize(
    ("encoding", "name"), [(encoding, name) for encoding in NAMES for name in NAMES[encoding]]
)
def test_text_in_an_unknown_code_page_keeps_its_bytes(run, encoding, name):
    _, messages = run("sweep -o out.csv", hives=sheet_of([name]).encode(encoding))
    assert notes_in(Path("out.csv").read_bytes().decode(encoding)) == [name]
    assert "the output keeps its encoding" in messages


@pytest.mark.parametrize("encoding", ["cp1250", "cp1251", "cp932"])
def test_an_npz_has_the_names_themselves(run, encoding):
    _, messages = run("sweep -o out.npz", hives=sheet_of(NAMES[encoding]).encode(encoding))
    assert np.load("out.npz")["note"].tolist() == NAMES[encoding]
    assert f"was read as {encoding}" in messages


@pytest.mark.parametrize(
    ("name", "encoding", "flags"),
    [
        ("Łódź", "utf-8", ""),
        ("Łódź", "utf-16", ""),
        ("Łódź", "cp1250", "--encoding windows-1250"),
        *((name, "cp1252", "") for name in ("Zürich", "España", "São Paulo", "Besançon", "25 °C")),
    ],
)
def test_text_in_a_known_encoding_becomes_utf8_with_a_byte_order_mark(run, name, encoding, flags):
    run(f"sweep {flags} -o out.csv", hives=sheet_of([name]).encode(encoding))
    content = Path("out.csv").read_bytes()
    assert content.startswith(codecs.BOM_UTF8 + b"note,")
    assert notes_in(content.decode("utf-8-sig")) == [name]


def test_a_greek_letter_is_found_in_japanese_excels_csv(run):
    run("sweep -o out.npz", hives="場所,ε_q\n東京,0.13\n".encode("cp932"))
    assert np.load("out.npz")["eps_q"].tolist() == [0.13]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--encoding polish -i hives.csv", "'polish' is no encoding"),
        ("--encoding utf-8 -i hives.csv", "The file is not in utf-8"),
        ("--encoding cp1250", "it needs --input"),
    ],
)
@pytest.mark.parametrize("command", ["sweep", "seasons"])
def test_a_wrong_encoding_is_explained(run, command, flags, message):
    Path("hives.csv").write_bytes(sheet_of(["Łódź"]).encode("cp1250"))
    assert message in run(f"{command} {flags}", code=2)[1]


def test_a_formula_stays_text_and_a_number_stays_a_number(run):
    formulas = ["=1+1", "+A1", "-1+2", "@SUM(A1)", " =1", "-x"]
    others = ["-3", "+1.5", "-0,5", "-1e-05", "-12 %", "-inf", "-", "a=b", " padded ", "007"]
    run("sweep -o once.csv", hives=sheet_of(formulas + others).replace("note", "=note"))
    run("sweep -i once.csv -o twice.csv")
    for name in "once.csv", "twice.csv":
        text = Path(name).read_bytes().decode("ascii")
        assert text.startswith("'=note,")
        assert notes_in(text) == [f"'{formula}" for formula in formulas] + others
    run("sweep -i hives.csv -o out.npz")
    assert np.load("out.npz")["=note"].tolist() == formulas + others


def test_standard_output_gains_no_byte_order_mark(run, capsys):
    Path("hives.csv").write_bytes(sheet_of(["Łódź", "=1+1"]).encode())
    assert exit_code(["sweep", "-i", "hives.csv", "-o", "-"]) == 0
    output = capsys.readouterr().out
    assert output.startswith("note,")
    assert notes_in(output) == ["Łódź", "=1+1"]


@pytest.mark.slow
def test_one_long_note_takes_little_memory_in_an_npz():
    notes = np.array(["é" * 2000, *["short"] * 20_000], dtype=object)
    tracemalloc.start()
    (content,) = DataTable(columns={"note": notes}, scalars={}).content("npz")
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 20e6  # padded, the column has 160 MB
    assert np.load(io.BytesIO(content))["note"].tolist() == notes.tolist()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (sheet_of(["x" * 20_000, *["a"] * 15_000]), "1.2 GB to load. Write a .csv file"),
        (f"k,{'é' * 32_767}\n500,a", "too long for NPZ"),
    ],
    ids=["note", "heading"],
)
def test_an_npz_out_of_proportion_is_refused_before_any_work(run, content, message):
    _, messages = run("sweep -o out.npz", hives=content, code=2)
    assert message in messages
    assert "Read " not in messages
    assert [path.name for path in Path().iterdir()] == ["hives.csv"]
    run("sweep -i hives.csv -o out.csv")


def test_the_manuals_example_is_what_the_command_prints(run):
    manual = (ROOT / "docs/tables.md").read_text()
    example = re.search(r"\$ cat hives.csv\n(.*)\$ beehive (.*?)\n(.*?)```", manual, re.DOTALL)
    content, command, printed = example.groups()
    Path("hives.csv").write_text(content)
    assert run(command)[1] == printed
