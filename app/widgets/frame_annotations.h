/* The legend, caption, markers and handles of a frame of the results. */
#pragma once

#include "scene/presenter.h"
#include "widgets/annotations.h"

void annotate_frame(const Pen *pen, const Scene *scene, const Frame *frame);

/* The outline of the cutting plane and the handle that drags it. The style may be ahead of the frame's. */
void annotate_cut(const Pen *pen, const Scene *scene, const PictureFacts *facts, const PictureStyle *style);

/* Where the handle is with the plane at a position from 0 to 1. */
Pixel cut_handle(const Scene *scene, const PictureFacts *facts, int axis, double position);

/* What the frame shows, in a sentence. */
char *frame_describe(const Frame *frame);
