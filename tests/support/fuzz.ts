/** Settings for fast-check: quick and repeatable. SPECRUN_FUZZ_RUNS=1000000 makes a long search of it. */
export const fuzz = { seed: 20261221, numRuns: Number(process.env.SPECRUN_FUZZ_RUNS ?? 300) };
