#include "experiment/scorer.h"

#include "base/error.h"
#include "base/progress.h"
#include "experiment/playhead.h"
#include "measure/flip.h"
#include "measure/metrics.h"

namespace shadowlab {
namespace {

void require_values_where_scored(const std::vector<Image<float>>& visibility, const TruthFrame& truth,
                                 int frame) {
  for (std::size_t light = 0; light < visibility.size(); ++light) {
    for (std::size_t i = 0; i < visibility[light].pixels.size(); ++i) {
      if (visibility[light].pixels[i] == kSavedAsUnscored && truth.visibility[light].pixels[i] != kUnscored)
        throw InputError("arrays[{}] is -1 where light {} reaches; a visibility is from 0 to 1", frame,
                         light);
    }
  }
}

}  // namespace

Quality Scorer::score(Renderer& renderer, const TruthFrame& truth, int frame) {
  const std::vector<Image<float>> previous = std::exchange(errors_, {});
  const bool is_scored = config_.reference->scores(frame);
  const bool follows = frame_ == frame - 1;
  frame_ = frame;
  pictured_light_ = truth.pictured_light();
  Mean squares;
  Mean lit_squares;
  Mean flicker;
  for (std::size_t light = 0; light < truth.visibility.size(); ++light) {
    errors_.push_back(error_image(renderer.read_visibility(light), truth.visibility[light]));
    add_squared_errors(squares, errors_.back());
    add_squared_errors(lit_squares, errors_.back(), truth.unshadowed[light]);
    if (is_scored && follows) add_flicker(flicker, errors_.back(), previous[light], truth.motion);
  }
  if (!std::isfinite(squares.root().value_or(0)))
    throw Error("frame {} has a visibility that is not a number", config_.start + frame);
  if (!is_scored || !squares.root()) return {};
  Quality quality{.rmse = squares.root(), .flicker = flicker.value(), .rmse_lit = lit_squares.root()};
  if (config_.reference->scores_images) {
    const ColorImage image = renderer.read_image();
    quality.flip = mean_of(flip_map(truth.image, image));
    quality.wrong_pixels = share_of_wrong_pixels(image, truth.image);
  }
  return quality;
}

Scores score_visibility(Device& device, const GpuScene& scene, const Config& config,
                        const std::function<std::vector<Image<float>>(int frame)>& visibility_of) {
  const std::vector<int> traced = frames_to_trace(config);
  Progress progress;
  progress.expect("tracing", std::ssize(traced));
  progress.expect("scoring", std::ssize(traced));
  Truth truth(device, scene, config, config.size, fs::temp_directory_path(),
              [&] { progress.step("tracing"); });
  Playhead surfaces(device, scene, TechniqueSpec("lod_discrete"), config.size);
  Scorer scorer(config);
  Run run{std::vector<FrameRecord>(config.frames)};
  for (const int in_scene : traced) {
    const int frame = in_scene - config.start;
    Renderer& renderer = surfaces.at(in_scene);
    const std::vector<Image<float>> visibility = visibility_of(frame);
    const TruthFrame own_truth = truth.load(in_scene);
    require_values_where_scored(visibility, own_truth, frame);
    renderer.shade_with(visibility);
    run.frames[frame].quality = scorer.score(renderer, own_truth, frame);
    progress.step("scoring");
  }
  Tally tally;
  tally.add(0, run);
  Scores scores{tally.summarise(Tally())};
  for (const FrameRecord& frame : run.frames) scores.frames.push_back(frame.quality);
  return scores;
}

}  // namespace shadowlab
