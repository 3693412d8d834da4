"""From the units of translation memories and catalogues to aligned segments."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice

from katapair.corpus.account import Account
from katapair.corpus.formats import format_of, read_units
from katapair.corpus.formats.base import OWN, SOURCE, Format, Unit
from katapair.corpus.input import InputFile
from katapair.corpus.scripts import JAPANESE, has_kana, likely_language, swapped_sides
from katapair.corpus.segments import Segment
from katapair.errors import InputError
from katapair.text.language import JAPANESE_CODES, LANGUAGES, SOURCE_LANGUAGE, language

_SAMPLE = 500


def _by_language(units: Iterator[Unit]) -> Iterator[Unit]:
    """Give languages their two-letter codes, telling from the text those that the file leaves open.

    Ids with no clear language are English, as is the custom.
    """
    sample = list(islice(units, _SAMPLE))
    codes = dict.fromkeys(JAPANESE_CODES, JAPANESE)
    codes |= {other: code for code in LANGUAGES for other in language(code).codes}
    for unnamed, default in ((OWN, OWN), (SOURCE, SOURCE_LANGUAGE)):
        texts = [text for unit in sample for text in unit.texts.get(unnamed, ())]
        is_japanese = sum(map(has_kana, texts)) > 0.1 * len(texts)
        guess = likely_language(texts) if unnamed == SOURCE else None
        codes[unnamed] = JAPANESE if is_japanese else guess or default
    for unit in chain(sample, units):
        yield unit._replace(texts={codes.get(code, code): t for code, t in unit.texts.items()})


def language_units(file: InputFile, kind: Format | None = None) -> Iterator[Unit]:
    """Read a file's units, with plain language codes."""
    return _by_language(read_units(file, kind or format_of(file)))


def _text(unit: Unit, *codes: str) -> str:
    return next((unit.texts[code][0] for code in codes if code in unit.texts), "")


def _lacks(name: str, lang: str, seen: set[str]) -> InputError:
    present = ", ".join(sorted(code or "one unnamed language" for code in seen)) or "no units"
    return InputError(f"{name}: no unit in both ja and {lang}; it has {present}")


def unit_segments(
    name: str, units: Iterator[Unit], lang: str, account: Account
) -> Iterator[Segment]:
    """Give the units of one file that hold both Japanese and the target language."""
    seen: set[str] = set()
    found = False
    for unit in units:
        seen.update(unit.texts)
        ja, target = _text(unit, JAPANESE), _text(unit, lang, OWN)
        if ja and target:
            found = True
            yield Segment(unit.line, ja, target)
        else:
            account.pass_over("unit", "not in both languages")
    if not found:
        raise _lacks(name, lang, seen)


def holds_both(units: Sequence[Unit], lang: str) -> bool:
    """Tell whether any of the units is in both Japanese and the target language."""
    return any(_text(unit, JAPANESE) and _text(unit, lang, OWN) for unit in units)


def _partners(ja: Sequence[Unit], target: Sequence[Unit]) -> dict[str, str]:
    """Give each Japanese part the target's part of the same name, and the others in their order."""
    left, right = (dict.fromkeys(unit.part for unit in side if unit.part) for side in (ja, target))
    others = [part for part in left if part not in right], [p for p in right if p not in left]
    return dict(zip(*others, strict=False))


def join_units(
    names: Sequence[str], ja: Sequence[Unit], target: Sequence[Unit], lang: str, account: Account
) -> list[Segment]:
    """Join a Japanese and a target catalogue by their keys."""
    if not any(JAPANESE in unit.texts for unit in ja):
        if any(JAPANESE in unit.texts for unit in target):
            raise swapped_sides(names[1])
        raise InputError(f"{names[0]}: no Japanese messages")
    answers = {(unit.part, unit.key): text for unit in target if (text := _text(unit, lang, OWN))}
    if not answers:
        raise _lacks(names[1], lang, {code for unit in target for code in unit.texts})
    partners = _partners(ja, target)
    keyed = [((partners.get(unit.part, unit.part), unit.key), unit) for unit in ja]
    both = [(key, u) for key, u in keyed if JAPANESE in u.texts and u.key and key in answers]
    if not both:
        raise InputError(f"{names[0]}: has no key in common with {names[1]}")
    keys = {key for key, _ in keyed} | {(unit.part, unit.key) for unit in target}
    account.pass_over("unit", "not in both languages", len(keys - {key for key, _ in both}))
    return [Segment(unit.line, _text(unit, JAPANESE), answers[key]) for key, unit in both]


def joined_segments(ja: InputFile, target: InputFile, lang: str) -> list[Segment]:
    """Read two catalogues and join them."""
    ja_units, target_units = (list(language_units(file)) for file in (ja, target))
    return join_units((ja.name, target.name), ja_units, target_units, lang, Account())


def own_texts(file: InputFile, kind: Format) -> list[str]:
    """Read a catalogue's messages in its own language, which is the last that each unit gives."""
    units = list(language_units(file, kind))
    own = max(units, key=lambda unit: len(unit.texts), default=Unit(0, {})).texts
    return [text for unit in units if (text := _text(unit, *list(own)[-1:]))]
