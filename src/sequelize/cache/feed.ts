import type { Database } from '../database/database';
import { reading } from '../database/transactions';
import { readChanges } from '../store/revisions';
import { afterThisTurn } from './batch';

export interface FeedListener {
  changed(id: string, stamp: string): void;
  /** Anything may have changed. */
  lost(): void;
}

interface Poll {
  sentAt?: number;
  readonly ended: Promise<void>;
}

/** A time in the future is from another clock: a test's fake timers came or went. */
function isWithin(ms: number, time: number): boolean {
  const age = performance.now() - time;
  return age < ms && age >= 0;
}

/** Follows one source type's changes. Only a call that finds it stale makes it poll, so it needs no timer. */
export class Feed {
  private seen: number | undefined;
  /** When the last poll that ended was sent: all that was committed before then is known. */
  private knownUpTo = Number.NEGATIVE_INFINITY;
  private polling: Poll | undefined;

  constructor(
    private readonly database: Database,
    private readonly type: string,
    private readonly listener: FeedListener,
  ) {}

  isFresh(maxStaleMs: number): boolean {
    return isWithin(maxStaleMs, this.knownUpTo);
  }

  /** Shares a poll that is under way only if that was sent recently enough, so one that hangs holds up no later call. */
  poll(maxStaleMs: number): Promise<void> {
    const last = this.polling;
    if (last && (last.sentAt === undefined || isWithin(maxStaleMs, last.sentAt))) return last.ended;
    const polling: Poll = {
      ended: afterThisTurn()
        .then(() => {
          polling.sentAt = performance.now();
          return this.catchUp(polling.sentAt);
        })
        .finally(() => {
          if (this.polling === polling) this.polling = undefined;
        }),
    };
    this.polling = polling;
    return polling.ended;
  }

  private async catchUp(sentAt: number): Promise<void> {
    const { seen } = this;
    const { revision, changed } = await reading(this.database, null, (session) =>
      readChanges(session, this.type, seen),
    );
    // The counter falls only when the tables were restored or made anew.
    if (seen === undefined || revision < seen) {
      this.listener.lost();
      this.seen = revision;
    } else this.seen = Math.max(revision, this.seen ?? 0);
    for (const { id, stamp } of changed) this.listener.changed(id, stamp);
    this.knownUpTo = sentAt;
  }

  reset(): void {
    this.seen = undefined;
    this.knownUpTo = Number.NEGATIVE_INFINITY;
    this.polling = undefined;
  }
}
