#include "doctor/machine.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "gl/context.h"
#include "gpu/clock_trial.h"

namespace shadowlab::doctor {
namespace {

Json driver_limits() {
  Json limits;
  for (const auto& [name, key] : {std::pair<const char*, GLenum>("texture_size", GL_MAX_TEXTURE_SIZE),
                                  {"array_texture_layers", GL_MAX_ARRAY_TEXTURE_LAYERS},
                                  {"texture_image_units", GL_MAX_TEXTURE_IMAGE_UNITS},
                                  {"image_units", GL_MAX_IMAGE_UNITS},
                                  {"draw_buffers", GL_MAX_DRAW_BUFFERS},
                                  {"fragment_uniform_components", GL_MAX_FRAGMENT_UNIFORM_COMPONENTS},
                                  {"shader_storage_block_size", GL_MAX_SHADER_STORAGE_BLOCK_SIZE},
                                  {"compute_work_group_invocations", GL_MAX_COMPUTE_WORK_GROUP_INVOCATIONS},
                                  {"compute_shared_memory_size", GL_MAX_COMPUTE_SHARED_MEMORY_SIZE},
                                  {"subpixel_bits", GL_SUBPIXEL_BITS}}) {
    GLint64 value = 0;
    glGetInteger64v(key, &value);
    limits[name] = value;
  }
  limits["timestamp_bits"] = gl::timestamp_bits();
  return limits;
}

}  // namespace

Json examine_machine(Device& device, std::optional<gl::Clock> wanted) {
  const gl::Driver driver = gl::driver();
  const gl::Clock clock = choose_clock(device, wanted);
  const bool timestamps_hold = timestamps_agree_with_wall(device);
  const bool wall_holds = fence_waits_for_gpu(device);
  Json faults = Json::array();
  if (!wall_holds) faults.push_back("glFinish returns before the work is done, so no clock can be checked");
  if (clock == gl::Clock::kGpuQueries && !timestamps_hold)
    faults.push_back("the GPU's timestamps disagree with the wall clock; measure with --clock wall");
  if (gl::debug_requested()) faults.push_back("SHADOWLAB_GL_DEBUG is set, which slows frames down");
  return {{"driver",
           {{"vendor", driver.vendor},
            {"renderer", driver.renderer},
            {"version", driver.version},
            {"software", driver.is_software}}},
          {"limits", driver_limits()},
          {"clocks",
           {{gl::name_of(gl::Clock::kGpuQueries), timestamps_hold},
            {gl::name_of(gl::Clock::kFencedWall), wall_holds}}},
          {"clock", gl::name_of(clock)},
          {"faults", faults}};
}

}  // namespace shadowlab::doctor
