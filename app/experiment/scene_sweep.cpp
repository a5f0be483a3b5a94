#include "experiment/scene_sweep.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <set>

#include "base/error.h"
#include "base/text.h"
#include "experiment/config_format.h"
#include "import/scene_reader.h"

namespace shadowlab {
namespace {

// Keys would override the swept value, and every row would measure the same scene.
void require_unkeyed(const JsonNode& scene, const std::string& path) {
  const std::vector<std::string> steps = JsonNode::steps_of(path);
  JsonNode node = scene;
  for (const std::string& step : steps) {
    const std::optional<JsonNode> keys = node.is_array() ? std::nullopt : node.find("keys");
    for (const JsonNode& key : keys ? keys->items() : std::vector<JsonNode>()) {
      if (key.find(step))
        key.fail(fmt::format("\"{}\" has keys, which would override it; sweep those instead", step));
    }
    node = node.follow({step});
  }
}

}  // namespace

std::string swept_text(const JsonNode& value) {
  if (value.is_string()) return value.string();
  if (value.is_number()) return fmt::format("{}", value.number());
  if (!value.is_array()) return value.raw().dump();
  std::vector<std::string> items;
  for (const JsonNode& item : value.items()) items.push_back(swept_text(item));
  return join(items, "x");
}

void sweep_scenes(Config& config, const JsonNode& sweep) {
  config.unswept_scenes = config.scenes;
  for (const auto& [key, list] : sweep.members()) {
    const std::vector<JsonNode> values = list.items();
    if (values.empty()) list.fail("the list is empty");
    if (config.scenes.size() * values.size() * config.rows.size() > limits::kSweepRows) {
      list.fail(fmt::format("the sweeps have more than the limit of {} combinations", limits::kSweepRows));
    }
    std::set<std::string> seen;
    for (const JsonNode& value : values) {
      if (key == "size") format::config::kSize.parse(value);
      if (!seen.insert(swept_text(value)).second) value.fail("this value is listed twice");
    }
    std::vector<Config::SceneEntry> wider;
    for (const Config::SceneEntry& scene : config.scenes) {
      if (key != "size" && !is_json_file(scene.file))
        list.fail(scene.file.string() + " is a bare model, so it has no values to sweep");
      for (const JsonNode& value : values) {
        Config::SceneEntry& next = wider.emplace_back(scene);
        next.name += fmt::format("{}{}={}", scene.values.empty() ? ':' : ',', key, swept_text(value));
        next.values.push_back(value);
      }
    }
    config.scenes = std::move(wider);
    config.scene_sweep.push_back({key, list});
  }
}

ivec2 Config::size_of(const SceneEntry& scene) const {
  const auto swept_size = std::ranges::find(scene_sweep, "size", &SweptValue::key);
  return swept_size == scene_sweep.end()
             ? size
             : format::config::kSize.parse(scene.values[swept_size - scene_sweep.begin()]);
}

Scene Config::read_scene(const SceneEntry& scene) const {
  const auto edit =
      std::ranges::find_if(scene_sweep, [](const SweptValue& value) { return value.key != "size"; });
  if (edit == scene_sweep.end()) return load_scene(scene.file, asset_dirs);
  JsonNode root = JsonNode::load(scene.file);
  try {
    for (std::size_t i = 0; i < scene_sweep.size(); ++i) {
      if (scene_sweep[i].key == "size") continue;
      root = root.with(scene_sweep[i].key, scene.values[i].raw());
      require_unkeyed(root, scene_sweep[i].key);
    }
    return load_scene(root, asset_dirs);
  } catch (const InputError& error) {
    edit->values.fail(fmt::format("in {}: {}", scene.name, error.what()));
  }
}

}  // namespace shadowlab
