# `make test` lints the plugin and runs it in Neovim against a freshly built server.
# ONLY=words runs the tests whose names hold those words.
# PATIENCE_MS=n shortens the wait before a test fails.
# `make screenshot` takes the manual's picture again, with Chromium.

.PHONY: test lint screenshot

# $(call drive,SCRIPT,ARGUMENT) may use the temporary folder $$build.
define drive
set -e; \
nvim=$$(test/tool.sh nvim); \
build=$$(mktemp -d); trap 'rm -rf "$$build"' EXIT; \
(cd ../.. && go build -o "$$build/schemeslice" .); \
PATH="$$build:$$PATH" "$$nvim" --clean -l $(1) "$$nvim" "$(2)"
endef

test: lint
	@$(call drive,test/run.lua,$(ONLY))

screenshot:
	@$(call drive,test/picture.lua,$$build/screen.html); \
	$${CHROMIUM:-chromium} --headless --no-sandbox --user-data-dir="$$build" --host-resolver-rules='MAP * ~NOTFOUND' \
		--hide-scrollbars --window-size=936,640 --screenshot=../../docs/images/nvim.png "$$build/screen.html" 2>/dev/null

lint:
	@luacheck=$$(test/tool.sh luacheck) && "$$luacheck" --quiet --no-color . .luacheckrc
