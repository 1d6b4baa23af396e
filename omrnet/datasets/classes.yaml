# What other datasets' class names mean. Names of our own vocabulary need no entry.
#
# A key is a name, or a pattern in which * stands for any text; the first that fits counts. A value is
#   - a name of our vocabulary, or one of model.added_classes;
#   - a part, from which our classes are derived: stem, beam, flag1 to flag5, staff, thinLine, thickLine,
#     brace, bracket, longRest, clefEight, letterP/M/F/S/Z/R, digit0 to digit9, meterGroup, tupletGroup;
#   - null, for a thing that the detector does not look for.
# A file of your own (data.classes, or --classes) is consulted before this one.

noteheadBlack*Small: noteheadBlackSmall
noteheadFullSmall: noteheadBlackSmall
noteheadBlack*: noteheadBlack
noteheadFull: noteheadBlack
noteheadHalf*: noteheadHalf
noteheadWhole*: noteheadWhole
noteheadDoubleWhole*: noteheadDoubleWhole

flag8th*: flag1
flag16th*: flag2
flag32nd*: flag3
flag64th*: flag4
flag128th*: flag5
graceNoteAcciaccatura: graceNoteSlash
restHBar: longRest
multiMeasureRest: longRest

clefG: gClef
clefF: fClef
clefC*: cClef
clef8: clefEight
keyFlat: accidentalFlat
keySharp: accidentalSharp
keyNatural: accidentalNatural
accidentalFlatSmall: accidentalFlat
accidentalSharpSmall: accidentalSharp
accidentalNaturalSmall: accidentalNatural

barline: thinLine
barlineHeavy: thickLine
timeSignature: meterGroup
tuple: tupletGroup
numeral0: digit0
numeral1: digit1
numeral2: digit2
numeral3: digit3
numeral4: digit4
numeral5: digit5
numeral6: digit6
numeral7: digit7
numeral8: digit8
numeral9: digit9

artic*Staccatissimo*: articStaccatissimo
artic*Staccato*: articStaccato
artic*Accent*: articAccent
artic*Tenuto*: articTenuto
artic*Marcato*: articMarcato
arpeggio: arpeggiato
dynamicP: letterP
dynamicM: letterM
dynamicF: letterF
dynamicS: letterS
dynamicZ: letterZ
dynamicR: letterR
dynamicLetterP: letterP
dynamicLetterM: letterM
dynamicLetterF: letterF
dynamicLetterS: letterS
dynamicLetterZ: letterZ
dynamicLetterR: letterR

# One box around a long mark does not say where its ends are.
slur: null
tie: null
volta: null
"*Hairpin": null
"*Bracket": null
"*Spanner": null

character*: null
"*Text": null
le*gerLine: null
staffLine: null
staffSpace: null
staffGrouping: null
measureSeparator: null
keySignature: null
repeat: null
graceNote*Stem*: null
restHNr: null
instrument*: null
ornament: null
