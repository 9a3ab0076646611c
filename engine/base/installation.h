/* Where the parts of Flexure are. They are looked for from the running program's own place, so a build tree
 * works without being installed, and an installed tree can be moved. */
#pragma once

typedef enum {
    INSTALLED_ENGINE,
    INSTALLED_MESHER,
    INSTALLED_DATA, /* the folder of examples, materials and starters */
    INSTALLED_TRANSLATIONS,
    INSTALLED_MANUAL, /* the folder of its pages */
} InstalledPart;

/* If the part is missing, the place that it was configured to have. */
char *installation_path(InstalledPart part);

/* Points gettext at the translations. The caller sets the locale. */
void installation_use_translations(void);
