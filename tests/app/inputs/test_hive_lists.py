"""A table gives the values that its author meant, or is refused with the cause."""

import io
import random

import numpy as np
import pandas as pd
import pytest

from app.inputs.axes import slider_axes
from app.inputs.hive_lists import read_hive_list
from app.inputs.spreadsheets import LONGEST_CELL, read_sheet
from app.models.paper.headings import PaperHeadings
from app.models.paper.model import LIFESPANS
from app.models.paper.tables import parameters_of
from beehive_core import ParameterError, Params
from beehive_core.evolution import Evolution
from beehive_core.seasons import Seasons

OFFERED = slider_axes(
    [*parameters_of(Params), *parameters_of(Seasons), *parameters_of(Evolution)], LIFESPANS
)
HIVE = {"eps_q": [0.13], "k": [2500]}


def read(content):
    content = content.encode() if isinstance(content, str) else content
    return read_hive_list(read_sheet(content), PaperHeadings(OFFERED))


def values(content):
    return {name: column.tolist() for name, column in read(content).parameters.items()}


def refusal(content):
    with pytest.raises(ParameterError) as error:
        read(content)
    return str(error.value)


@pytest.mark.parametrize("name", OFFERED)
def test_every_name_that_the_page_shows_is_its_parameter(name):
    axis = OFFERED[name]
    spec = axis.spec
    headings = [name, name.upper(), spec.label, spec.label_with_symbol, spec.title(name)]
    if spec.symbol:
        headings += [spec.symbol, f"{spec.symbol} ({spec.label.lower()})"]
    for heading in headings:
        found = values(f"site,{heading}\na,{axis.high}\n")
        assert found == {parameter: [axis.high] for parameter in axis.parameters}, heading


SPELLINGS = {
    "eps_q": [
        *(
            "εq",
            "ϵ_q",
            "𝜀_𝑞",
            "eps.q",
            "# eps_q",
            "#eps_q",
            "epsQ",
            "epsq",
            "epsilon_q",
            "EpsilonQ",
        ),
        *(r"$\varepsilon_q$", r"\epsilon_{\mathrm{q}}", "ε<sub>q</sub>", "eps[q]", "'eps_q'"),
        *("eps_queen", "Queen's altruism", "queen_altruism", "Altruism (queen)", "QueenAltruism"),
        *("X..eps_q", "ï..eps_q", "params.eps_q", "Values[eps_q]", "eps_q\u200b", "ｅｐｓ＿ｑ"),
        *("<U+03B5>_q", "X.U.03B5._q", "QueenÕs altruism", '"eps_q [0,1]"', "eps_q (a.u.)"),
        *("eps_q (-)", "eps_q [0-1]", "eps_q (fraction)", '"Queen\naltruism"', "eps_q:"),
    ],
    "k": [
        "K",
        "$k$",
        "k (bees)",
        "k [#]",
        "k_bees",
        "Capacity (k)",
        "k / bees",
        "carrying.capacity",
    ],
    "w0": [
        "w_0",
        "w₀",
        "w(0)",
        "Initial worker population",
        "initial_workers",
        "Number of starting workers",
    ],
    "lambda_w": [
        *("λw", "lambda.w", "Average worker lifespan", "Worker lifespan (days)", "lambda_w_days"),
        *("Lifespan of workers", "lambda_w (d)", "worker life span", "Mean worker longevity"),
    ],
    "lambda_d": ["Lifespan (drones)", "lambdaD"],
    "u_d": ["ud", "Drone reproduction unit cost", "Fertilisation cost", "u_d (energy per egg)"],
    "t_end": ["$T$", "tEnd", "Simulation time span", "T (time steps)"],
    "years": ["Number of years", "n_years", "years (years)"],
}


@pytest.mark.parametrize(
    ("name", "heading"), [(name, heading) for name in SPELLINGS for heading in SPELLINGS[name]]
)
def test_a_heading_may_be_spelled_as_the_paper_or_a_program_does(name, heading):
    value = OFFERED[name].high
    assert values(f"{heading},u_w\n{value},2\n") == {name: [value], "u_w": [2]}


