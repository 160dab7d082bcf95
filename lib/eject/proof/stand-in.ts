// What a variable holds once its constructor has thrown, so that the code which uses it can still show its own faults.
import { Aws } from 'aws-cdk-lib';
import { L2_TYPES } from '../lift/l2-types';

/** Code has needed more than a stand-in has. */
export class StandInUsed extends Error {}

const L2_FIELDS = new Set([...L2_TYPES.values()].flatMap(({ fields = {} }) => Object.values(fields)));

function refuse(): never {
  throw new StandInUsed();
}

/** It has a token for each name, ARN and ID. `queueRef` and its like are where newer releases of the CDK look for those. */
export const STAND_IN: object = new Proxy(
  {},
  {
    get(_, key): unknown {
      const name = String(key);
      if (L2_FIELDS.has(name) || /^(ref|logicalId|valueAsString|attr[A-Z]\w*)$/.test(name)) return Aws.STACK_ID;
      return name.endsWith('Ref') ? STAND_IN : refuse();
    },
    has: refuse,
    getPrototypeOf: refuse,
  },
);
