#include "widgets/viewport.h"

#include "widgets/annotations.h"
#include "widgets/common.h"

#include <epoxy/gl.h>
#include <math.h>

enum {
    CLICK_SLOP = 4,
    KEY_STEP = 25
}; /* pixels */

static const double ZOOM_STEP = 1.15;

typedef enum {
    DRAG_UNDECIDED,
    DRAG_CAMERA,
    DRAG_OWNER,
} DragKind;

struct _FlexureViewport {
    AdwBin parent_instance;
    GtkGLArea *area;
    GtkDrawingArea *annotations;
    GtkWidget *tools, *views, *no_opengl;

    Scene *scene;
    const ViewportHandlers *handlers;
    gpointer owner;

    bool hurried;
    bool ready, dragging, aiming; /* aiming: the keyboard is in use, and picks at the centre */
    DragKind drag;
    Pixel pointer, drag_offset;
    double pinch;
};

G_DEFINE_FINAL_TYPE(FlexureViewport, flexure_viewport, ADW_TYPE_BIN)

static bool is_software_opengl(void)
{
    const char *renderer = (const char *)glGetString(GL_RENDERER);
    return renderer != NULL && (strstr(renderer, "llvmpipe") != NULL || strstr(renderer, "softpipe") != NULL);
}

/* Since 4.14 GTK prefers OpenGL ES, which VTK cannot use, and not every driver shares textures between the
 * two. */
void viewport_prefer_desktop_opengl(void)
{
    const char *flags = g_getenv("GDK_DEBUG");
    g_autofree char *with_preference = g_strjoin(",", "gl-prefer-gl", flags, NULL);
    if (gtk_check_version(4, 14, 0) == NULL)
        g_setenv("GDK_DEBUG", with_preference, TRUE);
}

void viewport_choose_window_renderer(void)
{
    g_autoptr(GdkGLContext) context = gdk_display_create_gl_context(gdk_display_get_default(), NULL);
    if (context == NULL || !gdk_gl_context_realize(context, NULL))
        return;
    gdk_gl_context_make_current(context);
    if (is_software_opengl())
        g_setenv("GSK_RENDERER", "cairo", FALSE);
    gdk_gl_context_clear_current();
}

static bool is_live(FlexureViewport *self)
{
    return self->ready && !scene_is_empty(self->scene);
}

static Pixel centre_of(FlexureViewport *self)
{
    return (Pixel){gtk_widget_get_width(GTK_WIDGET(self)) / 2.0,
                   gtk_widget_get_height(GTK_WIDGET(self)) / 2.0};
}

void flexure_viewport_redraw_annotations(FlexureViewport *self)
{
    gtk_widget_queue_draw(GTK_WIDGET(self->annotations));
}

void flexure_viewport_redraw(FlexureViewport *self)
{
    gtk_widget_set_visible(self->tools, is_live(self));
    gtk_widget_set_visible(self->views, !scene_is_flat(self->scene));
    gtk_gl_area_queue_render(self->area);
    flexure_viewport_redraw_annotations(self);
}

void flexure_viewport_set_hurried(FlexureViewport *self, bool hurried)
{
    if (self->hurried && !hurried)
        flexure_viewport_redraw(self);
    self->hurried = hurried;
}

static void on_realize(FlexureViewport *self)
{
    gtk_gl_area_make_current(self->area);
    self->ready = gtk_gl_area_get_error(self->area) == NULL &&
                  !gdk_gl_context_get_use_es(gtk_gl_area_get_context(self->area));
    if (self->ready)
        scene_realize(self->scene);
    gtk_widget_set_visible(self->no_opengl, !self->ready);
    gtk_widget_set_opacity(GTK_WIDGET(self->area), self->ready);
    flexure_viewport_redraw(self);
}

static void on_unrealize(FlexureViewport *self)
{
    if (!self->ready)
        return;
    gtk_gl_area_make_current(self->area);
    scene_unrealize(self->scene);
    self->ready = false;
}

