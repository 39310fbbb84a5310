import type { ComponentChildren } from 'preact';
import {
  type Checked,
  describeCondition,
  describeConsequence,
  describeOutcomeValue,
  describeRight,
  type Node,
  nameFor,
  type OutcomeNode,
  type RuleNode,
} from '../../src/tooling';
import { inWords } from '../drafts';
import { Clause, IssueList, Notice, Summary } from '../shared/pieces';
import { capitalize, counted, JOINERS, type Logic, STRATEGY_NAMES } from '../shared/wording';
import { Empty } from './empty';

type Look = 'root' | 'nested' | 'items' | 'inline';

const Words = ({ children }: { children: ComponentChildren }) => <div class="rl-fields">{children}</div>;

const Zone = ({ name }: { name: string | undefined }) => (name ? <span class="rl-word">in {name} time</span> : null);

function RuleView({ node }: { node: RuleNode }) {
  const { lhs, evaluator, condition, where } = node;
  const right = describeRight(node);
  return (
    <div class="rl-condition">
      <Words>
        <strong>{capitalize(lhs.parameter.label)}</strong>
        <span class="rl-word">{nameFor(evaluator, lhs.parameter.typeKey)}</span>
        {right && <span class="rl-term">{right}</span>}
        {evaluator.quota && right && (
          <span class="rl-word">
            {right === '1' ? 'item' : 'items'}
            {where && ' where'}
          </span>
        )}
        {condition.ignoreCase && <span class="rl-word">ignoring case</span>}
        <Zone name={condition.timeZone} />
      </Words>
      {where && <Block node={where} look="items" />}
    </div>
  );
}

function ConditionView({ node }: { node: Node }) {
  if (node.kind === 'rule') return <RuleView node={node} />;
  if (node.kind !== 'formula' && node.kind !== 'broken') return <Block node={node} look="nested" />;
  return (
    <Words>
      {node.kind === 'formula' ? (
        <code class="rl-term">{node.condition.formula}</code>
      ) : (
        <span class="rl-term" data-tone="warn">
          {capitalize(describeCondition(node))}
        </span>
      )}
    </Words>
  );
}

/** A negated group reads as one, as it does in the editor. */
function asGroup(node: Node): { logic: Logic; children: readonly Node[]; group?: Node } {
  const inner = node.kind === 'not' ? node.child : node;
  const isGroup = inner.kind === 'all' || inner.kind === 'any';
  const parts = isGroup ? { children: inner.children, group: inner } : { children: [inner] };
  if (node.kind === 'not') return { logic: inner.kind === 'all' ? 'not_all' : 'none', ...parts };
  return { logic: node.kind === 'any' ? 'any' : 'all', ...parts };
}

function Block({ node, look }: { node: Node; look: Look }) {
  const { logic, children, group } = asGroup(node);
  const zone = (group?.condition as { timeZone?: string } | undefined)?.timeZone;
  const hasHead = look === 'root' || children.length > 1 || logic.startsWith('no') || zone !== undefined;
  return (
    <div class="rl-group" data-look={look} data-logic={logic}>
      {hasHead && (
        <Words>
          <span class="rl-word">Match</span>
          <span class="rl-term" data-look="logic">
            {logic.replace('_', ' ')}
          </span>
          <span class="rl-word">of these</span>
          <Zone name={zone} />
        </Words>
      )}
      <ul class="rl-branches" data-joined={hasHead || undefined}>
        {children.map((child, i) => (
          <li key={i}>
            {i > 0 && <span class="rl-joiner">{JOINERS[logic]}</span>}
            <ConditionView node={child} />
          </li>
        ))}
      </ul>
    </div>
  );
}

/** In the order that they are tried. */
function Outcomes({ nodes, numbering }: { nodes: readonly OutcomeNode[]; numbering: string }) {
  if (nodes.length === 0) return null;
  return (
    <ol class="rl-outcomes">
      {nodes.map((node, i) => {
        const { priority, tags } = node.outcome;
        const consequence = describeConsequence(node);
        return (
          <li key={node.path} class="rl-outcome">
            <Words>
              <span class="rl-number">{numbering + (i + 1)}</span>
              <strong>{capitalize(node.name)}</strong>
              {priority && <span class="rl-muted">priority {priority}</span>}
              {tags && <span class="rl-muted">tagged {tags.join(', ')}</span>}
            </Words>
            <Clause word="When">{node.when ? <Block node={node.when} look="inline" /> : <Words>Always</Words>}</Clause>
            {consequence && (
              <Clause word="Then">
                <Words>
                  <span class="rl-term" data-tone={node.effect && (node.effect === 'permit' ? 'good' : 'bad')}>
                    {capitalize(consequence)}
                  </span>
                </Words>
              </Clause>
            )}
            <Outcomes nodes={node.children} numbering={`${numbering}${i + 1}.`} />
          </li>
        );
      })}
    </ol>
  );
}

/** Stored rules, to be read. `children` are shown when there are none. */
export function RulesView({ checked, children }: { checked: Checked; children?: ComponentChildren }) {
  const { when, outcomes, fallback, issues, definition } = checked;
  const hasOutcomes = outcomes.length > 0 || fallback !== undefined;
  if (!when && !hasOutcomes) {
    return (
      <Empty icon="branch" heading="No rules yet">
        {children}
      </Empty>
    );
  }
  return (
    <div class="rl-stack">
      {issues.length > 0 && (
        <Notice tone="warn">
          <strong>These rules have {counted(issues.length, 'outdated part')}.</strong>
          <IssueList issues={issues} />
        </Notice>
      )}
      <div class="rl-card">
        {when && (
          <div class="rl-section">
            {hasOutcomes && <p class="rl-heading">Applies when</p>}
            <Block node={when} look={hasOutcomes ? 'inline' : 'root'} />
          </div>
        )}
        {hasOutcomes && (
          <div class="rl-section">
            <p class="rl-heading">Outcomes</p>
            {outcomes.some((outcome) => outcome.authorizes) && (
              <p class="rl-muted">{STRATEGY_NAMES[definition.strategy ?? 'deny_overrides']}.</p>
            )}
            <Outcomes nodes={outcomes} numbering="" />
            {fallback && (
              <Clause word="Otherwise" look="fallback">
                <Words>
                  <span class="rl-term">Give {describeOutcomeValue(fallback.written)}</span>
                </Words>
              </Clause>
            )}
          </div>
        )}
        <Summary text={inWords(checked)} />
      </div>
    </div>
  );
}
