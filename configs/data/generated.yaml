root: data/generated/default # made on first use; scripts/generate.py makes it again
seed: 1
composed_pages: 600 # pages of random music from our own composer
corpus: null # a folder of MusicXML files
corpus_pages: 1000 # pages of excerpts from it
notes_per_page: 180
val_share: 0.07 # of the works
workers: 0 # 0 uses every core
font_folders: # searched for Emmentaler and for text fonts; those that are missing are passed over
  - /usr/share/fonts
  - /usr/share/lilypond
