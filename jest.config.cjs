module.exports = {
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  transform: { '\\.tsx?$': ['ts-jest', { tsconfig: 'test/tsconfig.json' }] },
  moduleNameMapper: {
    '^sequelize-rules$': '<rootDir>/src',
    '^sequelize-rules/(core|migrations)$': '<rootDir>/src/$1',
    '^sequelize-rules/admin$': '<rootDir>/admin',
  },
  testTimeout: 120_000,
};
