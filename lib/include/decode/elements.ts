import {
  CfnCodeDeployBlueGreenHook,
  CfnCondition,
  CfnElement,
  CfnHook,
  CfnMapping,
  CfnOutput,
  CfnParameter,
  CfnParameterProps,
  CfnRule,
  Token,
} from 'aws-cdk-lib';
import { unquoted } from '../../cdk/classes/casing';
import { hookFromProperties, renderFields } from '../../cdk/internals/elements';
import { asMap, copyData, DataMap, isList, isScalar } from '../../template/data/data';
import { Section } from '../../template/language/sections';
import { conditionOf, defaultOf, exportNameOf, propertiesOf, typeOf } from '../../template/model/attributes';
import { mendImportValue } from '../members/import-value';
import { Blueprint } from './blueprint';
import { Decoder } from './decoder';

/** Builders for all but resources. None refuses a value: the source is what is emitted. */
export const BUILDERS: Record<Exclude<Section, 'Resources'>, (blueprint: Blueprint) => CfnElement> = {
  Parameters: buildParameter,
  Mappings: buildMapping,
  Conditions: ({ scope, id, entry, decoder }) => new CfnCondition(scope, id, { expression: decoder.token(entry.node) }),
  // A rule shows none of its content, and code can only add assertions to it.
  Rules: ({ scope, id }) => new CfnRule(scope, id),
  Hooks: buildHook,
  Outputs: buildOutput,
};

function textOf(value: unknown, decoder: Decoder): string | undefined {
  if (value === undefined || value === null) return undefined;
  return isScalar(value) && !decoder.isFunction(value) ? String(value) : decoder.token(value).toString();
}

function buildParameter({ scope, id, entry, decoder }: Blueprint): CfnParameter {
  const node = asMap(entry.node);
  const text = (key: string): string | undefined => textOf(node[key], decoder);
  const native = (key: string): unknown => unquoted(node[key]) ?? undefined;
  const props: Record<keyof CfnParameterProps, unknown> = {
    type: typeOf(entry),
    default: copyData(defaultOf(entry)) ?? undefined,
    description: text('Description'),
    allowedPattern: text('AllowedPattern'),
    allowedValues: isList(node.AllowedValues)
      ? node.AllowedValues.map((value) => textOf(value, decoder) ?? value)
      : undefined,
    constraintDescription: text('ConstraintDescription'),
    minLength: native('MinLength'),
    maxLength: native('MaxLength'),
    minValue: native('MinValue'),
    maxValue: native('MaxValue'),
    noEcho: native('NoEcho'),
  };
  return new CfnParameter(scope, id, props as CfnParameterProps);
}

function buildMapping({ scope, id, entry }: Blueprint): CfnMapping {
  // The class refuses keys that CloudFormation takes, but looks at them only in its constructor.
  const mapping = {};
  const element = new CfnMapping(scope, id, { mapping, lazy: false });
  Object.assign(mapping, copyData(asMap(entry.node)));
  return element;
}

function buildOutput({ scope, id, entry, decoder, namespace }: Blueprint): CfnOutput {
  const node = asMap(entry.node);
  const exportName = textOf(exportNameOf(entry), decoder);
  const condition = conditionOf(entry);
  const isAccepted =
    exportName === undefined || Token.isUnresolved(exportName) || /^[A-Za-z0-9:-]{1,255}$/.test(exportName);
  const output = new CfnOutput(scope, id, {
    value: textOf(node.Value, decoder) ?? '',
    description: textOf(node.Description, decoder),
    exportName: isAccepted ? exportName : decoder.token(exportName).toString(),
    condition:
      condition === undefined ? undefined : (namespace.elementFor('condition', condition) as CfnCondition | undefined),
  });
  mendImportValue(output, entry, namespace);
  return output;
}

function buildHook({ scope, id, entry, decoder }: Blueprint): CfnHook {
  const type = typeOf(entry);
  const properties = decoder.loosen(decoder.decodeEntries(propertiesOf(entry))) as DataMap;
  if (type === 'AWS::CodeDeploy::BlueGreen') {
    for (const key of ['TrafficRoutingConfig', 'AdditionalOptions'])
      properties[key] = copyData(properties[key], unquoted);
    try {
      const hook = hookFromProperties(CfnCodeDeployBlueGreenHook, scope, id, { Applications: [], ...properties });
      renderFields(hook);
      return hook;
    } catch {
      // The class can't hold a function in place of a list.
      scope.node.tryRemoveChild(id);
    }
  }
  return new CfnHook(scope, id, { type, properties });
}
