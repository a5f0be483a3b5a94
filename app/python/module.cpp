// The module itself, with its exceptions, scenes and plug-ins.
#include <dlfcn.h>

#include <nlohmann/json.hpp>

#include "base/build_info.h"
#include "base/error.h"
#include "import/scene_reader.h"
#include "import/scene_writer.h"
#include "jobs/arguments.h"
#include "jobs/catalogue.h"
#include "python/bindings.h"
#include "python/session.h"
#include "render/plugins.h"

namespace shadowlab::python {
namespace {

namespace py = pybind11;

py::handle error_type;
py::handle input_error_type;

py::object new_exception(py::module_& module, const std::string& name, const char* doc,
                         const py::handle& bases) {
  auto type = py::reinterpret_steal<py::object>(
      PyErr_NewExceptionWithDoc(("shadowlab." + name).c_str(), doc, bases.ptr(), nullptr));
  module.attr(name.c_str()) = type;
  return type;
}

void raise_as(const py::handle& type, std::string_view message) {
  PyErr_SetObject(type.ptr(), text_of(message).ptr());
}

void bind_exceptions(py::module_& module) {
  error_type = new_exception(module, "Error", "Anything that stops a call.", PyExc_RuntimeError).release();
  input_error_type = new_exception(module, "InputError", "A fault in what a call was given.",
                                   py::make_tuple(error_type, py::handle(PyExc_ValueError)))
                         .release();
  // NOLINTNEXTLINE(performance-unnecessary-value-param): the signature is pybind11's.
  py::register_local_exception_translator([](std::exception_ptr failure) {
    try {
      if (failure) std::rethrow_exception(failure);
    } catch (const InputError& error) {
      raise_as(input_error_type, error.what());
    } catch (const Error& error) {
      raise_as(error_type, error.what());
    }
  });
}

std::shared_ptr<LoadedScene> load(std::optional<JsonNode> source, const fs::path& file,
                                  std::vector<fs::path> assets) {
  Scene scene = source ? load_scene(*source, assets) : load_scene(file, assets);
  return std::make_shared<LoadedScene>(LoadedScene{std::move(scene), std::move(source), std::move(assets)});
}

std::shared_ptr<LoadedScene> open_scene(const fs::path& input, const std::vector<fs::path>& assets) {
  return result_in_turn([&] {
    const std::vector<fs::path> folders = asset_folders(assets);
    const fs::path file = fs::absolute(find_scene(input.string(), folders));
    return load(is_json_file(file) ? std::optional(JsonNode::load(file)) : std::nullopt, file, folders);
  });
}

std::shared_ptr<LoadedScene> parse_scene(const std::string& text, const std::vector<fs::path>& assets) {
  return result_in_turn([&] { return load(JsonNode::parse(text, kDictName), {}, asset_folders(assets)); });
}

void bind_scenes(py::module_& module) {
  py::class_<LoadedScene, std::shared_ptr<LoadedScene>>(module, "Scene")
      .def_property_readonly("name", [](const LoadedScene& loaded) { return text_of(loaded.scene.name); })
      .def_property_readonly("file", [](const LoadedScene& loaded) { return loaded.scene.file; })
      .def_property_readonly("fps", [](const LoadedScene& loaded) { return loaded.scene.fps; })
      .def_property_readonly("lights", [](const LoadedScene& loaded) { return loaded.scene.lights.size(); })
      // No path leads from the root, so the files get absolute ones.
      .def("text", [](const LoadedScene& loaded) {
        return scene_text(loaded.scene, loaded.source, loaded.asset_dirs, "/");
      });
  module.def("open_scene", open_scene, py::arg("input"), py::arg("assets"));
  module.def("parse_scene", parse_scene, py::arg("text"), py::arg("assets"));
  module.def("scene_names", builtin_scene_names);
}

void load_plugin_here(const fs::path& file) {
  in_turn([&] {
    // A plug-in takes the core's symbols from whatever loads it, and Python keeps a module's to itself.
    Dl_info own{};
    dladdr(reinterpret_cast<void*>(&load_plugin_here), &own);
    if (dlopen(own.dli_fname, RTLD_NOW | RTLD_NOLOAD | RTLD_GLOBAL) == nullptr)
      throw Error("cannot offer the module to plug-ins: {}", dlerror());
    load_plugin(file);
    forget_shaders();
  });
}

void bind_all(py::module_& module) {
  module.attr("version") = build::kVersion;
  bind_exceptions(module);
  start_session(new_exception(module, "ShadowlabWarning", "What the program would print as a warning.",
                              PyExc_UserWarning));
  bind_scenes(module);
  bind_frames(module);
  bind_jobs(module);
  module.def("load_plugin", load_plugin_here, py::arg("file"));
  module.def("techniques", [] {
    return result_in_turn(
        [] { return describe_techniques().dump(-1, ' ', false, Json::error_handler_t::replace); });
  });
}

}  // namespace
}  // namespace shadowlab::python

PYBIND11_MODULE(_core, module) {
  shadowlab::python::bind_all(module);
}
