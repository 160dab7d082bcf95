// What a template comes to, as sentences that don't depend on how it is arranged or on generated names. It uses nothing of lib/.

const list = (value: any): any[] => (value === undefined ? [] : [value].flat());

/** For each type of policy, the properties that name its holders. */
const HOLDERS: Record<string, string[]> = {
  'AWS::IAM::Policy': ['Roles', 'Users', 'Groups'],
  'AWS::IAM::ManagedPolicy': ['Roles', 'Users', 'Groups'],
  'AWS::S3::BucketPolicy': ['Bucket'],
  'AWS::SQS::QueuePolicy': ['Queues'],
  'AWS::SNS::TopicPolicy': ['Topics'],
  'AWS::SecretsManager::ResourcePolicy': ['SecretId'],
};

/** These are made from construct paths, and mean nothing. */
const LABELS = /(^|\.)(PolicyName|Description|GroupDescription|Sid)$/;

/** The CDK writes this rule to say that a group has no other. */
const NO_RULE = /255\.255\.255\.255/;

export interface Meaning {
  /** Rights, rules and the other properties. */
  readonly facts: Set<string>;
  /** For each resource, or each that `before` lacks, what is made ahead of it. */
  readonly order: Set<string>;
}

/** `shared` has the logical IDs that both builds give. Any other resource goes by its type. */
export function meaningOf(template: any, before: any, shared: Set<string>, ordered: 'new' | 'all'): Meaning {
  const resources: Record<string, any> = template.Resources;
  const nameOf = (id: string) => (shared.has(id) || !(id in resources) ? id : `<${resources[id].Type}>`);
  const reader = new Reader(nameOf);
  const factsBy = new Map(Object.entries(resources).map(([id, resource]) => [id, reader.factsOf(id, resource)]));
  const old = new Set(
    Object.entries(before.Resources).flatMap(([id, each]) => new Reader((same) => same).factsOf(id, each)),
  );
  const order = new Set<string>();
  for (const id of Object.keys(resources).filter(
    (each) => (ordered === 'all' || !(each in before.Resources)) && !isPart(resources[each]),
  )) {
    for (const earlier of predecessorsOf(id, resources)) {
      const rights = factsBy.get(earlier)!.filter((fact) => fact.startsWith('right') && !old.has(fact));
      for (const what of isPart(resources[earlier]) ? rights : [nameOf(earlier), ...rights])
        order.add(`${nameOf(id)} after ${what}`);
    }
  }
  return { facts: new Set([...factsBy.values()].flat()), order };
}

/** Whether a resource only holds rights or rules, which might as well stand elsewhere. */
const isPart = ({ Type }: any) => Type in HOLDERS || /SecurityGroup(In|E)gress/.test(Type);

function predecessorsOf(id: string, resources: Record<string, any>): string[] {
  const found = new Set([id]);
  for (const each of found) {
    const { DependsOn, ...rest } = resources[each];
    const referred = [...JSON.stringify(rest).matchAll(/"(?:Ref":|Fn::GetAtt":\[)"(\w+)"/g)].map(([, name]) => name);
    for (const name of [...list(DependsOn), ...referred]) if (name in resources) found.add(name);
  }
  return [...found].slice(1);
}

class Reader {
  constructor(private readonly nameOf: (id: string) => string) {}

  factsOf(id: string, { Type, Properties = {}, DeletionPolicy, Condition }: any): string[] {
    const name = this.nameOf(id);
    if (Type in HOLDERS) {
      const holders = HOLDERS[Type].flatMap((key) => list(Properties[key]).map((each) => this.text(each)));
      return holders.flatMap((holder) => this.rights(holder, Properties.PolicyDocument ?? Properties.ResourcePolicy));
    }
    const [, direction] = /SecurityGroup(Ingress|Egress)/.exec(Type) ?? [];
    if (direction !== undefined) return this.rules(direction, [Properties]);
    const { SecurityGroupIngress, SecurityGroupEgress, ...others } = Properties;
    const inGroup = (rules: any) =>
      list(rules).map((rule) => ({ ...rule, GroupId: { 'Fn::GetAtt': [id, 'GroupId'] } }));
    return [
      ...this.rules('Ingress', inGroup(SecurityGroupIngress)),
      ...this.rules('Egress', inGroup(SecurityGroupEgress)),
      ...this.leaves(name, { Type, DeletionPolicy, Condition, ...others }),
    ];
  }

  /** A sentence for each action on each resource by each principal. */
  private rights(holder: string, document: any): string[] {
    return list(document.Statement).flatMap(({ Effect, Action, Resource = '', Principal = '', Condition = '' }) => {
      const principals = (typeof Principal === 'string' ? [Principal] : Object.values(Principal).flat()).map((each) =>
        this.text(each),
      );
      return list(Action).flatMap((action) =>
        list(Resource).flatMap((resource) =>
          principals.map(
            (who) => `right of ${holder}: ${Effect} ${who} ${action} ${this.text(resource)} ${this.text(Condition)}`,
          ),
        ),
      );
    });
  }

  private rules(direction: string, rules: any[]): string[] {
    return rules.map((rule) => `rule ${direction} ${this.text(rule)}`).filter((rule) => !NO_RULE.test(rule));
  }

  /** The order of a list of texts means nothing here. */
  private leaves(path: string, value: any): string[] {
    if (value === undefined || LABELS.test(path)) return [];
    if (value?.Statement !== undefined) return this.rights(path, value);
    if (typeof value !== 'object' || value === null || isFunction(value)) return [`${path} = ${this.text(value)}`];
    return Object.entries(value).flatMap(([key, item]) =>
      this.leaves(
        Array.isArray(value) && (typeof item === 'string' || isFunction(item)) ? `${path}[]` : `${path}.${key}`,
        item,
      ),
    );
  }

  private text(value: any): string {
    if (typeof value !== 'object' || value === null) return String(value);
    if (Array.isArray(value)) return `[${value.map((item) => this.text(item)).join()}]`;
    if (value.Ref !== undefined) return `\${${this.nameOf(value.Ref)}}`;
    const { 'Fn::GetAtt': attribute, 'Fn::Join': join } = value;
    if (attribute !== undefined) return `\${${this.nameOf(attribute[0])}.${attribute[1]}}`;
    if (Array.isArray(join?.[1])) return join[1].map((item: any) => this.text(item)).join(join[0]);
    const entries = Object.entries(value).filter(([key]) => !LABELS.test(key));
    return `{${entries
      .map(([key, item]) => `${key}:${this.text(item)}`)
      .sort()
      .join()}}`;
  }
}

const isFunction = (value: any) => /^(Ref|Fn::\w+)$/.test(Object.keys(value ?? {}).join());
