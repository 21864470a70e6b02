# make vsix    builds the extension with the server inside, for GOOS and GOARCH
#              SERVER=file packs that server instead, and VSIX=file names the package
# make test    checks the code, then drives the extension in a real VS Code

GOOS ?= $(shell go env GOOS)
GOARCH ?= $(shell go env GOARCH)
TARGET := $(subst windows,win32,$(GOOS))-$(subst amd64,x64,$(GOARCH))
VSIX := dist/schemeslice-$(TARGET).vsix
BINARY := bin/schemeslice$(if $(filter windows,$(GOOS)),.exe)
LDFLAGS ?= -s -w
SAMPLE := ../../testdata/programs/invoice.scm

# code-server runs on Node.js 20 alone. On a Linux with any other, a private
# copy comes first on the PATH.
NODE_VERSION := 20.20.2
NODE_PACKAGE := node-linux-$(subst amd64,x64,$(shell go env GOHOSTARCH))
NODE_HOME := $(CURDIR)/.tools/node_modules/$(NODE_PACKAGE)
ifeq ($(shell uname),Linux)
PRIVATE_NODE := $(if $(filter v20.%,$(shell node --version 2>/dev/null)),,.tools/installed)
endif
# Recipes run these tools through env, since make may search its own PATH.
export PATH := $(CURDIR)/node_modules/.bin:$(NODE_HOME)/bin:$(PATH)

SUDO := $(if $(filter 0,$(shell id -u)),,sudo)
APT := $(SUDO) env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600
# $(call need,COMMAND,PACKAGES) installs the Debian packages if the command is
# missing. The lock is for parallel jobs, since apt-get update does not wait its turn.
need = command -v $(1) >/dev/null || { echo "Installing $(2)"; \
	flock Makefile sh -c '$(APT) update && $(APT) install --yes --no-install-recommends $(2) >/dev/null'; }

CODE_SERVER := test/code-server

.PHONY: vsix bundle test lint screenshots chromium clean

vsix: bundle
	rm -rf bin
ifdef SERVER
	mkdir bin && cp '$(SERVER)' $(BINARY)
else
	cd ../.. && CGO_ENABLED=0 GOOS=$(GOOS) GOARCH=$(GOARCH) go build -trimpath -ldflags '$(LDFLAGS)' \
		-o editors/vscode/$(BINARY) .
endif
	cd ../.. && GOOS= GOARCH= go run ./editors/release notices -binary editors/vscode/$(BINARY) \
		-bundle editors/vscode/dist/meta.json -root editors/vscode -o editors/vscode/THIRD-PARTY-NOTICES.txt
	env vsce package --no-dependencies --skip-license --allow-missing-repository \
		--readme-path dist/README.md --no-rewrite-relative-links --target $(TARGET) --out '$(VSIX)'

# dist/meta.json names every file in the bundle, and so the packages that need a notice.
bundle: node_modules/.installed
	env esbuild src/extension.ts --bundle --minify --platform=node --target=node20 --external:vscode \
		--log-level=warning --metafile=dist/meta.json --outfile=dist/extension.js
	rm -rf dist/media && mkdir dist/media
	cp $(SAMPLE) ../../docs/images/vscode-*.png dist/media
	env node media/embed-pictures.mjs README.md dist/README.md

test:
	$(MAKE) -j3 --output-sync chromium $(CODE_SERVER)/node_modules/.installed lint vsix
	VSIX=$(VSIX) node --test --test-concurrency=1 --test-reporter=spec test/*.test.mjs

lint: node_modules/.installed
	env tsc
	env eslint --max-warnings 0 .

screenshots: vsix chromium $(CODE_SERVER)/node_modules/.installed
	VSIX=$(VSIX) node test/screenshots.mjs ../../docs/images

chromium:
	@$(call need,"$${CHROMIUM:-chromium}",chromium fonts-dejavu-core)

clean:
	rm -rf bin dist THIRD-PARTY-NOTICES.txt .tools node_modules $(CODE_SERVER)/node_modules

.tools/installed:
	@$(call need,npm,npm)
	npm install --prefix .tools --no-audit --no-fund --ignore-scripts $(NODE_PACKAGE)@$(NODE_VERSION)
	touch $@

node_modules/.installed: package-lock.json | $(PRIVATE_NODE)
	@$(call need,npm,npm)
	npm ci
	touch $@

# code-server's own install script fetches from places other than the registry.
# Of its native modules, only argon2 is needed to start.
$(CODE_SERVER)/node_modules/.installed: $(CODE_SERVER)/package-lock.json | node_modules/.installed
	@$(call need,g++,g++)
	@$(call need,python3,python3)
	cd $(CODE_SERVER) && npm ci --ignore-scripts
	cd $(CODE_SERVER) && npm_config_build_from_source=true \
		npm_config_nodedir="$$(node -p 'path.resolve(process.execPath, "../..")')" npm rebuild argon2
	cd $(CODE_SERVER)/node_modules/code-server/lib/vscode && \
		npm install --omit=dev --ignore-scripts --no-audit --no-fund && ln -s node_modules node_modules.asar
	touch $@
