PYTHON ?= python3
BIN := .venv/bin
KAKARI := $(BIN)/kakari

.PHONY: demo test lint soak bench peers

demo: .venv/.installed
	@PATH="$(CURDIR)/$(BIN):$$PATH" sh examples/demo.sh

test: .venv/.with-test
	$(BIN)/pytest -q --numprocesses 2 --dist loadfile

lint: .venv/.with-test .venv/.with-train .venv/.with-large .venv/.with-lint
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

soak: .venv/.installed
	$(BIN)/python bench/soak.py $(TEXT) $(OPTIONS)

bench: .venv/.installed build/peers/.installed
	@test -f "$(TEXT)" || { echo "usage: make bench TEXT=sentences.txt" >&2; exit 2; }
	$(BIN)/python bench/bench.py "$(TEXT)" build/peers/bin/python

peers: .venv/.installed build/peers/.installed
	$(BIN)/python bench/peer_accuracy.py build/peers/bin/python $(GOLD)

build/peers/.installed:
	$(PYTHON) -m venv build/peers
	build/peers/bin/pip install --quiet ginza ja-ginza haqumei 'pyopenjtalk-plus[onnxruntime]'
	@touch $@

.venv/.installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	@touch $@

$(BIN)/pip:
	$(PYTHON) -m venv .venv

# Installs the project with one of its extras.
.venv/.with-%: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[$*]'
	@touch $@

include recipes/models.mk
