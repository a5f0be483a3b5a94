// A light at one moment.
#pragma once

#include <string>
#include <vector>

#include "scene/camera.h"

namespace shadowlab {

enum class LightType { kSpot, kRect, kDisk, kDirectional, kPoint };

// In the order of LightType.
const std::vector<std::string>& light_type_names();
const std::string& name_of(LightType type);

// Of a cone's angle; the light fades over the rest.
constexpr double kFullyLitShare = 0.8;

// Light space is that of Aim: the light lies in its xy plane and shines along z.
struct Light : Aim {
  LightType type = LightType::kSpot;
  double fov = 90;        // Degrees: the full angle of the cone of a spot, rect or disk light.
  dvec2 size{1};          // rect: full edges, along x and y.
  double radius = 0;      // disk and point.
  double angle = 0;       // directional: angular diameter in degrees.
  dvec3 color{1};         // Linear.
  double intensity = 1;   // 1 makes a white surface white when it faces the light from the target.
  double widest_fov = 0;  // That any of the scene's keys gives it.

  bool has_cone() const { return type != LightType::kDirectional && type != LightType::kPoint; }
  // One window gives the middle of such a cone too few texels, so its shadow map is five faces of a cube.
  bool has_wide_cone() const {
    constexpr double kWidestFlat = 150;
    return has_cone() && widest_fov > kWidestFlat;
  }
  // Half the light's extent along x and y: lengths, or slopes for a directional light.
  dvec2 half_extent() const;
  // Takes the unit square evenly onto the light, as an offset from its centre like half_extent().
  dvec2 sample(const dvec2& unit) const;
  // False if it is black or has no intensity.
  bool shines() const { return color * intensity != dvec3(0); }
  // Whether it gives a surface any light: it shines, a part of it is above the surface's horizon, and the
  // surface is inside its cone.
  bool reaches(const dvec3& world_point, const dvec3& world_normal) const;
  // The luminance that a white surface would get from it at a visibility of 1, as glsl/core/shading.frag has
  // it.
  double unshadowed_light(const dvec3& world_point, const dvec3& world_normal) const;
  // What a surface that faces it gets one unit away, or from a sun, anywhere.
  double strength() const;
  // Whether the two cast the same shadows on the same surfaces, however they are written: a sun's position, a
  // point light's target and a round light's `up` have no say.
  bool same_shadows(const Light& other) const;
  // Takes the fields of a light with the same shadows, and shines as before. All that was fitted to that one
  // then holds to the last bit.
  void aim_as(const Light& other);
};

}  // namespace shadowlab
