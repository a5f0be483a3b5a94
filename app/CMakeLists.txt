# One target per folder, from the bottom up. Each links only to those before it.
function(shadowlab_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "PUBLIC;PRIVATE")
  file(GLOB sources CONFIGURE_DEPENDS "${name}/*.cpp")
  add_library(shadowlab_${name} STATIC ${sources})
  target_link_libraries(shadowlab_${name} PUBLIC ${arg_PUBLIC} PRIVATE ${arg_PRIVATE})
  shadowlab_share_headers(shadowlab_${name})
endfunction()

# Plug-ins take their symbols from whatever loads them, so that keeps even those that it does not use itself.
function(shadowlab_link_core target)
  target_link_libraries(${target} PRIVATE
    -Wl,--whole-archive shadowlab_technique shadowlab_maps shadowlab_rays shadowlab_gpu shadowlab_scene shadowlab_gl shadowlab_base
    -Wl,--no-whole-archive shadowlab_jobs shadowlab_techniques)
endfunction()

set(build_info "${CMAKE_CURRENT_BINARY_DIR}/build_info.cpp")
add_custom_target(shadowlab_build_info
  COMMAND "${CMAKE_COMMAND}" "-DSOURCE_DIR=${PROJECT_SOURCE_DIR}" "-DOUTPUT=${build_info}"
          "-DVERSION=${PROJECT_VERSION}" "-DBUILD_TYPE=$<CONFIG>" "-DFONT=${SHADOWLAB_FONT}"
          "-DDATA_FROM_PROGRAM=${data_from_program}" "-DSTAMP=${plugin_stamp}"
          -P "${PROJECT_SOURCE_DIR}/cmake/build_info.cmake"
  BYPRODUCTS "${build_info}" "${plugin_stamp}"
  VERBATIM)

shadowlab_layer(base
  PUBLIC glm::glm fmt::fmt nlohmann_json::nlohmann_json Threads::Threads
  PRIVATE OpenSSL::Crypto ${CMAKE_DL_LIBS})
target_include_directories(shadowlab_base PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_sources(shadowlab_base PRIVATE "${build_info}")
set_source_files_properties("${build_info}" PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
add_dependencies(shadowlab_base shadowlab_build_info)

shadowlab_layer(scene PUBLIC shadowlab_base PRIVATE meshoptimizer::meshoptimizer)
shadowlab_layer(gl PUBLIC shadowlab_base glad PRIVATE OpenGL::EGL)
shadowlab_layer(images
  PUBLIC shadowlab_base
  PRIVATE JPEG::JPEG PNG::PNG PkgConfig::openexr PkgConfig::stb PkgConfig::webp)
# tinygltf must come before Draco, whose library exports an older copy of it with other layouts.
shadowlab_layer(import
  PUBLIC shadowlab_scene shadowlab_images
  PRIVATE PkgConfig::assimp PkgConfig::tinygltf "${DRACO_LIBRARY}" meshoptimizer::meshoptimizer pugixml::pugixml)
target_include_directories(shadowlab_import SYSTEM PRIVATE "${DRACO_INCLUDE_DIR}")
shadowlab_layer(fetch PUBLIC shadowlab_import PRIVATE CURL::libcurl)
shadowlab_layer(measure
  PUBLIC shadowlab_scene shadowlab_images
  PRIVATE embree PkgConfig::stb PNG::PNG)
# Fused products would round the two sides of a shared edge differently.
target_compile_options(shadowlab_measure PRIVATE -ffp-contract=off)
shadowlab_layer(gpu PUBLIC shadowlab_scene shadowlab_gl)
shadowlab_layer(maps PUBLIC shadowlab_gpu PRIVATE shadowlab_measure embree)
shadowlab_layer(rays PUBLIC shadowlab_gpu PRIVATE embree PkgConfig::stb)
shadowlab_layer(technique PUBLIC shadowlab_maps shadowlab_rays shadowlab_measure)
shadowlab_layer(render PUBLIC shadowlab_technique PRIVATE ${CMAKE_DL_LIBS})
shadowlab_layer(results PUBLIC shadowlab_measure)
shadowlab_layer(experiment PUBLIC shadowlab_import shadowlab_render shadowlab_results PRIVATE OpenSSL::Crypto)
shadowlab_layer(tuning PUBLIC shadowlab_experiment)
shadowlab_layer(report PUBLIC shadowlab_tuning PRIVATE PkgConfig::stb OpenSSL::Crypto)
shadowlab_layer(doctor PUBLIC shadowlab_report)
shadowlab_layer(jobs PUBLIC shadowlab_report)
shadowlab_layer(viewer PUBLIC shadowlab_experiment PRIVATE PkgConfig::imgui glfw ${CMAKE_DL_LIBS})

# Sanitized code compiles several times faster unoptimised. These are the layers that loop over pixels and triangles.
if(SHADOWLAB_SANITIZE)
  foreach(layer base scene images measure gpu maps rays)
    target_compile_options(shadowlab_${layer} PRIVATE -O1)
  endforeach()
endif()

file(GLOB sources CONFIGURE_DEPENDS "cli/*.cpp")
add_executable(shadowlab ${sources})
shadowlab_share_headers(shadowlab <CLI/CLI.hpp>)
set_target_properties(shadowlab PROPERTIES ENABLE_EXPORTS ON)
shadowlab_link_core(shadowlab)
target_link_libraries(shadowlab PRIVATE shadowlab_doctor shadowlab_viewer shadowlab_fetch CLI11::CLI11)
