import type { ComponentChildren } from 'preact';
import { describeCondition, describeRight, type Node, nameFor, type RuleNode } from '../../src/tooling';
import { capitalize, JOINERS, type Logic } from '../common/wording';

type Look = 'root' | 'nested' | 'items' | 'inline';

export const Words = ({ children }: { children: ComponentChildren }) => <div class="rl-fields">{children}</div>;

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

export function Block({ node, look }: { node: Node; look: Look }) {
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
