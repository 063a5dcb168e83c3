# Included by the top Makefile.
.PHONY: bench-build

bench-build:
	$(CARGO) run --quiet --release -p alcc-benchmarks --example build_speed
