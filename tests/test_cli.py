"""The command, as a user or a script meets it."""

import errno
import json
import os
import signal
import subprocess
import sys
import time

import numpy as np
import pytest
from oracle import catalogue
from support import MOTTA, ROOT, run_json, write_book

import mixsheet
from mixsheet import cli
from mixsheet.cli import watch
from mixsheet.excel import files

COMMAND = [sys.executable, "-m", "mixsheet"]
on_posix = pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")


@pytest.fixture
def source(tmp_path):
    return write_book(tmp_path / "input.xlsx", MOTTA)


def start(*arguments, **environment):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "cwd": ROOT, "env": os.environ | environment}
    return subprocess.Popen([*COMMAND, *map(str, arguments)], **pipes)


def test_solve_writes_beside_the_input_and_prints_a_summary(source, capsys):
    assert cli.main(["solve", str(source)]) == 0
    printed = capsys.readouterr()
    assert "2,224.44" in printed.out
    assert printed.err == ""
    assert sorted(path.name for path in source.parent.iterdir()) == ["input-results.xlsx", "input.xlsx"]


def test_a_file_alone_means_solve_and_json_is_what_python_gives(source, capsys):
    code, printed = run_json(capsys, source)
    output = str(source.with_name("input-results.xlsx"))
    assert (code, printed) == (0, mixsheet.solve(mixsheet.read(source)).to_dict() | {"output": output})


def test_a_folder_gives_results_beside_it(tmp_path, capsys):
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "Products.csv").write_text("Product,Margin,Max sales\nA,2,10\n")
    assert run_json(capsys, "solve", tmp_path / "data")[1]["output"] == str(tmp_path / "data-results.xlsx")


@pytest.mark.parametrize(
    ("products", "command", "code", "status", "written"),
    [
        ([["A", 1, None, 5]], "solve", 0, "optimal", True),
        ([["A", 1, None, None]], "solve", 0, "cvp_only", True),
        ([["A", 1, None, 5]], "check", 0, "valid", False),
        ([["A", "x", None, 5]], "check", 2, "invalid_input", False),
        ([["A", 1, 9, 5]], "solve", 2, "invalid_input", False),
        ([["A", 1, None, 5], ["B", 1, None, None]], "solve", 3, "unbounded", True),
    ],
)
def test_exit_codes(products, command, code, status, written, tmp_path, capsys):
    path = write_book(tmp_path / "a.xlsx", {"Products": [["Product", "Margin", "Min sales", "Max sales"], *products]})
    found, printed = run_json(capsys, command, path)
    assert (found, printed["status"], (tmp_path / "a-results.xlsx").exists()) == (code, status, written)


def test_a_conflict_exits_3_and_the_terminal_says_what_to_change(tmp_path, capsys):
    products = [["Product", "Margin", "Min sales", "Oven"], ["Bread", 1, 100, 0.5], ["Pie", 3, 40, 2]]
    path = write_book(
        tmp_path / "a.xlsx", {"Products": products, "Resources": [["Resource", "Capacity", "Unit"], ["Oven", 120, "h"]]}
    )
    assert cli.main(["solve", str(path)]) == 3
    printed = capsys.readouterr().out
    assert "Orders for Bread and Pie need 130 h of Oven, which has 120 h." in printed
    assert "raise the Capacity of Oven from 120 h to 130 h" in printed
    assert "Resources!B2" in printed


@pytest.mark.parametrize(
    "flags", [["--gap", "5"], ["--time-limit", "0"], ["--solver", "x"], ["--colour"], ["-o", "a.csv"]]
)
def test_a_wrong_command_exits_2_and_still_prints_json(flags, source, capsys):
    code, printed = run_json(capsys, "solve", source, *flags)
    assert (code, printed["messages"][0]["code"]) == (2, "bad_command")


def test_the_input_is_never_written_over(source, capsys):
    before = source.read_bytes()
    assert run_json(capsys, "solve", source, "-o", source)[0] == run_json(capsys, "template", source)[0] == 2
    assert source.read_bytes() == before


def test_a_missing_folder_exits_4(source, capsys):
    assert run_json(capsys, "solve", source, "-o", source.parent / "absent" / "r.xlsx")[0] == 4


