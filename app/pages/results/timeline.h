/* The time slider, with playback and follow-live. */
#pragma once

#include "pages/session.h"

#define FLEXURE_TYPE_TIMELINE (flexure_timeline_get_type())
G_DECLARE_FINAL_TYPE(FlexureTimeline, flexure_timeline, FLEXURE, TIMELINE, GtkBox)

void flexure_timeline_attach(FlexureTimeline *self, Session *session);

/* Frames a second at which a run of that many steps plays in about five seconds. */
int timeline_frame_rate(int step_count);
