# The runtime under the loom model checker. docs/semantics.md says what the models cover.
MODELS = $(CARGO) test --release -p alcc-models --test models
# Preemptions, and stale loads, beyond those of a quick run. Each takes about ten times as long.
DEPTH ?= 1

.PHONY: models models-quick models-lint

models-quick:
	$(MODELS) --features loom
	$(MODELS) --features faults

models:
	ALCC_MODEL_DEPTH=$(DEPTH) $(MODELS) --features loom

models-lint:
	$(CARGO) clippy --release -p alcc-models --all-targets --features loom -- -D warnings

test: models-quick
lint: models-lint
