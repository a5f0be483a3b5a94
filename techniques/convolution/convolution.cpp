// Convolution shadow maps.
#include "techniques/common/prefiltered.h"

namespace shadowlab {
namespace {

class Convolution final : public Prefiltered {
 public:
  struct Params {
    int terms = 16;
    double damping = 2;
    double offset = 0.002;
    PrefilterParams prefilter{.leak_cut = 0.05};

    void declare(ParamList& list) {
      list.integer("terms", terms, 1, 64,
                   "Of the Fourier series. More leak less; two take a plane of four bytes.")
          .effort({4, 8, 32});
      list.real("damping", damping, 0, 16, "How much the higher terms are weakened, against ringing.")
          .search({0.5});
      list.real("offset", offset, 0, 0.25,
                "Shifts the shadow test's step behind the caster; depths run from 0 to 1.");
      prefilter.declare(list);
    }
  };

  explicit Convolution(const Params& params)
      : Prefiltered(params.prefilter, {"convolution/convolution.frag",
                                       GL_RGBA8,
                                       (params.terms + 1) / 2,
                                       {params.terms, params.damping, params.offset, 0}}) {}
};

const Registration<Convolution> kRegistration({
    .name = "convolution",
    .summary = "Blurs the terms of a Fourier series of the shadow test.",
    .citation = "Annen, Mertens, Bekaert, Seidel and Kautz, \"Convolution Shadow Maps\", 2007",
    .lights = kAllLights,
    .leagues = {"hard"},
});

}  // namespace
}  // namespace shadowlab
