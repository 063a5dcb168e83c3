# Included by the top Makefile. SEED is the first generated program's; by default it is new each time.
MINUTES ?= 30
# Folders of further programs, in the form of tests/programs.
SOAK_FOLDERS ?= $(wildcard ../shared/conformance/cases)

.PHONY: soak

soak: all
	ALCC='$(abspath $(BUILT_ALCC))' $(CARGO) run --quiet --release -p alcc-tests --example soak -- \
	    $(MINUTES) $(if $(SEED),--seed $(SEED)) $(SOAK_FOLDERS)
