PYTHON ?= python3
BIN := .venv/bin
PACKAGES := api cli heuristics instances models reports runs solving studies validation
PIP := $(BIN)/pip install --quiet --no-compile --disable-pip-version-check --constraint constraints.txt

# Without bytecode, each of the tests' many processes would parse its libraries anew, for seconds.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo kernels test lint install clean FORCE

demo: install
	$(BIN)/shopwright solve zhang-gen-17 --out zhang-gen-17.schedule.json --out zhang-gen-17.png

kernels: install
	$(BIN)/shopwright compile

# Each of the tests' processes would otherwise compile the search for itself.
# A third process fills the time in which the others wait for their children.
test: lint kernels
	$(BIN)/pytest --quiet --numprocesses 3 --dist worksteal

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --package shopwright --package benchmarks
	$(BIN)/lint-imports

install: .venv/installed

$(BIN)/pip:
	$(PYTHON) -m venv .venv

# A strict editable install links each file, so it must run again when files come or go.
.venv/files: FORCE | $(BIN)/pip
	@find $(PACKAGES) -type f -not -path '*/__pycache__/*' | sort > $@.new
	@cmp -s $@.new $@ && rm $@.new || mv $@.new $@

.venv/installed: pyproject.toml constraints.txt .venv/files
	$(PIP) --editable '.[studies,dev]' --config-settings editable_mode=strict
	@touch $@

clean:
	rm -rf .venv build *.egg-info .*_cache .hypothesis zhang-gen-17.schedule.json zhang-gen-17.png
