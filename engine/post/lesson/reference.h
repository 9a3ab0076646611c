/* The known answer that a lesson sets against a result. */
#pragma once

#include "post/lesson/lesson.h"

typedef struct Reference Reference;

/* With the sliders as the case has them; the plot's own takes `moved`, in its unit, unless that is NaN.
 * Faults of the formulas go to problems, and make the reference NaN. */
Reference *reference_new(const Lesson *lesson, const LessonPlot *plot, const Case *problem, double moved,
                         Problems *problems);
void reference_free(Reference *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Reference, reference_free)

bool reference_holds(const Reference *self, Vec3 position, double time);

/* SI; NaN where it does not hold, or has no formula. */
double reference_at(const Reference *self, Vec3 position, double time);
