// Each `%total` that the checks refuse although its outputs and a derivation exist, so that the kernel may certify it.
const search = (why: string): string => `False as a claim about search, and true as one about derivations: ${why}.`;
const refused = (why: string): string => `True, of search too: ${why}.`;
const NO_INSTANCE =
  'True only because the block has no instance: a some variable has an empty type. False in a context that matches ' +
  'the block with that variable left open, which %worlds allows and the kernel does not.';
const UNPROVED_CALLEE = refused('the assumption calls any, which is total but has no %total');

export const DERIVABLE = new Map([
  [
    'assumptions: or whose output lies under a some variable: %total {} (any _ _).',
    search('the assumption may leave the output open, but the clauses cover every input'),
  ],
  ['assumptions: but it must still end: %total {} (size _ _).', search('d loops, but e is a derivation')],
  ['gained-premise-nested.elf: %total {} (c).', search('search loops in an assumption, but c/ b/ is a derivation')],
  ['gained-premise-no-worlds.elf: %total {} (c).', search('search loops in an assumption, but c/ b/ is a derivation')],
  [
    'totality: a variable of a block that stands only under another need have no value: %total {} (t _ _).',
    NO_INSTANCE,
  ],
  ['uniqueness: a derivation under a variable of a block need not exist: %total {} (t _ _).', NO_INSTANCE],
  ["assumptions: a block's assumption whose premise is not total: %total {} (size _ _).", UNPROVED_CALLEE],
  ['assumptions: and the one that covers must be in the same block: %total {} (size _ _).', UNPROVED_CALLEE],
  ['totality: totality needs worlds: %total {} (any _ _).', refused('without %worlds, the context is empty')],
  ['mistakes: a missing %worlds: %total M (plus M _ _).', refused('without %worlds, the context is empty')],
  ['totality: a defined family hides clauses: %total {} (any _ _).', refused('the defined family has no clause')],
  ['worlds: what is proved after thawing rests on trust (unsafe): %total {} (t _).', refused('t/ takes omega too')],
  ['total-empty-relation.elf: %total {} (r-empty _ _).', refused('r has no derivation, so the false claim is about r')],
  ['witness-under-binder.elf: %total {} (q _ _ _).', refused('the false claims are its %reduces, and p and bad')],
]);
