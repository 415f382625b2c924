# The Coq proofs. docs/coq.md describes the targets.

# A relative path starts from this folder.
RHOCERT ?= ../../target/release/rhocert
JOBS ?= 2

MAKEFLAGS += --jobs=$(JOBS) --no-builtin-rules
.DELETE_ON_ERROR:
.SECONDARY:

# Coq leaves its caches in the current folder.
COQC = cd build && coqc -q -Q . Rhocert
THEORIES := $(wildcard theories/*.v)
LIBRARY := $(THEORIES:theories/%.v=build/%.vo)
CERTIFICATES := ../../certificates

# Small groups that take the exporter and the checker through their special cases.
EXAMPLES := Finite Trivial Euclidean Free OddCycles EqualGenerators Names
Finite := <a,b | a^2, b^3, (ab)^4>
Trivial := <a,b | a, b^2>
Euclidean := <a,b | [a,b]>
Free := <a,b | >
OddCycles := <a,b | a^3, b^3, (ab)^4>
EqualGenerators := <a,b,c,d | a^2, b^3, c = b, d>
Names := <S,Gen,end,F.1 | S^2, Gen^2, end^2, F.1^2>

.PHONY: library theorems test coqchk clean test-assumptions test-triangle test-rejections test-examples
library: $(LIBRARY)

theorems: build/Genus2.vo

# The longest job comes first, so that the others run beside it.
test: test-assumptions test-triangle test-rejections test-examples
	@echo "Coq: all tests passed"

test-assumptions: build/Genus2.vo scripts/Assumptions.v
	$(COQC) ../scripts/Assumptions.v -o Assumptions.vo > Assumptions.log
	scripts/trusted build/Assumptions.log

test-triangle: build/TriangleCertificate.v $(LIBRARY)
	./check $<

test-rejections: build/OddCyclesExample.v $(LIBRARY)
	scripts/rejections $<

test-examples: $(EXAMPLES:%=build/%Example.vo)

# The first run uses the plain kernel. The second needs the virtual machine, and takes the first's word.
coqchk: build/Genus2.vo $(LIBRARY)
	coqchk -silent -Q build Rhocert $(THEORIES:theories/%.v=Rhocert.%)
	coqchk -silent -bytecode-compiler yes -Q build Rhocert -norec Rhocert.Genus2Certificate -norec Rhocert.Genus2
	@echo "coqchk: all files accepted"

clean:
	rm -rf build

build/%.vo: theories/%.v
	$(COQC) ../$< -o $*.vo

build/%.vo: build/%.v build/Decode.vo
	$(COQC) $*.v

build/Genus2.vo: results/Genus2.v build/Genus2Certificate.vo build/Meaning.vo
	$(COQC) ../$< -o Genus2.vo

build/Genus2Certificate.v: $(CERTIFICATES)/genus-2-presentation.cert $(RHOCERT)
	$(RHOCERT) export-coq $< --output $@

build/TriangleCertificate.v: $(CERTIFICATES)/triangle-2-3-7.cert $(RHOCERT)
	$(RHOCERT) export-coq $< --output $@

build/%Example.v: $(RHOCERT) Makefile
	$(RHOCERT) enclose --presentation '$($*)' --width 1e-3 --quiet --cert build/$*.cert > /dev/null
	$(RHOCERT) export-coq build/$*.cert --output $@

build/dependencies.mk: $(THEORIES)
	@mkdir -p build
	@coqdep -Q theories Rhocert $^ > $@.raw
	@sed 's|theories/\([A-Za-z]*\.vo\)|build/\1|g' $@.raw > $@

ifneq ($(MAKECMDGOALS),clean)
include build/dependencies.mk
endif
