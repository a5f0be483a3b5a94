#include "results/manifest.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "base/error.h"

namespace shadowlab {
namespace {

constexpr int kResultFormat = 1;

Json entries_json(const std::vector<Plan::Entry>& entries) {
  Json list = Json::array();
  for (const auto& [name, technique, values] : entries) list.push_back({name, technique, values});
  return list;
}

std::vector<Plan::Entry> read_entries(const Json& list, std::size_t keys) {
  std::vector<Plan::Entry> entries;
  for (const Json& item : list) {
    entries.push_back({item.at(0), item.at(1), item.at(2)});
    entries.back().values.resize(keys);
  }
  return entries;
}

Json plan_json(const Plan& plan) {
  return {{"scenes", entries_json(plan.scenes)},
          {"rows", entries_json(plan.rows)},
          {"scene_keys", plan.scene_keys},
          {"row_keys", plan.row_keys},
          {"baseline", plan.baseline},
          {"own_baselines", plan.own_baselines},
          {"repeats", plan.repeats},
          {"start", plan.start},
          {"frames", plan.frames},
          {"sets_first_frame_apart", plan.sets_first_frame_apart},
          {"sheet_frame", plan.sheet_frame},
          {"scored_frames", plan.scored_frames},
          {"reference_samples", plan.reference_samples},
          {"skipped", plan.skipped}};
}

Plan read_plan(const JsonNode& node) {
  const Json& json = node.raw();
  Plan plan{.scene_keys = json.at("scene_keys"), .row_keys = json.at("row_keys")};
  plan.scenes = read_entries(json.at("scenes"), plan.scene_keys.size());
  plan.rows = read_entries(json.at("rows"), plan.row_keys.size());
  plan.baseline = node.at("baseline").integer(0, static_cast<int>(plan.rows.size()) - 1);
  plan.repeats = node.at("repeats").integer(1, limits::kRepeats);
  plan.frames = node.at("frames").integer(1, limits::kFrames);
  plan.sheet_frame = json.at("sheet_frame");
  plan.scored_frames = json.at("scored_frames");
  plan.reference_samples = json.at("reference_samples");
  if (json.contains("skipped")) json.at("skipped").get_to(plan.skipped);
  if (json.contains("own_baselines")) json.at("own_baselines").get_to(plan.own_baselines);
  plan.start = json.value("start", 0);
  plan.sets_first_frame_apart = json.value("sets_first_frame_apart", false);
  return plan;
}

// The config's own file is left out: what counts of it is in "config".
std::multiset<std::pair<std::string, std::string>> named_hashes(const Json& origin) {
  std::multiset<std::pair<std::string, std::string>> hashes;
  for (const Json& input : origin.at("inputs")) {
    if (!input.contains("config"))
      hashes.emplace(fs::path(input.at("file").get<std::string>()).filename(), input.at("sha256"));
  }
  return hashes;
}

}  // namespace

bool Plan::owns(const Shard& shard, std::size_t scene, std::size_t row) const {
  return std::cmp_equal((scene * rows.size() + row) * shard.count / (scenes.size() * rows.size()),
                        shard.index - 1);
}

std::vector<std::size_t> Plan::rows_of(const Shard& shard, std::size_t scene) const {
  std::vector<std::size_t> chosen;
  bool owns_any = false;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    if (skipped.contains({scene, row})) continue;
    owns_any = owns_any || owns(shard, scene, row);
    if (row == baseline_of(scene) || owns(shard, scene, row)) chosen.push_back(row);
  }
  return owns_any ? chosen : std::vector<std::size_t>();
}

std::vector<std::size_t> Plan::in_turn(std::vector<std::size_t> rows, int repeat) {
  if (!rows.empty()) std::rotate(rows.begin(), rows.begin() + repeat % std::ssize(rows), rows.end());
  return rows;
}

JsonNode load_manifest_json(const fs::path& folder) {
  const fs::path file = folder / "manifest.json";
  if (!is_file(file))
    throw InputError("{}: this is no result folder: it has no manifest.json", folder.string());
  // A large sweep's manifest may be over the limit on files that people write.
  JsonNode root = JsonNode::parse(read_file(file), file);
  if (root.at("format").integer(1, std::numeric_limits<int>::max()) > kResultFormat) {
    root.at("format").fail("a newer shadowlab wrote this result");
  }
  return root;
}

Manifest Manifest::load(const fs::path& folder) {
  const JsonNode root = load_manifest_json(folder);
  if (!root.find("plan"))
    root.fail("this result keeps no record of each run, so it can be reported but not resumed or merged");
  try {
    Manifest manifest{.plan = read_plan(root.at("plan")), .complete = root.at("complete").boolean()};
    for (const JsonNode& source : root.at("sources").items()) {
      const int count = source.at("shards").integer(1, limits::kSweepRows);
      source.at("machine").at("gl").at("renderer").string();
      manifest.sources.push_back({{source.at("shard").integer(1, count), count}, source.at("machine").raw()});
    }
    if (manifest.sources.empty()) root.at("sources").fail("the list is empty");
    for (const char* key : {"started", "version", "commit", "build_type", "code_sha256", "resumed", "config",
                            "scene_digests", "inputs"})
      manifest.origin[key] = root.at(key).raw();
    if (root.find("suite")) manifest.origin["suite"] = root.at("suite").raw();
    return manifest;
  } catch (const Json::exception& error) {
    root.fail(fmt::format("the manifest is damaged: {}", error.what()));
  }
}

void Manifest::save(const fs::path& folder) const {
  Json json{{"format", kResultFormat}, {"complete", complete}};
  json.update(sources.front().machine);
  json["clock_check"] = {{"frame_ms_total", frame_ms_total}, {"wall_ms_total", wall_ms_total}};
  json.update(origin);
  for (const auto& [shard, machine] : sources)
    json["sources"].push_back({{"shard", shard.index}, {"shards", shard.count}, {"machine", machine}});
  json["plan"] = plan_json(plan);
  write_file(folder / "manifest.json", json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n');
}

std::string Manifest::difference_from(const Manifest& other) const {
  for (const char* key : {"code_sha256", "build_type"}) {
    if (origin.at(key) != other.origin.at(key)) return fmt::format("the program differs in its {}", key);
  }
  // As it would be stored, since a name that is not UTF-8 changes on the way.
  const auto settings = [](const Manifest& manifest) {
    Json config = manifest.origin.at("config");
    config["scenes"] = entries_json(manifest.plan.scenes);
    return Json::parse(config.dump(-1, ' ', false, Json::error_handler_t::replace));
  };
  const Json changes = Json::diff(settings(other), settings(*this));
  if (!changes.empty())
    return fmt::format("the config differs at {}", changes[0].at("path").get<std::string>());
  if (origin.value("suite", Json()) != other.origin.value("suite", Json())) return "the suite differs";
  const auto mine = named_hashes(origin);
  const auto theirs = named_hashes(other.origin);
  std::vector<std::pair<std::string, std::string>> changed;
  std::ranges::set_symmetric_difference(mine, theirs, std::back_inserter(changed));
  if (!changed.empty()) return fmt::format("the input {} differs", changed.front().first);
  return origin.at("scene_digests") == other.origin.at("scene_digests") ? ""
                                                                        : "the scenes are in another order";
}

}  // namespace shadowlab
