# `make run` and `make test` need only Python 3.11 or later.

PYTHON ?= $(shell for name in python3 python3.14 python3.13 python3.12 python3.11; do \
	$$name -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && echo $$name && break; done)
VENV ?= .venv
RESULTS ?= results
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt --editable
# Where Python is told not to cache bytecode, every command would compile its modules anew.
COMPILE := $(BIN)/python -m compileall -q proto wire services faults orchestrator

.PHONY: help run test test-slow test-mutants lint proto test-compose test-printed test-install test-released bench
.NOTPARALLEL:

help:
	@sed -n 's/^\([a-z-]*\):.*## /\1	/p' Makefile | expand -t 15

run: $(VENV)/.has-lab ## Run the catalogue, or WHAT='5100400.*', on local node processes
	@mkdir -p '$(RESULTS)'
	@set -f; $(BIN)/etcs-lab run $(WHAT) --json '$(RESULTS)/result.json' --junit '$(RESULTS)/junit.xml' \
		--html '$(RESULTS)/report.html' --traces '$(RESULTS)/traces'; status=$$?; \
	case $$status in 0|1|3) echo 'Results are in $(RESULTS)/: report.html, result.json, junit.xml, traces/';; esac; \
	exit $$status

test: $(VENV)/.has-test ## Run the tests that need no Docker
	$(BIN)/pytest -q --numprocesses auto --maxprocesses 8 --dist loadfile -m 'not slow' $(ARGS)

test-slow: $(VENV)/.has-test ## Run the long tests that need no Docker
	$(BIN)/pytest -q --numprocesses auto --maxprocesses 8 --dist loadgroup -m slow $(ARGS)

test-mutants: $(VENV)/.has-lab ## Try a small sample of mutants, and fail each step, of the first 92 cases
	$(BIN)/etcs-lab mutate '5100400.*' '4080424.*' '6?.*' '9?.*' --sample 4 $(ARGS)

lint: $(VENV)/.has-lint ## Check style, types and the direction of imports
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy --strict
	$(BIN)/mypy --strict --platform win32 --cache-dir .mypy_cache/win32
	$(BIN)/lint-imports

proto: $(VENV)/.has-test ## Generate the gRPC stubs from the .proto
	$(BIN)/python -m grpc_tools.protoc -Iproto --python_out=proto --pyi_out=proto --grpc_python_out=proto \
		proto/etcs_proto/v1/node.proto

test-compose: $(VENV)/.has-test ## Build the images, run the catalogue and the failure tests in containers
	$(BIN)/pytest -v tests/compose $(ARGS)

test-printed: $(VENV)/.has-test ## Run the commands of the README and of docs/deployment.md as printed
	$(BIN)/pytest -v tests/printed $(ARGS)

test-install: $(VENV)/.has-test ## Install from a wheel, from git and with the oldest libraries, and run
	$(BIN)/pytest -v tests/install $(ARGS)

test-released: $(VENV)/.has-test ## Try the files, scenarios and programs of earlier releases
	$(BIN)/pytest -v --numprocesses auto --maxprocesses 4 tests/released/history $(ARGS)

bench: $(VENV)/.has-test ## Run every benchmark; use a quiet machine
	@status=0; for script in $$(grep -l '^if __name__' benchmarks/*.py); do \
		echo "== $$script"; PYTHONPATH=. $(BIN)/python $$script || status=1; done; exit $$status

$(BIN)/pip:
	@test -n '$(PYTHON)' || { echo 'Python 3.11 or later is needed; name it with PYTHON=...' >&2; exit 2; }
	$(PYTHON) -m venv $(VENV)

$(VENV)/.has-lab: pyproject.toml constraints.txt | $(BIN)/pip
	$(INSTALL) .
	@$(COMPILE)
	@touch $@

$(VENV)/.has-test $(VENV)/.has-lint: $(VENV)/.has-%: pyproject.toml constraints.txt | $(BIN)/pip
	$(INSTALL) '.[$*]'
	@$(COMPILE)
	@touch $@ $(VENV)/.has-lab
