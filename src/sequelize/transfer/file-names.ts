import { createHash } from 'node:crypto';

const LONGEST = 50;
const PLAIN = /^[\p{L}\p{N}_][\p{L}\p{N}_-]*$/u;
const WINDOWS_DEVICE = /^(?:con|prn|aux|nul|com\d|lpt\d)$/i;

/**
 * Gives a function that makes a file name out of users' text. No name can leave its folder, and no two are the same,
 * even to a file system that ignores case.
 */
export function fileNamer(): (parts: readonly string[]) => string {
  const taken = new Set<string>();
  return (parts) => {
    const name = parts.join('.');
    const folded = name.normalize().toUpperCase().toLowerCase();
    const isPlain = parts.every((part) => PLAIN.test(part)) && name.length <= LONGEST && !WINDOWS_DEVICE.test(parts[0]);
    if (isPlain && !taken.has(folded)) {
      taken.add(folded);
      return name;
    }
    const readable = name.slice(0, LONGEST).replace(/[^\p{L}\p{N}]+/gu, '_');
    return `${readable}+${createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 12)}`;
  };
}
