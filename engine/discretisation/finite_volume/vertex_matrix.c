#include "discretisation/finite_volume/vertex_matrix.h"

#include "base/linear_fit.h"
#include "discretisation/cell_matrix.h"
#include "discretisation/probe.h"

/* One cell's shape functions: for each corner, the value at the centre and the mean gradient. */
typedef struct {
    int count;
    const int *points;
    double (*shape)[4];
    Vec3 *face_areas; /* scratch */
} Element;

static int most_corners(const Mesh *mesh)
{
    int most = 1;

    for (int cell = 0; cell < mesh->cell_count; cell++)
        most = MAX(most, adjacency_size(&mesh->cell_points, cell));
    return most;
}

static Element element_new(const Mesh *mesh)
{
    const int most = most_corners(mesh);

    return (Element){.shape = g_malloc0_n(most, sizeof(double[4])), .face_areas = g_new0(Vec3, most)};
}

static void element_clear(Element *element)
{
    g_free(element->shape);
    g_free(element->face_areas);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Element, element_clear)

static Vec3 shape_gradient(const Element *element, int corner)
{
    return vec3(element->shape[corner][1], element->shape[corner][2], element->shape[corner][3]);
}

static void element_measure(Element *element, const Domain *domain, int cell)
{
    const Mesh *mesh = domain->mesh;
    Vec3 offset = {0}; /* from the mean of the corners to the centre */

    element->count = adjacency_size(&mesh->cell_points, cell);
    element->points = adjacency_row(&mesh->cell_points, cell);
    memset(element->shape, 0, element->count * sizeof *element->shape);
    for (int i = 0; i < adjacency_size(&mesh->cell_faces, cell); i++) {
        const int face = adjacency_row(&mesh->cell_faces, cell)[i];
        const double scale = mesh_outward(mesh, face, cell) / domain->geometry->cell_volume[cell];

        face_corner_areas(mesh, face, element->face_areas);
        for (int k = 0; k < adjacency_size(&mesh->face_points, face); k++)
            for (int a = 0; a < element->count; a++)
                for (int j = 0; element->points[a] == adjacency_row(&mesh->face_points, face)[k] && j < 3;
                     j++)
                    element->shape[a][j + 1] += scale * element->face_areas[k].at[j];
    }
    for (int a = 0; a < element->count; a++)
        offset =
            vec_add_scaled(offset, 1.0 / element->count,
                           vec_sub(domain->geometry->cell_centre[cell], mesh->points[element->points[a]]));
    for (int a = 0; a < element->count; a++)
        element->shape[a][0] = 1.0 / element->count + vec_dot(shape_gradient(element, a), offset);
}

static void interpolate_side(const Space *space, int side, GArray *points, GArray *weights)
{
    const Mesh *mesh = space->domain->mesh;
    const int face = space_side_face(space, side);
    const int *corners = adjacency_row(&mesh->face_points, face);
    const LinearFit fit = linear_fit(mesh->points, corners, adjacency_size(&mesh->face_points, face),
                                     space->dimension, space->domain->geometry->face_area[face]);

    for (int k = 0; k < fit.count; k++) {
        const float weight = (float)linear_fit_weight(&fit, mesh->points[corners[k]],
                                                      space->domain->geometry->face_centre[face]);

        g_array_append_val(points, corners[k]);
        g_array_append_val(weights, weight);
    }
}

Interpolation vertex_interpolation(const Space *space)
{
    const Nodes *nodes = space->nodes;
    g_auto(Element) element = element_new(space->domain->mesh);
    GArray *points = g_array_new(FALSE, FALSE, sizeof(int));
    GArray *weights = g_array_new(FALSE, FALSE, sizeof(float));
    int *start = g_new0(int, nodes->owned + 1);

    for (int cell = 0; cell < space->domain->size.owned_cells; cell++) {
        element_measure(&element, space->domain, cell);
        g_array_append_vals(points, element.points, element.count);
        for (int a = 0; a < element.count; a++)
            g_array_append_vals(weights, &(float){(float)element.shape[a][0]}, 1);
        start[cell_node(space, cell) + 1] = (int)points->len;
        for (int side = space->sides.faces.start[cell]; side < space->sides.faces.start[cell + 1]; side++) {
            interpolate_side(space, side, points, weights);
            start[side_node(space, side) + 1] = (int)points->len;
        }
    }
    return (Interpolation){{nodes->owned, start, (int *)g_array_free(points, FALSE)},
                           (float *)g_array_free(weights, FALSE)};
}

/* modulus[i][s][j][t] couples slot s of component i to slot t of component j; a slot is the value or a
 * derivative. */
typedef struct {
    double at[3][4][3][4];
} CellModulus;

