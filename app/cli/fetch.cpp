// shadowlab fetch
#include "fetch/fetch.h"

#include "base/error.h"
#include "base/text.h"
#include "cli/commands.h"

namespace shadowlab::cli {
namespace {

struct FetchOptions {
  std::vector<std::string> scenes;
  std::string assets;
  std::string mirror;
  std::string sources;
  bool dry_run = false;
};

void fetch(const FetchOptions& options) {
  Sources sources(options.sources.empty() ? data_dir() / "scenes" / "suite" / "sources.json"
                                          : fs::path(options.sources));
  std::vector<std::string> known;
  for (const Publication& source : sources.models) {
    if (std::ranges::count(known, source.scene) == 0) known.push_back(source.scene);
  }
  for (const std::string& scene : options.scenes) {
    if (std::ranges::count(known, scene) == 0)
      throw InputError("there is no model to fetch for \"{}\"; {}", scene, suggest(scene, known));
  }
  const std::vector<fs::path> folders = usual_asset_folders();
  if (options.assets.empty() && folders.empty())
    throw InputError("name a folder with --assets, since HOME is not set");
  const fs::path assets = options.assets.empty() ? folders.front() : fs::path(options.assets);

  std::vector<std::string> failed;
  for (const Publication& source : sources.models) {
    if (!options.scenes.empty() && std::ranges::count(options.scenes, source.scene) == 0) continue;
    fmt::print("{}: {}\n  licence: {}\n  from: {} at {}\n  to: {}\n", source.scene, source.work,
               source.licence, source.repository, source.commit,
               (assets / source.folder / (source.files.size() == 1 ? source.files.front() : "")).string());
    std::fflush(stdout);
    try {
      if (!options.dry_run)
        fetch_model(source, options.mirror.empty() ? sources.server : options.mirror, assets);
    } catch (const WriteError&) {
      throw;
    } catch (const Error& error) {
      warn(error.what());
      failed.push_back(source.scene);
    }
  }
  if (!failed.empty())
    throw Error("not fetched: {}. What came is kept, and the same command goes on from there",
                join(failed, ", "));
}

}  // namespace

void add_fetch(CLI::App& app) {
  const auto options = std::make_shared<FetchOptions>();
  CLI::App& command = *app.add_subcommand("fetch", "Download the suite's models, and show their licences");
  command.add_option("SCENE", options->scenes, "Only the models of these scenes");
  command
      .add_option(
          "--assets", options->assets,
          "Where to. Default: the first folder of SHADOWLAB_ASSETS, or ~/.local/share/shadowlab/assets")
      ->type_name("DIR");
  command
      .add_option("--mirror", options->mirror,
                  "Another server, with files at URL/OWNER/REPOSITORY/COMMIT/PATH")
      ->type_name("URL");
  command.add_option("--sources", options->sources, "Another list of models, like scenes/suite/sources.json")
      ->type_name("FILE");
  command.add_flag("--dry-run", options->dry_run, "Show the licences and origins, and download nothing");
  command.callback([options] { fetch(*options); });
}

}  // namespace shadowlab::cli
