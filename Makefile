PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.installed

# Without bytecode, each of the tests' many processes would compile the package again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: all test lint bench clean

all: $(READY)
	$(BIN)/sphaerica generate
	$(BIN)/python examples/sky_tonight.py

test: lint
	$(BIN)/python -c "from sphaerica.codegen import output, pipeline; print(output.compile_package(pipeline.own_folder()) or 'compiled')"
	rm -rf build/proofs
	SPHAERICA_CACHE="$(CURDIR)/build/proofs" $(BIN)/pytest -q -n auto --dist worksteal

# mypy does not follow the mapping of four folders to one package, so it reads a tree of links in that shape.
lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	rm -rf build/typed && mkdir -p build/typed/sphaerica
	ln -s "$(CURDIR)"/sphaerica/* "$(CURDIR)"/codegen "$(CURDIR)"/derivations "$(CURDIR)"/generated build/typed/sphaerica/
	ln -s "$(CURDIR)"/examples/*.py "$(CURDIR)"/benchmarks/*.py build/typed/
	cd build/typed && ../../$(BIN)/mypy --strict --config-file ../../pyproject.toml --cache-dir ../mypy sphaerica *.py

bench: $(READY)
	$(BIN)/pip install -q --only-binary heyoka -e '.[bench]'
	$(BIN)/python benchmarks/everything.py

$(READY): pyproject.toml setup.py
	$(PYTHON) -m venv .venv
	$(BIN)/pip install -q -e '.[dev]'
	touch $@

clean:
	rm -rf .venv build *.egg-info generated/_native.*
