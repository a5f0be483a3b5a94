#include "tuning/bench.h"

#include "base/error.h"
#include "tuning/tuned_front.h"

namespace shadowlab {
namespace {

using Techniques = std::vector<const TechniqueInfo*>;

bool enters(const TechniqueInfo& technique, const League& league) {
  return technique.create && std::ranges::count(technique.leagues, league.name) > 0;
}

Techniques named_techniques(const std::vector<std::string>& names,
                            const std::vector<const League*>& leagues) {
  Techniques named;
  for (const std::string& name : names) {
    const TechniqueSpec spec = TechniqueSpec::parse(name);
    if (!spec.lod_name().empty() || !spec.given().empty())
      throw InputError("-t {}: the leaderboard takes a shadow technique's name alone, and runs its front",
                       name);
    if (std::ranges::none_of(leagues, [&](const League* league) { return enters(spec.info(), *league); }))
      throw InputError("-t {}: it enters none of the leagues that are run; see \"shadowlab list\"", name);
    named.push_back(&spec.info());
  }
  return names.empty() ? all_techniques() : named;
}

// The rows of one league.
struct Field {
  std::vector<TechniqueSpec> pictured;  // The yardstick, then the middle of each other technique's front.
  std::vector<TechniqueSpec> others;
  Json tunings = Json::object();
};

Field field_of(const League& league, Techniques techniques, bool is_quick,
               const std::vector<fs::path>& folders) {
  const TechniqueSpec yardstick = TechniqueSpec::parse(league.yardstick);
  Field field{{yardstick}};
  techniques.insert(techniques.begin(), &yardstick.info());
  for (const TechniqueInfo* technique : techniques) {
    if (!enters(*technique, league) || field.tunings.contains(technique->name)) continue;
    const TunedFront front = find_front(*technique, league.name, folders);
    field.tunings[technique->name] = {{"trials", front.trials}, {"tuning", front.tuning}};
    const std::size_t middle = (front.settings.size() - 1) / 2;
    for (std::size_t i = 0; i < front.settings.size(); ++i) {
      if (same_setting(front.settings[i], yardstick) || (is_quick && i != middle && i != 0)) continue;
      (i == middle && technique != &yardstick.info() ? field.pictured : field.others)
          .push_back(front.settings[i]);
    }
  }
  return field;
}

// Its index. Leagues share a row that they both have.
std::size_t add_row(Config& config, const TechniqueSpec& spec) {
  const auto row = static_cast<std::size_t>(std::ranges::find(config.rows, spec, &Config::Row::spec) -
                                            config.rows.begin());
  if (row == config.rows.size()) config.rows.push_back({spec.text(), spec});
  return row;
}

Json record_of(const Suite& suite, const ShotChoice& choice, const ChosenShots& chosen) {
  constexpr std::array kSplitNames{"train", "test", "all"};
  Json record{{"name", suite.name},
              {"version", suite.version ? Json(*suite.version) : Json()},
              {"provisional", suite.is_provisional},
              {"split", choice.is_quick ? "quick" : kSplitNames[static_cast<std::size_t>(choice.split)]},
              {"skipped", chosen.skipped}};
  for (const ChosenShots::Entry& entry : chosen.entries) {
    record["shots"].push_back({{"league", entry.league->name},
                               {"scene", entry.scene_name},
                               {"model", entry.model},
                               {"shot", entry.shot_name},
                               {"kind", entry.scene.shot ? entry.scene.shot->kind : ""},
                               {"weight", entry.scene.weight},
                               {"conversion", entry.conversion}});
  }
  return record;
}

}  // namespace

Benchmark plan_benchmark(Config config, const Suite& suite, ShotChoice choice,
                         const std::vector<std::string>& techniques,
                         const std::vector<fs::path>& front_folders) {
  const Techniques entrants = named_techniques(techniques, choice.leagues);
  std::erase_if(choice.leagues, [&](const League* league) {
    return std::ranges::none_of(entrants, [&](const TechniqueInfo* one) { return enters(*one, *league); });
  });
  const ChosenShots chosen = choose_shots(suite, choice, config.asset_dirs);
  Json record = record_of(suite, choice, chosen);

  std::vector<std::pair<const League*, Field>> fields;
  std::map<const League*, std::vector<std::size_t>> rows;
  for (const League* league : choice.leagues) {
    if (std::ranges::count(chosen.entries, league, &ChosenShots::Entry::league) == 0) continue;
    const Field& field =
        fields.emplace_back(league, field_of(*league, entrants, choice.is_quick, front_folders)).second;
    record["leagues"].push_back({{"name", league->name},
                                 {"question", league->question},
                                 {"yardstick", league->yardstick},
                                 {"splits_by_shot", suite.splits_by_shot(*league)},
                                 {"techniques", field.tunings}});
    for (const TechniqueSpec& spec : field.pictured) rows[league].push_back(add_row(config, spec));
  }
  config.pictured_rows = config.rows.size();
  for (const auto& [league, field] : fields) {
    for (const TechniqueSpec& spec : field.others) rows[league].push_back(add_row(config, spec));
  }
  for (const ChosenShots::Entry& entry : chosen.entries)
    config.scenes.emplace_back(entry.scene).rows = rows[entry.league];
  config.file = suite.file;
  config.skips_unsupported = true;
  return {std::move(config), std::move(record)};
}

}  // namespace shadowlab
