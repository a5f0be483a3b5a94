// Traced images on disk, by the hash of everything that decides them.
#pragma once

#include <functional>
#include <string>

#include "base/image.h"
#include "scene/scene.h"
#include "scene/surface_sample.h"

namespace shadowlab {

// Of the tracer's code, the triangles and their masks, the camera, the surfaces, the light and `settings`.
// No name or date has a part in it.
std::string trace_key(const Snapshot& snapshot, const Image<SurfaceSample>& surfaces, const Light& light,
                      const std::string& settings);

// $SHADOWLAB_CACHE, or shadowlab in the user's cache folder. Empty if there is none, or it is "off".
fs::path cache_folder();

constexpr std::uintmax_t kCacheBytes = std::uintmax_t{1} << 30;

// The stored image, or else that of `trace`, which is then stored. Beyond `most_bytes`, those unused for
// longest go. A damaged entry or a folder that cannot be written costs only time.
Image<float> cached_trace(const fs::path& folder, const std::string& key, ivec2 size,
                          const std::function<Image<float>()>& trace,
                          std::uintmax_t most_bytes = kCacheBytes);

}  // namespace shadowlab
