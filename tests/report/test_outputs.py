"""The workbook and JUnit, users' text in every output, and files that cannot be written."""

import csv
import io
import json
import re
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from openpyxl import load_workbook

from gtemlab.config.errors import InputError
from gtemlab.report import outputs, workbook
from gtemlab.report.data import as_csv
from gtemlab.report.junit import as_junit
from gtemlab.report.outputs import write_outputs
from gtemlab.runs.journal import Event
from gtemlab.runs.results import Check, Column, Figure, Outcome, Series, Verdict, View
from gtemlab.runs.summary import Equipment
from gtemlab.runs.table import Table
from tests.report.samples import STARTED, Page, pdf_pages, run_of, shielding

FILES = {"1-result.csv", "results.json", "junit.xml", "report.html", "report.pdf", "results.xlsx"}


def test_the_workbook_has_numbers_as_numbers(written):
    book = load_workbook(written / "results.xlsx")
    rows = list(book["1-result"].values)
    assert rows[0][:3] == ("frequency_hz", "shielding_db", "noise_limited")
    assert rows[1][:3] == (5e6, 121.234567, True) and rows[1][2] is True
    assert rows[3][:3] == (400e6, None, False)
    summary = list(book["Summary"].values)
    assert ("Serial or lot number", "00417") in summary and ("Worst margin (dB)", -2.5) in summary
    assert summary[1][1].startswith("SIMULATED")
    assert book["Events"].max_row == 5


def test_a_sheet_past_the_limit_says_so_and_keeps_the_worst_row(tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "MOST_ROWS", 100)
    shielding_db = np.full(5000, 110.0)
    shielding_db[4321] = 60
    run = run_of(shielding(np.arange(1, 5001) * 1e5, shielding_db))
    (path := tmp_path / "a.xlsx").write_bytes(workbook.as_workbook(run))
    book = load_workbook(path)
    rows = list(book["1-result (part)"].values)
    assert len(rows) <= 101 and (432.2e6, 60) in [row[:2] for row in rows]
    assert (
        "of 5,000 rows. All are in 1-result.csv" in dict(book["Summary"].values)["Sheet cut short"]
    )


def test_table_names_that_excel_would_refuse_get_sheets(tmp_path):
    names = ["a" * 40, "a" * 41, "A" * 40, "x[1]"]
    run = run_of(
        Outcome(Verdict.DONE, tables={n: Table({"v": [at]}) for at, n in enumerate(names)})
    )
    (path := tmp_path / "a.xlsx").write_bytes(workbook.as_workbook(run))
    assert [sheet["A2"].value for sheet in load_workbook(path).worksheets[1:]] == [0, 1, 2, 3]


def test_junit_is_green_only_for_pass_and_done():
    root = ElementTree.fromstring(as_junit(run_of(*(Outcome(v, "Why.") for v in Verdict))))
    found = {v.value: case[0].tag for v, case in zip(Verdict, root.iter("testcase"), strict=True)}
    assert found == {
        "done": "system-out",
        "pass": "system-out",
        "inconclusive": "failure",
        "fail": "failure",
        "aborted": "error",
        "error": "error",
    }
    assert [root[0].get(key) for key in ("tests", "failures", "errors")] == ["6", "2", "2"]


def named_everywhere(name):
    table = Table({"frequency_hz": [1e6, 2e6], "gain_db": [1.0, 2.0], "port": name})
    outcome = Outcome(
        Verdict.FAIL,
        name,
        {"result": table},
        [View(name, "result", [Column("port", name)], name)],
        [Figure(name, "result", name, [Series("gain_db", name)], x_label=name)],
        [Check(name, False, name)],
        {name: name},
        [name],
    )
    report = dict.fromkeys(("laboratory", "address", "number", "customer", "approver"), name)
    plan = {"title": name, "operator": name, "dut": {"model": name}, "report": report}
    equipment, events = [Equipment(name, name, name, None)], [Event(STARTED, 1, "notice", name)]
    return run_of(outcome, plan=plan, equipment=equipment, events=events)


