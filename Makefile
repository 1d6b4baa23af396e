PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo serve test

demo: .venv/reading
	$(BIN)/omrnet infer data/examples/minuet.png -o out -f musicxml -f midi -f overlay

serve: .venv/reviewing
	$(BIN)/omrnet serve

test: .venv/developing
	sh tests/programs.sh .venv
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/pytest --numprocesses=auto --maxprocesses=4 --dist=worksteal

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/reading: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/reviewing: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[review]'
	touch $@

.venv/developing: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@
