// The panes on screen: as a grid or under a wipe, with labels, the magnifier and mouse navigation.
#pragma once

#include <optional>
#include <vector>

#include "viewer/session.h"
#include "viewer/widgets.h"

namespace shadowlab {

class PaneArea {
 public:
  // The size at which panes are to be rendered, for `count` of them in `area`.
  ivec2 render_size(const Area& area, std::size_t count) const;
  void draw(Session& session, const Area& area);

  // Where each pane's whole image was last drawn, and the wipe's dividers as shares of its width.
  const std::vector<Area>& placements() const { return placements_; }
  const std::vector<float>& dividers() const { return dividers_; }
  // Each pane's values under the cursor.
  const std::vector<std::string>& readouts() const { return readouts_; }

  bool wipe = false;
  bool magnifier = true;
  int zoom = 6;
  float render_scale = 1;
  std::optional<ivec2> fixed_size;  // Overrides the scale.

 private:
  Area cell(const Area& area, std::size_t index, std::size_t count) const;
  Area visible_part(std::size_t index) const;
  void drag_dividers();
  void draw_magnifiers(Session& session, vec2 image_point);

  std::vector<Area> placements_;
  std::vector<float> dividers_;
  std::vector<std::string> readouts_;
};

}  // namespace shadowlab
