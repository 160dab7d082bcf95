// Where a job comes out otherwise on ejected code, and why.
import { Meant } from '../../l2/oracle/meant';

export const MEANT: Meant[] = [
  {
    reason:
      "The CDK adds no managed policy to a role that a function is given. A comment at the function's role says so",
    lacks: /^fnServiceRole\w+(\.ManagedPolicyArns\[\] = \S+AWSLambdaVPCAccessExecutionRole| after New)/,
    jobs: /^vpc on fn/,
  },
  {
    reason:
      "A function's `logGroup` is the one that it has, and no custom resource removes its retention. See `useLogGroup`",
    lacks: /LogRetention|<AWS::(IAM::Role|Lambda::Function)>/,
    has: /\.LogGroupName = \/aws\/lambda\/\$\{fn\}$/,
    jobs: /function's log group/,
  },
  {
    reason: 'A log group that the template has for a function stays in the code when the function is given another',
    has: /^<AWS::Logs::LogGroup>\./,
    jobs: /^logGroup on fn/,
  },
  {
    reason:
      "What depends on a function doesn't wait for its log group, which is beside it in the code and deployed already",
    lacks: / after fnLogGroup\w+$/,
    jobs: /^config.CustomRule/,
  },
];
