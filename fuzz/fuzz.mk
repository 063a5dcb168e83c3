# Included by the top Makefile. Needs cargo-fuzz; without a sanitizer it works on stable Rust.
FUZZ_SECONDS ?= 180

.PHONY: fuzz

# The seeds are the test programs without their directives, which is near enough to preprocessed C.
fuzz:
	mkdir -p fuzz/corpus/translate
	for source in tests/programs/*.c; do \
	    sed '/^#pragma/!{/^#/d}; s/\batomic (/__al_atomic(/' $$source > fuzz/corpus/translate/$${source##*/}; \
	done
	$(CARGO) fuzz run -O --sanitizer none translate -- -max_total_time=$(FUZZ_SECONDS) -timeout=5 -max_len=4096
