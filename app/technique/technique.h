// What a shadow technique implements, and how it makes itself known.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "gpu/params.h"
#include "technique/frame.h"

// Only installed headers have it.
#if __has_include(<shadowlab_plugin_stamp.h>)
#include <shadowlab_plugin_stamp.h>
#endif

namespace shadowlab {

class LodTechnique;

// The renderer makes one instance for each light, and new ones when the image size, the scene or a
// parameter changes. Unless it is temporal, it may draw twice in a frame, on different G-buffers.
// So an instance's parameters and size are fixed, and its state is its own.
class Technique {
 public:
  virtual ~Technique() = default;

  // Writes every pixel of `visibility`, as glsl/common/visibility.glsl describes.
  virtual void render(const Frame& frame, const gl::Texture& visibility) = 0;

  // Draws one of the declared debug views of the frame just rendered, as sRGB colour. Not timed.
  virtual void draw_view(const std::string& /*name*/, const Frame& /*frame*/, const gl::Texture& /*color*/) {}
};

struct ViewInfo {
  std::string name;
  std::string help;
};

// The lights that a shadow map of one layer can serve.
inline const std::vector<LightType> kProjectedLights{LightType::kSpot, LightType::kRect, LightType::kDisk,
                                                     LightType::kDirectional};

inline const std::vector<LightType> kAllLights{LightType::kSpot, LightType::kRect, LightType::kDisk,
                                               LightType::kDirectional, LightType::kPoint};

struct TechniqueInfo {
  std::string name;
  std::string summary;
  std::string citation;
  std::vector<LightType> lights = kProjectedLights;
  bool temporal = false;  // Whether a frame depends on those before it.
  std::vector<ViewInfo> views;
  // For a technique that is temporal only with some parameters. It is given those that the user set.
  std::function<bool(const ParamValues&)> temporal_with;
  // Those that `bench` ranks it in: "soft" for area lights, "hard" for lights with no extent.
  std::vector<std::string> leagues{"soft", "hard"};

  // Registration fills in the rest.
  std::filesystem::path plugin;  // Empty if it is built in.
  std::vector<ParamInfo> params;
  std::function<std::unique_ptr<Technique>(const ParamValues&, ivec2 size)> create;
  // A LOD technique has this instead, and a pair joined by "+" has both.
  std::function<std::unique_ptr<LodTechnique>(const ParamValues&, ivec2 size)> create_lod;

  const ParamInfo* find_param(const std::string& param_name) const;
};

// Throws Error if the name is taken, or is not lower-case letters, digits and _.
void register_technique(TechniqueInfo info);

// One constant of this type in a technique's file registers it. T is a Technique or a LodTechnique. It needs
// a struct `Params` with `void declare(ParamList&)`, and a constructor from (Params) or from (Params, ivec2
// size).
template <class T>
struct Registration {
  explicit Registration(TechniqueInfo info) {
    ParamList defaults;
    typename T::Params{}.declare(defaults);
    info.params = defaults.declared();
    const auto create = [](const ParamValues& values, ivec2 size) {
      typename T::Params params;
      ParamList list(values);
      params.declare(list);
      if constexpr (std::is_constructible_v<T, typename T::Params, ivec2>) {
        return std::make_unique<T>(params, size);
      } else {
        return std::make_unique<T>(params);
      }
    };
    if constexpr (std::is_base_of_v<LodTechnique, T>) {
      info.create_lod = create;
      info.lights = kAllLights;
      info.leagues.clear();
    } else {
      info.create = create;
    }
    register_technique(std::move(info));
  }
};

}  // namespace shadowlab
