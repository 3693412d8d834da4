"""The English word list that `mine` is tested against."""

import re
from itertools import islice

from lay_out.checking import LABELS
from lay_out.sources import SourceError, Sources, Texts, as_text

_COMMONEST = 112_000


def vocabulary(_: Sources) -> Texts:
    """Give wordfreq's common words, and the targets of the mining list."""
    try:
        from wordfreq import iter_wordlist
    except ImportError:
        raise SourceError("wordfreq is not installed: pip install -e '.[rebuild]'") from None
    common = set(islice(filter(re.compile("[a-z]{2,}").fullmatch, iter_wordlist("en")), _COMMONEST))
    rows = (LABELS / "words" / "mining-en.tsv").read_text("utf-8").splitlines()[1:]
    targets = {row.partition("\t")[2] for row in rows} - {""}
    return {"vocabulary-en.txt": as_text(sorted(common | targets))}
