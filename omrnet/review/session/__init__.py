"""A piece under review: its drafts, its history, its storage, its workers and its caches."""
