PYTHON ?= python3
VENV ?= .venv
BIN := $(abspath $(VENV))/bin
export PATH := $(BIN):$(PATH)

.PHONY: install figures lint test test-cluster benchmark pins

install: $(VENV)/installed

$(VENV)/installed: envs/requirements.txt pyproject.toml
	$(PYTHON) -m venv $(VENV)
	"$(BIN)/python" -m pip install --quiet -r envs/requirements.txt
	"$(BIN)/python" -m pip install --quiet --no-deps --editable .
	touch $@

# Each extra has its own environment, so that it slows no ordinary run.
.venv-%/extra: envs/requirements.txt pyproject.toml
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/python -m pip install --quiet --constraint envs/requirements.txt --editable ".[$*]"
	touch $@

figures: install
	snakemake --cores all $(ARGS)

lint: install
	ruff check .
	ruff format --check .
	mypy
	snakefmt --check Snakefile workflow
	snakemake --lint

test: lint
	pytest -n 2

test-cluster: .venv-cluster/extra
	.venv-cluster/bin/python tests/cluster/run_on_slurm.py

benchmark: .venv-benchmark/extra
	.venv-benchmark/bin/python -m benchmarks $(ARGS)

# Needs uv.
pins:
	uv pip compile pyproject.toml --extra dev --universal --python-version 3.11 \
		--no-header --no-annotate --quiet -o envs/requirements.txt
