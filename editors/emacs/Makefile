# `make test` lints the package, and runs it in Emacs against a freshly built server.
# ONLY=regexp runs the tests whose names match. EMACS names another Emacs.
# The Makefile at the top of the repository installs what these need.

EMACS ?= emacs
export ONLY ?= .
BATCH = $(EMACS) -Q --batch -L . -L test
TESTS = $(wildcard test/*-test.el)

.PHONY: test lint ert

test: lint ert

lint:
	@status=0; for file in *.el test/*.el; do $(BATCH) -l test/lint.el $$file || status=1; done; exit $$status

ert:
	@set -e; build=$$(mktemp -d); trap 'rm -rf "$$build"' EXIT; \
	(cd ../.. && go build -o "$$build/schemeslice" .); \
	SCHEMESLICE="$$build/schemeslice" $(BATCH) $(TESTS:%=-l %) --eval '(ert-run-tests-batch-and-exit (getenv "ONLY"))'
