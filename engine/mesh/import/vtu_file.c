#include "mesh/import/vtu_file.h"

#include "base/text.h"
#include "mesh/core/limits.h"
#include "mesh/import/scanner.h"

#include <glib/gi18n-lib.h>
#include <lz4.h>
#include <lzma.h>
#include <zlib.h>

typedef struct {
    int piece;
    char *element, *name, *type, *format;
    guint64 offset;
    GString *text;
} Array;

struct VtuFile {
    int piece_count, header_size;
    bool swapped, appended_raw;
    char *compressor;
    GPtrArray *arrays;
    GString appended; /* a view of the contents */
};

static void array_free(gpointer data)
{
    Array *array = data;

    g_free(array->element);
    g_free(array->name);
    g_free(array->type);
    g_free(array->format);
    g_string_free(array->text, TRUE);
    g_free(array);
}

void vtu_file_free(VtuFile *file)
{
    g_free(file->compressor);
    g_ptr_array_unref(file->arrays);
    g_free(file);
}

int vtu_file_piece_count(const VtuFile *file)
{
    return file->piece_count;
}

static const char *attribute(const char **names, const char **values, const char *name)
{
    for (int i = 0; names[i]; i++)
        if (g_str_equal(names[i], name))
            return values[i];
    return "";
}

static void start_element(GMarkupParseContext *context, const char *element, const char **names,
                          const char **values, gpointer data, GError **error)
{
    const GSList *stack = g_markup_parse_context_get_element_stack(context);
    VtuFile *file = data;

    if (!stack->next) {
        if (!g_str_equal(element, "VTKFile") ||
            !g_str_equal(attribute(names, values, "type"), "UnstructuredGrid"))
            text_refuse(error, _("this XML file is not a VTK unstructured grid (.vtu)"));
        file->swapped = g_str_equal(attribute(names, values, "byte_order"), "BigEndian") !=
                        (G_BYTE_ORDER == G_BIG_ENDIAN);
        file->header_size = g_str_equal(attribute(names, values, "header_type"), "UInt64") ? 8 : 4;
        g_free(file->compressor);
        file->compressor = g_strdup(attribute(names, values, "compressor"));
    } else if (g_slist_nth((GSList *)stack, LIMIT_NESTING)) {
        text_refuse(error, _("the XML is nested more than %d deep"), LIMIT_NESTING);
    } else if (g_str_equal(element, "Piece") && ++file->piece_count > LIMIT_INCLUDED_FILES) {
        text_refuse(error, _("there are more than %d pieces"), LIMIT_INCLUDED_FILES);
    } else if (g_str_equal(element, "AppendedData")) {
        file->appended_raw = g_str_equal(attribute(names, values, "encoding"), "raw");
    } else if (g_str_equal(element, "DataArray")) {
        const Array array = {
            .piece = file->piece_count - 1,
            .element = g_strdup(stack->next->data),
            .name = g_strdup(attribute(names, values, "Name")),
            .type = g_strdup(attribute(names, values, "type")),
            .format = g_strdup(attribute(names, values, "format")),
            .offset = g_ascii_strtoull(attribute(names, values, "offset"), NULL, 10),
            .text = g_string_new(NULL),
        };

        g_ptr_array_add(file->arrays, g_memdup2(&array, sizeof array));
    }
}

static void take_text(GMarkupParseContext *context, const char *text, gsize length, gpointer data,
                      G_GNUC_UNUSED GError **error)
{
    const VtuFile *file = data;

    if (file->arrays->len > 0 && g_strcmp0(g_markup_parse_context_get_element(context), "DataArray") == 0)
        g_string_append_len(((Array *)g_ptr_array_index(file->arrays, file->arrays->len - 1))->text, text,
                            (gssize)length);
}

/* Appended data is not XML, so the parser stops at the underscore before it. */
VtuFile *vtu_file_open(const GString *contents, GError **error)
{
    static const GMarkupParser parser = {.start_element = start_element, .text = take_text};
    const Scanner whole = scanner_make(contents);
    const char *tag = strstr(whole.at, "<AppendedData");
    const char *mark = tag ? strchr(tag, '_') : NULL;
    g_autoptr(VtuFile) file = g_new0(VtuFile, 1);
    g_autoptr(GMarkupParseContext) context = g_markup_parse_context_new(&parser, 0, file, NULL);
    g_autoptr(GError) cause = NULL;

    file->arrays = g_ptr_array_new_with_free_func(array_free);
    file->appended = mark ? (GString){(char *)mark + 1, whole.end - mark - 1} : (GString){(char *)whole.end};
    if (g_markup_parse_context_parse(context, whole.at, (mark ? mark : whole.end) - whole.at, &cause) &&
        (mark || g_markup_parse_context_end_parse(context, &cause)))
        return g_steal_pointer(&file);

    g_autofree char *message = g_utf8_make_valid(cause->message, -1);
    text_refuse(error, "%s", message);
    return NULL;
}

static bool unpack_block(const char *compressor, const char *packed, size_t packed_size, char *block,
                         size_t size)
{
    if (g_str_equal(compressor, "vtkZLibDataCompressor")) {
        uLongf length = size;

        return uncompress((Bytef *)block, &length, (const Bytef *)packed, packed_size) == Z_OK &&
               length == size;
    }
    if (g_str_equal(compressor, "vtkLZ4DataCompressor"))
        return LZ4_decompress_safe(packed, block, (int)packed_size, (int)size) == (int)size;

    uint64_t memory = limit_file_size();
    size_t read = 0, written = 0;
    return lzma_stream_buffer_decode(&memory, 0, NULL, (const uint8_t *)packed, &read, packed_size,
                                     (uint8_t *)block, &written, size) == LZMA_OK &&
           written == size;
}

