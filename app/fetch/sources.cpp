#include "fetch/sources.h"

#include "base/json.h"

namespace shadowlab {

bool stays_inside(const fs::path& path) {
  const fs::path plain = path.lexically_normal();
  return plain.is_relative() && plain.has_filename() && *plain.begin() != ".." && plain != ".";
}

Sources::Sources(const fs::path& file) {
  const JsonNode root = JsonNode::load(file);
  root.allow_keys({"description", "server", "models"});
  server = root.at("server").string();
  for (const JsonNode& item : root.at("models").items()) {
    item.allow_keys({"scene", "work", "licence", "repository", "commit", "path", "folder", "file", "sha256"});
    const auto text = [&](const char* key) { return item.at(key).string(); };
    const auto path = [](const JsonNode& node) {
      if (!stays_inside(node.path())) node.fail("it must be a relative path that does not lead upward");
      return node.path();
    };
    Publication& source =
        models.emplace_back(Publication{text("scene"), text("work"), text("licence"), text("repository"),
                                        text("commit"), path(item.at("path")), path(item.at("folder"))});
    const JsonNode files = item.at("file");
    for (const JsonNode& name : files.is_array() ? files.items() : std::vector{files})
      source.files.push_back(path(name));
    if (source.files.empty()) files.fail("the list is empty");
    if (const auto sums = item.find("sha256")) {
      for (const auto& [name, sum] : sums->members()) source.sha256[name] = sum.string();
    }
  }
}

}  // namespace shadowlab
