"""The note or rest that an edit is about: in the score, and on its leaf."""

from __future__ import annotations

from omrnet.errors import EditError
from omrnet.notation.layout import Chord, Head, Line
from omrnet.review.amending.score_editor import ScoreEditor, Spot
from omrnet.review.drafts import Draft
from omrnet.review.mending.symbol_editor import SymbolEditor
from omrnet.review.score_positions import position_of


class Selection:
    """``editor`` changes the symbols of its leaf. ``score`` is only looked at."""

    def __init__(self, draft: Draft, symbol: int) -> None:
        self.draft, self.score = draft, ScoreEditor(draft.music.score)
        self.position = position_of(draft.music, symbol)
        self.part = next(n for n, part in enumerate(draft.music.score.parts) if part is self.position.part)
        self.site = draft.sites[self.position.bar]
        self.editor, self._offset = SymbolEditor(self.site.leaf), draft.offsets[self.site.leaf]
        self.index = symbol - self._offset

    @property
    def spot(self) -> Spot:
        return self.spot_of(self.index + self._offset)

    @property
    def line(self) -> Line:
        return self.site.lines(self.score.score, self.position.bar)[self.part, self.position.staff]

    def spot_of(self, symbol: int) -> Spot:
        """Any sign of a note stands for it."""
        known = symbol < len(self.draft.music.symbols)
        position = position_of(self.draft.music, symbol) if known else None
        if position and position.event:
            signs = (position.note or next(iter(position.event.notes), position.event)).symbols
            if signs and (spot := self.score.spot_of(signs[0])):
                return spot
        raise EditError("select a note for that")

    def body(self, spot: Spot) -> int:
        """The index on this leaf of a head or a rest."""
        event = self.score.event(spot)
        signs = (event.notes[spot.note] if event.notes else event).symbols
        if not signs or event.repeat:
            raise EditError("that note is not printed; mend the one that it repeats")
        if signs[0] - self._offset not in self.editor.symbols:
            raise EditError("both notes must be on one page")
        return signs[0] - self._offset

    def chord(self, spot: Spot) -> Chord:
        if chords := self.editor.chords_with(self.body(spot)):
            stem = self.score.event(spot).stem
            return next((chord for chord in chords if chord.direction is stem), chords[0])
        raise EditError("select a note for that")

    def head(self, spot: Spot) -> Head | None:
        """None for a note on another leaf."""
        signs = [each - self._offset for each in self.score.note(spot).symbols[:1]]
        return next((head for chord in self.editor.chords for head in chord.heads if head.sign.index in signs), None)
