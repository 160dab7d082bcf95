// The four further respellings of a resource that is an L2.
import { asList, DataMap, Path, sameData, valueAt } from '../template/data/data';
import { callOf, isDataMap, isFunctionKey, isInChoice, withoutChoices } from '../template/language/intrinsics';
import { typeIn } from '../template/language/sections';
import { defaultPolicy, POLICY_ATTRIBUTES } from '../template/model/deletion-policy';
import { usesInValue } from '../template/names/names';
import { mayReplaceAt } from '../template/updates/resource-schemas';
import { Difference } from './differences';
import { haveSameRights, withFunctionsEvaluated } from './policy-rights';

/** Only `policy` changes what CloudFormation sends to the service. */
export type L2RespellingKind = 'deletion' | 'implied dependency' | 'text' | 'policy';

/** The path leads into an L2's resource in `source`. */
export function l2RespellingOf({ path, before, after }: Difference, source: DataMap): L2RespellingKind | undefined {
  const [section = '', name = '', attribute = '', ...inner] = path;
  const resource = valueAt(source, section, name);
  if (POLICY_ATTRIBUTES.includes(String(attribute))) {
    const isStated = before === undefined && after === 'Delete' && inner.length === 0;
    return isStated && defaultPolicy(resource, String(attribute)) === after ? 'deletion' : undefined;
  }
  if (attribute === 'DependsOn' && inner.length === 0)
    return addsOnlyImplied(asList(before), asList(after), resource) ? 'implied dependency' : undefined;
  if (attribute !== 'Properties') return undefined;
  const isText = isJoinForSub(before, after);
  if (!isText && !isRegrouped({ path, before, after }, source)) return undefined;
  return mayReplaceAt(typeIn(resource), inner) ? undefined : isText ? 'text' : 'policy';
}

/** A resource waits anyway for what its properties refer to under every condition. */
function addsOnlyImplied(before: unknown[], after: unknown[], resource: unknown): boolean {
  const added = after.filter((name) => !before.includes(name));
  if (added.length === 0 || !before.every((name) => after.includes(name))) return false;
  const implied = usesInValue('Resources', valueAt(resource, 'Properties')).filter(
    ({ site, path, pattern }) => REFERENCES.includes(site) && pattern === undefined && !isInChoice(path),
  );
  return added.every((name) => implied.some((use) => use.name === name));
}

const REFERENCES = ['Ref', 'Fn::GetAtt', 'Fn::Sub'];

function isJoinForSub(before: unknown, after: unknown): boolean {
  return callOf(before)?.name === 'Fn::Sub' && callOf(after)?.name === 'Fn::Join' && evaluateAlike(before, after);
}

/** A document in which only functions are respelt is left to the rules for those. */
function isRegrouped({ path, before, after }: Difference, source: DataMap): boolean {
  if (!isPolicyPlace(path) || !isDataMap(before) || !isDataMap(after) || before.Statement === undefined) return false;
  return !evaluateAlike(before, after) && haveSameRights(before, after, source);
}

function isPolicyPlace(path: Path): boolean {
  return /Policy(Document)?$/.test(String(path.at(-1))) && !withoutChoices(path).some(isFunctionKey);
}

function evaluateAlike(before: unknown, after: unknown): boolean {
  return sameData(withFunctionsEvaluated(before), withFunctionsEvaluated(after));
}
