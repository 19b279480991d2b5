# Each target first does the set-up that it needs. See docs/install.md.

RANKS ?= 4
# BUILD=wheel takes DOLFINx from the third party's wheel, in an environment of its own.
VENV := .venv$(if $(filter wheel,$(BUILD)),-wheel)
BIN := $(VENV)/bin
RUN := PATH="$$PWD/$(BIN):$$PATH"

ifneq ($(filter-out wheel conda-forge,$(BUILD)),)
$(error BUILD must be conda-forge or wheel, not $(BUILD))
endif

.PHONY: help install demo test lint benchmark verification browser
.NOTPARALLEL:

help:
	@echo "make install        set up $(VENV)"
	@echo "make demo           run the forced cylinder on $(RANKS) ranks, into RESLT/"
	@echo "make test           run the tests; with BUILD=wheel, on the wheel's DOLFINx"
	@echo "make lint           check style, types and the direction of imports"
	@echo "make benchmark      time axifem against its peers"
	@echo "make verification   regenerate the table of published problems"

install: $(VENV)/installed

demo: $(VENV)/installed
	@$(RUN) mpirun -n $(RANKS) python demos/cylinder.py $(ARGS)

test: browser $(VENV)/installed-test
	@$(RUN) python -m pytest -n 2 $(ARGS)

lint: $(VENV)/installed-dev
	$(BIN)/python -m ruff check .
	$(BIN)/python -m ruff format --check .
	$(BIN)/python -m mypy
	$(BIN)/lint-imports --no-cache --no-logo

benchmark: $(VENV)/installed .venv-peers/made
	@$(RUN) python benchmarks/run.py $(ARGS)

verification: $(VENV)/installed-test
	@$(RUN) python tests/verification/table.py $(ARGS)

browser:
	@sh scripts/system-packages.sh browser

# The mark comes last, so a set-up that broke off starts again.
$(VENV)/made: environment.yml
	@sh scripts/make-environment.sh $(VENV) $(BUILD)
	@touch $@

.venv-peers/made: constraints.txt | $(VENV)/installed
	@sh scripts/make-peers.sh .venv-peers $(BIN)/python
	@touch $@

$(VENV)/installed: pyproject.toml constraints.txt $(VENV)/made
	@echo "Installing axifem"
	@$(BIN)/python scripts/install.py
	@touch $@

$(VENV)/installed-%: pyproject.toml constraints.txt $(VENV)/made
	@echo "Installing axifem[$*]"
	@$(BIN)/python scripts/install.py $*
	@touch $@ $(VENV)/installed
