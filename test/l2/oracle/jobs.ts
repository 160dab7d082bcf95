import { types } from '../../support/cdk-assembly';
import { ACTION_JOBS } from './action-jobs';
import { EVENT_JOBS } from './event-jobs';
import { SERVICE_JOBS } from './service-jobs';
import { TRAFFIC_JOBS } from './traffic-jobs';

const exists = (taker: string) => [`aws-cdk-lib.aws_${taker}`, `aws-cdk-lib.${taker}`].some((name) => name in types);

/** Those whose construct the installed aws-cdk-lib has. */
export const JOBS = [...EVENT_JOBS, ...ACTION_JOBS, ...TRAFFIC_JOBS, ...SERVICE_JOBS].filter(({ taker }) =>
  exists(taker),
);
