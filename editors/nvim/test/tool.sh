#!/bin/sh
# Prints the path of nvim (0.10 or later) or luacheck. One that PATH lacks is
# unpacked from this machine's Debian mirror into the user's cache, with its own
# libraries: that needs no root and changes nothing on the system. That nvim
# runs headless or embedded only, as the tests need.
set -eu

tool=${1:?usage: tool.sh nvim|luacheck}
# Debian 13 is the first release with Neovim 0.10.
suite=${DEBIAN_SUITE:-trixie}
cache=${XDG_CACHE_HOME:-$HOME/.cache}/schemeslice/debian-$suite
root=$cache/root

usable() {
	case $tool in
	nvim) "$1" --clean --headless -c 'if has("nvim-0.10") | quit | else | cquit | endif' ;;
	*) "$1" --version ;;
	esac </dev/null >/dev/null 2>&1
}

for candidate in "$(command -v "$tool" || true)" "$cache/$tool"; do
	if usable "$candidate"; then
		echo "$candidate"
		exit
	fi
done

fail() {
	echo "tool.sh: $1. Install Neovim 0.10 or later and luacheck, and put them on PATH." >&2
	exit 1
}

# The machine's mirror, from its sources: a fresh machine has no package lists yet.
mirror() {
	# shellcheck disable=SC2016
	apt-get indextargets --no-release-info --format '$(REPO_URI) $(RELEASE)' |
		awk -v release="$(. /etc/os-release && echo "$VERSION_CODENAME")" '$2 == release { print $1; exit }'
}

# An apt that believes nothing is installed, and so downloads every dependency.
private_apt() {
	apt-get -qq -c "$cache/apt/config" -o Acquire::Retries=3 -o Debug::NoLocking=1 \
		-o APT::Sandbox::User="$(id -un)" -o Dir::State="$cache/apt" -o Dir::State::status=/dev/null \
		-o Dir::Cache="$cache/apt" -o Dir::Etc::SourceList="$cache/apt/sources.list" \
		-o Dir::Etc::SourceParts=/dev/null "$@" >&2
}

# launcher NAME PROGRAM ENVIRONMENT ARGUMENTS: runs PROGRAM on the unpacked C library.
launcher() {
	cat >"$cache/$1" <<-END
		#!/bin/sh
		$3 exec "$loader" --library-path "${loader%/*}" "$root/usr/bin/$2" $4 "\$@"
	END
	chmod +x "$cache/$1"
}

command -v apt-get >/dev/null || fail "no $tool, and no apt-get to fetch it with"
url=$(mirror)
[ -n "$url" ] || fail "no $tool, and no Debian mirror in this machine's sources"

echo "Unpacking Neovim and luacheck from Debian $suite into $cache" >&2
rm -rf "$cache"
mkdir -p "$cache/apt/lists/partial" "$cache/apt/archives/partial" "$root"
# The system's hooks would clean the system's cache, not this one.
echo '#clear APT::Update::Post-Invoke; #clear APT::Update::Post-Invoke-Success;' >"$cache/apt/config"
echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $url $suite main" >"$cache/apt/sources.list"
private_apt update
private_apt install --yes --download-only --no-install-recommends neovim lua-check
for package in "$cache"/apt/archives/*.deb; do
	dpkg-deb --extract "$package" "$root"
done
rm -rf "$cache/apt"

loader=$(find "$root"/usr/lib/*-linux-* -maxdepth 1 -name 'ld-linux*' | head -n 1)
lua=$root/usr/share/lua/5.1
launcher nvim nvim "VIMRUNTIME='$root/usr/share/nvim/runtime'" "--cmd 'set runtimepath+=$root/usr/lib/nvim'"
launcher luacheck lua5.1 "LUA_PATH='$lua/?.lua;$lua/?/init.lua' LUA_CPATH='${loader%/*}/lua/5.1/?.so'" \
	"'$root/usr/bin/luacheck'"

usable "$cache/$tool" || fail "the $tool unpacked into $cache does not run"
echo "$cache/$tool"
