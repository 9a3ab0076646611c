/* The least that makes a PNG file: a header, the rows packed by zlib, and the end. */
#include "post/report/png.h"

#include <string.h>
#include <zlib.h>

static void add_word(GByteArray *file, guint32 word)
{
    const guint32 big_endian = GUINT32_TO_BE(word);

    g_byte_array_append(file, (const guint8 *)&big_endian, sizeof big_endian);
}

static void add_chunk(GByteArray *file, const char *name, const void *data, guint size)
{
    add_word(file, size);
    g_byte_array_append(g_byte_array_append(file, (const guint8 *)name, 4), data, size);
    add_word(file, (guint32)crc32(0, file->data + file->len - size - 4, size + 4));
}

GBytes *png_encode(const guint8 *pixels, int width, int height)
{
    const gsize row = 3 * (gsize)width;
    g_autofree guint8 *rows = g_malloc0_n(height, row + 1); /* each starts with its filter, 0 for none */
    uLongf size = compressBound(height * (row + 1));
    g_autofree guint8 *packed = g_malloc(size);
    g_autoptr(GByteArray) header = g_byte_array_new();
    GByteArray *file = g_byte_array_append(g_byte_array_new(), (const guint8 *)"\x89PNG\r\n\x1a\n", 8);

    for (int y = 0; y < height; y++)
        memcpy(rows + y * (row + 1) + 1, pixels + y * row, row);
    compress(packed, &size, rows, height * (row + 1));
    add_word(header, width);
    add_word(header, height);
    g_byte_array_append(header, (const guint8[]){8, 2, 0, 0, 0},
                        5); /* eight bits each of red, green and blue */
    add_chunk(file, "IHDR", header->data, header->len);
    add_chunk(file, "IDAT", packed, size);
    add_chunk(file, "IEND", "", 0);
    return g_byte_array_free_to_bytes(file);
}