/* The size is in device pixels. */
static void on_resize(FlexureViewport *self, int width, int height)
{
    scene_resize(self->scene, width, height, gtk_widget_get_scale_factor(GTK_WIDGET(self)));
    flexure_viewport_redraw_annotations(self);
}

static gboolean on_render(FlexureViewport *self)
{
    if (!self->ready)
        return TRUE;
    GLint framebuffer = 0;
    glGetIntegerv(GL_DRAW_FRAMEBUFFER_BINDING, &framebuffer);
    /* In software, anti-aliasing takes most of a frame's time. */
    const bool moving = self->hurried || (self->dragging && self->drag != DRAG_UNDECIDED);
    scene_render(self->scene, !(moving && is_software_opengl()));
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffer);
    scene_blit(self->scene);

    /* VTK leaves the background transparent. */
    glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_TRUE);
    glClearColor(0, 0, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
    return TRUE;
}

static void annotate(FlexureViewport *self, cairo_t *cr, double width, double height, bool aiming)
{
    g_auto(Pen) pen = pen_begin(GTK_WIDGET(self), cr, width, height);
    annotate_triad(&pen, self->scene);
    self->handlers->annotate(self->owner, &pen);
    if (aiming)
        annotate_cross(&pen, centre_of(self));
}

static void draw_annotations(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    FlexureViewport *self = data;
    if (is_live(self))
        annotate(self, cr, width, height, self->aiming && gtk_widget_has_focus(GTK_WIDGET(self->area)));
}

cairo_surface_t *flexure_viewport_capture(FlexureViewport *self, int width, int height)
{
    if (!is_live(self))
        return NULL;
    gtk_gl_area_make_current(self->area);
    GLint largest = 0;
    glGetIntegerv(GL_MAX_RENDERBUFFER_SIZE, &largest);
    if (MAX(width, height) > largest)
        return NULL;

    /* Text keeps its share of the picture, as in a view of 800 by 500. */
    const double scale = fmin(width / 800.0, height / 500.0);
    scene_resize(self->scene, width, height, scale);
    scene_render(self->scene, true);
    cairo_surface_t *picture = scene_capture(self->scene);
    cairo_t *cr = cairo_create(picture);
    cairo_scale(cr, scale, scale);
    self->handlers->hover(self->owner, NULL);
    annotate(self, cr, width / scale, height / scale, false);
    cairo_destroy(cr);

    const int factor = gtk_widget_get_scale_factor(GTK_WIDGET(self));
    on_resize(self, factor * gtk_widget_get_width(GTK_WIDGET(self)),
              factor * gtk_widget_get_height(GTK_WIDGET(self)));
    flexure_viewport_redraw(self);
    return picture;
}

static void on_motion(FlexureViewport *self, double x, double y)
{
    /* GTK repeats the last motion after each frame. */
    if (x == self->pointer.x && y == self->pointer.y)
        return;
    self->pointer = (Pixel){x, y};
    self->aiming = false;
    if (is_live(self) && !self->dragging)
        self->handlers->hover(self->owner, &self->pointer);
}

static void on_leave(FlexureViewport *self)
{
    if (is_live(self))
        self->handlers->hover(self->owner, NULL);
}

static void on_drag_begin(FlexureViewport *self, double x, double y, GtkGestureSingle *gesture)
{
    gtk_widget_grab_focus(GTK_WIDGET(self->area));
    const bool grabbed = is_live(self) &&
                         gtk_gesture_single_get_current_button(gesture) == GDK_BUTTON_PRIMARY &&
                         self->handlers->grab != NULL && self->handlers->grab(self->owner, (Pixel){x, y});
    self->dragging = true;
    self->drag = grabbed ? DRAG_OWNER : DRAG_UNDECIDED;
    self->drag_offset = (Pixel){0, 0};
}

