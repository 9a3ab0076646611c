#include "physics/couplings/fluid_solid/wet_faces.h"

#include "base/position_text.h"
#include "case/lookup.h"

#include "mesh/search/distance.h"

#include <glib/gi18n-lib.h>

/* A face that is less covered is not on the interface. */
static const double least_cover = 0.5;

static bool *faces_named(const Mesh *mesh, const char *const *patches)
{
    bool *named = g_new0(bool, mesh->face_count + 1);

    for (; patches && *patches; patches++) {
        const MeshSet *patch = mesh_set_find(mesh->patches, *patches);

        for (guint k = 0; patch && k < patch->members->len; k++)
            named[mesh_set_member(patch, k)] = true;
    }
    return named;
}

static void measure_cover(BoundarySearch *fluid, BoundarySearch *solid, bool wet_only)
{
    g_autoptr(GPtrArray) found = g_ptr_array_new();

    for (int i = 0; i < solid->count; i++)
        solid->faces[i].covered = 0.0;
    for (SearchFace *face = fluid->faces; face < fluid->faces + fluid->count; face++) {
        face->covered = 0.0;
        boundary_search_find(solid, face->box, found);
        for (guint i = 0; i < found->len; i++) {
            SearchFace *other = found->pdata[i];
            const double area = !wet_only || (face->wet && other->wet)
                                    ? boundary_search_overlap(fluid, face, solid, other, false).area
                                    : 0.0;

            face->covered += area / vec_norm(fluid->geometry->face_area[face->face]);
            other->covered += area / vec_norm(solid->geometry->face_area[other->face]);
        }
    }
}

typedef struct {
    int wet;
    int unnamed;  /* they lie against the other side, but are not named */
    Vec3 example; /* of those */
} Tally;

static Tally mark(BoundarySearch *surface, const char *const *patches)
{
    g_autofree bool *named = faces_named(surface->mesh, patches);
    Tally tally = {0};

    for (SearchFace *face = surface->faces; face < surface->faces + surface->count; face++) {
        face->wet = patches ? named[face->face] : face->covered >= least_cover;
        tally.wet += face->wet;
        if (!face->wet && face->covered >= least_cover && tally.unnamed++ == 0)
            tally.example = surface->geometry->face_centre[face->face];
    }
    return tally;
}

typedef struct {
    double width;
    Vec3 place;
} Gap;

/* From a face's centre to the other side's wet faces, or with none to any. */
static Gap gap_at(const BoundarySearch *surface, const SearchFace *face, const BoundarySearch *other,
                  bool wet_only)
{
    Gap gap = {INFINITY, surface->geometry->face_centre[face->face]};

    for (const SearchFace *far = other->faces; far < other->faces + other->count; far++)
        if (far->wet || !wet_only)
            gap.width =
                MIN(gap.width, vec_distance(gap.place, face_nearest_point(other->mesh, other->geometry,
                                                                          far->face, gap.place)));
    return gap;
}

/* The widest of a sample of the wet faces that are not covered; negative if there is none. */
static Gap widest_gap(const BoundarySearch *surface, const BoundarySearch *other, bool wet_only)
{
    const guint samples = 100;
    g_autoptr(GPtrArray) bare = g_ptr_array_new();
    Gap widest = {-1.0};

    for (SearchFace *face = surface->faces; face < surface->faces + surface->count; face++)
        if (face->wet && face->covered < least_cover)
            g_ptr_array_add(bare, face);
    for (guint i = 0; i < bare->len; i += 1 + bare->len / samples) {
        const Gap gap = gap_at(surface, bare->pdata[i], other, wet_only);

        widest = gap.width > widest.width ? gap : widest;
    }
    return widest;
}

static void check_names(const Section *section, const Mesh *mesh, Problems *problems)
{
    g_autofree const char **known = mesh_set_names(mesh->patches);

    for (const char *const *name = section_names(section, "interface"); name && *name; name++)
        if (!mesh_set_find(mesh->patches, *name))
            problems_unknown_name(problems, section, "interface", _("patch"), *name, known);
}

