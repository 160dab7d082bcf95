// What an L2 takes where the template has a name or an ARN: the neighbour's own L2, or else an import.
import { pascalCase } from '../../../cdk/classes/casing';
import { asList, asText } from '../../../template/data/data';
import { callOf } from '../../../template/language/intrinsics';
import { typeOf } from '../../../template/model/attributes';
import { asPattern } from '../../../template/model/evaluator';
import { splitAttribute } from '../../../template/names/name-use';
import { call, helper, read, scalar, THIS } from '../../code/build';
import { UniqueNames, variableFor } from '../../code/identifiers';
import { Expression, Item, Variable } from '../../code/tree';
import { Names, Referent } from '../../translate/references';
import { Property } from './property';
import { service } from './words';

/** One way in which a property gives a resource. */
export interface Link {
  readonly type: string;
  /** `Ref`, or the attribute that the property holds. */
  readonly by: string;
  /** The static method that imports a resource by that. */
  readonly importer: Expression;
}

function link(type: string, by: string, module: string, method: string): Link {
  return { type: `AWS::${type}`, by, importer: service(module)(method) };
}

export const BUCKET_NAME = link('S3::Bucket', 'Ref', 's3', 'Bucket.fromBucketName');
export const GROUP_NAME = link('IAM::Group', 'Ref', 'iam', 'Group.fromGroupName');
export const KEY_ARN = link('KMS::Key', 'Arn', 'kms', 'Key.fromKeyArn');
export const LAYER_ARN = link('Lambda::LayerVersion', 'Ref', 'lambda', 'LayerVersion.fromLayerVersionArn');
export const LOG_GROUP_NAME = link('Logs::LogGroup', 'Ref', 'logs', 'LogGroup.fromLogGroupName');
export const NETWORK_ACL_ID = link('EC2::NetworkAcl', 'Ref', 'ec2', 'NetworkAcl.fromNetworkAclId');
export const POLICY_ARN = link('IAM::ManagedPolicy', 'Ref', 'iam', 'ManagedPolicy.fromManagedPolicyArn');
export const QUEUE_ARN = link('SQS::Queue', 'Arn', 'sqs', 'Queue.fromQueueArn');
export const ROLE_ARN = link('IAM::Role', 'Arn', 'iam', 'Role.fromRoleArn');
export const ROLE_NAME = link('IAM::Role', 'Ref', 'iam', 'Role.fromRoleName');
export const TOPIC_ARN = link('SNS::Topic', 'Ref', 'sns', 'Topic.fromTopicArn');
export const USER_NAME = link('IAM::User', 'Ref', 'iam', 'User.fromUserName');

const DROPS_STATEMENTS = "A grant on it misses the resource's own policy, and its key.";

/** What the owner of the code can't do through an import that stands for a resource of the template. */
const IMPORT_LIMITS = new Map([
  [BUCKET_NAME.type, DROPS_STATEMENTS],
  [KEY_ARN.type, "A grant on it misses the key's own policy."],
  [QUEUE_ARN.type, DROPS_STATEMENTS],
  [ROLE_ARN.type, "It takes grants, but none of AWS's managed policies."],
  [TOPIC_ARN.type, DROPS_STATEMENTS],
]);

/** A lone `Ref` or `Fn::GetAtt`. */
export function referenceIn(value: unknown): { name: string; by: string } | undefined {
  const { name: called, argument } = callOf(value) ?? {};
  if (called === 'Ref' && typeof argument === 'string') return { name: argument, by: 'Ref' };
  const { name, attribute = '' } = splitAttribute(asList(argument).map(asText).join('.'));
  return called === 'Fn::GetAtt' ? { name, by: attribute } : undefined;
}

/** The neighbours of one class's L2s. Equal imports are made once. */
export class Neighbours {
  /** For the imports that the code comes to use. */
  readonly declarations = new Map<Variable, () => Expression>();
  /** For the construct ID of each import, that of the first resource that has asked for it. */
  readonly firstUsers = new Map<string, string>();
  private readonly imports = new Map<string, Variable>();

  constructor(
    private readonly names: Names,
    private readonly ids: UniqueNames,
  ) {}

  /** The resource of the template that a property gives in this way, if code can reach it. */
  targetOf(property: Property, { type, by }: Pick<Link, 'type' | 'by'>): Referent | undefined {
    const reference = referenceIn(property.value);
    const referent = reference?.by === by ? this.names.find('resource', reference.name) : undefined;
    return typeOf(referent?.entry) === type ? referent : undefined;
  }

  codeFor(property: Property, link: Link, target?: string): Item {
    const l2 = this.targetOf(property, link)?.l2;
    return l2 === undefined ? this.importFor(property, link, target) : property.gives(l2.code);
  }

  /** `target` is the resource that the property is known to mean. */
  importFor(property: Property, link: Link, target = referenceIn(property.written)?.name): Item {
    const { value } = property.text();
    const own = this.targetOf(property, link);
    const role = link.type === ROLE_ARN.type ? own : undefined;
    const key = JSON.stringify(role?.entry.name ?? [link, property.written]);
    let variable = this.imports.get(key);
    if (variable === undefined) {
      const noun = link.type.replace(/^.*::/, '');
      const name =
        target === undefined ? (tailOf(property.written) ?? property.owner + noun) : `Imported${pascalCase(target)}`;
      const limit = own && IMPORT_LIMITS.get(link.type);
      const comments = limit && [`An import of '${own.entry.name}', which is no L2 here. ${limit}`];
      variable = { ...variableFor(name, noun), comments: comments || undefined };
      this.imports.set(key, variable);
      const [importer, argument] = role === undefined ? [link.importer, value] : [helper('roleOf'), role.code];
      this.declarations.set(variable, () => {
        const id = this.ids.take(name, name + noun);
        this.firstUsers.set(id, property.owner);
        return call(importer, THIS, scalar(id), argument);
      });
    }
    return property.gives(read(variable));
  }
}

/** `ReadOnlyAccess` for `arn:aws:iam::aws:policy/ReadOnlyAccess`. */
function tailOf(arn: unknown): string | undefined {
  const tail = /^arn:.*[:/]([A-Za-z][\w-]*)$/.exec(asPattern(arn))?.[1];
  return tail && pascalCase(tail);
}
