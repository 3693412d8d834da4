"""Java .properties files."""

from collections.abc import Iterator

from katapair.corpus.formats.base import OWN, Format, Unit
from katapair.corpus.input import InputFile


def read(file: InputFile) -> Iterator[Unit]:
    """Read each value under its key, numbered from 1."""
    import javaproperties

    for number, (key, value) in enumerate(javaproperties.loads(file.read_text()).items(), 1):
        yield Unit(number, {OWN: [value.replace("''", "'")]} if value.strip() else {}, key)


FORMAT = Format("properties", (".properties",), units=read, monolingual=True)