static void check_facing(const Section *section, const BoundarySearch *const *surfaces, const Tally *tallies,
                         Problems *problems)
{
    const Gap gaps[] = {widest_gap(surfaces[0], surfaces[1], tallies[1].wet > 0),
                        widest_gap(surfaces[1], surfaces[0], tallies[0].wet > 0)};
    const int side = gaps[1].width > gaps[0].width;
    const NumberText width = text_of_number(gaps[side].width);
    const PositionText place = position_text(gaps[side].place);

    if (gaps[side].width < 0.0)
        problems_error(problems, section, "interface",
                       _("no face of the fluid lies against one of the solid; the two must touch, and must "
                         "not overlap"));
    else if (tallies[!side].wet == 0)
        problems_error(
            problems, section, "interface",
            side ? _("these patches have no face of the fluid; the gap from the solid's face at %s m "
                     "to the fluid is %s m. Name the patches of both sides, or leave the key out")
                 : _("these patches have no face of the solid; the gap from the fluid's face at %s m "
                     "to the solid is %s m. Name the patches of both sides, or leave the key out"),
            place.text, width.text);
    else
        problems_error(
            problems, section, "interface",
            side ? _("the patches do not face each other: the solid's face at %s m has a gap of %s m "
                     "to the fluid's")
                 : _("the patches do not face each other: the fluid's face at %s m has a gap of %s m "
                     "to the solid's"),
            place.text, width.text);
}

static bool all_covered(const BoundarySearch *surface)
{
    for (int i = 0; i < surface->count; i++)
        if (surface->faces[i].wet && surface->faces[i].covered < least_cover)
            return false;
    return true;
}

static bool is_key_of(const Schema *schema, Medium medium, const char *key)
{
    g_autoptr(GPtrArray) groups = schema_groups(schema, "boundary");

    for (guint i = 0; i < groups->len; i++) {
        const KeyGroup *group = groups->pdata[i];

        if (group->physics && schema_find_kind(schema, group->physics)->medium == medium &&
            group_find_key(group, key))
            return true;
    }
    return false;
}

static void count_faces(const BoundarySearch *surface, const Section *boundary, int *all, int *wet)
{
    g_autofree bool *named = faces_named(surface->mesh, section_names(boundary, "patches"));

    for (const SearchFace *face = surface->faces; face < surface->faces + surface->count; face++) {
        *all += named[face->face];
        *wet += named[face->face] && face->wet;
    }
}

/* A condition acts on the faces of its own side. The solid's may add to the fluid's force on the interface,
 * but the fluid has no freedom there. */
static void check_boundary(const Schema *schema, const Section *boundary, const BoundarySearch *fluid,
                           const BoundarySearch *solid, Problems *problems)
{
    g_autoptr(GPtrArray) groups = schema_groups(schema, "boundary");
    int of_fluid = 0;
    int of_solid = 0;
    int wet = 0;
    int unused = 0;

    count_faces(fluid, boundary, &of_fluid, &wet);
    count_faces(solid, boundary, &of_solid, &unused);
    for (guint i = 0; i < groups->len; i++) {
        for (const Key *key = ((const KeyGroup *)groups->pdata[i])->keys; key->name; key++) {
            const bool for_fluid = is_key_of(schema, MEDIUM_FLUID, key->name);
            const bool for_solid = is_key_of(schema, MEDIUM_SOLID, key->name);

            if (!section_gives(boundary, key->name))
                continue;
            if (wet > 0 && (for_fluid || g_str_equal(key->name, "symmetry")))
                problems_error(
                    problems, boundary, key->name,
                    _("some of these faces are on the interface, where the fluid follows the solid"));
            else if (for_fluid && !for_solid && of_fluid == 0)
                problems_error(problems, boundary, key->name,
                               _("is a condition of the fluid, but these faces are the solid's"));
            else if (for_solid && !for_fluid && of_solid == 0)
                problems_error(problems, boundary, key->name,
                               _("is a condition of the solid, but these faces are the fluid's"));
        }
    }
}

bool wet_faces_mark(const Case *problem, BoundarySearch *fluid, BoundarySearch *solid, Problems *problems)
{
    const Section *section = case_section_or_defaults(problem, "coupling");
    const char *const *patches =
        section_has(section, "interface") ? section_names(section, "interface") : NULL;

    check_names(section, fluid->mesh, problems);
    if (problems_error_count(problems) > 0)
        return false;
    measure_cover(fluid, solid, false);

    const Tally tallies[] = {mark(fluid, patches), mark(solid, patches)};
    measure_cover(fluid, solid, true);
    if (tallies[0].wet == 0 || tallies[1].wet == 0 || !all_covered(fluid) || !all_covered(solid))
        check_facing(section, (const BoundarySearch *const[]){fluid, solid}, tallies, problems);
    else if (tallies[0].unnamed > 0)
        problems_error(
            problems, section, "interface",
            _("the fluid also touches the solid outside these patches, as at %s m; add those faces, "
              "or leave the key out to couple all"),
            position_text(tallies[0].example).text);
    for (int i = 0; i < case_count(problem, "boundary"); i++)
        check_boundary(case_schema(problem), case_nth(problem, "boundary", i), fluid, solid, problems);
    return problems_error_count(problems) == 0;
}
