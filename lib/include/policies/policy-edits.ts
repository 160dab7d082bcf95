import { asList, asMap, asText, isEmptyMap, isScalar, sameData, valueAt } from '../../template/data/data';
import { branchesOf, valuesAt } from '../../template/language/intrinsics';
import { appendItems, editMapsAt, Refuse } from '../edits/edit-maps';

/**
 * `node` with further statements in the policy document at `path`. All that the document has stays as it is. Where
 * there is no document, one starts with `implicit`.
 */
export function withStatements(
  node: unknown,
  path: readonly string[],
  statements: readonly unknown[],
  refuse: Refuse,
  implicit: readonly unknown[] = [],
): unknown {
  if (statements.length === 0) return node;
  // A document that is JSON in a string has no list to add to.
  if (valuesAt(node, path).some(isScalar)) return refuse(path);
  return editMapsAt(node, path, refuse, (document) => {
    const added = withFreeSids(statements, document.Statement);
    if (isEmptyMap(document)) return { Version: '2012-10-17', Statement: [...implicit, ...added] };
    return { ...document, Statement: appendItems(document.Statement, added, () => refuse([...path, 'Statement'])) };
  });
}

/** The CDK numbers the statements of a topic's policy from 0, and a policy may not have one `Sid` twice. */
function withFreeSids(statements: readonly unknown[], written: unknown): unknown[] {
  const existing = branchesOf(written).flatMap(asList).flatMap(branchesOf);
  const taken = new Set(existing.map((statement) => asText(valueAt(statement, 'Sid'))));
  return statements.map((statement) => {
    const given = valueAt(statement, 'Sid');
    if (typeof given !== 'string' || existing.some((other) => sameData(other, statement))) return statement;
    let sid = given;
    for (let count = 2; taken.has(sid); count++) sid = `${given}x${count}`;
    taken.add(sid);
    return { ...asMap(statement), Sid: sid };
  });
}
