export { assertNoReplacements } from './assert-no-replacements';
export type { AssertNoReplacementsOptions } from './assert-no-replacements';
export { assertEquivalent, assertUnchanged } from './assert-unchanged';
export type { AssertUnchangedOptions } from './assert-unchanged';
export { loadTemplate } from './load-template';
