// Ray-traced visibility: the truth that the other techniques are scored against.
#include <fmt/format.h>

#include "measure/ray_tracer.h"
#include "measure/trace_cache.h"
#include "scene/surface_sample.h"
#include "technique/technique.h"

namespace shadowlab {
namespace {

class Reference final : public Technique {
 public:
  struct Params {
    int samples = 256;
    bool shafts = true;
    bool cache = false;

    void declare(ParamList& list) {
      list.integer("samples", samples, 1, 65536, "Shadow rays per pixel, stratified over the light.")
          .effort({16, 64, 1024, 4096});
      list.flag("shafts", shafts,
                "Settle a pixel's rays together where that is exact. The image is the same.");
      list.flag("cache", cache,
                "Keep traced images on disk, as scoring does. Times then say nothing of the tracer.");
    }
  };

  explicit Reference(const Params& params) : params_(params) {}

  void render(const Frame& frame, const gl::Texture& visibility) override {
    const auto scope = frame.scope("trace");
    const Image<SurfaceSample> surfaces = frame.gbuffer().download();
    const auto trace = [&] {
      tracer_.set_scene(frame.scene(), surfaces, params_.shafts);
      return tracer_.trace(surfaces, frame.light(), params_.samples);
    };
    const fs::path folder = params_.cache ? cache_folder() : "";
    const std::string settings = fmt::format("{} {}", params_.samples, params_.shafts);
    const Image<float> traced =
        folder.empty() ? trace()
                       : cached_trace(folder, trace_key(frame.scene(), surfaces, frame.light(), settings),
                                      surfaces.size, trace);
    visibility.upload(GL_RED, GL_FLOAT, traced.pixels.data(), ivec2(0), traced.size);
  }

 private:
  Params params_;
  RayTracer tracer_;
};

const Registration<Reference> kRegistration({
    .name = "reference",
    .summary = "Shadow rays traced on the CPU with Embree: the ground truth.",
    .citation = "Cook, Porter and Carpenter, \"Distributed Ray Tracing\", 1984",
    .lights = kAllLights,
    .leagues = {},
});

}  // namespace
}  // namespace shadowlab
