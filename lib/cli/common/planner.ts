import { resolve } from 'node:path';
import { PlanTree, planTree } from '../../include/plan/plan-tree';
import { CfnIncludeProps } from '../../include/plan/props';

export type Planner = (templateFile: string) => PlanTree;

/** Plans each file once, however many stacks name it. */
export function planner(options: CfnIncludeProps = {}): Planner {
  const plans = new Map<string, PlanTree>();
  return (templateFile) => {
    const plan = plans.get(resolve(templateFile)) ?? planTree({ ...options, templateFile });
    plans.set(resolve(templateFile), plan);
    return plan;
  };
}
