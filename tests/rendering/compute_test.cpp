// Compute passes: what they write, and the barriers that a GPU needs and llvmpipe does not.
#include <gmock/gmock.h>
#include <unistd.h>

#include "base/error.h"
#include "gl/context.h"
#include "gl/memory.h"
#include "gpu/tile_list.h"
#include "tests/support/gl_spy.h"
#include "tests/support/stage.h"

namespace shadowlab::test {
namespace {

class Compute : public testing::Test {
 protected:
  static gl::Texture zeros(ivec2 size) {
    gl::Texture texture(size, GL_R32F);
    texture.clear(GL_RED, GL_FLOAT);
    return texture;
  }
  static std::vector<float> texels(const gl::Texture& texture) {
    return texture.download<float>(GL_RED, GL_FLOAT).pixels;
  }
  static GLbitfield barriers_of(const std::function<void()>& work) {
    GLbitfield issued = 0;
    const GlSpy<glad_glMemoryBarrier> spy([&, real = glad_glMemoryBarrier](GLbitfield bits) {
      issued |= bits;
      real(bits);
    });
    work();
    return issued;
  }
  static std::string failure_of(const std::function<void()>& work) {
    try {
      work();
    } catch (const Error& error) {
      return error.what();
    }
    return "";
  }

  Pass bare() { return {timeline_, "count_up", "tests/count_up.comp"}; }
  Pass count_up(const gl::Texture& image) { return bare().write("u_image", image).tally("Total", total_); }
  void list(const gl::Texture& source, const TileList& tiles, const gl::Texture& copy) {
    Pass(timeline_, "list", "tests/list_tiles.frag").read("u_source", source).write(tiles).draw_into(copy);
  }

  static Device& with_watchdog() {
    device().has_watchdog = true;
    return device();
  }
  void TearDown() override { device().has_watchdog = !gl::driver().is_software; }

