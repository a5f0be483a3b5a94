#include "tuning/tuning_folder.h"

#include "base/error.h"
#include "technique/leagues.h"
#include "technique/presets.h"
#include "tuning/tuned_front.h"

namespace shadowlab {
namespace {

constexpr int kTuningFormat = 1;

// All that decides a trial. The counts of trials and repeats do not, so a tuning can be carried further.
Json identity_of(const Tuning& tuning, const Inputs& inputs) {
  Json origin = start_manifest(tuning.config, inputs, {}).origin;
  Json& config = origin["config"];
  config.erase("repeats");
  config["scenes"] = origin["scene_digests"];
  Json files = Json::array();
  for (const Json& input : origin["inputs"]) files.push_back(input["sha256"]);
  std::sort(files.begin(), files.end());
  Json weights = Json::array();
  for (const Config::SceneEntry& scene : tuning.config.scenes) weights.push_back(scene.weight);
  const Json identity{{"weights", weights},
                      {"config", config},
                      {"cost", tuning.goal.cost_is_lookups ? "lookups" : "time"},
                      {"max_ms", or_null(tuning.goal.most_ms)},
                      {"max_mb", tuning.goal.most_mb},
                      {"max_flicker", or_null(tuning.goal.most_flicker)},
                      {"seed", tuning.seed},
                      {"search_from", tuning.search_from},
                      {"trial_frames", tuning.drawn_frames},
                      {"code_sha256", origin["code_sha256"]},
                      {"build_type", origin["build_type"]},
                      {"inputs_sha256", sha256(files.dump())}};
  return Json::parse(identity.dump(-1, ' ', false, Json::error_handler_t::replace));
}

void save_record(const fs::path& folder, const Json& record) {
  write_file(folder / "tuning.json", record.dump(2, ' ', false, Json::error_handler_t::replace) + '\n');
}

JsonNode load_record(const fs::path& folder) {
  JsonNode record = JsonNode::load(folder / "tuning.json");
  if (record.at("format").integer(1, std::numeric_limits<int>::max()) > kTuningFormat)
    record.at("format").fail("a newer shadowlab wrote this tuning");
  return record;
}

void remove_outcomes(const fs::path& folder) {
  for (const char* name : {"trials.csv", "frontier.csv"}) fs::remove(folder / name);
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder / "presets", ignored)) {
    fs::remove(folder / "presets" / presets_file(entry.path().filename()), ignored);
    for (const League& league : all_leagues())
      fs::remove(folder / "presets" / front_file(entry.path().filename(), league.name), ignored);
  }
  ResultFolder(folder / "front").clear();
  fs::remove(folder / "front" / "manifest.json");
}

}  // namespace

void require_room_for_tuning(const RunOptions& options) {
  if (is_file(options.out) || is_file(options.out / "manifest.json"))
    throw InputError("{}: this is a file or an experiment's result; --out names a folder for the tuning",
                     options.out.string());
  if (options.force || (options.resume && is_file(options.out / "tuning.json"))) return;
  for (const char* name : {"tuning.json", "trials.csv", "frontier.csv", "front/manifest.json"}) {
    if (is_file(options.out / name)) {
      throw InputError(
          "{}: already holds a tuning ({}); add --resume to go on with it, or --force to replace it",
          options.out.string(), name);
    }
  }
}

void claim_tuning_folder(const Tuning& tuning, const Inputs& inputs, const Json& machine,
                         const RunOptions& options) {
  const fs::path& folder = options.out;
  const Json record{{"format", kTuningFormat},
                    {"searched", 0},
                    {"machine", machine},
                    {"tuning", identity_of(tuning, inputs)}};
  if (options.resume && is_file(folder / "tuning.json")) {
    const JsonNode stored = load_record(folder);
    if (const Json changes = Json::diff(stored.at("tuning").raw(), record["tuning"]); !changes.empty()) {
      throw InputError("{}: cannot resume: the tuning differs at {}. --force starts again", folder.string(),
                       changes[0].at("path").get<std::string>());
    }
    if (stored.at("machine").raw() == machine || stored.at("searched").number() >= tuning.most_trials())
      return;
    const fs::path aside = next_superseded(folder);
    for (const char* name : {"tuning.json", "trials.csv"}) {
      if (is_file(folder / name)) write_file(aside / name, read_file(folder / name));
    }
    warn(fmt::format("{} was begun on another machine, so it starts again. The old trials are in {}",
                     folder.string(), aside.string()));
  }
  remove_outcomes(folder);
  save_record(folder, record);
}

void mark_searched(const fs::path& folder, int trials) {
  Json record = load_record(folder).raw();
  record["searched"] = std::max(record.value("searched", 0), trials);
  save_record(folder, record);
}

}  // namespace shadowlab
