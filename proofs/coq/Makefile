# The Coq proofs. docs/coq.md describes the targets.

RHOCERT ?= ../../target/release/rhocert
JOBS ?= 2
MAKEFLAGS += --jobs=$(JOBS) --no-builtin-rules
.DELETE_ON_ERROR:
.SECONDARY:

# Coq leaves its caches in the current folder.
COQC = cd build && coqc -q -Q . Rhocert
THEORIES := $(wildcard theories/*.v)
LIBRARY := $(THEORIES:theories/%.v=build/%.vo)

.PHONY: library clean
library: $(LIBRARY)

clean:
	rm -rf build

build/%.vo: theories/%.v
	$(COQC) ../$< -o $*.vo

build/dependencies.mk: $(THEORIES)
	@mkdir -p build
	coqdep -Q theories Rhocert $^ > $@.raw
	@sed 's|theories/\([A-Za-z]*\.vo\)|build/\1|g' $@.raw > $@

ifneq ($(MAKECMDGOALS),clean)
include build/dependencies.mk
endif
