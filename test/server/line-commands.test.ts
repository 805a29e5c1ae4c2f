import { describe, expect, test } from 'vitest';
import { Parameters } from '../../src/server/lines/parameters.js';
import { folderWith, LOOP, NAT, PLUS, SPIN } from '../support/files.js';
import { lineServer } from '../support/programs.js';
import { afterMake, transcript } from '../support/scripts.js';

describe('parameters', () => {
  test.each([
    ['autoFreeze', 'true', 'false'],
    ['Print.depth', '*', '2'],
    ['Print.length', '*', '0'],
    ['Print.indent', '3', '1'],
    ['Compile.optimize', 'LinearHeads', 'Indexing'],
    ['Recon.traceMode', 'Omniscient', 'Progressive'],
    ['Prover.strategy', 'FRS', 'RFS'],
    ['Prover.maxRecurse', '10', '4'],
    ['Table.strategy', 'Variant', 'Subsumption'],
  ])('%s starts at %s and takes %s', (name, initial, other) => {
    const parameters = new Parameters();
    expect(parameters.get(name)).toBe(initial);
    parameters.set(name, other);
    expect(parameters.get(name)).toBe(other);
  });

  test('those of the prover and of tabling reach the engine', () => {
    const parameters = new Parameters();
    parameters.set('Prover.maxSplit', '5');
    parameters.set('Table.strengthen', 'true');
    expect(parameters.settings()).toMatchObject({ proving: { maxSplit: 5 }, tabling: { strengthen: true } });
  });

  test.each([
    ['set Print.depth 2', 'plus/s : {M:nat} {N:nat} {P:nat} plus %% %% %% -> plus (s %%) N (s %%).'],
    ['set Print.length 2', 'plus/s : {M:nat} {N:nat} {P:nat} plus M N ... -> plus (s M) N ....'],
    ['set Print.implicit true', 'd : plus z z z = plus/z z.'],
    [
      'set Print.width 50\nset Print.indent 1',
      'plus/s :\n {M:nat} {N:nat} {P:nat}\n  plus M N P -> plus (s M) N (s P).',
    ],
  ])('%j changes what a second load prints', async (set, line) => {
    expect(await afterMake(`make\n${set}\nmake`, 'd : plus z z z = plus/z.')).toContain(`\n${line}\n`);
  });

  test('Print.depth cuts an answer of 2^64 nodes', async () => {
    const full =
      'node : nat -> nat -> nat. full : nat -> nat -> type. f0 : full z z. f1 : full (s N) (node T T) <- full N T.';
    const said = await afterMake(`set Print.depth 2\ntop\nfull ${'(s '.repeat(64)}z${')'.repeat(64)} T.`, full);
    expect(said).toContain('T = node (node %% %%) (node %% %%).');
  });

  test('Recon.trace prints the judgment of each subterm', async () => {
    expect(await afterMake('set Recon.trace true\nreadDecl\nk : plus (s N) z z.')).toContain(
      '|- N : nat\n|- s N : nat\n',
    );
  });
});

describe('top', () => {
  test('it prompts, and goes on after an error', async () => {
    expect(await afterMake('top\nD : plus M\n  N (s z). ignored\n;\ny\nplus no z z.\nplus z z z.\n\n%.\ndecl z')).toBe(
      '?-    Solving...\nN = s z;\nM = z.\nD = plus/z.\nMore? N = z;\nM = s z.\nD = plus/s plus/z.\nMore? No more solutions\n' +
        '?- stdIn:1.6-1.8 Error: \nUndeclared name no\n  hint: a variable starts with a capital letter: write No\n' +
        '?- Solving...\nEmpty Substitution.\nMore? ?- \n<OK>\nz : nat.\n<OK>',
    );
  });

  test('q and the end of the input leave it', async () => {
    expect(await afterMake('top\nplus z z z.\nq\ntop\nplus z')).toMatch(/More\? \n<OK>\n\?- .*\?- \n<OK>$/s);
  });

  test('Table.top ends where depth-first search would not', async () => {
    const said = await afterMake('Table.top\nloop.\n', `${LOOP}%tabled loop.`);
    expect(said).toBe('?- Solving...\nthe query has no solution\n?- \n<OK>');
  });

  test.each(['', 'plus z z z.', 'spin.'])(
    'an interrupt after %j returns to commands, and loses none',
    async (query) => {
      const server = await lineServer(folderWith({ 'a.elf': NAT + PLUS + SPIN })());
      await server.send('loadFile a.elf');
      server.type(query ? `top\n${query}` : 'top');
      await server.until(query ? /Solving/ : /\?- /);
      server.child.kill('SIGINT');
      expect(await server.reply()).toEqual({ ok: true, text: expect.stringMatching(/^interrupt$/m) });
      expect(await server.send('decl z')).toEqual({ ok: true, text: 'z : nat.\n' });
    },
  );
});

