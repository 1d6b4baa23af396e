"""The review page: a local web server on which a reading is seen, heard and mended.

An edit changes symbols, never the score. The decoder then reads the corrected symbols again.
"""
