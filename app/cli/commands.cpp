#include "cli/commands.h"

#include <cstdlib>

#include "base/error.h"
#include "base/text.h"

namespace shadowlab::cli {

void AssetOption::add_to(CLI::App& command) {
  command.add_option("--assets", given_, "A folder in which to look models up; may be repeated")
      ->type_name("DIR")
      ->allow_extra_args(false);
}

std::vector<fs::path> AssetOption::folders() const {
  std::vector<fs::path> folders(given_.begin(), given_.end());
  for (const fs::path& folder : folders) {
    if (!fs::is_directory(folder)) throw InputError("--assets {}: no such folder", folder.string());
  }
  const char* variable = std::getenv("SHADOWLAB_ASSETS");
  for (const std::string& folder : split(variable != nullptr ? variable : "", ':')) {
    if (!folder.empty()) folders.emplace_back(folder);
  }
  return folders;
}

void ExperimentOptions::add_to(CLI::App& command) {
  command.add_option("--out", out_, "The folder for the results")->type_name("DIR")->required();
  command.add_flag("--force", force_, "Replace a result that the folder already holds");
  command.add_option("--clock", clock_, "GPU timestamps, the fenced wall clock, or whichever proves true")
      ->check(CLI::IsMember({"auto", "gpu", "wall"}))
      ->capture_default_str();
}

void ExperimentOptions::run(const Config& config) const {
  RunOptions options{out_, force_};
  if (out_.empty()) throw InputError("--out: the folder's name is empty");
  if (clock_ != "auto") options.clock = clock_ == "gpu" ? gl::Clock::kGpuQueries : gl::Clock::kFencedWall;
  const auto [machine, summaries] = run_experiment(config, options);
  if (machine.driver.is_software && machine.clock == gl::Clock::kGpuQueries) {
    warn("a software renderer's timestamps can be wrong by 100 times; use --clock auto");
  }
  fmt::print("{}\n{}x{}, {} frames x {} repeats on {}{}, clock: {}\nResults are in {}\n",
             summary_table(config, summaries), config.size.x, config.size.y, config.frames, config.repeats,
             machine.driver.renderer,
             machine.driver.is_software ? " (software: these are not GPU times)" : "",
             gl::name_of(machine.clock), out_);
}

ivec2 parse_size(const std::string& text) {
  const std::vector<std::string> sides = split(lower(text), 'x');
  ivec2 size(0);
  for (int axis = 0; axis < 2; ++axis) {
    const double edge = sides.size() == 2 ? parse_number(trim(sides[axis])).value_or(0) : 0;
    if (edge < 1 || edge > limits::kImageEdge || edge != std::floor(edge)) {
      throw InputError("--size {}: expected WIDTHxHEIGHT, each from 1 to {}", text, limits::kImageEdge);
    }
    size[axis] = static_cast<int>(edge);
  }
  return size;
}

TechniqueSpec parse_spec(const std::string& text) {
  try {
    return TechniqueSpec::parse(text);
  } catch (const InputError& error) {
    throw InputError("-t {}: {}", text, error.what());
  }
}

}  // namespace shadowlab::cli
