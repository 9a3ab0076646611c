#include "widgets/colour_maps.h"

#include "widgets/common.h"

/* For each map, its name and then its stops. */
static GPtrArray *maps(void)
{
    static GPtrArray *loaded;
    if (loaded != NULL)
        return loaded;
    loaded = g_ptr_array_new();
    g_autoptr(GBytes) file = g_resources_lookup_data(RESOURCE_PATH "/colour-maps.txt", 0, NULL);
    g_auto(GStrv) lines = g_strsplit(g_bytes_get_data(file, NULL), "\n", -1);
    for (char **line = lines; *line != NULL; line++)
        if (g_ascii_isalpha(**line))
            g_ptr_array_add(loaded, g_strsplit(*line, " ", -1));
    return loaded;
}

const char *const *colour_map_names(void)
{
    static const char **names;
    if (names == NULL) {
        names = g_new0(const char *, maps()->len + 1);
        for (guint map = 0; map < maps()->len; map++)
            names[map] = *(char **)maps()->pdata[map];
    }
    return names;
}

int colour_map_partner(int map)
{
    const char *wanted = g_str_equal(colour_map_names()[map], "Water") ? "Viridis" : "Water";
    for (int partner = 0; colour_map_names()[partner]; partner++)
        if (g_str_equal(colour_map_names()[partner], wanted))
            return partner;
    return map;
}

void colour_map_fill(int map, Colour colours[COLOUR_MAP_SIZE])
{
    char **stops = (char **)maps()->pdata[map] + 1;
    const int intervals = (int)g_strv_length(stops) - 1;
    for (int index = 0; index < COLOUR_MAP_SIZE; index++) {
        const double position = intervals * index / (COLOUR_MAP_SIZE - 1.0);
        const int stop = MIN((int)position, intervals - 1);
        const double weight = position - stop;
        GdkRGBA low;
        GdkRGBA high;
        gdk_rgba_parse(&low, stops[stop]);
        gdk_rgba_parse(&high, stops[stop + 1]);
        colours[index] =
            (Colour){low.red + weight * (high.red - low.red), low.green + weight * (high.green - low.green),
                     low.blue + weight * (high.blue - low.blue)};
    }
}
