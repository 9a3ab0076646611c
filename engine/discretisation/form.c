#include "discretisation/form.h"

#include "base/vectorised.h"

#include <glib.h>
#include <string.h>

void term_sum_add(TermSum *self, PointKernel kernel, const void *context)
{
    g_assert(self->count < TERM_SUM_LIMIT);
    self->term[self->count++] = (Term){kernel, context};
}

/* The last term works in place; the others each on a copy, whose results are kept. */
VECTORISED void term_sum_apply_several(const TermSum *self, Batch batch, Jet *jets)
{
    if (self->count == 0 || batch.count == 0) {
        memset(jets, 0, batch.count * sizeof *jets);
        return;
    }

    const int others = self->count - 1;
    Jet parts[others][batch.count];

    for (int i = 0; i < others; i++) {
        for (int q = 0; q < batch.count; q++)
            parts[i][q] = jets[q];
        self->term[i].kernel(self->term[i].context, batch, parts[i]);
    }
    self->term[others].kernel(self->term[others].context, batch, jets);
    for (int i = 0; i < others; i++) {
        for (int q = 0; q < batch.count; q++) {
            jets[q].value += parts[i][q].value;
            for (int j = 0; j < 3; j++)
                jets[q].gradient[j] += parts[i][q].gradient[j];
        }
    }
}
