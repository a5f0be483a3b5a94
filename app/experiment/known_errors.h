// The error that each technique is known to have on one small scene, at its defaults and its presets. Another
// one means that a shader, a preset or the driver has changed what it draws.
#pragma once

#include "gpu/device.h"
#include "technique/registry.h"

namespace shadowlab {

struct KnownError {
  std::string setting;  // "default", or a preset.
  double rmse = 0;
  std::optional<double> on_record;

  // Within 10% plus 0.002, if there is a record.
  bool holds() const;
};

// Below a folder of shaders: an object with each setting's RMSE.
fs::path known_errors_file(const std::string& technique);

// None for a LOD technique.
std::vector<KnownError> measure_known_errors(Device& device, const TechniqueInfo& technique);

}  // namespace shadowlab
