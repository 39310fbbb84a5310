module.exports = {
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  transform: { '\\.tsx?$': ['ts-jest', { tsconfig: 'test/tsconfig.json' }] },
  moduleNameMapper: {
    '^sequelize-rules$': '<rootDir>/src',
    '^sequelize-rules/core$': '<rootDir>/src/core',
    '^sequelize-rules/(admin|migrations)$': '<rootDir>/$1',
  },
  testTimeout: 120_000,
};
