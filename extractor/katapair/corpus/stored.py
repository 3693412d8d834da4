"""Articles that are still in their files. Reading them is left to the workers."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from katapair.corpus import limits
from katapair.corpus.article import Article
from katapair.corpus.files import StrPath
from katapair.corpus.formats import format_of, read_document
from katapair.corpus.input import InputFile
from katapair.corpus.scripts import is_japanese, swapped_sides
from katapair.corpus.units import joined_segments, own_texts
from katapair.errors import InputError


@dataclass(frozen=True)
class StoredText:
    """One side's file."""

    name: str
    path: StrPath
    size: int
    japanese: bool
    encoding: str | None
    data: bytes | InputError | None = None
    """Once it is fetched, its bytes or why they could not be read."""

    def fetched(self) -> "StoredText":
        """Read the bytes, for a worker that cannot see the file."""
        try:
            return replace(self, data=self.open().read_bytes(limits.LIST_BYTES))
        except InputError as error:
            return replace(self, data=error)

    def open(self) -> InputFile:
        """Open the file."""
        if isinstance(self.data, InputError):
            raise self.data
        if self.data is None:
            return InputFile.open(self.path, self.japanese, self.encoding, name=self.name)
        return InputFile(self.name, self.data, iter(()), self.japanese, self.encoding)

    def load(self) -> str:
        """Read the file's text."""
        return text_of(self.open())


def text_of(file: InputFile) -> str:
    """Read a document, or the messages of a catalogue in one language."""
    kind = format_of(file)
    is_catalogue = kind.units and not kind.bilingual
    text = "\n".join(own_texts(file, kind)) if is_catalogue else read_document(file, kind)
    if not file.japanese and is_japanese(text):
        raise swapped_sides(file.name)
    return text


@dataclass(frozen=True)
class StoredArticle:
    """The two files of an article."""

    doc: str
    ja: StoredText
    target: StoredText
    lang: str
    loaded: Article | None = None
    """The article, if it has been read ahead."""
    target_doc: str = ""

    @property
    def size(self) -> int:
        """The bytes of both files."""
        return self.ja.size + self.target.size

    def fetched(self) -> "StoredArticle":
        """Read the bytes of both files."""
        return replace(self, ja=self.ja.fetched(), target=self.target.fetched())

    def content(self) -> Iterator[str | bytes]:
        """Give all that its results depend on."""
        yield self.doc
        for side in (self.ja, self.target):
            data = side.data if isinstance(side.data, bytes) else str(side.data)
            yield from (side.name, data, str(side.encoding))

    def load(self) -> Article:
        """Read both files."""
        article = self.loaded or article_of(self.doc, self.ja.open(), self.target.open(), self.lang)
        return replace(article, target_doc=self.target_doc) if self.target_doc else article


def article_of(doc: str, ja: InputFile, target: InputFile, lang: str) -> Article:
    """Read two documents, or two catalogues whose messages are joined by their keys."""
    kinds = format_of(ja), format_of(target)
    if all(kind.units and not kind.bilingual for kind in kinds):
        segments = [each.cleaned() for each in joined_segments(ja, target, lang)]
        return Article.of_segments(doc, [s.ja for s in segments], [s.target for s in segments])
    text = text_of(target)  # first, so that swapped sides are reported as such
    return Article(doc, text_of(ja), text)
