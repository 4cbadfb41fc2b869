# shellcheck shell=bash
# Sourced by the scripts here. It goes to an empty folder, which is removed at the end.
source "$(dirname -- "${BASH_SOURCE[0]}")/../../.cmake/setup.sh"
need "${library_packages[@]}" libxsimd-dev clang git pkg-config

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
cores=$(getconf _NPROCESSORS_ONLN)
strict=(-std=c++20 -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Werror "-I$root/include")

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

quietly() { "$@" >log 2>&1 || { cat log && fail "$*"; }; }
