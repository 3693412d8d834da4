"""Reading a corpus's first files on a spare core, while this one imports and loads the models."""

import contextlib
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from katapair.corpus import limits
from katapair.corpus.article import Loadable
from katapair.corpus.source import Corpus
from katapair.corpus.stored import StoredArticle
from katapair.workers import head_start, idling

_FEWEST_ARTICLES, _MOST_BYTES = 50, 64 * limits.MB


@contextlib.contextmanager
def reading_ahead(corpus: Corpus, jobs: int = 2) -> Iterator[Corpus]:
    """Start to read. Yields the corpus for one pass, whose first step ends the head start."""
    members, size = corpus.unloaded(), 0
    first: list[StoredArticle] = []
    with idling(jobs):  # two files that are given by name are read here
        for member in members:
            if not isinstance(member, StoredArticle) or (size := size + member.size) > _MOST_BYTES:
                members = chain([member], members)
                break
            first.append(member)

    with head_start(StoredArticle.load, first * (len(first) >= _FEWEST_ARTICLES)) as outcomes:

        def begun() -> Iterator[Loadable]:
            loaded = outcomes()[::-1]
            for member in first:
                yield replace(member, loaded=loaded.pop()) if loaded else member
            yield from members

        yield replace(corpus, begun=begun())
