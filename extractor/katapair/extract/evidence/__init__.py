"""The sources of evidence. Scoring, fitting, `explain` and the figures all read this list."""

from katapair.extract.evidence.channel import Channel
from katapair.extract.evidence.cognates import Cognates
from katapair.extract.evidence.cooccurrence import Cooccurrence
from katapair.extract.evidence.kanji import Kanji
from katapair.extract.evidence.lexicon import Dictionaries
from katapair.extract.evidence.neighbours import Neighbours
from katapair.extract.evidence.partners import Partners
from katapair.extract.evidence.position import Position
from katapair.extract.evidence.readings import Readings
from katapair.extract.evidence.rivals import Rivals
from katapair.extract.evidence.sentences import LinkedSentences
from katapair.extract.evidence.source import EvidenceSource
from katapair.extract.evidence.usage import Usage
from katapair.extract.evidence.word import WordTraits

SOURCES: list[EvidenceSource] = [
    Channel(),
    Readings(),
    Cognates(),
    Dictionaries(),
    Kanji(),
    WordTraits(),
    Cooccurrence(),
    Position(),
    Usage(),
    Rivals(),
    LinkedSentences(),
    Neighbours(),
    Partners(),
]
