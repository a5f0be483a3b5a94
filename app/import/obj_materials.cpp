#include "import/obj_materials.h"

#include <algorithm>

#include "base/error.h"
#include "base/text.h"

namespace shadowlab {
namespace {

std::string_view take_word(std::string_view& rest) {
  rest = trim(rest);
  const std::string_view word = rest.substr(0, rest.find_first_of(" \t"));
  rest = trim(rest.substr(word.size()));
  return word;
}

// As many as come next, up to `most`.
std::vector<float> take_numbers(std::string_view& rest, std::size_t most) {
  std::vector<float> numbers;
  for (std::string_view ahead = rest; numbers.size() < most; rest = ahead) {
    std::string word(take_word(ahead));
    std::ranges::replace(word, ',', '.');  // As exporters write them in some locales.
    const std::optional<double> number = parse_number(word);
    if (!number || std::abs(*number) > std::numeric_limits<float>::max()) break;
    numbers.push_back(static_cast<float>(*number));
  }
  return numbers;
}

template <class Function>
void for_each_line(std::string_view text, Function function) {
  for (int number = 1; !text.empty(); ++number) {
    const std::size_t end =
        std::ranges::find_if(text, [](char c) { return c == '\n' || c == '\r'; }) - text.begin();
    function(text.substr(0, end), number);
    text.remove_prefix(std::min(end + (text.substr(end).starts_with("\r\n") ? 2 : 1), text.size()));
  }
}

std::string unquoted(std::string_view name) {
  return std::string(
      name.size() > 1 && name.front() == '"' && name.back() == '"' ? name.substr(1, name.size() - 2) : name);
}

}  // namespace

ObjMaterials::ObjMaterials(ModelSource& source, const std::string& obj) : source_(source) {
  for_each_line(to_utf8(obj), [&](std::string_view line, int /*number*/) {
    if (!line.starts_with('v') && !line.starts_with('f') && take_word(line) == "mtllib" && !line.empty())
      add_libraries(line);
  });
}

// One name with spaces in it, or several.
void ObjMaterials::add_libraries(std::string_view names) {
  if (const fs::path whole = source_.find(unquoted(names)); !whole.empty()) return read_library(whole);
  std::vector<std::string> each;
  for (std::string_view rest = names; !rest.empty();) each.emplace_back(take_word(rest));
  if (!std::ranges::all_of(each, [](const std::string& name) { return extension_of(name) == ".mtl"; }))
    each = {unquoted(names)};
  for (const std::string& name : each) {
    fs::path file = source_.find(name);
    if (file.empty()) {
      file = source_.find(source_.file.stem().string() + ".mtl");  // The two are often renamed together.
      source_.warn(fmt::format(
          "material file \"{}\" was not found; {}", name,
          file.empty() ? "going on without its colours and masks" : "using " + file.filename().string()));
    }
    if (!file.empty()) read_library(file);
  }
}

void ObjMaterials::read_library(const fs::path& file) {
  if (!libraries_.insert(file).second) return;
  Entry* entry = nullptr;
  for_each_line(to_utf8(source_.read(file)), [&](std::string_view line, int number) {
    const std::string keyword = lower(take_word(line));
    if (keyword == "newmtl") entry = &(entries_[std::string(line)] = {});
    if (entry == nullptr) return;
    if (!read_statement(keyword, line, *entry))
      source_.warn(fmt::format("{}:{}: \"{}\" lacks its numbers; going on without it",
                               file.filename().string(), number, keyword));
    // A map's path starts from its own file's folder, or else from the model's.
    if (Map* map = keyword == "map_kd" ? &entry->albedo : keyword == "map_d" ? &entry->mask : nullptr) {
      const bool is_elsewhere = file.parent_path() != fs::absolute(source_.file).parent_path();
      const fs::path beside = is_elsewhere ? find_named_file(file.parent_path(), map->file) : "";
      if (!beside.empty()) map->file = beside.string();
    }
  });
}

bool ObjMaterials::read_statement(const std::string& keyword, std::string_view rest, Entry& entry) {
  if (keyword == "map_kd") entry.albedo = read_map(rest);
  if (keyword == "map_d") entry.mask = read_map(rest);
  if (keyword != "kd" && keyword != "d" && keyword != "tr" && keyword != "illum") return true;
  if (rest.starts_with("-halo") || rest.starts_with("xyz")) take_word(rest);
  const std::vector<float> numbers = take_numbers(rest, 3);
  if (numbers.empty()) return false;
  if (keyword == "kd")
    entry.color =
        glm::max(numbers.size() == 3 ? vec3(numbers[0], numbers[1], numbers[2]) : vec3(numbers[0]), 0.0F);
  if (keyword == "d") entry.dissolve = numbers[0];
  if (keyword == "tr") entry.transparency = numbers[0];
  if (keyword == "illum") entry.refracts = numbers[0] == 6 || numbers[0] == 7;
  return true;
}

ObjMaterials::Map ObjMaterials::read_map(std::string_view rest) {
  static const std::set<std::string> kWithWord{"-blendu",  "-blendv", "-cc",        "-clamp",
                                               "-imfchan", "-type",   "-colorspace"};
  static const std::set<std::string> kWithNumbers{"-s", "-o", "-t", "-mm", "-bm", "-boost", "-texres"};
  Map map;
  for (std::string_view ahead = rest;; rest = ahead) {
    const std::string option = lower(take_word(ahead));
    if (kWithWord.contains(option)) {
      const std::string value = lower(take_word(ahead));
      if (option == "-clamp") map.wrap = value == "on" ? Wrap::kClamp : Wrap::kRepeat;
      const std::size_t channel = std::string_view("rgb").find(value);
      if (option == "-imfchan" && value.size() == 1 && channel != std::string_view::npos)
        map.channel = static_cast<int>(channel);
    } else if (kWithNumbers.contains(option)) {
      const std::vector<float> numbers = take_numbers(ahead, 3);
      for (int axis = 0; axis < std::min<int>(2, std::ssize(numbers)); ++axis) {
        if (option == "-s") map.to_uv[axis][axis] = numbers[axis];
        if (option == "-o") map.to_uv[2][axis] = numbers[axis];
      }
    } else {
      map.file = unquoted(rest);
      return map;
    }
  }
}

Look ObjMaterials::look_of(const std::string& name, TextureLibrary& textures) const {
  const auto found = entries_.find(std::string(trim(name)));
  if (found == entries_.end()) {
    if (!name.empty() && !libraries_.empty())
      source_.warn(fmt::format("material \"{}\" is in none of its material files", name));
    return {.color = Entry().color};
  }
  const Entry& entry = found->second;
  const auto load = [&](const Map& map) {
    return Look::Map{map.file.empty() ? nullptr : textures.from_file(map.file, {map.wrap, map.wrap}),
                     map.to_uv};
  };
  Look look{.albedo = load(entry.albedo),
            .mask = load(entry.mask),
            .cutoff = kBlendCutoff,
            .is_glass = entry.refracts};
  // A texture replaces the diffuse colour, which is then often left black. So does a mask the dissolve.
  look.color = look.albedo.texture ? vec3(1) : entry.color;
  // MeshLab writes "Tr 1" for an opaque material.
  look.alpha = entry.dissolve.value_or(entry.transparency < 1 ? 1 - entry.transparency : 1);
  if (look.alpha == 0 && look.mask.texture) look.alpha = 1;
  look.mask = look.mask.texture
                  ? Look::Map{textures.as_mask(look.mask.texture, entry.mask.channel), look.mask.to_uv}
                  : look.albedo;
  return look;
}

}  // namespace shadowlab
