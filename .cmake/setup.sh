# shellcheck shell=bash
# Sourced by examples/run, tests/run and .ci/run. All that it prints goes to standard error.

root=$(CDPATH='' cd -P -- "$(dirname -- "${BASH_SOURCE[0]}")/.." && pwd)
unset CDPATH
library_packages=(g++ cmake ninja-build libboost-dev)
tool_packages=(libxsimd-dev libcli11-dev libtomlplusplus-dev libfmt-dev nlohmann-json3-dev
  libpugixml-dev libboost-filesystem-dev)
test_packages=(catch2 python3 gnuplot-nox libeccodes-dev)
bench_packages=(libbenchmark-dev libgsl-dev)
python_packages=(python3-dev python3-venv)

has_command() { command -v "$1" >/dev/null; }

# Through the compiler's own search path, or a prefix that CMake is told of.
has_header() {
  local prefix
  for prefix in ${CMAKE_PREFIX_PATH//:/ } ${BOOST_ROOT:-}; do
    if [[ -f $prefix/include/$1 || -f $prefix/$1 ]]; then return; fi
  done
  printf '#if !__has_include(<%s>)\n#error\n#endif\n' "$1" |
    ${CXX:-c++} ${CXXFLAGS:-} -E -x c++ - >/dev/null 2>&1
}

# Looks for what a package gives, however that was installed.
is_installed() {
  local CMAKE_PREFIX_PATH=${CMAKE_PREFIX_PATH:-}
  case $1 in
    g++) ${CXX:-c++} --version >/dev/null 2>&1 ;;
    ninja-build) has_command ninja ;;
    gnuplot-nox) has_command gnuplot ;;
    qemu-user) has_command qemu-x86_64 ;;
    g++-mingw-w64-x86-64-posix) has_command x86_64-w64-mingw32-g++-posix ;;
    cmake | doxygen | python3 | git | pkg-config | clang | clang-*) has_command "$1" ;;
    python3-dev) python3 -c 'import sysconfig; open(sysconfig.get_path("include") + "/Python.h")' 2>/dev/null ;;
    python3-venv) python3 -c 'import ensurepip' 2>/dev/null ;;
    libboost-dev) has_header boost/math/tools/toms748_solve.hpp ;;
    libxsimd-dev) has_header xsimd/xsimd.hpp ;;
    libcli11-dev) has_header CLI/CLI.hpp ;;
    libtomlplusplus-dev) has_header toml++/toml.h ;;
    libfmt-dev) has_header fmt/format.h ;;
    nlohmann-json3-dev) has_header nlohmann/json.hpp ;;
    libpugixml-dev) has_header pugixml.hpp ;;
    catch2) has_header catch2/catch.hpp || has_header catch2/catch_all.hpp ;;
    libbenchmark-dev) has_header benchmark/benchmark.h ;;
    libgsl-dev) has_header gsl/gsl_roots.h ;;
    libeccodes-dev) has_header eccodes.h ;;
    *) [[ $(dpkg-query -W -f '${db:Status-Status}' "$1" 2>/dev/null) == installed* ]] ;;
  esac
}

# need PACKAGE...: installs those that are missing.
need() {
  local package missing=() as_root=()
  for package in "$@"; do is_installed "$package" || missing+=("$package"); done
  ((${#missing[@]})) || return 0
  ((EUID == 0)) || as_root=(sudo)
  if ! has_command apt-get || { ((EUID != 0)) && ! { has_command sudo && sudo true; }; }; then
    echo "If the build fails, install these Debian packages or their equivalents: ${missing[*]}"
    return
  fi
  echo "Installing the missing Debian packages: ${missing[*]}"
  "${as_root[@]}" apt-get update -qq || echo "Going on with the package lists at hand."
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}"
} >&2 </dev/null

# configure NAME [CMAKE_OPTION...]: prepares build/NAME, and sets $build to it.
configure() {
  build=$root/build/$1
  shift
  local settings
  settings="$root ${CXX:-} ${CXXFLAGS:-} $* $(! is_installed libeccodes-dev || echo GRIB)"
  if [[ $(cat "$build/settings" 2>/dev/null) == "$settings" ]]; then return; fi
  rm -rf "$build/CMakeCache.txt" "$build/settings"
  cmake -S "$root" -B "$build" -G Ninja --log-level=WARNING -DCMAKE_BUILD_TYPE=Release \
    --no-warn-unused-cli -DCMAKE_EXPORT_COMPILE_COMMANDS=ON "$@"
  echo "$settings" >"$build/settings"
} >&2 </dev/null

# Sets $python to that of build/python, which has all that the package's build and checks need.
python_environment() {
  local folder=$root/build/python/environment wanted=$root/tests/python/requirements.txt
  python=$folder/bin/python
  if cmp -s "$wanted" "$folder/requirements.txt"; then return; fi
  need "${python_packages[@]}"
  python3 -m venv --clear "$folder"
  "$python" -m pip install --quiet --disable-pip-version-check -r "$wanted"
  cp "$wanted" "$folder/requirements.txt"
} >&2 </dev/null

# compile [TARGET...]
compile() {
  cmake --build "$build" --parallel "$(getconf _NPROCESSORS_ONLN)" --target "${@:-all}" |
    sed -u '/^ninja: no work to do/d'
} >&2 </dev/null
