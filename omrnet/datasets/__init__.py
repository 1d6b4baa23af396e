"""Labelled pages that others bring, and the layout on disk that ours share with them."""
