export { readDefinition, writeDefinition } from './formats/one-definition';
export { FILE_LIMITS } from './formats/syntax/limits';
