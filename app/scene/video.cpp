#include "scene/video.h"

#include <vtkImageData.h>
#include <vtkNew.h>
#include <vtkOggTheoraWriter.h>

struct Video {
    vtkNew<vtkOggTheoraWriter> writer;
    vtkNew<vtkImageData> image;
    bool started = false;
};

Video *video_new(const char *path, int frames_per_second)
{
    auto *video = new Video;
    video->writer->SetFileName(path);
    video->writer->SetRate(frames_per_second);
    video->writer->SetInputData(video->image);
    return video;
}

bool video_add_frame(Video *video, cairo_surface_t *frame)
{
    const int width = cairo_image_surface_get_width(frame);
    const int height = cairo_image_surface_get_height(frame);
    video->image->SetDimensions(width, height, 1);
    video->image->AllocateScalars(VTK_UNSIGNED_CHAR, 3);

    cairo_surface_flush(frame);
    const auto *source = reinterpret_cast<const guint32 *>(cairo_image_surface_get_data(frame));
    for (int row = height - 1; row >= 0; row--) {
        auto *target = static_cast<unsigned char *>(video->image->GetScalarPointer(0, row, 0));
        for (int column = 0; column < width; column++, source++)
            for (const int shift : {16, 8, 0})
                *target++ = *source >> shift & 0xff;
    }
    video->image->Modified();

    if (!video->started)
        video->writer->Start();
    video->started = true;
    if (video->writer->GetError() == 0)
        video->writer->Write();
    return video->writer->GetError() == 0;
}

void video_close(Video *video)
{
    if (video->started && video->writer->GetError() == 0)
        video->writer->End();
    delete video;
}
