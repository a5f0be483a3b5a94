// Shadow volumes. They are drawn against depths of their own: the G-buffer's points, just off their
// surfaces.
#include <algorithm>

#include "gpu/frame_state.h"
#include "techniques/shadow_volumes/volumes.h"

namespace shadowlab {
namespace {

// Whether a box's shadow lies wholly outside one of the planes.
bool shadow_misses(const Planes& planes, const Box& box, const dvec4& light) {
  return std::ranges::any_of(planes, [&](const dvec4& plane) {
    const double most =
        glm::dot(plane, dvec4(box.centre(), 1)) + glm::dot(glm::abs(dvec3(plane)), box.size()) / 2;
    return most < 0 && light.w * most <= glm::dot(plane, light);
  });
}

// Whether the way from a point to the light meets a box.
bool is_in_way(const Box& box, const dvec3& point, const dvec4& light) {
  const dvec3 way = dvec3(light) - light.w * point;
  double enters = 0;
  double leaves = light.w == 0 ? kInfinity : 1;
  for (int axis = 0; axis < 3; ++axis) {
    const double step = way[axis] != 0 ? way[axis] : 1e-100;
    const dvec2 ends = (dvec2(box.min[axis], box.max[axis]) - point[axis]) / step;
    enters = std::max(enters, std::min(ends.x, ends.y));
    leaves = std::min(leaves, std::max(ends.x, ends.y));
  }
  return enters <= leaves;
}

class ShadowVolumes final : public Technique {
 public:
  enum class Masks { kTraced, kSolid, kIgnored };
  enum class Counter { kFloat, kStencil };

  struct Params {
    bool z_pass = true;
    Masks masks = Masks::kTraced;
    bool grazing_rays = true;
    Counter counter = Counter::kFloat;
    RayParams rays;

    void declare(ParamList& list) {
      list.flag("z_pass", z_pass,
                "Count by z-pass, with no caps, for parts that cannot shadow the near plane. The rest use "
                "z-fail.")
          .search();
      list.choice(
          "masks", masks, {"traced", "solid", "ignored"},
          "Parts with an alpha mask, or that fade: a ray for each pixel behind their boxes, the shadow "
          "of their whole triangles, or none.");
      list.flag(
              "grazing_rays", grazing_rays,
              "A ray where the light's centre is below a surface's horizon and a part of it is not. Without "
              "it, such pixels are dark.")
          .search();
      list.choice("counter", counter, {"float", "stencil"},
                  "What counts the faces: a blended float, or the paper's stencil buffer, which is faster, "
                  "but lights a point "
                  "behind a multiple of 256 triangles.");
      rays.declare(list);
    }
  };

  ShadowVolumes(const Params& params, ivec2 size) : params_(params), counts_(size, true), grazed_(size) {
    if (params.counter == Counter::kFloat) sums_ = gl::Texture(size, GL_R32F);
  }

  void render(const Frame& frame, const gl::Texture& visibility) override {
    const Casters casters = sort_casters(frame);
    volumes_.begin(frame);
    const bool traces_grazed = params_.grazing_rays && frame.light().half_extent() != dvec2(0);
    Pass unblocked = pixel_pass(frame, "unblocked", "shadow_volumes/unblocked.frag");
    if (traces_grazed) unblocked.define("DEFERS_GRAZED").defer_discarded(grazed_);
    unblocked.draw_into(visibility);
    if (traces_grazed) trace(frame).only_deferred(grazed_).draw_into(visibility);

    count(frame, casters);
    // The depth of 0 that this leaves keeps those pixels out of the next count.
    darken(frame).draw_into(visibility);
    if (casters.traced.empty()) return;
    if (volumes_.draw_boxes(frame, volume_pass(frame, true), casters.traced, start_sums())) {
      mark_sums(frame);
      trace(frame).only_counted(counts_).draw_into(visibility);
    } else {
      trace(frame).depth_test(counts_.stencil(), GL_LESS, false).draw_into(visibility);
    }
  }

  void draw_view(const std::string& /*name*/, const Frame& frame, const gl::Texture& color) override {
    const Casters casters = sort_casters(frame);
    const vec4 black(0, 0, 0, 1);
    color.clear(GL_RGBA, GL_FLOAT, &black);
    for (const bool from_behind : {false, true}) {
      Pass pass = volume_pass(frame, "shadow_volumes/overdraw.frag");
      pass.set("u_color", from_behind ? vec4(4, 1, 1, 0) / 255.0F : vec4(1, 2, 4, 0) / 255.0F).additive();
      volumes_.draw(frame, pass, from_behind ? casters.z_fail : casters.z_pass, from_behind, {&color});
    }
  }

 private:
  struct Casters {
    std::vector<const Part*> z_pass;
    std::vector<const Part*> z_fail;
    std::vector<const Part*> traced;
  };

