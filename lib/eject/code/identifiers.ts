import { basename } from 'node:path';
import { pascalCase } from '../../cdk/classes/casing';
import { Variable } from './tree';

/** JavaScript's own words, what a module and a constructor are given, and the members of a construct. */
const RESERVED = `arguments await break case catch class const continue debugger default delete do else enum eval export
  extends false finally for function if implements import in instanceof interface let new null package private protected
  public return static super switch this throw true try typeof undefined var void while with yield
  exports module require scope id props template node`.split(/\s+/);

/** What a module imports, or its helpers use, under a name that a class could have. */
export const TAKEN_CLASS_NAMES = 'Array CfnInclude Construct Error JSON Record String TemplatePart Value'.split(' ');

export class ClassNameTaken extends Error {
  constructor(name: string) {
    super(`the code needs the name '${name}' for something else; give the class another with --name`);
  }
}

/** The names that the CDK's own documentation uses, where they are not the service's. */
const NAMESPACES = new Map([
  ['aws-cdk-lib', 'cdk'],
  ['aws-elasticloadbalancing', 'elb'],
  ['aws-elasticloadbalancingv2', 'elbv2'],
  ['aws-stepfunctions', 'sfn'],
]);

/** `sqs` for `aws-cdk-lib/aws-sqs`, and `path` for `node:path`. */
export function namespaceFor(module: string): string {
  const name = basename(module);
  return NAMESPACES.get(name) ?? camelCase(name.replace(/^(aws-|node:)/, ''));
}

/** For a queue with the logical ID `DLQ`: `dlq`, or if that is taken `dlqQueue`. */
export function variableFor(name: string, noun: string): Variable {
  const bare = camelCase(name);
  return { names: /^[a-z]/.test(bare) ? [bare, bare + pascalCase(noun)] : [camelCase(noun) + bare] };
}

/** An acronym at the start goes to lower case as a whole: `dbInstance`, `ipv6Cidr`, `azs`. */
function camelCase(name: string): string {
  return pascalCase(name).replace(/^[A-Z]+?(?=[A-Z](?!s(?![a-z])|v\d)[a-z])|^[A-Z]+/, (start) => start.toLowerCase());
}

/** Hands out names of which no two are alike. */
export class UniqueNames {
  private readonly taken: Set<string>;
  /** The last number that each name was given. */
  private readonly counts = new Map<string, number>();

  constructor(taken: Iterable<string> = []) {
    this.taken = new Set(taken);
  }

  /** The first of these that is free, or else the last with a number. */
  take(...wanted: readonly string[]): string {
    let name = wanted.find((each) => !this.taken.has(each));
    const stem = wanted.at(-1) ?? '';
    while (name === undefined || this.taken.has(name)) {
      const count = (this.counts.get(stem) ?? 1) + 1;
      this.counts.set(stem, count);
      name = `${stem}${count}`;
    }
    this.taken.add(name);
    return name;
  }
}

/** Earlier variables get the better names. */
export function nameVariables(variables: Iterable<Variable>, imports: readonly string[]): Map<Variable, string> {
  const names = new UniqueNames([...RESERVED, ...Object.getOwnPropertyNames(Object.prototype), ...imports]);
  return new Map([...new Set(variables)].map((variable) => [variable, names.take(...variable.names)]));
}
