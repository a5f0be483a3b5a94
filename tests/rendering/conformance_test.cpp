// The conformance suite, on every registered technique.
#include "experiment/conformance.h"

#include <gmock/gmock.h>

#include <algorithm>

#include "technique/presets.h"
#include "tests/support/stage.h"

namespace shadowlab::test {
namespace {

struct Case {
  std::string technique;
  LightType light;
};

std::vector<Case> all_cases() {
  std::vector<Case> cases;
  for (const TechniqueInfo* technique : all_techniques()) {
    for (const LightType light : technique->lights) cases.push_back({technique->name, light});
  }
  return cases;
}

// Each shared choice, on techniques that use it in different ways.
std::vector<Case> variant_cases() {
  std::vector<Case> cases;
  for (const char* spec : {"pcss:cascades=4",
                           "temporal_pcss:cascades=2",
                           "moments:cascades=3",
                           "penumbra_mask:cascades=2,bilinear=true",
                           "pcss:projection=lispsm",
                           "temporal_hard:projection=lispsm",
                           "light_sampling:projection=lispsm,cascades=2",
                           "vsm:projection=lispsm",
                           "pcf:kernel=grid,noise=none,bilinear=true",
                           "pcss:kernel=poisson,noise=blue",
                           "pcss:kernel=stratified,noise=white",
                           "pcf:map_depth=back",
                           "hard:map_depth=midpoint",
                           "pcss:checkerboard=spatial",
                           "penumbra_mask:checkerboard=temporal",
                           "penumbra_mask:search=min_filter",
                           "adaptive:grid=1,reuse=false,bounds=false",
                           "adaptive:cascades=3",
                           "denoised_rays:blurs=1",
                           "pcss:early_exits=none",
                           "temporal_pcss:early_exits=lit",
                           "penumbra_mask:surface_aware=false,early_exits=none",
                           "light_sampling:thesis=true",
                           "temporal_hard:thesis=true"}) {
    for (const LightType light : {LightType::kRect, LightType::kDirectional}) cases.push_back({spec, light});
  }
  return cases;
}

std::string case_name(const testing::TestParamInfo<Case>& test) {
  std::string name = test.param.technique + "_" + name_of(test.param.light);
  std::ranges::replace_if(
      name, [](char c) { return c == ':' || c == '=' || c == ','; }, '_');
  return name;
}

class Conformance : public testing::TestWithParam<Case> {};

TEST_P(Conformance, Passes) {
  for (const ConformanceCase& one : conformance_cases(TechniqueSpec::parse(GetParam().technique))) {
    // Recovery is promised of the defaults and the presets. A paper's own rule may leave a trail.
    const bool is_variant = GetParam().technique != one.spec.info().name;
    if (one.light != GetParam().light || (is_variant && one.check == "recovers_after_motion")) continue;
    EXPECT_EQ(run_conformance_case(device(), one), "") << one.spec.text() << " " << one.check;
  }
}

TEST(ConformanceSuite, HasEveryPresetOfEveryTemporalTechniqueRecover) {
  for (const TechniqueInfo* technique : all_techniques()) {
    if (!technique->temporal || !technique->create) continue;
    EXPECT_EQ(std::ranges::count(conformance_cases(TechniqueSpec(technique->name)), "recovers_after_motion",
                                 &ConformanceCase::check),
              2 + kPresetNames.size())
        << technique->name;
  }
}

TEST(ConformanceSuite, FindsAMapThatFarSceneryStretchesAndAHistoryThatStaysBlurred) {
  const auto fault = [](const char* spec, const char* check) {
    return run_conformance_case(device(), {TechniqueSpec::parse(spec), LightType::kDirectional, check});
  };
  EXPECT_THAT(fault("pcss:map_fit=scene", "same_error_after_idle_changes"),
              testing::HasSubstr("with far scenery"));
  EXPECT_THAT(fault("temporal_pcss:refresh_period=0,fetch=bilinear", "recovers_after_motion"),
              testing::HasSubstr("when the camera stopped"));
}

INSTANTIATE_TEST_SUITE_P(All, Conformance, testing::ValuesIn(all_cases()), case_name);
INSTANTIATE_TEST_SUITE_P(Variants, Conformance, testing::ValuesIn(variant_cases()), case_name);

}  // namespace
}  // namespace shadowlab::test
