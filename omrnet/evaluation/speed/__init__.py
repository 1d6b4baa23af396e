"""The speed and memory benchmark, which ``scripts/benchmark.py`` runs."""
