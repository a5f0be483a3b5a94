// Variance shadow maps.
#include "techniques/common/prefiltered.h"

namespace shadowlab {
namespace {

class Vsm final : public Prefiltered {
 public:
  struct Params {
    double min_variance = 1e-6;
    PrefilterParams prefilter{.leak_cut = 0.2};

    void declare(ParamList& list) {
      list.real("min_variance", min_variance, 1e-9, 1,
                "A floor under the variance, against rounding; depths run from 0 to 1.")
          .search({1e-8, 1e-7});
      prefilter.declare(list);
    }
  };

  explicit Vsm(const Params& params)
      : Prefiltered(params.prefilter, {"vsm/vsm.frag", GL_RG32F, 1, {params.min_variance, 0, 0, 0}}) {}
};

const Registration<Vsm> kRegistration({
    .name = "vsm",
    .summary = "Blurs depth and its square, and bounds the visibility by Chebyshev's inequality.",
    .citation = "Donnelly and Lauritzen, \"Variance Shadow Maps\", 2006",
    .lights = kAllLights,
    .leagues = {"hard"},
});

}  // namespace
}  // namespace shadowlab
