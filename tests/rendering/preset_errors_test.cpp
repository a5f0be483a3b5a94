// No preset's error may rise unseen. After tuning the presets, write tests/data/preset_errors.json again by
// running this with SHADOWLAB_RECORD_ERRORS set, and read the difference.
#include <gmock/gmock.h>

#include "experiment/conformance_errors.h"
#include "technique/presets.h"
#include "tests/support/stage.h"

namespace shadowlab::test {
namespace {

std::vector<std::string> tuned_techniques() {
  std::vector<std::string> names = shadow_techniques();
  // One that has just been added has no presets of its own yet.
  std::erase_if(names,
                [](const std::string& name) { return !is_file(data_dir() / "glsl" / presets_file(name)); });
  return names;
}

class PresetErrors : public testing::TestWithParam<std::string> {};

TEST_P(PresetErrors, AreThoseOnRecord) {
  constexpr int kFrame = 23;
  const Scene scene = make_scene(
      kCamera, R"({"type": "directional", "position": [-4, 6, -3], "target": [0, 0, 0], "angle": 2})",
      kFloor + R"(, {"shape": "sphere", "position": [1.5, 0.5, 0]},
      {"shape": "plane", "position": [-2, 1, 0], "scale": 1.5, "texture": "leaves"},
      {"shape": "box", "position": [0, 2, -3], "scale": [7, 0.05, 0.05], "rotation": [0, 10, 0], "repeat": {"count": 3, "offset": [0, 0, 0.6]}})");
  const Image<float> truth = truth_of(scene);
  const fs::path file = data_dir() / "tests" / "data" / "preset_errors.json";
  Json record = Json::parse(read_file(file));
  const bool records = !path_setting("SHADOWLAB_RECORD_ERRORS").empty();
  for (const char* preset : kPresetNames) {
    Stage stage(scene, GetParam() + ":preset=" + preset);
    const double error = rmse(stage.run_to(stage.renderer().spec().temporal() ? kFrame : 0), truth);
    Json& known = record[GetParam()][preset];
    if (records) known = std::round(1e4 * error) / 1e4;
    ASSERT_TRUE(known.is_number()) << preset << " is not on record";
    EXPECT_TRUE(conformance::is_same_rmse(error, known.get<double>())) << preset << " has " << error << ", not " << known;
  }
  if (records) write_file(file, record.dump(1) + "\n");
}

INSTANTIATE_TEST_SUITE_P(All, PresetErrors, testing::ValuesIn(tuned_techniques()),
                         [](const auto& test) { return test.param; });

}  // namespace
}  // namespace shadowlab::test
