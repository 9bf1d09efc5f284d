PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
READY := $(VENV)/.installed
OLD_CLIENT := $(VENV)/duckdb-1.4
STUDIES ?= ../shared/data
TYPES := build/types/sunhouse

.PHONY: demo test check format bench accuracy docs example clean

demo: $(READY)
	$(BIN)/sunhouse demo

test: $(READY) $(OLD_CLIENT)
	$(BIN)/pytest -n 2 --dist loadgroup

# mypy and import-linter cannot follow the package mapping in pyproject.toml, so they read a tree of links.
check: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/sqlfmt --check --quiet dbt_project
	rm -rf $(TYPES) && mkdir -p $(TYPES)
	ln -s $(addprefix $(CURDIR)/,$(wildcard sunhouse/*) flows udfs dbt_project seeds) $(TYPES)
	cd $(TYPES)/.. && $(abspath $(BIN))/python -c "from importlinter.cli import lint_imports_command as lint; lint()" \
		--no-cache --no-logo $(CURDIR)/pyproject.toml
	cd $(TYPES)/.. && $(abspath $(BIN))/mypy --config-file $(CURDIR)/pyproject.toml --strict -p sunhouse

format: $(READY)
	$(BIN)/ruff check --fix-only --quiet .
	$(BIN)/ruff format --quiet .
	$(BIN)/sqlfmt --quiet dbt_project

bench: $(READY)
	$(BIN)/python -m benchmarks $(CASES)

accuracy: $(READY)
	$(BIN)/python -m benchmarks.accuracy $(STUDIES)

docs: $(READY)
	$(BIN)/python -m sunhouse.reference docs

example: $(READY)
	rm -rf build/example && $(BIN)/sunhouse demo -w build/example
	$(BIN)/python -m sunhouse.demo.example build/example/warehouse.duckdb warehouse.duckdb.example

clean:
	rm -rf build demo *.egg-info

# uv installs in a third of pip's time. Prefect starts twice as fast from compiled bytecode.
$(READY): pyproject.toml constraints.txt
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --constraint constraints.txt uv
	$(BIN)/uv pip install --quiet --python $(BIN)/python --compile-bytecode \
		--constraint constraints.txt --editable ".[dev]"
	touch $@

# The oldest DuckDB that must be able to read a warehouse.
$(OLD_CLIENT): | $(READY)
	$(BIN)/uv pip install --quiet --python $(BIN)/python --target $@ "duckdb==1.4.5"
