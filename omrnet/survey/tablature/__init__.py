"""Tablature on one page: digits to frets, frets to chords, and what the words say of the tuning."""

from omrnet.survey.tablature.chords import fret_chords
from omrnet.survey.tablature.frets import with_stems_restored
from omrnet.survey.tablature.pairing import pair_with_staves
from omrnet.survey.tablature.staves import letter_warnings, without_letters
from omrnet.survey.tablature.words import note_tuning_words

__all__ = [
    "fret_chords",
    "letter_warnings",
    "note_tuning_words",
    "pair_with_staves",
    "with_stems_restored",
    "without_letters",
]
