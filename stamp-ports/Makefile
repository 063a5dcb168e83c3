# Builds each port as build/NAME. For another alcc: make ALCC=alcc
ALCC ?= ../target/release/alcc
CFLAGS ?= -O2 -g -Wall -Wextra -Werror

PORTS := $(filter bayes genome intruder kmeans labyrinth ssca2 vacation yada,$(wildcard *))

.PHONY: all inputs clean FORCE
.DELETE_ON_ERROR:
.SECONDEXPANSION:

all: $(PORTS:%=build/%)

$(PORTS:%=build/%): build/%: $$(wildcard %/*.[ch]) $(wildcard lib/*.h) $(filter ../target/%,$(ALCC))
	@mkdir -p build
	$(ALCC) $(CFLAGS) -Ilib $(filter %.c,$^) -lm -o $@

../target/release/alcc: FORCE
	cargo build --release --manifest-path ../Cargo.toml --bin alcc

# The prerequisites of `inputs`: the generated files in build/inputs.
-include generators/inputs.mk

clean:
	rm -rf build
