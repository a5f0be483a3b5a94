# shellcheck shell=bash
# Installs packages and builds. Sourced by the scripts beside this folder. All output goes to
# standard error, so that standard output holds results alone.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)

# install_packages STEP...: installs those of the steps' packages that are missing.
install_packages() {
  local step package wanted=() missing=() as_root=()
  while read -r step package; do
    if [[ " $* " == *" $step "* ]]; then wanted+=("$package"); fi
  done <"$root/scripts/lib/packages.txt"

  if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    if [[ ! -x $root/build/shadowlab ]]; then
      echo "This system has no apt. shadowlab needs its equivalents of these Debian packages:"
      printf '  %s\n' "${wanted[@]}"
    fi >&2
    return
  fi
  for package in "${wanted[@]}"; do
    if [[ $(dpkg-query --show --showformat='${db:Status-Status} ' "$package" 2>/dev/null) != installed* ]]; then
      missing+=("$package")
    fi
  done
  if ((${#missing[@]} == 0)); then return; fi

  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "Packages are missing, and there is no sudo. As root, run: apt-get install ${missing[*]}" >&2
      exit 1
    fi
    as_root=(sudo)
  fi
  echo "Installing: ${missing[*]}" >&2
  "${as_root[@]}" apt-get update >&2 || echo "Going on with the package lists that are there." >&2
  if ! "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends \
    "${missing[@]}" >&2; then
    echo "Could not install: ${missing[*]}" >&2
    exit 1
  fi
}

# build_target TARGET [CMAKE_OPTION...]: builds in build/, as Release.
build_target() {
  local target=$1 log
  shift
  if [[ ! -f $root/build/build.ninja || $# -gt 0 ]]; then
    if ! log=$(cmake -S "$root" --preset release "$@" 2>&1); then
      echo "$log" >&2
      exit 1
    fi
  fi
  cmake --build "$root/build" --target "$target" --parallel "$(nproc)" >&2 || exit 1
}
