// Shadow rays in a shader, with no filter.
#include "base/sampling.h"
#include "technique/kernel.h"
#include "technique/technique.h"

namespace shadowlab {
namespace {

class RayTraced final : public Technique {
 public:
  struct Params {
    int samples = 4;
    int beam_rows = 1;
    KernelParams kernel{.noise = NoiseKind::kBlue};
    RayParams rays;

    void declare(ParamList& list) {
      list.integer("samples", samples, 1, 65536, "Shadow rays per pixel, stratified over the light.")
          .effort({1, 8, 16});
      list.integer("beam_rows", beam_rows, 1, 8,
                   "Above 1, each sample is a beam of so many rows of 31 rays, which share one walk through "
                   "the trees.")
          .search({2, 4, 8});
      kernel.declare_noise(list);
      rays.declare(list);
    }
  };

  explicit RayTraced(const Params& params) : params_(params) {}

  void render(const Frame& frame, const gl::Texture& visibility) override {
    const SceneRays rays = frame.rays(params_.rays);
    const bool is_exact = frame.light().half_extent() == dvec2(0);
    const int samples = is_exact ? 1 : params_.samples;
    if (samples > 1 && !seen_) seen_ = gl::Texture(frame.size(), GL_R32F);
    // One ray a pass bounds the work of each, whatever the count.
    for (int i = 0; i < samples; ++i) {
      const bool is_last = i + 1 == samples;
      Pass pass = frame.pass("trace", "ray_traced/trace.frag");
      if (is_last && i > 0) pass.define("ADDS_EARLIER").read("u_seen", seen_);
      pass.read(frame.gbuffer())
          .read(rays)
          .read(params_.kernel)
          .set("u_lattice_point", vec2(lattice_point(i, samples, dvec2(0))))
          .define("BEAM_ROWS " + std::to_string(params_.beam_rows), params_.beam_rows > 1 && !is_exact)
          .set("u_sample", 1.0 * i)
          .set("u_samples", 1.0 * samples)
          .additive(i > 0 && !is_last)
          .draw_into(is_last ? visibility : seen_);
    }
  }

 private:
  Params params_;
  gl::Texture seen_;  // How many rays have reached the light so far.
};

const Registration<RayTraced> kRegistration({
    .name = "ray_traced",
    .summary = "Shadow rays traced in a shader, with no filter.",
    .citation = "Cook, Porter and Carpenter, \"Distributed Ray Tracing\", 1984",
    .lights = kAllLights,
    .leagues = {"soft", "hard"},
});

}  // namespace
}  // namespace shadowlab
