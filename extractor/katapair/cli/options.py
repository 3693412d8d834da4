"""Options that several commands share, so that they agree."""

import contextlib
import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, TypeVar

import click

from katapair.cli import console
from katapair.errors import InputError, KatapairError, NothingToLearnError, OnSkip, ignore
from katapair.export.formats import SENTENCE_FORMATS, TABLE_WRITERS, WRITERS, Writer
from katapair.text.language import LANGUAGES

if TYPE_CHECKING:
    from katapair.corpus.source import Corpus
    from katapair.extract.settings import Settings
    from katapair.rules.entries import Decision

Command = TypeVar("Command", bound=Callable[..., Any])
_MOST_DEFAULT_JOBS = 8
OTHER_SCRIPTS = "words in kanji or hiragana need --words all"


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
    """Add --lang, which is required unless it has a default."""
    choice = click.Choice(LANGUAGES, case_sensitive=False)
    preset: dict[str, Any] = (
        {"default": default, "show_default": True} if default else {"required": True}
    )
    return click.option("--lang", type=choice, help="The target language.", **preset)


def threshold(defaults: str) -> Callable[[Command], Command]:
    """Add --threshold."""
    text = f"The least score to keep; 0 keeps all that a curve needs.  [default: {defaults}]"
    return click.option("--threshold", type=click.FloatRange(0, 1), metavar="X", help=text)


def _output(formats: Iterable[str]) -> Callable[[Command], Command]:
    text = "The output format.  [default: by the ending of -o, else tsv]"
    choice = click.Choice(list(formats), case_sensitive=False)
    return _together(output_file, click.option("--format", "form", type=choice, help=text))


def fields(
    metavar: str, flag: str = "--fields", of: str = "a table"
) -> Callable[[Command], Command]:
    """Add an option that names a table's columns. Its value is a list."""

    def split(_context: object, _option: object, value: str | None) -> list[str]:
        names = [name.strip() for name in value.split(",")] if value else []
        least = metavar.partition("[")[0].count(",") + 1
        if names and not least <= len(names) <= metavar.count(",") + 1:
            raise click.BadParameter(f"give {metavar}")
        return names

    text = f"The columns of {of}, by name or by number from 1.  [default: by what they hold]"
    return click.option(flag, metavar=metavar, callback=split, help=text)


output_file = click.option("-o", "--output", metavar="FILE", help="Write here, not to stdout.")
pair_output = _output(WRITERS)
sentence_output = _output(SENTENCE_FORMATS)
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
words = click.option(
    "--words",
    type=click.Choice(["katakana", "all"]),
    default="katakana",
    show_default=True,
    help="Pair the katakana words, or every noun and term in any script.",
)
pair_fields = fields("KATAKANA,TARGET")
pairs_lang = click.option(
    "--lang",
    type=click.Choice(LANGUAGES, case_sensitive=False),
    help="The language to take from files that hold several.",
)
corpus_paths = click.argument("paths", metavar="JA [TARGET]...", nargs=-1, required=True)
grouping = _together(
    click.option("--doc-ids", metavar="FILE", help="Group parallel lines by each line's id."),
    click.option("--blank-lines", is_flag=True, help="Group parallel lines at blank lines."),
    click.option(
        "--window", type=click.IntRange(1), metavar="N", help="Group every N parallel lines."
    ),
    click.option("--links", metavar="FILE", help="Pair the articles as `align` found them."),
)
corpus = _together(lang(), grouping, fields("JA,TARGET[,DOC]"), encoding, strict)
evidence = _together(
    click.option(
        "--rules", metavar="TABLE", help="A rule table, for Dice.  [default: the language's own]"
    ),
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
    fields("JA,TARGET", "--lexicon-fields", "--lexicon"),
    click.option("--weights", metavar="FILE", help="Weights made by `fit`.  [default: shipped]"),
)

_OUTPUTS = ("output", "report", "plot", "edits", "errors")


def _paths_given() -> Iterator[str]:
    """Give each value that is free text and names no output, so that no new option is missed."""
    context = click.get_current_context()
    for param in context.command.params:
        is_free = param.type is click.STRING and not param.callback
        if is_free and param.name and param.name not in _OUTPUTS:
            value = context.params.get(param.name) or ()
            yield from [value] if isinstance(value, str) else value