@pytest.mark.parametrize(
    "heading",
    [
        *("site", "k_measured", "k measured (bees)", "k2", "k_2024", "mean_eps_q", "rest_eps_w"),
        *("on_k", "t", "N", "p", "T (°C)", "Temperature (K)", "Time (s)", "Age (years)", "Δk"),
        *("Queen lifespan", "workers", "μ_w", "k_x", "k_in", "k_ratio", "hive", "Cost (k€)", "k_d"),
    ],
)
def test_another_quantity_is_copied(heading):
    hives = read(f"u_w,{heading}\n2,500\n")
    assert (list(hives.parameters), hives.other_columns) == (["u_w"], [heading])


@pytest.mark.parametrize(
    "heading",
    [
        *(
            "k (thousands)",
            "k_thousands",
            "k x1000",
            "k/1000",
            "k ×10³",
            "k ('000s)",
            "k (Tausend)",
        ),
        *("k (%)", "log k", "log10(k)", "Bees (k)", "1/lambda", "w0 (k)", "lambda_w (weeks)"),
        *("Lifespan (d)", "altruism", "ε", "?_q", "?_w", "e_q", "Îµ_q", "eps.q....", "% eps_q"),
        *("eps_q*", "Generosity (eps_q)", "k.1", "T (years)", "k (measured)"),
        *("Time span (a)", "lambda (1/day)", "lambda_w (per day)", "lambda (d-1)", "lambda_w_wk"),
        *("eq", "?", "ë", "eps_q*100"),
    ],
)
def test_a_heading_with_two_readings_is_refused_by_name(heading):
    assert f"Row 1, column B ({heading}) may be " in refusal(f"u_w,{heading}\n2,500\n")


@pytest.mark.parametrize(
    "header", ["eps_q,ε_q", "k,k", "k,k.1", "Carrying capacity,K", "k,k (thousands)", "λ,lambda_d"]
)
def test_two_columns_for_one_parameter_are_refused(header):
    first, second = header.split(",")
    assert f"column B ({second}) repeats column A ({first})" in refusal(f"{header}\n1,1\n")


@pytest.mark.parametrize(
    "content",
    ["k,log k\n500,2.7", "k,k (sd)\n500,20", "k,altruism\n500,high", "k,T\n500,yes"],
)
def test_a_doubtful_column_is_copied_if_it_cannot_be_the_parameter(content):
    assert values(content) == {"k": [500]}


@pytest.mark.parametrize(
    "content",
    [
        "eps q (%),k\n13,2500",
        "eps_q_pct,k\n13%,2500",
        "Queen altruism in %;k\n13,0;2.500",
        'eps_q, "k"\n0.13, "2,500"',
        '"eps_q" , "k" \n0.13 , 2500 ',
        "eps_q;k;Notes (site, year, queen)\n0,13;2500;ok",
        "eps_q;k;Notes (site, w0, d0, u_w)\n0,13;2500;a, b, c, d",
        "eps_q\tk\tNotes; more, and more\n0,13\t2500\tok",
        "Hives, 2024, north\n\neps_q;k\n0,13;2500",
        "Queen altruism,\n,\neps_q,k\n0.13,2500",
        '"Hives" of 2024\n2024-05-01\n17\neps_q,k\n0.13,2500',
        "Runs with k = 1000\neps_q,k\n0.13,2500",
        "# Columns:\n# eps_q, k, w0\n# k,500\neps_q,k\n# the first\n0.13,2500\n#0.2,3000\n# end",
        "Altruism,Hive\neps_q,k\n0.13,2500",
        "Altruism,\nQueen,k\n0.13,2500",
        "eps_q,k\nQueen altruism,Carrying capacity\n0.13,2500",
        "eps_q,k\n-,bees\n0.13,2500",
        "site,eps_q,k\n,-,-\na,0.13,2500",
        "site,eps_q,k\nname,(share),[bees]\na,0.13,2500",
        "site,eps_q,k,mass\n,,,(kg)\na,0.13,2500,40",
        "eps_q,k\n%,\n13,2500",
        ",%,bees\nsite,eps_q,k\na,13,2500",
        "Hive,Queen altruism (%),Carrying capacity\nid,eps_q,k\na,13,2500",
        "site,Altruism,k\n,Queen,\na,0.13,2500",
        "site;k;eps_q\n;Anzahl;%\na;2.500;13",
        "Queen altruism, 2024\nsite,eps_q,k\na,0.13,2500",
        "site,eps_q,k\n# checked, 1, 2024\na,0.13,2500\n# b,0.2,3000",
        "site,k,eps_q\na,2500,0.13\n\nSource: our notebook, 2024\nNote:,in May",
        "id,site,eps_q,k\n1,a,0.13,2500\n,Total,0.13,2500",
        '"eps_q" "k"\n"1" 0.13 2500',
        '"site"\t"eps_q"\t"k"\t"note"\n"north"\t"Oslo"\t0.13\t2500\t""',
        '"eps_q","k","note"\n"1",0.13,2500,""',
        '"site","eps_q","k"\n"1",0.13,2500,',
        "% eps_q k\n0.13 2500",
        *("ε_q,k\n0.13,2500".encode(name) for name in ("cp1253", "cp932", "cp949", "gbk", "big5")),
        "sep=;;\neps_q;k\n0,13;2500",
        '\ufeff"sep=;",,\r\neps_q;k\r\n0,13;2500',
        "sep=,;\neps_q;k\n0,13;2500",
        "sep=\\t\neps_q\tk\n0.13\t2500",
        "sep=:\neps_q:k\n0.13:2500",
        "| eps_q | k |\n|---|--:|\n| 0.13 | 2500 |",
        "```csv\neps_q,k\n0.13,2500\n```",
        "   eps_q       k\n    0.13    2500\n",
        'eps_q,k\n\'0.13,"=""2500"""',
        "eps_q,k\n0.13,2500\n\nSource: our notebook\nAll in May",
        "eps_q,k\r\n0.13,2500\0\0\r\n\x1a",
        " " * 30_000 + "\neps_q,k\n0.13,2500",
        *("ε_q\tk\n0.13\t2500".encode(name) for name in ("utf-16-le", "utf-16-be", "utf-32")),
    ],
    ids=lambda content: repr(content[-60:]),
)
def test_an_ordinary_table_is_read(content):
    assert values(content) == HIVE


