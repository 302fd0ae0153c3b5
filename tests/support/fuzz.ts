import fc from "fast-check";

const { SPECRUN_FUZZ_RUNS, SPECRUN_FUZZ_SEED } = process.env;

/** Settings for fast-check: quick and repeatable. The two variables make a long search of it, or another one. */
export function fuzzWith(seed: number, numRuns = 300) {
  return {
    seed: Number(SPECRUN_FUZZ_SEED ?? seed),
    numRuns: Number(SPECRUN_FUZZ_RUNS ?? numRuns),
    includeErrorInReport: true,
  };
}

export const fuzz = fuzzWith(20261221);

/** Texts made of the pieces that mean something to a parser. */
export function madeOf(...pieces: string[]) {
  return fc.string({ unit: fc.constantFrom(...pieces), size: "+1" });
}
