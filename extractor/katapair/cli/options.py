"""Options that several commands share, so that they agree."""

import contextlib
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

import click

from katapair.cli import console
from katapair.errors import InputError, NothingToLearnError, OnSkip
from katapair.export.formats import TABLE_WRITERS, WRITERS
from katapair.text.language import LANGUAGES

if TYPE_CHECKING:
    from katapair.corpus.article import Article
    from katapair.extract.settings import Settings

Command = TypeVar("Command", bound=Callable[..., Any])
_MOST_DEFAULT_JOBS = 8


def _together(*decorators: Callable[[Any], Any]) -> Callable[[Command], Command]:
    def apply(command: Command) -> Command:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


def _cores() -> int:
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(usable or 1, _MOST_DEFAULT_JOBS)


def lang(default: str | None = None) -> Callable[[Command], Command]:
    choice = click.Choice(LANGUAGES, case_sensitive=False)
    preset: dict[str, Any] = (
        {"default": default, "show_default": True} if default else {"required": True}
    )
    return click.option("--lang", type=choice, help="The target language.", **preset)


def threshold(defaults: str) -> Callable[[Command], Command]:
    text = f"The least score to keep; 0 keeps all that a curve needs.  [default: {defaults}]"
    return click.option("--threshold", type=click.FloatRange(0, 1), metavar="X", help=text)


def _output(formats: Iterable[str]) -> Callable[[Command], Command]:
    text = "The output format.  [default: by the ending of -o, else tsv]"
    choice = click.Choice(list(formats), case_sensitive=False)
    return _together(output_file, click.option("--format", "form", type=choice, help=text))


output_file = click.option("-o", "--output", metavar="FILE", help="Write here, not to stdout.")
pair_output = _output(WRITERS)
table_output = _output(TABLE_WRITERS)
encoding = click.option(
    "--encoding",
    metavar="NAME[,NAME]",
    help="The input's encoding; or two, for the Japanese and the target.  [default: detected]",
)
strict = click.option("--strict", is_flag=True, help="Stop at the first bad file or line.")
jobs = click.option(
    "--jobs",
    type=click.IntRange(1),
    metavar="N",
    default=_cores,
    help=f"Local processes.  [default: one per core, up to {_MOST_DEFAULT_JOBS}]",
)
pos_model = click.option(
    "--pos-model", metavar="NAME", help="Keep only target nouns, by this installed spaCy pipeline."
)
corpus = _together(
    click.argument("ja"),
    click.argument("target", required=False),
    lang(),
    click.option("--doc-ids", metavar="FILE", help="Group parallel lines by each line's id."),
    click.option("--blank-lines", is_flag=True, help="Group parallel lines at blank lines."),
    click.option(
        "--window", type=click.IntRange(1), metavar="N", help="Group every N parallel lines."
    ),
    click.option(
        "--fields", metavar="JA,TARGET[,DOC]", help="The names of the JSONL or TSV fields."
    ),
    click.option("--links", metavar="FILE", help="Pair the folders' files as `align` found them."),
    encoding,
    strict,
)
evidence = _together(
    click.option("--rules", metavar="TABLE", help="A rule table.  [default: the language's own]"),
    click.option(
        "--cap",
        type=click.IntRange(0),
        metavar="N",
        default=12,
        show_default=True,
        help="Dice uses the top N // morae + 1 rules of each mora.",
    ),
    click.option("--no-cap", is_flag=True, help="Dice uses all rules."),
    click.option("--hepburn/--no-hepburn", default=True, help="Spell morae that the table lacks."),
    click.option(
        "--lexicon", metavar="FILE", multiple=True, help="Your own pairs; may be repeated."
    ),
)


def open_corpus(given: dict[str, Any], on_skip: OnSkip) -> Iterable["Article"]:
    """From the options of `corpus`."""
    from katapair.corpus.source import read_corpus

    names = "lang", "encoding", "doc_ids", "blank_lines", "window", "links"
    fields = [name.strip() for name in given["fields"].split(",")] if given["fields"] else ()
    options = {name: given[name] for name in names}
    return read_corpus(given["ja"], given["target"], fields=fields, on_skip=on_skip, **options)


def settings_from(given: dict[str, Any], **more: Any) -> "Settings":
    """From the options of `evidence`."""
    from katapair.extract.settings import make_settings
    from katapair.rules.dictionaries import read_pairs
    from katapair.rules.table import read_rules

    return make_settings(
        given["lang"],
        rules=read_rules(given["rules"]) if given["rules"] else None,
        cap=None if given["no_cap"] else given["cap"],
        hepburn=given["hepburn"],
        lexicon=[pair for path in given["lexicon"] for pair in read_pairs(path)],
        **more,
    )


@contextlib.contextmanager
def learning_from(paths: Sequence[str], encoding: str | None) -> Iterator[list[tuple[str, str]]]:
    """The files' pairs. If they teach nothing, the error names the files."""
    from katapair.rules.dictionaries import read_pairs

    with console.progress_bars() as progress:
        progress("learning", 0)
        try:
            yield [pair for path in paths for pair in read_pairs(path, encoding)]
        except NothingToLearnError as error:
            raise InputError(f"{', '.join(paths)}: {error}") from None