static void on_drag_update(FlexureViewport *self, double x, double y, GtkGestureSingle *gesture)
{
    if (!is_live(self) || (self->drag == DRAG_UNDECIDED && hypot(x, y) < CLICK_SLOP))
        return;
    const Pixel shift = {x - self->drag_offset.x, y - self->drag_offset.y};
    self->drag_offset = (Pixel){x, y};
    if (self->drag == DRAG_OWNER) {
        self->handlers->drag(self->owner, shift);
        return;
    }
    if (self->drag == DRAG_UNDECIDED)
        on_leave(self);
    self->drag = DRAG_CAMERA;
    const GdkModifierType held = gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(gesture));
    if (gtk_gesture_single_get_current_button(gesture) == GDK_BUTTON_PRIMARY && !(held & GDK_SHIFT_MASK))
        scene_orbit(self->scene, shift);
    else
        scene_pan(self->scene, shift);
    flexure_viewport_redraw(self);
}

static void on_drag_end(FlexureViewport *self, double x, double y, GtkGestureSingle *gesture)
{
    self->dragging = false;
    if (self->drag != DRAG_UNDECIDED)
        flexure_viewport_redraw(self);
    Pixel start;
    if (!is_live(self) || self->drag != DRAG_UNDECIDED ||
        !gtk_gesture_drag_get_start_point(GTK_GESTURE_DRAG(gesture), &start.x, &start.y))
        return;
    const guint button = gtk_gesture_single_get_current_button(gesture);
    if (button == GDK_BUTTON_PRIMARY)
        self->handlers->click(self->owner, start);
    else if (button == GDK_BUTTON_SECONDARY && self->handlers->context_menu != NULL)
        self->handlers->context_menu(self->owner, start);
}

/* A wheel zooms. Two fingers on a touchpad pan, and zoom with Ctrl held. */
static gboolean on_scroll(FlexureViewport *self, double x, double y, GtkEventControllerScroll *controller)
{
    const bool touchpad = gtk_event_controller_scroll_get_unit(controller) == GDK_SCROLL_UNIT_SURFACE;
    const GdkModifierType held =
        gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(controller));
    if (touchpad && !(held & GDK_CONTROL_MASK))
        scene_pan(self->scene, (Pixel){-x, -y});
    else
        scene_zoom(self->scene, pow(ZOOM_STEP, touchpad ? -y / KEY_STEP : -y), self->pointer);
    flexure_viewport_redraw(self);
    return TRUE;
}

static void on_pinch_begin(FlexureViewport *self)
{
    self->pinch = 1;
}

static void on_pinch(FlexureViewport *self, double scale)
{
    scene_zoom(self->scene, scale / self->pinch, self->pointer);
    self->pinch = scale;
    flexure_viewport_redraw(self);
}

static gboolean on_key(FlexureViewport *self, guint key, guint code, GdkModifierType held)
{
    const Pixel shift = {KEY_STEP * ((key == GDK_KEY_Right) - (key == GDK_KEY_Left)),
                         KEY_STEP * ((key == GDK_KEY_Down) - (key == GDK_KEY_Up))};
    const Pixel centre = centre_of(self);
    if (!is_live(self) || (held & (GDK_CONTROL_MASK | GDK_ALT_MASK)))
        return FALSE;
    if (shift.x != 0 || shift.y != 0)
        (held & GDK_SHIFT_MASK ? scene_pan : scene_orbit)(self->scene, shift);
    else if (key == GDK_KEY_plus || key == GDK_KEY_equal || key == GDK_KEY_minus)
        scene_zoom(self->scene, key == GDK_KEY_minus ? 1 / ZOOM_STEP : ZOOM_STEP, centre);
    else if (key == GDK_KEY_Return || key == GDK_KEY_space)
        self->handlers->click(self->owner, centre);
    else if (key == GDK_KEY_Menu && self->handlers->context_menu != NULL)
        self->handlers->context_menu(self->owner, centre);
    else
        return FALSE;
    self->aiming = true;
    self->handlers->hover(self->owner, &centre);
    flexure_viewport_redraw(self);
    return TRUE;
}

