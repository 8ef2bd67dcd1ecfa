PYTHON ?= python3
BIN := .venv/bin
# Root installs system packages directly, and anyone else through sudo.
SUDO := $(shell [ "$$(id -u)" = 0 ] || echo sudo)
NPM := PATH="$(CURDIR)/$(BIN):$$PATH" npm
# OpenBLAS's idle threads would spin for a third of a second in every process that a test starts.
PYTEST := OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest
export PATH := $(PATH):/usr/sbin:$(CURDIR)/.venv/nginx/usr/sbin

.PHONY: run check test test-scripts lint kernels bench soak wheels tools

run: .venv/runtime
	$(BIN)/python -m app serve

check: .venv/node
	@$(MAKE) --no-print-directory -j2 lint test-scripts
	$(PYTEST) -q -x -n auto -m "not slow and not server" --ignore=tests/browser

test: tools .venv/node
	@$(MAKE) --no-print-directory -j2 lint kernels test-scripts
	$(PYTEST) -n auto

# Compiles the source and Numba's kernels once, which each test process would otherwise do for itself.
kernels: .venv/dev
	$(BIN)/python -m compileall -q app beehive_core
	BEEHIVE_CACHE_DIR=.venv/cache $(BIN)/python -c "import app.wsgi"

lint: .venv/dev .venv/node
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(NPM) run --silent lint
	$(BIN)/hadolint Dockerfile

test-scripts: .venv/node
	$(NPM) test --silent

bench: tools
	@missed=0; for part in solver scans equations seasons evolution start previews page equations_page dragging equations_class load live_class crowd; do $(BIN)/python -m benchmarks.$$part || missed=1; done; exit $$missed

soak: .venv/dev
	$(BIN)/python -m benchmarks.soak

wheels: .venv/dev
	$(BIN)/python -m tests.wheels

# The tests drive real browsers and a real nginx. They draw exported figures with librsvg and with
# CairoSVG, which needs Cairo. Liberation Sans stands in for Helvetica, and has its widths.
tools: .venv/dev
	@command -v nginx >/dev/null || $(nginx)
	@command -v rsvg-convert >/dev/null || $(call install,librsvg2-bin,librsvg)
	@$(BIN)/python -c "import cairosvg" 2>/dev/null || $(call install,libcairo2,cairo)
	@fc-match Helvetica 2>/dev/null | grep -qE 'Helvetica|Arial|Liberation' \
	  || $(call install,fontconfig fonts-liberation,fontconfig)
	@command -v firefox-esr >/dev/null || command -v firefox >/dev/null || $(call install,firefox-esr)
	@command -v chromium >/dev/null || command -v google-chrome >/dev/null \
	  || { grep -qs '^ID=debian' /etc/os-release && $(call install,chromium); } \
	  || $(BIN)/playwright install --with-deps chromium
	@command -v chromium-headless-shell >/dev/null || ! grep -qs '^ID=debian' /etc/os-release \
	  || $(call install,chromium-headless-shell) || echo "The tests will use Chromium, which is slower."

# Unpacked and not installed, as Debian's package would start and enable a service.
nginx = if command -v apt-get >/dev/null; then $(SUDO) apt-get update -qq \
	&& mkdir -p .venv/nginx && cd .venv/nginx && apt-get download -qq nginx nginx-core \
	&& for package in *.deb; do dpkg -x $$package .; done; else $(call install,nginx); fi

# Its arguments are Debian's packages, and Homebrew's if their names differ.
install = if command -v apt-get >/dev/null; then $(SUDO) apt-get update -qq \
	&& $(SUDO) env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq $(1); \
	elif command -v brew >/dev/null; then brew install $(or $(2),$(1)); \
	else echo "Please install $(1), then run make again." >&2; false; fi

# An interrupted or failed start leaves a .venv without pip, which is made again.
.venv/runtime: requirements.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or newer is needed: try make PYTHON=python3.12")'
	@$(BIN)/python -m pip --version >/dev/null 2>&1 || $(PYTHON) -m venv --clear .venv \
	  || { echo "Could not make .venv. On Debian or Ubuntu, run 'sudo apt install python3-venv', then make again." >&2; false; }
	$(BIN)/python -m pip install -q -r $< && touch $@

.venv/dev: requirements-dev.txt .venv/runtime
	$(BIN)/python -m pip install -q -r $< && touch $@

.venv/node: package-lock.json .venv/dev
	$(NPM) ci --silent --no-audit --no-fund && touch $@
