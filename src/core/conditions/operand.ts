import { readParameter } from '../evaluation/facts';
import { Fault } from '../evaluation/faults';
import type { Frame } from '../evaluation/frame';
import { readValue } from '../evaluation/values';
import type { Form } from '../evaluators/evaluator';
import { Relative } from '../time/relative';
import { UTC, type Zone } from '../time/zone';
import type { ValueType } from '../types/value-type';
import type { RuleNode, Side } from './tree';

/** Gives a rule's right side as its form's `test` takes it, or null, or a `Fault`. */
export type Operand = (frame: Frame, zone: Zone) => unknown;

function assemble(form: Form, operands: readonly unknown[], type: ValueType): unknown {
  if (form.rhs === 'one') return operands[0];
  return form.prepare ? form.prepare(operands, type) : operands;
}

export const hasFixedOperand = ({ rhs, rhsType }: RuleNode): boolean => !rhs && !rhsType?.moving;

export function fixedOperand({ form, values, rhsType }: RuleNode): unknown {
  if (!values || !rhsType) return undefined;
  if (form.rhs === 'one') return rhsType.parse(values[0], UTC);
  const operands = values.map((value) => rhsType.parse(value, UTC));
  return assemble(form, operands, rhsType);
}

export function compileOperand(node: RuleNode): Operand {
  const { form, values, rhs, rhsType } = node;
  if (rhs && rhsType) return operandFromKey(form, rhs, rhsType);
  if (values && rhsType?.moving)
    return movingOperand(form, values.map(rhsType.moving), values.some(Relative.read), rhsType);
  const operand = fixedOperand(node);
  return () => operand;
}

function operandFromKey(form: Form, { parameter, distance }: Side, type: ValueType): Operand {
  return (frame, zone) => {
    const value = readValue(frame.evaluation, parameter, type, readParameter(frame, parameter, distance, zone), zone);
    if (value instanceof Fault || !parameter.list) return value;
    return assemble(form, (value as unknown[] | null) ?? [], type);
  };
}

type Mover = ReturnType<NonNullable<ValueType['moving']>>;

function movingOperand(form: Form, movers: readonly Mover[], readsClock: boolean, type: ValueType): Operand {
  if (form.rhs === 'one') return (frame, zone) => movers[0](zone, frame.evaluation);
  let lastZone: Zone | undefined;
  let operand: unknown;
  return ({ evaluation }, zone) => {
    if (readsClock || zone !== lastZone) {
      const operands = movers.map((move) => move(zone, evaluation));
      operand = assemble(form, operands, type);
      lastZone = zone;
    }
    return operand;
  };
}
