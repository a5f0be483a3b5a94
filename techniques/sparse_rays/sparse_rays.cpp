// A budget of beams, for the pixels whose history is likeliest to be wrong.
#include <cmath>

#include "gl/storage_buffer.h"
#include "gpu/tile_list.h"
#include "technique/denoiser.h"
#include "technique/kernel.h"
#include "technique/technique.h"
#include "techniques/sparse_rays/changed_boxes.h"

namespace shadowlab {
namespace {

constexpr int kBlockEdge = 4;                  // As in glsl/sparse_rays/probes.glsl.
constexpr std::size_t kLedgerWords = 15 + 64;  // As work_list.glsl lays it out.

constexpr double kUsualBudget = 20;  // Its beams take about as long as the other passes.

// At rest; see glsl/sparse_rays/rest.glsl.
constexpr double kUnconfirmedError =
    0.01;  // The least of a pixel that has had no beam since the last motion.
constexpr double kFinalError = 0.002;
constexpr double kLeastGain = 1.0 / 4096;

// As in estimate.glsl.
int rank_of(double error) {
  return static_cast<int>(std::lround(4 * (16 + std::log2(error))));
}

// The first frames after a cut get more, as much as keeps them under twice a full frame's time.
double extra_budget(int view_age, double usual) {
  constexpr std::array kExtraShares{1.8, 1.1, 0.5, 0.2};
  if (view_age >= std::ssize(kExtraShares)) return 0;
  return kExtraShares[view_age] * std::min(usual, kUsualBudget);
}

// Whether the light has changed so much in one frame that the past tells nothing.
bool has_jumped(const Light& before, const Light& now, const dvec3& seen_from) {
  constexpr double kMostAngle = 0.03;  // Radians.
  const auto way = [&](const Light& light) {
    return light.type == LightType::kDirectional ? light.axes()[2] : seen_from - light.position;
  };
  const double change =
      glm::distance(way(before), way(now)) + glm::distance(before.half_extent(), now.half_extent());
  return before.type != now.type || change > kMostAngle * glm::length(way(now));
}

class SparseRays final : public Technique {
 public:
  struct Params {
    double budget = kUsualBudget;
    int rows = 6;
    double beam_work = 3000;
    double tolerance = 0.002;
    double urgent_error = 0.01;
    double aging = 0.0005;
    double detail_error = 0.2;
    RayParams rays;

    void declare(ParamList& list) {
      list.real("budget", budget, 0.1, 1e4,
                "The beams' work in a frame, in tests of a box for each pixel that faces the light.")
          .effort({1, 3, 7, 15, 30, 60, 120});
      list.integer("beam_rows", rows, 2, 8, "Rows of 31 rays in a beam's grid on the light.").search({4, 8});
      list.real("beam_work", beam_work, 10, 3e4,
                "The most tests of a box for one beam. Then it is given up for 24 single rays.")
          .search({1000, 8000});
      list.real("tolerance", tolerance, 2e-4, 0.5,
                "While the camera or the light moves: the expected error below which a pixel gets no more "
                "beams.")
          .search({0.01, 0.03});
      list.real("urgent_error", urgent_error, 2e-4, 0.5,
                "While the camera moves, lesser errors get only a fifth of the budget, so easy views take "
                "less time. It holds for the default budget, and halves at four times that.")
          .search({0.004, 0.03});
      list.real("aging", aging, 0, 0.5,
                "The error that a frame with motion adds to every pixel's, so that all are traced again in "
                "time.")
          .search({0.0001, 0.002});
      list.real("detail_error", detail_error, 0, 1,
                "The error expected beside a step while the camera moves, for shadows under a "
                "pixel wide.")
          .search({0.05, 0.4});
      rays.declare(list);
    }
  };

