#!/usr/bin/env bash
# Installs the given Debian package, uses it outside the checkout, and removes it again. Builds the
# library example against it, and then against this repository's HEAD through FetchContent.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/../scripts/setup.sh"
package=$(realpath "$1")
scratch=$(mktemp -d)
trap 'as_root dpkg --purge nadir >/dev/null; rm -rf "$scratch"' EXIT
cd "$scratch"

# build_example FOLDER [CMAKE OPTION...]
build_example() {
  cmake -S "$root/examples/library" -B "$1" -G Ninja "${@:2}" >/dev/null
  ninja -C "$1"
  # The Dottie number, and -W(1/2).
  [[ $("$1/example") == "root 0.739085133215, minimum at -0.351733711249" ]]
}

as_root dpkg --install "$package"
[[ $(/usr/bin/nadir root "x^2 = 4" --from 1 -q) == 2 ]]
[[ $(dpkg-deb --field "$package" Depends) == *libmuparser* ]]
contents=$(dpkg-deb --contents "$package")
for file in man1/nadir.1.gz completions/nadir vendor-completions/_nadir nadir.fish docs/methods.md; do
  [[ $contents == *"$file"* ]]
done
cmake --install "$root/build/release" --prefix prefix >/dev/null
[[ $(prefix/bin/nadir --version) == nadir* ]]
build_example found
build_example fetched -DNADIR_GIT_URL="file://$root" -DNADIR_GIT_TAG="$(git -C "$root" rev-parse HEAD)"
echo "the package and the library work outside the checkout"
