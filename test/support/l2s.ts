import * as iam from 'aws-cdk-lib/aws-iam';

export const SERVICE = new iam.ServicePrincipal('events.amazonaws.com');

export const statementOn = (resource: string, props: iam.PolicyStatementProps = {}) =>
  new iam.PolicyStatement({ actions: ['test:Act'], resources: [resource], principals: [SERVICE], ...props });

/** That statement as it is emitted. */
export const emittedOn = (Resource: unknown) => ({
  Action: 'test:Act',
  Effect: 'Allow',
  Principal: { Service: 'events.amazonaws.com' },
  Resource,
});

export const arnOf = (name: string) => ({ 'Fn::GetAtt': [name, 'Arn'] });

export const ofType = (template: any, type: string) =>
  Object.values<any>(template.Resources).filter(({ Type }) => Type === type);

/** The statements of the one IAM policy. */
export function rightsIn(template: any) {
  const policies = ofType(template, 'AWS::IAM::Policy');
  expect(policies).toHaveLength(1);
  return policies[0].Properties.PolicyDocument.Statement;
}