def _input_files(given: Mapping[str, Any]) -> Iterator[str]:
    """Give the files that a command reads. For a corpus, its reader says which those are."""
    from katapair.corpus.piles import PileReader
    from katapair.corpus.trees import list_folder

    for path in _paths_given():
        stem = re.sub(r"\.(index|dict|dict\.dz)$", "", path)  # a dictd dictionary is two files
        yield from (path, f"{stem}.index", f"{stem}.dict", f"{stem}.dict.dz")
    if given.get("model"):
        yield from (member.path for member in list_folder(given["model"], ignore))
    sides = (given["ja"], given["target"]) if "ja" in given else None
    if paths := given.get("paths") or given.get("corpus") or sides:
        reader = PileReader(given["lang"], given.get("encoding"), ignore)
        yield from reader.files_in_folders(paths[0], paths[1] if paths[1:] else None)


def check_outputs(
    given: Mapping[str, Any], writers: Mapping[str, Writer] | None = None, more: Iterable[str] = ()
) -> None:
    """Refuse, before any work, outputs that cannot be written or would replace an input.

    `more` are the files that the command writes besides those that its options name.
    """
    from katapair.output import check_destinations

    check_destinations([*map(given.get, _OUTPUTS), *more], _input_files(given))
    if given.get("output") in (None, "-") and not sys.stdout.writable():
        raise KatapairError("stdout: cannot write: it is closed; name a file with -o")
    if writers:
        console.writer_for(given["output"], given["form"], writers)


@contextlib.contextmanager
def reading_corpus(
    given: Mapping[str, Any], on_skip: OnSkip, ahead: bool = False
) -> Iterator["Corpus"]:
    """Open the corpus that the options of `corpus` name, and end with its account."""
    from katapair.corpus.ahead import reading_ahead
    from katapair.corpus.source import open_corpus

    names = "lang", "encoding", "doc_ids", "blank_lines", "window", "fields", "links"
    options = {name: given[name] for name in names if name in given}
    corpus = open_corpus(given["paths"], on_skip=on_skip, **options)
    with (
        reading_ahead(corpus, given["jobs"]) if ahead else contextlib.nullcontext(corpus) as opened
    ):
        yield opened
    console.say("", str(corpus.account))


def lexicon_from(given: Mapping[str, Any]) -> list["Decision"]:
    """Read the files of `--lexicon`."""
    from katapair.rules.dictionaries import read_lexicon

    choice = given["lang"], given["lexicon_fields"], given.get("words") == "all", OTHER_SCRIPTS
    return [line for path in given["lexicon"] for line in read_lexicon(path, None, *choice)]


def settings_from(
    given: Mapping[str, Any], lexicon: list["Decision"] | None = None, **more: Any
) -> "Settings":
    """Make the settings that the options of `evidence` name. `lexicon` saves reading it again."""
    from katapair.extract.method.stages import read_weights
    from katapair.extract.reviewed import bans
    from katapair.extract.settings import make_settings
    from katapair.rules.table import read_rules

    lines = lexicon_from(given) if lexicon is None else lexicon
    return make_settings(
        given["lang"],
        rules=read_rules(given["rules"]) if given["rules"] else None,
        cap=None if given["no_cap"] else given["cap"],
        hepburn=given["hepburn"],
        lexicon=[(line.word, line.target) for line in lines if not line.is_rejected],
        rejected=[(line.word, line.target) for line in lines if bans(line, given["lang"])],
        weights=read_weights(given["weights"]) if given["weights"] else None,
        **more,
    )


@contextlib.contextmanager
def learning_from(given: Mapping[str, Any]) -> Iterator[list[tuple[str, str]]]:
    """Read the files of `pairs`. If they teach nothing, the error names them."""
    from katapair.rules.dictionaries import read_pairs

    paths, choice = given["pairs"], {"lang": given["lang"], "fields": given["fields"]}
    with console.progress_bars() as progress:
        progress("learning", 0)
        try:
            yield [pair for path in paths for pair in read_pairs(path, given["encoding"], **choice)]
        except NothingToLearnError as error:
            raise InputError(f"{', '.join(paths)}: {error}") from None
