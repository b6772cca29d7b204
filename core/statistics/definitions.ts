/** How each figure is defined, by its name in the API. Answers, pages and the OpenAPI document all quote these. */
export const YIELD_DEFINITIONS = {
  units:
    "Units whose first run matches the filters. Runs are numbered over a unit's whole history of the procedure, by their start.",
  first_pass_yield: "Units whose first run passed, out of all units.",
  final_yield: "Units whose latest run passed, out of all units. That run may be outside the filters.",
  retest_rate: "Units with two or more runs, out of all units.",
  first_pass_interval: "Wilson's 95% interval of first-pass yield.",
  runs: "Matching runs that count: those that passed, failed, timed out or had a failed phase.",
  run_yield: "Runs that passed, out of the runs that count, retests included.",
  cycle_time_ms: "The median duration of the runs that passed.",
  trouble_rate: "Errors and aborts with no failed phase, out of those and the runs that count.",
  left_out:
    "Matching runs that are no attempt: station trouble, partial, simulated, preview or development, and reference samples.",
};

export const FAILURE_DEFINITIONS = {
  failures: "Failed runs in which the last attempt of the phase, or its measurement, failed. A run may have several.",
};

export const PHASE_DEFINITIONS = {
  phases: "The time that a run spent in a phase, over all its attempts, and the runs that needed more than one.",
};

export const CAPABILITY_DEFINITIONS = {
  n: "Finite values of last attempts, in time order, with the latest unit of measure and limits. First runs only, unless `counted` says otherwise.",
  mean: "The arithmetic mean.",
  sigma_within: "The mean distance between consecutive values, over 1.128: short-term variation.",
  sigma_overall: "The sample standard deviation, over n − 1: all variation, drift included.",
  cp: "The distance between the limits, over 6 within sigma. It needs both limits.",
  cpk: "The distance from the mean to the nearer limit, over 3 within sigma.",
  pp: "As Cp, with overall sigma.",
  ppk: "As Cpk, with overall sigma.",
  lcl: "The mean less 3 within sigma.",
  ucl: "The mean plus 3 within sigma.",
  intervals: "95% intervals. Like the indices, they assume a stable and roughly normal process.",
  without_failures: "The same figures without the values that failed, since one dead unit can swamp sigma.",
};

export const CHART_DEFINITIONS = {
  control: "Control limits are 3 within sigma from the mean. The moving range's limit is 3.267 times its mean.",
  points:
    "Every failed value, every point beyond a control limit and the start of every signal, with the extremes of the rest.",
  signals:
    "Points that complete or extend one of Nelson's eight patterns. Together they flag 2.3% of a stable process.",
};

export const COMPARISON_DEFINITIONS = {
  findings:
    "Each group is tried against the rest: shares by Fisher's exact test, means by Welch's, where they differ by 0.3 sigma or more. A group is named if chance would do as much less than once in 100, allowing for the number of groups. The others are then tried again without the surest group, since one cause can show in several splits.",
  groups: "Intervals are at 95%. A unit belongs to the group of its first run.",
};

export const TRIAL_DEFINITIONS = {
  units:
    "Units whose first run matches the filters. That run is judged again, with all its other results as they were.",
  first_pass_yield_with_limits:
    "Units that would have passed, out of all. One that cannot be judged keeps its verdict.",
  stopped_early:
    "Failed units that meet the new limits, but whose run stopped before its later phases. They might pass.",
  not_reached: "Units that failed for another reason before the value was measured. They fail under any limit.",
  not_measured: "Units that passed with no such value, or with one in another unit of measure.",
};
