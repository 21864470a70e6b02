# `make test` lints the plugin and runs it in Neovim against a freshly built server.
# ONLY=words runs the tests whose names hold those words.
# PATIENCE_MS=n shortens the wait before a test fails.

.PHONY: test lint

test: lint
	@set -e; \
	nvim=$$(test/tool.sh nvim); \
	build=$$(mktemp -d); trap 'rm -rf "$$build"' EXIT; \
	(cd ../.. && go build -o "$$build/schemeslice" .); \
	PATH="$$build:$$PATH" "$$nvim" --clean -l test/run.lua "$$nvim" "$(ONLY)"

lint:
	@luacheck=$$(test/tool.sh luacheck) && "$$luacheck" --quiet --no-color . .luacheckrc