static int read_size(const VtuFile *file, Scanner *scanner)
{
    return scanner_range(scanner, scanner_binary_integer(scanner, file->header_size), 0, G_MAXINT,
                         _("a size"));
}

/* The header has the number of blocks, their size, the size of a last partial one and each packed size. */
static void unpack(const VtuFile *file, Scanner *scanner, GString *bytes)
{
    const int blocks = scanner_count(scanner, read_size(file, scanner), file->header_size);
    const int size = read_size(file, scanner), last_size = read_size(file, scanner);
    g_autofree int *packed_sizes = g_new(int, blocks + 1);

    if ((gsize)MAX(blocks - 1, 0) * size + (last_size ? last_size : size) > limit_file_size())
        scanner_fail(scanner, _("the data would be too large for this machine"));
    for (int block = 0; block < blocks; block++)
        packed_sizes[block] = read_size(file, scanner);
    for (int block = 0; block < blocks && !scanner->fault; block++) {
        const int packed_size = scanner_count(scanner, packed_sizes[block], 1);
        const gsize start = bytes->len;

        g_string_set_size(bytes, start + (block == blocks - 1 && last_size ? last_size : size));
        if (unpack_block(file->compressor, scanner->at, packed_size, bytes->str + start, bytes->len - start))
            scanner->at += packed_size;
        else
            scanner_fail(scanner, _("the compressed data is damaged"));
    }
}

/* GLib's decoder passes over white space, and over the padding between a header and its data. */
static GString *decode_base64(const char *text)
{
    const gsize length = strcspn(text, "<");
    GString *bytes = g_string_sized_new(length + 3);
    guint saved = 0;
    int state = 0;

    return g_string_set_size(bytes, g_base64_decode_step(text, length, (guchar *)bytes->str, &state, &saved));
}

static Scanner binary_scanner(const VtuFile *file, const GString *bytes)
{
    return (Scanner){bytes->str, bytes->str, bytes->str + bytes->len, .binary = true,
                     .swapped = file->swapped};
}

static bool read_bytes(const VtuFile *file, const Array *array, GString *bytes, GError **error)
{
    const bool appended = g_str_equal(array->format, "appended");
    const gsize offset = MIN(array->offset, file->appended.len);
    const GString rest = {file->appended.str + offset, file->appended.len - offset};
    g_autoptr(GString) decoded =
        appended && file->appended_raw ? NULL : decode_base64(appended ? rest.str : array->text->str);
    g_auto(Scanner) scanner = binary_scanner(file, decoded ? decoded : &rest);

    if (*file->compressor) {
        unpack(file, &scanner, bytes);
    } else {
        const int size = scanner_count(&scanner, read_size(file, &scanner), 1);

        g_string_append_len(bytes, scanner.at, size);
    }
    return scanner_pass(&scanner, error);
}

static bool read_binary_values(const VtuFile *file, const Array *array, GArray *values, GError **error)
{
    const gint64 bits = g_ascii_strtoll(array->type + strcspn(array->type, "0123456789"), NULL, 10);
    const bool real = g_str_has_prefix(array->type, "Float");
    g_autoptr(GString) bytes = g_string_new(NULL);

    if (bits != 32 && bits != 64 && (real || (bits != 8 && bits != 16)))
        return text_refuse(error, _("the type \"%s\" is not known"), array->type);
    if (!read_bytes(file, array, bytes, error))
        return false;

    const int size = (int)bits / 8;
    if (bytes->len / size > limit_file_size() / sizeof(double))
        return text_refuse(error, _("the data would be too large for this machine"));

    g_auto(Scanner) scanner = binary_scanner(file, bytes);
    g_array_set_size(values, (guint)(bytes->len / size));
    for (guint i = 0; i < values->len; i++) {
        const double value =
            real ? scanner_binary_real(&scanner, size) : (double)scanner_binary_integer(&scanner, size);

        g_array_index(values, double, i) =
            value < 0.0 && array->type[0] == 'U' ? value + ldexp(1.0, (int)bits) : value;
    }
    return true;
}

static bool read_text_values(const Array *array, GArray *values, GError **error)
{
    g_auto(Scanner) scanner = scanner_make(array->text);

    while (!scanner_done(&scanner)) {
        const double value = scanner_real(&scanner);

        g_array_append_val(values, value);
    }
    return scanner_pass(&scanner, error);
}

GArray *vtu_file_array(const VtuFile *file, int piece, const char *element, const char *name, GError **error)
{
    g_autoptr(GArray) values = g_array_new(FALSE, FALSE, sizeof(double));

    for (guint i = 0; i < file->arrays->len; i++) {
        const Array *array = g_ptr_array_index(file->arrays, i);

        if (array->piece != piece || !g_str_equal(array->element, element) ||
            (name && g_ascii_strcasecmp(array->name, name) != 0))
            continue;
        if (g_str_equal(array->format, "ascii") ? read_text_values(array, values, error)
                                                : read_binary_values(file, array, values, error))
            break;
        g_prefix_error(error, _("array \"%s\", "), name ? name : element);
        return NULL;
    }
    return g_steal_pointer(&values);
}
