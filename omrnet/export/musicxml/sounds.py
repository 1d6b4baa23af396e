"""MusicXML's standard name for the sound of each General MIDI program that a part's name can choose."""

from __future__ import annotations

from omrnet.notation.score import Part

_BY_PROGRAM = {
    0: "keyboard.piano", 6: "keyboard.harpsichord", 8: "keyboard.celesta", 9: "pitched-percussion.glockenspiel",
    11: "pitched-percussion.vibraphone", 12: "pitched-percussion.marimba", 13: "pitched-percussion.xylophone",
    14: "pitched-percussion.tubular-bells", 19: "keyboard.organ.pipe",
    21: "keyboard.accordion", 24: "pluck.guitar.nylon-string",
    33: "pluck.bass.electric", 40: "strings.violin", 41: "strings.viola",
    42: "strings.cello", 43: "strings.contrabass", 46: "pluck.harp", 47: "drum.timpani",
    52: "voice.vocals", 56: "brass.trumpet", 57: "brass.trombone", 58: "brass.tuba", 60: "brass.french-horn",
    64: "wind.reed.saxophone.soprano", 65: "wind.reed.saxophone.alto", 66: "wind.reed.saxophone.tenor",
    67: "wind.reed.saxophone.baritone", 68: "wind.reed.oboe", 69: "wind.reed.english-horn", 70: "wind.reed.bassoon",
    71: "wind.reed.clarinet", 72: "wind.flutes.flute.piccolo", 73: "wind.flutes.flute", 74: "wind.flutes.recorder",
}  # fmt: skip
_BY_TRANSPOSITION = {  # where one program plays several sizes
    (70, -12): "wind.reed.contrabassoon",
    (71, -14): "wind.reed.clarinet.bass",
    (71, -3): "wind.reed.clarinet.a",
    (71, -2): "wind.reed.clarinet.bflat",
    (71, 3): "wind.reed.clarinet.eflat",
    (73, -5): "wind.flutes.flute.alto",
    (56, -2): "brass.trumpet.bflat",
}
DRUM_SET = "drum.group.set"


def sound_of(part: Part) -> str | None:
    instrument = part.instrument
    return _BY_TRANSPOSITION.get((instrument.program, instrument.semitones)) or _BY_PROGRAM.get(instrument.program)
