import { existsSync } from 'node:fs';
import path from 'node:path';
import { ROOT } from '../support/user-project';
import { markdownLines, read } from './examples';

const prose = (text) => markdownLines(text).map(({ line, block }) => (block === undefined ? line : ''));

/** The anchors that GitHub gives to a page's headings. */
const anchorsOf = (text) =>
  prose(text)
    .filter((line) => /^#+ /.test(line))
    .map((line) =>
      line
        .toLowerCase()
        .replace(/^#+ |[^\p{L}\p{N} _-]/gu, '')
        .replaceAll(' ', '-'),
    );

function resolves(link, page, text) {
  const [target, anchor] = link.split('#').map(decodeURIComponent);
  const file = path.join(path.dirname(page), target);
  if (!existsSync(path.join(ROOT, file))) return false;
  if (!anchor || (target && !target.endsWith('.md'))) return true;
  return anchorsOf(target ? read(file) : text).includes(anchor);
}

/** The relative links of a page that lead to no file or no heading, each as "page:line: link". */
export const brokenLinks = (page, text) =>
  prose(text).flatMap((line, index) =>
    [...line.replace(/`[^`]*`/g, '').matchAll(/\]\((?![a-z]+:)([^)\s]+)/g)]
      .filter(([, link]) => !resolves(link, page, text))
      .map(([, link]) => `${page}:${index + 1}: ${link}`),
  );
