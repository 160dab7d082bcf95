import { BlockStyle } from './block-style';
import { refuseConflictMarkers } from './causes';
import { Fault } from './fault';
import { hashComment, refuseStrayJson } from './json-rules';
import { NodeReader } from './node-reader';
import { Scanner } from './scanner';
import { TreeBuilder } from './tree-builder';

/**
 * The one document in JSON or CloudFormation's YAML, or `undefined` if there is none. Plain data is built straight
 * from tokens, so that limits are enforced while reading and no syntax tree is paid for.
 */
export function composeDocument(text: string, tree: TreeBuilder): unknown {
  refuseConflictMarkers(text);
  const nodes = new NodeReader(text, tree);
  const { tokens } = nodes;
  const first = tokens.current;
  if (first.type === 'plain' && /^\/[/*]/.test(first.text)) refuseStrayJson(first);
  skipDocumentMarkers(tokens);
  if (tokens.at('end')) return undefined;
  const value = new BlockStyle(nodes).node(-1, 'nothing');
  if (nodes.dialect === 'json' && tokens.firstComment !== undefined) tree.report(hashComment(tokens.firstComment));
  const marker = tokens.current;
  if (!nodes.atDocumentEnd()) throw nodes.unexpected('the end of the template');
  skipDocumentMarkers(tokens);
  if (tokens.at('end')) return value;
  const message = 'a second YAML document starts here, but a template is one document';
  throw new Fault('MULTIPLE_DOCUMENTS', message, marker.offset);
}

function skipDocumentMarkers(tokens: Scanner): void {
  while (tokens.at('---') || tokens.at('...')) tokens.take();
}
