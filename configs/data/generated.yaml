format: generated
root: data/generated/default # made on first use; scripts/generate.py makes it again
