// Moment shadow maps, with four moments and the Hamburger problem.
#include "techniques/common/prefiltered.h"

namespace shadowlab {
namespace {

class Moments final : public Prefiltered {
 public:
  struct Params {
    double moment_bias = 3e-6;
    PrefilterParams prefilter{.leak_cut = 0.05};

    void declare(ParamList& list) {
      list.real("moment_bias", moment_bias, 1e-7, 0.1,
                "Pulls the moments toward a safe set, against rounding. Lower leaks less.")
          .search({3e-7, 3e-5});
      prefilter.declare(list);
    }
  };

  explicit Moments(const Params& params)
      : Prefiltered(params.prefilter,
                    {"moments/moments.frag", GL_RGBA32F, 1, {params.moment_bias, 0, 0, 0}}) {}
};

const Registration<Moments> kRegistration({
    .name = "moments",
    .summary = "Blurs four powers of depth, and takes the least shadow that they allow.",
    .citation = "Peters and Klein, \"Moment Shadow Mapping\", 2015",
    .lights = kAllLights,
    .leagues = {"hard"},
});

}  // namespace
}  // namespace shadowlab
