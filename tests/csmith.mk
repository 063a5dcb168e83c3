# Included by the top Makefile. ALCC_CC and ALCC_TEST_LEVEL choose the compiler and its level.
CSMITH_PROGRAMS ?= 2000
CSMITH_FIRST_SEED ?= 1

.PHONY: csmith

csmith:
	ALCC_TEST_LEVEL=$${ALCC_TEST_LEVEL:-0} \
	    $(CARGO) run --quiet --release -p alcc-tests --example csmith -- $(CSMITH_PROGRAMS) $(CSMITH_FIRST_SEED)