static CellModulus cell_modulus(const Space *space, const Form *form, int cell)
{
    CellModulus modulus = {0};

    for (int j = 0; j < form->components; j++) {
        for (int t = 0; t <= space->dimension; t++) {
            Jet unit = {0};

            (*(t == 0 ? &unit.value : &unit.gradient[t - 1]))[j] = 1.0;

            const Jet response = probe_cell(space, form, cell, unit);
            for (int i = 0; i < form->components; i++) {
                for (int s = 0; s < 4; s++) {
                    const double half = 0.5 * (s == 0 ? response.value[i] : response.gradient[s - 1][i]);

                    modulus.at[i][s][j][t] += half;
                    modulus.at[j][t][i][s] += half;
                }
            }
        }
    }
    return modulus;
}

static void fill_consistent_part(const Element *element, const CellModulus *modulus, int components,
                                 double *entries)
{
    for (int a = 0; a < element->count; a++) {
        for (int i = 0; i < components; i++) {
            double row[3][4] = {0};

            for (int s = 0; s < 4; s++)
                for (int j = 0; j < components; j++)
                    for (int t = 0; t < 4; t++)
                        row[j][t] += element->shape[a][s] * modulus->at[i][s][j][t];
            for (int b = 0; b < element->count; b++)
                for (int j = 0; j < components; j++)
                    *entries++ = row[j][0] * element->shape[b][0] + row[j][1] * element->shape[b][1] +
                                 row[j][2] * element->shape[b][2] + row[j][3] * element->shape[b][3];
        }
    }
}

/* A displacement that is not linear costs what stretching the cell along it would, as in pure bending;
 * one stiffness for all directions would lock thin cells. */
static Tensor hourglass_stiffness(const Space *space, const Form *form, const Element *element, int cell)
{
    const Geometry *geometry = space->domain->geometry;
    const double scale = 0.3 * form->stiffness[cell].shear * geometry->cell_volume[cell] *
                         space_revolution(space, geometry->cell_centre[cell]);
    Tensor sum = {0};

    for (int a = 0; a < element->count; a++)
        sum = tensor_add_scaled(sum, scale,
                                tensor_outer(shape_gradient(element, a), shape_gradient(element, a)));
    return form->components == 1 ? tensor_spherical(tensor_trace(sum) / space->dimension) : sum;
}

static void add_block(double *entries, int count, int components, int a, int b, double factor,
                      const Tensor *block)
{
    for (int i = 0; i < components; i++)
        for (int j = 0; j < components; j++)
            entries[((a * components + i) * count + b) * components + j] += factor * block->at[i][j];
}

static void add_hourglass_part(const Space *space, const Form *form, const Element *element, int cell,
                               double *entries)
{
    const int count = element->count;
    const Tensor stiffness = hourglass_stiffness(space, form, element, cell);
    g_autofree double *excess = g_new0(double, (gsize)count *count); /* over the linear part, at corner c */

    for (int c = 0; c < count; c++) {
        const Vec3 r = vec_sub(space->domain->mesh->points[element->points[c]],
                               space->domain->geometry->cell_centre[cell]);

        for (int a = 0; a < count; a++)
            excess[a * count + c] = (a == c) - element->shape[a][0] - vec_dot(shape_gradient(element, a), r);
    }
    for (int a = 0; a < count; a++) {
        for (int b = 0; b < count; b++) {
            double product = 0.0;

            for (int c = 0; c < count; c++)
                product += excess[a * count + c] * excess[b * count + c];
            add_block(entries, count, form->components, a, b, product, &stiffness);
        }
    }
}

static void add_springs(const Space *space, const Form *form, const Element *element, int side,
                        double *entries)
{
    const Adjacency *corners = &space->domain->mesh->face_points;
    const int face = space_side_face(space, side);
    const double support =
        10.0 * form->stiffness[space->sides.cell[side]].shear * space_side_conductance(space, side);
    const Tensor spring = lanes_to_tensor(probe_side(space, form, side, support).column);

    for (int k = corners->start[face]; k < corners->start[face + 1]; k++)
        for (int a = 0; a < element->count; a++)
            if (element->points[a] == corners->item[k])
                add_block(entries, element->count, form->components, a, a,
                          1.0 / adjacency_size(corners, face), &spring);
}

VECTORISED BlockMatrix vertex_matrix(const Space *space, const Form *form, bool single)
{
    const Domain *domain = space->domain;
    const Adjacency *sides = &space->sides.faces;
    const gsize most = (gsize)most_corners(domain->mesh) * form->components;
    g_auto(Element) element = element_new(domain->mesh);
    g_autofree double *entries = g_new0(double, most *most);
    BlockMatrix matrix = cell_matrix_on_points(domain, form->components, single);

    for (int cell = 0; cell < domain->size.owned_cells; cell++) {
        const CellModulus modulus = cell_modulus(space, form, cell);

        element_measure(&element, domain, cell);
        fill_consistent_part(&element, &modulus, form->components, entries);
        if (element.count > space->dimension + 1)
            add_hourglass_part(space, form, &element, cell, entries);
        for (int side = sides->start[cell]; side < sides->start[cell + 1]; side++)
            if (form->side_flags[side])
                add_springs(space, form, &element, side, entries);
        cell_matrix_add(&matrix, element.points, element.count, entries);
    }
    return matrix;
}
