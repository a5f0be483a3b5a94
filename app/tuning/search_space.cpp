#include "tuning/search_space.h"

#include <algorithm>

#include "base/error.h"

namespace shadowlab {

SearchSpace::SearchSpace(TechniqueSpec fixed) : fixed_(std::move(fixed)) {
  const ParamValues held = fixed_.values();
  for (const ParamInfo& param : fixed_.info().params) {
    if (param.search.size() < 2 || held.contains(param.name)) continue;
    params_.push_back(&param);
    axes_.push_back({static_cast<int>(param.search.size()), param.choices.empty(), param.is_effort});
  }
}

TechniqueSpec SearchSpace::spec_of(const Setting& setting) const {
  TechniqueSpec spec = fixed_;
  for (std::size_t i = 0; i < params_.size(); ++i) {
    const ParamValue& value = params_[i]->search[setting[i]];
    if (value != params_[i]->default_value) spec.set(params_[i]->name, to_text(value));
  }
  return spec;
}

bool SearchSpace::has(const TechniqueSpec& spec) const {
  return std::ranges::all_of(params_, [&](const ParamInfo* param) {
    return std::ranges::count(param->search, spec.value(param->name)) > 0;
  });
}

Setting SearchSpace::setting_of(const TechniqueSpec& spec) const {
  Setting setting;
  for (const ParamInfo* param : params_) {
    const auto value = std::ranges::find(param->search, spec.value(param->name));
    if (value == param->search.end())
      throw InputError("{}: that {} is not searched", spec.text(), param->name);
    setting.push_back(static_cast<int>(value - param->search.begin()));
  }
  return setting;
}

}  // namespace shadowlab
