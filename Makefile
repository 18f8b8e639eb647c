# The compiled build is the wheel installed in .venv. The checkout itself stays uncompiled.

PYTHON ?= python3
JOBS ?= 2
BIN := .venv/bin
INSTALL := $(BIN)/pip install --quiet --disable-pip-version-check --no-build-isolation --no-deps
PYTEST := $(BIN)/pytest -q -rsfE -n $(JOBS)
ENGINE_TESTS := tests/propagator tests/translator
# Integers wrap only when compiled, so each layer is also tried as plain Python.
QUICK_UNCOMPILED := $(patsubst %,tests/propagator/test_%.py,explanations learning manual) \
	$(patsubst %,tests/translator/test_%.py,constraints ejection cost_models scaling) \
	tests/translator/test_cli.py::test_only_an_uncompiled_engine_says_so
DEMO := build/demo
SANITIZED := build/sanitized
SOURCES := pyproject.toml setup.py build_data.py build_tuning.py \
	$(shell find propagator translator hallset mzn_lib models -name __pycache__ -prune -o -type f -print)

# Without this, Python would import the checkout in place of the installed build.
export PYTHONSAFEPATH := 1

# Installs a list of requirements, given as an expression over pyproject.toml.
requirements = $(BIN)/python -c 'import tomllib; p = tomllib.load(open("pyproject.toml", "rb")); print(*$(1), sep="\n")' \
	> $@.txt && $(BIN)/pip install --quiet --disable-pip-version-check -r $@.txt

# The limit is far above what any machine needs, so that every solver finishes.
CROSS_CHECK := --only hallset:native,gecode:paper,chuffed:paper --seconds 300 --fresh

.PHONY: install demo test test-all sanitize lint clean

install: .venv/installed

demo: install
	@rm -rf $(DEMO) && mkdir -p $(DEMO) && $(BIN)/hallset example $(DEMO)/school.xlsx > /dev/null
	$(BIN)/hallset timetable $(DEMO)/school.xlsx --max-per-day 1 --seconds 20 \
		--out $(DEMO)/timetable.xlsx --html $(DEMO)/timetable.html
	@echo; echo "== The native constraint beside the decomposition (3)-(12): every timetable of six exams"
	$(BIN)/hallset compare models/timetable_school_every.mzn models/timetable_tiny.dzn --all-solutions $(CROSS_CHECK)
	@echo; echo "== The same three on the school's enrolments: the fewest periods"
	$(BIN)/hallset compare models/timetable_school_fewest.mzn models/timetable_school.dzn $(CROSS_CHECK)
	@echo; echo "Open the school's timetable in a browser: $(CURDIR)/$(DEMO)/timetable.html"

# A file stays in one process, so that the same tests get their turn on WebAssembly in every run.
test: install .venv/dev-tools
	$(PYTEST) --dist loadfile
	PYTHONPATH="$(CURDIR)" $(PYTEST) $(QUICK_UNCOMPILED)

test-all: install .venv/dev-tools
	HALLSET_TEST_SCALE=1 $(PYTEST)
	HALLSET_TEST_SCALE=0.1 PYTHONPATH="$(CURDIR)" $(PYTEST) $(ENGINE_TESTS)

# Python's own allocator would hide freed memory from the sanitizer. Python leaks by design.
sanitize: .venv/dev-tools $(SANITIZED)/installed
	PYTHONPATH="$(CURDIR)/$(SANITIZED)/site" PYTHONMALLOC=malloc ASAN_OPTIONS=detect_leaks=0 HALLSET_SANITIZE=1 \
		LD_PRELOAD="$$($(CC) -print-file-name=libasan.so) $$($(CC) -print-file-name=libstdc++.so.6)" \
		$(PYTEST) --capture=sys tests/test_sanitizer.py $(ENGINE_TESTS)
	sha256sum build_tuning.py > tests/sanitized.sha256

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
	$(INSTALL) --force-reinstall .
	touch $@

# Built from a copy, so that its objects never mix with the usual build's.
$(SANITIZED)/installed: .venv/build-tools setup.py build_tuning.py $(filter propagator/% translator/%,$(SOURCES))
	rm -rf $(SANITIZED) && mkdir -p $(SANITIZED)/source
	@tar -cf - README.md LICENSE $(SOURCES) | tar -xf - -C $(SANITIZED)/source
	HALLSET_SANITIZE=1 $(INSTALL) --target $(SANITIZED)/site $(SANITIZED)/source
	touch $@
