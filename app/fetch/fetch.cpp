#include "fetch/fetch.h"

#include <unistd.h>

#include <chrono>
#include <set>

#include "fetch/download.h"
#include "import/gltf_import.h"
#include "import/mitsuba_import.h"

namespace shadowlab {
namespace {

fs::path part_of(const fs::path& file) {
  return file.string() + ".part";
}

class Fetcher {
 public:
  Fetcher(const Publication& source, std::string server, const fs::path& assets)
      : source_(source), server_(std::move(server)), folder_(assets / source.folder) {}

  void fetch() {
    for (const fs::path& file : source_.files) fetch_with_its_files(file);
    fmt::print(stderr, "{}  {} files, {:.1f} MB, of which {} match a known checksum\n",
               is_terminal_ ? "\r\033[K" : "", done_, bytes_ / 1e6, verified_);
  }

 private:
  void fetch_with_its_files(const fs::path& file) {
    const fs::path model = obtain(file);
    std::set<fs::path> names = files_named_in(file, model);
    std::erase_if(names, [&](const fs::path& name) { return !named_.insert(name).second; });
    files_ += names.size();
    for (const fs::path& name : names) {
      try {
        fs::rename(obtain(name), folder_ / name);
      } catch (const NotOnServer& error) {
        static const std::set<std::string> kImages{".png", ".jpg", ".jpeg", ".webp", ".exr", ".hdr"};
        if (source_.sha256.contains(name) || !kImages.contains(extension_of(name))) throw;
        warn(fmt::format("{}; the model opens without it", error.what()));
      }
    }
    fs::rename(model, folder_ / file);
  }

  // `model` is where that file is now.
  std::set<fs::path> files_named_in(const fs::path& file, const fs::path& model) const {
    const std::string bytes = read_file(model);
    std::set<fs::path> names;
    try {
      for (const std::string& name :
           extension_of(file) == ".xml" ? mitsuba::files_named_in(bytes) : gltf::files_named_in(bytes)) {
        const fs::path path = file.parent_path() / name;
        if (!stays_inside(path)) throw InputError("it names \"{}\", which is outside its folder", name);
        names.insert(path.lexically_normal());
      }
    } catch (const InputError& error) {
      fs::remove(part_of(folder_ / file));
      throw Error("{}: {}", (folder_ / file).string(), error.what());
    }
    names.erase(file);
    return names;
  }

  bool is_as_published(const fs::path& name, const fs::path& file) const {
    const auto sum = source_.sha256.find(name);
    return sum == source_.sha256.end() || sum->second == sha256(read_file(file));
  }

  // Returns where the whole file is now: in its place, or beside it.
  fs::path obtain(const fs::path& name) {
    fs::path file = folder_ / name;
    if (!is_file(file)) {
      file = part_of(file);
      download(name, file);
    } else if (!is_as_published(name, file)) {
      throw Error("{}: it differs from the published file; move it away, and fetch again", file.string());
    }
    ++done_;
    verified_ += source_.sha256.count(name);
    bytes_ += static_cast<double>(fs::file_size(file));
    return file;
  }

  void download(const fs::path& name, const fs::path& part) {
    std::error_code error;
    fs::create_directories(part.parent_path(), error);
    if (error) throw WriteError("{}: cannot make its folder: {}", part.string(), error.message());
    const std::string url =
        downloader_.url_of(server_, fs::path(source_.repository) / source_.commit / source_.path / name);
    const bool resumes = is_file(part);
    downloader_.complete(url, part,
                         [&](std::int64_t done, std::int64_t length) { show(name, done, length); });
    const bool is_pointer = read_file(part).starts_with("version https://git-lfs");
    if (!is_pointer && is_as_published(name, part)) return;
    fs::remove(part);
    if (resumes) return download(name, part);  // What was there may have been the damaged piece.
    throw Error("{}: {}", url,
                is_pointer ? "the server gave a Git LFS pointer instead of the file"
                           : "what came does not match its SHA-256");
  }

  // Off a terminal, a plain line every few seconds.
  void show(const fs::path& name, std::int64_t done, std::int64_t length) {
    using namespace std::chrono_literals;
    const auto now = std::chrono::steady_clock::now();
    if (now - shown_at_ < (is_terminal_ ? 100ms : 5000ms)) return;
    shown_at_ = now;
    fmt::print(stderr, "{}  file {} of {}, {:.1f} MB so far: {}{}{}", is_terminal_ ? "\r\033[K" : "",
               done_ + 1, files_, (bytes_ + static_cast<double>(done)) / 1e6, name.string(),
               length > 0 ? fmt::format(", {}%", 100 * done / length) : "", is_terminal_ ? "" : "\n");
  }

  const Publication& source_;
  std::string server_;
  fs::path folder_;
  Downloader downloader_;
  bool is_terminal_ = isatty(STDERR_FILENO) != 0;
  std::chrono::steady_clock::time_point shown_at_;
  std::set<fs::path> named_;  // Models may share a texture.
  std::size_t files_ = source_.files.size();
  std::size_t done_ = 0;
  std::size_t verified_ = 0;
  double bytes_ = 0;
};

}  // namespace

void fetch_model(const Publication& source, const std::string& server, const fs::path& assets) {
  Fetcher(source, server, assets).fetch();
}

}  // namespace shadowlab
