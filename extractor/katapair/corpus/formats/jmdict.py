"""JMdict and JMnedict in their XML form."""

import re
from collections import defaultdict
from collections.abc import Iterator

from katapair.corpus.formats.base import Format, Unit
from katapair.corpus.formats.xml_units import has_root, language_of, read_elements, running_text
from katapair.corpus.input import InputFile

_REMARK = re.compile(r"\s*\([^()]*\)")


def read(file: InputFile) -> Iterator[Unit]:
    """Read each entry's spellings and readings, and its glosses in each language."""
    for line, entry in read_elements(file, ["entry"]):
        texts: dict[str, list[str]] = defaultdict(list)
        texts["ja"] += map(running_text, [*entry.iter("keb"), *entry.iter("reb")])
        for gloss in [*entry.iter("gloss"), *entry.iter("trans_det")]:
            if text := _REMARK.sub("", _REMARK.sub("", running_text(gloss))).strip():
                texts[language_of(gloss, "eng")].append(text)
        yield Unit(line, {code: found for code, found in texts.items() if found})


FORMAT = Format(
    "JMdict", (), lambda file: has_root(file, "JMdict", "JMnedict"), units=read, bilingual=True
)
