#include "viewer/session.h"

#include "base/error.h"
#include "import/scene_reader.h"

namespace shadowlab {
namespace {

template <class T>
void set_if_changed(Track<T>& track, const T& was, const T& value) {
  if (value != was) track = Track<T>(value);
}

}  // namespace

SceneDocument::SceneDocument(const fs::path& file, const std::vector<fs::path>& asset_dirs)
    : source(is_json_file(file) ? std::optional(JsonNode::load(file)) : std::nullopt),
      scene(std::make_shared<Scene>(load_scene(file, asset_dirs))),
      saved_camera(scene->camera),
      saved_lights(scene->lights) {}

Session::Session(SceneDocument document, std::vector<fs::path> asset_dirs,
                 const std::vector<TechniqueSpec>& specs)
    : asset_dirs_(std::move(asset_dirs)),
      clock_(trustworthy_clock(device_)),
      document_(std::move(document)),
      gpu_scene_(std::make_unique<GpuScene>(scene())),
      scene_watcher_(scene().files),
      shader_watcher_(device_.shaders.roots()) {
  for (const TechniqueSpec& spec : specs) panes.emplace_back(spec);
}

void Session::open(const std::string& input) {
  try {
    load(find_scene(input, asset_dirs_), false);
  } catch (const Error& error) {
    scene_fault_ = error.what();
  }
}

void Session::load(const fs::path& file, bool is_reload) {
  SceneDocument loaded(file, asset_dirs_);
  auto uploaded = std::make_unique<GpuScene>(*loaded.scene);
  has_own_camera_ = has_own_camera_ && is_reload;
  if (has_own_camera_) loaded.scene->camera = scene().camera;
  restart_panes();
  scoring_.forget();
  gpu_scene_ = std::move(uploaded);
  document_ = std::move(loaded);
  scene_watcher_ = FileWatcher(scene().files);
  scene_fault_.clear();
  light_index = std::min(light_index, scene().lights.size() - 1);
  if (is_reload) return;
  recording_.reset();
  seek(0);
}

void Session::restart_panes() {
  for (Pane& pane : panes) pane.restart();
}

void Session::update(ivec2 size, bool may_advance) {
  if (scene_watcher_.changed()) {
    try {
      load(scene().file, true);
    } catch (const Error& error) {
      scene_fault_ = error.what();
    }
  }
  if (shader_watcher_.changed()) {
    shader_fault_ = device_.shaders.reload();
    if (shader_fault_.empty()) restart_panes();
  }
  if (std::exchange(size_, size) != size) restart_panes();

  // The first frame after a jump is drawn where it is; only then does the clock move on.
  const bool has_drawn = !std::ranges::all_of(panes, &Pane::needs_frame) && !must_show_;
  const bool advances = has_drawn && (steps_ > 0 || (may_advance && is_running()));
  if (advances) {
    if (recording_) recording_->push_back(camera());
    if ((animate || stop_at_ > frame_ || recording_) && frame_ + 1 < limits::kFrames) ++frame_;
    steps_ = std::max(steps_ - 1, 0);
    is_stale_ = true;
  }
  for (Pane& pane : panes) {
    if (is_stale_ || pane.needs_frame()) pane.render(device_, *gpu_scene_, size_, clock_, time(), !advances);
    pane.collect_stats();
  }
  if (measure_error) {
    scoring_.update(panes, document_.scene, light_index, frame_, is_stale_);
  } else {
    scoring_.forget();
    for (Pane& pane : panes) pane.forget_scores();
  }
  is_stale_ = must_show_ = false;
}

void Session::toggle_playing() {
  playing = !is_running();
  stop_at_ = 0;
}

void Session::step() {
  playing = false;
  stop_at_ = 0;
  ++steps_;
}

void Session::seek(int frame) {
  frame_ = std::clamp(frame, 0, limits::kFrames - 1);
  stop_at_ = steps_ = 0;
  reset_history();
}

void Session::replay_to(int frame) {
  frame = std::max(frame, stop_at_);  // One that is under way keeps its goal.
  const bool has_history = scene().has_chains() || std::ranges::any_of(panes, [](const Pane& pane) {
                             return pane.spec().temporal();
                           });
  seek(has_history ? 0 : frame);
  playing = false;
  stop_at_ = frame;
}

void Session::reset_history() {
  for (const Pane& pane : panes) {
    if (Renderer* renderer = pane.renderer()) renderer->reset();
  }
  is_stale_ = must_show_ = true;
}

void Session::move_camera(const Camera& moved) {
  SceneCamera& camera = document_.scene->camera;
  camera.aim = {Track(moved.position), Track(moved.target), Track(moved.up)};
  camera.fov_y = Track(moved.fov_y);
  camera.height = Track(moved.height);
  camera.near = Track(camera.near.at(time()));
  camera.far = Track(camera.far.at(time()));
  has_own_camera_ = is_stale_ = true;
}

void Session::restore_camera() {
  document_.scene->camera = document_.saved_camera;
  has_own_camera_ = false;
  is_stale_ = true;
}

void Session::toggle_recording() {
  move_camera(camera());
  seek(0);
  playing = !recording_;
  if (!recording_) {
    recording_.emplace();
    return;
  }
  const std::vector<Camera> path = *std::exchange(recording_, std::nullopt);
  if (path.empty()) return;
  SceneCamera& tracks = document_.scene->camera;
  tracks.aim.position.keys = tracks.aim.target.keys = {};
  tracks.fov_y.keys = tracks.height.keys = {};
  for (int i = 0; i < std::ssize(path); ++i) {
    const bool rests =
        i > 0 && i + 1 < std::ssize(path) && path[i].same_view(path[i - 1]) && path[i].same_view(path[i + 1]);
    if (rests) continue;
    tracks.aim.position.keys.push_back({scene().time_of(i), path[i].position});
    tracks.aim.target.keys.push_back({scene().time_of(i), path[i].target});
    tracks.fov_y.keys.push_back({scene().time_of(i), path[i].fov_y});
    tracks.height.keys.push_back({scene().time_of(i), path[i].height});
  }
}

void Session::change_light(const Light& changed) {
  const Light was = light();
  if (changed.distance() == 0) return;
  SceneLight& tracks = document_.scene->lights[light_index];
  set_if_changed(tracks.aim.position, was.position, changed.position);
  set_if_changed(tracks.aim.target, was.target, changed.target);
  set_if_changed(tracks.aim.up, was.up, changed.up);
  set_if_changed(tracks.fov, was.fov, changed.fov);
  set_if_changed(tracks.size, was.size, changed.size);
  set_if_changed(tracks.radius, was.radius, changed.radius);
  set_if_changed(tracks.angle, was.angle, changed.angle);
  set_if_changed(tracks.intensity, was.intensity, changed.intensity);
  if (tracks.at(time()).has_wide_cone() != was.has_wide_cone())
    restart_panes();  // Its maps have other layers.
  is_stale_ = true;
}

void Session::restore_light() {
  const SceneLight was =
      std::exchange(document_.scene->lights[light_index], document_.saved_lights[light_index]);
  if (was.at(0).has_wide_cone() != document_.saved_lights[light_index].at(0).has_wide_cone()) restart_panes();
  is_stale_ = true;
}

}  // namespace shadowlab
