#include "report/suite_record.h"

#include "base/error.h"

namespace shadowlab {
namespace {

Json with_leagues(Json suite, const Plan& plan) {
  Json techniques = Json::object();
  for (const Plan::Entry& row : plan.rows) techniques[row.technique] = {{"trials", 0}, {"tuning", ""}};
  suite.update({{"name", fmt::format("suite {}", suite.at("version").get<int>())},
                {"provisional", false},
                {"split", "all"}});
  suite["leagues"].push_back({{"name", "all"},
                              {"question", "Every technique, under area lights"},
                              {"yardstick", plan.rows[plan.baseline].name},
                              {"splits_by_shot", false},
                              {"techniques", techniques}});
  for (const Plan::Entry& scene : plan.scenes)
    suite["shots"].push_back({{"league", "all"}, {"scene", scene.name}, {"model", scene.name}});
  return suite;
}

}  // namespace

SuiteRecord::SuiteRecord(const Manifest& manifest) {
  try {
    const Json& stored = manifest.origin.at("suite");
    const Json suite = stored.contains("leagues") ? stored : with_leagues(stored, manifest.plan);
    name = suite.at("name");
    if (!suite.at("version").is_null()) version = suite.at("version").get<int>();
    is_provisional = suite.at("provisional");
    split = suite.at("split");
    suite.at("skipped").get_to(skipped);
    for (std::size_t i = 0; i < manifest.plan.scenes.size(); ++i) {
      const Json& shot = suite.at("shots").at(i);
      shots.push_back({shot.at("league"), shot.at("scene"), shot.at("model"), shot.value("shot", ""),
                       shot.value("kind", ""), shot.value("weight", 1.0), shot.value("conversion", "")});
    }
    for (const Json& league : suite.at("leagues")) {
      leagues.push_back(
          {league.at("name"), league.at("question"), league.at("yardstick"), league.at("splits_by_shot")});
      for (const auto& entry : league.at("techniques").items())
        leagues.back().techniques[entry.key()] = {entry.value().at("trials"), entry.value().at("tuning")};
    }
  } catch (const Json::exception& error) {
    throw InputError("manifest.json: its suite is damaged: {}", error.what());
  }
}

}  // namespace shadowlab
