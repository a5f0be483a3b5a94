// Frames and their buffers, and scores of arrays.
#include "base/error.h"
#include "experiment/scorer.h"
#include "jobs/arguments.h"
#include "measure/metrics.h"
#include "python/arrays.h"
#include "python/readers.h"

namespace shadowlab::python {
namespace {

namespace py = pybind11;

// What the frames of one call share.
struct Sequence {
  Recipe recipe;
  std::weak_ptr<Reader> drawing;  // While its cursor lasts.

  template <class Read>
  auto read(int frame, Read read_from) const {
    return result_in_turn([&] {
      gpu();
      if (const auto reader = drawing.lock(); reader && reader->frames.held_frame() == frame)
        return read_from(reader->frames);
      const std::shared_ptr<Reader> reader = take_reader(recipe);
      leave_idle(reader);
      return read_from(reader->frames);
    });
  }
};

py::tuple times_of(const FrameStats& stats) {
  return py::make_tuple(stats.frame_ms, stats.shadow_ms, stats.ms_by_pass());
}

// A reader that only draws forward.
class Cursor {
 public:
  Cursor(const std::shared_ptr<LoadedScene>& scene, const std::string& technique, Size size, int start,
         int count, std::optional<int> lead_in) {
    in_turn([&] {
      require_within("count", count, 0,
                     limits::kFrames - require_within("start", start, 0, limits::kFrames - 1));
      const int from =
          std::max(start - require_within("lead_in", lead_in.value_or(start), 0, limits::kFrames), 0);
      const Recipe recipe{scene, parse_spec(technique), require_image_size({size.first, size.second}), from};
      recipe.spec.require_support(scene->scene);
      reader_ = take_reader(recipe);
      sequence_ = std::make_shared<Sequence>(Sequence{recipe, reader_});
    });
  }
  Cursor(const Cursor&) = delete;
  Cursor& operator=(const Cursor&) = delete;
  ~Cursor() {
    before_next_turn([reader = std::move(reader_)] { leave_idle(reader); });
  }

  std::shared_ptr<Sequence> sequence() const { return sequence_; }

  // Its visibility, and its times unless they hold the compiling of shaders.
  py::tuple draw(int frame) {
    const auto [visibility, stats] = result_in_turn([&] {
      gpu();
      FrameReader::PerLight<float> drawn = reader_->frames.visibility(frame);
      return std::pair(std::move(drawn), reader_->frames.stats(frame));
    });
    return py::make_tuple(to_array<float>(visibility),
                          stats.had_setup ? py::object(py::none()) : times_of(stats));
  }

