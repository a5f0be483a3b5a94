#include "experiment/frame_saver.h"

#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cctype>

#include "base/error.h"
#include "measure/image_files.h"
#include "measure/metrics.h"

namespace shadowlab {
namespace {

// Safe in any file system, shell and pattern. The numbers before it keep names apart.
std::string slug(std::string_view text) {
  constexpr std::size_t kLongest = 48;
  std::string out;
  for (const char c : text) {
    const bool is_plain = c > 0 && std::isalnum(c) != 0;
    if (is_plain || !out.ends_with('_')) out += is_plain ? c : '_';
  }
  return out.substr(0, kLongest);
}

// With no shell in between. None if there is no such program.
std::optional<bool> run_in(const fs::path& folder, std::vector<std::string> words) {
  std::vector<char*> arguments;
  arguments.reserve(words.size() + 1);
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
  pid_t child = 0;
  const int error = posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) return std::nullopt;
  int status = 0;
  return waitpid(child, &status, 0) == child && status == 0;
}

}  // namespace

FrameSaver::FrameSaver(fs::path folder, const Config& config, std::size_t scene, std::size_t row)
    : folder_(std::move(folder)),
      wanted_(config.save),
      start_(config.start),
      stem_(fmt::format("s{}-r{}-{}-{}", scene + 1, row + 1, slug(config.scenes[scene].name),
                        slug(config.rows[row].label))) {}

void FrameSaver::save(Renderer& renderer, int frame, const Image<float>& error) {
  const auto save_as = [&](const std::string& view, const ColorImage& image) {
    saved_views_.insert(view);
    save_color(folder_ / fmt::format("{}-{}-{:06}.png", stem_, view, start_ + frame), image);
  };
  for (const ViewInfo& view : renderer.spec().views()) {
    if (std::ranges::find(wanted_.views, view.name) != wanted_.views.end())
      save_as(view.name, renderer.read_image(view.name));
  }
  if (wanted_.errors) save_as("error", error_picture(error, kFullScaleError));
}

void FrameSaver::make_videos(double scene_fps) const {
  if (!wanted_.video) return;
  const double fps =
      wanted_.frames.size() > 1 ? scene_fps / (wanted_.frames[1] - wanted_.frames[0]) : scene_fps;
  for (const std::string& view : saved_views_) {
    const std::string name = fmt::format("{}-{}", stem_, view);
    const std::optional<bool> made = run_in(
        folder_, {"ffmpeg", "-nostdin", "-loglevel", "error", "-y", "-framerate", fmt::format("{}", fps),
                  "-pattern_type", "glob", "-i", name + "-*.png", "-vf", "pad=ceil(iw/2)*2:ceil(ih/2)*2",
                  "-pix_fmt", "yuv420p", "-crf", "12", name + ".mp4"});
    if (!made) return warn(fmt::format("ffmpeg is not installed, so {} has images but no video", stem_));
    if (!*made) warn(fmt::format("ffmpeg could not make {}.mp4; its images are kept", name));
  }
}

}  // namespace shadowlab
