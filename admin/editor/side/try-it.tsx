import { useMemo, useState } from 'preact/hooks';
import type { Explanation } from '../../../src';
import { Icon } from '../../common/icon';
import type { Schema } from '../../common/schema';
import { capitalize, nameOfOutcome } from '../../common/wording';
import { showValue } from '../conditions/trial';
import { Button } from '../controls/buttons';
import { useTools } from '../state/context';
import { type Draft, splitOutcomes } from '../state/draft';
import type { About } from '../state/marks';
import type { Server } from '../state/server';
import { useAnswer } from '../state/use-answer';
import type { Written } from '../state/write';
import { TextInput } from '../values/text-input';
import { FactInputs, factsOf, Labelled, type Sample } from './fact-inputs';

const PAUSE_MS = 200;

interface Inputs {
  sample: Sample;
  /** In the browser's zone. */
  now: string;
}

/** Explains the draft on the sample facts, from when the first is typed. */
export function useTrial(written: Written, server: Server, schema: Schema) {
  const [inputs, setInputs] = useState<Inputs>();
  const question = useMemo(
    () =>
      inputs &&
      (async (): Promise<About<Explanation>> => {
        const facts = factsOf(inputs.sample, schema.attributes);
        const body = { definition: written.definition, facts, now: inputs.now ? new Date(inputs.now) : undefined };
        return { about: written.owners, said: await server.api<Explanation>('POST', '/explain', body) };
      }),
    [inputs, written, server, schema],
  );
  return { inputs, setInputs, ...useAnswer(question, PAUSE_MS) };
}

const DECISIONS = {
  permit: ['good', 'Permitted'],
  deny: ['bad', 'Denied'],
  not_applicable: ['bad', 'Not permitted: no outcome applies'],
  indeterminate: ['warn', 'Not permitted: an error left it open'],
} as const;

type Line = readonly [
  tone: 'good' | 'bad' | 'warn' | 'plain',
  headline: string,
  ...details: (string | false | null | undefined)[],
];

function resultOf({ about, said: { when, value, path } }: About<Explanation>, name: string): Line {
  const isShutOut = when?.result === 'failed';
  const why = isShutOut ? '“Applies when” is not met' : 'No outcome matched';
  if (value === null) return ['plain', 'No result', isShutOut && why];
  const headline = `${name}: ${showValue(value)}`;
  // A bare last value has no number on the page to be named by.
  const { cards, last } = splitOutcomes(about.get('') as Draft);
  if (last && path.join() === `outcome ${cards.length + 1}`) {
    return ['good', headline, cards.length > 0 && 'No other outcome matched'];
  }
  if (path.length) return ['good', headline, `From ${path.join(' › ')}`];
  return [isShutOut ? 'warn' : 'good', headline, `${why}, so this is the fallback`];
}

function linesOf(answer: About<Explanation>, { attributes, outcome }: Schema): Line[] {
  const explanation = answer.said;
  const { passed, when, authorization, run } = explanation;
  const nameOf = (key: string) => capitalize(attributes.find((one) => one.key === key)?.name ?? key);
  const lines: Line[] = [];
  if (authorization) {
    const [tone, headline] = DECISIONS[authorization.decision];
    lines.push([tone, headline, authorization.decidedBy && `Decided by ${authorization.decidedBy}`]);
  }
  if ('value' in explanation) lines.push(resultOf(answer, nameOfOutcome(outcome) ?? 'Result'));
  if (run) {
    const facts = Object.entries(run.facts).map(([key, fact]) => `${nameOf(key)} is now ${showValue(fact)}`);
    const fired = run.fired.length ? `Fired: ${showValue(run.fired)}` : 'Nothing fired';
    lines.push([run.error ? 'warn' : run.fired.length ? 'good' : 'plain', fired, run.error, ...facts]);
  }
  if (lines.length) return lines;
  if (when?.result === 'error') return [['warn', 'Does not pass', 'A condition met an error']];
  return [passed ? ['good', 'Passes'] : ['bad', 'Does not pass']];
}

const TONE_ICONS = { good: 'check', bad: 'close', warn: 'warning', plain: 'minus' } as const;

const Verdict = ({ line: [tone, headline, ...details] }: { line: Line }) => (
  <div class="rl-notice" data-tone={tone}>
    <Icon name={TONE_ICONS[tone]} />
    <div>
      <strong>{headline}</strong>
      {details.filter(Boolean).map((detail) => (
        <p key={detail}>{detail}</p>
      ))}
    </div>
  </div>
);

export function TryIt({ trial, used }: { trial: ReturnType<typeof useTrial>; used: readonly string[] }) {
  const { schema } = useTools();
  const { setInputs, answer, refusal, isStale } = trial;
  const inputs = trial.inputs ?? { sample: {}, now: '' };
  const attributes = used.flatMap((key) => schema.attributes.filter((attribute) => attribute.key === key));
  const why =
    refusal?.code === 'INVALID_RULES' && refusal.issues.length ? 'Finish the rules to try them.' : refusal?.message;
  return (
    <div class="rl-card rl-stack rl-try">
      <div class="rl-section-head">
        <p class="rl-heading">Try it</p>
        <p class="rl-muted">
          {attributes.length
            ? 'Type an example to see how the draft treats it.'
            : 'The attributes that your rules use appear here.'}
        </p>
      </div>
      <div class="rl-verdicts" role="status" aria-busy={isStale}>
        {answer && linesOf(answer, schema).map((line) => <Verdict key={line[1]} line={line} />)}
        {why && <Verdict line={['plain', why]} />}
      </div>
      <div class="rl-facts">
        <FactInputs
          label="Sample"
          attributes={attributes}
          value={inputs.sample}
          onChange={(sample) => setInputs({ ...inputs, sample })}
        />
        <Labelled name="Date and time, if not now">
          <TextInput
            label="Date and time, if not now"
            type="datetime-local"
            value={inputs.now}
            onChange={(now) => setInputs({ ...inputs, now })}
          />
        </Labelled>
      </div>
      <Button icon={trial.inputs ? 'close' : 'play'} onClick={() => setInputs(trial.inputs ? undefined : inputs)}>
        {trial.inputs ? 'Clear the example' : 'Try'}
      </Button>
    </div>
  );
}
