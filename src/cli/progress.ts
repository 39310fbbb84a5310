import { counted } from './output';

const EVERY_MS = 250;
const CLEAR_LINE = '\r\x1b[K';

/** One line on a terminal that says how far long work has come. Quick work and pipes never see it. */
export class Progress {
  private readonly started = Date.now();
  private readonly timer: NodeJS.Timeout | undefined;
  private done = '';
  private drawn = 0;

  constructor(
    private readonly activity: string,
    private readonly stream = process.stderr,
  ) {
    if (stream.isTTY && process.env.TERM !== 'dumb') this.timer = setInterval(() => this.draw(), EVERY_MS);
  }

  /** Draws too, because busy work keeps the timer waiting. */
  readonly update = (count: number, verb = 'read'): void => {
    this.done = `${counted(count, 'rule set')} ${verb}, `;
    if (this.timer && Date.now() - (this.drawn || this.started) > EVERY_MS) this.draw();
  };

  stop(): void {
    clearInterval(this.timer);
    if (this.drawn) this.stream.write(CLEAR_LINE);
  }

  private draw(): void {
    this.drawn = Date.now();
    const line = `${this.activity}: ${this.done}${Math.floor((this.drawn - this.started) / 1000)} s`;
    this.stream.write(CLEAR_LINE + line.slice(0, (this.stream.columns || 80) - 1));
  }
}
