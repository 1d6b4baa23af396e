"""The review page: a local web server on which a reading is seen, heard and mended.

An edit mends symbols or states a correction, and never touches the score. The reader then reads the page again.
"""
