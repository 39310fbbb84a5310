import { Fault, fail, type Subject } from '../evaluation/faults';
import type { Test, Verdict } from '../evaluation/frame';
import { compileItems } from './compile-items';
import { compileRule } from './compile-rule';
import { type BrokenNode, type FormulaNode, fold, type Node, type Reader } from './tree';

/** The first part that gives `settles` is the answer. Otherwise an error spreads. */
function group(parts: readonly Test[], settles: boolean): Test {
  if (parts.length === 1) return parts[0];
  return (frame) => {
    let verdict: Verdict = !settles;
    for (let i = 0; i < parts.length; i++) {
      const part = parts[i](frame);
      if (part === settles) return settles;
      if (part === null) verdict = null;
    }
    return verdict;
  };
}

export const negate = (verdict: Verdict): Verdict => (verdict === null ? null : !verdict);

function formula({ compiled, condition, zone }: FormulaNode): Test {
  return (frame) => {
    const result = compiled.evaluate(frame, zone ?? frame.evaluation.settings.zone);
    return result instanceof Fault ? fail(frame, condition, result) : result === true;
  };
}

function broken({ condition, reason }: BrokenNode): Test {
  const isLeaf = typeof condition === 'object' && condition !== null && ('lhs' in condition || 'formula' in condition);
  const subject: Subject = isLeaf ? condition : 'A group of rules';
  const fault = new Fault(`it is outdated. ${reason}`);
  return (frame) => fail(frame, subject, fault);
}

const COMPILER: Reader<Test> = {
  rule: (node) => (node.where ? compileItems(node, compileCondition(node.where)) : compileRule(node)),
  all: (parts) => group(parts, false),
  any: (parts) => group(parts, true),
  not: (part) => (frame) => negate(part(frame)),
  formula,
  broken,
};

export const compileCondition = (node: Node): Test => fold(node, COMPILER);
