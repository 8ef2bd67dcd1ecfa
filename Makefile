PYTHON ?= python3
BIN := .venv/bin
# Root installs system packages directly, and anyone else through sudo.
SUDO := $(shell [ "$$(id -u)" = 0 ] || echo sudo)
NPM := PATH="$(CURDIR)/$(BIN):$$PATH" npm
QUICK := tests/core tests/app tests/released tests/test_project.py
export PATH := $(PATH):/usr/sbin

.PHONY: run check test lint bench soak tools

run: .venv/runtime
	$(BIN)/python -m app serve

check: lint
	$(BIN)/python -m pytest -q -x -m "not slow" $(QUICK)

test: lint tools
	$(BIN)/python -m pytest

lint: .venv/dev .venv/node
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(NPM) run --silent lint
	$(BIN)/hadolint Dockerfile

bench: .venv/bench tools
	@missed=0; for part in solver page dragging load; do $(BIN)/python -m benchmarks.$$part || missed=1; done; exit $$missed

soak: .venv/dev
	$(BIN)/python -m benchmarks.soak

# The tests drive real browsers and a real nginx.
tools: .venv/dev
	@command -v nginx >/dev/null || $(call install,nginx)
	@command -v firefox-esr >/dev/null || command -v firefox >/dev/null || $(call install,firefox-esr)
	@command -v chromium >/dev/null || command -v google-chrome >/dev/null \
	  || { grep -qs '^ID=debian' /etc/os-release && $(call install,chromium); } \
	  || $(BIN)/playwright install --with-deps chromium

install = if command -v apt-get >/dev/null; then $(SUDO) apt-get update -qq \
	&& $(SUDO) env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq $(1); \
	elif command -v brew >/dev/null; then brew install $(1); \
	else echo "Please install $(1), then run make again." >&2; false; fi

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or newer is needed: try make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

.venv/runtime: requirements.txt | $(BIN)/python
	$(BIN)/python -m pip install -q -r $< && touch $@

.venv/dev: requirements-dev.txt .venv/runtime
	$(BIN)/python -m pip install -q -r $< && touch $@

.venv/node: package-lock.json .venv/dev
	$(NPM) ci --silent --no-audit --no-fund && touch $@

.venv/bench: benchmarks/requirements.txt .venv/dev
	$(BIN)/python -m pip install -q -r $< && touch $@
