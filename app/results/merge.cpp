#include "results/merge.h"

#include <fmt/format.h>

#include <map>
#include <set>

#include "base/error.h"
#include "base/text.h"
#include "results/folder_lock.h"

namespace shadowlab {
namespace {

// Where a source of the merged result comes from.
struct Origin {
  ResultFolder folder;
  std::size_t source;
};

void require_no_overlap(const Manifest& merged, const std::vector<Origin>& origins) {
  for (std::size_t i = 0; i < origins.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      const Source& a = merged.sources[j];
      const Source& b = merged.sources[i];
      if (a.renderer() != b.renderer() || (a.shard.count == b.shard.count && a.shard != b.shard)) continue;
      throw InputError("{} and {} overlap: they are shards {}/{} and {}/{} on one renderer",
                       origins[j].folder.path().string(), origins[i].folder.path().string(), a.shard.index,
                       a.shard.count, b.shard.index, b.shard.count);
    }
  }
}

// Calls `action` for every run that a source was to make.
void for_each_run(const Manifest& merged, std::size_t source,
                  const std::function<void(const RunId&)>& action) {
  for (std::size_t scene = 0; scene < merged.plan.scenes.size(); ++scene) {
    for (const std::size_t row : merged.plan.rows_of(merged.sources[source].shard, scene)) {
      for (int repeat = 0; repeat < merged.plan.repeats; ++repeat) action({source, scene, row, repeat});
    }
  }
}

std::vector<std::string> gaps_in(const Manifest& merged, const std::vector<Origin>& origins) {
  std::vector<std::string> gaps;
  std::map<int, std::set<int>> present;
  for (std::size_t i = 0; i < origins.size(); ++i) {
    const Shard& shard = merged.sources[i].shard;
    present[shard.count].insert(shard.index);
    int unfinished = 0;
    for_each_run(merged, i, [&](RunId id) {
      id.source = origins[i].source;
      unfinished += origins[i].folder.has_finished(id) ? 0 : 1;
    });
    if (unfinished > 0)
      gaps.push_back(fmt::format("shard {}/{} in {} has {} unfinished runs", shard.index, shard.count,
                                 origins[i].folder.path().string(), unfinished));
  }
  for (const auto& [count, indices] : present) {
    for (int index = 1; index <= count; ++index) {
      if (!indices.contains(index)) gaps.push_back(fmt::format("shard {}/{} is missing", index, count));
    }
  }
  return gaps;
}

void copy_if_there(const fs::path& from, const fs::path& to) {
  if (is_file(from)) write_file(to, read_file(from));
}

void copy_source(const Manifest& merged, std::size_t source, const Origin& origin, const ResultFolder& out) {
  const ResultFolder& in = origin.folder;
  for_each_run(merged, source, [&](const RunId& id) {
    copy_if_there(in.record_file({origin.source, id.scene, id.row, id.repeat}), out.record_file(id));
    if (id.repeat > 0) return;
    for (const bool is_map : {false, true}) {
      const auto copy = [&](std::optional<std::size_t> row) {
        copy_if_there(in.picture_file(origin.source, id.scene, row, is_map),
                      out.picture_file(source, id.scene, row, is_map));
      };
      copy(id.row);
      if (id.row == merged.plan.baseline_of(id.scene)) copy(std::nullopt);
    }
  });
  if (origin.source > 0) return;
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(in.images(), ignored)) {
    fs::path to = out.images() / entry.path().filename();
    // Another renderer may have drawn the same frame.
    if (is_file(to)) to.replace_extension(fmt::format("{}{}", source, to.extension().string()));
    copy_if_there(entry.path(), to);
  }
}

}  // namespace

Outcome merge_results(const std::vector<fs::path>& folders, const MergeOptions& options) {
  Manifest merged = Manifest::load(folders.front());
  merged.sources.clear();
  merged.complete = false;
  std::vector<Origin> origins;
  for (const fs::path& folder : folders) {
    const Manifest manifest = Manifest::load(folder);
    if (const std::string difference = manifest.difference_from(merged); !difference.empty()) {
      throw InputError("{}: this is another experiment than {}: {}", folder.string(),
                       folders.front().string(), difference);
    }
    std::error_code ignored;
    if (fs::equivalent(folder, options.out, ignored))
      throw InputError("--out {}: this is one of the folders to merge", folder.string());
    if (&folder != &folders.front()) {
      for (const Json& time : manifest.origin.at("resumed")) merged.origin["resumed"].push_back(time);
    }
    for (std::size_t source = 0; source < manifest.sources.size(); ++source) {
      merged.sources.push_back(manifest.sources[source]);
      origins.push_back({ResultFolder(folder), source});
    }
  }
  require_no_overlap(merged, origins);
  const std::vector<std::string> gaps = gaps_in(merged, origins);
  if (!gaps.empty() && !options.partial)
    throw InputError("{}. --partial merges what there is", join(gaps, "; "));
  for (const std::string& gap : gaps) warn(gap);

  const bool updates = options.update && is_file(options.out / "manifest.json") &&
                       Manifest::load(options.out).difference_from(merged).empty();
  if ((!options.force && !updates) || is_file(options.out)) require_no_result(options.out);
  const FolderLock lock(options.out);
  const ResultFolder out(options.out);
  out.clear();
  merged.save(options.out);
  for (std::size_t source = 0; source < origins.size(); ++source)
    copy_source(merged, source, origins[source], out);
  return finish_result(out, merged, options.illustrate, gaps.empty());
}

}  // namespace shadowlab
