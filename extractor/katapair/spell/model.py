"""A spelling model: a folder with the models that are learned from word pairs alone."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from katapair.corpus.files import StrPath
from katapair.errors import InputError, KatapairError
from katapair.models.graphones import Graphones
from katapair.models.joint import ORDER, JointModel
from katapair.models.ngram import NGram, pack_ngram, train_ngram, unpack_ngram
from katapair.models.store import load_arrays, nest, part, save_arrays
from katapair.output import replacing_folder
from katapair.rules.alignment import Alignment
from katapair.rules.entries import WordPair
from katapair.rules.learn import sort_user_pairs, word_alignments
from katapair.shipped import shipped
from katapair.spell.context_models import ContextModel
from katapair.spell.network import Network, pack_network, train_network, unpack_network
from katapair.text.latin import fold, words_of
from katapair.text.romaji import hepburn

FILES = ("joint.npz", "rescoring.npz", "context.npz")
_LARGE = 10_000
"""With this many words, a graphone that is seen only once is taken for noise."""


@dataclass(frozen=True)
class SpellingModel:
    """The models that score a spelling."""

    joint: JointModel
    backward: NGram
    """The joint n-gram model of words read from the right."""
    networks: tuple[Network, Network]
    context: ContextModel

    def save(self, folder: Path) -> None:
        """Write the `FILES` into a folder."""
        self.joint.save(folder / FILES[0])
        arrays = nest("backward", pack_ngram(self.backward))
        for name, network in zip(("left", "right"), self.networks, strict=True):
            arrays |= nest(name, pack_network(network))
        save_arrays(folder / FILES[1], arrays)
        self.context.save(folder / FILES[2])


def load_model(folder: StrPath | None) -> SpellingModel:
    """A model that `train_model` wrote, or with None the shipped one."""
    path = shipped("speller") if folder is None else Path(folder)
    if not all((path / name).is_file() for name in FILES):
        raise InputError(f"{path}: not a model folder; `katapair train` makes one")
    return _load(path, tuple((path / name).stat().st_mtime_ns for name in FILES))


@lru_cache(maxsize=2)
def _load(folder: Path, _modified: tuple[int, ...]) -> SpellingModel:
    arrays = load_arrays(folder / FILES[1])
    try:
        return SpellingModel(
            JointModel.load(folder / FILES[0]),
            unpack_ngram(part("backward", arrays)),
            (unpack_network(part("left", arrays)), unpack_network(part("right", arrays))),
            ContextModel.load(folder / FILES[2]),
        )
    except KeyError:
        raise InputError(f"{folder}: its files are not those of a spelling model") from None


def fit_model(
    words: Sequence[Alignment], frequencies: Mapping[str, float], jobs: int, min_count: int = 1
) -> SpellingModel:
    """Train all the parts, side by side in threads. `frequencies` are for the letter model."""
    graphones = Graphones.of(words, 2 if len(words) > _LARGE else 1)
    paths = graphones.paths(words)
    fallback = [(mora, hepburn(mora) or "h") for mora in graphones.morae]
    pool = ThreadPoolExecutor(jobs)
    try:
        context = pool.submit(ContextModel.train, words, fallback, frequencies)
        left, right = (pool.submit(train_network, graphones, paths, way) for way in (1, -1))
        for future in (context, left, right):
            future.result()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
    return SpellingModel(
        JointModel.train(graphones, paths, min_count),
        train_ngram(paths.reversed(), len(graphones.pairs), ORDER, min_count),
        (left.result(), right.result()),
        context.result(),
    )


def train_model(
    pairs: Iterable[WordPair],
    folder: StrPath,
    *,
    vocabulary: Iterable[str] | Mapping[str, int] = (),
    jobs: int = 1,
) -> int:
    """Build a spelling model in `folder` from these pairs alone. Returns how many words it used.

    `vocabulary`, with or without counts, trains the letter model of Goto et al. (2004) in place of
    the pairs' own spellings.
    """
    frequencies: Counter[str] = Counter()
    for word, count in Counter(vocabulary).items():
        frequencies.update({key: count for key in map(fold, words_of(word)) if key and count > 0})
    if jobs < 1:
        raise KatapairError("jobs must be at least 1")
    with replacing_folder(folder, FILES) as draft:
        words = sorted(set(word_alignments(sort_user_pairs(pairs).alignments).values()))
        fit_model(words, frequencies, jobs).save(draft)
    return len(words)
