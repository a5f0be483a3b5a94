// The settings of a technique that `tune` may try.
#pragma once

#include <vector>

#include "technique/registry.h"

namespace shadowlab {

// For each axis of a search, the index of its value.
using Setting = std::vector<int>;

struct Axis {
  int size = 0;
  bool is_ordered = false;  // Whether neighbouring values are alike, as numbers are and choices are not.
  bool is_effort = false;
};

// An axis for each parameter whose declaration has values to search, but for those that `fixed` gives or
// takes from a preset.
class SearchSpace {
 public:
  explicit SearchSpace(TechniqueSpec fixed);

  const std::vector<Axis>& axes() const { return axes_; }
  Setting defaults() const { return setting_of(fixed_); }
  // It names only the values that differ from their defaults.
  TechniqueSpec spec_of(const Setting& setting) const;
  // Whether each of its values of a searched parameter is one that is tried.
  bool has(const TechniqueSpec& spec) const;
  // Throws InputError if it has a value that is not searched.
  Setting setting_of(const TechniqueSpec& spec) const;

 private:
  TechniqueSpec fixed_;
  std::vector<const ParamInfo*> params_;
  std::vector<Axis> axes_;
};

}  // namespace shadowlab
