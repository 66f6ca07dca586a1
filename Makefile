PYTHON ?= python3
BIN := .venv/bin
KAKARI := $(BIN)/kakari

.PHONY: demo test lint

demo: .venv/.with-test
	@PATH="$(CURDIR)/$(BIN):$$PATH" sh examples/demo.sh

test: .venv/.with-test
	$(BIN)/pytest -q

lint: .venv/.with-train .venv/.with-lint
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

$(BIN)/pip:
	$(PYTHON) -m venv .venv

# Installs the project with one of its extras.
.venv/.with-%: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[$*]'
	@touch $@

include training/models.mk
