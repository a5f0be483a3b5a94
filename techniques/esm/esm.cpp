// Exponential shadow maps.
#include "techniques/common/prefiltered.h"

namespace shadowlab {
namespace {

class Esm final : public Prefiltered {
 public:
  struct Params {
    double exponent = 80;
    PrefilterParams prefilter{.leak_cut = 0};

    void declare(ParamList& list) {
      list.real("exponent", exponent, 1, 160,
                "How fast a shadow darkens behind its caster. Higher leaks less, and sharpens edges.")
          .search({160});
      prefilter.declare(list);
    }
  };

  explicit Esm(const Params& params)
      : Prefiltered(params.prefilter, {"esm/esm.frag", GL_R32F, 1, {params.exponent, 0, 0, 0}}) {}
};

const Registration<Esm> kRegistration({
    .name = "esm",
    .summary = "Blurs one exponential of depth, which stands in for the shadow test's step.",
    .citation = "Annen, Mertens, Seidel, Flerackers and Kautz, \"Exponential Shadow Maps\", 2008",
    .lights = kAllLights,
    .leagues = {"hard"},
});

}  // namespace
}  // namespace shadowlab
