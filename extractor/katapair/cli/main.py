"""The `katapair` command: finding a subcommand, and how a run ends."""

import gc
import importlib
import logging
import os
import signal
import sys
from typing import NoReturn

import click

import katapair
from katapair.cli.console import MessageHandler, say
from katapair.cli.process import open_streams, tune_process
from katapair.errors import KatapairError
from katapair.signals import Stopped, check_stop, handle_stops, ignore_stops

COMMANDS = (
    "extract", "evaluate", "fit", "explain", "stats", "rules", "spell", "train", "mine", "align",
    "sentences",
)  # fmt: skip


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = importlib.import_module(f"katapair.cli.{cmd_name}").command
        return command

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except BrokenPipeError:  # the reader has all it wants; click would call that a failure
            _silence_stdout()
            return 0


def _silence_stdout() -> None:
    """Python would flush it again on the way out, and complain."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(katapair.__version__, prog_name="katapair")
def cli() -> None:
    """Pair Japanese words with their French, English, German, Spanish or Italian counterparts."""


def main(arguments: list[str] | None = None) -> int:
    """Run a command, and return its exit status."""
    log, handler = logging.getLogger("katapair"), MessageHandler()
    log.addHandler(handler)
    log.setLevel(logging.INFO)
    try:
        status = cli.main(arguments, "katapair", standalone_mode=False)
        sys.stdout.flush()
        return int(status or 0)
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        return error.exit_code
    except click.ClickException as error:
        say("error", " ".join(error.format_message().split()))
        return error.exit_code
    except KatapairError as error:
        check_stop()  # a signal to the whole group kills the workers too, which is no error
        say("error", str(error))
        return 1
    except (click.Abort, KeyboardInterrupt):
        return 128 + signal.SIGINT
    except MemoryError:
        say("error", "out of memory")
        return 1
    except OSError as error:
        _silence_stdout()
        if isinstance(error, BrokenPipeError):
            return 0
        say("error", f"{error.filename or 'stdout'}: {error.strerror or error}")
        return 1
    finally:
        log.removeHandler(handler)


def run() -> NoReturn:
    """Be the `katapair` process."""
    open_streams()
    tune_process()
    try:
        handle_stops()
        status = main()
        check_stop()
        ignore_stops()
    except Stopped as stop:
        ignore_stops()
        status = stop.status
        _silence_stdout()  # a full pipe must not hold the exit up
    gc.freeze()
    sys.exit(status)
