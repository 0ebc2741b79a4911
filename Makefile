PYTHON ?= python3
BIN := .venv/bin

# A sourced ROS, or another venv's ROS wheels, must not leak into ours.
unexport PYTHONPATH LD_LIBRARY_PATH AMENT_PREFIX_PATH CMAKE_PREFIX_PATH _ROS_WHEELS_BOOTSTRAP_COMPLETE

.PHONY: play install test lint format docs references bench firmware clean

play: install  ## Play a short match on the real graph. More arguments: make play ARGS="division:=A"
	@$(BIN)/soccer play duration:=120 $(ARGS)

install: .venv/installed  ## Install into .venv. Edits to Python files take effect at once

test: lint  ## Lint, then run the tests: first those that can share the machine, then the live ones
	$(BIN)/pytest -n auto --dist worksteal -m "not live"
	$(BIN)/pytest -m live

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

format: install
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .

docs: install  ## Write the reference pages from the code
	$(BIN)/python -m soccer_ros.reference > docs/reference.md
	$(BIN)/python -m soccer_ros.reference weights > docs/weights.md

references: install  ## Store what tracker, strategy and planner put out, after a change to play that was meant
	$(BIN)/python -m rigs.references

bench: install  ## Run every benchmark
	@set -e; for file in $$(grep -l __main__ bench/*/*.py); do \
		name=$$(echo $${file%.py} | tr / .); echo "== $$name"; $(BIN)/python -m $$name; done

firmware:  ## Build the STM32's firmware for an emulated Cortex-M4, as build/firmware/soccer.elf
	$(MAKE) -C firmware image

clean:
	rm -rf .venv build dist install log *.egg-info soccer_wire/proto/*_pb2.py*

.venv/installed: $(wildcard firmware/*.[ch] $(addsuffix /*.[ch],firmware/core firmware/model firmware/host))
.venv/installed: pyproject.toml setup.py CMakeLists.txt $(wildcard msg/* srv/* config/* launch/*.py soccer_wire/proto/*.proto)
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 10))' \
		|| { echo "soccer needs Python 3.10 or later. Name one: make PYTHON=python3.12"; exit 1; }
	@test -x $(BIN)/pip || $(PYTHON) -m venv .venv \
		|| { echo "Could not make a virtual environment. Run: sudo apt install python3-venv"; exit 1; }
	@echo "Installing ROS 2 and soccer into .venv. This takes a few minutes, once."
	@$(BIN)/pip install --quiet --disable-pip-version-check --editable ".[dev]"
	@$(BIN)/python -m compileall -q *_node soccer_*  # as pip does for an install that is not editable
	@$(BIN)/soccer compile
	@touch $@
