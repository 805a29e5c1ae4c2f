// The layers of src, from the top. A folder imports only from the rows below its own, and types count too.
const LAYERS = [
  ['nvim', 'cli'],
  ['server'],
  ['features'],
  ['authoring'],
  ['project'],
  ['check'],
  ['prover'],
  ['writing'],
  ['search'],
  ['elaborate'],
  ['print', 'syntax'],
  ['certify'],
  ['judgments'],
  ['lf', 'kernel'],
];

const inFolders = (folders) => `^src/(${folders.join('|')})/`;
const below = (folder) => LAYERS.slice(LAYERS.findIndex((row) => row.includes(folder)) + 1).flat();

const layering = LAYERS.flat().map((folder) => ({
  name: 'imports-go-down',
  from: { path: inFolders([folder]) },
  to: { path: '^src/', pathNot: inFolders([folder, ...below(folder)]) },
}));

const rules = [
  ...layering,
  { name: 'every-folder-has-a-layer', from: { path: '^src/', pathNot: inFolders(LAYERS.flat()) }, to: {} },
  { name: 'no-circles', from: {}, to: { circular: true } },
  {
    name: 'trusted-base-stands-alone',
    from: { path: inFolders(['kernel', 'lf', 'judgments']) },
    to: { pathNot: '^src/' },
  },
  { name: 'no-io-below-project', from: { path: inFolders(below('project')) }, to: { dependencyTypes: ['core'] } },
  {
    name: 'features-meet-at-their-index',
    from: { path: '^src/features/([^/]+)/' },
    to: { path: '^src/features/[^/]+/', pathNot: '^src/features/($1/|[^/]+/index\\.ts$)' },
  },
  {
    name: 'refute-shares-no-reasoning-with-the-checks',
    from: { path: '^src/features/refute/' },
    to: { path: '^src/(judgments|search)/', pathNot: '^src/judgments/claims\\.ts$' },
  },
];

module.exports = {
  forbidden: rules.map((rule) => ({ severity: 'error', ...rule })),
  options: { tsPreCompilationDeps: true, doNotFollow: { path: 'node_modules' }, skipAnalysisNotInRules: true },
};
