// Errors of visibility against the reference.
#pragma once

#include <cmath>
#include <optional>

#include "base/image.h"
#include "scene/scene.h"
#include "scene/surface_sample.h"

namespace shadowlab {

// Marks a pixel that is not scored, in an image of true visibility, of errors or of motion.
constexpr float kUnscored = std::numeric_limits<float>::infinity();
constexpr float kSavedAsUnscored = -1;  // In a file.

// A mean that can be pooled over several images; it has no value until something is added.
class Mean {
 public:
  void add(double value, double weight = 1) {
    sum_ += weight * value;
    count_ += weight;
  }
  std::optional<double> value() const { return count_ > 0 ? std::optional(sum_ / count_) : std::nullopt; }
  std::optional<double> root() const {
    return count_ > 0 ? std::optional(std::sqrt(*value())) : std::nullopt;
  }

 private:
  double sum_ = 0;
  double count_ = 0;
};

double mean_of(const Image<float>& image);

// Light::unshadowed_light() of each pixel; 0 where there is no surface.
Image<float> unshadowed_light(const Image<SurfaceSample>& surfaces, const Camera& camera, const Light& light);

// `visibility`, with kUnscored wherever that is 0.
Image<float> mask_unreachable(Image<float> visibility, const Image<float>& unshadowed);
// `visibility`, with kUnscored wherever there is no surface that the light can reach.
Image<float> mask_unreachable(Image<float> visibility, const Image<SurfaceSample>& surfaces,
                              const Camera& camera, const Light& light);

// test - truth.
Image<float> error_image(const Image<float>& test, const Image<float>& masked_truth);

void add_squared_errors(Mean& mean, const Image<float>& error);
void add_squared_errors(Mean& mean, const Image<float>& error, const Image<float>& weights);

// Each pixel's motion to the previous frame; kUnscored where its surface point was not visible then.
Image<vec2> track_motion(const Image<SurfaceSample>& now, const Image<SurfaceSample>& before);

// The mean distance in pixels from a surface point to where it was a frame ago; none if there is no surface.
std::optional<double> mean_motion(const Image<SurfaceSample>& surfaces);

// Adds |error now - the same surface point's error a frame ago|, where both are scored.
void add_flicker(Mean& mean, const Image<float>& error, const Image<float>& previous_error,
                 const Image<vec2>& motion);

// The share of the pixels that differ by more than 30/255 in any channel: the measure of Scherzer's thesis.
double share_of_wrong_pixels(const ColorImage& test, const ColorImage& truth);

// Black through purple, red and orange to pale yellow, for t in [0, 1].
u8vec4 heat_color(float t);

// The magnitude of the error, with `full_scale` at the top of the ramp. Unscored pixels are grey.
ColorImage error_picture(const Image<float>& error, float full_scale);

constexpr float kFullScaleError = 0.5F;  // Of the error maps.

// Of the truth: grey, but for the pixels that are not scored.
ColorImage visibility_picture(const Image<float>& visibility);

}  // namespace shadowlab
