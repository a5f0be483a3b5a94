#include "experiment/known_errors.h"

#include "experiment/conformance_errors.h"
#include "gpu/shader_folders.h"
#include "technique/presets.h"

namespace shadowlab {
namespace {

// A penumbra that hardens toward contact, an alpha mask, and shadows about a pixel wide.
constexpr std::string_view kKnownCasters = R"([
    {"shape": "sphere", "position": [1.5, 0.5, 0]},
    {"shape": "plane", "position": [-2, 1, 0], "scale": 1.5, "texture": "leaves"},
    {"shape": "box", "position": [0, 1, 1], "scale": [7, 0.06, 0.06], "rotation": [0, 10, 0],
     "repeat": {"count": 3, "offset": [0, 0, 0.6]}}])";

std::optional<JsonNode> record_of(const std::string& technique) {
  for (const fs::path& folder : shader_folders()) {
    if (is_file(folder / known_errors_file(technique)))
      return JsonNode::load(folder / known_errors_file(technique));
  }
  return std::nullopt;
}

}  // namespace

bool KnownError::holds() const {
  return !on_record || conformance::is_same_rmse(rmse, *on_record);
}

fs::path known_errors_file(const std::string& technique) {
  return fs::path(technique) / "errors.json";
}

std::vector<KnownError> measure_known_errors(Device& device, const TechniqueInfo& technique) {
  using namespace conformance;
  if (!technique.create) return {};
  Trial trial{device, TechniqueSpec(technique.name), usual_light(technique), gl::Clock::kNone};
  const Json scene = trial.describe(Json::parse(kKnownCasters));
  const Image<float> truth = truth_of(trial, scene);
  const std::optional<JsonNode> record = record_of(technique.name);
  std::vector<KnownError> errors;
  const auto measure = [&](const std::string& setting) {
    KnownError& error =
        errors.emplace_back(KnownError{setting, rmse_of(Drawn(trial, scene_of(scene)).visibility, truth)});
    if (record) error.on_record = record->at(setting).number();
  };
  measure("default");
  for (const TechniqueSpec& preset : presets_of(technique)) {
    trial.spec = preset;
    measure(kPresetNames.at(errors.size() - 1));
  }
  return errors;
}

}  // namespace shadowlab
