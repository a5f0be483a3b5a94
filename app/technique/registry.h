// Looking techniques up, and choosing one with its parameters.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "scene/scene.h"
#include "technique/lod_technique.h"

namespace shadowlab {

// Sorted by name.
std::vector<const TechniqueInfo*> all_techniques();

// Those that `action` makes, held back from the registry: a library's static constructors must not throw.
std::vector<TechniqueInfo> collect_registrations(const std::function<void()>& action);

// A technique and the parameter values that the user gave. Its functions throw InputError with the
// cause; the caller adds the place.
class TechniqueSpec {
 public:
  // In any letter case. A shadow technique and a LOD technique may be joined by "+"; the pair has the
  // parameters and views of both.
  explicit TechniqueSpec(std::string_view name);
  // From "name" or "name:key=value,key=value", or two of those joined by "+".
  static TechniqueSpec parse(std::string_view text);

  const TechniqueInfo& info() const { return *info_; }
  // The names of its halves; empty if it lacks that one.
  std::string shadow_name() const;
  std::string lod_name() const;
  // With these halves. One that stays keeps the values that were given.
  TechniqueSpec with(const std::string& shadow, const std::string& lod) const;
  const ParamValues& given() const { return given_; }
  const ParamInfo& param(std::string_view name) const;
  void set(std::string_view name, std::string_view text);
  void unset(std::string_view name) { given_.erase(param(name).name); }
  // The given values, and for the other parameters, those of the preset that they name.
  ParamValues values() const;
  // One of those, or else the default.
  ParamValue value(std::string_view name) const;
  // In the form that parse() reads.
  std::string text() const;

  bool supports(const Scene& scene) const;
  void require_support(const Scene& scene) const;
  // The technique's debug views, after those that every technique has.
  std::vector<ViewInfo> views() const;
  // Whether a frame depends on those before it.
  bool temporal() const {
    return info_->temporal || (info_->temporal_with && info_->temporal_with(values()));
  }
  void require_view(const std::string& name) const;
  // Whether it has the parameter of this key=value, and for a choice, that one.
  bool accepts(const std::string& setting) const;

  bool operator==(const TechniqueSpec&) const = default;

 private:
  const TechniqueInfo* info_;
  ParamValues given_;
};

}  // namespace shadowlab
