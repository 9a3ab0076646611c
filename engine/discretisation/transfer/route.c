#include "discretisation/transfer/route.h"

#include "base/parallel.h"

/* How many items there are for each rank, and where they start in a message. */
typedef struct {
    int *count, *start;
    int total;
} Layout;

struct Route {
    Layout out, in;
    int *item; /* at each place of the outgoing message */
};

static Layout layout_new(void)
{
    return (Layout){g_new0(int, parallel_size()), g_new0(int, parallel_size())};
}

static void layout_add_up(Layout *self)
{
    for (int rank = 0; rank < parallel_size(); rank++) {
        self->start[rank] = self->total;
        self->total += self->count[rank];
    }
}

Route *route_new(const int *ranks, int count)
{
    g_autofree int *filled = g_new0(int, parallel_size());
    Route *self = g_new(Route, 1);

    *self = (Route){layout_new(), layout_new(), g_new0(int, count + 1)};
    for (int i = 0; i < count; i++)
        if (ranks[i] >= 0)
            self->out.count[ranks[i]]++;
    MPI_Alltoall(self->out.count, 1, MPI_INT, self->in.count, 1, MPI_INT, PETSC_COMM_WORLD);
    layout_add_up(&self->out);
    layout_add_up(&self->in);
    for (int i = 0; i < count; i++)
        if (ranks[i] >= 0)
            self->item[self->out.start[ranks[i]] + filled[ranks[i]]++] = i;
    return self;
}

void route_free(Route *self)
{
    g_free(self->out.count);
    g_free(self->out.start);
    g_free(self->in.count);
    g_free(self->in.start);
    g_free(self->item);
    g_free(self);
}

int route_arrivals(const Route *self)
{
    return self->in.total;
}

static void *exchange(const void *message, const Layout *from, const Layout *to, gsize size)
{
    void *received = g_malloc0_n(to->total + 1, size);
    MPI_Datatype type;

    MPI_Type_contiguous((int)size, MPI_BYTE, &type);
    MPI_Type_commit(&type);
    MPI_Alltoallv(message, from->count, from->start, type, received, to->count, to->start, type,
                  PETSC_COMM_WORLD);
    MPI_Type_free(&type);
    return received;
}

void *route_send(const Route *self, const void *items, gsize size)
{
    g_autofree char *message = g_malloc0_n(self->out.total + 1, size);

    for (int i = 0; i < self->out.total; i++)
        memcpy(message + i * size, (const char *)items + self->item[i] * size, size);
    return exchange(message, &self->out, &self->in, size);
}

void route_reply(const Route *self, const void *answers, gsize size, void *items)
{
    g_autofree char *message = exchange(answers, &self->in, &self->out, size);

    for (int i = 0; i < self->out.total; i++)
        memcpy((char *)items + self->item[i] * size, message + i * size, size);
}
