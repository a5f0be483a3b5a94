// Exponential variance shadow maps, with both warps.
#include "techniques/common/prefiltered.h"

namespace shadowlab {
namespace {

class Evsm final : public Prefiltered {
 public:
  struct Params {
    double exponent = 40;
    double negative_exponent = 5;
    double min_deviation = 1e-4;
    PrefilterParams prefilter{.leak_cut = 0.1};

    void declare(ParamList& list) {
      list.real("exponent", exponent, 0.01, 40, "Of the positive warp. Higher leaks less.");
      list.real("negative_exponent", negative_exponent, 0.01, 40, "Of the negative warp.").search({20});
      list.real("min_deviation", min_deviation, 1e-6, 1,
                "A floor under the depths' deviation, against rounding; they run from 0 to 1.")
          .search({1e-5});
      prefilter.declare(list);
    }
  };

  explicit Evsm(const Params& params)
      : Prefiltered(params.prefilter,
                    {"evsm/evsm.frag",
                     GL_RGBA32F,
                     1,
                     {params.exponent, params.negative_exponent, params.min_deviation, 0}}) {}
};

const Registration<Evsm> kRegistration({
    .name = "evsm",
    .summary = "Variance shadow maps of two exponential warps of depth, which leak far less.",
    .citation = "Lauritzen and McCool, \"Layered Variance Shadow Maps\", 2008",
    .lights = kAllLights,
    .leagues = {"hard"},
});

}  // namespace
}  // namespace shadowlab
