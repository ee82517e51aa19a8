PYTHON ?= python3
BIN := .venv/bin
PYTEST := OPENBLAS_NUM_THREADS=1 $(BIN)/pytest --dist loadfile

.PHONY: install serve test test-slow test-compose lint bench soak openapi

install: .venv/installed-core

serve: .venv/installed-core
	@exec $(BIN)/scriplab serve $(ARGS)

test: .venv/installed-test
	$(PYTEST) --numprocesses 3 -m "not slow and not compose" $(ARGS)

test-slow: .venv/installed-test
	$(PYTEST) --numprocesses 2 -m slow $(ARGS)

test-compose: .venv/installed-test
	$(BIN)/pytest -m compose $(ARGS)

lint: .venv/installed-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/hadolint Dockerfile
	$(BIN)/check-jsonschema --builtin-schema vendor.compose-spec docker-compose.yml

bench: .venv/installed-test .venv/installed-bench
	$(BIN)/python -m benchmarks $(ARGS)

soak: .venv/installed-test
	$(BIN)/python -m benchmarks.soak $(ARGS)

openapi: .venv/installed-core
	$(BIN)/scriplab openapi > openapi/openapi.json

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
		{ echo "scriplab needs Python 3.11 or later. Name one, as in: make serve PYTHON=python3.12"; exit 1; }
	$(PYTHON) -m venv .venv

.venv/installed-%: pyproject.toml constraints.txt | $(BIN)/pip
	@echo "Installing into .venv"
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.$(if $(filter core,$*),,[$*])'
	@touch $@
