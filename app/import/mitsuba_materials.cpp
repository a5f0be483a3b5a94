#include "import/mitsuba_materials.h"

#include <algorithm>
#include <charconv>

#include "base/error.h"
#include "base/limits.h"
#include "base/text.h"

namespace shadowlab::mitsuba {
namespace {

// Pairs of a wavelength and a value, read at those of red, green and blue.
dvec3 color_of_samples(const std::vector<double>& pairs) {
  const dvec3 kNanometres(610, 550, 465);
  dvec3 color(0);
  for (std::size_t i = 0; i + 3 < pairs.size(); i += 2) {
    for (int c = 0; c < 3; ++c) {
      if (pairs[i] <= kNanometres[c] && kNanometres[c] <= pairs[i + 2] && pairs[i] < pairs[i + 2])
        color[c] =
            glm::mix(pairs[i + 1], pairs[i + 3], (kNanometres[c] - pairs[i]) / (pairs[i + 2] - pairs[i]));
    }
  }
  return color;
}

dvec3 plain_color(const Element& element) {
  const std::string& text = element.attribute("value");
  dvec3 color(0);
  if (unsigned code = 0;
      text.size() == 7 && text[0] == '#' && std::from_chars(&text[1], &text[7], code, 16).ptr == &text[7]) {
    color = dvec3(code >> 16, code >> 8 & 0xFF, code & 0xFF) / 255.0;
  } else if (const std::vector<double> numbers = element.numbers(); text.find(':') != std::string::npos) {
    color = color_of_samples(numbers);
  } else if (numbers.size() == 1 || numbers.size() == 3) {
    color = numbers.size() == 1 ? dvec3(numbers[0]) : dvec3(numbers[0], numbers[1], numbers[2]);
  } else {
    element.fail("a colour is one number or three");
  }
  color = glm::max(color, 0.0);
  return element.tag == "srgb" ? dvec3(srgb_to_linear(vec3(color))) : color;
}

// Its reflectance head on.
vec3 metal_color(Document& document, const Element& bsdf) {
  static const std::map<std::string, vec3> kMetals{{"none", vec3(1)},
                                                   {"ag", {0.97F, 0.96F, 0.92F}},
                                                   {"al", vec3(0.92F)},
                                                   {"au", {1, 0.77F, 0.34F}},
                                                   {"cu", {0.95F, 0.64F, 0.54F}}};
  if (bsdf.property("eta") == nullptr) {
    const auto known = kMetals.find(lower(bsdf.text("material", document.is_version_3 ? "none" : "cu")));
    return known != kMetals.end() ? known->second : vec3(0.6F);
  }
  const dvec3 eta = color_of(document, bsdf, "eta", dvec3(0));
  const dvec3 k = color_of(document, bsdf, "k", dvec3(1));
  return ((eta - 1.0) * (eta - 1.0) + k * k) / ((eta + 1.0) * (eta + 1.0) + k * k);
}

mat3 uv_matrix_of(const Element& texture) {
  const dmat4 to_uv = texture.transform("touv");
  const double both = texture.number("uvscale", 1);
  const dmat3 older(texture.number("uscale", both), 0, 0, 0, texture.number("vscale", both), 0,
                    texture.number("uoffset", 0), texture.number("voffset", 0), 1);
  return {dmat3(1, 0, 0, 0, -1, 0, 0, 1, 1) * older *
          dmat3(dvec3(dvec2(to_uv[0]), 0), dvec3(dvec2(to_uv[1]), 0), dvec3(dvec2(to_uv[2] + to_uv[3]), 1))};
}

Wrap wrap_named(const std::string& name) {
  return name == "repeat" ? Wrap::kRepeat : name == "mirror" ? Wrap::kMirror : Wrap::kClamp;
}

float mean_of(const vec3& color) {
  return (color.r + color.g + color.b) / 3;
}

// `first` is in the top left square.
ColorImage checkerboard(const vec3& first, const vec3& second) {
  constexpr int kEdge = 128;
  ColorImage image{ivec2(kEdge)};
  for (int y = 0; y < kEdge; ++y) {
    for (int x = 0; x < kEdge; ++x) {
      const vec3 color = (2 * x < kEdge) == (2 * y < kEdge) ? second : first;
      image.at(x, y) =
          to_bytes({linear_to_srgb(color.r), linear_to_srgb(color.g), linear_to_srgb(color.b), 1});
    }
  }
  return image;
}

}  // namespace

dvec3 color_of(Document& document, const Element& owner, const std::string& name, const dvec3& otherwise) {
  const Element* given = owner.property(name);
  if (given == nullptr) return otherwise;
  const Element& element = document.resolve(*given);
  if (element.attributes.contains("value")) return plain_color(element);
  for (const char* inner : {"value", "color"}) {
    const Element* value = element.property(inner);
    if (value != nullptr && value->attributes.contains("value"))
      return plain_color(*value) * element.number("scale", 1);
  }
  if (element.type() != "d65")
    document.drop(fmt::format("{} as a colour", element.type().empty() ? element.tag : element.type()));
  return otherwise * element.number("scale", 1);
}

void Materials::descend(const Element& element) {
  if (++depth_ > limits::kIncludeNesting) element.fail("its references lead in a circle, or too deep");
}

const Materials::Entry& Materials::of(const Element& bsdf) {
  if (const auto known = entries_.find(&bsdf); known != entries_.end()) return known->second;
  descend(bsdf);
  const Entry entry = read(bsdf);
  --depth_;
  return entries_[&bsdf] = entry;
}

Materials::Entry Materials::read(const Element& bsdf) {
  static const std::map<std::string, std::string> kColorNames{{"diffuse", "reflectance"},
                                                              {"roughdiffuse", "reflectance"},
                                                              {"difftrans", "transmittance"},
                                                              {"plastic", "diffusereflectance"},
                                                              {"roughplastic", "diffusereflectance"},
                                                              {"pplastic", "diffusereflectance"},
                                                              {"phong", "diffusereflectance"},
                                                              {"ward", "diffusereflectance"},
                                                              {"principled", "basecolor"},
                                                              {"principledthin", "basecolor"}};
  // We draw neither reflection nor refraction, and a white surface would hide its shading.
  constexpr float kShiny = 0.8F;
  const std::string& type = bsdf.type();
  if (!document_.children(bsdf, "bsdf").empty()) return read_layers(bsdf);
  if (type == "null") return {{.alpha = 0, .cutoff = kBlendCutoff}};
  Paint base{vec3(0.5F)};
  if (type.ends_with("dielectric")) {
    base = paint(bsdf, "speculartransmittance", vec3(1));
    base.color *= kShiny;
  } else if (type.ends_with("conductor")) {
    base = paint(bsdf, "specularreflectance", vec3(1));
    base.color *= kShiny * metal_color(document_, bsdf);
  } else if (kColorNames.contains(type)) {
    base = paint(bsdf, kColorNames.at(type), base.color);
  } else {
    document_.drop(fmt::format("{} BSDF", type));
  }
  const bool is_glass = type.ends_with("dielectric") ||
                        mean_of(color_of(document_, bsdf, "spectrans", dvec3(0))) >= kBlendCutoff;
  return {{.color = base.color, .albedo = base.map, .is_glass = is_glass}, base.uses_vertex_colors};
}

// A BSDF that wraps others: two-sided, coated, bumped, masked, or a blend, of which the heaviest part counts.
Materials::Entry Materials::read_layers(const Element& bsdf) {
  const std::vector<const Element*> inner = document_.children(bsdf, "bsdf");
  const std::string& type = bsdf.type();
  if (type == "bumpmap" || type == "normalmap") document_.drop(type);
  std::vector<double> weights;
  if (type == "blendbsdf") {
    const Paint weight = paint(bsdf, "weight", vec3(0.5F));
    weights = {0.5,
               mean_of(weight.map.texture ? weight.color * mean_color(*weight.map.texture) : weight.color)};
  }
  if (const Element* listed = bsdf.property("weights")) weights = listed->numbers();
  if (!weights.empty()) document_.drop("the lesser part of a blend");
  weights.resize(inner.size());
  Entry entry = of(*inner[std::ranges::max_element(weights) - weights.begin()]);
  if (type != "mask") return entry;
  const Paint opacity = paint(bsdf, "opacity", vec3(0.5F));
  entry.look.cutoff = kBlendCutoff;
  entry.look.alpha *= mean_of(opacity.color);
  if (opacity.map.texture)
    entry.look.mask = {textures_.as_mask(opacity.map.texture, opacity.channel, opacity.is_srgb),
                       opacity.map.to_uv};
  warn_if_too_clear(document_.source, "a mask BSDF", entry.look);
  return entry;
}

Materials::Paint Materials::paint(const Element& owner, const std::string& name, const vec3& otherwise) {
  const Element* given = owner.property(name);
  if (given == nullptr || document_.resolve(*given).tag != "texture" ||
      document_.resolve(*given).property("color") != nullptr)
    return {color_of(document_, owner, name, otherwise)};
  return read_texture(document_.resolve(*given), otherwise);
}

Materials::Paint Materials::read_texture(const Element& texture, const vec3& otherwise) {
  const std::string& type = texture.type();
  if (type == "mesh_attribute" || type == "vertexcolors") return {.uses_vertex_colors = true};
  if (const auto inner = document_.children(texture, "texture"); type == "scale" && inner.size() == 1) {
    descend(texture);
    Paint scaled = read_texture(*inner[0], otherwise);
    --depth_;
    scaled.color *= color_of(document_, texture, "scale", dvec3(1));
    return scaled;
  }
  if (type == "checkerboard") {
    const vec3 first = color_of(document_, texture, "color0", dvec3(0.4));
    const vec3 second = color_of(document_, texture, "color1", dvec3(0.2));
    const std::string name =
        fmt::format("{} {} {} {} {} {}", first.r, first.g, first.b, second.r, second.g, second.b);
    return {.map = {textures_.embedded(name, {Wrap::kRepeat, Wrap::kRepeat},
                                       [&] { return checkerboard(first, second); }),
                    uv_matrix_of(texture)}};
  }
  if (type != "bitmap") {
    document_.drop(fmt::format("{} texture", type));
    return {otherwise};
  }
  const std::string both = texture.text("wrapmode", "repeat");
  const fs::path file = document_.find_file(texture);
  Paint bitmap{.map = {textures_.from_file(file.empty() ? texture.text("filename") : file.string(),
                                           {wrap_named(texture.text("wrapmodeu", both)),
                                            wrap_named(texture.text("wrapmodev", both))}),
                       uv_matrix_of(texture)},
               .is_srgb = !texture.flag("raw", false) && texture.number("gamma", 0) != 1};
  const std::size_t channel = std::string_view("rgba").find(texture.text("channel", "none"));
  if (channel != std::string_view::npos) bitmap.channel = static_cast<int>(channel);
  if (!bitmap.map.texture) bitmap.color = otherwise;
  return bitmap;
}

}  // namespace shadowlab::mitsuba
