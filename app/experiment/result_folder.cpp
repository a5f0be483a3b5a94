#include "experiment/result_folder.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <nlohmann/json.hpp>
#include <regex>

#include "base/error.h"

namespace shadowlab {
namespace {

constexpr std::array kResultFiles{"manifest.json", "frames.csv",   "passes.csv",
                                  "summary.csv",   "failures.csv", "compare.png"};

// In the order in which a record holds them.
template <class Record>
auto measures_of(Record& frame) {
  auto& quality = frame.quality;
  return std::array{&quality.rmse,  &quality.flip,    &quality.flicker, &quality.wrong_pixels,
                    &frame.popping, &frame.ages.mean, &frame.ages.young};
}

Json frame_json(const FrameRecord& frame) {
  const FrameStats& stats = frame.stats;
  Json passes = Json::array();
  for (const gl::PassTime& pass : stats.passes) passes.push_back({pass.name, pass.is_shadow, pass.ms});
  Json measures = Json::array();
  for (const std::optional<double>* measure : measures_of(frame))
    measures.push_back(*measure ? Json(**measure) : Json());
  return {stats.frame_ms,    stats.shadow_ms,   stats.triangles, stats.shadow_triangles,
          stats.transitions, stats.reevaluated, passes,          measures};
}

FrameRecord read_frame(const Json& json) {
  FrameRecord frame{{.frame_ms = json.at(0),
                     .shadow_ms = json.at(1),
                     .triangles = json.at(2),
                     .shadow_triangles = json.at(3),
                     .transitions = json.at(4),
                     .reevaluated = json.at(5)}};
  for (const Json& pass : json.at(6)) frame.stats.passes.push_back({pass.at(0), pass.at(1), pass.at(2)});
  std::size_t index = 0;
  for (std::optional<double>* measure : measures_of(frame)) {
    if (const Json& value = json.at(7).at(index++); !value.is_null()) *measure = value.get<double>();
  }
  return frame;
}

void remove_matching(const fs::path& folder, const char* pattern) {
  const std::regex names(pattern);
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored)) {
    if (std::regex_match(entry.path().filename().string(), names)) fs::remove(entry.path());
  }
}

}  // namespace

void require_no_result(const fs::path& folder) {
  if (is_file(folder)) throw InputError("{}: this is a file; --out names a folder", folder.string());
  for (const char* name : kResultFiles) {
    if (is_file(folder / name)) {
      throw InputError("{}: already holds a result ({}); choose another folder, or add --force to replace it",
                       folder.string(), name);
    }
  }
}

fs::path ResultFolder::record_file(const RunId& id) const {
  return path_ / "runs" / fmt::format("{}-{}-{}-{}.run.json", id.source, id.scene, id.row, id.repeat);
}

fs::path ResultFolder::sheet_file(std::size_t scene) const {
  return path_ / (scene == 0 ? "compare.png" : fmt::format("compare-{}.png", scene + 1));
}

fs::path ResultFolder::picture_file(std::size_t source, std::size_t scene, std::optional<std::size_t> row,
                                    bool is_map) const {
  return path_ / "runs" /
         fmt::format("{}-{}-{}.{}.png", source, scene, row ? std::to_string(*row) : "reference",
                     is_map ? "map" : "image");
}

void ResultFolder::store(const RunId& id, const Run& run) const {
  Json json{{"failure", run.failure},
            {"memory_mb", run.memory_mb},
            {"wall_ms", run.wall_ms},
            {"frames", Json::array()}};
  for (const FrameRecord& frame : run.frames) json["frames"].push_back(frame_json(frame));
  write_file(record_file(id), json.dump(-1, ' ', false, Json::error_handler_t::replace));
}

std::optional<Run> ResultFolder::load(const RunId& id) const {
  if (!is_file(record_file(id))) return std::nullopt;
  try {
    const Json json = Json::parse(read_file(record_file(id)));
    Run run{.memory_mb = json.at("memory_mb"), .wall_ms = json.at("wall_ms"), .failure = json.at("failure")};
    for (const Json& frame : json.at("frames")) run.frames.push_back(read_frame(frame));
    return run;
  } catch (const Json::exception&) {
    return std::nullopt;  // A power cut can leave a file empty. The run is made again.
  }
}

bool ResultFolder::has_finished(const RunId& id) const {
  const std::optional<Run> run = load(id);
  return run && run->failure.empty();
}

void ResultFolder::clear() const {
  // The records go first: left without their manifest, they would pass for another experiment's.
  remove_matching(path_ / "runs", R"(\d+-\d+-[-\w]+\.(run\.json|image\.png|map\.png))");
  if (!is_file(path_ / "manifest.json")) return;
  remove_matching(path_ / "plots", R"(\d+-\w*-\w+\.(pdf|svg)|table\.tex)");
  remove_matching(images(), R"(s\d+-r\d+-.*\.(png|mp4))");
  remove_matching(path_, R"(compare(-\d+)?\.png|(frames|passes|summary|failures)\.csv|report\.html)");
  remove_partial_files();
}

void ResultFolder::remove_partial_files() const {
  for (const fs::path& folder : {path_, path_ / "runs", images()})
    remove_matching(folder, R"(.*\.(png|json|csv)\.\d+\.partial)");
}

FolderLock::FolderLock(const fs::path& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) throw WriteError("{}: cannot make the folder: {}", folder.string(), error.message());
  descriptor_ = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  // Some network file systems have no locks; then there is none.
  if (flock(descriptor_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    close(descriptor_);
    throw InputError("{}: another shadowlab is writing there; give each shard a folder of its own",
                     folder.string());
  }
}

FolderLock::~FolderLock() {
  close(descriptor_);
}

}  // namespace shadowlab
