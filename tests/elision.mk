# Included by the top Makefile. ELISION holds the tool's arguments: make bench-elision ELISION=--help
.PHONY: bench-elision

bench-elision: all
	ALCC='$(abspath $(BUILT_ALCC))' $(CARGO) run --quiet --release -p alcc-tests --example elision_speed -- \
	    $(CARGO_TARGET_DIR)/elision $(ELISION)
