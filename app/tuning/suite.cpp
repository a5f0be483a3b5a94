#include "tuning/suite.h"

#include <map>
#include <nlohmann/json.hpp>

#include "base/error.h"
#include "base/text.h"
#include "experiment/config_format.h"

namespace shadowlab {
namespace {

constexpr int kSuiteFormat = 1;

using Weights = std::map<std::string, double>;

Weights read_weights(const std::optional<JsonNode>& node) {
  Weights weights;
  if (node) node->allow_keys(shot_kind_names());
  for (const ShotKind& kind : shot_kinds()) {
    const std::optional<JsonNode> given = node ? node->find(kind.name) : std::nullopt;
    weights[kind.name] = given ? given->number(kPositive) : kind.weight;
  }
  return weights;
}

// The slash joins a scene's name to its shot's.
std::string checked_name(const std::string& name, const JsonNode& place) {
  if (trim(name).empty() || name.find('/') != std::string::npos)
    place.fail("a name must not be empty, or have a slash");
  return name;
}

// Either a list of kinds, or an object whose members are named after their kind unless they give one.
std::vector<Suite::NamedShot> read_shots(const JsonNode& scene, int frame, const Weights& weights) {
  const std::optional<JsonNode> list = scene.find("shots");
  const std::optional<JsonNode> common = scene.find("camera");
  if (!list && common) common->fail(R"(this is for "shots", and the scene has none)");
  if (!list) return {{}};
  std::vector<Suite::NamedShot> shots;
  const auto add = [&](const std::string& name, const ShotKind& kind, const JsonNode& place) {
    if (std::ranges::count(shots, name, &Suite::NamedShot::name) > 0) place.fail("this shot is listed twice");
    Shot shot = shot_of(kind, frame);
    if (common) read_shot_values(*common, shot);
    if (!place.is_string()) read_shot_values(place, shot);
    shots.push_back({checked_name(name, place), shot, weights.at(kind.name)});
  };
  if (list->is_array()) {
    for (const JsonNode& item : list->items()) {
      const ShotKind& kind = shot_kinds()[item.choice(shot_kind_names())];
      add(kind.name, kind, item);
    }
  } else {
    for (const auto& [name, item] : list->members()) {
      format::allow_only(item, shot_keys());
      const auto named = std::ranges::find(shot_kinds(), lower(name), &ShotKind::name);
      const ShotKind* given = read_shot_kind(item);
      if (given == nullptr && named == shot_kinds().end())
        item.fail(
            fmt::format("a shot needs a \"kind\" or the name of one; {}", suggest(name, shot_kind_names())));
      add(name, given != nullptr ? *given : *named, item);
    }
  }
  if (shots.empty()) list->fail("the list is empty");
  return shots;
}

Suite::Entry read_entry(const JsonNode& item, const Suite& suite, const Weights& weights,
                        const std::vector<fs::path>& asset_dirs) {
  Suite::Entry entry{.file = find_scene_at(item.is_string() ? item : item.at("scene"), asset_dirs)};
  entry.name = entry.model = entry.file.stem().string();
  entry.shots = {{}};
  if (item.is_string()) return entry;
  item.allow_keys(
      {"scene", "name", "model", "split", "leagues", "quick", "conversion", "published", "camera", "shots"});
  if (const auto node = item.find("name")) entry.name = checked_name(node->string(), *node);
  if (const auto node = item.find("model")) entry.model = node->string();
  if (const auto node = item.find("split"))
    entry.split = static_cast<Split>(node->choice({"train", "test", "both"}));
  if (const auto node = item.find("leagues")) {
    entry.leagues.clear();
    for (const JsonNode& league : node->items())
      entry.leagues.push_back(league_names()[league.choice(league_names())]);
  }
  if (const auto node = item.find("quick")) entry.is_quick = node->boolean();
  if (const auto node = item.find("conversion")) entry.conversion = node->string();
  if (const auto node = item.find("published")) entry.published = find_scene_at(*node, asset_dirs);
  entry.shots = read_shots(item, suite.start, weights);
  return entry;
}

void require_apart(const Suite::Entry& entry, const Suite::Entry& earlier, const JsonNode& item) {
  if (entry.name == earlier.name)
    item.fail(fmt::format("two scenes are named \"{}\"; give one a \"name\"", entry.name));
  if (entry.model != earlier.model && fs::equivalent(entry.file, earlier.file))
    item.fail(fmt::format("this is the file of \"{}\", so it must have the same \"model\"", earlier.name));
  if (entry.model == earlier.model && entry.split != earlier.split) {
    item.fail(fmt::format("\"{}\" shows the same model, \"{}\", so both must have the same \"split\"",
                          earlier.name, entry.model));
  }
}

// In their order in the file.
std::vector<std::string> models_of(const Suite& suite, const League& league) {
  std::vector<std::string> models;
  for (const Suite::Entry& scene : suite.scenes) {
    if (std::ranges::count(scene.leagues, league.name) > 0 && std::ranges::count(models, scene.model) == 0)
      models.push_back(scene.model);
  }
  return models;
}

}  // namespace

bool Suite::splits_by_shot(const League& league) const {
  constexpr std::size_t kLeastModels = 4;
  return models_of(*this, league).size() < kLeastModels;
}

Split Suite::split_of(const League& league, std::size_t scene, std::size_t shot) const {
  const auto in_turn = [](std::size_t place) { return place % 2 == 0 ? Split::kTest : Split::kTrain; };
  if (splits_by_shot(league)) {
    // Each scene starts on the other side, so that no kind of shot is all on one.
    const auto before =
        std::count_if(scenes.begin(), scenes.begin() + static_cast<std::ptrdiff_t>(scene),
                      [&](const Entry& other) { return std::ranges::count(other.leagues, league.name) > 0; });
    return in_turn(before + shot);
  }
  const std::vector<std::string> models = models_of(*this, league);
  return scenes[scene].split.value_or(
      in_turn(std::ranges::find(models, scenes[scene].model) - models.begin()));
}

Suite load_suite(const std::string& input, const std::vector<fs::path>& asset_dirs) {
  const fs::path folder = data_dir() / "scenes" / "suite";
  const std::map<std::string, fs::path> own{
      {"", folder / "suite.json"}, {"3", folder / "suite.json"}, {"2", folder / "suite2.json"}};
  const JsonNode root =
      JsonNode::load(own.contains(input) && !is_file(input) ? own.at(input) : fs::path(input));
  root.check_version(kSuiteFormat);
  root.allow_keys({"$schema", "version", "description", "suite_version", "provisional", "size", "start",
                   "lead_in", "frames", "weights", "scenes"});
  Suite suite{.file = root.file(), .name = root.file().stem().string()};
  // A copy may have been edited, so it cannot be cited as the original.
  if (fs::equivalent(fs::absolute(suite.file).parent_path(), folder)) {
    suite.version = root.at("suite_version").integer(1, std::numeric_limits<int>::max());
    suite.name = fmt::format("suite {}", *suite.version);
    if (const auto node = root.find("provisional")) suite.is_provisional = node->boolean();
  }
  format::config::kSize.read(root, suite.size);
  format::config::kStart.read(root, suite.start);
  format::config::kLeadIn.read(root, suite.lead_in);
  format::config::kFrames.read(root, suite.frames);
  const Weights weights = read_weights(root.find("weights"));
  const std::vector<JsonNode> items = root.at("scenes").items();
  if (items.empty() || items.size() > limits::kSuiteScenes)
    root.at("scenes").fail(fmt::format("a suite has from 1 to {} scenes", limits::kSuiteScenes));
  for (const JsonNode& item : items) {
    const Suite::Entry entry = read_entry(item, suite, weights, asset_dirs);
    for (const Suite::Entry& earlier : suite.scenes) require_apart(entry, earlier, item);
    suite.scenes.push_back(entry);
  }
  return suite;
}

}  // namespace shadowlab