@pytest.mark.parametrize(
    ("failure", "code"),
    [(OSError(errno.ENOSPC, "No space left"), 4), (KeyboardInterrupt(), 130), (ZeroDivisionError(), 1)],
)
def test_a_failed_run_leaves_the_last_results_whole(failure, code, source, capsys, monkeypatch):
    def fail(descriptor):
        raise failure

    (results := source.with_name("input-results.xlsx")).write_bytes(b"last week")
    monkeypatch.setattr(files.os, "fsync", fail)
    assert run_json(capsys, "solve", source)[0] == code
    assert (results.read_bytes(), len(list(source.parent.iterdir()))) == (b"last week", 2)


@pytest.mark.parametrize("sign", ["lock file", "refusal"])
def test_results_open_in_excel_get_a_numbered_copy(sign, source, capsys, monkeypatch):
    (results := source.with_name("input-results.xlsx")).write_bytes(b"open")
    replace = os.replace

    def as_on_windows(draft, target):
        if target == results:
            raise PermissionError(errno.EACCES, "in use")
        replace(draft, target)

    if sign == "lock file":
        source.with_name("~$input-results.xlsx").touch()
    else:
        monkeypatch.setattr(files.os, "replace", as_on_windows)
    code, printed = run_json(capsys, "solve", source)
    assert (code, printed["output"], results.read_bytes()) == (
        0,
        str(source.with_name("input-results-2.xlsx")),
        b"open",
    )
    assert printed["messages"][0]["code"] == "output_locked"


@pytest.mark.parametrize("lang", ["en", "pt"])
def test_results_fed_back_are_recognised(lang, source, capsys):
    output = run_json(capsys, "solve", source, "--lang", lang)[1]["output"]
    assert run_json(capsys, "solve", output)[1]["messages"][0]["code"] == "results_workbook"


def test_open_shows_the_results(source, capsys, monkeypatch):
    monkeypatch.setattr(watch, "show", (shown := []).append)
    run_json(capsys, "solve", source, "--open")
    assert shown == [source.with_name("input-results.xlsx")]


def test_help_and_version_load_no_heavy_library():
    script = "import sys, mixsheet.cli; sys.exit(bool({'numpy', 'pandas', 'pulp', 'openpyxl'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", script], cwd=ROOT).returncode == 0
    assert start("--version").communicate()[0].split() == [b"mixsheet", mixsheet.__version__.encode()]


def test_a_console_that_is_not_utf8_gets_the_nearest_letters(tmp_path):
    path = write_book(tmp_path / "a.xlsx", {"Products": [["Product", "Margin", "Max sales"], ["Pão 茶", 1, 5]]})
    process = start("solve", path, PYTHONIOENCODING="ascii")
    assert b"Pao ?" in process.communicate()[0]
    assert process.returncode == 0


@on_posix
def test_watch_outlives_an_error_and_excels_way_of_saving(source):
    def save(margin):
        draft = write_book(
            source.with_name("A1B2"), {"Products": [["Product", "Margin", "Max sales"], ["A", margin, 5]]}
        )
        source.unlink()
        time.sleep(2 * watch.POLL)
        draft.rename(source)
        return json.loads(process.stdout.readline())

    with start("solve", source, "--watch", "--json") as process:
        try:
            assert json.loads(process.stdout.readline())["status"] == "optimal"
            assert save("ask")["status"] == "invalid_input"
            assert save(3)["totals"]["profit"] == 15
        finally:
            process.terminate()
    assert process.returncode == 0


@on_posix
def test_an_interrupt_stops_the_solver_and_leaves_nothing_behind(tmp_path):
    sheets, margin, most, *_ = catalogue(1500, 60)
    fixed = margin * most * np.random.default_rng(1).uniform(0.1, 0.6, len(most))
    sheets["Products"] = [[*row, cost] for row, cost in zip(sheets["Products"], ["Product fixed cost", *fixed])]
    (scratch := tmp_path / "scratch").mkdir()
    with start("solve", write_book(tmp_path / "a.xlsx", sheets), "--gap", "0", TMPDIR=str(scratch)) as process:
        while not any(scratch.glob("*/start.txt")) and process.poll() is None:
            time.sleep(0.05)
        time.sleep(0.5)
        children = subprocess.run(["pgrep", "-P", str(process.pid)], capture_output=True).stdout.split()
        # A shell's background job ignores SIGINT; SIGTERM takes the same path.
        process.send_signal(signal.SIGTERM if signal.getsignal(signal.SIGINT) == signal.SIG_IGN else signal.SIGINT)
        assert b"Traceback" not in process.communicate()[1]
    assert (process.returncode, list(scratch.iterdir()), len(children)) == (130, [], 1)
    with pytest.raises(ProcessLookupError):
        os.kill(int(children[0]), 0)