  SparseRays(const Params& params, ivec2 size)
      : params_(params),
        history_(HistoryParams(), size),
        unsettled_(size),
        probes_((size + kBlockEdge - 1) / kBlockEdge, GL_RGBA32UI),
        smoothed_(probes_.size(), GL_RGBA32UI),
        stale_(probes_.size(), GL_R8),
        near_stale_(probes_.size(), GL_R32F),
        list_(((size + TileList::kEdge - 1) / TileList::kEdge + ivec2(0, 1)) * TileList::kEdge, GL_R32I),
        tiles_(list_.size()),
        ledger_(kLedgerWords * sizeof(GLint)) {}

  void render(const Frame& frame, const gl::Texture& visibility) override {
    visibility_ = &visibility;
    const bool jumped =
        has_jumped(std::exchange(light_, frame.light()), frame.light(), frame.scene().camera.target);
    const bool has_motion = frame.camera_moved() || frame.objects_moved() || frame.light_moved();
    history_.advance(frame, frame.view_age() > 0 && !jumped, has_motion);
    const bool was_at_rest = std::exchange(is_at_rest_, history_.has_past() && !has_motion);
    const bool has_stopped = is_at_rest_ && !was_at_rest;
    if (has_stopped) {
      if (!means_) means_ = gl::Texture(frame.size(), GL_RGBA16);
      means_.clear(GL_RGBA, GL_FLOAT);
    }
    if (!history_.has_past()) ledger_.clear();
    if (!history_.has_past() || frame.objects_moved()) changes_.update(frame);
    const SceneRays rays = frame.rays(params_.rays);

    listing(frame, "watch", "sparse_rays/watch.frag").read(rays).read(changes_).draw_into(probes_, stale_);
    tracing(frame, "probes", rays)
        .define("PROBES")
        .write("o_probes", probes_)
        .write("o_stale", stale_)
        .dispatch(tiles_);
    // While only the camera moves, few probes are new.
    const bool smooths = !history_.has_past() || frame.objects_moved() || frame.light_moved();
    if (smooths) {
      pass(frame, "smooth", "sparse_rays/smooth.frag")
          .read("u_probes", probes_)
          .read("u_stale", stale_)
          .draw_into(smoothed_, near_stale_);
    }
    pass(frame, "settle", "sparse_rays/settle.frag")
        .read(rays)
        .set("u_least_error", has_stopped ? kUnconfirmedError : 0.0)
        .read("u_near_stale", near_stale_)
        .defer_discarded(unsettled_)
        .draw_into(visibility, history_.current());
    pass(frame, "predict", "sparse_rays/predict.frag")
        .read(rays)
        .read("u_near_stale", near_stale_)
        .read("u_probes", smooths ? smoothed_ : probes_)
        .only_deferred(unsettled_)
        .draw_into(visibility, history_.current());
    choose_pixels(frame);
    Pass trace = tracing(frame, "trace", rays);
    if (is_at_rest_) trace.define("AT_REST").write("o_means", means_).set("u_final_error", final_error());
    trace.write("o_estimates", history_.current()).write("o_visibility", visibility).dispatch(tiles_);
  }

  void draw_view(const std::string& name, const Frame& frame, const gl::Texture& color) override {
    pass(frame, "view", "sparse_rays/view.frag")
        .define("SHOW_ERRORS", name == "expected_error")
        .read("u_estimates", history_.current())
        .read("u_visibility", *visibility_)
        .draw_into(color);
  }

 private:
  double final_error() const { return std::min(params_.tolerance, kFinalError); }

  // One dynamic caster must not keep the rest of a still view from converging.
  double least_traced_error(const Frame& frame) const {
    if (is_at_rest_) return kLeastGain;
    return frame.camera_moved() || frame.light_moved() || !history_.has_past() ? params_.tolerance
                                                                               : final_error();
  }

