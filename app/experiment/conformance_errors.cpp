#include "experiment/conformance_errors.h"

#include "base/error.h"
#include "base/text.h"
#include "measure/metrics.h"

namespace shadowlab::conformance {
namespace {

constexpr int kFramesOfMotion = 8;
constexpr int kFramesToRecover = 120;
constexpr int kFramesBetweenLooks = 4;

// Under a light of no extent, an error is a count of wrong pixels, and one alone would move a small image's
// by 0.007.
Trial fine_enough(Trial trial) {
  if (trial.light == LightType::kSpot) trial.size *= 2;
  return trial;
}

Image<float> mirrored(Image<float> image) {
  for (auto row = image.pixels.begin(); row != image.pixels.end(); row += image.size.x)
    std::reverse(row, row + image.size.x);
  return image;
}

Json moved_by(Json point, const dvec3& step) {
  for (int axis = 0; axis < 3; ++axis) point[axis] = point[axis].get<double>() + step[axis];
  return point;
}

// It moves from `fields` to its own values, and then rests.
void arrive_from(Json& item, Json fields, double seconds) {
  Json last{{"time", seconds}};
  for (const auto& [name, value] : fields.items()) {
    last[name] = item[name];
    item.erase(name);
  }
  fields["time"] = 0;
  item["keys"] = Json::array({fields, last});
}

// Each frame has other fields for the same light.
Json with_light_rewritten(Json scene, LightType type) {
  Json& light = scene["lights"][0];
  const dvec3 step(7, 1, -3);
  const dvec3 along_axis(1, -5, 1.5);
  Json fields{
      {"target", moved_by(light["target"],
                          type == LightType::kDirectional || type == LightType::kPoint ? step : along_axis)}};
  if (type == LightType::kDirectional) fields["position"] = moved_by(light["position"], step);
  arrive_from(light, fields, 1);
  return scene;
}

std::vector<std::pair<std::string, Json>> idle_changes(const Trial& trial) {
  const Json original = trial.describe(usual_casters());
  Json with_hills = original;
  with_hills["objects"].push_back(
      Json::parse(R"({"shape": "cone", "scale": [4000, 600, 4000], "position": [0, 0, 110000],
                                                  "scatter": {"count": 40, "size": [200000, 200000]}})"));
  Json wider = original;
  wider["objects"][0]["children"][0]["scale"] = {1e6, 1, 1e6};
  return {{"with far scenery", with_hills},
          {"on a larger ground", wider},
          {"far from the origin", trial.describe(usual_casters(), 1, 1e6)},
          {"in other units", trial.describe(usual_casters(), 1000)},
          {"with the light written otherwise in each frame", with_light_rewritten(original, trial.light)}};
}

// A scene that is drawn frame by frame.
class Played {
 public:
  Played(const Trial& trial, const Json& description)
      : scene_(scene_of(description)),
        gpu_scene_(scene_),
        renderer_(trial.device, gpu_scene_, trial.spec, trial.size) {
    renderer_.keep_advice();
  }

  Image<float> after(int frames) {
    for (int i = 0; i < frames; ++i) renderer_.render(scene_.time_of(next_frame_++));
    return renderer_.read_visibility();
  }

 private:
  Scene scene_;
  GpuScene gpu_scene_;
  Renderer renderer_;
  int next_frame_ = 0;
};

void require_none(const std::vector<std::string>& faults, double expected) {
  if (!faults.empty()) throw Error("the RMSE is {:.4f}, but {}", expected, join(faults, "; "));
}

}  // namespace

Image<float> truth_of(const Trial& trial, const Json& description) {
  const Drawn drawn({trial.device, TechniqueSpec("reference"), trial.light, gl::Clock::kNone, trial.size},
                    scene_of(description));
  const Snapshot& now = drawn.renderer.snapshot();
  return mask_unreachable(drawn.visibility, drawn.renderer.read_surfaces(), now.camera, now.lights.front());
}

double rmse_of(const Image<float>& visibility, const Image<float>& truth) {
  Mean squares;
  add_squared_errors(squares, error_image(visibility, truth));
  return squares.root().value_or(kInfinity);
}

bool is_same_rmse(double rmse, double expected) {
  return std::abs(rmse - expected) <= 0.1 * expected + 0.002;
}

void same_error_after_idle_changes(const Trial& given) {
  const Trial trial = fine_enough(given);
  Json original = trial.describe(usual_casters());
  const Image<float> truth = truth_of(trial, original);
  const auto error_on = [&](const Json& scene, const Image<float>& own_truth) {
    return rmse_of(Drawn(trial, scene_of(scene)).visibility, own_truth);
  };
  const double expected = error_on(original, truth);
  std::vector<std::string> faults;
  const auto expect_same = [&](std::string_view change, double rmse) {
    if (!is_same_rmse(rmse, expected)) faults.push_back(fmt::format("{:.4f} {}", rmse, change));
  };
  for (const auto& [change, scene] : idle_changes(trial)) expect_same(change, error_on(scene, truth));
  original["objects"][0]["scale"] = {-1, 1, 1};
  original["lights"][0]["position"][0] = -original["lights"][0]["position"][0].get<double>();
  expect_same("in a mirror", error_on(original, mirrored(truth)));
  require_none(faults, expected);
}

void recovers_after_motion(const Trial& given) {
  const Trial trial = fine_enough(given);
  Json casters = usual_casters();
  casters.push_back(Json::parse(R"({"shape": "cylinder", "position": [-1.5, 1, 1.5], "scale": [0.06, 2, 0.06],
                                    "repeat": {"count": 5, "offset": [0.7, 0, 0.1]}})"));
  const Json at_rest = trial.describe(casters);
  const Image<float> truth = truth_of(trial, at_rest);
  const double expected = rmse_of(Played(trial, at_rest).after(kFramesOfMotion + kFramesToRecover), truth);
  std::vector<std::string> faults;
  for (const auto& [name, place, step] : {std::tuple("the camera", "/camera", dvec3(0.6, 0.1, 0.3)),
                                          {"a caster", "/objects/0/children/1", {0.7, 0, 0.3}},
                                          {"the light", "/lights/0", {0.4, 0, 0.3}}}) {
    Json scene = at_rest;
    Json& item = scene[Json::json_pointer(place)];
    arrive_from(item, {{"position", moved_by(item["position"], step)}}, Scene().time_of(kFramesOfMotion - 1));
    Played played(trial, scene);
    played.after(kFramesOfMotion);
    double rmse = kInfinity;
    const auto has_recovered = [&] { return rmse <= expected || is_same_rmse(rmse, expected); };
    for (int frame = 0; frame < kFramesToRecover && !has_recovered(); frame += kFramesBetweenLooks)
      rmse = rmse_of(played.after(kFramesBetweenLooks), truth);
    if (!has_recovered())
      faults.push_back(fmt::format("{:.4f} when {} stopped {} frames ago", rmse, name, kFramesToRecover));
  }
  require_none(faults, expected);
}

}  // namespace shadowlab::conformance
