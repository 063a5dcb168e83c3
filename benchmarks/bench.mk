# Included by the top Makefile. BENCH holds the harness's arguments: make bench BENCH=--help
HARNESS = cargo run --quiet --release -p alcc-benchmarks --example bench --

.PHONY: bench bench-verify bench-docs bench-prerequisites

bench: bench-prerequisites
	$(HARNESS) $(BENCH)

bench-verify: bench-prerequisites
	$(HARNESS) --verify large $(BENCH)

bench-docs:
	$(HARNESS) --docs $(BENCH)

bench-prerequisites:
	cargo build --release
	$(MAKE) -C stamp-ports inputs