describe('printing', () => {
  test('as a signature, as a program, and for TeX', async () => {
    const said = await afterMake('Print.sgn\nPrint.prog\nPrint.TeX.sgn', 'id_2 : nat -> nat = [x] s x.');
    expect(said).toContain('plus/s : plus M N P -> plus (s M) N (s P).\n');
    expect(said).toContain(
      'plus : nat -> nat -> nat -> type.\nplus/z : plus z N N.\nplus/s : plus (s M) N (s P) <- plus M N P.\n',
    );
    expect(said).toContain('\\begin{bigcode}\n\\Const{nat} : {\\Type}.\n');
    expect(said).toContain(
      '\\Def{id\\_$_2$} : \\Const{nat} $\\rightarrow$ \\Const{nat} = $\\lambda$\\BVar{x}:\\Const{nat}. \\Const{s} \\BVar{x}.\n\\end{bigcode}\n',
    );
  });

  test('subordination marks what is frozen', async () => {
    expect(await afterMake('Print.subord\nPrint.domains', '%freeze nat.')).toMatch(
      /^nat #> nat \nplus \|> plus nat \n<OK>\n.*^word32$/ms,
    );
  });

  test('Style.check compares variables with %name', async () => {
    const more = "%name nat N x.\nk : plus N1 N' Q <- {y:nat} {x2:nat} plus y x2 z.";
    const found = (await afterMake('Style.check', more)).match(/:5\.1-5\.2 Error: \n.*/g);
    expect(found?.map((each) => each.split('naming: ')[1])).toEqual(['expected N found Q', 'expected x found y']);
  });

  test('Timers.check keeps the times, and Timers.show resets them', async () => {
    const totals = (await afterMake('Timers.check\nTimers.show\nTimers.check')).match(/(?<=Total +: Real = +)[\d.]+/g);
    expect(totals).toEqual([totals?.[1], expect.not.stringMatching(/^0\.000$/), '0.000']);
  });
});

describe('tracing', () => {
  const headings = (said: string) => said.match(/% .*/g);

  test('each goal is numbered, and followed to its failure', async () => {
    expect(headings(await afterMake('Trace.traceAll\ntop\nplus (s z) z P.\n;'))).toEqual([
      '% Goal 1:',
      '% Resolved with clause plus/s',
      '% Solving subgoal (1) of clause plus/s',
      '% Goal 2:',
      '% Resolved with clause plus/z',
      '% Goal 2 succeeded',
      '% Goal 1 succeeded',
      '% Backtracking from clause plus/z',
      '% Retrying goal 2:',
      '% Failed goal 2',
      '% Backtracking from clause plus/s',
      '% Retrying goal 1:',
      '% Failed goal 1',
    ]);
  });

  test('parameters and hypotheses are introduced and discharged, also in a file that was loaded before', async () => {
    const said = await afterMake('Trace.traceAll\nmake', 'p : nat -> type.\n%query 1 1 {n:nat} p n -> p n.');
    expect(said).toContain('% Introducing parameter\nn:nat. \n% Introducing hypothesis\nx:p n. \n% Goal 1:\np n. \n');
    expect(said).toContain('% Goal 1 succeeded\n% Discharging hypothesis x\n% Discharging parameter n\n');
  });

  test('names choose the events, and the detail adds failed unifications', async () => {
    const said = await afterMake('Trace.trace plus/z gone\nset Trace.detail 2\ntop\nplus (s z) z z.');
    expect(said).toContain('Trace warning: ignoring undeclared constant gone\n');
    expect(headings(said)).toEqual(['% Trying clause plus/z', '% Unification failed with clause plus/z:']);
    expect(headings(await afterMake('Trace.traceAll\nset Trace.detail 0\ntop\nplus z z z.'))).toBeNull();
  });

  test('a breakpoint stops and asks, and the replies look around and move on', async () => {
    const replies = ['g', 'i', 'v P Q', 'h', 'x', '', 'n', 's', 'r'].join('\n');
    const said = await afterMake(`Trace.break plus/s\ntop\nplus (s (s z)) z P.\n${replies}\nq`);
    expect(said.match(/% (Goal \d(:| succeeded)|[RS].*?clause \S+)/g)).toEqual([
      '% Resolved with clause plus/s',
      '% Solving subgoal (1) of clause plus/s',
      '% Goal 2:',
      '% Goal 2 succeeded',
    ]);
    expect(said).toMatch(
      /plus \(s \(s z\)\) z \(s (\w+)\)\. +P = s \1\. .*unknown variable Q\nP = s \1\. No hyp.*Unknown reply/,
    );
    expect(said).toContain('P = s (s z).');
  });

  test('Trace.show and Trace.reset', async () => {
    expect(
      await transcript({}, 'Trace.traceAll\nTrace.break a b\nset Trace.detail 2\nTrace.show\nTrace.reset\nTrace.show'),
    ).toBe(
      '<OK>\n<OK>\n<OK>\ntrace = All\nbreak = Some [ a b]\ndetail = 2\n<OK>\n<OK>\ntrace = None\nbreak = None\ndetail = 1\n<OK>',
    );
  });
});

describe('questions about a place', () => {
  test('type-at counts characters, and answers in bytes', async () => {
    expect(await afterMake('type-at decl 19\né : {x:nat} plus x\n z N.\ndecl é')).toBe(
      'stdIn:1.19-1.20\nx : nat\nN : nat\n|- x : nat\n<OK>\né has not been declared\n<ABORT>',
    );
  });

  test('complete-at numbers what fits', async () => {
    expect(await afterMake('complete-at query 7\nplus _ z z.')).toMatch(
      /^stdIn:1.6-1.7\n\|- _ : nat\n1\. z :: nat\n2\. s _ :: /,
    );
  });

  test('after a wrong position, the item is not taken for a command', async () => {
    expect(await afterMake('type-at 900\nreset\n: type.\ndecl z')).toMatch(
      /^Server error: .*\n<ABORT>\nz : nat.\n<OK>$/,
    );
  });
});
