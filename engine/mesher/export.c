#include "mesher/export.h"

#include "mesher/library.h"

static void put_int(FILE *stream, int value)
{
    fwrite(&value, sizeof value, 1, stream);
}

static void put_size(FILE *stream, size_t value)
{
    fwrite(&value, sizeof value, 1, stream);
}

/* Totals and bounds, which our reader does not use. */
static void put_zeros(FILE *stream, size_t bytes)
{
    for (size_t i = 0; i < bytes; i++)
        fputc(0, stream);
}

static void write_names(int dimension, FILE *stream)
{
    g_autoptr(GArray) groups = physical_groups(dimension);

    fprintf(stream, "$PhysicalNames\n%u\n", groups->len);
    for (guint i = 0; i < groups->len; i++) {
        g_autofree char *name = physical_name(dimension, integers_of(groups)[i]);

        fprintf(stream, "%d %d \"%s\"\n", dimension, integers_of(groups)[i], name);
    }
    fputs("$EndPhysicalNames\n", stream);
}

static void write_entities(int dimension, const GArray *tags, FILE *stream)
{
    fputs("$Entities\n", stream);
    for (int other = 0; other < 4; other++)
        put_size(stream, other == dimension ? tags->len : 0);
    for (guint i = 0; i < tags->len; i++) {
        g_autofree int *groups = NULL;
        size_t count = 0;

        gmshModelGetPhysicalGroupsForEntity(dimension, integers_of(tags)[i], &groups, &count, NULL);
        put_int(stream, integers_of(tags)[i]);
        put_zeros(stream, sizeof(Box));
        put_size(stream, count);
        for (size_t k = 0; k < count; k++)
            put_int(stream, groups[k]);
        put_size(stream, 0);
    }
    fputs("\n$EndEntities\n", stream);
}

static void write_nodes(const CadModel *model, FILE *stream)
{
    g_autofree size_t *tags = NULL;
    g_autofree double *coordinates = NULL;
    g_autofree double *parameters = NULL;
    size_t count = 0, length = 0, unused = 0;

    gmshModelMeshGetNodes(&tags, &count, &coordinates, &length, &parameters, &unused, -1, -1, 0, 0, NULL);
    for (size_t i = 0; i < length; i++)
        coordinates[i] *= model->scale;
    fputs("$Nodes\n", stream);
    put_size(stream, 1);
    put_zeros(stream, 3 * sizeof(size_t) + 3 * sizeof(int));
    put_size(stream, count);
    fwrite(tags, sizeof *tags, count, stream);
    fwrite(coordinates, sizeof *coordinates, length, stream);
    fputs("\n$EndNodes\n", stream);
}

static void write_elements(int dimension, int tag, FILE *stream)
{
    g_autoptr(GArray) blocks = element_blocks(dimension, tag);

    fputs("$Elements\n", stream);
    put_size(stream, blocks->len);
    put_zeros(stream, 3 * sizeof(size_t));
    for (guint i = 0; i < blocks->len; i++) {
        const ElementBlock *block = &g_array_index(blocks, ElementBlock, i);

        put_int(stream, dimension);
        put_int(stream, tag);
        put_int(stream, block->type);
        put_size(stream, block->count);
        for (size_t element = 0; element < block->count; element++) {
            put_size(stream, element + 1);
            fwrite(block->nodes + element * block->nodes_each, sizeof(size_t), block->nodes_each, stream);
        }
    }
    fputs("\n$EndElements\n", stream);
}

static void write_dimension(int dimension, const GArray *tags, FILE *stream)
{
    write_names(dimension, stream);
    write_entities(dimension, tags, stream);
    for (guint i = 0; i < tags->len; i++)
        write_elements(dimension, integers_of(tags)[i], stream);
}

void export_mesh(const CadModel *model, FILE *stream)
{
    g_autoptr(GArray) faces = entities_of_dimension(model->dimension - 1);

    fprintf(stream, "$MeshFormat\n4.1 1 %zu\n", sizeof(size_t));
    put_int(stream, 1);
    fputs("\n$EndMeshFormat\n", stream);
    write_nodes(model, stream);
    write_dimension(model->dimension, model->bodies, stream);
    write_dimension(model->dimension - 1, faces, stream);
    for (int dimension = model->dimension - 2; dimension >= 0; dimension--) {
        g_autoptr(GArray) tags = entities_of_dimension(dimension);

        for (guint i = 0; i < tags->len; i++)
            write_elements(dimension, integers_of(tags)[i], stream);
    }
}
