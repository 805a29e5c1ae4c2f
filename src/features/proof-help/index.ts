export { fill } from './fill.js';
export type { ProofHelp } from './help.js';
export { missingCases } from './missing-cases.js';
export { split } from './split.js';