static void fit(GtkWidget *widget, const char *action, GVariant *parameter)
{
    scene_fit(FLEXURE_VIEWPORT(widget)->scene);
    flexure_viewport_redraw(FLEXURE_VIEWPORT(widget));
}

static void look_from(GtkWidget *widget, const char *action, GVariant *parameter)
{
    Point direction;
    g_variant_get(parameter, "(ddd)", &direction.at[0], &direction.at[1], &direction.at[2]);
    scene_look_from(FLEXURE_VIEWPORT(widget)->scene, direction);
    flexure_viewport_redraw(FLEXURE_VIEWPORT(widget));
}

static void follow_style(FlexureViewport *self)
{
    scene_set_dark(self->scene, adw_style_manager_get_dark(adw_style_manager_get_default()));
    flexure_viewport_redraw(self);
}

void flexure_viewport_attach(FlexureViewport *self, Scene *scene, const ViewportHandlers *handlers,
                             gpointer owner)
{
    self->scene = scene;
    self->handlers = handlers;
    self->owner = owner;
    object_listen(adw_style_manager_get_default(), "notify::dark", G_CALLBACK(follow_style), self);
    follow_style(self);
}

void flexure_viewport_describe(FlexureViewport *self, const char *description)
{
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->area), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                   description, -1);
}

static void flexure_viewport_finalize(GObject *object)
{
    scene_free(FLEXURE_VIEWPORT(object)->scene);
    G_OBJECT_CLASS(flexure_viewport_parent_class)->finalize(object);
}

static void flexure_viewport_class_init(FlexureViewportClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->finalize = flexure_viewport_finalize;
    gtk_widget_class_set_template_from_resource(widget_class, RESOURCE_PATH "/viewport.ui");
    gtk_widget_class_bind_template_child(widget_class, FlexureViewport, area);
    gtk_widget_class_bind_template_child(widget_class, FlexureViewport, annotations);
    gtk_widget_class_bind_template_child(widget_class, FlexureViewport, tools);
    gtk_widget_class_bind_template_child(widget_class, FlexureViewport, views);
    gtk_widget_class_bind_template_child(widget_class, FlexureViewport, no_opengl);
    gtk_widget_class_bind_template_callback(widget_class, on_realize);
    gtk_widget_class_bind_template_callback(widget_class, on_unrealize);
    gtk_widget_class_bind_template_callback(widget_class, on_resize);
    gtk_widget_class_bind_template_callback(widget_class, on_render);
    gtk_widget_class_bind_template_callback(widget_class, on_motion);
    gtk_widget_class_bind_template_callback(widget_class, on_leave);
    gtk_widget_class_bind_template_callback(widget_class, on_drag_begin);
    gtk_widget_class_bind_template_callback(widget_class, on_drag_update);
    gtk_widget_class_bind_template_callback(widget_class, on_drag_end);
    gtk_widget_class_bind_template_callback(widget_class, on_scroll);
    gtk_widget_class_bind_template_callback(widget_class, on_pinch_begin);
    gtk_widget_class_bind_template_callback(widget_class, on_pinch);
    gtk_widget_class_bind_template_callback(widget_class, on_key);
    gtk_widget_class_install_action(widget_class, "view.fit", NULL, fit);
    gtk_widget_class_install_action(widget_class, "view.look-from", "(ddd)", look_from);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_f, 0, "view.fit", NULL);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_x, 0, "view.look-from", "(ddd)", 1.0, 0.0, 0.0);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_y, 0, "view.look-from", "(ddd)", 0.0, 1.0, 0.0);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_z, 0, "view.look-from", "(ddd)", 0.0, 0.0, 1.0);
}

static void flexure_viewport_init(FlexureViewport *self)
{
    widget_init_template(self);
    /* GTK 4.12 has this property. */
    if (g_object_class_find_property(G_OBJECT_GET_CLASS(self->area), "allowed-apis") != NULL)
        g_object_set(self->area, "allowed-apis", GDK_GL_API_GL, NULL);
    gtk_drawing_area_set_draw_func(self->annotations, draw_annotations, self, NULL);
}
