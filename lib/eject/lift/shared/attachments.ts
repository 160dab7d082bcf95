// Resources that an L2 would make by itself when asked, and that the template has beside it already.
import { groupBy } from '../../../template/data/data';
import { propertiesOf, typeOf } from '../../../template/model/attributes';
import { ElementEntry } from '../../../template/model/entry';
import { asPattern } from '../../../template/model/evaluator';

/** For each type, the property that says what it is attached to. */
const ATTACHED_BY = new Map([
  ['AWS::Lambda::EventInvokeConfig', 'FunctionName'],
  ['AWS::Lambda::Url', 'TargetFunctionArn'],
  ['AWS::Logs::LogGroup', 'LogGroupName'],
  ['AWS::SecretsManager::RotationSchedule', 'SecretId'],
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
   * The first resource of this type that gives `target` by a reference, or by the name in its property `nameKey`.
   * `prefix` is what stands before that, as `/aws/lambda/` does in the name of a function's log group.
   */
  find(type: string, target: ElementEntry, nameKey: string, prefix = ''): ElementEntry | undefined {
    const name = propertiesOf(target)[nameKey];
    const ways = [`\${${target.name}}`, `\${${target.name}.Arn}`, ...(name === undefined ? [] : [asPattern(name)])];
    return ways.flatMap((way) => this.byTarget.get(`${type} ${prefix}${way}`) ?? [])[0];
  }
}

/** For above an L2 whose `calls` would make a second of what `attached` is. */
export function secondOne(attached: ElementEntry | undefined, calls: string): string[] {
  return attached === undefined
    ? []
    : [`Change '${attached.name}' instead of using ${calls}, which would add a second.`];
}
