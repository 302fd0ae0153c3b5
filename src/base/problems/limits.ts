const MB = 1024 * 1024;

/** Every limit in docs/limits.md. */
export const limits = {
  fileSize: 64 * MB,
  conceptNesting: 100,
  expressionNesting: 100,
  stepsInScenario: 100_000,
  stepsInFeature: 500_000,
  responseSize: 256 * MB,
  bodyNesting: 1_000,
  redirects: 20,
  lowestRate: 0.001,
  downloads: 500,
  unreadMessages: 250_000,
  unreadRequests: 10_000,
  pages: 1_000,
  expressionSize: 64 * MB,
  fakeCount: 10_000,
  tableCells: 10_000_000,
  digits: 1_000,
  evaluationTime: 5_000,
  auditedBody: 5 * MB,
  auditedValues: 2_000,
  reportedBody: 64 * 1024,
  unsearchedBodies: 16 * MB,
  encodedSecrets: 1_000,
  viewedBody: 2 * MB,
} as const;
