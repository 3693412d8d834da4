"""TMX translation memories."""

from collections import defaultdict
from collections.abc import Iterator

from katapair.corpus.formats.base import Format, Unit
from katapair.corpus.formats.xml_units import has_root, language_of, read_elements, running_text
from katapair.corpus.input import InputFile

_CODES = ("bpt", "ept", "it", "ph", "ut", "x")


def read(file: InputFile) -> Iterator[Unit]:
    """Read each translation unit, numbered from 1. Of a language's variants the first is used."""
    for number, (_, unit) in enumerate(read_elements(file, ["tu"]), 1):
        texts = defaultdict(list)
        for variant in unit.iterfind("tuv"):
            if text := running_text(variant.find("seg"), _CODES):
                texts[language_of(variant)].append(text)
        yield Unit(number, dict(texts))


FORMAT = Format("TMX", (".tmx",), lambda file: has_root(file, "tmx"), units=read, bilingual=True)
