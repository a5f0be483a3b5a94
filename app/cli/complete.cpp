// shadowlab --complete WORD...
#include <fmt/format.h>

#include <set>

#include "base/text.h"
#include "cli/commands.h"
#include "import/scene_reader.h"
#include "technique/leagues.h"

namespace shadowlab::cli {
namespace {

using Words = std::vector<std::string>;

Words builtin_config_names() {
  Words names;
  const fs::path folder = data_dir() / "configs";
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder, ignored)) {
    if (is_json_file(entry.path()) && entry.path().parent_path().filename() != "scenes")
      names.push_back(entry.path().lexically_relative(folder).replace_extension().string());
  }
  return names;
}

// A technique's name, a parameter's, or a value: whichever `word` ends in.
Words spec_endings(const std::string& word) {
  const std::size_t half = word.rfind('+') + 1;
  const std::size_t colon = word.find(':', half);
  const std::size_t setting = word.find_last_of(":,") + 1;
  Words endings;
  for (const TechniqueInfo* technique : all_techniques()) {
    if (colon == std::string::npos) endings.push_back(word.substr(0, half) + technique->name);
    if (colon == std::string::npos || technique->name != lower(word.substr(half, colon - half))) continue;
    for (const ParamInfo& param : technique->params) {
      const std::string lead = word.substr(0, setting) + param.name + "=";
      const bool is_flag = std::holds_alternative<bool>(param.default_value);
      if (!word.starts_with(lead)) {
        endings.push_back(lead);
        continue;
      }
      for (const std::string& value : is_flag ? Words{"true", "false"} : param.choices)
        endings.push_back(lead + value);
    }
  }
  return endings;
}

Words view_names() {
  Words names;
  for (const TechniqueInfo* technique : all_techniques()) {
    for (const ViewInfo& view : TechniqueSpec(technique->name).views()) names.push_back(view.name);
  }
  return names;
}

Words candidates(const CLI::App& app, const Words& words) {
  const CLI::App* command = &app;
  Words found;
  for (const CLI::App* known : app.get_subcommands({})) {
    found.push_back(known->get_name());
    if (command == &app && std::find(words.begin(), words.end() - 1, found.back()) != words.end() - 1)
      command = known;
  }
  const std::string previous = words.size() > 1 ? words[words.size() - 2] : "";
  const CLI::Option* option = previous.starts_with('-') ? command->get_option_no_throw(previous) : nullptr;
  if (option != nullptr && option->get_items_expected() > 0) {
    if (option->check_lname("technique")) return spec_endings(words.back());
    if (option->check_lname("clock")) return {"auto", "gpu", "wall"};
    if (option->check_lname("cost")) return {"time", "lookups"};
    if (option->check_lname("league")) return league_names();
    if (option->check_lname("shot")) return shot_kind_names();
    if (option->check_lname("split")) return {"test", "train", "all"};
    return option->check_lname("view") ? view_names() : Words();
  }
  if (words.back().starts_with('-')) {
    found.clear();
    for (const CLI::Option* known : command->get_options()) {
      for (const std::string& name : known->get_lnames()) found.push_back("--" + name);
    }
    return found;
  }
  if (command == &app) return found;
  if (command->get_name() == "run") return builtin_config_names();
  const bool takes_scene = command->get_option_no_throw("INPUT") != nullptr || command->get_name() == "check";
  return takes_scene ? builtin_scene_names() : Words();
}

}  // namespace

void print_completions(const CLI::App& app, const std::vector<std::string>& words) {
  if (words.empty()) return;
  const Words found = candidates(app, words);
  for (const std::string& word : std::set(found.begin(), found.end())) {
    if (word.starts_with(words.back())) fmt::print("{}\n", word);
  }
}

}  // namespace shadowlab::cli
