// The parts of the module shadowlab._core. The package beside this file is what users see.
#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>
#include <pybind11/stl/filesystem.h>

#include "base/json.h"
#include "scene/scene.h"

namespace shadowlab::python {

struct LoadedScene {
  Scene scene;
  std::optional<JsonNode> source;  // A bare model has none.
  std::vector<fs::path> asset_dirs;
};

// What stands for a file's name in messages about a dict.
constexpr const char* kDictName = "<dict>";

using Size = std::pair<int, int>;

// A file's name, or a message that quotes its bytes, need not be UTF-8.
inline pybind11::str text_of(std::string_view bytes) {
  return pybind11::reinterpret_steal<pybind11::str>(
      PyUnicode_DecodeUTF8(bytes.data(), std::ssize(bytes), "replace"));
}

void bind_frames(pybind11::module_& module);
void bind_jobs(pybind11::module_& module);

}  // namespace shadowlab::python
