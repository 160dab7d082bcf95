import { L2Type } from '../shared/l2-type';
import { ROLE_NAME } from '../shared/neighbours';
import { iam } from '../shared/statements';

export const INSTANCE_PROFILE: L2Type = {
  type: 'AWS::IAM::InstanceProfile',
  l2Class: iam('InstanceProfile'),
  fields: { Ref: 'instanceProfileName', Arn: 'instanceProfileArn' },
  // Through its `role`.
  hasGrants: true,
  write(profile, { made, neighbours }) {
    const name = profile.required('Roles').only();
    if (neighbours.targetOf(name, ROLE_NAME) === undefined)
      name.refuse("a later grant needs the role's ARN, which can't be made from its name if it may have a path");
    return [
      made({
        instanceProfileName: profile.at('InstanceProfileName')?.text(),
        path: profile.at('Path')?.text(),
        role: neighbours.codeFor(name, ROLE_NAME),
      }),
    ];
  },
};
