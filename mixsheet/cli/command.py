"""The `mixsheet` command: runs one command and turns its outcome into output and an exit code."""

import argparse
import gc
import io
import json
import os
import signal
import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

import mixsheet
from mixsheet.cli import terminal, watch
from mixsheet.cli.arguments import language_in, parse
from mixsheet.excel import files
from mixsheet.i18n import _, language, number, speak, use_language
from mixsheet.messages import Code, InputError, Message, OutputError, SolverError
from mixsheet.messages.progress import Stage, announce, listening

OK, FAULT, BAD_INPUT, NO_PLAN, NOT_WRITTEN, INTERRUPTED = 0, 1, 2, 3, 4, 130


@dataclass
class Outcome:
    code: int
    status: str
    text: str = ""
    messages: list[Message] = field(default_factory=list)
    output: Path | None = None
    data: dict[str, Any] = field(default_factory=dict)


def _said(level: str, code: str, text: str) -> Message:
    return Message(level, code, None, None, text)


def _read(options: argparse.Namespace) -> "mixsheet.Problem":
    announce(Stage.READ)
    problem = mixsheet.read(options.input, lang=options.lang)
    speak(problem.settings.language)
    return problem


def _solve(options: argparse.Namespace) -> Outcome:
    target = options.output or files.beside(options.input, "-results")
    files.check_target(target, options.input)
    problem = _read(options)
    result = mixsheet.solve(
        problem,
        solver=options.solver,
        time_limit=options.time_limit,
        gap=options.gap,
        trials=options.trials,
        seed=options.seed,
    )
    code = OK if result.answer.is_optimised or result.status == "cvp_only" else NO_PLAN
    outcome = Outcome(code, result.status, terminal.summary(result), list(result.messages))
    announce(Stage.WRITE)
    try:
        outcome.output = mixsheet.write_report(result, target)
    except OutputError as error:
        outcome.code = NOT_WRITTEN
        outcome.messages.append(_said("error", Code.NOT_WRITTEN, str(error)))
    outcome.data = result.to_dict() if options.json else {}
    if outcome.output is None:
        return outcome
    if outcome.output != target:
        text = _("“{}” is open in another program, so the results went to “{}”.", target.name, outcome.output.name)
        outcome.messages.append(_said("warning", Code.OUTPUT_LOCKED, text))
    outcome.text += "\n\n" + _("Results: {}", outcome.output)
    if options.open:
        try:
            watch.show(outcome.output)
        except OSError:
            outcome.messages.append(
                _said(
                    "warning", Code.NOT_OPENED, _("No program was found to show the results. Open the file yourself.")
                )
            )
    return outcome


def _check(options: argparse.Namespace) -> Outcome:
    from mixsheet.results.pipeline import check_bounds

    problem = _read(options)
    check_bounds(problem)
    text = _("No errors. Products: {}. Resources: {}.", number(len(problem.products)), number(len(problem.resources)))
    text = f"{terminal.inputs_text(problem.inputs)}\n\n{text}"
    return Outcome(OK, "valid", text, list(problem.messages), data={"inputs": problem.inputs.to_dict()})


def _template(options: argparse.Namespace) -> Outcome:
    from mixsheet.inputs.template.samples import sample
    from mixsheet.inputs.template.workbook import render

    content = render(sample(options.sample) if options.sample else None, options.full)
    path = files.create_file(options.output or Path("mixsheet.xlsx"), content)
    next_step = (
        _('Next: mixsheet solve "{}"', path) if options.sample else _('Fill it in, then run: mixsheet solve "{}"', path)
    )
    return Outcome(OK, "written", f"{_('Wrote {}.', path)} {next_step}", output=path)


def _import(options: argparse.Namespace) -> Outcome:
    from mixsheet.inputs.solver_import import import_model

    target = options.output or files.beside(options.input, "-mixsheet")
    files.check_target(target, options.input)
    content, messages = import_model(options.input, options.sheet)
    path = files.create_file(target, content)
    return Outcome(OK, "written", _("Wrote {}.", path) + " " + _('Next: mixsheet solve "{}"', path), messages, path)


def _attempt(work: Callable[[], Outcome]) -> Outcome:
    progress = terminal.ProgressLine()
    try:
        with listening(progress):
            return work()
    except InputError as error:
        speak(error.language)
        return Outcome(BAD_INPUT, "invalid_input", messages=error.messages)
    except OutputError as error:
        return Outcome(NOT_WRITTEN, "error", messages=[_said("error", Code.NOT_WRITTEN, str(error))])
    except KeyboardInterrupt:
        return Outcome(
            INTERRUPTED,
            "error",
            messages=[_said("error", Code.INTERRUPTED, _("Stopped. Earlier results are as they were."))],
        )
    except Exception as error:
        if os.environ.get("MIXSHEET_DEBUG"):
            traceback.print_exc()
        return Outcome(FAULT, "error", messages=[_said("error", Code.FAULT, _failure(error))])
    finally:
        progress.clear()


def _failure(error: Exception) -> str:
    if isinstance(error, ImportError):
        return _("A library that mixsheet needs would not load ({}). Install mixsheet again.", error)
    reason = str(error) if isinstance(error, SolverError) else f"{type(error).__name__}: {error}."
    return _(
        "mixsheet failed, and wrote nothing. {} Try --solver highs, and please report this with the workbook.", reason
    )


def _tell(outcome: Outcome, as_json: bool) -> int:
    terminal.show_messages(outcome.messages)
    if as_json:
        output, messages = outcome.output and str(outcome.output), [asdict(message) for message in outcome.messages]
        print(
            json.dumps(
                {"status": outcome.status, **outcome.data, "output": output, "messages": messages}, allow_nan=False
            ),
            flush=True,
        )
    elif outcome.text:
        print(outcome.text, flush=True)
    return outcome.code


def _watch(options: argparse.Namespace) -> int:
    with suppress(KeyboardInterrupt):
        for _save in watch.saves(options.input):
            outcome = _attempt(lambda: _solve(options))
            if outcome.code == INTERRUPTED:
                break
            _tell(outcome, options.json)
            gc.collect()
            print(_("Watching {} for the next save. Press Ctrl-C to stop.", options.input), file=sys.stderr, flush=True)
    return OK


def main(arguments: list[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    with use_language(language_in(arguments) or language()):
        try:
            options = parse(arguments)
        except InputError as error:
            return _tell(Outcome(BAD_INPUT, "invalid_input", messages=error.messages), "--json" in arguments)
        if options.command == "solve" and options.watch:
            return _watch(options)
        command = {"solve": _solve, "check": _check, "template": _template, "import": _import}[options.command]
        return _tell(_attempt(lambda: command(options)), options.json)


def run() -> None:
    """The program's entry point, which alone may change how the process behaves."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=terminal.NEAREST)  # a console that is not UTF-8 must not stop the run
    # These signals then unwind like Ctrl-C, which stops the solver and removes its files.
    for name in ("SIGTERM", "SIGHUP", "SIGBREAK"):
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) != signal.SIG_IGN:
            signal.signal(getattr(signal, name), signal.default_int_handler)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # idle BLAS threads would take a core from the solver
    gc.set_threshold(200_000, 50, 100)
    try:
        code = main()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        code = OK
    if code == INTERRUPTED:  # a solver thread that cannot be interrupted must not hold up the exit
        sys.stderr.flush()
        os._exit(code)
    gc.freeze()
    sys.exit(code)
