// shadowlab render
#include "base/error.h"
#include "base/progress.h"
#include "cli/commands.h"
#include "experiment/buffer_file.h"
#include "import/scene_reader.h"
#include "measure/image_files.h"
#include "measure/metrics.h"
#include "report/crops.h"

namespace shadowlab::cli {
namespace {

struct RenderOptions {
  std::string input;
  std::string spec;
  std::string size = "960x540";
  std::optional<int> start;
  std::optional<int> lead_in;
  int frames = 1;
  std::string image;
  std::string visibility;
  std::string view = "shaded";
  bool mark_unscored = false;
  int supersample = 1;
  std::string buffers;
  std::optional<int> first;
  bool truth = false;
  int samples = 256;
  std::optional<int> device;
  AssetOption assets;

  // The scene's numbers of the frames.
  int in_scene(int frame) const { return start.value_or(0) + frame; }
  int first_drawn() const { return std::max(in_scene(-lead_in.value_or(0)), 0); }
};

void require_sound(const RenderOptions& options, ivec2 size) {
  if (!options.image.empty()) require_color_format(options.image);
  if (!options.visibility.empty()) require_visibility_format(options.visibility);
  if (options.mark_unscored && extension_of(options.visibility) != ".pfm" &&
      extension_of(options.visibility) != ".exr")
    throw InputError("--mark-unscored needs --visibility with a .pfm or .exr file, which can hold -1");
  if (options.supersample > 1 && !(options.visibility.empty() && options.buffers.empty()))
    throw InputError("--supersample is for --image alone: what can be scored has one sample in each pixel");
  if (const ivec2 drawn = size * options.supersample; std::max(drawn.x, drawn.y) > limits::kImageEdge) {
    throw InputError("--supersample {}: that is {}x{} pixels, and the limit is {} a side",
                     options.supersample, drawn.x, drawn.y, limits::kImageEdge);
  }
  if (options.buffers.empty()) return;
  if (extension_of(options.buffers) != ".exr")
    throw InputError("{}: the name must end in .exr", options.buffers);
  require_within("--first", options.first.value_or(0), 0, options.frames - 1);
}

// A name with no # in it has the last frame alone, unless a range is asked for.
void save_buffer_files(const RenderOptions& options, FrameReader reader) {
  fs::path pattern = options.buffers;
  const bool is_numbered = numbered_file(pattern, 0) != pattern;
  const int first = options.first.value_or(is_numbered ? 0 : options.frames - 1);
  if (options.first && !is_numbered) pattern.replace_extension(".####" + pattern.extension().string());
  Progress progress;
  progress.expect("buffers", options.frames - first);
  for (int frame = first; frame < options.frames; ++frame) {
    save_buffers(numbered_file(pattern, options.in_scene(frame)), reader, options.in_scene(frame),
                 options.truth ? std::optional(options.samples) : std::nullopt);
    progress.step("buffers");
  }
}

void save_last_frame(const RenderOptions& options, const Scene& scene, Renderer renderer) {
  {
    Progress progress;
    const bool needs_motion = options.view == "motion";
    const int last = options.in_scene(options.frames - 1);
    progress.expect(scene.name, last + 1 - renderer.first_needed(last, needs_motion, options.first_drawn()));
    renderer.render_through(
        last, needs_motion, [&] { progress.step(scene.name); }, options.first_drawn());
  }
  if (!options.image.empty())
    save_color(options.image, reduced(renderer.read_image(options.view), options.supersample));
  if (options.visibility.empty()) return;
  Image<float> visibility = renderer.read_visibility();
  if (options.mark_unscored) {
    const Snapshot& last = renderer.snapshot();
    visibility =
        map_pixels(mask_unreachable(visibility, renderer.read_surfaces(), last.camera, last.lights.front()),
                   [](float value) { return value == kUnscored ? kSavedAsUnscored : value; });
  }
  save_visibility(options.visibility, visibility);
}

void render(const RenderOptions& options) {
  const TechniqueSpec spec = parse_spec(options.spec);
  spec.require_view(options.view);
  const ivec2 size = parse_size(options.size);
  require_sound(options, size);
  const std::vector<fs::path> assets = options.assets.folders();
  const Scene scene = load_scene(find_scene(options.input, assets), assets);
  spec.require_support(scene);
  const bool saves_last = !options.image.empty() || !options.visibility.empty();
  if (!saves_last && options.buffers.empty())
    warn("nothing is saved without --image, --visibility or --buffers");

  const gl::HeadlessContext context(options.device);
  Device device;
  const GpuScene gpu_scene(scene);
  if (!options.buffers.empty())
    save_buffer_files(options,
                      {device, gpu_scene, spec, size, trustworthy_clock(device), options.first_drawn()});
  if (saves_last || options.buffers.empty())
    save_last_frame(options, scene, {device, gpu_scene, spec, size * options.supersample});
}

}  // namespace

void add_render(CLI::App& app) {
  constexpr int kMostSupersampling = 16;
  const auto options = std::make_shared<RenderOptions>();
  CLI::App& command = *app.add_subcommand("render", "Draw frames with no display, and save the last");
  command.add_option("INPUT", options->input, kInputHelp)->required();
  command.add_option("-t,--technique", options->spec, kSpecHelp)->type_name("SPEC")->required();
  command.add_option("--size", options->size, "Of the image")->type_name("WxH")->capture_default_str();
  add_start_options(command, options->start, options->lead_in, "0");
  command.add_option("--frames", options->frames, "Draw so many from --start on")
      ->check(CLI::Range(1, limits::kFrames))
      ->capture_default_str();
  command.add_option("--image", options->image, "Save the picture: .png or .jpg")->type_name("FILE");
  command
      .add_option("--visibility", options->visibility,
                  "Save the first light's visibility: .pfm, .exr or .png")
      ->type_name("FILE");
  command.add_flag("--mark-unscored", options->mark_unscored,
                   "Save a visibility of -1 where the light cannot reach, as scoring has it");
  command.add_option("--view", options->view, "What --image shows; see \"shadowlab list\"")
      ->capture_default_str();
  command
      .add_option(
          "--supersample", options->supersample,
          "Draw N times as wide and high, and reduce --image to the size: for figures, never for scores")
      ->type_name("N")
      ->check(CLI::Range(1, kMostSupersampling));
  CLI::Option* buffers =
      command
          .add_option("--buffers", options->buffers,
                      "Save all buffers as layers of an .exr file; with #### in its name, one for each frame")
          ->type_name("FILE");
  command
      .add_option("--first", options->first, "The first frame whose buffers are saved, counted from --start")
      ->needs(buffers);
  command.add_flag("--truth", options->truth, "Add the reference's visibility to the buffers")
      ->needs(buffers);
  add_samples_option(command, options->samples);
  add_device_option(command, options->device);
  options->assets.add_to(command);
  command.callback([options] { render(*options); });
}

}  // namespace shadowlab::cli