  Timeline timeline_{with_watchdog(), gl::Clock::kFencedWall};
  gl::StorageBuffer total_{sizeof(int)};
};

TEST_F(Compute, CoversEveryPixelOnceInOneDispatchOrInBatches) {
  const gl::Texture image = zeros({701, 403});
  const GlSpy<glad_glDispatchCompute> dispatches;
  count_up(image).dispatch(image.size());
  EXPECT_EQ(dispatches.calls(), 1);
  count_up(image).in_batches().dispatch(image.size());
  EXPECT_EQ(dispatches.calls(), 3);
  EXPECT_THAT(texels(image), testing::Each(2));
  EXPECT_EQ(total_.download<int>(), std::vector{2 * 701 * 403});
}

TEST_F(Compute, RunsOnTheListedTilesAlone) {
  const ivec2 size(701, 603);
  const TileList tiles(size);
  const gl::Texture source = zeros(size);
  // The first has more tiles than one batch; the second shows that the list starts afresh.
  for (const int gap : {4, 0}) {
    const auto is_listed = [&](int x, int y) {
      return gap > 0 ? (x / 8 + y / 8) % gap != 0 : x / 8 == 87 && y / 8 == 75;
    };
    Image<float> marks(size);
    Image<float> expected(size);
    int count = 0;
    for (int y = 0; y < size.y; ++y) {
      for (int x = 0; x < size.x; ++x) {
        expected.at(x, y) = is_listed(x, y) ? 1 : 0;
        marks.at(x, y) = x % 8 == 1 && y % 8 < 2 ? expected.at(x, y) : 0;
        count += x % 8 == 0 && y % 8 == 0 && is_listed(x, y) ? 1 : 0;
      }
    }
    source.upload(GL_RED, GL_FLOAT, marks.pixels.data(), ivec2(0), size);
    const gl::Texture image = zeros(size);
    list(source, tiles, zeros(size));
    count_up(image).dispatch(tiles);
    EXPECT_EQ(tiles.count(), count);
    EXPECT_TRUE(texels(image) == expected.pixels);
  }
}

TEST_F(Compute, EachUseOfAStoreGetsItsBarrierOnce) {
  const gl::Texture image = zeros(ivec2(16));
  const gl::Texture view = image.level_view(0);
  const gl::Texture other = zeros(ivec2(16));
  const auto sample = [&] {
    Pass(timeline_, "sample", "adaptive/defer.frag").read("u_visibility", view).draw_into(other);
  };
  const auto draw = [&] { Pass(timeline_, "draw", "core/busy.frag").set("u_steps", 0).draw_into(image); };
  const std::vector<std::pair<std::function<void()>, GLbitfield>> uses{
      {sample, GL_TEXTURE_FETCH_BARRIER_BIT},
      {draw, GL_FRAMEBUFFER_BARRIER_BIT},
      {[&] { texels(image); }, GL_TEXTURE_UPDATE_BARRIER_BIT},
      {[&] { image.clear(GL_RED, GL_FLOAT); }, GL_TEXTURE_UPDATE_BARRIER_BIT},
      {[&] { other.copy_from(image); }, GL_TEXTURE_UPDATE_BARRIER_BIT},
      {[&] { total_.download<int>(); }, GL_BUFFER_UPDATE_BARRIER_BIT},
      {[&] { total_.clear(); }, GL_BUFFER_UPDATE_BARRIER_BIT}};
  for (const auto& [use, bit] : uses) {
    // The store itself must not overtake the use before it.
    EXPECT_EQ(barriers_of([&] { count_up(image).dispatch(image.size()); }),
              GL_SHADER_IMAGE_ACCESS_BARRIER_BIT);
    EXPECT_EQ(barriers_of(use), bit);
    EXPECT_EQ(barriers_of(use), 0);
  }
}

TEST_F(Compute, AListIsWaitedForAsABufferAndAsACommand) {
  const TileList tiles(ivec2(16));
  const gl::Texture image(ivec2(16), GL_R32F);
  list(zeros(ivec2(16)), tiles, zeros(ivec2(16)));
  EXPECT_EQ(barriers_of([&] { count_up(image).dispatch(tiles); }),
            GL_SHADER_STORAGE_BARRIER_BIT | GL_COMMAND_BARRIER_BIT);
  EXPECT_EQ(barriers_of([&] { list(zeros(ivec2(16)), tiles, zeros(ivec2(16))); }),
            GL_BUFFER_UPDATE_BARRIER_BIT | GL_SHADER_STORAGE_BARRIER_BIT);
}

TEST_F(Compute, ATallyWaitsForAStoreButNotForAnotherTally) {
  const auto fresh = [] { return gl::Texture(ivec2(8), GL_R32F); };
  bare().write("u_image", fresh()).write("Total", total_).dispatch(ivec2(8));
  EXPECT_EQ(barriers_of([&] { count_up(fresh()).dispatch(ivec2(8)); }), GL_SHADER_STORAGE_BARRIER_BIT);
  EXPECT_EQ(barriers_of([&] { count_up(fresh()).dispatch(ivec2(8)); }), 0);
}

TEST_F(Compute, PassesWithNoStoresNeedNoBarrier) {
  const Scene scene = make_scene(kCamera, kPanel, kFloor + R"(, {"shape": "box"})");
  for (const char* spec : {"temporal_pcss", "ray_traced"}) {
    Stage stage(scene, spec);
    stage.run_to(1);  // The G-buffer's reduction stores, and is not made again while nothing moves.
    EXPECT_EQ(barriers_of([&] { stage.renderer().render(0); }), 0) << spec;
  }
}

TEST_F(Compute, IsTimedAndItsLookupsAndBuffersAreCounted) {
  const gl::Texture image = zeros({20, 12});
  const gl::LookupCounter lookups;
  lookups.start();
  timeline_.set_stage(Timeline::Stage::kShadow);
  timeline_.timer().begin_frame();
  device().shaders.count_lookups(true);
  count_up(image).dispatch(image.size());
  device().shaders.count_lookups(false);
  timeline_.timer().end_frame();
  EXPECT_EQ(lookups.totals().lookups, 20 * 12);
  EXPECT_THAT(timeline_.timer().take(true).value_or(std::vector<PassTime>()),
              testing::ElementsAre(testing::Field(&PassTime::name, "count_up")));

  const std::int64_t before = gl::Texture::live_bytes();
  const gl::StorageBuffer buffer(400);
  EXPECT_EQ(gl::Texture::live_bytes() - before, 400);
  const gl::MemoryLimit limit(100);
  EXPECT_THROW(gl::StorageBuffer(400), gl::OverMemoryLimit);
}

TEST_F(Compute, Reloads) {
  const fs::path folder = fs::path(testing::TempDir()) / fmt::format("shadowlab_reload_{}", getpid());
  fs::create_directories(folder);
  const auto save = [&](const char* value) {
    write_file(folder / "own.comp",
               fmt::format("#version 450 core\nlayout(local_size_x = 1) in;\nlayout(std430) buffer Total {{ "
                           "int total; }};\nvoid main() {{ total = {}; }}\n",
                           value));
  };
  save("1");
  Device own({folder});
  Timeline timeline(own, gl::Clock::kNone);
  const auto run = [&] {
    Pass(timeline, "own", "own.comp").write("Total", total_).dispatch(ivec2(1));
    return total_.download<int>().front();
  };
  EXPECT_EQ(run(), 1);
  save("two");
  EXPECT_THAT(own.shaders.reload(), testing::HasSubstr("own.comp:4"));
  EXPECT_EQ(run(), 1);
  save("2");
  EXPECT_EQ(own.shaders.reload(), "");
  EXPECT_EQ(run(), 2);
  fs::remove_all(folder);
}

TEST_F(Compute, MistakesAreNamed) {
  using testing::HasSubstr;
  const gl::Texture image = zeros(ivec2(8));
  EXPECT_THAT(failure_of([&] { count_up(image).draw_into(image); }), HasSubstr("must end in dispatch()"));
  EXPECT_THAT(failure_of([&] { Pass(timeline_, "a", "core/busy.frag").dispatch(ivec2(1)); }),
              HasSubstr("must end in draw_into()"));
  EXPECT_THAT(failure_of([&] { bare().write("u_image", image).dispatch(ivec2(1)); }),
              HasSubstr("block Total"));
  EXPECT_THAT(failure_of([&] { bare().write("Total", total_).dispatch(ivec2(1)); }),
              HasSubstr("uniform u_image"));
  EXPECT_THAT(failure_of([&] { count_up(image).dispatch({1 << 20, 1}); }), HasSubstr("65535"));
  EXPECT_THAT(failure_of([&] {
                Pass(timeline_, "a", "adaptive/defer.frag").write("u_visibility", image).draw_into(image);
              }),
              HasSubstr("no image"));
  EXPECT_THAT(input_error([] { gl::StorageBuffer(std::size_t{1} << 50); }), HasSubstr("driver's limit"));
}

}  // namespace
}  // namespace shadowlab::test
