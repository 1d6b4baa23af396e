"""The words that directions are made of, and the nearest of them to a misread one."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

from rapidfuzz.distance import Levenshtein

# The commonest come first: of two that are equally near, the earlier is taken.
_ITALIAN = """
cresc dim dimin poco pizz arco tempo dolce sempre rit ritard rall espress molto più con meno mosso legato stacc marcato
crescendo diminuendo decresc decrescendo cres accel accelerando agitato al alla allargando amabile amoroso anima animato
animando appassionato assai attacca ben brillante brio calando calmo cantabile cantando capo capriccioso coda col colla
come comodo corda corde dal delicato destra div divisi dol dolciss dolcissimo dolente doloroso due ed energico espr
espressione espressivo feroce fine flautando forte forza fuoco giocoso giusto grazia grazioso legatissimo legg leggero
leggiero leggieramente legno lib loco lusingando ma maestoso mancando mano marc marcia melodia mesto mezza mezzo
misterioso morendo moto non ossia parlando parte passione ped perdendosi pesante piacere piano pizzicato pochiss
pochissimo ponticello prima primo quasi rallentando recit rinf rinforz rinforzando risoluto ritardando riten ritenuto
rubato saltato scherzando scherzo secco seconda segno segue semplice senza sim simile sinistra slentando smorz smorzando
solo soli sonore sopra sord sordino sordini sost sostenuto sotto spiccato spirito staccato staccatissimo strepitoso
stretto string stringendo sub subito sul tanto tasto tema ten teneramente tenuta tenuto tranquillo tre trem tremolo trio
troppo tutti un una unis veloce vibrato vigoroso voce volta
"""
_GERMAN = """
allmählich ausdruck ausdrucksvoll belebt beschleunigend breit dämpfer drängend einfach etwas feierlich fließend frisch
gebunden gedehnt gesangvoll geteilt getragen hervortretend immer innig kräftig langsamer leicht leidenschaftlich leise
mäßig mit nach nicht noch ohne rasch ruhiger schneller schwer sehr stark weich wieder zart zeitmaß zögernd zurückhaltend
zusammen
"""
_FRENCH = """
animé animez assez augmentant avec beaucoup cédez chanté chaque cordes dehors détaché diminuant doucement douloureux
doux élargissant expressif gracieux léger légèrement lentement lointain marqué mesure modéré moins mouvement peu plus
pressez ralentir rapide retenu sans sourd sourdine soutenu suivez toujours très vite
"""
_ENGLISH = """
bright brightly broadly faster freely gently gradually legato lively marked moderately mute muted open quickly slower
smoothly softly steadily sustained swing tacet tenderly
"""
_PACES = """
allegro andante adagio moderato allegretto presto vivace lento largo andantino larghetto grave vivo prestissimo langsam
ruhig bewegt munter lebhaft geschwind schnell lent vif slow slowly moderate fast
"""
_SURE = 0.97  # a word whose every letter is so sure may be one that is not listed
_LONG = 6  # letters, of which two may be misread
_SHORTEST = 3


def plain_words(text: str) -> list[str]:
    """The words of a text in lower case, without accents or stops.

    >>> plain_words("Più mäßig, R.H.")
    ['piu', 'massig', 'rh']
    """
    bare = unicodedata.normalize("NFKD", text.casefold().replace(".", "")).encode("ascii", "ignore").decode()
    return re.findall("[a-z]+", bare)


SPELLINGS = {plain_words(word)[0]: word for word in (_ITALIAN + _PACES + _GERMAN + _FRENCH + _ENGLISH).split()}


@lru_cache(maxsize=4096)
def nearest_term(letters: str, edits: int) -> str | None:
    """In its own spelling. A letter is more often lost than misread, and more often misread than gained."""
    long_enough = (term for term in SPELLINGS if len(term) >= max(_SHORTEST + edits, len(letters) - 1))
    distances = {term: Levenshtein.distance(letters, term, score_cutoff=edits) for term in long_enough}
    best = min(
        distances, key=lambda term: (distances[term], len(term) < len(letters), letters not in term), default=None
    )
    return SPELLINGS[best] if best and distances[best] <= edits else None


def respelled(word: str, confidence: float) -> str:
    """A word from a picture, as the term that it nearly spells. ``confidence`` is that of its least sure letter.

    >>> [respelled(word, 0.8) for word in ("crese.", "dimun.", "(izz.)", "uoco", "Crescende", "Biondina")]
    ['cresc.', 'dimin.', '(pizz.)', 'fuoco', 'Crescendo', 'Biondina']
    """
    if not (found := re.fullmatch(r"(\W*)(\w+)(\W*)", word)) or sum(map(str.isalpha, word)) < _SHORTEST - 1:
        return word
    letters = "".join(plain_words(found[2].replace("0", "o")))
    if len(letters) < _SHORTEST or (letters in SPELLINGS and confidence >= _SURE and found[2].isalpha()):
        return word
    is_a_name = found[2].istitle() and confidence >= _SURE and len(letters) < _LONG
    edits = 0 if is_a_name else 2 if len(letters) >= _LONG and confidence < _SURE else 1
    if not (term := SPELLINGS.get(letters) or nearest_term(letters, edits)):
        return word
    is_capital = found[2][0].isupper() and letters[0] == term[0]
    return found[1] + (term.upper() if found[2].isupper() else term.capitalize() if is_capital else term) + found[3]
