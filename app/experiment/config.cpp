#include "experiment/config.h"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <set>

#include "base/error.h"
#include "base/text.h"
#include "experiment/config_format.h"
#include "experiment/scene_loader.h"
#include "experiment/scene_sweep.h"
#include "import/scene_reader.h"

namespace shadowlab {
namespace {

std::vector<JsonNode> non_empty(const JsonNode& list) {
  std::vector<JsonNode> items = list.items();
  if (items.empty()) list.fail("the list is empty");
  return items;
}

void set_param(TechniqueSpec& spec, const std::string& name, const JsonNode& value) {
  at_place(value, [&] { spec.set(name, value.is_string() ? value.string() : value.raw().dump()); });
}

Config::SceneEntry read_scene_entry(const Config& config, const JsonNode& item) {
  using namespace format::scene_entry;
  if (!item.is_string()) format::allow_only(item, kAll);
  Config::SceneEntry entry{.file =
                               find_scene_at(item.is_string() ? item : kScene.of(item), config.asset_dirs)};
  entry.name = entry.file.stem().string();
  if (item.is_string()) return entry;
  if (const auto node = kShot.in(item)) {
    const ShotKind* kind =
        node->is_string() ? &shot_kinds()[node->choice(shot_kind_names())] : read_shot_kind(*node);
    if (kind == nullptr) node->fail(R"(a shot needs a "kind")");
    entry.shot = shot_of(*kind, config.start);
    if (!node->is_string()) read_shot_values(*node, *entry.shot);
    entry.name += '/' + kind->name;
  }
  kHardLights.read(item, entry.has_hard_lights);
  if (entry.has_hard_lights) entry.name += "/hard";
  if (const auto name = kName.in(item)) entry.name = name->string();
  return entry;
}

// All that makes it differ from its file.
Json changes_of(const Config::SceneEntry& entry) {
  Json json = Json::object();
  if (entry.shot) json["shot"] = to_json(*entry.shot);
  if (entry.has_hard_lights) json["hard_lights"] = true;
  return json;
}

void read_scenes(Config& config, const JsonNode& list) {
  for (const JsonNode& item : non_empty(list)) {
    Config::SceneEntry entry = read_scene_entry(config, item);
    for (const Config::SceneEntry& earlier : config.scenes) {
      if (fs::equivalent(earlier.file, entry.file) && changes_of(earlier) == changes_of(entry))
        item.fail("this scene is listed twice");
    }
    const std::string stem = entry.name;
    for (int copy = 2; std::ranges::count(config.scenes, entry.name, &Config::SceneEntry::name) > 0; ++copy)
      entry.name = fmt::format("{}-{}", stem, copy);
    config.scenes.push_back(std::move(entry));
  }
}

Config::Row read_row(const JsonNode& item) {
  using namespace format::row;
  if (!item.is_string()) format::allow_only(item, kAll);
  const JsonNode name = item.is_string() ? item : kName.of(item);
  const std::string text = name.string();
  Config::Row row{"", at_place(name, [&] { return TechniqueSpec::parse(text); })};
  if (item.is_string()) return {text, row.spec};
  if (const auto params = kParams.in(item)) {
    for (const auto& [key, value] : params->members()) set_param(row.spec, key, value);
  }
  if (const auto label = kLabel.in(item)) {
    row.label = label->string();
    if (trim(row.label).empty()) label->fail("the label is empty");
  }
  return row;
}

// Every combination of the sweep's values; the last parameter varies fastest.
std::vector<Config::Row> expand_sweep(Config& config, const Config::Row& base, const JsonNode& sweep) {
  std::vector<Config::Row> rows{base};
  char separator = base.label.find(':') == std::string::npos ? ':' : ',';
  for (const auto& member : sweep.members()) {
    const JsonNode& list = member.second;
    const std::string name = at_place(list, [&] { return base.spec.param(member.first).name; });
    if (base.spec.given().contains(name)) list.fail(name + " is both set and swept");
    if (std::ranges::find(config.swept, name) == config.swept.end()) config.swept.push_back(name);
    const std::vector<JsonNode> values = non_empty(list);
    if (config.rows.size() + rows.size() * values.size() > limits::kSweepRows) {
      list.fail(fmt::format("the sweeps have more than the limit of {} combinations", limits::kSweepRows));
    }
    std::vector<Config::Row> wider;
    for (const Config::Row& row : rows) {
      for (const JsonNode& value : values) {
        Config::Row& next = wider.emplace_back(row);
        set_param(next.spec, name, value);
        next.label += fmt::format("{}{}={}", separator, name, to_text(next.spec.value(name)));
      }
    }
    rows = std::move(wider);
    separator = ',';
  }
  return rows;
}

void read_rows(Config& config, const JsonNode& list) {
  const std::vector<JsonNode> items = non_empty(list);
  std::vector<Config::Row> bases;
  std::map<const TechniqueInfo*, int> unlabelled;
  for (const JsonNode& item : items) {
    const Config::Row& row = bases.emplace_back(read_row(item));
    if (row.label.empty()) ++unlabelled[&row.spec.info()];
  }
  std::set<std::string> labels;
  for (std::size_t i = 0; i < items.size(); ++i) {
    Config::Row& base = bases[i];
    if (base.label.empty())
      base.label = unlabelled[&base.spec.info()] > 1 ? base.spec.text() : base.spec.info().name;
    const auto sweep = items[i].is_string() ? std::nullopt : format::row::kSweep.in(items[i]);
    for (Config::Row& row : sweep ? expand_sweep(config, base, *sweep) : std::vector{base}) {
      if (!labels.insert(row.label).second)
        items[i].fail(fmt::format("two rows have the label \"{}\"", row.label));
      config.rows.push_back(std::move(row));
    }
  }
}

std::size_t read_baseline(const Config& config, const JsonNode& node) {
  const std::string wanted = node.string();
  std::vector<std::string> labels;
  for (const Config::Row& row : config.rows) labels.push_back(row.label);
  auto match = std::ranges::find(labels, wanted);
  if (match == labels.end()) match = std::ranges::find(labels, lower(wanted), lower);
  if (match == labels.end())
    node.fail(fmt::format("no row has the label \"{}\"; {}", wanted, suggest(wanted, labels)));
  return match - labels.begin();
}

Config::Reference read_reference(const JsonNode& node, int frames) {
  format::allow_only(node, format::reference::kAll);
  Config::Reference reference;
  if (const auto samples = format::reference::kSamples.in(node)) {
    TechniqueSpec spec("reference");
    set_param(spec, "samples", *samples);
    reference.samples = std::get<int>(spec.value("samples"));
  }
  format::span::kEvery.read(node, reference.every);
  if (const auto first = format::span::kFirst.in(node)) reference.first = first->integer(0, frames - 1);
  return reference;
}

std::vector<int> read_frames(const JsonNode& node, int frames) {
  std::set<int> chosen;
  if (node.is_array()) {
    for (const JsonNode& frame : non_empty(node)) chosen.insert(frame.integer(0, frames - 1));
    return {chosen.begin(), chosen.end()};
  }
  using namespace format::span;
  format::allow_only(node, kAll);
  const int first = kFirst.in(node) ? kFirst.of(node).integer(0, frames - 1) : 0;
  const int last = kLast.in(node) ? kLast.of(node).integer(first, frames - 1) : frames - 1;
  const int every = kEvery.in(node).value_or(1);
  for (int frame = first; frame <= last; frame += every) chosen.insert(frame);
  return {chosen.begin(), chosen.end()};
}

Config::Save read_save(const JsonNode& node, const Config& config) {
  using namespace format::save;
  format::allow_only(node, kAll);
  Config::Save save;
  kVideo.read(node, save.video);
  for (int frame = save.video ? 0 : config.frames - 1; frame < config.frames; ++frame)
    save.frames.push_back(frame);
  if (const auto frames = kFrames.in(node)) save.frames = read_frames(*frames, config.frames);
  kErrors.read(node, save.errors);
  if (save.errors && !config.reference) node.at(kErrors.name).fail("error maps need a \"reference\"");
  const auto views = kViews.in(node);
  if (!views) return save;
  std::set<std::string> known;
  for (const Config::Row& row : config.rows) {
    for (const ViewInfo& view : row.spec.views()) known.insert(view.name);
  }
  const std::vector<std::string> names(known.begin(), known.end());
  save.views.clear();
  for (const JsonNode& view : views->items()) save.views.push_back(names[view.choice(names)]);
  return save;
}

}  // namespace

void Config::level_rows() {
  if (std::ranges::all_of(rows, [](const Row& row) { return row.spec.lod_name().empty(); })) return;
  for (Row& row : rows) {
    if (row.spec.lod_name().empty()) row.spec = row.spec.with(row.spec.shadow_name(), "lod_discrete");
  }
}

int Config::sheet_frame() const {
  return reference ? frames - 1 - (frames - 1 - reference->first) % reference->every : frames - 1;
}

fs::path find_scene_at(const JsonNode& item, const std::vector<fs::path>& asset_dirs) {
  const std::string input = item.path().string();
  return at_place(item, [&] { return find_scene(input, asset_dirs, item.file().parent_path()); });
}

Config read_config(const JsonNode& root, const std::vector<fs::path>& asset_dirs) {
  using namespace format::config;
  kVersion.in(root);
  if (root.find("camera"))
    root.fail("this is a scene, not an experiment config; give it to \"shadowlab compare\"");
  format::allow_only(root, kAll);
  Config config{.file = root.file(), .asset_dirs = asset_dirs};
  format::kDescription.in(root);
  kStart.read(root, config.start);
  read_scenes(config, kScenes.of(root));
  read_rows(config, kTechniques.of(root));
  config.level_rows();
  if (const auto node = kBaseline.in(root)) config.baseline = read_baseline(config, *node);
  kSize.read(root, config.size);
  kLeadIn.read(root, config.lead_in);
  kFrames.read(root, config.frames);
  kWarmup.read(root, config.warmup);
  kRepeats.read(root, config.repeats);
  if (const auto node = kReference.in(root)) config.reference = read_reference(*node, config.frames);
  if (const auto node = kSweep.in(root)) sweep_scenes(config, *node);
  if (const auto node = kSave.in(root)) config.save = read_save(*node, config);
  kPixelAges.read(root, config.pixel_ages);
  kShadowsOnly.read(root, config.shadows_only);
  return config;
}

Config load_config(const std::string& input, const std::vector<fs::path>& asset_dirs) {
  const fs::path builtin = data_dir() / "configs" / (input + ".json");
  return read_config(JsonNode::load(!is_file(input) && is_file(builtin) ? builtin : fs::path(input)),
                     asset_dirs);
}

std::string digest_of(const Config::SceneEntry& entry, const Scene& scene) {
  std::set<std::string> hashes;
  for (const fs::path& file : scene.files) hashes.insert(file.filename().string() + sha256(read_file(file)));
  if (const Json changes = changes_of(entry); !changes.empty()) hashes.insert(changes.dump());
  return sha256(join({hashes.begin(), hashes.end()}, "/"));
}

Inputs check_inputs(const Config& config) {
  std::vector<std::string> digests;
  std::set<fs::path> files;
  std::set<std::pair<std::size_t, std::size_t>> skipped;
  SceneLoader loader(config);
  if (!config.file.empty()) files.insert(fs::weakly_canonical(config.file));
  for (const Config::SceneEntry& entry : config.scenes) {
    const Scene scene = loader.load(entry);
    for (std::size_t row = 0; row < config.rows.size(); ++row) {
      const TechniqueSpec& spec = config.rows[row].spec;
      if (!config.skips_unsupported) spec.require_support(scene);
      if (!spec.supports(scene) || (!entry.rows.empty() && std::ranges::count(entry.rows, row) == 0))
        skipped.emplace(digests.size(), row);
    }
    files.insert(scene.files.begin(), scene.files.end());
    digests.push_back(digest_of(entry, scene));
  }
  return {{files.begin(), files.end()}, digests, skipped};
}

Json to_json(const ParamValue& value) {
  return std::visit([](const auto& held) { return Json(held); }, value);
}

Json to_json(const Config& config) {
  Json json{{"version", format::kConfigVersion}};
  for (const Config::SceneEntry& scene : config.scene_sweep.empty() ? config.scenes : config.unswept_scenes) {
    Json entry = fs::weakly_canonical(scene.file);
    if (scene.shot || scene.has_hard_lights || scene.name != scene.file.stem()) {
      entry = {{"scene", entry}, {"name", scene.name}};
      entry.update(changes_of(scene));
    }
    json["scenes"].push_back(entry);
  }
  for (const auto& [label, spec] : config.rows) {
    Json params = Json::object();
    for (const ParamInfo& param : spec.info().params) params[param.name] = to_json(spec.value(param.name));
    json["techniques"].push_back({{"name", spec.info().name}, {"label", label}, {"params", params}});
  }
  json["baseline"] = config.rows[config.baseline].label;
  json["size"] = {config.size.x, config.size.y};
  json["start"] = config.start;
  json["lead_in"] = config.lead_in;
  json["frames"] = config.frames;
  json["warmup"] = config.warmup;
  json["repeats"] = config.repeats;
  if (const auto& reference = config.reference) {
    json["reference"] = {
        {"samples", reference->samples}, {"every", reference->every}, {"first", reference->first}};
  }
  for (const auto& [key, values] : config.scene_sweep) json["sweep"][key] = values.raw();
  if (const Config::Save& save = config.save; !save.frames.empty()) {
    json["save"] = {
        {"frames", save.frames}, {"views", save.views}, {"errors", save.errors}, {"video", save.video}};
  }
  if (config.pixel_ages) json["pixel_ages"] = true;
  if (config.shadows_only) json["shadows_only"] = true;
  return json;
}

}  // namespace shadowlab
