// The features: where each is used, how each interface asks for it, and what shows that it has answered.

/** A request of the protocol about the cursor, or the code action whose title matches. */
export type LspUse = { method: string; params?: object } | { action: RegExp };

export interface Row {
  /** Goes at the end of main.elf. `TERM`, `PROOF` and `PREMISES` stand for the shape's, and `‸` is the cursor. */
  readonly tail?: string;
  /** Puts the cursor in a text that the development has already, and not in the tail. */
  readonly at?: string;
  /** Is deleted from every file first. */
  readonly without?: RegExp;
  /** Must match all that an interface shows or changes, unless that interface has a pattern of its own. */
  readonly says: RegExp;
  /** In an editor, this is typed at the cursor, and the answer is the diagnostics. */
  readonly typed?: string;
  /** An Ex command. One of ours is awaited, and any other has ended when it returns. */
  readonly nvim?: string | [command: string, says: RegExp];
  readonly lsp?: LspUse | [use: LspUse, says: RegExp];
  /** The arguments of `elf`, in the development's folder. After a `<` comes the input. */
  readonly shell?: string[];
}

const about = (name: string, params?: object): LspUse => ({ method: `textDocument/${name}`, params });
const LOCATION = /"uri".*"range"/;

const BACK = 'back : same A TERM -> same TERM A -> type.\n%mode back +D -E.\n';
const BACK_TOTAL = '%worlds () (back _ _).\n%total D (back D _).\n';
const HOLE = `${BACK}back/any : back (D : same A TERM) ‸_ PREMISES.\n${BACK_TOTAL}`;
const NO_CASES = `‸refl : {A} same A A -> type.\n%mode refl +A -D.\nrefl/leaf : refl leaf same/leaf.\n%worlds () (refl _ _).\n%total A (refl A _).\n`;
const USE = 'use : same TERM TERM = ‸PROOF.\n';
const RULE = 'holds : tm -> type.\nholds/big : holds (pair ‸X TERM)\n   <- same X TERM PREMISES.\n';
const QUERY = 'holds : tm -> type.\nholds/big : holds X <- same leaf X PREMISES.\n‸%query 1 1 holds X.\n';
const SPARE = `${BACK}back/any : back D E\n   <- sym D E\n   <- ‸sym (PROOF : same TERM TERM) F PREMISES.\n${BACK_TOTAL}`;
const SAME = '‸same : tm';

