// Generated developments. All have `tm`, `same` and `sym`, so that each feature finds the same names in each.

export interface Development {
  /** The texts by their names, in order. The last is main.elf. */
  readonly files: Record<string, string>;
  /** A closed term that is typical of the shape, and a derivation that it is the same as itself. */
  readonly term: string;
  readonly derivation: string;
  /** Premises that a clause may have besides those that it needs. */
  readonly premises?: string;
}

interface Shape {
  /** The large size. The table also runs ten times that, and a small one. */
  readonly large: number;
  generate(size: number): Development;
}

const upTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index + 1);
const each = (count: number, text: (index: number) => string): string => upTo(count).map(text).join('');
const nested = (head: string, depth: number, core: string): string =>
  `(${head} `.repeat(depth) + core + ')'.repeat(depth);

/** Each of the `unary` constructors has a rule of `same` and a case of `sym`. */
function prelude(unary: readonly string[]): string {
  const forEach = (text: string): string => ['wrap', ...unary].map((name) => text.replaceAll('@', name)).join('');
  return `exp : type.
lam : (exp -> exp) -> exp.
app : exp -> exp -> exp.
tm : type.
quote : exp -> tm.
leaf : tm.
pair : tm -> tm -> tm.
${forEach('@ : tm -> tm.\n')}
%{ Two terms are built alike. }%
same : tm -> tm -> type.
%mode same +A -B.
same/leaf : same leaf leaf.
same/quote : same (quote E) (quote E).
same/pair : same (pair A B) (pair C D)
   <- same A C
   <- same B D.
${forEach('same/@ : same (@ A) (@ B)\n   <- same A B.\n')}%worlds () (same _ _).
%total A (same A _).

sym : same A B -> same B A -> type.
%mode sym +D -E.
sym/leaf : sym same/leaf same/leaf.
sym/quote : sym same/quote same/quote.
sym/pair : sym (same/pair D1 D2) (same/pair E1 E2)
   <- sym D1 E1
   <- sym D2 E2.
${forEach('sym/@ : sym (same/@ D) (same/@ E)\n   <- sym D E.\n')}%worlds () (sym _ _).
%total D (sym D _).

`;
}

/** A judgment and a theorem about it. Each theorem but the first of ten calls the one before. */
function chapter(index: number): string {
  const call = index % 10 === 1 ? 'sym D E' : `flip${index - 1} (near${index - 1}/same D) E`;
  return `%{ Nearness of kind @ implies sameness. }%
near@ : tm -> tm -> type.
near@/same : near@ A B
   <- same A B.
near@/wrap : near@ (wrap A) (wrap B)
   <- near@ A B.
flip@ : near@ A B -> same B A -> type.
%mode flip@ +D -E.
flip@/same : flip@ (near@/same D) E
   <- ${call}.
flip@/wrap : flip@ (near@/wrap D) (same/wrap E)
   <- flip@ D E.
%worlds () (flip@ _ _).
%total D (flip@ D _).

`.replaceAll('@', String(index));
}

const SMALL_TERM = { term: '(wrap leaf)', derivation: '(same/wrap same/leaf)' };

export const SHAPES: Record<string, Shape> = {
  families: {
    large: 300,
    generate: (size) => ({ ...SMALL_TERM, files: { 'main.elf': prelude([]) + each(size, chapter) } }),
  },
  clauses: {
    large: 100,
    generate: (size) => ({
      files: { 'main.elf': prelude(upTo(size).map((index) => `op${index}`)) + chapter(1) },
      term: `(op${size} leaf)`,
      derivation: `(same/op${size} same/leaf)`,
    }),
  },
  deep: {
    large: 1000,
    generate: (size) => ({
      files: { 'main.elf': `${prelude([])}${chapter(1)}tall : tm = ${nested('wrap', size, 'leaf')}.\n` },
      term: nested('wrap', size, 'leaf'),
      derivation: nested('same/wrap', size, 'same/leaf'),
    }),
  },
  binders: {
    large: 100,
    generate: (size) => ({
      files: { 'main.elf': prelude([]) + chapter(1) },
      term: `(quote (${each(size, (index) => `lam [x${index}] app x${index} (`)}x1${')'.repeat(size)}))`,
      derivation: 'same/quote',
    }),
  },
  // Written out, the last term would have 2 to the power of `size` leaves.
  shared: {
    large: 200,
    generate(size) {
      const level = (index: number): string =>
        'twin@ : tm = pair twin# twin#.\nalike@ : same twin@ twin@ = same/pair alike# alike#.\n'
          .replaceAll('@', String(index))
          .replaceAll('#', String(index - 1));
      const base = 'twin0 : tm = leaf.\nalike0 : same twin0 twin0 = same/leaf.\n';
      const files = { 'main.elf': prelude([]) + chapter(1) + base + each(size, level) };
      return { files, term: `twin${size}`, derivation: `alike${size}` };
    },
  },
  premises: {
    large: 100,
    generate: (size) => ({
      ...SMALL_TERM,
      files: { 'main.elf': prelude([]) + chapter(1) },
      premises: each(size, (index) => `\n   <- same ${index === 1 ? 'leaf' : `X${index - 1}`} X${index}`),
    }),
  },
  files: {
    large: 100,
    generate(size) {
      const chapters = upTo(size).map((index) => [`part${index}.elf`, chapter(index)]);
      return { ...SMALL_TERM, files: { 'prelude.elf': prelude([]), ...Object.fromEntries(chapters), 'main.elf': '' } };
    },
  },
};
