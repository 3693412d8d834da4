"""An article in two languages, and its files before they are decoded."""

import re
from dataclasses import dataclass

from katapair.corpus import limits
from katapair.corpus.encoding import decode
from katapair.corpus.files import StrPath, display, read_bytes, split_ending
from katapair.corpus.markup import looks_like_html, visible_text
from katapair.errors import InputError

HTML_ENDINGS = (".html", ".htm", ".xhtml")
_KANA = re.compile("[ぁ-ヺｦ-ﾝ]")
_SAMPLE = 4000


@dataclass(frozen=True)
class Article:
    """A Japanese text and its counterpart. `doc` names the two in results."""

    doc: str
    ja: str
    target: str

    @property
    def size(self) -> int:
        return 3 * len(self.ja) + len(self.target)

    def load(self) -> "Article":
        return self


def kana_share(text: str) -> float:
    sample = text[:_SAMPLE]
    return len(_KANA.findall(sample)) / max(1, len(sample))


def is_japanese(text: str) -> bool:
    return kana_share(text) > 0.1


def swapped_sides(place: str) -> InputError:
    return InputError(
        f"{place}: Japanese on the target side; are the sides swapped? Japanese comes first"
    )


@dataclass(frozen=True)
class RawText:
    """A file's bytes. Decoding is left to workers, who may not see the file."""

    name: str
    data: bytes
    japanese: bool
    encoding: str | None

    @classmethod
    def read(cls, path: StrPath, japanese: bool, encoding: str | None) -> "RawText":
        advice = " for one article; group its lines with --window, --blank-lines or --doc-ids"
        data = read_bytes(path, limits.ARTICLE_BYTES, advice)
        return cls(display(path), data, japanese, encoding)

    def load(self) -> str:
        text = decode(self.data, self.name, self.japanese, self.encoding)
        if not text.strip("\0 \t\n\u3000\u00a0"):
            raise InputError(f"{self.name}: empty file")
        if split_ending(self.name)[1] in HTML_ENDINGS or looks_like_html(text):
            text = visible_text(text, self.name)
        if not self.japanese and is_japanese(text):
            raise swapped_sides(self.name)
        return text


@dataclass(frozen=True)
class RawArticle:
    doc: str
    ja: RawText
    target: RawText

    @property
    def size(self) -> int:
        return len(self.ja.data) + len(self.target.data)

    def load(self) -> Article:
        target = self.target.load()  # first, so that swapped sides are reported as such
        return Article(self.doc, self.ja.load(), target)


Loadable = Article | RawArticle