 private:
  std::shared_ptr<Reader> reader_;
  std::shared_ptr<Sequence> sequence_;
};

template <class Element, class Method>
auto buffer(Method method) {
  return [method](const Sequence& sequence, int frame) {
    return to_array<Element>(
        sequence.read(frame, [&](FrameReader& reader) { return (reader.*method)(frame); }));
  };
}

py::array picture(const Sequence& sequence, int frame, const std::string& view) {
  return to_array<std::uint8_t>(sequence.read(frame, [&](FrameReader& reader) {
    return map_pixels(reader.image(frame, view), [](const u8vec4& pixel) { return u8vec3(pixel); });
  }));
}

py::list shadow_maps(const Sequence& sequence, int frame) {
  py::list maps;
  for (std::vector<MapImage>& layers :
       sequence.read(frame, [&](FrameReader& reader) { return reader.shadow_maps(frame); })) {
    std::vector<Image<float>> depths;
    py::array_t<double> matrices({std::ssize(layers), py::ssize_t{4}, py::ssize_t{4}});
    for (MapImage& layer : layers) {
      for (int i = 0; i < 16; ++i)
        matrices.mutable_at(depths.size(), i / 4, i % 4) = layer.from_world[i % 4][i / 4];
      depths.push_back(std::move(layer.depths));
    }
    maps.append(py::make_tuple(to_array<float>(depths), matrices));
  }
  return maps;
}

using Visibility = py::array_t<float, py::array::c_style | py::array::forcecast>;

// The size of their images.
ivec2 require_scorable(const std::vector<Visibility>& arrays, std::size_t lights) {
  if (arrays.empty()) throw InputError("there is no array to score");
  const auto shape_of = [](const Visibility& array) {
    return py::str(array.attr("shape")).cast<std::string>();
  };
  for (std::size_t i = 0; i < arrays.size(); ++i) {
    const Visibility& array = arrays[i];
    if (array.ndim() != 3 || array.shape(0) != static_cast<py::ssize_t>(lights)) {
      throw InputError(
          "arrays[{}] has the shape {}; expected (lights, height, width), and the scene has {} light{}", i,
          shape_of(array), lights, lights == 1 ? "" : "s");
    }
    if (shape_of(array) != shape_of(arrays[0]))
      throw InputError("arrays[{}] has the shape {}, but arrays[0] has {}", i, shape_of(array),
                       shape_of(arrays[0]));
    const float* end = array.data() + array.size();
    const auto is_visibility = [](float value) {
      constexpr float kOvershoot = 0.25F;  // A filter may ring.
      return (value >= -kOvershoot && value <= 1 + kOvershoot) || value == kSavedAsUnscored;
    };
    const float* bad = std::find_if_not(array.data(), end, is_visibility);
    if (bad == end) continue;
    const py::ssize_t row = (bad - array.data()) / array.shape(2);
    const std::string value = std::isnan(*bad)   ? "NaN"
                              : std::isinf(*bad) ? "infinite"
                                                 : fmt::format("{:g}", *bad);
    throw InputError("arrays[{}] is {} at light {}, row {}, column {}; a visibility is from 0 to 1", i, value,
                     row / array.shape(1), row % array.shape(1), (bad - array.data()) % array.shape(2));
  }
  const auto edge = [&](int axis) { return std::min<py::ssize_t>(arrays[0].shape(axis), INT_MAX); };
  return require_image_size({edge(2), edge(1)});
}

std::map<std::string, std::optional<double>> figures_of(const Quality& quality) {
  return {{"rmse", quality.rmse},
          {"rmse_lit", quality.rmse_lit},
          {"flip", quality.flip},
          {"flicker", quality.flicker},
          {"wrong_pixels", quality.wrong_pixels}};
}

py::tuple score(const std::shared_ptr<LoadedScene>& scene, const std::vector<Visibility>& arrays, int start,
                int first, int every, int samples) {
  const std::size_t lights = scene->scene.lights.size();
  Config config{.size = require_scorable(arrays, lights), .frames = static_cast<int>(arrays.size())};
  config.start = require_within("start", start, 0, limits::kFrames - config.frames);
  config.reference = {.samples = samples,
                      .every = require_within("every", every, 1, limits::kFrames),
                      .first = require_within("first", first, 0, config.frames - 1)};
  std::vector<const float*> values;
  for (const Visibility& array : arrays) values.push_back(array.data());
  const Scores scores = result_in_turn([&] {
    const std::shared_ptr<Gpu> current = gpu();
    return score_visibility(current->device, upload(scene)->on_gpu, config,
                            [&](int frame) { return to_images(values[frame], lights, config.size); });
  });
  auto summary = figures_of(scores.summary.quality);
  summary["rmse_worst"] = scores.summary.rmse_worst;
  std::map<int, decltype(summary)> frames;
  for (int frame = first; frame < config.frames; frame += every)
    frames[start + frame] = figures_of(scores.frames[frame]);
  return py::make_tuple(summary, frames);
}

}  // namespace

void bind_frames(py::module_& module) {
  const py::arg frame("frame");
  py::class_<Sequence, std::shared_ptr<Sequence>>(module, "Sequence")
      .def("view", picture, frame, py::arg("name"))
      .def("depth", buffer<float>(&FrameReader::depth), frame)
      .def("normals", buffer<float>(&FrameReader::normals), frame)
      .def("positions", buffer<float>(&FrameReader::positions), frame)
      .def("motion", buffer<float>(&FrameReader::motion), frame)
      .def("object_ids", buffer<std::uint32_t>(&FrameReader::object_ids), frame)
      .def("scored", buffer<bool>(&FrameReader::scored), frame)
      .def("blocker_distance", buffer<float>(&FrameReader::blocker_distance), frame)
      .def("shadow_maps", shadow_maps, frame)
      .def(
          "truth",
          [](const Sequence& sequence, int index, int samples) {
            return to_array<float>(
                sequence.read(index, [&](FrameReader& reader) { return reader.truth(index, samples); }));
          },
          frame, py::arg("samples"))
      .def(
          "times",
          [](const Sequence& sequence, int index) {
            return times_of(
                sequence.read(index, [&](FrameReader& reader) { return reader.warm_stats(index); }));
          },
          frame);
  py::class_<Cursor>(module, "Cursor")
      .def(py::init<const std::shared_ptr<LoadedScene>&, const std::string&, Size, int, int,
                    std::optional<int>>(),
           py::arg("scene"), py::arg("technique"), py::arg("size"), py::arg("start"), py::arg("count"),
           py::arg("lead_in"))
      .def("sequence", &Cursor::sequence)
      .def("draw", &Cursor::draw, frame);
  module.def("score", score, py::arg("scene"), py::arg("arrays"), py::arg("start"), py::arg("first"),
             py::arg("every"), py::arg("samples"));
}

}  // namespace shadowlab::python