@pytest.mark.parametrize("delimiter", [" ", ",", "\t", ";", ", "])
def test_what_numpy_saves_is_read(delimiter):
    file = io.BytesIO()
    table = np.column_stack([np.arange(0.5, 1.01, 0.01), np.geomspace(100, 1e7, 51)])
    np.savetxt(file, table, delimiter=delimiter, header=f"Trial 2\neps_w{delimiter}k")
    assert values(file.getvalue()) == {"eps_w": [*table[:-1, 0], 1], "k": table[:, 1].tolist()}


def test_what_pandas_prints_is_read():
    table = {"eps_q": [0.13, 0.2], "k": [2500, 3000]}
    assert values(pd.DataFrame(table).to_string()) == table
    assert values(pd.DataFrame(table).to_csv(sep=" ")) == table


def test_a_header_of_two_rows_is_read_as_one():
    hives = read("site,Lifespan (days),,k\n,Worker,Drone,\na,30,20,2500")
    found = {name: column.tolist() for name, column in hives.columns.items()}
    assert found == {"site": ["a"], "lambda_w": [30], "lambda_d": [20], "k": [2500]}


def test_a_point_is_read_in_one_way_throughout_a_file():
    assert values("k\tw0\n25.000\t1.125") == {"k": [25_000], "w0": [1125]}
    assert values("u_q\tw0\n1.125\t1.125") == {"u_q": [1.125], "w0": [1.125]}


def test_quotes_within_a_cell_leave_the_spaces_of_other_cells_alone():
    hives = read('k,note\n500,"a, ""b"""\n500, indented')
    assert hives.columns["note"].tolist() == ['a, "b"', " indented"]


