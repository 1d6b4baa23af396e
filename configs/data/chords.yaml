format: chords
root: data/generated/chords # made on first use, with composed_pages sheets
composed_pages: 480
val_share: 0.03
