# make build     builds ./schemeslice
# make test      installs what is missing, lints, and runs every test
# make tools     only installs the Debian packages that the tests need
# make vsix      builds the VS Code extension, with the server inside
# make release   writes every package for PLATFORMS, and checksums, to dist/
# make archives  writes all but the VS Code extensions, and so needs no Node.js
# make bench     runs the benchmarks COUNT times, on FILES too, and prints tables
# make fuzz      runs each fuzz target for FUZZTIME

VERSION := $(shell cat .version)
LDFLAGS = -s -w
GO_BUILD = CGO_ENABLED=0 go build -trimpath -ldflags '$(LDFLAGS)'
PLATFORMS = linux-amd64 linux-arm64 darwin-amd64 darwin-arm64 windows-amd64 windows-arm64
DIST = dist
SERVERS = $(CURDIR)/.tools/servers
checksums = cd $(DIST) && $$(command -v sha256sum || echo shasum -a 256) schemeslice-* > SHA256SUMS
FUZZTIME ?= 2m
COUNT ?= 6
REAL_FILES = /usr/share/slib/format.scm /usr/share/slib/xml-parse.scm /usr/lib/jacal/poly.scm \
	/usr/share/guile/3.0/ice-9/psyntax-pp.scm
SHAPES = chain recursive higher-order mixed lists objects
# $(call benchmark,PACKAGE,FILES)
benchmark = SCHEMESLICE_BENCH_FILES="$$(echo $(abspath $(2)) | tr ' ' :)" go test $(1) \
	-run '^$$' -bench 'TableOne|FirstSlice|Open|Pick|Focus|Index|Edit|Typing|Memory' -benchtime 0.3s -count $(COUNT) -timeout 0 -v
BENCHSTAT = go run golang.org/x/perf/cmd/benchstat@v0.0.0-20260908200009-22c9c6c9d4da -table .name

LINT_VERSION = v2.15.0
LINT = .tools/golangci-lint-$(LINT_VERSION)/golangci-lint

# Each is COMMAND:DEBIAN-PACKAGE, or /FILE:DEBIAN-PACKAGE. The race detector needs a C compiler.
SCHEMES = guile:guile-3.0 chezscheme:chezscheme racket:racket csi:chicken-bin gsi:gambc mit-scheme:mit-scheme
ELPA = /usr/lib/emacsen-common/packages/install
EMACS_TOOLS = emacs:emacs-nox git:git tmux:tmux $(foreach p,eglot geiser paredit,$(ELPA)/elpa-$(p):elpa-$(p))
TEST_TOOLS = $(SCHEMES) $(EMACS_TOOLS) /usr/share/slib/require.scm:slib chromium:chromium luacheck:lua-check \
	gcc:build-essential /etc/ssl/certs/ca-certificates.crt:ca-certificates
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

.PHONY: build test tools lint test-go test-editors vsix release archives bench fuzz clean

# Several targets may run apt, which cannot run twice at once.
.NOTPARALLEL:

build:
	$(GO_BUILD) -o schemeslice .

test: tools lint test-go test-editors

tools:
	$(call install,$(TEST_TOOLS))

lint: $(LINT)
	$(LINT) run ./...

$(LINT):
	GOBIN="$(CURDIR)/$(@D)" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)

test-go: tools
	packages=$$(go list ./...) && go test $$(echo "$$packages" | grep -v '^schemeslice/server')
	go test -race ./server/...

test-editors: tools
	$(MAKE) -C editors/vscode test
	$(MAKE) -C editors/nvim test
	$(MAKE) -C editors/emacs test

vsix:
	$(MAKE) -C editors/vscode vsix LDFLAGS='$(LDFLAGS)'

release:
	rm -rf $(DIST)
	$(MAKE) archives
	@set -e; for platform in $(PLATFORMS); do \
		$(MAKE) -C editors/vscode vsix GOOS=$${platform%-*} GOARCH=$${platform#*-} SERVER="$(SERVERS)/$$platform" \
			VSIX="$(abspath $(DIST))/schemeslice-$(VERSION)-$$platform.vsix"; \
	done
	$(checksums)

archives:
	@set -e; for platform in $(PLATFORMS); do \
		echo "Building for $$platform"; \
		GOOS=$${platform%-*} GOARCH=$${platform#*-} $(GO_BUILD) -o "$(SERVERS)/$$platform" .; \
	done
	mkdir -p $(DIST)
	go run ./editors/release archives -o $(DIST) $(PLATFORMS:%="$(SERVERS)/%")
	$(checksums)

bench:
	$(call install,guile:guile-3.0 chezscheme:chezscheme jacal:jacal)
	mkdir -p dist
	go run ./analysis/internal/testkit/generate/large -to dist
	go run ./analysis/internal/testkit/generate/large -to dist -lines 100000
	$(call benchmark,./analysis,$(REAL_FILES) $(FILES)) > dist/bench.txt
	$(call benchmark,./server,$(REAL_FILES) $(FILES) $(SHAPES:%=dist/%-20000.scm) dist/lists-100000.scm) >> dist/bench.txt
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
