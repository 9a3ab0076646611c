/* VTK's render window inside an OpenGL context that GTK owns. */
#include "scene/scene.hpp"

#include <algorithm>
#include <vtkAutoInit.h>
#include <vtkCallbackCommand.h>
#include <vtkCamera.h>
#include <vtkLight.h>
#include <vtkObjectFactory.h>
#include <vtkOpenGLState.h>
#include <vtkPolyDataMapper.h>
#include <vtkProperty.h>
#include <vtkUnsignedCharArray.h>
#include <vtkVersion.h>

/* Without this the view is black and nothing is logged. */
VTK_MODULE_INIT(vtkRenderingOpenGL2)

namespace
{

class AreaWindow : public vtkGenericOpenGLRenderWindow
{
public:
    static AreaWindow *New()
    {
        VTK_STANDARD_NEW_BODY(AreaWindow);
    }

    /* Those of a GtkGLArea. VTK 9.3 would ask OpenGL before there is a framebuffer, and warn. */
    int GetColorBufferSizes(int *rgba) override
    {
        std::fill_n(rgba, 4, 8);
        return 4 * 8;
    }

#if VTK_VERSION_NUMBER < VTK_VERSION_CHECK(9, 4, 0)
    /* Under EGL, GLEW loads every OpenGL function and then fails for want of a GLX display. */
    void OpenGLInitContext() override
    {
        const int warnings = vtkObject::GetGlobalWarningDisplay();
        vtkObject::GlobalWarningDisplayOff();
        vtkGenericOpenGLRenderWindow::OpenGLInitContext();
        vtkObject::SetGlobalWarningDisplay(warnings);
        GlewInitValid = true;
        Initialized = true;
    }
#endif
};

void answer_is_current(vtkObject *, unsigned long, void *, void *answer)
{
    *static_cast<bool *>(answer) = true;
}

/* Mostly from the camera, so that colours stay close to the legend's; a little from above, for shape. */
void add_lights(vtkRenderer *renderer)
{
    vtkNew<vtkLight> head;
    head->SetLightTypeToHeadlight();
    head->SetIntensity(0.55);
    renderer->AddLight(head);

    vtkNew<vtkLight> key;
    key->SetLightTypeToCameraLight();
    key->SetDirectionAngle(45, -25);
    key->SetIntensity(0.65);
    renderer->AddLight(key);
}

} // namespace

Scene::Scene() : window(vtkSmartPointer<AreaWindow>::New())
{
    vtkNew<vtkCallbackCommand> is_current;
    is_current->SetCallback(answer_is_current);
    window->AddObserver(vtkCommand::WindowIsCurrentEvent, is_current);
    window->SetFrameBlitModeToNoBlit();
    window->SetOwnContext(0);
    window->SetReadyForRendering(false);

    window->AddRenderer(renderer);

    vtkMapper::SetResolveCoincidentTopologyToPolygonOffset();
    renderer->GetActiveCamera()->ParallelProjectionOn();
    renderer->GradientBackgroundOn();
    add_lights(renderer);
    add_actor(outline);
    outline->GetProperty()->LightingOff();
}

void Scene::add_actor(vtkActor *actor) const
{
    vtkNew<vtkPolyDataMapper> mapper;
    mapper->ScalarVisibilityOff();
    actor->SetMapper(mapper);
    actor->GetProperty()->SetAmbient(0.48);
    actor->GetProperty()->SetDiffuse(0.52);
    actor->VisibilityOff();
    renderer->AddActor(actor);
}

void Scene::show(vtkActor *actor, vtkPolyData *surface)
{
    actor->SetVisibility(surface != nullptr && surface->GetNumberOfCells() > 0);
    vtkPolyDataMapper::SafeDownCast(actor->GetMapper())->SetInputData(surface);
}

void scene_free(Scene *scene)
{
    delete scene;
}

void scene_set_dark(Scene *scene, bool dark)
{
    if (dark) {
        scene->renderer->SetBackground(0.11, 0.11, 0.12);
        scene->renderer->SetBackground2(0.17, 0.18, 0.20);
        scene->outline->GetProperty()->SetColor(0.55, 0.57, 0.60);
    } else {
        scene->renderer->SetBackground(0.94, 0.95, 0.97);
        scene->renderer->SetBackground2(1, 1, 1);
        scene->outline->GetProperty()->SetColor(0.30, 0.32, 0.36);
    }
}

void scene_resize(Scene *scene, int width, int height, double pixel_scale)
{
    scene->window->SetSize(width, height);
    scene->width = MAX(width, 1) / pixel_scale;
    scene->height = MAX(height, 1) / pixel_scale;
    if (!scene->moved_by_user)
        scene->fit();
}

void scene_realize(Scene *scene)
{
    scene->window->OpenGLInit();
    scene->window->SetMapped(true);
    scene->window->SetReadyForRendering(true);
}

void scene_unrealize(Scene *scene)
{
    scene->window->Finalize();
    scene->window->SetReadyForRendering(false);
}

void scene_render(Scene *scene, bool smooth)
{
    scene->window->SetMultiSamples(smooth ? 4 : 0);
    /* GTK changes the context's state between frames, behind the back of VTK's cache. */
    scene->window->GetState()->Reset();
    scene->renderer->ResetCameraClippingRange();
    scene->window->Render();
}

void scene_blit(Scene *scene)
{
    scene->window->BlitDisplayFramebuffer();
}

cairo_surface_t *scene_capture(Scene *scene)
{
    const int width = scene->window->GetSize()[0];
    const int height = scene->window->GetSize()[1];
    vtkNew<vtkUnsignedCharArray> pixels;
    scene->window->GetPixelData(0, 0, width - 1, height - 1, true, pixels, 0);

    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);
    if (cairo_surface_status(image) != CAIRO_STATUS_SUCCESS)
        return image;
    auto *target = reinterpret_cast<guint32 *>(cairo_image_surface_get_data(image));
    for (vtkIdType row = height - 1; row >= 0; row--) {
        const unsigned char *source = pixels->GetPointer(3 * row * width);
        for (int column = 0; column < width; column++, source += 3)
            *target++ = source[0] << 16 | source[1] << 8 | source[2];
    }
    cairo_surface_mark_dirty(image);
    return image;
}

bool scene_is_empty(const Scene *scene)
{
    return scene->content == nullptr;
}

bool scene_is_flat(const Scene *scene)
{
    return scene->flat;
}
