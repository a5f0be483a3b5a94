#include "tuning/tuned_front.h"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "base/error.h"
#include "gpu/shader_folders.h"
#include "technique/presets.h"

namespace shadowlab {
namespace {

constexpr int kFrontFormat = 1;

TunedFront read_front(const TechniqueInfo& technique, const JsonNode& root) {
  root.check_version(kFrontFormat);
  root.allow_keys({"version", "description", "trials", "tuning", "settings"});
  TunedFront front{.trials = root.at("trials").integer(1, std::numeric_limits<int>::max()),
                   .tuning = root.at("tuning").string()};
  for (const JsonNode& item : root.at("settings").items()) {
    const std::string text = item.string();
    front.settings.push_back(at_place(item, [&] { return TechniqueSpec::parse(text); }));
    if (&front.settings.back().info() != &technique) item.fail("this is no setting of " + technique.name);
  }
  if (front.settings.empty()) root.at("settings").fail("the list is empty");
  return front;
}

}  // namespace

fs::path front_file(const std::string& technique, const std::string& league) {
  return fs::path(technique) / fmt::format("front_{}.json", league);
}

void save_front(const TunedFront& front, const fs::path& file) {
  Json json{{"version", kFrontFormat}, {"trials", front.trials}, {"tuning", front.tuning}};
  for (const TechniqueSpec& setting : front.settings) json["settings"].push_back(setting.text());
  write_file(file, json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n');
}

bool same_setting(const TechniqueSpec& a, const TechniqueSpec& b) {
  const bool has_presets = !presets_of(a.info()).empty();
  return &a.info() == &b.info() && std::ranges::all_of(a.info().params, [&](const ParamInfo& param) {
    return (has_presets && param.name == "preset") || a.value(param.name) == b.value(param.name);
  });
}

TunedFront find_front(const TechniqueInfo& technique, const std::string& league,
                      std::vector<fs::path> folders) {
  const std::vector<TechniqueSpec> presets = presets_of(technique);
  std::ranges::copy(shader_folders(), std::back_inserter(folders));
  const fs::path name = front_file(technique.name, league);
  const auto folder = std::ranges::find_if(folders, [&](const fs::path& one) { return is_file(one / name); });
  TunedFront front = folder != folders.end() ? read_front(technique, JsonNode::load(*folder / name))
                     : presets.empty()       ? TunedFront{{TechniqueSpec(technique.name)}}
                                             : TunedFront{presets};
  std::vector<TechniqueSpec> distinct;
  for (const TechniqueSpec& setting : front.settings) {
    const auto is_same = [&](const TechniqueSpec& other) { return same_setting(setting, other); };
    const auto preset = std::ranges::find_if(presets, is_same);
    if (std::ranges::none_of(distinct, is_same))
      distinct.push_back(preset != presets.end() ? *preset : setting);
  }
  front.settings = distinct;
  return front;
}

}  // namespace shadowlab
