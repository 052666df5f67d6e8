"""The command line's grammar."""

import argparse
import math
import os
from collections.abc import Callable
from pathlib import Path
from typing import NoReturn

from mixsheet import __version__
from mixsheet.common.defaults import GAP, SAMPLES, SOLVERS, TIME_LIMIT, TRIALS
from mixsheet.i18n import LANGUAGES, N_, _, number, percent
from mixsheet.messages import NOWHERE, Code, refusal

COMMANDS = ("solve", "check", "template", "import")


# What argparse says in English.
_PHRASES = (
    N_("the following arguments are required"),
    N_("unrecognized arguments"),
    N_("expected one argument"),
    N_("invalid choice"),
    N_("choose from"),
    N_("argument -"),
    N_("usage:"),
    N_("positional arguments:"),
    N_("options:"),
    N_("show this help message and exit"),
    N_("show program's version number and exit"),
)


def _translated(text: str) -> str:
    for phrase in _PHRASES:
        text = text.replace(phrase, _(phrase))
    return text


class _Parser(argparse.ArgumentParser):
    def format_help(self) -> str:
        return _translated(super().format_help())

    def error(self, message: str) -> NoReturn:
        message = _translated(message)
        raise refusal(
            Code.BAD_COMMAND, NOWHERE, _("The command is not right ({}). For help: {} --help", message, self.prog)
        )


def _within(convert: Callable[[str], float], holds: Callable[[float], bool], wanted: str) -> Callable[[str], float]:
    def read(text: str) -> float:
        try:
            if holds(value := convert(text)):
                return value
        except ValueError:
            pass
        raise argparse.ArgumentTypeError(_("“{}” is not {}", text, wanted))

    return read


def _decimal(text: str) -> float:
    return float(text.replace(",", "."))


def _share(text: str) -> float:
    return _decimal(text.removesuffix("%")) / (100 if text.endswith("%") else 1)


def language_in(arguments: list[str]) -> str | None:
    """Needed before parsing, so that help and errors are in that language."""
    given = [
        b if a == "--lang" else a.removeprefix("--lang=")
        for a, b in zip(arguments, [*arguments[1:], ""])
        if a.startswith("--lang")
    ]
    return next((code for code in given if code in LANGUAGES), None)


def parse(arguments: list[str]) -> argparse.Namespace:
    parser = _Parser(
        "mixsheet",
        description=_("Find the most profitable product mix from an Excel workbook."),
        epilog=_("To start: mixsheet template --sample bakery, then mixsheet solve mixsheet.xlsx"),
    )
    parser.add_argument("--version", action="version", version=f"mixsheet {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="{" + ",".join(COMMANDS) + "}")
    purposes = (
        _("find the best mix and write the results workbook"),
        _("read and check a workbook without solving it"),
        _("write a workbook to fill in, or a sample"),
        _("turn an Excel Solver model into a filled template"),
    )
    solve, check, template, bring = (
        commands.add_parser(name, help=text, description=text, allow_abbrev=False)
        for name, text in zip(COMMANDS, purposes)
    )
    for command in (solve, check, bring):
        command.add_argument("input", type=Path, help=_("the workbook"))
    template.add_argument("output", type=Path, nargs="?", help=_("the workbook to write"))
    for command in (solve, bring):
        command.add_argument("-o", "--output", type=Path, help=_("the workbook to write"))
    for command in (solve, check, template, bring):
        command.add_argument("--lang", choices=LANGUAGES, help=_("the language of workbooks and messages"))
        command.add_argument("--json", action="store_true", help=_("print one JSON object instead of text"))
    seconds = _within(_decimal, lambda value: 0 < value < math.inf, _("a number of seconds above 0"))
    solve.add_argument(
        "--time-limit",
        type=seconds,
        metavar="SECONDS",
        help=_("for each search and for the simulation; {} unless the problem is linear", number(TIME_LIMIT)),
    )
    gap = _within(_share, lambda value: 0 <= value < 1, _("a share such as 0.5% or 0.005"))
    solve.add_argument(
        "--gap",
        type=gap,
        default=GAP,
        help=_("stop once proven this close to the best; default {}", percent(GAP)).replace("%", "%%"),
    )
    solve.add_argument("--solver", choices=SOLVERS, default=SOLVERS[0], help=_("default {}", SOLVERS[0]))
    trials = _within(int, lambda value: value > 0, _("a whole number above 0"))
    solve.add_argument(
        "--trials",
        type=trials,
        default=TRIALS,
        metavar="N",
        help=_("trials of the simulation; default {}", number(TRIALS)),
    )
    seed = _within(int, lambda value: value >= 0, _("a whole number, 0 or more"))
    solve.add_argument("--seed", type=seed, default=0, metavar="N", help=_("the same seed gives the same trials"))
    solve.add_argument("--open", action="store_true", help=_("show the results when they are written"))
    solve.add_argument("--watch", action="store_true", help=_("solve again each time the workbook is saved"))
    template.add_argument("--full", action="store_true", help=_("include every sheet and column"))
    template.add_argument("--sample", choices=SAMPLES, help=_("fill it with this sample"))
    bring.add_argument("--sheet", metavar="NAME", help=_("the sheet whose model to import"))
    if (
        arguments
        and arguments[0] not in COMMANDS
        and any(sign in arguments[0] for sign in "./\\") | os.path.exists(arguments[0])
    ):
        arguments = ["solve", *arguments]  # a file dropped on the program
    if not arguments:
        parser.print_help()
    return parser.parse_args(arguments)