@pytest.mark.parametrize(
    "name",
    [
        "<script>",
        '</script><img src=x a="b">',
        "=1+1",
        "{=1+1}",
        '#import "x": *',
        "$a_b$ @c \\ ] // {{ 7*7 }}",
        "&amp; ]]> <r>a</r>",
    ],
)
def test_a_name_stays_text_in_every_output(tmp_path, name):
    write_outputs(named_everywhere(name), tmp_path)
    page = Page(tmp_path / "report.html")
    assert f"Model {name} " in page.text
    assert [tag for tag, _ in page.tags if tag in ("script", "img")] == ["script"] * 2
    assert f"Model {name} " in pdf_pages(tmp_path / "report.pdf")[0]
    book = load_workbook(tmp_path / "results.xlsx")
    assert book["1-result"]["C2"].value == name
    assert all(cell.data_type != "f" for sheet in book for row in sheet for cell in row)
    assert ElementTree.parse(tmp_path / "junit.xml").getroot().get("name") == name
    assert json.loads((tmp_path / "results.json").read_bytes())["dut"]["model"] == name
    for file in ("1-result.csv", "events.csv"):
        rows = list(csv.reader((tmp_path / file).read_text(encoding="utf-8").splitlines()))
        assert rows[1][-1] == ("'=1+1" if name == "=1+1" else name)


def test_control_characters_from_an_instrument_spoil_no_file(tmp_path):
    run = run_of(Outcome(Verdict.ERROR, "a\x00\x1b\udcffb"), notices=["c\x07d"])
    write_outputs(run, tmp_path)
    failure = ElementTree.parse(tmp_path / "junit.xml").find(".//error")
    assert failure.text == "a\ufffd\ufffd\ufffdb"
    assert dict(load_workbook(tmp_path / "results.xlsx")["Summary"].values)["Notice"] == "c\ufffdd"


def test_a_locked_workbook_is_named_and_loses_nothing_else(tmp_path, monkeypatch):
    (tmp_path / "results.xlsx").write_bytes(b"old")
    (tmp_path / "1-result.csv").mkdir()
    move = Path.replace

    def as_on_windows(draft, target):
        if target.name == "results.xlsx":
            raise PermissionError(13, "Access is denied")
        return move(draft, target)

    monkeypatch.setattr(Path, "replace", as_on_windows)
    with pytest.raises(InputError) as raised:
        write_outputs(run_of(shielding([1e6], [104])), tmp_path)
    first, second = map(str, raised.value.problems)
    assert "1-result.csv: this cannot be written" in first
    assert re.search(r"results\.xlsx: .*Access is denied.*out of date\. Close it", second)
    assert {path.name for path in tmp_path.iterdir()} == FILES
    assert (tmp_path / "results.xlsx").read_bytes() == b"old"


def test_a_defect_in_one_output_is_raised_after_the_others_are_written(tmp_path, monkeypatch):
    monkeypatch.setattr(outputs, "_pdf", lambda document, warn: 1 / 0)
    with pytest.raises(RuntimeError, match=r"report\.pdf: division by zero"):
        write_outputs(run_of(shielding([1e6], [104])), tmp_path)
    assert {path.name for path in tmp_path.iterdir()} == FILES - {"report.pdf"}


def test_views_and_figures_of_tables_not_yet_measured_are_left_out(tmp_path):
    write_outputs(run_of(replace(shielding([1e6], [104]), tables={"result": Table()})), tmp_path)
    assert not re.search("Figure 1|Table 1", Page(tmp_path / "report.html").text)


@pytest.mark.parametrize(
    ("values", "cells"),
    [
        (["a,b", 'c"d', "e\rf", "g\nh", "", "100 %s"], None),
        (["=A1", " +1", "-x", "@y", "\t=1"], ["'=A1", "' +1", "'-x", "'@y", "'\t=1"]),
        ([-1 / 3, 0.0], ["-0.3333333", "0"]),
        ([1000000000.25, 3e7], ["1000000000.25", "30000000"]),
        ([np.nan, 1.5, 123456789.5], ["", "1.5", "123456789.5"]),
        ([True, False], ["true", "false"]),
        ([-3, 12], ["-3", "12"]),
    ],
)
def test_a_csv_reads_back(values, cells):
    rows = list(csv.reader(io.StringIO(as_csv(Table({"value": values})), newline="")))
    assert rows == [["value"], *([cell] for cell in cells or values)]
