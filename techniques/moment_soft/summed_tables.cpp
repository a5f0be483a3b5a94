#include "techniques/moment_soft/summed_tables.h"

#include "gpu/device.h"

namespace shadowlab {
namespace {

// As in glsl/moment_soft/sums.glsl.
constexpr int kWidestBox = 32;
constexpr int kCoarsening = 4;
constexpr int kThreadsOfLine = 32;  // As in sums.comp.

}  // namespace

SummedTables::SummedTables(int map_size, int layers, int moments, int cell) : moments_(moments), cell_(cell) {
  int width = 0;
  for (int edge = cell; tables_.empty() || tables_.back().y > kWidestBox; edge *= kCoarsening) {
    const int cells = (map_size + edge - 1) / edge;
    tables_.emplace_back(width, cells, edge, 0);
    width += cells + 1;  // Its first row and column are zeros.
  }
  sums_ = gl::Texture::array({width, static_cast<int>(tables_[0].y) + 1},
                             moments == 2 ? GL_RG32UI : GL_RGBA32UI, layers);
  for (int i = 0; i < layers; ++i) layers_.push_back(sums_.layer_view(i));
}

void SummedTables::build(const Frame& frame, const MapLayer& source, int layer, const vec4& range) const {
  const TimedScope scope = frame.scope("summed_tables");
  const bool is_serial = frame.timeline().device().suits_software;
  for (std::size_t i = 0; i < tables_.size(); ++i) {
    for (const char* step : {i == 0 ? "ROWS_FROM_MAP" : "ROWS_FROM_FINER", "COLUMNS"}) {
      frame.pass("sums", "moment_soft/sums.comp")
          .define(step)
          .define("ONE_THREAD_A_LINE", is_serial)
          .define("TWO_MOMENTS", moments_ == 2)
          .define("CELL " + std::to_string(cell_))
          .read(source.stored("u_depths"))
          .write("o_sums", layers_[layer])
          .set("u_range", range)
          .set("u_table", ivec2(tables_[i]))
          .set("u_finer", ivec2(tables_[i == 0 ? 0 : i - 1]))
          .dispatch({is_serial ? 1 : kThreadsOfLine, static_cast<int>(tables_[i].y) + 1});
    }
  }
}

void SummedTables::bind(Pass& pass) const {
  pass.define("TABLES " + std::to_string(tables_.size()))
      .define("TWO_MOMENTS", moments_ == 2)
      .read("u_sums", sums_)
      .set("u_sums_to_uv", 1.0F / vec2(sums_.size()))
      .set_array("u_tables", tables_);
}

}  // namespace shadowlab
