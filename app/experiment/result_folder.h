// The files of an experiment's result.
#pragma once

#include <fstream>
#include <string>
#include <vector>

#include "experiment/summary.h"
#include "gl/context.h"

namespace shadowlab {

struct Machine {
  gl::Driver driver;
  gl::Clock clock = gl::Clock::kNone;
};

// Throws InputError if `folder` is a file or already holds a result.
void require_no_result(const fs::path& folder);

class ResultFolder {
 public:
  // Replaces any result that is there. Until finish(), the manifest says that it is incomplete.
  ResultFolder(fs::path folder, const Config& config, const Machine& machine,
               const std::vector<fs::path>& inputs);

  // Appends to frames.csv and passes.csv.
  void add_run(const std::string& scene, std::size_t row, int repeat, const Run& run);
  fs::path sheet_file(std::size_t scene_index) const;
  void finish(const std::vector<Summary>& summaries);

 private:
  void append(const char* name, const std::string& text) const;
  void write_manifest(bool complete) const;

  fs::path folder_;
  const Config& config_;
  Machine machine_;
  std::vector<std::pair<fs::path, std::string>> input_hashes_;
  std::string started_;
  double frame_ms_total_ = 0;
  double wall_ms_total_ = 0;
};

}  // namespace shadowlab
