# The compiled build is the wheel installed in .venv. The checkout itself stays uncompiled.

PYTHON ?= python3
JOBS ?= 2
BIN := .venv/bin
SOURCES := pyproject.toml setup.py build_data.py build_tuning.py \
	$(shell find propagator translator hallset mzn_lib models -name __pycache__ -prune -o -type f -print)

# Without this, Python would import the checkout in place of the installed build.
export PYTHONSAFEPATH := 1

# Installs a list of requirements, given as an expression over pyproject.toml.
requirements = $(BIN)/python -c 'import tomllib; p = tomllib.load(open("pyproject.toml", "rb")); print(*$(1), sep="\n")' \
	> $@.txt && $(BIN)/pip install --quiet --disable-pip-version-check -r $@.txt

# The limit is far above what any machine needs, so that every solver finishes.
CROSS_CHECK := --only hallset:native,gecode:paper,chuffed:paper --seconds 300 --fresh

.PHONY: install demo test lint clean

install: .venv/installed

demo: install
	$(BIN)/hallset timetable models/timetable_school/enrolments.csv \
		--availability models/timetable_school/availability.csv \
		--period-names models/timetable_school/periods.csv --seats 100
	@echo; echo "== The native constraint beside the decomposition (3)-(12): every timetable of six exams"
	$(BIN)/hallset compare models/timetable.mzn models/timetable_tiny.dzn --all-solutions $(CROSS_CHECK)
	@echo; echo "== The same three on the school: the fewest periods"
	$(BIN)/hallset compare models/timetable_periods.mzn models/timetable_school.dzn $(CROSS_CHECK)

test: install .venv/dev-tools
	$(BIN)/pytest -q -rsfE -n $(JOBS)
	PYTHONPATH="$(CURDIR)" $(BIN)/pytest -q -rsfE -n $(JOBS) tests/propagator tests/translator

lint: .venv/dev-tools
	$(BIN)/ruff check .
	$(BIN)/mypy

clean:
	rm -rf .venv build dist *.egg-info

.venv/build-tools: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else "Hallset needs Python 3.11 or later: make PYTHON=python3.11")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(call requirements,p["build-system"]["requires"] + p["project"]["dependencies"])
	touch $@

.venv/dev-tools: .venv/build-tools
	$(call requirements,p["project"]["optional-dependencies"]["dev"])
	touch $@

# Built without isolation, so that build/ is reused and an unchanged engine is not compiled again.
.venv/installed: .venv/build-tools $(SOURCES)
	@echo "Building Hallset. Compiling the engine takes a few minutes."
	$(BIN)/pip install --quiet --disable-pip-version-check --no-build-isolation --no-deps --force-reinstall .
	touch $@
