import { spawn } from 'node:child_process';
import path from 'node:path';
import { ROOT, userProject } from '../support/user-project';

export const BIN = path.join(ROOT, require('../../package.json').bin['sequelize-rules']);

/** Like a real application, it logs, leaves SQL logging on, and keeps a timer running. */
export const MODELS = `
const { DataTypes, Model, Sequelize } = require('sequelize');
const { hasRules, ruleBook } = require('sequelize-rules');
console.log('starting');
setInterval(() => {}, 1000);
const sequelize = new Sequelize(process.env.SHOP_URL ?? { dialect: 'sqlite' });
const attributes = process.env.SHOP_RETIRED ? {} : { total: { type: 'decimal' }, tier: {} };
class Promotion extends hasRules(Model, { attributes, outcome: { type: 'decimal' } }) {}
Promotion.init({ code: DataTypes.STRING }, { sequelize, tableName: 'promotions', timestamps: false });
const desk = ruleBook(sequelize, 'desk', { attributes, uses: ['decide', 'run', 'authorize'] });
module.exports = { sequelize, sources: [Promotion, desk] };
`;

/** A scratch application, and the built command as a process in it. */
export function application() {
  const project = userProject();
  const folder = path.dirname(project.write('models.cjs', MODELS));
  const env: Record<string, string> = {};

  /** `line` is split at spaces, unless it is a list. */
  function run(line, { input = '', cwd = '.', extraEnv = {}, onSpawn = (_child) => {} } = {}) {
    const args = Array.isArray(line) ? line : line.split(' ').filter(Boolean);
    const options = { cwd: path.join(folder, cwd), env: { ...process.env, ...env, ...extraEnv }, timeout: 60_000 };
    const child = spawn(process.execPath, [BIN, ...args], options);
    const result = { code: 0, out: '', err: '' };
    child.stdout.setEncoding('utf8').on('data', (text) => {
      result.out += text;
    });
    child.stderr.setEncoding('utf8').on('data', (text) => {
      result.err += text;
    });
    child.stdin.on('error', () => {}).end(input);
    onSpawn(child);
    return new Promise<typeof result>((resolve) =>
      child.on('close', (code) => resolve({ ...result, code, err: result.err.replace('starting\n', '') })),
    );
  }

  return { ...project, folder, env, run };
}
