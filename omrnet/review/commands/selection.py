"""The note or rest that an edit is about: in the score, and on its side."""

from __future__ import annotations

from omrnet.corrections.kinds import SymbolId
from omrnet.corrections.score.editor import ScoreEditor, Spot
from omrnet.errors import EditError
from omrnet.notation.layout import Chord, Head, SystemStaff
from omrnet.review.commands.symbol_editor import SymbolEditor
from omrnet.review.session.drafts import Draft
from omrnet.review.session.score_positions import position_of


class Selection:
    """``editor`` changes the symbols of its side. ``score`` is only looked at."""

    def __init__(self, draft: Draft, symbol: int) -> None:
        self.draft, self.score = draft, ScoreEditor(draft.music.score)
        self.position = position_of(draft.music, symbol)
        self.part = next(n for n, part in enumerate(draft.music.score.parts) if part is self.position.part)
        self.site = draft.sites[self.position.bar]
        self.editor, self._index = SymbolEditor(draft, self.site.side), symbol
        self.id = draft.music.symbols[symbol].id

    @property
    def spot(self) -> Spot:
        return self.spot_of(self._index)

    @property
    def line(self) -> SystemStaff:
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
        """The id of a head or a rest."""
        event = self.score.event(spot)
        signs = (event.notes[spot.note] if event.notes else event).symbols
        if not signs or event.repeat:
            raise EditError("that note is not printed; mend the one that it repeats")
        if self.draft.side_of(signs[0]) is not self.editor.side:
            raise EditError("both notes must be on one page")
        return self.draft.music.symbols[signs[0]].id

    def chord(self, spot: Spot) -> Chord:
        if chords := self.editor.chords_with(self.body(spot)):
            stem = self.score.event(spot).stem
            return next((chord for chord in chords if chord.direction is stem), chords[0])
        raise EditError("select a note for that")

    def head(self, spot: Spot) -> Head | None:
        """None for a note on another side."""
        signs = [SymbolId.of(self.draft.music.symbols[index]) for index in self.score.note(spot).symbols[:1]]
        return next(
            (head for chord in self.editor.chords for head in chord.heads if SymbolId.of(head.sign) in signs), None
        )
