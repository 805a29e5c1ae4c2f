import js from '@eslint/js';
import tseslint from 'typescript-eslint';

// Top to bottom. A folder imports only from the rows below its own.
const LAYERS = [
  ['nvim', 'cli'],
  ['server'],
  ['features'],
  ['project'],
  ['check'],
  ['prover'],
  ['writing'],
  ['search'],
  ['elaborate'],
  ['print', 'syntax'],
  ['judgments'],
  ['lf'],
];
const LOWEST_WITH_IO = LAYERS.findIndex((row) => row.includes('project'));

const layering = LAYERS.flatMap((row, depth) =>
  row.map((folder) => {
    const above = LAYERS.slice(0, depth + 1)
      .flat()
      .filter((other) => other !== folder);
    const patterns = [{ regex: `^(\\.\\./)+(${above.join('|')})/`, message: 'Imports go down only.' }];
    if (depth > LOWEST_WITH_IO) patterns.push({ regex: '^node:', message: 'Nothing below project does I/O.' });
    return { files: [`src/${folder}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
  }),
);

export default tseslint.config(
  { ignores: ['dist/'] },
  js.configs.recommended,
  tseslint.configs.strict,
  {
    files: ['src/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    // These run before anything is installed or built.
    files: ['**/*.cjs'],
    languageOptions: {
      globals: { require: 'readonly', module: 'readonly', process: 'readonly', __dirname: 'readonly' },
    },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  ...layering,
);
