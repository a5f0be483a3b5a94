#include "technique/frame_resources.h"

#include "maps/surface_survey.h"

namespace shadowlab {

void FrameResources::survey_surfaces() {
  if (state.seen) return;
  if (!survey) survey = std::make_shared<SurfaceSurvey>(gpu_scene, state);
  std::vector<const GBuffer*> gbuffers{&gbuffer};
  if (has_translucent && translucent) gbuffers.push_back(&*translucent);
  survey->update(timeline, gbuffers, std::exchange(surveys_at_once, false));
}

}  // namespace shadowlab
