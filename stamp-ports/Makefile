# Builds each port as build/NAME. For an installed alcc: make ALCC=alcc
ALCC ?= ../target/release/alcc
BUILD ?= build
# Aligned, so that a port's time does not depend on where the linker happens to put its hot loops.
CFLAGS ?= -O2 -falign-functions=64 -falign-loops=64 -g -Wall -Wextra -Werror

PORTS := $(filter bayes genome intruder kmeans labyrinth ssca2 vacation yada,$(wildcard *))
PROGRAMS := $(PORTS:%=$(BUILD)/%)

.PHONY: all inputs small-inputs clean FORCE
.DELETE_ON_ERROR:
.SECONDEXPANSION:

all: $(PROGRAMS)

$(PROGRAMS): $(BUILD)/%: $$(wildcard %/*.[ch]) $(wildcard lib/*.h) $(filter ../target/%,$(ALCC))
	@mkdir -p $(BUILD)
	$(ALCC) $(CFLAGS) -Ilib $(filter %.c,$^) -lm -o $@

../target/release/alcc: FORCE
	cargo build --release --manifest-path ../Cargo.toml --bin alcc

# `inputs` and `small-inputs`: the generated files in $(BUILD)/inputs.
-include generators/inputs.mk

clean:
	rm -rf $(BUILD)
