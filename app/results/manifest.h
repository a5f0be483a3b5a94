// What a result is of, and where its runs were made: manifest.json.
#pragma once

#include <map>
#include <nlohmann/json.hpp>
#include <set>
#include <string>
#include <vector>

#include "base/json.h"

namespace shadowlab {

inline Json or_null(std::optional<double> value) {
  return value ? Json(*value) : Json();
}

struct Shard {
  int index = 1;  // From 1.
  int count = 1;
  bool operator==(const Shard&) const = default;
};

// All that the tables need of a config, so that they can be made without its files.
struct Plan {
  struct Entry {
    std::string name;                 // A scene's name, or a row's label.
    std::string technique;            // Of a row.
    std::vector<std::string> values;  // Of what is swept.
  };

  std::vector<Entry> scenes;
  std::vector<Entry> rows;
  std::vector<std::string> scene_keys;
  std::vector<std::string> row_keys;
  std::size_t baseline = 0;
  std::map<std::size_t, std::size_t> own_baselines;  // Of the scenes that have another.
  int repeats = 1;
  int start = 0;
  int frames = 1;
  bool sets_first_frame_apart = false;  // Whether the means of time leave it out.
  int sheet_frame = 0;
  int scored_frames = 0;
  int reference_samples = 0;
  std::set<std::pair<std::size_t, std::size_t>> skipped;  // Scenes, and rows that are not run on them.

  std::size_t baseline_of(std::size_t scene) const {
    return own_baselines.contains(scene) ? own_baselines.at(scene) : baseline;
  }
  // Shards own stretches of the rows of all scenes in turn, so each traces few scenes.
  bool owns(const Shard& shard, std::size_t scene, std::size_t row) const;
  // The rows that a shard runs on a scene: its own, and if it has any, the baseline beside them.
  std::vector<std::size_t> rows_of(const Shard& shard, std::size_t scene) const;
  // Those in the order of one repeat. It turns, so that a drift in speed falls on all rows alike.
  static std::vector<std::size_t> in_turn(std::vector<std::size_t> rows, int repeat);
};

// The runs of one shard on one machine.
struct Source {
  Shard shard;
  Json machine;  // Its "gl", "cpu", "clock" and "host".

  std::string renderer() const { return machine.at("gl").at("renderer"); }
};

struct Manifest {
  Plan plan;
  std::vector<Source> sources;  // Several after a merge.
  Json origin;                  // When it was made, by which program, and from which config and inputs.
  bool complete = false;
  double frame_ms_total = 0;
  double wall_ms_total = 0;

  // Throws InputError, also for a result that was made without a record of each run.
  static Manifest load(const fs::path& folder);
  void save(const fs::path& folder) const;

  // In words, how the program, config or inputs differ; empty if they do not. Where files lie is no matter.
  std::string difference_from(const Manifest& other) const;
};

// The file as it is, of any result. Throws InputError.
JsonNode load_manifest_json(const fs::path& folder);

}  // namespace shadowlab
