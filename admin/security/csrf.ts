import { createHmac, randomBytes, timingSafeEqual } from 'node:crypto';
import type { Request } from 'express';
import { RulesError } from '../../src';
import type { Visit } from '../visit';

// A token is a signed expiry, tied to a random cookie and to the user. It needs no session and no state.

/** Where a form holds it. Not `_csrf`, which the host's own protection may claim. */
export const TOKEN_FIELD = 'rules_token';

const COOKIE = 'sequelize_rules_csrf';
const COOKIE_PATTERN = new RegExp(`(?:^|;\\s*)${COOKIE}=([\\w-]{32})(?:;|$)`);
const LIFETIME_MS = 12 * 60 * 60 * 1000;

const cookieOf = (req: Request): string | undefined => COOKIE_PATTERN.exec(req.headers.cookie ?? '')?.[1];

async function sign(visit: Visit, cookie: string, expiry: number): Promise<string> {
  const message = JSON.stringify([COOKIE, cookie, expiry, await visit.user()]);
  const signature = createHmac('sha256', visit.panel.options.secret ?? '')
    .update(message)
    .digest('base64url');
  return `${expiry}.${signature}`;
}

export function issueToken(visit: Visit): Promise<string> {
  const { req } = visit;
  const known = cookieOf(req);
  const cookie = known ?? randomBytes(24).toString('base64url');
  if (!known) req.res?.cookie(COOKIE, cookie, { httpOnly: true, sameSite: 'lax', secure: req.secure });
  return sign(visit, cookie, Date.now() + LIFETIME_MS);
}

export async function isValidToken(visit: Visit, token: unknown): Promise<boolean> {
  const cookie = cookieOf(visit.req);
  if (!cookie || typeof token !== 'string') return false;
  const expiry = Number.parseInt(token, 10);
  if (!(expiry > Date.now())) return false;
  const [given, expected] = [token, await sign(visit, cookie, expiry)].map((text) => Buffer.from(text));
  return given.length === expected.length && timingSafeEqual(given, expected);
}

/** Guards forms. It needs no token, so it also serves a form that is the application's own. */
export function refuseOtherOrigins(req: Request): void {
  const { origin, host, 'sec-fetch-site': site, 'x-forwarded-host': forwardedHost } = req.headers;
  // A page with `Referrer-Policy: no-referrer` names its own origin as null, so that says nothing.
  const isOwn = site
    ? site === 'same-origin' || site === 'none'
    : !origin || origin === 'null' || [host, forwardedHost].includes(origin.replace(/^\w+:\/\//, ''));
  if (!isOwn) throw new RulesError('NOT_AUTHORIZED', 'Rules cannot be changed by a form on another site.');
}
