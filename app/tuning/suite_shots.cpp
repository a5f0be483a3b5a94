#include "tuning/suite_shots.h"

#include "base/error.h"
#include "base/text.h"
#include "import/scene_reader.h"

namespace shadowlab {
namespace {

std::string full_name(const Suite::Entry& scene, const Suite::NamedShot& shot) {
  return shot.name.empty() ? scene.name : scene.name + '/' + shot.name;
}

bool is_named(const Suite::Entry& scene, const Suite::NamedShot& shot, const std::string& name) {
  return name == full_name(scene, shot) || name == shot.name || (shot.shot && shot.shot->kind == lower(name));
}

void require_known_shots(const Suite& suite, const ShotChoice& choice) {
  for (const std::string& name : choice.shots) {
    std::set<std::string> known;
    bool is_known = false;
    for (const Suite::Entry& scene : suite.scenes) {
      for (const Suite::NamedShot& shot : scene.shots) {
        known.insert(name.find('/') == std::string::npos ? shot.name : full_name(scene, shot));
        is_known = is_known || is_named(scene, shot, name);
      }
    }
    if (!is_known)
      throw InputError("{} has no shot \"{}\"; {}", suite.name, name,
                       suggest(name, {known.begin(), known.end()}));
  }
}

// What stops it from loading, if that is a missing model.
std::optional<std::string> missing_from(const fs::path& file, const std::vector<fs::path>& asset_dirs) {
  try {
    load_scene(file, asset_dirs);
    return std::nullopt;
  } catch (const MissingAsset& error) {
    return error.what();
  }
}

// Its shots in each league in turn, so that a shard holds as much of one league as of another.
std::vector<ChosenShots::Entry> wanted_of(const Suite& suite, std::size_t index, const ShotChoice& choice,
                                          ChosenShots& chosen) {
  const Suite::Entry& scene = suite.scenes[index];
  const bool takes_marked = choice.is_quick && std::ranges::any_of(suite.scenes, &Suite::Entry::is_quick);
  std::vector<ChosenShots::Entry> entries;
  for (std::size_t i = 0; i < scene.shots.size(); ++i) {
    const Suite::NamedShot& shot = scene.shots[i];
    const std::string name = full_name(scene, shot);
    for (const League* league : choice.leagues) {
      const Split split = suite.split_of(*league, index, i);
      const bool is_in_split = choice.split == Split::kBoth || split == Split::kBoth || split == choice.split;
      if (std::ranges::count(scene.leagues, league->name) == 0 ||
          !(is_in_split || (takes_marked && scene.is_quick)))
        continue;
      if (takes_marked && !scene.is_quick) {
        chosen.skipped[scene.name] = "a quick run takes only a few small scenes";
      } else if (!choice.shots.empty() && std::ranges::none_of(choice.shots, [&](const auto& word) {
                   return is_named(scene, shot, word);
                 })) {
        chosen.skipped[name] = "other shots were asked for";
      } else {
        entries.push_back({{.name = league == &all_leagues().front() ? name : name + '/' + league->name,
                            .file = scene.file,
                            .shot = shot.shot,
                            .has_hard_lights = league->has_hard_lights,
                            .weight = shot.weight},
                           league,
                           scene.name,
                           scene.model,
                           shot.name,
                           scene.conversion});
      }
    }
  }
  return entries;
}

}  // namespace

ChosenShots choose_shots(const Suite& suite, const ShotChoice& choice,
                         const std::vector<fs::path>& asset_dirs) {
  require_known_shots(suite, choice);
  ChosenShots chosen;
  for (std::size_t index = 0; index < suite.scenes.size(); ++index) {
    const Suite::Entry& scene = suite.scenes[index];
    std::vector<ChosenShots::Entry> entries = wanted_of(suite, index, choice, chosen);
    if (entries.empty()) continue;
    if (!scene.published.empty() && !missing_from(scene.published, asset_dirs)) {
      for (ChosenShots::Entry& entry : entries) {
        entry.scene.file = scene.published;
        entry.conversion.clear();
      }
    } else if (const std::optional<std::string> cause = missing_from(scene.file, asset_dirs)) {
      chosen.skipped[scene.name] = "its model was not found";
      warn(fmt::format("{} is skipped: {}", scene.name, *cause));
      continue;
    }
    chosen.entries.insert(chosen.entries.end(), entries.begin(), entries.end());
  }
  if (chosen.entries.empty()) {
    throw InputError(
        "{}: no shot is left to run: the split has none in these leagues, or their models are absent",
        suite.file.string());
  }
  return chosen;
}

Config::Reference spread_reference(int frames, int samples) {
  constexpr int kMostScored = 5;
  const int gaps = std::clamp(frames / 2, 1, kMostScored) - 1;
  const int every = gaps > 0 ? (frames - 2) / gaps : 1;
  return {.samples = samples, .every = every, .first = frames - 1 - gaps * every};
}

}  // namespace shadowlab
