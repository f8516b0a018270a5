# shellcheck shell=bash
# Sourced by the other scripts: installs packages and builds. All its chatter goes to stderr.

shopt -s extglob
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
cores=$(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)

build_packages=(g++ cmake ninja-build libmuparser-dev libcli11-dev libspdlog-dev libfmt-dev
  nlohmann-json3-dev libeigen3-dev libmpfi-dev libmpfr-dev libboost-math-dev)
test_packages=(doctest-dev gnuplot-nox jq miller parallel locales zsh fish groff-base bsdutils
  python3)

# Without dpkg, a package counts as present if its header or program is.
is_present() {
  if command -v dpkg-query >/dev/null; then
    [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$1" 2>/dev/null) == installed* ]]
    return
  fi
  local header
  case $1 in
    libmuparser-dev) header=muParser.h ;;
    libcli11-dev) header=CLI/App.hpp ;;
    libspdlog-dev) header=spdlog/spdlog.h ;;
    libfmt-dev) header=fmt/core.h ;;
    nlohmann-json3-dev) header=nlohmann/json.hpp ;;
    libeigen3-dev) header=eigen3/Eigen/Core ;;
    libmpfi-dev) header=mpfi.h ;;
    libmpfr-dev) header=mpfr.h ;;
    doctest-dev) header=doctest/doctest.h ;;
    libgsl-dev) header=gsl/gsl_roots.h ;;
    libboost-math-dev) header=boost/math/tools/roots.hpp ;;
    bsdutils) command -v script >/dev/null; return ;;
    miller) command -v mlr >/dev/null; return ;;
    locales) command -v localedef >/dev/null; return ;;
    *) command -v "${1%-@(build|nox|base)}" >/dev/null; return ;;
  esac
  c++ -E -x c++ - <<<"#include <$header>" >/dev/null 2>&1
}

as_root() {
  if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

install_packages() {
  local missing=() package
  for package in "$@"; do
    is_present "$package" || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  if ! command -v apt-get >/dev/null; then
    echo "These are missing (by their Debian names); install them and run this again: ${missing[*]}" >&2
    exit 2
  fi
  echo "Installing with apt-get: ${missing[*]}" >&2
  {
    as_root apt-get update -qq
    as_root env DEBIAN_FRONTEND=noninteractive \
      apt-get install -y -qq --no-install-recommends "${missing[@]}"
  } >&2 </dev/null
}

# configure PRESET [CMAKE OPTION...]; does nothing if the options are those of the last time.
configure() {
  local preset=$1 folder=$root/build/$1
  shift
  [[ -f $folder/options && $(<"$folder/options") == "$*" ]] && return
  cmake -S "$root" --preset "$preset" "$@" >&2 </dev/null
  echo "$*" >"$folder/options"
}

# build PRESET [TARGET...]; silent if there is nothing to do.
build() {
  local folder=$root/build/$1
  shift
  ninja -C "$folder" -j "$cores" "$@" </dev/null |
    sed -u -E '/^ninja: (Entering directory|no work to do)|Re-checking globbed/d' >&2
}

build_program() {
  install_packages "${build_packages[@]}"
  [[ -f $root/build/release/options ]] || configure release -DBUILD_TESTING=OFF
  build release nadir_program
}

# build_tests [CMAKE OPTION...]
build_tests() {
  install_packages "${build_packages[@]}" "${test_packages[@]}"
  configure release -DBUILD_TESTING=ON "$@"
  build release
}

# build_sanitized [TARGET...]
build_sanitized() {
  install_packages "${build_packages[@]}" "${test_packages[@]}" clang libclang-rt-dev
  configure sanitized
  build sanitized "$@"
}
