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

# in_parallel FUNCTION ITEM...: calls it on each item, with one job for each core.
in_parallel() {
  local core i jobs=()
  for ((core = 0; core < cores; ++core)); do
    for ((i = 2 + core; i <= $#; i += cores)); do ("$1" "${!i}"); done &
    jobs+=($!)
  done
  for i in "${jobs[@]}"; do wait "$i" || fail "$1"; done
}
