// Ray-traced visibility: the truth that the other techniques are scored against.
#include "measure/ray_tracer.h"
#include "render/technique.h"

namespace shadowlab {
namespace {

class Reference final : public Technique {
 public:
  struct Params {
    int samples = 256;

    void declare(ParamList& list) {
      list.integer("samples", samples, 1, 65536, "Shadow rays per pixel, stratified over the light.");
    }
  };

  explicit Reference(const Params& params) : params_(params) {}

  void render(const Frame& frame, const gl::Texture& visibility) override {
    const auto scope = frame.scope("trace");
    tracer_.set_scene(frame.scene());
    const Image<float> traced = tracer_.trace(frame.gbuffer().download(), frame.light(), params_.samples);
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
});

}  // namespace
}  // namespace shadowlab
