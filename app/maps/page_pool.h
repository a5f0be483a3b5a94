// Which page each slot of a virtual map's pool holds. No GL.
#pragma once

#include <functional>
#include <map>
#include <vector>

#include "maps/page_requests.h"

namespace shadowlab {

class PagePool {
 public:
  explicit PagePool(int slots);

  int slots() const { return slots_; }
  // Frees the slots of the pages whose depths no longer hold.
  void drop_if(const std::function<bool(const Page&)>& is_stale);
  // Gives each page a slot, if need be that of the page that has gone unwanted for longest. It returns those
  // that had none. They must be no more than there are slots.
  std::vector<Page> back(const std::vector<Page>& wanted);
  int slot_of(const Page& page) const { return held_.at(page).slot; }

 private:
  struct Held {
    int slot;
    std::uint64_t wanted_at;
  };

  int slots_;
  std::map<Page, Held> held_;
  std::vector<int> free_;
  std::uint64_t round_ = 0;
};

}  // namespace shadowlab
