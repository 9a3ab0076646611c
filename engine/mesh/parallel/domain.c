#include "mesh/parallel/domain.h"

#include "base/parallel.h"
#include "mesh/parallel/piece.h"

/* Sends to the peer on rank 0, and receives from rank 0 elsewhere, so one routine describes both ends. */
static void carry(int peer, void *data, int count, gsize entry_size)
{
    MPI_Datatype type;

    MPI_Type_contiguous((int)entry_size, MPI_BYTE, &type);
    MPI_Type_commit(&type);
    if (parallel_rank() == 0)
        MPI_Send(data, count, type, peer, 0, PETSC_COMM_WORLD);
    else
        MPI_Recv(data, count, type, 0, 0, PETSC_COMM_WORLD, MPI_STATUS_IGNORE);
    MPI_Type_free(&type);
}

static int carry_count(int peer, int count)
{
    carry(peer, &count, 1, sizeof count);
    return count;
}

static void *carry_array(int peer, void *array, int count, gsize entry_size)
{
    if (!array)
        array = g_malloc0_n(count + 1, entry_size);
    carry(peer, array, count, entry_size);
    return array;
}

static void carry_list(int peer, GArray *list)
{
    g_array_set_size(list, carry_count(peer, (int)list->len));
    carry(peer, list->data, (int)list->len, g_array_get_element_size(list));
}

static void carry_sets(int peer, GPtrArray *sets)
{
    const int count = carry_count(peer, (int)sets->len);

    for (int i = 0; i < count; i++) {
        MeshSet *set = parallel_rank() == 0 ? g_ptr_array_index(sets, i) : mesh_set_add(sets, NULL);

        set->name =
            carry_array(peer, set->name, carry_count(peer, set->name ? (int)strlen(set->name) : 0), 1);
        carry_list(peer, set->members);
    }
}

static void carry_piece(int peer, Domain *domain)
{
    Mesh *mesh = domain->mesh;
    const int points = mesh->point_count = carry_count(peer, mesh->point_count);
    const int faces = mesh->face_count = carry_count(peer, mesh->face_count);
    const int cells = mesh->cell_count = carry_count(peer, mesh->cell_count);
    Adjacency *corners = &mesh->face_points;

    mesh->dimension = carry_count(peer, mesh->dimension);
    mesh->points = carry_array(peer, mesh->points, points, sizeof(Vec3));
    corners->count = faces;
    corners->start = carry_array(peer, corners->start, faces + 1, sizeof(int));
    corners->item = carry_array(peer, corners->item, corners->start[faces], sizeof(int));
    mesh->owner = carry_array(peer, mesh->owner, faces, sizeof(int));
    mesh->neighbour = carry_array(peer, mesh->neighbour, faces, sizeof(int));
    mesh->cad_face = carry_array(peer, mesh->cad_face, faces, sizeof(int));
    carry_list(peer, mesh->marks.edges);
    carry_list(peer, mesh->marks.points);
    carry_sets(peer, mesh->regions);
    carry_sets(peer, mesh->patches);

    carry(peer, &domain->size, 1, sizeof domain->size);
    domain->cell = carry_array(peer, domain->cell, cells, sizeof(CellTag));
    domain->point_id = carry_array(peer, domain->point_id, points, sizeof(int));
    domain->face_ends_zone = carry_array(peer, domain->face_ends_zone, faces, sizeof(bool));
    domain->cell_origin = carry_array(peer, domain->cell_origin, cells, sizeof(Origin));
    domain->point_origin = carry_array(peer, domain->point_origin, points, sizeof(Origin));
}

static CellTag *tag_cells(const Mesh *whole, const int *cell_zone, DomainSize *size)
{
    g_autofree int *cell_body = g_new(int, whole->cell_count + 1);
    CellTag *tags = g_new(CellTag, whole->cell_count + 1);

    size->total_cells = whole->cell_count;
    size->total_points = whole->point_count;
    size->body_count = mesh_find_bodies(whole, cell_body);
    for (int cell = 0; cell < whole->cell_count; cell++)
        tags[cell] = (CellTag){cell, cell_zone[cell], cell_body[cell]};

    size->lowest = size->highest = whole->points[0];
    for (int point = 0; point < whole->point_count; point++) {
        for (int i = 0; i < 3; i++) {
            size->lowest.at[i] = MIN(size->lowest.at[i], whole->points[point].at[i]);
            size->highest.at[i] = MAX(size->highest.at[i], whole->points[point].at[i]);
        }
    }
    return tags;
}

static void deal_pieces(const Mesh *whole, const int *cell_zone, Domain *own)
{
    g_autofree CellTag *tags = tag_cells(whole, cell_zone, &own->size);
    g_autoptr(Partition) partition = partition_new(whole, parallel_size());

    for (int rank = 1; rank < parallel_size(); rank++) {
        g_autoptr(Domain) piece = g_new0(Domain, 1);

        piece->size = own->size;
        piece_cut(whole, tags, partition, rank, piece);
        carry_piece(rank, piece);
    }
    piece_cut(whole, tags, partition, 0, own);
}

Domain *domain_distribute(const Mesh *whole, const int *cell_zone)
{
    Domain *domain = g_new0(Domain, 1);
    const DomainSize *size = &domain->size;

    if (parallel_rank() == 0) {
        deal_pieces(whole, cell_zone, domain);
    } else {
        domain->mesh = mesh_new(3);
        carry_piece(0, domain);
    }
    mesh_connect(domain->mesh);
    domain->geometry = geometry_new(domain->mesh);
    domain->cell_halo = halo_new(size->owned_cells, domain->mesh->cell_count, domain->cell_origin);
    domain->facing_halo = halo_new(size->owned_cells, size->facing_cells, domain->cell_origin);
    domain->point_halo = halo_new(size->owned_points, size->used_points, domain->point_origin);
    return domain;
}

void domain_free(Domain *domain)
{
    if (!domain)
        return;
    halo_free(domain->cell_halo);
    halo_free(domain->facing_halo);
    halo_free(domain->point_halo);
    geometry_free(domain->geometry);
    mesh_free(domain->mesh);
    g_free(domain->cell);
    g_free(domain->point_id);
    g_free(domain->face_ends_zone);
    g_free(domain->cell_origin);
    g_free(domain->point_origin);
    g_free(domain);
}
