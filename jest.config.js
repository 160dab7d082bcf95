module.exports = {
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  transform: { '\\.ts$': ['ts-jest', { tsconfig: 'test/tsconfig.json' }] },
  setupFilesAfterEnv: ['<rootDir>/test/support/set-up.ts'],
  // The command runs in processes of its own, which jest doesn't measure.
  collectCoverageFrom: ['lib/**/*.ts', '!lib/cli/**'],
  coverageReporters: ['text-summary', 'html'],
  testTimeout: 120_000,
};
