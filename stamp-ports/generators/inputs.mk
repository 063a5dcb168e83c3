# The inputs that parameters.txt names, for all sizes or for `small` alone. A mesh is three files,
# of which the .poly is written last and stands for all.
inputs_for = $(sort $(shell sed -n '/^[^ ]* *[^ ]* *$(1) /s|.*{inputs}/\([^ ]*\).*|\1|p' parameters.txt))
files_for = $(patsubst $(BUILD)/inputs/disc-%,$(BUILD)/inputs/disc-%.poly, \
                       $(addprefix $(BUILD)/inputs/,$(call inputs_for,$(1))))

inputs: $(call files_for,[a-z]*)
small-inputs: $(call files_for,small)

$(BUILD)/inputs/%: $(wildcard generators/src/*.rs)
	cargo run --quiet --release --manifest-path generators/Cargo.toml --example generate -- \
	    $(@D) $(@F:.poly=)