def test_joined_files_and_their_totals_give_each_hive_once():
    hives = read("\ufeffsite,k\na,500\n\ufeffsite,k\n#2,600\nTotal,1100\n")
    assert (hives.columns["site"].tolist(), hives.row_numbers) == (["a", "#2"], [2, 4])
    assert hives.left_out_rows == {"the header again": [3], "totals": [5]}


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (pd.DataFrame(HIVE).to_csv(), "column_A"),
        ("eps_q,k,,\n0.13,2500,,check this", "column_D"),
        ("eps_q;;k\n0,13;7;2500", "column_B"),
    ],
)
def test_a_column_without_a_heading_is_copied_if_nothing_has_slid(content, name):
    assert values(content) == HIVE
    assert list(read(content).unheaded_columns.values()) == [name]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("eps_q,w0,,\n0.13,1,500,,", "Row 2, column C has '500', but no title"),
        ("w0,note,\n1,500,ok", "Row 2, column C has 'ok', but no title"),
        ("w0,,note\n1,500,,", "Row 2, column B has '500', but no title"),
        ("count,k,\n1,500,2500", "Row 2, column C has '2500', but no title"),
        ('"site","w0"\n"a",1,500', "Row 2, column C has '500', but no title"),
        ("id,w0\n1,2,500\n2,3,500", "Row 2, column C has '500', but no title"),
        (",weeks\nsite,lambda_w\na,6", "Row 1, column B (lambda_w): 'weeks' is no unit"),
        (",Lifespan (weeks),\nk,Worker,Drone\n500,6,4", "(Lifespan (weeks) Worker) may be"),
        ("site,lambda_w\na,1 day\nb,30", "Row 2, column B (lambda_w): "),
        ("site,k\na,500\n\nb,\nc,", "Row 4, column B (k): "),
        ("k = 2500\neps_q,eps_w\n0.13,1", "Row 1 has 'k' beside '2500'"),
        ("eps_q w0 d0\n0.1 1 2\n0.2 5", "Row 3 has fewer values than there are headings"),
        ("eps_q,k\n-,thousands\n0.13,250", "Row 2, column B (k): 'thousands' is no unit"),
        ("eps_q,k\n%,Tausend\n13,250", "Row 2, column B (k): 'Tausend' is no unit"),
        ("lambda_w\nyears\n2", "Row 2, column A (lambda_w): 'years' is no unit"),
        ("site,k\na,-\nb,500", "Row 2, column B (k): "),
        ("site,k\na,\nb,500", "not an empty cell"),
        ("k,site\n#N/A,a\n500,b", "Row 2, column A (k): "),
        ("k,site\n500,b\n#WERT!,a", "Row 3, column A (k): "),
        ("k,site\n500,b\n####,a", "Row 3, column A (k): "),
        ("site,k\na,500\n\nb,n/a", "Row 4, column B (k): "),
        ("eps_q,k\nQueen altruism,Size\n0.13,2500", "Row 2, column B (k): "),
        ("k,2500\neps_q,eps_w\n0.13,1", "Row 1 has 'k' beside '2500'"),
        ("eps_q,0.13,0.2\nk,2500,3000", "Give each parameter a column"),
        ("w0;d0\n1.125;5", "'1.125' could mean 1.125 or 1125"),
        ("eps_q (%)\n130", "not '130%'"),
        ('note,k\n"5 frames,500\n"b",600', "Row 2 cannot be read"),
        ('"eps_q,k"\n"0.13,2500"', "numbers under it, and 'eps_q,k' does not"),
        ("<html><table><tr><td>k", "save it as CSV"),
        (f"k,note\n500,{'x' * (LONGEST_CELL + 1)}", "column B has 32,768 characters"),
        (f"k,note\n500,{'x' * 200_000}", "Row 2 has a cell of over 32,767 characters"),
    ],
    ids=lambda text: repr(text[:40]),
)
def test_a_doubtful_table_is_refused_with_the_cause(content, message):
    assert message in refusal(content)


def test_many_columns_of_one_name_each_get_their_own():
    hives = read("k" + ",note" * 10_000 + ",note_7\n500" + ",x" * 10_001)
    assert hives.other_columns[:2] == ["note", "note_2"]
    assert len(hives.other_columns) == 10_001


@pytest.mark.slow
def test_any_text_is_read_or_refused_and_never_crashes():
    pieces = [*',;\t|"\n\r #%(=.', "k", "eps_q", "500", "0.13", "sep=", "-", "é", "\0", "T", "'"]
    chance = random.Random(1)
    outcomes = set()
    for _ in range(3000):
        text = "k" * chance.randrange(2) + "".join(chance.choices(pieces, k=chance.randrange(14)))
        text += chance.choice(["", "\n500"])
        try:
            hives = read(text.encode(chance.choice(["utf-8", "cp1252"])))
        except ParameterError:
            outcomes.add("refused")
        else:
            outcomes.add("read")
            assert all(len(column) == len(hives.row_numbers) for column in hives.columns.values())
    assert outcomes == {"read", "refused"}
