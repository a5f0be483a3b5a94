// The keys of an experiment's config file. config.cpp says what they mean.
#pragma once

#include "base/json_fields.h"
#include "experiment/shot.h"

namespace shadowlab::format {

constexpr int kConfigVersion = 1;

Kind<ivec2> image_size();

// With the parameters of every technique that is registered, plug-ins included.
std::string config_schema();

namespace span {
inline const Kind kFrame = whole(0, limits::kFrames - 1);
inline const Field kFirst{"first", nested(kFrame.schema)};
inline const Field kLast{"last", nested(kFrame.schema)};
inline const Field kEvery{"every", whole(1, limits::kFrames)};
inline const Keys kAll{kFirst, kLast, kEvery};
}  // namespace span

namespace reference {
inline const Field kSamples{"samples", nested(defined("reference_samples"))};
inline const Keys kAll{kSamples, span::kEvery, span::kFirst};
}  // namespace reference

namespace save {
inline const Field kFrames{"frames",
                           nested(any_of({list_of(span::kFrame.schema, 1), record_of(span::kAll)}))};
inline const Field kViews{"views", nested(list_of(word().schema))};
inline const Field kErrors{"errors", flag()};
inline const Field kVideo{"video", flag()};
inline const Keys kAll{kFrames, kViews, kErrors, kVideo};
}  // namespace save

namespace scene_entry {
inline const Field kScene{"scene", word(), kRequired};
inline const Field kName{"name", word()};
inline const Field kShot{
    "shot", nested(any_of({choice(shot_kind_names()).schema, record_of(shot_keys(), {having("kind")})}))};
inline const Field kHardLights{"hard_lights", flag()};
inline const Keys kAll{kScene, kName, kShot, kHardLights};
}  // namespace scene_entry

namespace row {
inline const std::string kLists = R"({"type":"object","additionalProperties":)" + list_of("{}", 1) + "}";
inline const Field kName{"name", nested(defined("technique")), kRequired};
inline const Field kLabel{"label", word()};
inline const Field kParams{"params", nested(R"({"type":"object"})")};
inline const Field kSweep{"sweep", nested(kLists)};
inline const Keys kAll{kName, kLabel, kParams, kSweep};
}  // namespace row

namespace config {
inline const Field kVersion{"version", version(kConfigVersion)};
inline const Field kScenes{
    "scenes", nested(list_of(any_of({word().schema, record_of(scene_entry::kAll)}), 1)), kRequired};
inline const Field kTechniques{"techniques",
                               nested(list_of(any_of({defined("technique"), defined("row")}), 1)), kRequired};
inline const Field kBaseline{"baseline", word()};
inline const Field kSize{"size", image_size()};
inline const Field kStart{"start", span::kFrame};
inline const Field kLeadIn{"lead_in", whole(0, limits::kFrames)};
inline const Field kFrames{"frames", whole(1, limits::kFrames)};
inline const Field kWarmup{"warmup", whole(0, limits::kFrames)};
inline const Field kRepeats{"repeats", whole(1, limits::kRepeats)};
inline const Field kReference{"reference", nested(record_of(reference::kAll))};
inline const Field kSweep{
    "sweep", nested(both(row::kLists, R"({"properties":{"size":)" + list_of(kSize.schema, 1) + "}}"))};
inline const Field kSave{"save", nested(record_of(save::kAll))};
inline const Field kPixelAges{"pixel_ages", flag()};
inline const Field kShadowsOnly{"shadows_only", flag()};
inline const Keys kAll{kSchema,    kVersion, kDescription, kScenes,    kTechniques, kBaseline,
                       kSize,      kStart,   kLeadIn,      kFrames,    kWarmup,     kRepeats,
                       kReference, kSweep,   kSave,        kPixelAges, kShadowsOnly};
}  // namespace config

}  // namespace shadowlab::format
