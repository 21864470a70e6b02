# make build     builds ./schemeslice
# make test      installs what is missing, lints, and runs every test
# make vsix      builds the VS Code extension, with the server inside
# make release   writes an archive for each platform, and checksums, to dist/
# make bench     runs the benchmarks COUNT times, on FILES too, and prints tables
# make fuzz      runs each fuzz target for FUZZTIME

VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
LDFLAGS = -s -w -X main.version=$(VERSION)
GO_BUILD = CGO_ENABLED=0 go build -trimpath -ldflags '$(LDFLAGS)'
PLATFORMS = linux-amd64 linux-arm64 darwin-amd64 darwin-arm64 windows-amd64 windows-arm64
FUZZTIME ?= 2m
COUNT ?= 6
REAL_FILES = /usr/share/slib/format.scm /usr/share/slib/xml-parse.scm /usr/lib/jacal/poly.scm \
	/usr/share/guile/3.0/ice-9/psyntax-pp.scm
SHAPES = chain recursive higher-order mixed
# $(call benchmark,PACKAGE,FILES)
benchmark = SCHEMESLICE_BENCH_FILES="$$(echo $(abspath $(2)) | tr ' ' :)" go test $(1) \
	-run '^$$' -bench 'TableOne|FirstSlice|Open|Pick|Index|Edit' -benchtime 0.3s -count $(COUNT) -timeout 0 -v
BENCHSTAT = go run golang.org/x/perf/cmd/benchstat@v0.0.0-20260908200009-22c9c6c9d4da -table .name

LINT_VERSION = v2.15.0
LINT = .tools/golangci-lint-$(LINT_VERSION)/golangci-lint

# Each is COMMAND:DEBIAN-PACKAGE, or /FILE:DEBIAN-PACKAGE. The race detector needs a C compiler.
SCHEMES = guile:guile-3.0 chezscheme:chezscheme racket:racket csi:chicken-bin gsi:gambc mit-scheme:mit-scheme
TEST_TOOLS = $(SCHEMES) /usr/share/slib/require.scm:slib chromium:chromium luacheck:lua-check gcc:build-essential
APT = $(if $(filter 0,$(shell id -u)),,sudo) env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600

# $(call install,TOOLS) installs the packages of those tools that are missing.
define install
@missing=; for tool in $(1); do \
	case $$tool in /*) [ -e $${tool%:*} ];; *) command -v $${tool%:*} >/dev/null;; esac || missing="$$missing $${tool#*:}"; \
done; \
[ -z "$$missing" ] || { \
	command -v apt-get >/dev/null || { echo "Please install:$$missing" >&2; exit 1; }; \
	echo "Installing$$missing"; \
	$(APT) update && $(APT) install --yes --no-install-recommends $$missing >/dev/null; }
endef

.PHONY: build test lint test-go test-editors vsix release bench fuzz clean

# Several targets may run apt, which cannot run twice at once.
.NOTPARALLEL:

build:
	$(GO_BUILD) -o schemeslice .

test: lint test-go test-editors

lint: $(LINT)
	$(LINT) run ./...

$(LINT):
	GOBIN="$(CURDIR)/$(@D)" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)

test-go:
	$(call install,$(TEST_TOOLS))
	packages=$$(go list ./...) && go test $$(echo "$$packages" | grep -v '^schemeslice/server')
	go test -race ./server/...

test-editors:
	$(MAKE) -C editors/vscode test
	$(MAKE) -C editors/nvim test

vsix:
	$(MAKE) -C editors/vscode vsix LDFLAGS='$(LDFLAGS)'

release:
	$(call install,zip:zip)
	rm -rf dist
	@set -e; for platform in $(PLATFORMS); do \
		name=schemeslice-$(VERSION)-$$platform; echo "dist/$$name"; \
		mkdir -p dist/$$name; \
		GOOS=$${platform%-*} GOARCH=$${platform#*-} $(GO_BUILD) -o dist/$$name/ .; \
		cp -R $(wildcard README.md) docs dist/$$name; \
		case $$platform in \
			windows-*) (cd dist && zip -qr $$name.zip $$name);; \
			*) tar -C dist -czf dist/$$name.tar.gz $$name;; \
		esac; \
		rm -r dist/$$name; \
	done
	cd dist && $$(command -v sha256sum || echo shasum -a 256) schemeslice-* > SHA256SUMS

bench:
	$(call install,guile:guile-3.0 chezscheme:chezscheme jacal:jacal)
	mkdir -p dist
	go run ./analysis/internal/generate/large -to dist
	$(call benchmark,./analysis,$(REAL_FILES) $(FILES)) > dist/bench.txt
	$(call benchmark,./server,$(REAL_FILES) $(FILES) $(SHAPES:%=dist/%-20000.scm)) >> dist/bench.txt
	@$(BENCHSTAT) -filter '.name:(TableOne OR Index)' -row /file -col /step dist/bench.txt
	@$(BENCHSTAT) -filter 'pkg:schemeslice/analysis -.name:(TableOne OR Index)' -row /file -col /by dist/bench.txt
	@$(BENCHSTAT) -filter 'pkg:schemeslice/server' dist/bench.txt
	@grep -h 'budgets reached' dist/bench.txt | sed 's/.*go:[0-9]*: //' | sort -u

fuzz:
	@set -e; for package in $$(go list ./...); do \
		for target in $$(go test -list '^Fuzz' $$package | grep '^Fuzz'); do \
			echo "$$package $$target"; \
			go test -run '^$$' -fuzz "^$$target\$$" -fuzztime $(FUZZTIME) $$package; \
		done; \
	done

clean:
	rm -rf schemeslice dist .tools
	$(MAKE) -C editors/vscode clean
