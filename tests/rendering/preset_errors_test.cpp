// No error of a default or a preset may change unseen. With SHADOWLAB_RECORD_ERRORS set, this writes each
// technique's errors.json again.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "experiment/known_errors.h"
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
  const bool records = !path_setting("SHADOWLAB_RECORD_ERRORS").empty();
  Json measured;
  for (const KnownError& error : measure_known_errors(device(), TechniqueSpec(GetParam()).info())) {
    measured[error.setting] = std::round(1e4 * error.rmse) / 1e4;
    EXPECT_TRUE(records || (error.on_record && error.holds()))
        << error.setting << " has " << error.rmse << ", and on record is " << error.on_record.value_or(-1);
  }
  EXPECT_EQ(measured.size(), 1 + kPresetNames.size());
  if (records) write_file(data_dir() / "glsl" / known_errors_file(GetParam()), measured.dump() + "\n");
}

INSTANTIATE_TEST_SUITE_P(All, PresetErrors, testing::ValuesIn(tuned_techniques()),
                         [](const auto& test) { return test.param; });

}  // namespace
}  // namespace shadowlab::test
