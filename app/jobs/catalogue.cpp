#include "jobs/catalogue.h"

#include <nlohmann/json.hpp>

#include "experiment/config.h"
#include "technique/presets.h"

namespace shadowlab {
namespace {

Json describe(const ParamInfo& param) {
  Json json{{"name", param.name}, {"type", param.type_name()}, {"default", to_json(param.default_value)}};
  const bool whole = std::holds_alternative<int>(param.default_value);
  if (whole || std::holds_alternative<double>(param.default_value)) {
    json["min"] = whole ? Json(static_cast<int>(param.low)) : Json(param.low);
    json["max"] = whole ? Json(static_cast<int>(param.high)) : Json(param.high);
  }
  if (!param.choices.empty()) json["choices"] = param.choices;
  json["help"] = param.help;
  for (const ParamValue& value : param.search) json["search"].push_back(to_json(value));
  return json;
}

}  // namespace

std::vector<std::string> light_names(const TechniqueInfo& technique) {
  std::vector<std::string> names;
  for (const LightType type : technique.lights) names.push_back(name_of(type));
  return names;
}

Json describe_techniques() {
  Json techniques = Json::array();
  for (const TechniqueInfo* technique : all_techniques()) {
    Json json{{"name", technique->name},           {"kind", technique->create ? "shadow" : "lod"},
              {"summary", technique->summary},     {"citation", technique->citation},
              {"lights", light_names(*technique)}, {"leagues", technique->leagues},
              {"temporal", technique->temporal},   {"params", Json::array()}};
    if (!technique->plugin.empty()) json["plugin"] = technique->plugin;
    for (const ParamInfo& param : technique->params) json["params"].push_back(describe(param));
    for (const TechniqueSpec& preset : presets_of(*technique)) {
      Json& values = json["presets"][to_text(preset.value("preset"))] = Json::object();
      for (const auto& [name, value] : preset_values(*technique, preset.given()))
        values[name] = to_json(value);
    }
    for (const ViewInfo& view : TechniqueSpec(technique->name).views()) {
      json["views"].push_back({{"name", view.name}, {"help", view.help}});
    }
    techniques.push_back(json);
  }
  return techniques;
}

}  // namespace shadowlab
