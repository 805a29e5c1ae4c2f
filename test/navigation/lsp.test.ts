// `elf lsp`, driven by Neovim's own client, without the plugin.
import { readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { SPIN } from '../support/files.js';
import { childrenOf, eventually, type Files, isAlive, startNvim } from '../support/nvim.js';
import { ELF } from '../support/programs.js';

// 𝔸 takes four bytes and two UTF-16 units, and ℕ three bytes and one unit.
const PROJECT = {
  'le.elf': '≤ : ℕ -> ℕ -> type. %mode ≤ +M +N.\n%{ 𝔸 }% ≤/∅ : ≤ ∅ N.\n%{ 𝔸 }% ≤/s : {m} ≤ (s m) (s N) <- ≤ m N.\n',
  'my nat.elf': '%{ 𝔸 }% ℕ : type.\r\n% Nothing at all.\r\n∅ : ℕ.\r\n%{ 𝔸 }% s : ℕ -> ℕ. one : ℕ = s ∅.\r\n',
  'sources.cfg': '"my nat.elf"\nle.elf\n',
};

async function startClient(files: Files = PROJECT, options = {}) {
  const nvim = await startNvim(files, { plugin: null, vimrc: 'set hidden' });
  await nvim.lua(
    `local program, options = ...
     client = vim.lsp.get_client_by_id(vim.lsp.start_client({
       name = 'elf', cmd = { program, 'lsp' }, root_dir = vim.fn.getcwd(), init_options = options,
     }))
     vim.lsp.buf_attach_client(0, client.id)
     function call(member, ...)
       if vim.fn.has('nvim-0.11') == 1 then return client[member](client, ...) end
       return client[member](...)
     end`,
    ELF,
    options,
  );
  await eventually(async () => expect(await nvim.lua('return client.initialized')).toBe(true));

  /** Sends a request about the cursor. `reply` waits for its answer. */
  async function send(method: string, more = {}) {
    const id = await nvim.lua(
      `local method, more = ...
       local params = vim.tbl_extend('force', vim.lsp.util.make_position_params(0, 'utf-16'), more)
       -- Neovim 0.10.4 gives the end of the line for a byte offset that is past the line's length in UTF-16.
       if vim.version().minor == 10 then
         params.position.character = select(2, vim.str_utfindex(vim.fn.getline('.'), vim.fn.col('.') - 1))
       end
       answers = answers or {}
       local _, id
       _, id = call('request', method, params, function(problem, result)
         answers[id] = { error = problem and problem.message, result = result, done = true }
       end, vim.fn.bufnr())
       return id`,
      method.includes('/') && !method.startsWith('semantic') ? method : `textDocument/${method}`,
      more,
    );
    const answer = () => nvim.lua('return answers[...] or false', id);
    const reply = async () => {
      await eventually(async () => expect(await answer()).toBeTruthy());
      return answer();
    };
    return { id, answer, reply };
  }
  const request = async (method: string, more = {}) => (await send(method, more)).reply();

  /** Each as the text that it covers, and its message's first line. */
  const diagnostics = (): Promise<string[]> =>
    nvim.lua(`return vim.tbl_map(function(found)
      local line = vim.api.nvim_buf_get_lines(found.bufnr, found.lnum, found.lnum + 1, false)[1]
      local place = line and line:sub(found.col + 1, found.end_col) or vim.fn.fnamemodify(vim.fn.bufname(found.bufnr), ':t')
      return ('%s %s: %s'):format(vim.diagnostic.severity[found.severity], place, found.message:match('[^\\n]*'))
    end, vim.diagnostic.get())`);
  const expectDiagnostics = (...wanted: RegExp[]) =>
    eventually(async () => expect(await diagnostics()).toEqual(wanted.map((one) => expect.stringMatching(one))));
  return { nvim, send, request, expectDiagnostics };
}

test('diagnostics follow unsaved text, into files that are not open', async () => {
  const { nvim, expectDiagnostics } = await startClient();
  await nvim.setLine(2, '%{ 𝔸 }% ≤/∅ : ≤ ∅ ünknown.');
  await expectDiagnostics(/^ERROR ünknown: Undeclared/);
  await nvim.ex('undo');
  await expectDiagnostics();

  await nvim.ex('bdelete!');
  await nvim.open('my nat.elf');
  await nvim.lua('vim.lsp.buf_attach_client(0, client.id)');
  await nvim.call('append', '$', '∅ : type.');
  await expectDiagnostics(/^ERROR le.elf: /);
  await nvim.ex('bdelete!');
  await expectDiagnostics();
});

test('what is not checked is a warning, and so on request is a variable used once', async () => {
  const files = { 'a.elf': 'o : type. p : o -> type. %mode p +X.\n%{ 𝔸 }% c : p A.\n%assert (p _).\n' };
  const { expectDiagnostics } = await startClient(files, { warnSingletons: true, unsafe: true });
  await expectDiagnostics(/^WARN %assert/, /^WARN A: A is used only once/);
});

test('a check that cannot run is an error, not silence', async () => {
  const { expectDiagnostics } = await startClient(PROJECT, { config: 'absent.cfg' });
  await expectDiagnostics(/^ERROR : Not checked: .*absent.cfg does not exist/);
});

test('hover shows a declaration with its comment, or a type', async () => {
  const { nvim, request } = await startClient();
  await nvim.goTo('∅ N');
  expect((await request('hover')).result).toEqual({
    contents: { kind: 'markdown', value: '```twelf\n% Nothing at all.\n∅ : ℕ.\n```' },
    range: { start: { line: 1, character: 17 }, end: { line: 1, character: 18 } },
  });
  await nvim.goTo('m N');
  expect((await request('hover')).result.contents.value).toContain('m : ℕ');
  await nvim.goTo('%{');
  expect(await request('hover')).toEqual({ done: true });
});

test('completion offers what fits first, in place of the whole word', async () => {
  const { nvim, request } = await startClient();
  await nvim.call('append', '$', '%{ 𝔸 }% d : ≤ ∅ ∅ = ≤/ .');
  await nvim.goTo('≤/ .', 4);
  const { items } = (await request('completion')).result;
  expect(items.map(({ label }) => label)).toEqual(['≤/∅', '≤/s']);
  expect(items[0].detail).toContain('≤ ∅');
  await nvim.lua("vim.lsp.util.apply_text_edits({ ... }, vim.fn.bufnr(), 'utf-16')", items[0].textEdit);
  expect((await nvim.lines()).at(-1)).toBe('%{ 𝔸 }% d : ≤ ∅ ∅ = ≤/∅ .');
});

test('definition, references and symbols land on the names', async () => {
  const { nvim, request } = await startClient();
  const shown = async (locations) =>
    (await nvim.lua("return vim.lsp.util.locations_to_items(..., 'utf-16')", locations)).map(
      ({ filename, lnum, col }) => `${basename(filename)}:${lnum}:${col}`,
    );
  await nvim.goTo('∅ N');
  const references = (includeDeclaration: boolean) => request('references', { context: { includeDeclaration } });
  expect(await shown((await references(false)).result)).toEqual(['le.elf:2:26', 'my nat.elf:4:42']);
  expect((await references(true)).result).toHaveLength(3);

  const { result: symbols } = await request('documentSymbol');
  expect(symbols.map(({ name, selectionRange }) => `${name} ${selectionRange.start.character}`)).toEqual([
    '≤ 0',
    '≤/∅ 9',
    '≤/s 9',
  ]);
  const { result: everywhere } = await request('workspace/symbol', { query: '∅' });
  expect(await shown(everywhere.map(({ location }) => location))).toHaveLength(2);
  expect(everywhere.map(({ name }) => name)).toEqual(['∅', '≤/∅']);

  await nvim.goTo('s m');
  await nvim.lua('vim.lsp.buf.definition()');
  await eventually(async () => expect(await nvim.here()).toBe('my nat.elf:4:12'));
});

test('a term has its family as type definition, and that has its members as implementations', async () => {
  const { nvim, request } = await startClient({
    'b.elf':
      'two : num -> type.\ntwo/i : two (s (s (X : num))).\nk : type. k/i : k. nat : type.\nc : k <- ({y} z == y).\n',
    'a.elf':
      'nat : type.\nz : nat.\n%abbrev num = nat.\ns : num -> num.\none : nat = s z.\n== : nat -> nat -> type. %infix none 1 ==.\n',
    'c.elf': 'other : nat.\nrefl : N == N.\nbroken : z == missing <- two z.\nuses : k <- z == z.\n',
    'sources.cfg': 'a.elf\nb.elf\nc.elf\n',
  });
  const places = async (method: string, text: string) => {
    await nvim.goTo(text);
    return (await request(method)).result.map(({ uri, range }) => `${basename(uri)}:${range.start.line + 1}`);
  };
  for (const term of ['X :', 's (s', 'y).', 'z ==', 'num ->'])
    expect(await places('typeDefinition', term), term).toEqual(['a.elf:1']);
  for (const term of ['two/i', 'two (s', 'two :']) expect(await places('typeDefinition', term)).toEqual(['b.elf:1']);
  expect(await places('implementation', 'y).')).toEqual(['a.elf:2', 'a.elf:4']);
  expect(await places('implementation', 'nat :')).toEqual(['c.elf:1']);
  expect(await places('implementation', '==')).toEqual(['c.elf:2', 'c.elf:3']);
  await nvim.call('append', 0, '% A comment.');
  expect(await places('implementation', 'comment')).toEqual([]);
});

test('rename changes open and unopened files, or says why not', async () => {
  const { nvim, request } = await startClient();
  await nvim.goTo('s m');
  expect((await request('rename', { newName: 'm' })).error).toMatch(
    /le.elf:3.\d+, the constant s would become the bound/,
  );
  await nvim.lua("vim.lsp.buf.rename('𝕤')");
  await eventually(async () => expect((await nvim.lines())[2]).toBe('%{ 𝔸 }% ≤/s : {m} ≤ (𝕤 m) (𝕤 N) <- ≤ m N.'));
  await nvim.ex('silent wall');
  expect(nvim.read('my nat.elf')).toBe(PROJECT['my nat.elf'].replace(/\bs\b/g, '𝕤'));
});

test('semantic tokens count UTF-16 units', async () => {
  const { nvim, request } = await startClient();
  const range = { start: { line: 2, character: 0 }, end: { line: 2, character: 50 } };
  const { data } = (await request('semanticTokens/range', { range })).result;
  const types = await nvim.lua('return client.server_capabilities.semanticTokensProvider.legend.tokenTypes');
  const line = (await nvim.lines())[2];
  const tokens = [];
  for (let at = 0, column = 0; at < data.length; at += 5) {
    column += data[at + 1];
    tokens.push(`${line.slice(column, column + data[at + 2])}${data[at + 4] ? '!' : ''} ${types[data[at + 3]]}`);
  }
  expect(tokens.slice(0, 7)).toEqual([
    '≤/s! enumMember',
    'm! parameter',
    '≤ type',
    's enumMember',
    'm parameter',
    's enumMember',
    'N! variable',
  ]);
  expect((await request('semanticTokens/full')).result.data.slice(-data.length + 1)).toEqual(data.slice(1));
});

test('code actions add cases, split and fill', async () => {
  const text =
    'bit : type. ∅ : bit. 𝕚 : bit.\nsame : bit -> bit -> type. refl : same B B.\ntell : {B} same B B -> type. %mode tell +B -S.\n';
  const { nvim, request, expectDiagnostics } = await startClient({
    'tell.elf': `${text}%worlds () (tell _ _). %total B (tell B _).\n`,
  });
  const act = async (title: RegExp) => {
    const range = await nvim.lua("return vim.lsp.util.make_range_params(0, 'utf-16').range");
    const { result } = await request('codeAction', { range, context: { diagnostics: [] } });
    const action = result.find((each) => title.test(each.title));
    await nvim.lua("vim.lsp.util.apply_workspace_edit(..., 'utf-16')", action.edit);
  };
  await expectDiagnostics(/^ERROR/);
  await nvim.goTo('%total');
  await act(/missing case/);
  await nvim.goTo('tell B _.', 5);
  await act(/^Split B into 2 cases/);
  for (const value of ['∅', '𝕚']) {
    await nvim.goTo(`tell ${value} _`, Buffer.byteLength(`tell ${value} `));
    await act(/^Fill with refl/);
  }
  expect((await nvim.lines()).join('\n')).toMatch(/tell ∅ refl\.[^]*tell 𝕚 refl\./u);
  await expectDiagnostics();
});

test('an endless search can be cancelled, and holds up no navigation', async () => {
  const { nvim, send, request } = await startClient({ 'spin.elf': `${SPIN}%solve d : spin.\nlast : any o.\n` });
  await nvim.goTo('last');
  const { id, answer } = await send('hover');
  expect((await request('references', { context: { includeDeclaration: true } })).result).toHaveLength(1);
  expect(await answer()).toBe(false);
  await nvim.lua("call('cancel_request', ...)", id);
  await nvim.goTo('any o');
  expect((await request('hover')).result.contents.value).toContain('any : bit -> type.');

  // An edit ends it too.
  await nvim.goTo('last');
  await send('hover');
  await nvim.ex('global /%solve/ delete');
  await nvim.goTo('last');
  expect((await request('hover')).result.contents.value).toContain('last : any o.');
});

test('a save notices a file that has changed on disk, and the server ends with its client', async () => {
  const { nvim, expectDiagnostics } = await startClient();
  writeFileSync(nvim.path('my nat.elf'), readFileSync(nvim.path('my nat.elf'), 'utf8').replaceAll('∅', 'z'));
  await nvim.ex('silent write');
  await expectDiagnostics(/^ERROR ∅: Undeclared/);
  const [server] = childrenOf(await nvim.call('getpid'));
  expect(isAlive(server)).toBe(true);
  nvim.process.kill('SIGKILL');
  await eventually(() => expect(isAlive(server)).toBe(false));
});

test('Neovim keeps a lone CR inside its line, and edits follow it in that', async () => {
  const { nvim, expectDiagnostics } = await startClient({ 'a.elf': 'nat : type.\n% note\r% more\nz : nat.\n' });
  await nvim.setLine(3, 'zero : nat. one : nut.');
  await expectDiagnostics(/^ERROR nut: Undeclared/);
  await nvim.lua("vim.lsp.buf.rename('n')");
  await eventually(async () =>
    expect(await nvim.lines()).toEqual(['n : type.', '% note\r% more', 'zero : n. one : nut.']),
  );
});

test('the call hierarchy gives lemmas and users, and an action moves a later lemma up', async () => {
  const { nvim, request } = await startClient({
    'a.elf': 'p : type.\nq : type.\n- : q <- p <- ({x:p} (p <- r) -> q).\nr : type.\n- : p -> r.\n',
  });
  const calls = async (at: string, direction: string) => {
    await nvim.goTo(at);
    const [item] = (await request('prepareCallHierarchy')).result;
    const { result } = await request(`callHierarchy/${direction}Calls`, { item });
    return result.map(
      ({ from, to, fromRanges }) => `${(from ?? to).name} ${fromRanges.map(({ start }) => start.line)}`,
    );
  };
  expect(await calls('p : type', 'incoming')).toEqual(['q 2', 'r 4']);
  expect(await calls('- : q', 'outgoing')).toEqual(['p 2', 'q 2']);

  const start = { line: 2, character: 27 };
  const { result } = await request('codeAction', { range: { start, end: start }, context: { diagnostics: [] } });
  await nvim.lua("vim.lsp.util.apply_workspace_edit(..., 'utf-16')", result[0].edit);
  expect((await nvim.lines()).slice(1, 3)).toEqual(['r : type.', '- : p -> r.']);
  expect(await calls('- : q', 'outgoing')).toEqual(['p 5', 'r 5', 'q 5']);
});

test('an unused clause is a hint, with an action that removes it', async () => {
  const { nvim, request, expectDiagnostics } = await startClient({
    'a.elf': `t : type. j : t -> type. c : t. i : j c. p : j T -> type. %mode p +D.
a : p D.
b : p D.
%worlds () (p _). %total {} (p _).
`,
  });
  await expectDiagnostics(/^HINT b : p D\.: Coverage does not need/);
  const start = { line: 2, character: 0 };
  const { result } = await request('codeAction', { range: { start, end: start }, context: { diagnostics: [] } });
  await nvim.lua(
    "vim.lsp.util.apply_workspace_edit(..., 'utf-16')",
    result.find(({ title }) => /^Remove/.test(title)).edit,
  );
  expect(await nvim.lines()).toHaveLength(3);
  await expectDiagnostics();
});
