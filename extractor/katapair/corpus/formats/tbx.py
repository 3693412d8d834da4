"""TBX term bases, of 2008 and of 2019."""

from collections import defaultdict
from collections.abc import Iterator

from katapair.corpus.formats.base import Format, Unit
from katapair.corpus.formats.xml_units import has_root, language_of, read_elements, running_text
from katapair.corpus.input import InputFile


def read(file: InputFile) -> Iterator[Unit]:
    """Read each concept with all its terms."""
    for line, entry in read_elements(file, ["termEntry", "conceptEntry"]):
        texts: dict[str, list[str]] = defaultdict(list)
        for section in [*entry.iter("langSet"), *entry.iter("langSec")]:
            terms = map(running_text, section.iter("term"))
            texts[language_of(section)] += filter(None, terms)
        yield Unit(line, {code: terms for code, terms in texts.items() if terms})


FORMAT = Format(
    "TBX", (".tbx",), lambda file: has_root(file, "martif", "tbx"), units=read, bilingual=True
)
