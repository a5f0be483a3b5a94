// shadowlab list
#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "base/text.h"
#include "cli/commands.h"
#include "experiment/config_format.h"
#include "import/scene_format.h"
#include "import/scene_reader.h"
#include "jobs/catalogue.h"

namespace shadowlab::cli {
namespace {

void list_as_json() {
  fmt::print("{}\n", Json{{"techniques", describe_techniques()}, {"scenes", builtin_scene_names()}}.dump(
                         2, ' ', false, Json::error_handler_t::replace));
}

void list_as_text() {
  for (const TechniqueInfo* technique : all_techniques()) {
    std::vector<std::string> views;
    for (const ViewInfo& view : TechniqueSpec(technique->name).views()) views.push_back(view.name);
    fmt::print("{}\n  {}\n  {}\n  lights: {}\n  leagues: {}\n  views: {}\n", technique->name,
               technique->summary, technique->citation, join(light_names(*technique), ", "),
               technique->leagues.empty() ? "none" : join(technique->leagues, ", "), join(views, ", "));
    if (!technique->plugin.empty()) fmt::print("  plug-in: {}\n", technique->plugin.string());
    for (const ParamInfo& param : technique->params) {
      fmt::print("  {} = {}  ({}: {})\n      {}\n", param.name, to_text(param.default_value),
                 param.type_name(), param.range_text(), param.help);
    }
    fmt::print("\n");
  }
  fmt::print("Built-in scenes: {}\n", join(builtin_scene_names(), ", "));
}

}  // namespace

void add_list(CLI::App& app) {
  CLI::App& command =
      *app.add_subcommand("list", "Show the techniques, their parameters, and the built-in scenes");
  const CLI::Option* as_json = command.add_flag("--json")->description("Print JSON");
  const CLI::Option* devices = command.add_flag("--devices")
                                   ->description("Show the EGL devices that --device picks from")
                                   ->excludes("--json");
  const CLI::Option* schema = command.add_option("--schema")
                                  ->description("Print the JSON Schema of a scene or config file")
                                  ->check(CLI::IsMember({"scene", "config"}))
                                  ->excludes("--json", "--devices");
  command.callback([as_json, devices, schema] {
    if (schema->count() > 0)
      return fmt::print(
          "{}\n", schema->as<std::string>() == "scene" ? format::scene_schema() : format::config_schema());
    if (devices->count() == 0) return as_json->count() > 0 ? list_as_json() : list_as_text();
    int index = 0;
    for (const std::string& name : gl::list_devices()) fmt::print("{} {}\n", index++, name);
  });
}

}  // namespace shadowlab::cli