  Pass pass(const Frame& frame, const char* name, const char* shader) const {
    // An order in which each probe is far from the last few.
    constexpr std::array<int, 16> kPlaces{5, 15, 7, 13, 10, 0, 8, 2, 6, 12, 4, 14, 9, 3, 11, 1};
    const int place = kPlaces[frame.view_age() % kPlaces.size()];
    const ivec2 probe_place(place % kBlockEdge, place / kBlockEdge);
    const vec2 to_blocks = 1.0F / vec2(kBlockEdge * probes_.size());
    const ivec2 tiles = list_.size() / TileList::kEdge;
    Pass pass = frame.pass(name, shader);
    pass.read(frame.gbuffer())
        .read(history_)
        .define("HAS_PAST", history_.has_past())
        .define("LIGHT_MOVED", history_.has_past() && frame.light_moved())
        .define("OBJECTS_MOVED", history_.has_past() && frame.objects_moved())
        .set("u_probe_place", probe_place)
        .set("u_pixel_to_blocks", vec4(to_blocks, (0.5F - vec2(probe_place)) * to_blocks))
        .set("u_list_tiles", ivec2(tiles.x, tiles.x * tiles.y))
        .set("u_converged_rank", rank_of(least_traced_error(frame)))
        .set("u_aging", params_.aging)
        .set("u_detail_error", frame.camera_moved() ? params_.detail_error : 0.0)
        .set("u_noise_shift", Denoiser::noise_shift(frame));
    return pass;
  }

  Pass listing(const Frame& frame, const char* name, const char* shader) const {
    return pass(frame, name, shader).write("Ledger", ledger_).write("o_list", list_).write(tiles_);
  }

  Pass tracing(const Frame& frame, const char* name, const SceneRays& rays) const {
    constexpr int kNoisePeriod = 1024;  // Frames. Beyond it, floats would round the shifts.
    return pass(frame, name, "sparse_rays/trace.comp")
        .read(rays)
        .read(KernelParams{.noise = NoiseKind::kBlue})
        .define("BEAM_ROWS " + std::to_string(params_.rows))
        .read("u_list", list_)
        .write("Ledger", ledger_)
        .set("u_beam_work", params_.beam_work)
        .set("u_turn", 1.0 * (frame.view_age() % kNoisePeriod));
  }

  // The passes over blocks need a target of that size, and write nothing that is read from it.
  void choose_pixels(const Frame& frame) const {
    const TimedScope scope = frame.scope("choose");
    pass(frame, "rank", "sparse_rays/rank.frag")
        .read("u_estimates", history_.current())
        .write("Ledger", ledger_)
        .draw_into(stale_);
    pass(frame, "plan", "sparse_rays/plan.comp")
        .write("Ledger", ledger_)
        .set("u_budget", params_.budget)
        .set("u_extra_budget", extra_budget(frame.view_age(), params_.budget))
        .define("SAVES_TIME", frame.camera_moved() || !history_.has_past())
        .set("u_urgent_worth", 1.0 * rank_of(params_.urgent_error * std::sqrt(kUsualBudget / params_.budget)))
        .dispatch(ivec2(1));
    listing(frame, "list", "sparse_rays/list.frag").read("u_estimates", history_.current()).draw_into(stale_);
  }

  Params params_;
  History history_;
  PixelMask unsettled_;
  gl::Texture probes_;
  gl::Texture smoothed_;
  gl::Texture stale_;
  gl::Texture near_stale_;
  gl::Texture list_;  // With a row of tiles to spare, since each of its ends may leave one part empty.
  TileList tiles_;
  gl::StorageBuffer ledger_;
  gl::Texture means_;  // Made at the first rest.
  bool is_at_rest_ = false;
  ChangedBoxes changes_;
  const gl::Texture* visibility_ = nullptr;  // Of the last frame, for the views.
  Light light_;                              // Of that frame.
};

const Registration<SparseRays> kRegistration({
    .name = "sparse_rays",
    .summary = "A budget of beams of rays, for the pixels whose history is likeliest to be wrong.",
    .citation = "This project's own; docs/techniques/sparse_rays.md says what it borrows",
    .lights = kAllLights,
    .temporal = true,
    .views = {{"beams", "Red where this frame traced a beam, or had only the probes to go by."},
              {"expected_error",
               "The error that each pixel is expected to have, from black through red to yellow."}},
    .leagues = {"soft"},
});

}  // namespace
}  // namespace shadowlab
