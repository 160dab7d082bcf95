// The policy of a bucket, queue, topic or secret, in such a way that a later `addToResourcePolicy` joins it.
import { POLICY_TYPES, PolicyType, subjectsOf } from '../../../include/policies/written-policies';
import { Entry } from '../../../template/model/entry';
import { assign, call, helper, invoke, member, run } from '../../code/build';
import { L2Type, ResourceEntries } from '../shared/l2-type';
import { BUCKET_NAME, referenceIn } from '../shared/neighbours';
import { makerOfPart, takenFrom } from '../shared/parts';
import { statementsOf } from '../shared/statements';
import { service } from '../shared/words';

function subjectOf(policy: Entry, resources: ResourceEntries): string | undefined {
  return subjectsOf(policy.node, resources).ids[0];
}

const MADE_BY_BUCKET = madeBySubject('AWS::S3::BucketPolicy');

const BUCKET_POLICY: L2Type = {
  type: 'AWS::S3::BucketPolicy',
  l2Class: service('s3')('BucketPolicy'),
  subjectOf,
  asPart: {
    ...MADE_BY_BUCKET,
    write(policy, lifting) {
      const [statements, bucket] = [MADE_BY_BUCKET.write(policy, lifting), policy.required('Bucket')];
      if (referenceIn(bucket.written)?.name === subjectOf(lifting.entry, lifting.plan.template.elements.Resources))
        return statements;
      // The template gives the bucket's name, where the L2 gives a `Ref`.
      const field = member(call(helper('policyOf'), makerOfPart(bucket, lifting)), 'bucket');
      return [...statements, assign(field, bucket.text().value, bucket.path)];
    },
  },
  write(policy, lifting) {
    const { made, neighbours, self, entry, plan } = lifting;
    const name = subjectOf(entry, plan.template.elements.Resources);
    const document = policy.required('PolicyDocument');
    return [
      made({ bucket: neighbours.codeFor(policy.required('Bucket'), BUCKET_NAME, name) }),
      run(invoke(self, 'document.addStatements', ...statementsOf(document, lifting)), document.path),
    ];
  },
};

/** The L2 makes it, or a prop such as `enforceSSL` would make a second. */
function madeBySubject(type: string): L2Type {
  const { subjects, document } = POLICY_TYPES.get(type) as PolicyType;
  return {
    type,
    subjectOf,
    write(policy, lifting) {
      const statements = statementsOf(policy.required(document), lifting);
      const maker = makerOfPart(policy.required(subjects), lifting);
      return [
        ...statements.map(({ value, origin }) => run(invoke(maker, 'addToResourcePolicy', value), origin)),
        takenFrom(maker, 'Policy', lifting),
      ];
    },
  };
}

export const RESOURCE_POLICIES = [
  BUCKET_POLICY,
  ...['AWS::SQS::QueuePolicy', 'AWS::SNS::TopicPolicy', 'AWS::SecretsManager::ResourcePolicy'].map(madeBySubject),
];
