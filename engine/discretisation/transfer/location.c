#include "discretisation/transfer/location.h"

#include "base/parallel.h"
#include "mesh/search/box_tree.h"
#include "mesh/search/distance.h"

struct Locator {
    const Domain *domain;
    BoxTree *cells, *grown_cells; /* the owned ones; grown by the faceting gap */
    BoxTree *ranks;
};

/* One rank's best answer to a query. */
typedef struct {
    double distance; /* infinite if it has none */
    int cell_id;
    Hit hit;
} Offer;

static Box cell_box(const Mesh *mesh, int cell)
{
    Box box = box_empty();

    for (int k = mesh->cell_points.start[cell]; k < mesh->cell_points.start[cell + 1]; k++)
        box_include(&box, mesh->points[mesh->cell_points.item[k]]);
    return box;
}

double cell_diameter(const Mesh *mesh, int cell)
{
    return vec_norm(box_extent(cell_box(mesh, cell)));
}

Locator *locator_new(const Domain *domain)
{
    const int cells = domain->size.owned_cells;
    g_autofree Box *boxes = g_new0(Box, cells + 1);
    g_autofree Box *ranks = g_new0(Box, parallel_size());
    Box own = cells > 0 ? box_empty() : (Box){0};
    Locator *self = g_new0(Locator, 1);

    self->domain = domain;
    for (int cell = 0; cell < cells; cell++)
        boxes[cell] = cell_box(domain->mesh, cell);
    self->cells = box_tree_new(boxes, cells);
    for (Box *box = boxes; box < boxes + cells; box++) {
        const Vec3 margin = vec_scale(FACETING_GAP * vec_norm(box_extent(*box)), vec3(1.0, 1.0, 1.0));

        *box = (Box){vec_sub(box->low, margin), vec_add(box->high, margin)};
        box_include(&own, box->low);
        box_include(&own, box->high);
    }
    self->grown_cells = box_tree_new(boxes, cells);
    MPI_Allgather(&own, sizeof own, MPI_BYTE, ranks, sizeof own, MPI_BYTE, PETSC_COMM_WORLD);
    self->ranks = box_tree_new(ranks, parallel_size());
    return self;
}

void locator_free(Locator *self)
{
    box_tree_free(self->cells);
    box_tree_free(self->grown_cells);
    box_tree_free(self->ranks);
    g_free(self);
}

static bool is_better(const Offer *a, const Offer *b)
{
    return a->distance < b->distance || (a->distance == b->distance && a->cell_id < b->cell_id);
}

static void weigh(const Domain *domain, const Query *query, Hit hit, Offer *best)
{
    const Offer offer = {vec_distance(hit.nearest, query->sought), domain->cell[hit.cell].id, hit};

    if (is_better(&offer, best) &&
        offer.distance <= FACETING_GAP * MAX(query->diameter, cell_diameter(domain->mesh, hit.cell)))
        *best = offer;
}

static void try_cell(const Domain *domain, const Query *query, int cell, Offer *best)
{
    const Mesh *mesh = domain->mesh;
    const Geometry *geometry = domain->geometry;

    if (domain->cell[cell].zone != query->zone ||
        (query->body >= 0 && domain->cell[cell].body != query->body))
        return;
    if (vec_norm(query->facing) == 0.0) {
        weigh(domain, query,
              (Hit){cell, -1, query->position, cell_nearest_point(mesh, geometry, cell, query->sought)},
              best);
        return;
    }
    for (int k = mesh->cell_faces.start[cell]; k < mesh->cell_faces.start[cell + 1]; k++) {
        const int face = mesh->cell_faces.item[k];

        if (domain->face_ends_zone[face] &&
            mesh_outward(mesh, face, cell) * vec_dot(vec_unit(geometry->face_area[face]), query->facing) >
                FACETS_AGREE)
            weigh(domain, query,
                  (Hit){cell, face, query->position, face_nearest_point(mesh, geometry, face, query->sought)},
                  best);
    }
}

static void list_boxes(const BoxTree *tree, Vec3 point, double radius, GArray *found)
{
    g_array_set_size(found, 0);
    box_tree_along(tree, (Beam){.origin = point, .radius = radius}, found);
}

/* Most points lie in a cell, and need only the few boxes that hold them. */
static Offer best_offer(const Locator *self, const Query *query, GArray *found)
{
    Offer best = {INFINITY};

    list_boxes(self->cells, query->sought, 0.0, found);
    for (guint i = 0; i < found->len; i++)
        try_cell(self->domain, query, g_array_index(found, int, i), &best);
    if (best.distance == 0.0)
        return best;
    list_boxes(self->grown_cells, query->sought, MIN(FACETING_GAP * query->diameter, best.distance), found);
    for (guint i = 0; i < found->len; i++)
        try_cell(self->domain, query, g_array_index(found, int, i), &best);
    return best;
}

/* The offers of these ranks, each to its query. */
static Offer *ask(const Locator *self, const GArray *queries, const GArray *ranks)
{
    g_autoptr(Route) route = route_new((const int *)ranks->data, (int)ranks->len);
    g_autofree Query *arrivals = route_send(route, queries->data, sizeof(Query));
    g_autofree Offer *answers = g_new0(Offer, route_arrivals(route) + 1);
    g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(int));
    Offer *offers = g_new0(Offer, ranks->len + 1);

    for (int i = 0; i < route_arrivals(route); i++)
        answers[i] = best_offer(self, &arrivals[i], found);
    route_reply(route, answers, sizeof(Offer), offers);
    return offers;
}

/* Fills in the rank with the best offer for each query, or -1, and what it has found. */
static void choose_ranks(const Locator *self, const Query *queries, int count, int *chosen, Hit *hits)
{
    g_autoptr(GArray) asked = g_array_new(FALSE, FALSE, sizeof(Query));
    g_autoptr(GArray) ranks = g_array_new(FALSE, FALSE, sizeof(int));
    g_autofree guint *start = g_new0(guint, count + 1);

    for (int i = 0; i < count; i++) {
        box_tree_along(self->ranks,
                       (Beam){.origin = queries[i].sought, .radius = FACETING_GAP * queries[i].diameter},
                       ranks);
        while (asked->len < ranks->len)
            g_array_append_vals(asked, &queries[i], 1);
        start[i + 1] = ranks->len;
    }

    g_autofree Offer *offers = ask(self, asked, ranks);
    for (int i = 0; i < count; i++) {
        Offer best = {INFINITY};

        chosen[i] = -1;
        for (guint k = start[i]; k < start[i + 1]; k++) {
            if (is_better(&offers[k], &best)) {
                best = offers[k];
                chosen[i] = g_array_index(ranks, int, k);
            }
        }
        hits[i] = best.hit;
    }
}

Location *locator_find(const Locator *self, const Query *queries, int count)
{
    g_autofree int *ranks = g_new0(int, count + 1);
    g_autofree Hit *hits = g_new0(Hit, count + 1);
    Location *location = g_new0(Location, 1);

    choose_ranks(self, queries, count, ranks, hits);
    location->found = g_new0(bool, count + 1);
    for (int i = 0; i < count; i++)
        location->found[i] = ranks[i] >= 0;
    location->route = route_new(ranks, count);
    location->hit_count = route_arrivals(location->route);
    location->hits = route_send(location->route, hits, sizeof(Hit));
    return location;
}

void location_free(Location *self)
{
    route_free(self->route);
    g_free(self->found);
    g_free(self->hits);
    g_free(self);
}
