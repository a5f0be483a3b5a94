// A pixel's running estimate. Equation numbers are those of Scherzer's thesis.
#ifndef ESTIMATE_GLSL
#define ESTIMATE_GLSL

// The thesis keeps the sum of the tests and their count. The mean and count hold the same, and resample
// better where neighbours have different counts.
struct Estimate {
  float occlusion;  // The mean of the tests: 1 in umbra. Equation 4.2.
  float count;
  float gap;  // The mean depth of the receiver below its blockers, in scene units.
};

// Equations 4.5 and 4.7, for any number of new samples. Only a blocked one has a blocker's depth.
Estimate combine(Estimate a, Estimate b) {
  float blocked_a = a.occlusion * a.count;
  float blocked_b = b.occlusion * b.count;
  float blocked = blocked_a + blocked_b;
  return Estimate(min(blocked / (a.count + b.count), 1.0), a.count + b.count,
                  blocked > 0.0 ? (blocked_a * a.gap + blocked_b * b.gap) / blocked : 0.0);
}

// Equation 4.3.
float variance(Estimate estimate) {
  return estimate.count > 1.0 ? estimate.occlusion * (1.0 - estimate.occlusion) / (estimate.count - 1.0)
                              : 0.0;
}

float standard_error(Estimate estimate) {
  return sqrt(variance(estimate));
}

#endif
