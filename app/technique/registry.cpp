#include "technique/registry.h"

#include <algorithm>

#include "base/error.h"
#include "base/text.h"
#include "technique/core_views.h"
#include "technique/leagues.h"
#include "technique/presets.h"

namespace shadowlab {
namespace {

std::map<std::string, TechniqueInfo>& registry() {
  static std::map<std::string, TechniqueInfo> techniques;
  return techniques;
}

std::optional<std::vector<TechniqueInfo>>& held_back() {
  static std::optional<std::vector<TechniqueInfo>> techniques;
  return techniques;
}

// SPECs are read in lower case, and give other signs a meaning.
void require_typable(const std::string& name) {
  if (name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_") != std::string::npos || name.empty() ||
      name.front() <= '9') {
    throw Error("\"{}\" cannot be a name; use lower-case letters, digits and _, and no digit first", name);
  }
}

template <class Items>
std::vector<std::string> names_of(const Items& items) {
  std::vector<std::string> names;
  names.reserve(items.size());
  for (const auto& item : items) names.push_back(item.name);
  return names;
}

const TechniqueInfo& find_technique(std::string_view name) {
  const auto entry = registry().find(lower(trim(name)));
  if (entry != registry().end()) return entry->second;
  std::vector<std::string> names;
  for (const auto& [known, info] : registry()) names.push_back(known);
  const std::string advice = suggest(name, names);
  throw InputError("unknown technique \"{}\"; {}{}", name, advice,
                   advice.ends_with('?') ? "" : ". A plug-in's needs --plugin FILE.so");
}

const TechniqueInfo& join_techniques(const TechniqueInfo& shadow, const TechniqueInfo& lod) {
  static std::map<std::string, TechniqueInfo> pairs;
  if (!shadow.create || !lod.create_lod) {
    throw InputError("{} and {} are of one kind; \"+\" joins a shadow technique and a LOD technique",
                     shadow.name, lod.name);
  }
  TechniqueInfo pair = shadow;
  pair.name.append("+").append(lod.name);
  pair.create_lod = lod.create_lod;
  pair.views.insert(pair.views.end(), lod.views.begin(), lod.views.end());
  for (const ParamInfo& param : lod.params) {
    if (shadow.find_param(param.name) != nullptr)
      throw InputError("{} and {} cannot be joined: both have a parameter \"{}\"", shadow.name, lod.name,
                       param.name);
  }
  pair.params.insert(pair.params.end(), lod.params.begin(), lod.params.end());
  return pairs.try_emplace(pair.name, pair).first->second;
}

// At each "+" but the sign of a number or of its exponent.
std::vector<std::string> split_pair(std::string_view text) {
  std::vector<std::string> halves;
  for (const std::string& piece : split(text, '+')) {
    const bool is_sign = !halves.empty() && halves.back().find('=') != std::string::npos &&
                         piece.find_first_of("0123456789.") == 0;
    if (is_sign) {
      halves.back().append("+").append(piece);
    } else {
      halves.push_back(piece);
    }
  }
  return halves;
}

}  // namespace

void register_technique(TechniqueInfo info) {
  if (held_back()) return held_back()->push_back(std::move(info));
  const std::string name = info.name;
  require_typable(name);
  for (const ParamInfo& param : info.params) {
    require_typable(param.name);
    if (info.find_param(param.name) != &param) throw Error("{} declares \"{}\" twice", name, param.name);
    for (const ParamValue& value : param.search) param.parse(to_text(value));  // It throws if out of range.
  }
  for (std::string& league : info.leagues) league = find_league(league).name;
  add_preset_param(info);
  if (!registry().emplace(name, std::move(info)).second) throw Error("two techniques are named \"{}\"", name);
}

std::vector<TechniqueInfo> collect_registrations(const std::function<void()>& action) {
  held_back().emplace();
  try {
    action();
  } catch (...) {
    held_back().reset();
    throw;
  }
  return *std::exchange(held_back(), std::nullopt);
}

const ParamInfo* TechniqueInfo::find_param(const std::string& param_name) const {
  const auto param = std::ranges::find(params, param_name, &ParamInfo::name);
  return param == params.end() ? nullptr : &*param;
}

std::vector<const TechniqueInfo*> all_techniques() {
  std::vector<const TechniqueInfo*> techniques;
  for (const auto& [name, info] : registry()) techniques.push_back(&info);
  return techniques;
}

TechniqueSpec::TechniqueSpec(std::string_view name) {
  const std::vector<std::string> names = split(name, '+');
  if (names.size() > 2) throw InputError("\"+\" joins two techniques, not {}", names.size());
  const TechniqueInfo& first = find_technique(names.front());
  const TechniqueInfo& last = find_technique(names.back());
  info_ = names.size() == 1 ? &first
          : first.create    ? &join_techniques(first, last)
                            : &join_techniques(last, first);
}

std::string TechniqueSpec::shadow_name() const {
  return info_->create ? split(info_->name, '+').front() : "";
}

std::string TechniqueSpec::lod_name() const {
  return info_->create_lod ? split(info_->name, '+').back() : "";
}

TechniqueSpec TechniqueSpec::with(const std::string& shadow, const std::string& lod) const {
  TechniqueSpec other(shadow.empty() || lod.empty() ? shadow + lod : shadow + "+" + lod);
  for (const std::string& half : {shadow, lod}) {
    if (half.empty() || (half != shadow_name() && half != lod_name())) continue;
    for (const auto& given : given_) {
      if (find_technique(half).find_param(given.first) != nullptr) other.given_.insert(given);
    }
  }
  return other;
}

TechniqueSpec TechniqueSpec::parse(std::string_view text) {
  std::vector<std::string> names;
  std::string settings;
  for (const std::string& half : split_pair(text)) {
    names.push_back(half.substr(0, half.find(':')));
    if (names.back() != half) settings.append(",").append(half, names.back().size() + 1);
  }
  TechniqueSpec spec(join(names, "+"));
  for (const std::string& setting : split(settings, ',')) {
    if (trim(setting).empty()) continue;
    const std::vector<std::string> sides = split(setting, '=');
    if (sides.size() != 2) throw InputError("expected key=value, found \"{}\"", setting);
    const std::string& name = spec.param(sides[0]).name;
    if (spec.given_.contains(name)) throw InputError("{} is given twice", name);
    spec.set(name, sides[1]);
  }
  return spec;
}

const ParamInfo& TechniqueSpec::param(std::string_view name) const {
  const ParamInfo* found = info_->find_param(lower(trim(name)));
  if (found == nullptr) {
    throw InputError("{} has no parameter \"{}\"; {}", info_->name, name,
                     suggest(name, names_of(info_->params)));
  }
  return *found;
}

void TechniqueSpec::set(std::string_view name, std::string_view text) {
  const ParamInfo& info = param(name);
  given_.insert_or_assign(info.name, info.parse(text));
  if (info.name == "preset") values();  // A fault in their file shows now.
}

ParamValues TechniqueSpec::values() const {
  ParamValues all = given_;
  all.merge(preset_values(*info_, given_));
  return all;
}

ParamValue TechniqueSpec::value(std::string_view name) const {
  const ParamInfo& info = param(name);
  return values().try_emplace(info.name, info.default_value).first->second;
}

std::string TechniqueSpec::text() const {
  std::vector<std::string> settings;
  for (const auto& [name, value] : given_) settings.push_back(name + "=" + to_text(value));
  return settings.empty() ? info_->name : info_->name + ":" + join(settings, ",");
}

bool TechniqueSpec::supports(const Scene& scene) const {
  return std::ranges::all_of(scene.lights, [&](const SceneLight& light) {
    return std::ranges::find(info_->lights, light.type) != info_->lights.end();
  });
}

void TechniqueSpec::require_support(const Scene& scene) const {
  for (std::size_t i = 0; i < scene.lights.size(); ++i) {
    if (std::ranges::find(info_->lights, scene.lights[i].type) == info_->lights.end()) {
      throw InputError("{}: lights[{}]: {} does not handle {} lights", scene.file.string(), i, info_->name,
                       name_of(scene.lights[i].type));
    }
  }
}

std::vector<ViewInfo> TechniqueSpec::views() const {
  std::vector<ViewInfo> views = core_views();
  if (info_->find_param("map_fit") == nullptr) {  // It does not use the core's shadow map.
    std::erase_if(views,
                  [](const ViewInfo& view) { return view.name == "shadow_map" || view.name == "cascades"; });
  }
  if (info_->find_param("page_density") == nullptr)
    std::erase_if(views, [](const ViewInfo& view) { return view.name == "pages"; });
  if (!info_->create_lod)
    std::erase_if(views, [](const ViewInfo& view) { return view.name.starts_with("lod_"); });
  views.insert(views.end(), info_->views.begin(), info_->views.end());
  return views;
}

bool TechniqueSpec::accepts(const std::string& setting) const {
  const std::vector<std::string> sides = split(setting, '=');
  const ParamInfo* known = info_->find_param(sides.front());
  return known != nullptr && (known->choices.empty() || std::ranges::count(known->choices, sides.back()) > 0);
}

void TechniqueSpec::require_view(const std::string& name) const {
  const std::vector<std::string> names = names_of(views());
  if (std::ranges::find(names, name) == names.end()) {
    throw InputError("{} has no view \"{}\"; {}", info_->name, name, suggest(name, names));
  }
}

}  // namespace shadowlab
