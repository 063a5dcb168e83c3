# Included by the top Makefile.
.PHONY: simulate

simulate:
	cargo test --quiet --release -p alcc-runtime --test simulation -- --nocapture every_phase