export const ROWS: Record<string, Row> = {
  check: { tail: USE, says: /OK/, nvim: 'ElfCheckConfig', shell: ['check'] },
  mistake: { tail: USE.replace('TERM =', '(wrap TERM) ='), says: /expected/i, nvim: 'ElfCheckFile', shell: ['check'] },
  'many-typos': { without: /(?<=<- near)\d+/g, says: /Undeclared name near/, nvim: 'ElfCheckConfig', shell: ['check'] },
  'many-gaps': { without: /^flip\d+\/wrap :.*\n.*\n/gm, says: /flip1 lacks/, nvim: 'ElfCheckConfig', shell: ['check'] },
  restart: { tail: USE, says: /OK/, nvim: 'ElfRestart' },
  edit: { tail: RULE, typed: 'typo ', says: /typo/ },
  'edit-root': { at: 'same : tm -> ‸tm', typed: 'typo ', says: /typo/ },
  declaration: { tail: USE, says: /use\s+:\s+same/, nvim: 'ElfCheckDeclaration' },
  audit: { says: /"flip1","verdict":"proved"/, shell: ['audit', '--json'] },
  'audit-against': { says: /flip1\b.*"proved"/, shell: ['audit', '--json', '--against', 'sources.cfg'] },
  type: { tail: RULE, says: /X : tm/, nvim: 'ElfType', lsp: about('hover') },
  'expected-type': { tail: USE, says: /^_\s+: same/m, nvim: 'ElfExpectedType' },
  constant: { at: SAME, says: /built alike/, nvim: 'ElfTypeConst', lsp: about('hover') },
  hints: { tail: RULE, says: /: tm/, nvim: 'ElfHints', lsp: { method: 'textDocument/inlayHint' } },
  'all-hints': {
    tail: RULE,
    says: /: tm/,
    lsp: about('inlayHint', { range: { start: { line: 0, character: 0 }, end: { line: 1e7, character: 0 } } }),
  },
  completion: {
    tail: 'next : same TERM TERM = ‸_.\n',
    says: /same\/|alike/,
    nvim: 'ElfCompletions',
    lsp: about('completion'),
  },
  signature: { tail: RULE, says: /tm -> tm/, lsp: about('signatureHelp') },
  rule: { at: SAME, says: /─ same\/pair/, nvim: 'ElfRule' },
  'own-rule': { tail: RULE, says: /─ holds\/big/, nvim: 'ElfRule holds' },
  derivation: { tail: USE, says: /same\/|alike/, nvim: 'ElfDerivation' },
  solve: { tail: QUERY, says: /X = leaf/, nvim: 'ElfSolve', shell: ['solve', 'holds X'] },
  query: { tail: QUERY, says: /query is OK/, nvim: 'ElfCheckQuery' },
  top: { tail: QUERY, says: /X = leaf/, shell: ['top', 'sources.cfg', '<', 'holds X.\n\n'] },
  debug: { tail: '‸%query 1 0 same TERM X.\n', says: /% Goal 1\s+same/, nvim: 'ElfDebug' },
  goal: { tail: HOLE, says: /owed[^]*same/, nvim: 'ElfGoal' },
  premise: { tail: HOLE, says: /sym D/, nvim: 'ElfPremise', lsp: { action: /sym D/ } },
  directives: {
    tail: '‸back : same A TERM -> same TERM A -> type.\nback/any : back D E <- sym D E PREMISES.\n',
    says: /%total/,
    nvim: 'ElfDirectives',
    lsp: { action: /%total|directives/ },
  },
  'missing-cases': { tail: NO_CASES, says: /refl \(pair/, nvim: 'ElfMissingCases', lsp: { action: /missing/ } },
  narrowed: {
    tail: `back : same A B -> same (pair B TERM) (pair A TERM) -> type.
%mode back +D -E.
‸back/any : back (D : same A A) (same/pair PROOF D) PREMISES.
${BACK_TOTAL}`,
    says: /Added|Generalised/,
    nvim: 'ElfMissingCases',
  },
  split: {
    tail: `${BACK}back/any : back ‸D _ PREMISES.\n${BACK_TOTAL}`,
    says: /back \(?same\//,
    nvim: 'ElfSplit',
    lsp: { action: /Split/ },
  },
  fill: {
    tail: 'self : same A TERM -> same (wrap A) (wrap TERM) -> type.\n%mode self +D -E.\nself/any : self D ‸_ PREMISES.\n',
    says: /same\/wrap D/,
    nvim: 'ElfFill 1',
    lsp: { action: /Fill/ },
  },
  'prove-hole': {
    tail: HOLE,
    says: /Finished back|<- (sym|flip)/,
    nvim: 'ElfProve',
    lsp: { action: /Finish/ },
    shell: ['prove'],
  },
  prove: { tail: NO_CASES, says: /Finished refl/, nvim: 'ElfProve', lsp: { action: /Finish|Prove/ }, shell: ['prove'] },
  'prove-statement': {
    tail: `‸${BACK}`,
    says: /Finished back/,
    nvim: 'ElfProve',
    lsp: { action: /Finish|Prove/ },
    shell: ['prove', '--family', 'back'],
  },
  lemma: {
    tail: HOLE.replace('same TERM A', 'same (wrap TERM) (wrap A)'),
    says: /%total/,
    nvim: 'ElfLemma turn',
    lsp: { action: /lemma of this hole/ },
  },
  'standard-lemma': {
    tail: '‸over : tm -> tm -> type.\nover/any : over A (pair A TERM).\n',
    says: /%total/,
    nvim: 'ElfLemma existence',
    lsp: { action: /State and prove.*exist/ },
  },
  refute: {
    tail: 'flat : same A B -> same (pair A TERM) (pair leaf TERM) -> type.\n%mode flat +D -E.\n%worlds () (flat _ _).\n‸%total D (flat D _).\n',
    says: /flat.* false/,
    nvim: 'ElfRefute',
    lsp: { action: /counterexample/ },
    shell: ['refute', '--family', 'flat'],
  },
  'refute-all': { says: /[Nn]o counterexample/, shell: ['refute', '--size', '2'] },
  definition: {
    tail: 'holds : ‸same TERM TERM -> type.\n',
    says: /^same : tm/m,
    nvim: 'execute "normal \\<C-]>" | echomsg getline(".")',
    lsp: [about('definition'), LOCATION],
  },
  references: {
    at: SAME,
    says: /flip1 : near1/,
    nvim: 'ElfReferences',
    lsp: [about('references', { context: { includeDeclaration: false } }), LOCATION],
  },
  calls: { at: '‸sym : same', says: /flip1/, lsp: { method: 'callHierarchy/incomingCalls' } },
  callees: { at: '‸flip1 : near1', says: /"name":"sym"/, lsp: { method: 'callHierarchy/outgoingCalls' } },
  highlight: { at: SAME, says: /"range"/, lsp: about('documentHighlight') },
  'type-definition': { tail: RULE, says: LOCATION, lsp: about('typeDefinition') },
  implementation: { at: SAME, says: LOCATION, lsp: about('implementation') },
  find: { tail: USE, says: /flip1\b/, nvim: 'ElfFind same _ _', shell: ['find', 'same _ _'] },
  outline: { at: SAME, says: /same\/pair/, nvim: 'ElfOutline', lsp: about('documentSymbol') },
  symbols: { says: /flip1/, lsp: { method: 'workspace/symbol', params: { query: 'flip' } } },
  'name-colours': { tail: USE, says: /"data":\[\d/, lsp: about('semanticTokens/full') },
  'colours-in-view': { tail: USE, says: /"data":\[\d/, lsp: about('semanticTokens/range') },
  search: { says: /flip1 : near1/, nvim: 'ElfSearch \\<same\\>' },
  tags: { says: /Wrote \d+ tags/, nvim: 'ElfTags', shell: ['tags'] },
  rename: {
    at: SAME,
    says: /equal : tm|"newText":"equal"/,
    nvim: 'ElfRename equal',
    lsp: about('rename', { newName: 'equal' }),
  },
  'rename-constructor': {
    tail: USE,
    at: '‸wrap : tm',
    says: /cover : tm|"newText":"cover"/,
    nvim: 'ElfRename cover',
    lsp: about('rename', { newName: 'cover' }),
  },
  'constructor-uses': {
    tail: USE,
    at: '‸wrap : tm',
    says: /same\/wrap/,
    nvim: 'ElfReferences',
    lsp: [about('references', { context: {} }), LOCATION],
  },
  argument: { at: SAME, says: /%mode same -B \+A/, nvim: 'ElfArgument move 1 2' },
  'add-argument': { tail: USE, at: '‸wrap : tm', says: /wrap : tm -> tm -> tm/, nvim: 'ElfArgument add 1 tm' },
  'remove-argument': { at: '‸quote : exp', says: /^quote : tm/m, nvim: 'ElfArgument remove 1' },
  'move-up': {
    tail: `early : type.\nearly/any : early <- ‸later TERM.\nlater : tm -> type.\n`,
    says: /Moved later|"newText":"later : tm/,
    nvim: 'ElfMoveUp',
    lsp: { action: /Move/ },
  },
  unused: { tail: SPARE, says: /result of the premise sym/, nvim: 'ElfUnused', shell: ['check', '--unused'] },
  'remove-unused': { tail: SPARE, says: /Removed|"newText"/, nvim: 'ElfRemoveUnused', lsp: { action: /Remove/ } },
  menu: { tail: HOLE, says: /Finish the proof/, nvim: 'ElfMenu' },
  indent: { at: SAME, without: /^ +(?=<- same A B)/gm, says: /^ +<- same A B/m, nvim: 'silent normal! gg=G' },
  html: { tail: USE, says: /^Wrote/m, shell: ['doc', '--out', 'html'] },
  latex: { tail: USE, says: /^Wrote/m, shell: ['doc', '--format', 'latex', '--out', 'latex'] },
  // One theorem in ten loses a case.
  'prove-all': { without: /^flip\d*1\/wrap :.*\n.*\n/gm, says: /flip1\/wrap : /, nvim: 'ElfProve!', shell: ['prove'] },
};
