// Resources that an L2 would make by itself when asked, and that the template has beside it already.
import { groupBy } from '../../../template/data/data';
import { propertiesOf, typeOf } from '../../../template/model/attributes';
import { ElementEntry } from '../../../template/model/entry';
import { asPattern } from '../../../template/model/evaluator';

/** For each type, the property that says what it is attached to. */
const ATTACHED_BY = new Map([
  ['AWS::ApplicationAutoScaling::ScalableTarget', 'ResourceId'],
  ['AWS::Lambda::EventInvokeConfig', 'FunctionName'],
  ['AWS::Lambda::Url', 'TargetFunctionArn'],
  ['AWS::Lambda::Version', 'FunctionName'],
  ['AWS::Logs::LogGroup', 'LogGroupName'],
  ['AWS::SecretsManager::RotationSchedule', 'SecretId'],
  ['AWS::SecretsManager::SecretTargetAttachment', 'SecretId'],
  ['Custom::LogRetention', 'LogGroupName'],
  ['Custom::S3BucketNotifications', 'BucketName'],
]);

export class Attachments {
  private readonly byTarget: ReadonlyMap<string, ElementEntry[]>;

  constructor(resources: ReadonlyMap<string, ElementEntry>) {
    this.byTarget = groupBy(
      [...resources.values()].filter((entry) => ATTACHED_BY.has(typeOf(entry))),
      (entry) => `${typeOf(entry)} ${asPattern(propertiesOf(entry)[ATTACHED_BY.get(typeOf(entry)) ?? ''])}`,
    );
  }

  /**
   * The resources of this type that give `target` by a reference, or by the name in its property `nameKey`.
   * `prefix` and `suffix` stand around that, as `/aws/lambda/` does in the name of a function's log group.
   */
  find(type: string, target: ElementEntry, nameKey: string, prefix = '', suffix = ''): ElementEntry[] {
    const name = propertiesOf(target)[nameKey];
    const ways = [`\${${target.name}}`, `\${${target.name}.Arn}`, ...(name === undefined ? [] : [asPattern(name)])];
    return ways.flatMap((way) => this.byTarget.get(`${type} ${prefix}${way}${suffix}`) ?? []);
  }
}

/** For above an L2 whose `calls` would make a second of what is attached to it. */
export function secondOne([attached]: readonly ElementEntry[], calls: string): string[] {
  return attached === undefined
    ? []
    : [`Use or change '${attached.name}' instead of ${calls}, which would add a second.`];
}