  Casters sort_casters(const Frame& frame) const {
    const Camera& camera = frame.scene().camera;
    const dvec2 extent = frame.viewport().half_extent(camera);
    const Planes view = frustum_planes(camera, extent, camera.near, camera.far);
    const dvec4 light = homogeneous(frame.light());
    const dvec3 clipped(near_reach(frame));  // Z-pass would miss the caps there.
    Casters casters;
    for (const Part& part : frame.scene().parts) {
      const bool has_holes = part.material->mask || part.lod.visibility < 1;
      if (!part.casts_shadow || (has_holes && params_.masks == Masks::kIgnored) ||
          shadow_misses(view, part.bounds, light))
        continue;
      if (has_holes && params_.masks == Masks::kTraced) {
        casters.traced.push_back(&part);
      } else {
        const bool is_safe = params_.z_pass && !has_holes && !camera.is_orthographic() &&
                             !is_in_way(part.bounds.padded(clipped), camera.position, light);
        (is_safe ? casters.z_pass : casters.z_fail).push_back(&part);
      }
    }
    return casters;
  }

  // Depths are reversed. In perspective they end at infinity.
  static void set_view(Pass& pass, const Frame& frame) {
    const Camera& camera = frame.scene().camera;
    const Light& light = frame.light();
    const dmat4 to_view = camera.from_world();
    const dmat3 axes = dmat3(to_view) * light.axes();
    pass.define("ORTHOGRAPHIC", camera.is_orthographic())
        .define("LIGHT_IS_RECT", light.type == LightType::kRect)
        .define("LIGHT_IS_SPHERE", light.type == LightType::kPoint)
        .set("u_light", vec4(to_view * homogeneous(light)))
        .set("u_light_x", vec3(axes[0] * light.half_extent().x))
        .set("u_light_y", vec3(axes[1] * light.half_extent().y))
        .set("u_view_to_clip", vec3(1.0 / frame.viewport().half_extent(camera),
                                    camera.is_orthographic() ? 0.5 / camera.far : 0.5 * camera.near));
  }

  static Pass pixel_pass(const Frame& frame, const char* name, const char* shader) {
    Pass pass = frame.pass(name, shader);
    set_view(pass.read(frame.gbuffer()), frame);
    return pass;
  }

  static Pass volume_pass(const Frame& frame, const char* shader) {
    Pass pass(frame.timeline(), "volumes", shader, "shadow_volumes/volume.vert");
    set_view(pass.clamp_depth(frame.scene().camera.is_orthographic()), frame);
    return pass;
  }

  Pass volume_pass(const Frame& frame, bool from_behind) const {
    Pass pass = volume_pass(frame, "shadow_volumes/count.frag");
    if (!sums_) return pass.depth_test(counts_.stencil(), GL_GEQUAL, false).count_volumes(from_behind);
    return pass.define("COUNTS_IN_FLOAT")
        .define("FROM_BEHIND", from_behind)
        .depth_test(counts_.stencil(), from_behind ? GL_LESS : GL_GEQUAL, false)
        .additive();
  }

  // Returns the volumes' targets.
  std::vector<const gl::Texture*> start_sums() const {
    if (!sums_) return {};
    sums_.clear(GL_RED, GL_FLOAT);
    return {&sums_};
  }

  // Afterwards the stencil buffer is not 0 where a pixel is in a volume, as if it had counted.
  void mark_sums(const Frame& frame) const {
    if (sums_)
      frame.pass("darken", "shadow_volumes/mark.frag")
          .read("u_counts", sums_)
          .defer_discarded(counts_)
          .draw_into();
  }

  void count(const Frame& frame, const Casters& casters) {
    counts_.stencil().clear(GL_DEPTH_STENCIL, GL_FLOAT_32_UNSIGNED_INT_24_8_REV);
    pixel_pass(frame, "depths", "shadow_volumes/depths.frag")
        .depth_test(counts_.stencil(), GL_ALWAYS, true)
        .draw_into();
    const std::vector<const gl::Texture*> targets = start_sums();
    volumes_.draw(frame, volume_pass(frame, false), casters.z_pass, false, targets);
    volumes_.draw(frame, volume_pass(frame, true), casters.z_fail, true, targets);
    mark_sums(frame);
  }

  Pass darken(const Frame& frame) const {
    return frame.pass("darken", "shadow_volumes/darken.frag")
        .only_counted(counts_)
        .depth_test(counts_.stencil(), GL_LESS, true);
  }

  Pass trace(const Frame& frame) {
    return pixel_pass(frame, "trace", "shadow_volumes/trace.frag").read(frame.rays(params_.rays));
  }

  Params params_;
  PixelMask counts_;
  gl::Texture sums_;  // Unless the stencil buffer counts.
  PixelMask grazed_;
  Volumes volumes_;
};

const Registration<ShadowVolumes> kRegistration({
    .name = "shadow_volumes",
    .summary = "Exact hard shadows, by counting the extruded silhouettes around each pixel.",
    .citation = "Everitt and Kilgard, \"Practical and Robust Stenciled Shadow Volumes for "
                "Hardware-Accelerated Rendering\", 2002",
    .lights = kAllLights,
    .views = {{"overdraw",
               "The volumes' faces over each pixel: blue those counted by z-pass, red by z-fail."}},
    .leagues = {"hard"},
});

}  // namespace
}  // namespace shadowlab
