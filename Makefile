# Everything is built in cargo's release profile, so that nothing is compiled twice.
CARGO ?= cargo
CARGO_TARGET_DIR ?= target
PREFIX ?= /usr/local

BUILT_ALCC := $(CARGO_TARGET_DIR)/release/alcc
VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
DIST := alcc-$(VERSION)-$(shell uname -m)-linux
DEMO := $(CARGO_TARGET_DIR)/demo
# The tests are handed the alcc that was built with them; each would otherwise ask cargo for one.
CARGO_TEST = ALCC='$(abspath $(BUILT_ALCC))' $(CARGO) test --release --workspace --no-fail-fast

.PHONY: all demo test test-ignored test-build lint install uninstall dist distcheck clean

all:
	$(CARGO) build --release

demo: all
	@mkdir -p $(DEMO)
	$(BUILT_ALCC) -O2 examples/records.c -o $(DEMO)/records
	@for mode in mutex stm adaptive; do \
	    printf 'AL_MODE=%-10s' $$mode; AL_MODE=$$mode AL_STATS=$(DEMO)/$$mode.json $(DEMO)/records || exit; \
	done
	$(BUILT_ALCC) --report $(DEMO)/adaptive.json

# Needs only Rust and a C compiler.
test: test-build
	$(CARGO_TEST)

# The other tests, which need the packages that .ci/run installs.
test-ignored: test-build
	$(CARGO_TEST) --tests -- --ignored

test-build:
	$(CARGO) build --release --workspace --bins --tests --examples

lint:
	$(CARGO) fmt --all --check
	$(CARGO) clippy --release --workspace --all-targets -- -D warnings

# `sudo make install` after `make` needs no cargo. The header is for editors: alcc carries its own.
install: $(if $(shell command -v $(CARGO)),all)
	install -D -m 755 $(BUILT_ALCC) '$(DESTDIR)$(PREFIX)/bin/alcc'
	install -D -m 644 runtime-c/include/adaptive_lock.h '$(DESTDIR)$(PREFIX)/include/adaptive_lock.h'
	install -D -m 644 docs/alcc.1 '$(DESTDIR)$(PREFIX)/share/man/man1/alcc.1'

uninstall:
	cd '$(DESTDIR)$(PREFIX)' && rm -f bin/alcc include/adaptive_lock.h share/man/man1/alcc.1

# An installation that works wherever it is unpacked, with the manual and the examples.
DIST_FOLDER ?= $(CARGO_TARGET_DIR)/dist
dist:
	rm -rf '$(DIST_FOLDER)/$(DIST)'
	$(MAKE) install DESTDIR= PREFIX='$(DIST_FOLDER)/$(DIST)'
	cp -R LICENSE README.md docs examples '$(DIST_FOLDER)/$(DIST)'
	tar -C '$(DIST_FOLDER)' --owner=0 --group=0 --sort=name -czf '$(DIST_FOLDER)/$(DIST).tar.gz' $(DIST)
	rm -rf '$(DIST_FOLDER)/$(DIST)'

# Cargo's two ways to ship what is committed. Each compiles everything anew, so CI does without.
distcheck:
	set -e; folder=$$(mktemp -d); trap 'rm -rf "$$folder"' EXIT; \
	export CARGO_TARGET_DIR="$$folder/checkout/target"; \
	git clone --quiet . "$$folder/checkout"; \
	$(CARGO) package --manifest-path "$$folder/checkout/Cargo.toml" --workspace; \
	$(CARGO) install --git "file://$$folder/checkout" --locked --root "$$folder" alcc; \
	rm -rf "$$folder/checkout"; \
	"$$folder/bin/alcc" -O2 examples/records.c -o "$$folder/records"; \
	"$$folder/records"

clean:
	$(CARGO) clean
	$(MAKE) -C stamp-ports clean

# The long runs, each beside what it runs.
include $(filter-out stamp-ports/%,$(wildcard */*.mk))
