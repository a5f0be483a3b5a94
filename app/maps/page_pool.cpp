#include "maps/page_pool.h"

#include <algorithm>
#include <numeric>

namespace shadowlab {

PagePool::PagePool(int slots) : slots_(slots), free_(slots) {
  std::iota(free_.rbegin(), free_.rend(), 0);
}

void PagePool::drop_if(const std::function<bool(const Page&)>& is_stale) {
  std::erase_if(held_, [&](const auto& entry) {
    if (!is_stale(entry.first)) return false;
    free_.push_back(entry.second.slot);
    return true;
  });
}

std::vector<Page> PagePool::back(const std::vector<Page>& wanted) {
  ++round_;
  std::vector<Page> missing;
  for (const Page& page : wanted) {
    if (const auto held = held_.find(page); held != held_.end()) {
      held->second.wanted_at = round_;
    } else {
      missing.push_back(page);
    }
  }
  if (missing.size() > free_.size()) {
    std::vector<std::pair<std::uint64_t, Page>> by_age;
    for (const auto& [page, held] : held_) by_age.emplace_back(held.wanted_at, page);
    std::ranges::sort(by_age);
    for (std::size_t i = 0; free_.size() < missing.size(); ++i)
      free_.push_back(held_.extract(by_age.at(i).second).mapped().slot);
  }
  for (const Page& page : missing) {
    held_.emplace(page, Held{free_.back(), round_});
    free_.pop_back();
  }
  return missing;
}

}  // namespace shadowlab
