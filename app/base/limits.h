// Bounds on input, well above real use. Past one, the input is refused before any work is done.
#pragma once

#include <cstddef>

namespace shadowlab::limits {

constexpr std::size_t kJsonBytes = std::size_t{32} << 20;
constexpr int kJsonNesting = 64;
constexpr std::size_t kJsonKeys = 4096;
constexpr std::size_t kJsonItems = 3'000'000;
constexpr std::size_t kIncludeNesting = 64;
constexpr std::size_t kAssetBytes = (std::size_t{2} << 30) - 1;  // Models and images.
constexpr std::size_t kExpandedBytes = std::size_t{4} << 30;     // A model's meshes and keys, once decoded.
constexpr std::size_t kXmlBytes = std::size_t{256} << 20;  // A Mitsuba scene with its includes and defaults.
constexpr int kImageEdge = 16384;                          // Pixels: images, textures and shadow maps.
constexpr int kObjects = 1'000'000;
constexpr int kLights = 8;
constexpr int kLevels = 8;  // Of a LOD chain.
constexpr int kFrames = 1'000'000;
constexpr int kRepeats = 1000;
constexpr std::size_t kSuiteScenes = 1000;
constexpr int kSweepRows = 100'000;
constexpr double kCoordinate = 1e12;  // The magnitude of any number in a scene.

}  // namespace shadowlab::limits
