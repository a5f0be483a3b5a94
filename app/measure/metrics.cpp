#include "measure/metrics.h"

#include <array>

namespace shadowlab {
namespace {

// Bilinear, at pixel (x, y) plus `motion`. kUnscored if a pixel with any weight is outside or unscored.
template <class Pixel, class Value>
float resample(const Image<Pixel>& image, int x, int y, vec2 motion, Value value_of) {
  const vec2 whole = glm::floor(motion);
  const vec2 t = motion - whole;
  float sum = 0;
  for (const ivec2 corner : {ivec2(0, 0), ivec2(1, 0), ivec2(0, 1), ivec2(1, 1)}) {
    const float weight = (corner.x != 0 ? t.x : 1 - t.x) * (corner.y != 0 ? t.y : 1 - t.y);
    if (weight == 0) continue;
    const ivec2 pixel = ivec2(x, y) + ivec2(whole) + corner;
    if (!image.contains(pixel)) return kUnscored;
    sum += weight * value_of(image.at(pixel.x, pixel.y));
  }
  return sum;
}

}  // namespace

double mean_of(const Image<float>& image) {
  Mean mean;
  for (const float value : image.pixels) mean.add(value);
  return mean.value().value_or(0);
}

Image<float> unshadowed_light(const Image<SurfaceSample>& surfaces, const Camera& camera,
                              const Light& light) {
  const dmat4 to_world = camera.to_world();
  return map_pixels(surfaces, [&](const SurfaceSample& surface) {
    if (!surface.exists()) return 0.0F;
    return static_cast<float>(light.unshadowed_light(transform_point(to_world, surface.view_position),
                                                     dmat3(to_world) * dvec3(surface.view_normal)));
  });
}

Image<float> mask_unreachable(Image<float> visibility, const Image<float>& unshadowed) {
  for (std::size_t i = 0; i < visibility.pixels.size(); ++i) {
    if (!(unshadowed.pixels[i] > 0)) visibility.pixels[i] = kUnscored;
  }
  return visibility;
}

Image<float> mask_unreachable(Image<float> visibility, const Image<SurfaceSample>& surfaces,
                              const Camera& camera, const Light& light) {
  return mask_unreachable(std::move(visibility), unshadowed_light(surfaces, camera, light));
}

Image<float> error_image(const Image<float>& test, const Image<float>& masked_truth) {
  Image<float> error = masked_truth;
  for (std::size_t i = 0; i < error.pixels.size(); ++i) {
    if (error.pixels[i] != kUnscored) error.pixels[i] = test.pixels[i] - error.pixels[i];
  }
  return error;
}

void add_squared_errors(Mean& mean, const Image<float>& error) {
  for (const double value : error.pixels) {
    if (value != kUnscored) mean.add(value * value);
  }
}

void add_squared_errors(Mean& mean, const Image<float>& error, const Image<float>& weights) {
  for (std::size_t i = 0; i < error.pixels.size(); ++i) {
    const double value = error.pixels[i];
    if (value != kUnscored) mean.add(value * value, weights.pixels[i]);
  }
}

Image<vec2> track_motion(const Image<SurfaceSample>& now, const Image<SurfaceSample>& before) {
  // 1 / depth is linear across a plane on screen, so the test holds at any angle.
  constexpr float kDepthTolerance = 0.005F;
  const auto inverse_depth = [](const SurfaceSample& s) {
    return s.exists() ? 1 / s.view_position.z : kUnscored;
  };
  Image<vec2> motion(now.size, vec2(kUnscored));
  for (int y = 0; y < now.size.y; ++y) {
    for (int x = 0; x < now.size.x; ++x) {
      const SurfaceSample& surface = now.at(x, y);
      if (!surface.exists()) continue;
      const float ratio = surface.previous_depth * resample(before, x, y, surface.motion, inverse_depth);
      if (std::abs(ratio - 1) < kDepthTolerance) motion.at(x, y) = surface.motion;
    }
  }
  return motion;
}

std::optional<double> mean_motion(const Image<SurfaceSample>& surfaces) {
  // A point that was beside the camera has a projection without bounds, and one behind it has none.
  const float most = glm::length(vec2(surfaces.size));
  Mean mean;
  for (const SurfaceSample& surface : surfaces.pixels) {
    if (surface.exists())
      mean.add(surface.previous_depth > 0 ? std::fmin(glm::length(surface.motion), most) : most);
  }
  return mean.value();
}

void add_flicker(Mean& mean, const Image<float>& error, const Image<float>& previous_error,
                 const Image<vec2>& motion) {
  for (int y = 0; y < error.size.y; ++y) {
    for (int x = 0; x < error.size.x; ++x) {
      if (error.at(x, y) == kUnscored || motion.at(x, y).x == kUnscored) continue;
      const float before = resample(previous_error, x, y, motion.at(x, y), [](float value) { return value; });
      if (before != kUnscored) mean.add(std::abs(error.at(x, y) - before));
    }
  }
}

double share_of_wrong_pixels(const ColorImage& test, const ColorImage& truth) {
  constexpr int kMostDifference = 30;
  Mean wrong;
  for (std::size_t i = 0; i < test.pixels.size(); ++i) {
    const ivec4 difference = glm::abs(ivec4(test.pixels[i]) - ivec4(truth.pixels[i]));
    wrong.add(std::max({difference.r, difference.g, difference.b}) > kMostDifference ? 1 : 0);
  }
  return wrong.value().value_or(0);
}

u8vec4 heat_color(float t) {
  static const std::array<vec3, 5> kStops{vec3(0, 0, 0.02), vec3(0.32, 0.07, 0.48), vec3(0.72, 0.21, 0.47),
                                          vec3(0.98, 0.53, 0.38), vec3(0.99, 0.99, 0.75)};
  const float position = 4 * std::fmax(std::fmin(t, 1.0F), 0.0F);  // A NaN shows as the worst.
  const int stop = std::min(static_cast<int>(position), 3);
  return to_bytes(vec4(glm::mix(kStops[stop], kStops[stop + 1], position - static_cast<float>(stop)), 1));
}

ColorImage error_picture(const Image<float>& error, float full_scale) {
  return map_pixels(error, [&](float value) {
    return value == kUnscored ? u8vec4(44, 46, 52, 255) : heat_color(std::abs(value) / full_scale);
  });
}

ColorImage visibility_picture(const Image<float>& visibility) {
  ColorImage picture = error_picture(visibility, 1);  // For its colour of unscored pixels.
  for (std::size_t i = 0; i < picture.pixels.size(); ++i) {
    if (visibility.pixels[i] != kUnscored)
      picture.pixels[i] = to_bytes(vec4(vec3(0.92F * visibility.pixels[i]), 1));
  }
  return picture;
}

}  // namespace shadowlab
