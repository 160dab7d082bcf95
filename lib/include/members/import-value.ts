import { CfnOutput, IResolveContext, Stack, Stage, Token } from 'aws-cdk-lib';
import { Exportable } from '../../cdk/tree/export-value';
import { below } from '../../template/diagnostics/place';
import { templateError } from '../../template/diagnostics/report';
import { ElementEntry } from '../../template/model/entry';
import { CrossStackValue } from './cross-stack-value';
import { compareEnvironments } from './environments';
import { portableName } from './export-names';
import { Namespace } from './namespace';

/** Makes `importValue` work whatever the name of the export depends on. */
export function mendImportValue(output: CfnOutput, entry: ElementEntry, namespace: Namespace): void {
  const plain = (): string => Reflect.get(CfnOutput.prototype, 'importValue', output);
  const resolve = ({ scope }: IResolveContext): unknown => {
    const user = Stack.of(scope);
    // The CDK has the errors for these.
    if (user === namespace.stack || output.exportName === undefined) return plain();
    return importFor(user, output, entry, namespace);
  };
  const asCarried = (): unknown =>
    output.exportName === undefined ? plain() : importFor(namespace.stack, output, entry, namespace);
  const token = (): Exportable => ({ creationStack: [], resolve, asCarried });
  Object.defineProperty(output, 'importValue', { get: () => Token.asString(token()) });
}

/** An import by name where that will do, and otherwise the output's value by a reference of the CDK's. */
function importFor(user: Stack, output: CfnOutput, entry: ElementEntry, namespace: Namespace): unknown {
  const home = namespace.stack;
  const name = portableName(output.exportName, namespace);
  const isElsewhere = compareEnvironments(home, user) === 'different';
  if (name !== undefined && !isElsewhere) return { 'Fn::ImportValue': name };
  if (Stage.of(user) === Stage.of(home)) return new CrossStackValue(namespace, entry, user).handOverOutput(output);
  const place = below(entry.place, 'Export', 'Name');
  if (name === undefined) {
    const message = `${user.node.path} is in another stage, and can import '${entry.name}' only by name, which is not known until ${home.node.path} is deployed; give its parameters in 'parameters', or set its exportName`;
    throw templateError('EDIT_NOT_APPLICABLE', place, message);
  }
  const message = `${user.node.path} imports '${entry.name}' in another account or region than that of ${home.node.path}, where this export doesn't exist`;
  namespace.report.add('OTHER_ENVIRONMENT', place, message);
  return { 'Fn::ImportValue': name };
}
