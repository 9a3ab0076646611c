#include "base/halo.h"

#include "base/parallel.h"

#include <petscsf.h>

struct Halo {
    int owned, count;
    PetscSF forest;
    GHashTable *types; /* width to MPI_Datatype */
};

static void type_free(gpointer data)
{
    MPI_Type_free(data);
    g_free(data);
}

Halo *halo_new(int owned, int count, const Origin *origins)
{
    g_autofree PetscSFNode *remote = g_new(PetscSFNode, count - owned + 1);
    Halo *halo = g_new(Halo, 1);

    *halo = (Halo){owned, count, NULL, g_hash_table_new_full(NULL, NULL, NULL, type_free)};
    for (int i = owned; i < count; i++)
        remote[i - owned] = (PetscSFNode){origins[i].rank, origins[i].index};
    PETSC(PetscSFCreate(PETSC_COMM_WORLD, &halo->forest));
    PETSC(PetscSFSetGraph(halo->forest, owned, count - owned, NULL, PETSC_COPY_VALUES, remote,
                          PETSC_COPY_VALUES));
    PETSC(PetscSFSetUp(halo->forest));
    return halo;
}

Halo *halo_new_for_rows(Halo *rows, const int *start)
{
    g_autofree double *first = g_new0(double, 2 * (gsize)rows->count + 1); /* rank and index, by row */
    g_autofree Origin *origins = g_new0(Origin, start[rows->count] + 1);

    for (gsize row = 0; row < (gsize)rows->owned; row++) {
        first[2 * row] = parallel_rank();
        first[2 * row + 1] = start[row];
    }
    halo_update(rows, first, 2);
    for (gsize row = rows->owned; row < (gsize)rows->count; row++)
        for (int i = start[row]; i < start[row + 1]; i++)
            origins[i] = (Origin){(int)first[2 * row], (int)first[2 * row + 1] + i - start[row]};
    return halo_new(start[rows->owned], start[rows->count], origins);
}

void halo_free(Halo *halo)
{
    if (!halo)
        return;
    PETSC(PetscSFDestroy(&halo->forest));
    g_hash_table_unref(halo->types);
    g_free(halo);
}

static MPI_Datatype entry_type(Halo *halo, int width)
{
    MPI_Datatype *type = g_hash_table_lookup(halo->types, GINT_TO_POINTER(width));

    if (width == 1)
        return MPI_DOUBLE; /* PETSc cannot add a contiguous type of one */
    if (!type) {
        type = g_new(MPI_Datatype, 1);
        MPI_Type_contiguous(width, MPI_DOUBLE, type);
        MPI_Type_commit(type);
        g_hash_table_insert(halo->types, GINT_TO_POINTER(width), type);
    }
    return *type;
}

static bool is_empty(const Halo *halo)
{
    return parallel_size() == 1 && halo->count == halo->owned;
}

void halo_begin_update(Halo *halo, void *entries, int width)
{
    if (!is_empty(halo))
        PETSC(PetscSFBcastBegin(halo->forest, entry_type(halo, width), entries,
                                (double *)entries + (gsize)halo->owned * width, MPI_REPLACE));
}

void halo_end_update(Halo *halo, void *entries, int width)
{
    if (!is_empty(halo))
        PETSC(PetscSFBcastEnd(halo->forest, entry_type(halo, width), entries,
                              (double *)entries + (gsize)halo->owned * width, MPI_REPLACE));
}

void halo_update(Halo *halo, void *entries, int width)
{
    halo_begin_update(halo, entries, width);
    halo_end_update(halo, entries, width);
}

void halo_collect(Halo *halo, void *entries, int width)
{
    const double *copies = (double *)entries + (gsize)halo->owned * width;
    MPI_Datatype type = entry_type(halo, width);

    if (is_empty(halo))
        return;
    PETSC(PetscSFReduceBegin(halo->forest, type, copies, entries, MPI_SUM));
    PETSC(PetscSFReduceEnd(halo->forest, type, copies, entries, MPI_SUM));
}

int *halo_global_numbers(Halo *halo)
{
    const int offset = parallel_offset(halo->owned);
    int *numbers = g_new0(int, halo->count + 1);

    for (int i = 0; i < halo->owned; i++)
        numbers[i] = offset + i;
    PETSC(PetscSFBcastBegin(halo->forest, MPI_INT, numbers, numbers + halo->owned, MPI_REPLACE));
    PETSC(PetscSFBcastEnd(halo->forest, MPI_INT, numbers, numbers + halo->owned, MPI_REPLACE));
    return numbers;
}
