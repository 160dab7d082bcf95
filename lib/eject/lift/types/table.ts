import { sameData } from '../../../template/data/data';
import { propertiesOf } from '../../../template/model/attributes';
import { asPattern } from '../../../template/model/evaluator';
import { Fields, invoke, run } from '../../code/build';
import { Item, Statement } from '../../code/tree';
import { secondOne } from '../shared/attachments';
import { L2Type, Lifting } from '../shared/l2-type';
import { Property } from '../shared/property';
import { enumMember, given, props, service, struct } from '../shared/words';

const dynamodb = service('dynamodb');

export const TABLE: L2Type = {
  type: 'AWS::DynamoDB::Table',
  l2Class: dynamodb('Table'),
  fields: { Ref: 'tableName', Arn: 'tableArn' },
  hasGrants: true,
  removal: 'RETAIN',
  write(table, lifting) {
    const { made, self } = lifting;
    const keysOf = keyReader(table);
    const indexes = (key: string, method: string, more: (index: Property) => Fields): Statement[] =>
      (table.at(key)?.items() ?? []).map((index) => {
        const fields = { indexName: index.required('IndexName').text(), ...more(index), ...projectionOf(index) };
        return run(invoke(self, method, props(fields)), index.path);
      });
    const tableProps = {
      tableName: table.at('TableName')?.text(),
      ...keysOf(table),
      billingMode: enumMember(table.at('BillingMode'), dynamodb('BillingMode')),
      ...capacityOf(table),
      tableClass: enumMember(table.at('TableClass'), dynamodb('TableClass')),
      stream: given(table.at('StreamSpecification'), (it) =>
        enumMember(it.required('StreamViewType'), dynamodb('StreamViewType')),
      ),
      timeToLiveAttribute: given(table.at('TimeToLiveSpecification'), timeToLive),
      encryption: given(table.at('SSESpecification'), (it) =>
        dynamodb(`TableEncryption.${it.required('SSEEnabled').is(true) ? 'AWS_MANAGED' : 'DEFAULT'}`),
      ),
      pointInTimeRecoverySpecification: given(table.at('PointInTimeRecoverySpecification'), (it) =>
        struct({
          pointInTimeRecoveryEnabled: it.required('PointInTimeRecoveryEnabled').boolean(),
          recoveryPeriodInDays: it.at('RecoveryPeriodInDays')?.number(),
        }),
      ),
      deletionProtection: table.at('DeletionProtectionEnabled')?.boolean(),
    };
    return [
      made(tableProps, scalingCautions(table, lifting)),
      ...indexes('GlobalSecondaryIndexes', 'addGlobalSecondaryIndex', (index) => ({
        ...keysOf(index),
        ...capacityOf(index),
      })),
      ...indexes('LocalSecondaryIndexes', 'addLocalSecondaryIndex', (index) => ({
        sortKey: keysOf(index).sortKey ?? index.required('KeySchema').refuse('the L2 needs a sort key'),
      })),
    ];
  },
};

/** Names the call for each capacity, of the table or of an index, that the template scales already. */
function scalingCautions(table: Property, { attachments, entry }: Lifting): string[] {
  const cautions = (suffix: string, method: string): string[] =>
    attachments
      .find('AWS::ApplicationAutoScaling::ScalableTarget', entry, 'TableName', 'table/', suffix)
      .flatMap((target) => {
        const capacity = /Read|Write/.exec(asPattern(propertiesOf(target).ScalableDimension))?.[0] ?? '…';
        return secondOne([target], `${method}${capacity}Capacity`);
      });
  const indexes = (table.at('GlobalSecondaryIndexes')?.items() ?? []).map((index) => index.required('IndexName'));
  return [
    ...cautions('', 'autoScale'),
    ...indexes.flatMap(({ written }) => cautions(`/index/${asPattern(written)}`, 'autoScaleGlobalSecondaryIndex')),
  ];
}

/** Gives the keys of the table or of an index, each with the type that the table defines for it. */
function keyReader(table: Property): (owner: Property) => Fields {
  const types = table
    .required('AttributeDefinitions')
    .items()
    .map((definition) => ({
      name: definition.required('AttributeName').written,
      type: enumMember(definition.required('AttributeType'), dynamodb('AttributeType')),
    }));
  return (owner) => {
    const schema = owner.required('KeySchema');
    const keyOfKind = (kind: string): Item | undefined =>
      given(
        schema.items().find((key) => key.required('KeyType').is(kind)),
        (key) => {
          const name = key.required('AttributeName');
          const { type } =
            types.find((each) => sameData(each.name, name.written)) ??
            name.refuse('no attribute is defined by this name');
          return struct({ name: name.text(), type });
        },
      );
    return {
      partitionKey: keyOfKind('HASH') ?? schema.refuse('the L2 needs a partition key'),
      sortKey: keyOfKind('RANGE'),
    };
  };
}

function capacityOf(owner: Property): Fields {
  const throughput = owner.at('ProvisionedThroughput');
  return {
    readCapacity: throughput?.required('ReadCapacityUnits').number(),
    writeCapacity: throughput?.required('WriteCapacityUnits').number(),
  };
}

function projectionOf(index: Property): Fields {
  const projection = index.required('Projection');
  return {
    projectionType: enumMember(projection.required('ProjectionType'), dynamodb('ProjectionType')),
    nonKeyAttributes: projection.at('NonKeyAttributes')?.listOf((name) => name.text()),
  };
}

function timeToLive(specification: Property): Item {
  const enabled = specification.required('Enabled');
  if (!enabled.is(true)) enabled.refuse("the L2 can't switch this off");
  return specification.required('AttributeName').text();
}
