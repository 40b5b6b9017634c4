import { withItemsOnTopmost } from '#domain/browser';
import type { RequestBodyOf } from '../api/client.js';

/** The request body that starts a cycle. The editor works on it directly, so fields that it does not show are kept. */
export type Plan = RequestBodyOf<'createCycle'>;
export type Step = Plan['approvals'][number];

export const EMPTY_PLAN: Plan = {
  separationOfDuties: true,
  approvals: [{ id: 'step-1', purpose: 'Release' }],
  relationships: [],
};

export function withNewStep(plan: Plan): Plan {
  let number = plan.approvals.length + 1;
  while (plan.approvals.some(({ id }) => id === `step-${number}`)) number++;
  return { ...plan, approvals: [...plan.approvals, { id: `step-${number}`, purpose: '' }] };
}

export function withStep(plan: Plan, step: Step): Plan {
  return { ...plan, approvals: plan.approvals.map((one) => (one.id === step.id ? step : one)) };
}

export function withoutStep(plan: Plan, id: string): Plan {
  return {
    ...plan,
    approvals: plan.approvals.filter((one) => one.id !== id),
    relationships: plan.relationships?.filter(({ relating, related }) => relating !== id && related !== id),
  };
}

export function withItems(plan: Plan, items: NonNullable<Step['items']>): Plan {
  return { ...plan, approvals: withItemsOnTopmost(plan.approvals, plan.relationships ?? [], items) };
}

export function takesItems(plan: Plan): boolean {
  return withItems(plan, []).approvals.some((step, at) => step !== plan.approvals[at]);
}
